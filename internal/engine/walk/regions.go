package walk

import (
	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/pieces"
)

const (
	// regionSize is the columns of the cover in one region. A larger one has less border, and a smaller one fits the
	// cache.
	regionSize = 8000
	// A region gets so much work for each entry in the first round, and in each later one more, up to the last.
	firstRound, lastRound, roundGrowth = 100, 4000, 2
	// A cover is cut into so many regions at least.
	leastRegions = 3
)

// Regions walks in one region of a large cover after another. A step there is several times
// quicker than in the whole, and what threads gain in different regions adds up.
var Regions = engine.Kind{
	Name: "regions", Role: engine.Improves, Suits: pieces.Suits,
	Pays: func(core *engine.Core) bool { return isHuge(core, core.Best.Visible()) },
	Start: func(core *engine.Core) engine.Engine {
		return pieces.Improver(core, &regions{seed: core.Seed, effort: firstRound / roundGrowth})
	},
}

// isHuge reports whether a cover has several regions. With long rows, a region is mostly border.
func isHuge(core *engine.Core, cover []int32) bool {
	return !core.IsNested() && len(cover) >= leastRegions*regionSize && core.HasShortRows()
}

type regions struct {
	seed   uint64
	effort work.Units
	count  int64
}

func (r *regions) Step(search *pieces.Search, meter *work.Meter) {
	walk := func(piece *matrix.Matrix, start []int32) []int32 { return r.walk(piece, start, meter) }
	if search.Redo(regionSize, leastRegions, walk, meter) {
		r.effort = min(roundGrowth*r.effort, lastRound)
	}
	r.count++
}

func (r *regions) walk(piece *matrix.Matrix, start []int32, meter *work.Meter) []int32 {
	const workPerWeight = 8 // a short walk has no time for slow weights
	style, best := Swapping, incumbent.New(piece, start)
	style.firstWeight = min(int64(r.effort/workPerWeight)+1, Drifting.firstWeight)
	w := NewWeighting(piece, best, start, style, r.seed+uint64(r.count))
	meter.Within(work.For(piece.Entries(), r.effort), func(meter *work.Meter) { w.Run(meter) })
	cover, _ := best.Best()
	return cover
}

func (r *regions) Report(engine.Progress, bool) engine.Report {
	return engine.Report{Prospect: engine.Likely}
}

func (r *regions) Counts() engine.Counts { return engine.Counts{"regions": r.count} }
