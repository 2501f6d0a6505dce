// Package eject improves covers by a local search that goes by the rows' prices.
//
// A row may stay open for a penalty, which starts at its price. A move adds a column of an open row, and ejects the
// columns that then cost more than the rows that they alone cover. The rows that this opens are the next to be
// mended, so moves form chains. Where no move gains, the penalty rises; once all is covered, all fall back towards the
// prices. Penalties that follow the prices are due to Yagiura, Kishida and Ibaraki, and to Umetani. Where costs lie
// close to the sums of the prices, as those of routes and crews do, cost for each row covered says nothing, and this
// says much.
package eject

import (
	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// firstEpisode is how long a search may go without a better cover of its own, in work for each entry. Each later one
// gets longer.
const firstEpisode, homeEpisode, episodeGrowth = 1000, 10_000, 1.3

// The styles of one episode after another. With equal costs the prices say less, and bolder moves pay.
var (
	weightedStyles = []style{
		{perRow: 30, rise: 0.03, tenure: 10}, {perRow: 30, rise: 0.01, tenure: 3}, {perRow: 16, rise: 0.1, tenure: 5},
		{perRow: 60, rise: 0.02, tenure: 6},
	}
	unicostStyles = []style{
		{perRow: 100, rise: 1, coldest: fullHeat / 12, tenure: 3, forced: true},
		{perRow: 100, rise: 0.5, coldest: fullHeat / 2, tenure: 5, forced: true}, {perRow: 30, rise: 1, tenure: 3},
	}
)

func stylesFor(m *matrix.Matrix) []style {
	if m.IsUnicost() {
		return unicostStyles
	}
	return weightedStyles
}

// Kind is the search. On short rows of equal cost, the walk is better.
var Kind = engine.Kind{
	Name: "eject", Role: engine.Improves,
	Pays:  pays,
	Start: func(core *engine.Core) engine.Engine { return &ejector{core: core, episode: core.Thread} },
}

func pays(core *engine.Core) bool { return !core.HasShortRows() || !core.IsUnicost() }

type ejector struct {
	core           *engine.Core
	search         *search
	tour           *tour
	toured         *matrix.Matrix
	best           *incumbent.Incumbent // as the search sees it
	isUnicost      bool
	episode        int
	steps          int64
	patience, idle work.Units
}

func (e *ejector) Run(_ engine.Turn, meter *work.Meter) {
	if e.search == nil {
		e.begin(meter)
	}
	before := e.search.step
	improved := e.search.run(meter)
	e.steps, e.idle = e.steps+e.search.step-before, e.idle+meter.Used()
	switch {
	case improved:
		e.idle = 0
		e.best.Offer(e.search.best) // parts of it may be of use, even if the whole is not
		meter.SpendEach(e.core.NumRows(), 20)
	case e.idle > e.patience && (e.search.best != nil || e.idle > 4*e.patience):
		e.search, e.episode, e.patience = nil, e.episode+1, work.Units(episodeGrowth*float64(e.patience))
	}
}

func (e *ejector) begin(meter *work.Meter) {
	styles := stylesFor(e.core.Matrix)
	e.isUnicost = e.core.IsUnicost()
	how := styles[e.episode%len(styles)]
	m, best := e.core.Promising(how.perRow, meter)
	e.search, e.best, e.idle = newSearch(m, e.core.Ascent.Prices(), how, e.core.Seed+uint64(e.episode)), best, 0
	if e.toured != m {
		e.tour, e.toured = newTour(m, meter), m
	}
	e.search.tour = e.tour
	e.patience = max(e.patience, work.For(m.Entries(), firstEpisode))
	if e.isAtHome() {
		e.patience = max(e.patience, work.For(m.Entries(), homeEpisode))
	}
	meter.SpendEach(m.NumCols()+m.NumRows(), 10)
}

// isAtHome reports whether the columns are like sites of equal cost on a map. No other improver comes near it there.
func (e *ejector) isAtHome() bool { return e.tour != nil && e.isUnicost }

func (e *ejector) Report(engine.Progress) engine.Report {
	if e.isAtHome() {
		return engine.Report{Prospect: engine.Specialist}
	}
	return engine.Report{Prospect: engine.Even}
}

func (e *ejector) Follow(next *engine.Core) bool {
	e.core, e.search = next, nil
	return pays(next)
}

func (e *ejector) Close() engine.Counts { return engine.Counts{"steps": e.steps} }
