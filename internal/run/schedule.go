package run

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// The scheduler's policy, for one part:
//
//   - Slices grow with the work done (sliceFor).
//   - Provers get all the work that the improvers are not due (improvingDue).
//   - Work on a proof that looks in vain earns the improvers more (chargeProving).
//   - Within each side, an engine's prospect sets its share (shareOf).
//   - A specialist gets a head start (headStart), and is left alone near its end (finishesAlone).
//   - A better cover lets the prices fix more columns (pricing.isStale).

const (
	// A slice is an eighth of the work done so far, within these limits: short
	// slices switch engines promptly, and long ones keep the threads busy.
	minSlice, maxSlice = 200 * work.Microsecond, 40 * work.Millisecond
	// A huge core gets longer slices, since each may end with a pass over the cover.
	slicePerEntry = 20
	// The improvers get one part for so many of the provers' until the prices have settled.
	earlyShare = 4
	// If a proof is hopeless, improving gets so many times the work, for longImproving at least.
	hopelessShare, longImproving = 8, 20_000 * work.Millisecond
	// A tiny core gets less, since local search has soon seen all that it will.
	longImprovingPerEntry = 500_000
)

// balance is how the work on a core is split while a proof is in sight.
type balance struct {
	firstImproving work.Units // the improvers' first allowance, for each entry
	mostLead       float64    // how many times the provers' work they may take for that, or for following up a gain
	standingShare  work.Units // they always get one part for so many of the provers'
	firstVerdict   work.Units // no proof is judged before it has had so much
}

var (
	plainBalance = balance{firstImproving: 150, mostLead: 2, standingShare: 40, firstVerdict: 100 * work.Millisecond}
	// With other rows the LP is mostly close, so the tree's own dives find the optimum sooner than local search.
	otherBalance = balance{firstImproving: 20, mostLead: 0.5, standingShare: 40, firstVerdict: 1000 * work.Millisecond}
	// Under rules a first cover may be hard to come by, and until then nothing can be fixed.
	ruledBalance = balance{firstImproving: 300, mostLead: 1, standingShare: 5, firstVerdict: 1000 * work.Millisecond}
)

func (p *part) balance() *balance {
	if p.core.Matrix.IsPlain() {
		return &plainBalance
	}
	if p.core.Matrix.IsRuled() {
		return &ruledBalance
	}
	return &otherBalance
}

// effort is the work that a part has had.
type effort struct {
	proving, improving work.Units
	resumedAt          work.Units // the proving before a checkpoint, which keeps no prices
	earned             work.Units // by the improvers, for proving in vain
	improvingAtBest    work.Units // when they last found a better cover
	improvingPace      float64    // the cost that they lately took off for each unit of work
}

// advance gives one slice to the engines whose turn it is, and charges it to the run.
func (p *part) advance(threads int, run *work.Meter) {
	slice, owed := p.sliceFor(run), p.improvingDue()-p.improving
	p.startProvers()
	if p.lacksProvers {
		owed = slice
	}
	var meter *work.Meter
	cutoff, bound := p.best.Cutoff(), p.bound
	if p.pricing.rounds > 0 && owed > 0 && p.startImprovers(threads) {
		meter = run.Fork(min(max(owed, slice/8, minSlice), slice) / work.Units(threads))
		p.improve(threads, meter)
		p.chargeImproving(meter.Used(), cutoff-p.best.Cutoff())
	} else {
		meter = run.Fork(slice)
		p.prove(threads, meter)
		p.chargeProving(meter.Used(), p.bound-bound)
	}
	run.Charge(meter.Used())
	if p.pricing.isStale() && !run.Stopped() {
		p.crediting(p.provers.find(&pricingKind), func() { p.pricing.fix(run.Fork(work.Unlimited)) })
	}
	p.raiseBound("presolve", p.core, 0) // what the core has taken may cost as much as a new cover
	for _, h := range p.provers.members {
		p.poll(&p.provers, h)
	}
}

// perEntry returns so much work for each entry of the core.
func (p *part) perEntry(each work.Units) work.Units { return work.For(p.core.Matrix.Entries(), each) }

func (p *part) sliceFor(run *work.Meter) work.Units {
	longest := max(maxSlice, p.perEntry(slicePerEntry))
	slice := min(max((p.proving+p.improving)/8, minSlice), longest)
	if p.provers.hasSpecialist() && p.proving > 0 { // nobody waits for a turn, and each pause costs
		slice = max(slice, min(p.headStart()/16, maxSlice))
	}
	if p.config.helping {
		return min(slice, max(run.Left(), minSlice))
	}
	return slice
}

