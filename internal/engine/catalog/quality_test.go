package catalog_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/engine/enginetest"
	"github.com/minic-solver/minic/internal/run"
)

// discs has a site at each of some random points, which covers those near it.
func discs(random *rand.Rand, points int, neighbours float64, dearest int64) *matrix.Matrix {
	places, cost, rows := make([]complex128, points), make([]int64, points), matrix.MakeLists(0, 0)
	for i := range places {
		places[i], cost[i] = complex(random.Float64(), random.Float64()), 1+dearest/2+random.Int64N(1+dearest/2)
	}
	for _, place := range places {
		for site, other := range places {
			d := place - other
			if math.Pi*(real(d)*real(d)+imag(d)*imag(d))*float64(points) <= neighbours {
				rows.Push(int32(site))
			}
		}
		rows.Close()
	}
	return matrix.FromRows(rows, cost)
}

func sparse(random *rand.Rand) *matrix.Matrix   { return discs(random, 900, 10, 0) }
func dense(random *rand.Rand) *matrix.Matrix    { return discs(random, 600, 25, 0) }
func weighted(random *rand.Rand) *matrix.Matrix { return discs(random, 600, 20, 100) }

func budgeted(random *rand.Rand) *matrix.Matrix {
	q := &matrix.Question{Sets: discs(random, 400, 15, 0), IsBudget: true, Limit: 20}
	q.Needs = slices.Repeat([]int32{1}, q.Sets.NumRows())
	for range q.Needs {
		q.Weights = append(q.Weights, 1+random.Int64N(50))
	}
	return q.Pose()
}

// Each improver runs alone, for so much work, on problems that the greedy gets wrong. Work is counted, so the results
// repeat, and an improver that gets much slower or duller fails.
func TestImproversCloseMostOfTheGapThatTheGreedyLeaves(t *testing.T) {
	const problems, mostLeft = 4, 0.2
	for _, test := range []struct {
		engine    string
		draw      func(*rand.Rand) *matrix.Matrix
		allowance work.Units
	}{
		{"walk", sparse, 8 * work.Millisecond},
		{"walk", weighted, 20 * work.Millisecond},
		{"walk", budgeted, 8 * work.Millisecond},
		{"regions", sparse, 60 * work.Millisecond},
		{"eject", weighted, 20 * work.Millisecond},
		{"eject", dense, 8 * work.Millisecond},
		{"districts", dense, 60 * work.Millisecond},
		{"repair", weighted, 20 * work.Millisecond},
	} {
		var gap, left int64
		for seed := range problems {
			m := test.draw(covertest.Random(seed))
			_, best := run.Solve(t.Context(), m, run.Config{Threads: 1, Allowance: 300 * work.Millisecond})
			_, greedy := run.Solve(t.Context(), m, run.Config{Threads: 1, Engines: catalog.All()[:0]})
			engines := enginetest.Eager(catalog.Pick([]string{test.engine}), 1000)
			_, improved := run.Solve(t.Context(), m,
				run.Config{Threads: 1, Engines: engines, Allowance: test.allowance})
			gap += greedy.Cost - best.Cost
			left += improved.Cost - best.Cost
		}
		if gap < problems || float64(left) > mostLeft*float64(gap) {
			t.Errorf("%s leaves %d of a gap of %d", test.engine, left, gap)
		}
	}
}
