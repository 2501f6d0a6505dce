package reduced_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/engine/enginetest"
	"github.com/minic-solver/minic/internal/run"
)

// corpus has short rows that each join two of the first columns and one of the others, and long rows among the first.
func corpus(random *rand.Rand) *matrix.Matrix {
	const half = 40
	rows, cost := matrix.MakeLists(0, 0), make([]int64, 2*half)
	for col := range cost {
		cost[col] = 5 + random.Int64N(5)
		for range 2 {
			rows.Add(random.Int32N(half), random.Int32N(half), half+random.Int32N(half))
		}
		for _, other := range random.Perm(half)[:35] {
			rows.Push(int32(other))
		}
		rows.Close()
	}
	return matrix.FromRows(rows, cost)
}

func TestThinnedRunsAgreeWithPlainOnes(t *testing.T) {
	thinned := 0
	for seed := range covertest.Seeds(100) {
		m, ledger := corpus(covertest.Random(seed)), new(run.Ledger)
		known, plain := run.Solve(t.Context(), m, run.Config{Threads: 1, Engines: catalog.Pick([]string{"tree"})})
		config := run.Config{Threads: 1 + seed%2, Ledger: ledger, Witness: audit.New(m, known, func() {})}
		config.Engines = enginetest.Eager(catalog.Pick([]string{"thin", "tree"}), 1)
		cover, got := run.Solve(t.Context(), m, config)
		if config.Witness.Err() != nil || !m.IsCover(cover) || m.CostOf(cover) != plain.Cost ||
			got.Bound != plain.Bound {
			t.Fatalf("seed %d: got %+v and %v, want %+v", seed, got, config.Witness.Err(), plain)
		}
		if slices.ContainsFunc(ledger.Accounts(), func(a run.Account) bool {
			return a.Counts["elements left out"] > 0
		}) {
			thinned++
		}
	}
	if thinned < covertest.Seeds(100)/2 {
		t.Errorf("only %d problems were thinned", thinned)
	}
}