// pricesAreSlow reports whether the first bound may take a while yet, so that improving gets most.
func (p *part) pricesAreSlow() bool {
	const someSteps, least = 40, 200 * work.Millisecond
	return p.proving-p.resumedAt > max(least, p.perEntry(someSteps))
}

// improvingDue returns the work that the improvers should have had by now.
// They get a start in proportion to the core, then more while they are improving
// the cover, and most of the work while a proof seems out of reach.
func (p *part) improvingDue() work.Units {
	isUnpriced := !p.pricing.settled
	if isUnpriced && p.provers.hasSpecialist() || p.outlook() == engine.Sure {
		return p.proving/plainBalance.standingShare + p.earned
	}
	if isUnpriced {
		return p.proving/earlyShare + p.earned
	}
	b := p.balance()
	wanted := max(p.perEntry(b.firstImproving), 2*p.improvingAtBest)
	allowed := work.Units(b.mostLead * float64(p.proving))
	return min(wanted, allowed) + p.proving/b.standingShare + p.earned
}

// awaitsPrices reports whether the proof has yet to begin in earnest.
func (p *part) awaitsPrices() bool { return !p.pricing.settled && !p.provers.hasSpecialist() }

func (p *part) awaitsSlowPrices() bool { return p.awaitsPrices() && p.pricesAreSlow() }

// headStart is the work that a specialist gets before any other prover's first turn, which cannot be cut short.
func (p *part) headStart() work.Units {
	const each, least = 1000, 60 * work.Millisecond
	return max(p.perEntry(each), least)
}

// outlook returns the best of the provers', once they have had time to show one.
func (p *part) outlook() engine.Outlook {
	isTooEarly := p.awaitsPrices() || p.proving <= p.balance().firstVerdict
	if isTooEarly && !p.lacksProvers {
		return engine.Fair
	}
	best := engine.Hopeless
	for _, h := range p.provers.members {
		mayJudge := h.used > 0 || !p.provers.hasSpecialist()
		if h.isActive() && h.kind != &pricingKind && mayJudge {
			best = max(best, h.report.Outlook)
		}
	}
	return best
}

func (p *part) chargeImproving(used work.Units, gain int64) {
	p.improving += used
	p.improvingPace = (p.improvingPace + float64(gain)/float64(used+1)) / 2
	if gain > 0 {
		p.improvingAtBest = p.improving
	}
}

// chargeProving books work on the proof. Work that seems in vain earns the improvers as much, or several times as much.
// So do slow prices, unless they are closing the gap faster.
func (p *part) chargeProving(used work.Units, gain int64) {
	const slowPricesShare = 3
	p.proving += used
	switch outlook := p.outlook(); {
	case p.awaitsSlowPrices() && float64(gain) > p.improvingPace*float64(used):
		p.earned += used / earlyShare
	case p.awaitsSlowPrices():
		p.earned += slowPricesShare * used
	case outlook == engine.Hopeless && p.mayYetImprove():
		p.earned += hopelessShare * used
	case outlook < engine.Fair:
		p.earned += used
	}
}

// mayYetImprove reports whether the improvers have not gone on for long without a better cover.
func (p *part) mayYetImprove() bool {
	const patience = 20 // times the work that the last one took
	long := min(longImproving, p.perEntry(longImprovingPerEntry))
	return p.improving < max(patience*p.improvingAtBest, long)
}

func (p *part) progress() engine.Progress {
	isDoubtful := p.awaitsSlowPrices() || p.outlook() < engine.Fair
	return engine.Progress{Proving: p.proving, Improving: p.improving, Doubtful: isDoubtful}
}

// isIdle reports whether none of the engines that were asked for has anything to do.
func (p *part) isIdle() bool {
	if !p.pricing.settled {
		return false
	}
	p.startProvers()
	return p.lacksProvers && !p.startImprovers(1)
}

// workForSize returns the part's work for each entry. Small parts count as larger, since they are mostly soon solved.
func (p *part) workForSize() float64 {
	const leastEntries = 10_000
	return float64(p.proving+p.improving) / float64(p.origin.Matrix.Entries()+leastEntries)
}
