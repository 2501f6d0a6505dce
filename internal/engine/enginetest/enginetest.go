// Package enginetest runs an engine alone, with no presolve before it and no other engine beside it.
package enginetest

import (
	"encoding/json"
	"math/rand/v2"
	"testing"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/relax/bound"
)

// Core returns m as a core whose best cover is that of all columns. With a cover, it is under the audit.
func Core(m *matrix.Matrix, witness []int32) *engine.Core {
	ascent := bound.NewAscent(m, nil)
	core := &engine.Core{
		Matrix: m, Best: incumbent.New(m, matrix.Identity(m.NumCols())),
		Knowledge: &engine.Knowledge{Ascent: ascent, Open: engine.Root()},
		Solve: func(given engine.Piece, meter *work.Meter) ([]int32, int64) {
			piece := given.Matrix
			if piece.NumCols() > 24 {
				return greedy.Complete(piece, nil), 0
			}
			meter.Spend(1000)
			return covertest.OptimalCover(piece), covertest.Optimum(piece)
		},
	}
	if witness != nil {
		core.Witness = audit.New(m, witness, func() {})
	}
	return core
}

// Run gives an engine short slices until it has a proof, is done, or has had its allowance. It is
// now and then replaced by a new one on its frontier or its notes, as by a checkpoint. It returns the best cost and the
// bound.
func Run(t *testing.T, kind *engine.Kind, core *engine.Core, threads int, allowance work.Units) (cost, bound int64) {
	t.Helper()
	e, progress := kind.Start(core), engine.Progress{Doubtful: true}
	defer func() { e.Close() }()
	for slice, done := 1, false; !done && bound < core.Best.Cutoff() && progress.Own < allowance; slice++ {
		if brancher, branches := e.(engine.Brancher); branches && slice&(slice-1) == 0 {
			core.Open = brancher.Frontier()
			e.Close()
			e = kind.Start(core)
		} else if keeper, keeps := e.(engine.Keeper); keeps && slice&(slice-1) == 0 {
			notes, err := json.Marshal(keeper.Keep())
			e.Close()
			if err != nil {
				t.Fatal(err)
			}
			core.Kept = notes
			e = kind.Start(core)
		}
		meter := work.NewMeter(20 * work.Microsecond)
		e.Run(engine.Turn{Threads: threads, Progress: progress}, meter)
		progress.Own += max(meter.Used(), 1)
		report := e.Report(progress)
		bound, done, progress.Proving = max(bound, min(report.Bound, core.Best.Cutoff())), report.Done, progress.Own
	}
	cover, cost := core.Best.Best()
	if err := core.Witness.Err(); err != nil || !core.IsCover(cover) {
		t.Fatalf("%s: the cover %v, and %v", kind.Name, cover, err)
	}
	return cost, bound
}

// Small draws a problem within the reach of brute force.
func Small(seed int) *matrix.Matrix {
	random := covertest.Random(seed)
	if seed%2 == 0 {
		return covertest.Sparse(random, 2+seed%17, 1+random.IntN(12))
	}
	return covertest.Matrix(random, 3+seed%28, 18)
}

// CheckProver holds a prover to brute force, on so many drawn problems.
func CheckProver(t *testing.T, kind *engine.Kind, cases int, draw func(seed int) *matrix.Matrix) {
	t.Helper()
	for seed := range covertest.Seeds(cases) {
		m, threads := draw(seed), 1
		if kind.Role == engine.Branches {
			threads += seed % 3
		}
		optimal := covertest.OptimalCover(m)
		core := Core(m, optimal)
		core.Fleeting = seed%5 == 0
		if cost, bound := Run(t, kind, core, threads, work.Unlimited); cost != m.CostOf(optimal) || bound != cost {
			t.Fatalf("seed %d: cost %d and bound %d, want %d", seed, cost, bound, m.CostOf(optimal))
		}
	}
}

// CheckImprover requires an improver to find nine optima in ten.
func CheckImprover(t *testing.T, kind *engine.Kind, draw func(seed int) *engine.Core) {
	t.Helper()
	const cases = 200
	found := 0
	for seed := range cases {
		core := draw(seed)
		core.Seed, core.Thread = uint64(seed), seed%2
		core.Best.Offer(matrix.Identity(core.NumCols()))
		if cost, _ := Run(t, kind, core, 1, work.Millisecond); cost == covertest.Optimum(core.Matrix) {
			found++
		}
	}
	if found < cases*9/10 {
		t.Errorf("found %d optima of %d", found, cases)
	}
}

// Modest draws a small core with costs of one scale.
func Modest(seed int) *engine.Core {
	m := covertest.Matrix(covertest.Random(seed), 40, 20)
	for col := range m.Cost {
		m.Cost[col] %= 101
	}
	return Core(m, nil)
}

// Graph draws a matrix whose rows have two columns, with costs that are equal, small or large.
func Graph(random *rand.Rand, vertices int, density float64) *matrix.Matrix {
	rows := matrix.MakeLists(0, 0)
	cost := make([]int64, vertices)
	dearest := []int64{1, 1, 3, 100, 1 << 40}[random.IntN(5)]
	for v := range int32(vertices) {
		cost[v] = 1 + random.Int64N(dearest)
		for other := range v {
			if v == 1 || random.Float64() < density {
				rows.Add(other, v)
			}
		}
	}
	return matrix.FromRows(rows, cost)
}
