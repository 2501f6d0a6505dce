package run

import (
	"context"
	"slices"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine/walk"
	"github.com/minic-solver/minic/internal/reduce"
)

// Scout looks for a cover below a cutoff by local search alone, in a plain matrix that grows from one call to the next.
// It has none of a run's cost of starting. The zero value is ready.
type Scout struct {
	Seed uint64
	lost work.Units // by the runs that were started when it gave up
}

// Lost tells it what such a run took. It is then that much more patient.
func (s *Scout) Lost(used work.Units) { s.lost = max(s.lost, used) }

// Seek starts from some ascending columns, and reports whether it has found such a cover.
func (s *Scout) Seek(
	ctx context.Context, m *matrix.Matrix, start []int32, cutoff int64,
) (cover []int32, isFound bool, used work.Units) {
	const stepPerEntry, patiencePerEntry, widePerRow = 30, 1500, 8
	meter, release := work.Until(ctx)
	defer release()
	cover = m.Irredundant(greedy.Complete(m, slices.Clone(start)))
	whole := incumbent.New(m, cover)
	best, few := whole, m
	meter.SpendEach(m.Entries()+m.NumCols(), 10)
	if whole.Cutoff() >= cutoff && m.NumCols()/widePerRow > m.NumRows() { // most columns then lie within others
		if reduced := reduce.Presolve(m, reduce.OneCheapest, nil, meter); reduced != nil {
			best, few = whole.Through(reduced), reduced.Matrix
			best.Offer(greedy.Complete(few, best.Visible()))
		}
	}
	s.Seed++
	styles, patience := []walk.Style{walk.Swapping, walk.Sweeping}, work.For(few.Entries(), patiencePerEntry)+s.lost
	search := walk.NewWeighting(few, best, best.Visible(), styles[s.Seed%2], s.Seed)
	for few.NumRows() > 0 && whole.Cutoff() >= cutoff && meter.Used() < patience && !meter.Stopped() {
		meter.Within(work.For(few.Entries(), stepPerEntry), func(step *work.Meter) { search.Run(step) })
	}
	cover, cost := whole.Best()
	return slices.Clone(cover), cost < cutoff, meter.Used()
}
