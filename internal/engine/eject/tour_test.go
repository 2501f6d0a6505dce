package eject

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine/enginetest"
)

// street is sites in a line, in no order, of which each reaches some points either way.
func street(points, reach int, costs int64) *matrix.Matrix {
	random, rows, cost := covertest.Random(1), matrix.MakeLists(0, 0), make([]int64, points)
	name := random.Perm(points)
	for point := range points {
		cost[point] = 10 + random.Int64N(costs)
		for site := max(point-reach, 0); site <= min(point+reach, points-1); site++ {
			rows.Push(int32(name[site]))
		}
		rows.Close()
	}
	return matrix.FromRows(rows, cost)
}

func TestDistrictsImproveACover(t *testing.T) {
	const reach, sites = 8, 150
	core := enginetest.Core(street(sites*(2*reach+1), reach, 1), nil)
	core.Best.Offer(matrix.Identity(core.NumCols()))
	_, before := core.Best.Best()
	cost, _ := enginetest.Run(t, &Districts, core, 1, 500*work.Millisecond)
	if cost > 10*sites*21/20 || before <= 10*sites*21/20 {
		t.Errorf("from %d to %d, and the optimum is %d", before, cost, 10*sites)
	}
}

func TestATourFindsTheSameGainAsEachColumnAlone(t *testing.T) {
	const points = 300
	m := street(points, 15, 5)
	along := newTour(m, work.NewMeter(work.Unlimited))
	s := newSearch(m, slices.Repeat([]float64{0.4}, points), weightedStyles[0], 1)
	for row := range int32(points) {
		s.tour = along
		s.run(work.NewMeter(3 * work.Microsecond))
		_, got := s.bestFor(row)
		s.tour = nil
		if _, want := s.bestFor(row); got != want || along == nil {
			t.Fatalf("row %d: no tour, or a gain of %d for %d", row, got, want)
		}
	}
}
