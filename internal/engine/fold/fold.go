// Package fold folds a sparse problem, and has all the other engines solve what is left.
package fold

import (
	"math"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce/folding"
)

// Kind is the folding.
var Kind = engine.Kind{
	Name: "fold", Role: engine.Proves,
	Suits: func(core *engine.Core) bool {
		const highestDegree, fewColumns = 24, 200 // on average; and so few are solved before they could be folded
		if core.Delegate == nil || core.Entries()/highestDegree > core.NumCols() {
			return false
		}
		return core.IsGraph() || core.NumCols() > fewColumns/core.Miniature && folding.HasFunnels(core.Matrix)
	},
	Start: func(core *engine.Core) engine.Engine { return &prover{Core: core, offered: math.MaxInt64} },
}

type prover struct {
	*engine.Core
	kernel  *folding.Kernel
	run     engine.Delegate
	offered int64 // the cost, in the kernel, of the last cover
	report  engine.Report
}

func (p *prover) Run(turn engine.Turn, meter *work.Meter) {
	if p.kernel == nil {
		fold, worthwhile := folding.Resolve, 0.8 // its rows grow, so it must leave fewer columns
		if p.IsGraph() {
			fold, worthwhile = folding.Fold, 0.9
		}
		if p.kernel = fold(p.Matrix, meter); float64(p.kernel.NumCols()) > worthwhile*float64(p.NumCols()) {
			p.report.Done = true
			return
		}
		p.run = p.Delegate(engine.Job{Matrix: p.kernel.Matrix, Kept: p.Kept})
	}
	cost, report := p.run.Advance(turn.Threads, meter)
	if cost < p.offered {
		p.offered = cost
		p.Best.Offer(p.kernel.Lift(p.run.Cover()))
		meter.SpendEach(p.Entries(), 4)
	}
	p.report, p.report.Bound = report, report.Bound+p.kernel.Paid
}

// Report claims nearly all the work, even from a specialist: the run on the kernel shares it out again, and to its own improvers too.
func (p *prover) Report(engine.Progress) engine.Report {
	p.report.Promise = engine.Promise{Share: 10 * engine.SoleShare, Outlook: engine.Fair}
	return p.report
}

func (p *prover) Keep() any {
	if p.run == nil {
		return p.Kept
	}
	return p.run.Keep()
}

func (p *prover) Follow(next *engine.Core) bool { return next.Entries() > p.Entries()/2 }

func (p *prover) Close() engine.Counts {
	if p.run == nil {
		return nil
	}
	p.run.Close()
	return engine.Counts{"sets folded away": int64(p.NumCols() - p.kernel.NumCols())}
}
