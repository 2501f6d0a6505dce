package run

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
)

// No duty has more than eight trips, so an eighth of the trips is a bound. With so many duties, it is about the LP's
// value.
func TestALargeWideProblemGetsItsPlainBound(t *testing.T) {
	const trips, duties, longest = 2000, 180_000, 8
	random, cols := covertest.Random(1), matrix.MakeLists(0, 0)
	for range duties {
		var chain []int32
		length := 4 + random.IntN(longest-3)
		for trip := random.Int32N(trips); len(chain) < length; trip += 1 + random.Int32N(60) {
			chain = append(chain, trip%trips)
		}
		slices.Sort(chain)
		cols.Add(chain...)
	}
	m := matrix.FromRows(matrix.FromRows(cols, make([]int64, trips)).Cols, slices.Repeat([]int64{1}, duties))
	_, standing := Solve(t.Context(), m,
		Config{
			Threads: 1, Allowance: 300 * work.Millisecond,
			Engines: []*engine.Kind{promising(engine.Even, 0).kind("idle", engine.Improves)},
		})
	if standing.Bound != trips/longest {
		t.Errorf("a bound of %d, want %d", standing.Bound, trips/longest)
	}
}
