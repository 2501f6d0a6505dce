package portfolio

import (
	"github.com/minic-solver/minic/internal/bound"
	"github.com/minic-solver/minic/internal/heuristic"
	"github.com/minic-solver/minic/internal/incumbent"
	"github.com/minic-solver/minic/internal/matrix"
	"github.com/minic-solver/minic/internal/presolve"
	"github.com/minic-solver/minic/internal/search"
	"github.com/minic-solver/minic/internal/work"
)

// firstWalk is the local search's first allowance, in work for each entry of the core.
const firstWalk = 150

// A slice is an eighth of the work done so far, within these limits: short
// slices switch engines promptly, and long ones keep the threads busy.
const minSlice, maxSlice = 200 * work.Microsecond, 40 * work.Millisecond

// part is one connected component, and the engines at work on it.
type part struct {
	config     *Config
	rows, cols []int32 // the whole problem's number for each
	unit       int64   // the costs' common divisor; the part counts in these
	seed       uint64

	coreRows []int32        // the part's number for each row of the core
	core     *matrix.Matrix // what is left for covers below the cutoff
	best     *incumbent.Incumbent
	bound    int64
	bounded  bool // the multipliers have stopped improving
	ascent   *bound.Ascent
	fixedAt  int64   // the cutoff that the core was last fixed against
	value    float64 // the root's Lagrangian bound, unrounded

	structure
	search   *search.Search
	open     []search.Subproblem // while there is no search
	keepTree bool                // the search was resumed, and is not to be started over
	walkers  []*heuristic.Weighting
	nodes    int64 // of searches that are over

	proving, walking work.Units
	walkingAtBest    work.Units
}

// newPart starts from some columns of the component, which it completes to a cover.
func newPart(component presolve.Component, start []int32, config *Config) *part {
	m := component.Matrix
	var unit int64
	for _, cost := range m.Cost {
		for rest := cost; rest != 0 && unit != 1; {
			unit, rest = rest, unit%rest
		}
	}
	unit = max(unit, 1)
	scaled := &matrix.Matrix{Rows: m.Rows, Cols: m.Cols, Cost: make([]int64, m.NumCols())}
	for col, cost := range m.Cost {
		scaled.Cost[col] = cost / unit
	}
	best := incumbent.New(scaled, scaled.Irredundant(heuristic.Complete(scaled, start)))
	return &part{
		config: config, rows: component.Rows, cols: component.Cols, unit: unit, seed: config.Seed,
		core: scaled, coreRows: matrix.Identity(m.NumRows()), best: best, open: search.Root(),
	}
}

// cutoff returns the cost of a whole cover of the part from which on none is of interest.
func (p *part) cutoff() int64 { return p.best.Cutoff() + p.best.Offset() }

func (p *part) solved() bool { return p.bound >= p.cutoff() }

// raiseBound takes in a bound on the core's covers. Those that the core has
// lost are only known to cost the cutoff or more.
func (p *part) raiseBound(onCore int64) {
	p.bound = max(p.bound, min(onCore, p.best.Cutoff())+p.best.Offset())
}

func (p *part) addTo(standing *Standing) {
	_, cost := p.best.Best()
	standing.Cost += cost * p.unit
	standing.Bound += p.bound * p.unit
	standing.Nodes += p.nodes
	if p.search != nil {
		standing.Nodes += p.search.Nodes()
	}
}

func (p *part) frontier() []search.Subproblem {
	switch {
	case p.solved():
		return nil
	case p.search != nil:
		return p.search.Frontier()
	}
	return p.open
}

func (p *part) endSearch() {
	if p.search != nil {
		p.nodes += p.search.Nodes()
	}
	p.search = nil
}

// release frees the engines' memory, and forgets how far they got.
func (p *part) release() {
	p.endSearch()
	p.walkers, p.open, p.structure = nil, search.Root(), structure{}
}

// advance gives one slice to the engine whose turn it is.
func (p *part) advance(threads int, run *work.Meter) {
	slice := min(max((p.proving+p.walking)/8, minSlice), maxSlice)
	if owed := p.walkingDue() - p.walking; p.ascent != nil && owed > 0 {
		meter, before := run.Fork(min(max(owed, slice/8, minSlice), slice)/work.Units(threads)), p.cutoff()
		p.walk(threads, meter)
		if p.walking += meter.Used(); p.cutoff() < before {
			p.walkingAtBest = p.walking
		}
	} else {
		meter := run.Fork(slice)
		p.prove(threads, meter)
		p.proving += meter.Used()
	}
	if p.bounded && !p.solved() && p.cutoff() < p.fixedAt {
		p.fix(run.Fork(work.Unlimited))
	}
}

// walkingDue returns the work that the local search should have had by now.
// It gets a start in proportion to the core, then more while it is improving
// the cover, and an even share while the proof seems out of reach.
func (p *part) walkingDue() work.Units {
	if !p.bounded {
		return p.proving / 4
	}
	due := max(work.Units(firstWalk*p.core.Entries()), 2*p.walkingAtBest)
	if p.search != nil && p.search.Hopeless() {
		return due + p.proving
	}
	return min(due, 2*p.proving) + p.proving/24
}

func (p *part) prove(threads int, meter *work.Meter) {
	if !p.bounded {
		p.price(meter)
		return
	}
	if p.proving >= p.studyAt {
		p.study(meter)
	}
	p.search.Run(threads, meter)
	p.raiseBound(p.search.Bound())
}

func (p *part) walk(threads int, meter *work.Meter) {
	if len(p.walkers) < threads {
		m, best := p.promisingCore(meter)
		for len(p.walkers) < threads {
			p.seed = p.seed*6364136223846793005 + 1442695040888963407
			p.walkers = append(p.walkers, heuristic.NewWeighting(m, best, p.seed))
		}
	}
	meter.Parallel(threads, func(thread int, meter *work.Meter) { p.walkers[thread].Run(meter) })
}
