package pieces

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// leastTurn is the work, for each entry of the whole, before an offer. That takes passes over the whole.
const leastTurn = 20

// Method is a way to cover pieces afresh.
type Method interface {
	// Step covers one piece of the search's cover.
	Step(*Search, *work.Meter)
	// Report is that of an engine. It is told whether the last better cover came from its pieces.
	Report(progress engine.Progress, isLeading bool) engine.Report
	// Counts is what its techniques have counted.
	Counts() engine.Counts
}

// Suits reports whether an Improver can work for a core. A plain one may be all that is left of a part with rules.
func Suits(core *engine.Core) bool { return core.Best.Matrix().IsPlain() }

// Improver returns the engine that applies a method to the best cover, piece after piece. It works on the whole
// component, since its covers drift through columns that the core has lost.
func Improver(core *engine.Core, method Method) engine.Engine {
	return &improver{core: core, method: method}
}

type improver struct {
	core      *engine.Core
	method    Method
	search    *Search
	isLeading bool
}

func (i *improver) Run(_ engine.Turn, meter *work.Meter) {
	best := i.core.Best.Whole()
	if i.search == nil {
		i.search = New(best.Matrix(), i.core.Seed)
	}
	if cover, cost := best.Best(); i.search.cover == nil || cost < i.search.cost {
		i.search.MoveTo(cover)
		i.isLeading = false
	}
	before, least := i.search.cost, work.For(best.Matrix().Entries(), leastTurn)
	for !meter.Stopped() && (!meter.Exhausted() || meter.Used() < least) {
		i.method.Step(i.search, meter)
	}
	if i.search.cost < before {
		best.Offer(i.search.cover)
		meter.SpendEach(best.Matrix().Entries(), 3)
		i.isLeading = true
	}
}

func (i *improver) Report(progress engine.Progress) engine.Report {
	return i.method.Report(progress, i.isLeading)
}

func (i *improver) Follow(*engine.Core) bool { return true }

func (i *improver) Close() engine.Counts { return i.method.Counts() }
