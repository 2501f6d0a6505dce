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

// Districts is the search in one district of a map after another. On the whole map, all would have to be at their best at once.
var Districts = engine.Kind{
	Name: "districts", Role: engine.Improves, NeedsPrices: true,
	Suits: func(core *engine.Core) bool {
		return core.Solve != nil && suits(core) && !core.IsWide() && len(core.Best.Visible()) >= leastDistricts*leastDistrict/core.Miniature
	},
	Start: func(core *engine.Core) engine.Engine { return &surveyor{core: core} },
}

type surveyor struct {
	core      *engine.Core
	pieces    *pieces.Search
	districts int64
	isNoMap   bool
}

func (s *surveyor) Run(_ engine.Turn, meter *work.Meter) {
	best := s.core.Best.Whole()
	if s.pieces == nil {
		s.pieces = pieces.New(best.Matrix(), s.core.Seed)
	}
	s.pieces.CatchUp(best)
	cover, _ := s.pieces.Cover()
	size := max(min(districtSize, len(cover)/leastDistricts), 1)
	s.pieces.Redo(size, func(piece *matrix.Matrix, start []int32) []int32 {
		if cover := s.cover(piece, meter); cover != nil {
			return cover
		}
		return start
	}, meter)
	s.pieces.OfferTo(best, meter)
}

// cover searches a district from nothing, so that an equally good cover is another one. It may return nil.
func (s *surveyor) cover(district *matrix.Matrix, meter *work.Meter) []int32 {
	s.districts++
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
		s.isNoMap = s.districts == 1
		return nil
	}
	ascent := bound.NewAscent(m, nil)
	ascent.Improve(matrix.NewResidual(m), 0, districtSteps, meter)
	search := newSearch(m, ascent.Prices(), stylesFor(m)[0], s.core.Seed+uint64(s.districts))
	search.tour = tour
	meter.Within(work.For(m.Entries(), districtEffort), func(meter *work.Meter) { search.run(meter) })
	if search.best == nil {
		return nil
	}
	return reduced.Lift(search.best)
}

// Report waits until the search on the whole has had its first say.
func (s *surveyor) Report(progress engine.Progress) engine.Report {
	const wait = 500 * work.Millisecond
	report := engine.Report{Done: s.isNoMap}
	if progress.Doubtful && progress.Improving >= wait {
		report.Share = homeShare
	}
	return report
}

func (s *surveyor) Follow(*engine.Core) bool { return true }

func (s *surveyor) Close() engine.Counts { return engine.Counts{"districts": s.districts} }
