package reduced_test

import (
	"testing"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/engine/enginetest"
	"github.com/minic-solver/minic/internal/run"
)

func TestFoldedRunsAgreeWithPlainOnes(t *testing.T) {
	for seed := range covertest.Seeds(200) {
		m := enginetest.Graph(covertest.Random(seed), 120, float64(3+seed%3)/120)
		if seed%4 == 3 {
			m = network(seed)
		}
		known, plain := run.Solve(t.Context(), m,
			run.Config{Threads: 1, Engines: catalog.Pick([]string{"tree", "maxsat"})})
		witness := audit.New(m, known, func() {})
		cover, folded := run.Solve(t.Context(), m,
			run.Config{
				Threads: 1 + seed%3, Witness: witness,
				Engines: enginetest.Eager(catalog.Pick([]string{"fold", "clique", "treewidth"}), 1),
			})
		if witness.Err() != nil || !m.IsCover(cover) || m.CostOf(cover) != plain.Cost || folded.Bound != plain.Bound {
			t.Fatalf("seed %d: got %+v, want %+v", seed, folded, plain)
		}
	}
}

// network is a ring of rows with two or three columns.
func network(seed int) *matrix.Matrix {
	const stops = 150
	random, rows, cost := covertest.Random(seed), matrix.MakeLists(0, 0), make([]int64, stops)
	for v := range int32(stops) {
		cost[v] = 1 + random.Int64N(1+int64(seed%3))
		if next := (v + 1) % stops; random.IntN(3) == 0 {
			rows.Add(v, next)
		} else {
			rows.Add(v, next, (v+2+random.Int32N(9))%stops)
		}
	}
	return matrix.FromRows(rows, cost)
}
