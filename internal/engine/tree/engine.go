package tree

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// Kind is the branch and bound. It suits every core, and is what the other provers are measured against.
var Kind = engine.Kind{
	Name: "tree", Role: engine.Branches, NeedsPrices: true, Accepts: engine.AnyRows, Logs: true,
	Start: func(core *engine.Core) engine.Engine { return &prover{core: core, open: core.Opening()} },
}

// prover runs a search, and starts a better one whenever a study of the core has found more to go by.
type prover struct {
	core   *engine.Core
	search *Search
	open   []engine.Subproblem // until there is a search
	past   tally               // of the searches that are over
	structure
	cutter
}

func (p *prover) Run(turn engine.Turn, meter *work.Meter) {
	if turn.Proving >= p.studyAt {
		p.study(turn.Progress, meter)
	}
	isBeside := turn.Threads > 1 && !p.goesFirst() && p.cuttingOwed(turn.Progress) > 0
	if !isBeside && !p.cutWhileOwed(turn.Progress, meter) {
		return
	}
	p.adoptCuts()
	if !isBeside {
		p.search.Run(turn.Threads, meter)
		return
	}
	meter.Beside(func(meter *work.Meter) { p.search.Run(turn.Threads-1, meter) }, func(meter *work.Meter) {
		for p.mayCut() && !meter.Exhausted() {
			p.cut(meter)
		}
	})
}

func (p *prover) Report(progress engine.Progress) engine.Report {
	const narrowGap = 200 // a gap of one part in so many of the bound earns the first node its time
	report := engine.Report{Bound: p.last.Bound, Prospect: engine.Even}
	if p.search != nil {
		report.Bound = max(report.Bound, p.search.Bound())
		report.Nodes = p.past.nodes + p.search.Nodes()
		report.Outlook = engine.OutlookOf(p.search.Growth())
	}
	isNarrow := p.core.Best.Cutoff()-progress.Bound < progress.Bound/narrowGap
	if report.Nodes == 0 && isNarrow || p.mayCloseByCuts(progress) {
		report.Outlook = max(report.Outlook, engine.Doubtful)
	}
	switch gain := p.cutGain(); {
	case gain >= decisiveGain:
		report.Prospect, report.Outlook = engine.Likely, engine.Fair
	case gain >= 2*strongGain, p.closedAbove(p.first.Value) >= mostOfTheGap && report.Bound >= progress.Bound:
		report.Prospect, report.Outlook = engine.Likely, max(report.Outlook, engine.Doubtful)
	case gain >= strongGain:
		report.Prospect = engine.Likely
	}
	return report
}

func (p *prover) Frontier() []engine.Subproblem {
	if p.search == nil {
		return p.open
	}
	return p.search.Frontier()
}

func (p *prover) Replace(open []engine.Subproblem) {
	p.open = open
	if p.search != nil {
		p.search.Replace(open)
	}
}

func (p *prover) Follow(*engine.Core) bool { return false }

func (p *prover) Close() engine.Counts {
	p.endSearch()
	return engine.Counts{
		"sets fixed": p.past.fixed, "orbital branchings": p.past.orbital,
		"block cuts": int64(len(p.blocks)), "zero-half cuts": int64(len(p.adopted.Binding)),
		"rounds of cuts": int64(p.last.Rounds),
	}
}

func (p *prover) endSearch() {
	if p.search != nil {
		p.past.add(p.search.tally())
	}
	p.search = nil
}

// tally counts what the techniques have done.
type tally struct{ nodes, fixed, orbital int64 }

func (t *tally) add(more tally) {
	*t = tally{t.nodes + more.nodes, t.fixed + more.fixed, t.orbital + more.orbital}
}
