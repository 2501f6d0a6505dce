// Package walk improves covers by local search.
package walk

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

const (
	// firstEpisode is how long a walk may go without a better cover, in work for each entry. Each later one gets
	// longer.
	firstEpisode, episodeGrowth = 5000, 1.3
	// One walk in so many starts from nothing, since the best cover may lie in a poor basin.
	freshEvery = 3
	// largeCover is the number of columns from which a cover has many loosely linked regions.
	largeCover = 500
)

// promisingPerRow is how many columns of each row a walk gets, in one episode after another.
var promisingPerRow = [...]int{8, 4, 16}

// Kind is the local search. It suits every core.
var Kind = engine.Kind{
	Name: "walk", Role: engine.Improves,
	Start: func(core *engine.Core) engine.Engine { return &walker{core: core, episode: core.Thread} },
}

// walker runs one walk after another, of each style in turn.
type walker struct {
	core     *engine.Core
	walk     *Weighting
	episode  int
	follows  bool // it moves to a better cover that another has found
	walks    int64
	patience work.Units
	idle     work.Units // since the walk began, or last found a better cover
}

func (w *walker) Run(_ engine.Turn, meter *work.Meter) {
	if w.walk == nil {
		w.begin(meter)
	} else if w.follows && w.walk.best.Cutoff() < w.walk.target { // from a common cover, what each thread gains adds up
		w.walk.MoveTo(w.walk.best.Visible())
		meter.SpendEach(w.walk.matrix.Entries(), 4)
	}
	improved := w.walk.Run(meter)
	w.idle += meter.Used()
	if improved {
		w.idle = 0
	} else if w.idle > w.patience {
		w.walk, w.episode, w.patience = nil, w.episode+1, work.Units(episodeGrowth*float64(w.patience))
	}
}

func (w *walker) begin(meter *work.Meter) {
	m, best := w.core.Promising(promisingPerRow[w.episode%len(promisingPerRow)], meter)
	start, alone := best.Visible(), w.episode%freshEvery == freshEvery-1
	styles := []Style{Swapping, Sweeping}
	w.follows = len(start) >= largeCover && !w.core.Symmetric()
	if w.follows {
		styles, alone = []Style{Drifting, Swapping, Drifting, Sweeping}, w.episode%5 == 4
	}
	if alone {
		start, w.follows = nil, false
	}
	w.walk, w.idle = NewWeighting(m, best, start, styles[w.episode%len(styles)], w.core.Seed+uint64(w.episode)), 0
	w.walk.Alone = alone
	w.walks, w.patience = w.walks+1, max(w.patience, work.For(m.Entries(), firstEpisode))
	meter.SpendEach(m.Entries(), 5)
}

// Report leaves a huge cover to the walks in regions.
func (w *walker) Report(engine.Progress) engine.Report {
	if best, _ := w.core.Best.Best(); isHuge(w.core, best) {
		return engine.Report{Prospect: engine.Unlikely}
	}
	return engine.Report{Prospect: engine.Even}
}

func (w *walker) Follow(next *engine.Core) bool {
	w.core, w.walk = next, nil
	return true
}

func (w *walker) Close() engine.Counts { return engine.Counts{"walks": w.walks} }
