// Package reduced applies the reductions whose result is no part of the core, so that presolve cannot. It has all
// the other engines solve that smaller matrix, the kernel, and lifts their covers and bounds back.
package reduced

import (
	"encoding/json"
	"math"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce/folding"
)

// offerShare is the part of the work, one in so many, that may go to offers. Each takes passes over the whole core.
const offerShare = 10

// reduction returns the kernel of a prover's core, or nil if that is hardly smaller.
type reduction func(*prover, *work.Meter) *folding.Kernel

type prover struct {
	*engine.Core
	reduce    reduction
	notes     notes
	kernel    *folding.Kernel
	run       engine.Delegate
	offered   int64      // the cost, in the kernel, of the last cover
	nextOffer work.Units // the work at which there may be another
	report    engine.Report
}

// notes are those of the run on the kernel. Where the kernel depends on the best cover, they have its rows too.
type notes struct {
	Rows []int32         `json:"rows"`
	Run  json.RawMessage `json:"run"`
}

func start(core *engine.Core, reduce reduction) engine.Engine {
	p := &prover{Core: core, reduce: reduce, offered: math.MaxInt64}
	if json.Unmarshal(core.Kept, &p.notes) != nil || p.notes.Rows == nil {
		p.notes = notes{Run: core.Kept}
	}
	return p
}

func canDelegate(core *engine.Core) bool { return core.Delegate != nil }

func (p *prover) Run(turn engine.Turn, meter *work.Meter) {
	if p.run == nil {
		p.kernel = p.reduce(p, meter)
		if p.kernel == nil {
			p.report.Done = true
			return
		}
		p.run = p.Delegate(engine.Job{Matrix: p.kernel.Matrix, Witness: p.kernel.Witness, Kept: p.notes.Run})
	}
	cost, report := p.run.Advance(turn.Threads, meter)
	isBetter := cost < p.offered && cost+p.kernel.Paid < p.Best.Cutoff()
	if isBetter && (turn.Own >= p.nextOffer || report.Done || meter.Stopped()) {
		cover := p.kernel.Lift(p.run.Cover())
		p.Best.Offer(cover)
		spent := work.For(len(cover), work.Units(20*(1+p.Entries()/p.NumCols())))
		meter.Charge(spent)
		p.offered, p.nextOffer = cost, turn.Own+offerShare*spent
	}
	p.report = report
	p.report.Bound += p.kernel.Paid
}

func (p *prover) Report(engine.Progress) engine.Report {
	p.report.Prospect, p.report.Outlook = engine.Reduced, engine.Fair
	return p.report
}

func (p *prover) Keep() any {
	switch {
	case p.run == nil:
		return p.Kept
	case p.notes.Rows == nil:
		return p.run.Keep()
	}
	return notes{p.notes.Rows, p.run.Keep()}
}

func (p *prover) Follow(next *engine.Core) bool { return next.Entries() > p.Entries()/2 }

func (p *prover) Close() engine.Counts {
	if p.run == nil {
		return nil
	}
	p.run.Close()
	if p.notes.Rows == nil {
		return engine.Counts{"sets folded away": int64(p.NumCols() - p.kernel.NumCols())}
	}
	return engine.Counts{"elements left out": int64(p.NumRows() - p.kernel.NumRows())}
}
