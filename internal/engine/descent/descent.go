// Package descent makes a Brancher of a recursive search.
//
// A search that must pause unwinds, and leaves one subproblem for the branches that each of its levels has not
// tried. Nothing else is kept, so the same step ends a turn, feeds an idle thread, and writes a checkpoint.
package descent

import (
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// fewOpen is how many subproblems a search in a cluster tries to have at hand.
const fewOpen = 48

// Search looks through a subproblem for covers below the cutoff. Each thread has its own.
type Search func(engine.Subproblem, *Pace)

// Prover is all of an engine but its Report.
type Prover struct {
	*engine.Core
	name      string
	newSearch func() Search
	searches  []Search
	pool      pool
	nodes     int64

	random   *rand.Rand
	forecast forecast
}

// forecast is Knuth's estimate of a tree, from random paths down it.
type forecast struct {
	cutoff int64
	paths  int
	sum    float64
	spent  work.Units
}

// isTooGood reports whether it promises a near end on too few paths. Those mostly miss the large subtrees, by a factor
// of up to thousands.
func (f *forecast) isTooGood(soFar work.Units) bool {
	const enoughPaths, near, share = 64, 10, 50
	whole := f.sum / float64(f.paths)
	return f.paths < enoughPaths && whole < near*float64(soFar) && float64(f.spent) < whole/share
}

// New returns a prover that starts from the core's open subproblems.
func New(name string, core *engine.Core, newSearch func() Search) *Prover {
	p := &Prover{Core: core, name: name, newSearch: newSearch, random: rand.New(rand.NewPCG(core.Seed, 0))}
	p.pool.changed.L = &p.pool.mutex
	p.Replace(core.Opening())
	return p
}

// Run is that of an Engine.
func (p *Prover) Run(turn engine.Turn, meter *work.Meter) {
	for len(p.searches) < turn.Threads {
		p.searches = append(p.searches, p.newSearch())
	}
	held := p.Witness != nil && engine.Holds(p.Frontier(), p.Witness)
	p.sample(turn.Progress, meter)
	p.pool.resume(turn.Threads)
	nodes := make([]int64, turn.Threads)
	meter.Parallel(turn.Threads, func(thread int, meter *work.Meter) {
		pace := &Pace{meter: meter, wanted: &p.pool.wanted, cutoff: p.Best.Cutoff}
		for next, found := p.pool.get(thread); found; next, found = p.pool.get(thread) {
			pace.peels = 0
			if p.Fleeting {
				pace.peels = fewOpen - p.pool.size()
			}
			pace.paused, pace.left, pace.bound = false, pace.left[:0], next.Bound
			if next.Bound < p.Best.Cutoff() {
				p.searches[thread](next, pace)
			}
			next.Node.Done()
			p.pool.put(thread, pace.left, meter.Exhausted())
		}
		nodes[thread] = pace.nodes
	})
	for _, count := range nodes {
		p.nodes += count
	}
	if held && !engine.Holds(p.Frontier(), p.Witness) && p.Witness.IsSought(p.Best.Cutoff()) {
		p.Witness.Fail(p.name, "no open subproblem holds the known cover any more")
	}
}

// sample follows random paths, for a small share of the work.
func (p *Prover) sample(progress engine.Progress, meter *work.Meter) {
	const fewestPaths, mostPaths, share = 4, 4000, 40
	f := &p.forecast
	if cutoff := p.Best.Cutoff(); cutoff != f.cutoff {
		f.cutoff, f.paths, f.sum = cutoff, 0, 0
	}
	for (f.paths < fewestPaths || f.paths < mostPaths && f.spent < progress.Own/share ||
		f.isTooGood(progress.Proving)) && !meter.Stopped() {
		pace, before := &Pace{meter: meter, random: p.random, weight: 1}, meter.Used()
		p.searches[0](engine.Subproblem{}, pace)
		f.paths, f.sum, f.spent = f.paths+1, f.sum+pace.estimate, f.spent+meter.Used()-before
	}
}

// Restart has each thread begin a new Search, on the core's open subproblems.
func (p *Prover) Restart() {
	p.searches, p.forecast.cutoff = nil, 0
	p.Replace(p.Opening())
}

// Standing returns a report with no share, and how many times some work the whole search looks set to take.
// That is 0 before the first turn.
func (p *Prover) Standing(soFar work.Units) (report engine.Report, growth float64) {
	report.Bound, report.Nodes = p.Best.Cutoff(), p.nodes
	for _, stack := range p.pool.stacks {
		for _, open := range stack {
			report.Bound = min(report.Bound, open.Bound)
		}
	}
	if f := &p.forecast; f.paths > 0 && f.cutoff == p.Best.Cutoff() {
		growth = f.sum / float64(f.paths) / float64(max(soFar, work.Millisecond))
	}
	const disproved, near = 0.5, 4
	report.Outlook, report.IsFinishing = engine.OutlookOf(growth), disproved < growth && growth < near
	return report, growth
}

// IsForecastHasty reports whether a near end is still to be confirmed by more paths.
func (p *Prover) IsForecastHasty(soFar work.Units) bool { return p.forecast.isTooGood(soFar) }

// Frontier is that of a Brancher.
func (p *Prover) Frontier() []engine.Subproblem {
	return slices.DeleteFunc(slices.Concat(p.pool.stacks...), func(open engine.Subproblem) bool {
		return open.Bound >= p.Best.Cutoff()
	})
}

// Replace is that of a Brancher.
func (p *Prover) Replace(open []engine.Subproblem) {
	p.pool.stacks = [][]engine.Subproblem{slices.Clone(open)}
}

// Follow is that of an Engine.
func (p *Prover) Follow(*engine.Core) bool { return false }

// Close is that of an Engine.
func (p *Prover) Close() engine.Counts { return nil }
