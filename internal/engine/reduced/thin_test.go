package reduced_test

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/engine/enginetest"
	"github.com/minic-solver/minic/internal/run"
)

func TestThinnedRunsAgreeWithPlainOnes(t *testing.T) {
	thinned := 0
	for seed := range covertest.Seeds(100) {
		const cols = 60
		random, rows, cost := covertest.Random(seed), matrix.MakeLists(0, 0), make([]int64, cols)
		for row := range 120 {
			for range []int{2, 90}[row%2] {
				rows.Push(random.Int32N(cols))
			}
			rows.Close()
			cost[row/2] = 5 + random.Int64N(5)
		}
		m, ledger := matrix.FromRows(rows, cost), new(run.Ledger)
		_, plain := run.Solve(t.Context(), m, run.Config{Threads: 1, Engines: catalog.Pick([]string{"tree"})})
		cover, got := run.Solve(t.Context(), m, run.Config{Threads: 1 + seed%2, Ledger: ledger, Engines: enginetest.Eager(catalog.Pick([]string{"thin", "tree"}), 1)})
		if !m.IsCover(cover) || m.CostOf(cover) != plain.Cost || got.Bound != plain.Bound {
			t.Fatalf("seed %d: got %+v, want %+v", seed, got, plain)
		}
		if slices.ContainsFunc(ledger.Accounts(), func(a run.Account) bool { return a.Counts["elements left out"] > 0 }) {
			thinned++
		}
	}
	if thinned < 5 {
		t.Errorf("only %d problems were thinned", thinned)
	}
}
