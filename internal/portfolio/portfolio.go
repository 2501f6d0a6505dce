// Package portfolio solves a matrix: it reduces it, splits it into components,
// and shares the threads among the engines on each, in short slices of work.
package portfolio

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/minic-solver/minic/internal/matrix"
	"github.com/minic-solver/minic/internal/presolve"
	"github.com/minic-solver/minic/internal/work"
)

// Config steers Solve.
type Config struct {
	Threads     int // at least 1
	Seed        uint64
	Start       []int32 // columns of a cover, or of part of one
	Offset      int64   // cost paid outside the matrix; it counts in every Standing
	Gap         int64   // stop when cost − bound is at most this,
	RelativeGap float64 // or at most this share of the bound
	Report      func(Standing)
}

// Standing is the state of a run.
type Standing struct {
	Cost, Bound int64
	Nodes       int64
}

// portfolio is one run of Solve.
type portfolio struct {
	Config
	parts     []*part
	tolerated bool
}

// Solve returns the cheapest cover of m that it finds before the context ends.
// No row of m may be empty.
func Solve(ctx context.Context, m *matrix.Matrix, config Config) ([]int32, Standing) {
	meter, release := work.Until(ctx)
	defer release()

	reduction := presolve.Reduce(m, meter)
	p := &portfolio{Config: config}
	p.Offset += m.CostOf(reduction.Taken)
	started := make([]bool, m.NumCols())
	for _, col := range config.Start {
		started[col] = true
	}
	for _, component := range presolve.Split(reduction.Matrix) {
		origin := matrix.AppendMapped(nil, component.Cols, reduction.Cols)
		p.parts = append(p.parts, newPart(component.Matrix, origin, started, config.Seed))
	}
	slices.SortStableFunc(p.parts, func(a, b *part) int { return cmp.Compare(a.core.Entries(), b.core.Entries()) })

	// Reduction may have removed columns of the start, which then stands as it is.
	start := slices.Clone(config.Start)
	startCost := int64(-1)
	if len(start) > 0 && m.IsCover(start) {
		start = m.Irredundant(start)
		startCost = config.Offset + m.CostOf(start)
	}
	standing := p.run(ctx, startCost, meter)
	if standing.Cost == startCost {
		return start, standing
	}
	cover := reduction.Taken
	for _, part := range p.parts {
		best, _ := part.best.Best()
		cover = matrix.AppendMapped(cover, best, part.origin)
	}
	return cover, standing
}

// run advances the open parts until the standing is good enough or the run is stopped.
func (p *portfolio) run(ctx context.Context, startCost int64, meter *work.Meter) Standing {
	open, closed := slices.Clone(p.parts), Standing{Cost: p.Offset, Bound: p.Offset}
	for {
		open = slices.DeleteFunc(open, func(part *part) bool {
			if part.solved() {
				part.addTo(&closed)
				part.release()
				return true
			}
			return false
		})
		standing := closed
		for _, part := range open {
			part.addTo(&standing)
		}
		if startCost >= 0 {
			standing.Cost = min(standing.Cost, startCost)
		}
		if p.Report != nil {
			p.Report(standing)
		}
		allowed := max(p.Gap, int64(min(p.RelativeGap*float64(standing.Bound), float64(standing.Cost))))
		if len(open) == 0 || standing.Cost-standing.Bound <= allowed || ctx.Err() != nil {
			return standing
		}
		p.tolerate(open, allowed)
		p.advance(open, meter)
	}
}

// tolerate shares the allowed gap among the open parts, by the size of their
// own gaps, so that their searches prune sooner. It does so once, when all have
// their first bounds: a share that has been used cannot be taken back.
func (p *portfolio) tolerate(open []*part, allowed int64) {
	if p.tolerated || allowed == 0 || slices.ContainsFunc(open, func(part *part) bool { return !part.bounded }) {
		return
	}
	p.tolerated = true
	var total Standing
	for _, part := range open {
		part.addTo(&total)
	}
	share := float64(allowed) / float64(total.Cost-total.Bound)
	for _, part := range open {
		_, cost := part.best.Best()
		slack := min(int64(share*float64(cost-part.bound)+0.5), allowed/part.unit)
		allowed -= slack * part.unit
		part.best.Tolerate(slack)
	}
}

// advance gives each open part one slice. Parts run side by side while there
// are enough of them, and then share out the threads.
func (p *portfolio) advance(open []*part, meter *work.Meter) {
	threadsEach := max(p.Threads/len(open), 1)
	var next atomic.Int64
	work.Parallel(min(p.Threads, len(open)), func(int) {
		for i := int(next.Add(1)) - 1; i < len(open) && !meter.Stopped(); i = int(next.Add(1)) - 1 {
			open[i].advance(threadsEach, meter)
		}
	})
}
