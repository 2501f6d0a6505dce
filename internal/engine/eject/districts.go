package eject

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/pieces"
	"github.com/minic-solver/minic/internal/reduce"
	"github.com/minic-solver/minic/internal/relax/bound"
)

const (
	// districtSize is the most columns of the cover in one district: about as many as a search soon gets right.
	districtSize = 80
	// A cover must have some districts of this size.
	leastDistrict, leastDistricts = 40, 3
	// A district gets so many steps for its prices, and then so much work for each entry.
	districtSteps, districtEffort = 60, 1000
)

// Districts is the search in one district of a map after another. On the whole map, all would have to be at their best
// at once.
var Districts = engine.Kind{
	Name: "districts", Role: engine.Improves, NeedsPrices: true, Suits: pieces.Suits,
	Pays: func(core *engine.Core) bool {
		isLarge := len(core.Best.Visible()) >= leastDistricts*leastDistrict
		return isLarge && !core.IsNested() && pays(core) && !core.IsWide()
	},
	Start: func(core *engine.Core) engine.Engine { return pieces.Improver(core, &districts{seed: core.Seed}) },
}

type districts struct {
	seed    uint64
	count   int64
	isNoMap bool
}

func (d *districts) Step(search *pieces.Search, meter *work.Meter) {
	search.Redo(districtSize, leastDistricts, func(piece *matrix.Matrix, start []int32) []int32 {
		if cover := d.cover(piece, meter); cover != nil {
			return cover
		}
		return start
	}, meter)
}

// cover searches a district from nothing, so that an equally good cover is another one. It may return nil.
func (d *districts) cover(district *matrix.Matrix, meter *work.Meter) []int32 {
	d.count++
	reduced := reduce.Presolve(district, reduce.OneCheapest, nil, meter)
	if reduced == nil {
		return nil
	}
	m := reduced.Matrix
	if m.NumRows() == 0 {
		return reduced.Lift(nil)
	}
	tour := newTour(m, meter)
	if tour == nil {
		d.isNoMap = d.isNoMap || d.count == 1
		return nil
	}
	ascent := bound.NewAscent(m, nil)
	ascent.Improve(matrix.NewResidual(m), 0, districtSteps, meter)
	search := newSearch(m, ascent.Prices(), stylesFor(m)[0], d.seed+uint64(d.count))
	search.tour = tour
	meter.Within(work.For(m.Entries(), districtEffort), func(meter *work.Meter) { search.run(meter) })
	if search.best == nil {
		return nil
	}
	return reduced.Lift(search.best)
}

// Report waits until the search on the whole has had its first say.
func (d *districts) Report(progress engine.Progress, _ bool) engine.Report {
	const wait = 500 * work.Millisecond
	report := engine.Report{Done: d.isNoMap}
	if progress.Doubtful && progress.Improving >= wait {
		report.Prospect = engine.Specialist
	}
	return report
}

func (d *districts) Counts() engine.Counts { return engine.Counts{"districts": d.count} }
