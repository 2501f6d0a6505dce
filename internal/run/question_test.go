package run_test

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// Each engine is to find the optimum by itself, under the audit, in short runs that go on from one another.
func TestQuestionsAgreeWithBruteForce(t *testing.T) {
	choices := [][]string{{"tree"}, {"tree", "plain", "maxsat"}, {"tree", "walk"}, catalog.Names()}
	for seed := range covertest.Seeds(6000) {
		q, start := covertest.Question(seed)
		m := q.Pose()
		known, want := covertest.BestAnswer(q)
		config := run.Config{
			Threads: 1 + seed%5/3, Start: start, Engines: catalog.Pick(choices[seed%4]), NoGreedy: true,
			Witness: audit.New(m, known, func() {}), Allowance: work.Units(1) << (seed % 7 * 3),
		}
		config.Save = func(state func() *checkpoint.State, isLast bool) {
			if isLast {
				config.Resume = state()
			}
		}
		cover, standing := run.Solve(t.Context(), m, config)
		for ; standing.Bound < standing.Cost && config.Resume.Fits(m); config.Allowance *= 2 {
			cover, standing = run.Solve(t.Context(), m, config)
		}
		got := covertest.Value(q, covertest.Mask(slices.DeleteFunc(cover, m.IsMiss)))
		if err := config.Witness.Err(); err != nil || got != want || standing.Bound != want {
			t.Fatalf("seed %d: %d with %+v and %v, want %d", seed, got, standing, err, want)
		}
	}
}

// With no local search, only the trees can find the optimum, so a subproblem that is lost shows.
func TestHelpersLoseNoSubproblemOfAQuestion(t *testing.T) {
	helped := 0
	for seed := range covertest.Seeds(3000) {
		q, start := covertest.Question(seed)
		m := q.Pose()
		config := run.Config{Threads: 1, Start: start, Engines: catalog.Pick([]string{"tree"}), NoGreedy: true}
		config.Allowance = work.Units(1 + seed%4*20_000)
		config.Save = func(state func() *checkpoint.State, _ bool) { config.Resume = state() }
		_, before := run.Solve(t.Context(), m, config)

		helpers := []*run.Helper{run.NewHelper(m, config), run.NewHelper(m, config)}
		cover := slices.DeleteFunc(slices.Clone(config.Resume.Taken), m.IsMiss)
		for i, part := range config.Resume.Parts {
			best, open := part.Cover, part.Open
			for turn := 0; len(open) > 0; turn++ {
				h, share := helpers[turn%2], (len(open)+1)/2
				h.Offer(i, best)
				remaining, _ := h.Search(i, open[:share], work.NewMeter(work.Unlimited), func() bool { return true })
				open, best = slices.Concat(open[share:], remaining), h.Best(i)
			}
			cover = append(cover, m.SetsAmong(best)...)
		}
		_, want := covertest.BestAnswer(q)
		if got := covertest.Value(q, covertest.Mask(cover)); got != want {
			t.Fatalf("seed %d: %d, want %d", seed, got, want)
		}
		if before.Cost > want {
			helped++
		}
	}
	if helped < covertest.Seeds(3000)/100 {
		t.Errorf("the helpers found only %d optima", helped)
	}
}

// ring has rows that turning it by two columns maps to one another. Turning it by one keeps the matrix, but not
// always the needs.
func ring(seed int) *matrix.Matrix {
	random, q, rows := covertest.Random(seed), new(matrix.Question), matrix.MakeLists(0, 0)
	n := 2 * (8 + random.IntN(6))
	for range 1 + random.IntN(3) {
		offsets, needs := random.Perm(n)[:4+random.IntN(4)], [2]int32{2, 1 + random.Int32N(3)}
		weights := [][2]int64{{matrix.Must, matrix.Must}, {1, 1}, {1, 2}}[seed%3]
		for turn := range n {
			for _, offset := range offsets {
				rows.Push(int32((turn + offset) % n))
			}
			rows.Close()
			q.Needs, q.Weights = append(q.Needs, needs[turn%2]), append(q.Weights, weights[turn%2])
		}
	}
	q.Sets, q.Limit = matrix.FromRows(rows, slices.Repeat([]int64{1}, n)), 2
	return q.Pose()
}

func TestOrbitsRespectNeedsAndWeightsAcrossCheckpoints(t *testing.T) {
	var plainNodes, orbitalNodes int64
	for seed := range covertest.Seeds(300) {
		m, config := ring(seed), run.Config{Threads: 1, Engines: catalog.Pick([]string{"tree"}), NoSymmetry: true}
		_, want := run.Solve(t.Context(), m, config)
		config.NoSymmetry = false
		_, got := run.Solve(t.Context(), m, config)
		plainNodes, orbitalNodes = plainNodes+want.Nodes, orbitalNodes+got.Nodes

		resumed := run.Standing{Cost: 1}
		config.Save = func(state func() *checkpoint.State, _ bool) { config.Resume = state() }
		config.Allowance = 50 * work.Microsecond
		for ; resumed.Bound < resumed.Cost; config.Allowance += config.Allowance / 4 {
			_, resumed = run.Solve(t.Context(), m, config)
		}
		if got.Cost != want.Cost || resumed.Cost != want.Cost {
			t.Fatalf("seed %d: %d, and %d in stages; want %d", seed, got.Cost, resumed.Cost, want.Cost)
		}
	}
	if 3*orbitalNodes > 2*plainNodes {
		t.Errorf("%d nodes with orbits, and %d without", orbitalNodes, plainNodes)
	}
}
