package folding_test

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine/enginetest"
	"github.com/minic-solver/minic/internal/reduce/folding"
)

func TestGraphsKeepTheirOptimum(t *testing.T) {
	checkKernels(t, folding.Fold, func(seed int) *matrix.Matrix {
		random := covertest.Random(seed)
		n := 2 + random.IntN(17)
		m := enginetest.Graph(random, n, (2+7*random.Float64())/float64(n))
		if seed%4 == 0 {
			return withTwins(m, random.Perm(n))
		}
		return m
	})
}

func TestResolutionKeepsTheOptimum(t *testing.T) {
	checkKernels(t, folding.Resolve, func(seed int) *matrix.Matrix {
		random := covertest.Random(seed)
		n, rows, dearest := 5+random.IntN(14), matrix.MakeLists(0, 0), []int64{1, 1, 2, 100, 1 << 40}[seed%5]
		for range n + random.IntN(n) {
			for _, col := range random.Perm(n)[:2+random.IntN(3)] {
				rows.Push(int32(col))
			}
			rows.Close()
		}
		cost := make([]int64, n)
		for col := range cost {
			cost[col] = min(random.Int64N(20), 1) * (1 + random.Int64N(dearest))
		}
		return matrix.FromRows(rows, cost)
	})
}

func checkKernels(
	t *testing.T, fold func(*matrix.Matrix, *audit.Witness, *work.Meter) *folding.Kernel,
	draw func(seed int) *matrix.Matrix,
) {
	cases, shrunk := covertest.Seeds(20_000), 0
	for seed := range cases {
		m := draw(seed)
		// Any cover must come through, and one that is not the cheapest tries the rules' swaps more.
		known := matrix.Identity(m.NumCols())
		if seed%3 > 0 {
			known = m.Irredundant(greedy.Complete(m, known[:seed%m.NumCols()]))
		}
		witness := audit.New(m, known, func() {})
		kernel, want := fold(m, witness, work.NewMeter(work.Unlimited)), covertest.Optimum(m)
		if witness.Err() != nil || kernel.Witness == nil {
			t.Fatalf("seed %d: the witness is lost: %v", seed, witness.Err())
		}
		cover := covertest.OptimalCover(kernel.Matrix)
		if lifted := kernel.Lift(cover); !m.IsCover(lifted) || m.CostOf(lifted) != want ||
			kernel.CostOf(cover)+kernel.Paid != want {
			t.Fatalf("seed %d: lifted %v, and paid %d; want the cost %d", seed, lifted, kernel.Paid, want)
		}
		all := matrix.Identity(kernel.NumCols())
		if lifted := kernel.Lift(all); !m.IsCover(lifted) || m.CostOf(lifted) > kernel.CostOf(all)+kernel.Paid {
			t.Fatalf("seed %d: a dearer cover is lifted to none, or to one that costs too much", seed)
		}
		if kernel.NumCols() < m.NumCols() {
			shrunk++
		}
	}
	if shrunk < cases/2 {
		t.Errorf("only %d of %d shrank", shrunk, cases)
	}
}

// withTwins adds two vertices that have the same three neighbours.
func withTwins(m *matrix.Matrix, order []int) *matrix.Matrix {
	rows, n := matrix.MakeLists(0, 0), int32(m.NumCols())
	for row := range int32(m.NumRows()) {
		rows.Add(m.Rows.At(row)...)
	}
	for _, v := range order[:min(len(order), 3)] {
		rows.Add(int32(v), n)
		rows.Add(int32(v), n+1)
	}
	return matrix.FromRows(rows, append(m.Cost, m.Cost[0], m.Cost[0]))
}

// No other rule touches a bipartite graph of high degree. König's theorem gives the optimum of a regular one.
func TestTheLPSettlesABipartiteGraph(t *testing.T) {
	const side, degree = 300, 8
	for seed := range 20 {
		random, rows, cost := covertest.Random(seed), matrix.MakeLists(0, 0), slices.Repeat([]int64{5}, 2*side)
		for range degree {
			for left, right := range random.Perm(side) {
				rows.Add(int32(left), int32(side+right))
			}
		}
		for v := range cost[:side*(seed%2)] {
			cost[v] += random.Int64N(9)
		}
		m := matrix.FromRows(rows, cost)
		kernel := folding.Fold(m, nil, work.NewMeter(work.Unlimited))
		if kernel.NumCols() > 0 || kernel.Paid != 5*side || !m.IsCover(kernel.Lift(nil)) ||
			m.CostOf(kernel.Lift(nil)) != kernel.Paid {
			t.Fatalf("seed %d: %d vertices are left, and %d is paid", seed, kernel.NumCols(), kernel.Paid)
		}
	}
}

func TestMostOfAWeightedMeshFoldsAway(t *testing.T) {
	const width = 30
	random, rows, cost := covertest.Random(1), matrix.MakeLists(0, 0), make([]int64, width*width)
	for v := range int32(len(cost)) {
		cost[v] = 1 + random.Int64N(200)
		for _, back := range []int32{1, width, width + 1} {
			if v >= back {
				rows.Add(v-back, v)
			}
		}
	}
	m := matrix.FromRows(rows, cost)
	kernel := folding.Fold(m, nil, work.NewMeter(work.Unlimited))
	if cover := kernel.Lift(matrix.Identity(kernel.NumCols())); kernel.NumCols() > 2*len(cost)/3 || !m.IsCover(cover) {
		t.Errorf("%d vertices are left, and %d is paid", kernel.NumCols(), kernel.Paid)
	}
}
