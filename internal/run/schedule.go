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
//   - Within each side, the engines' own promises set their shares (crew).
//   - A specialist that claims the sole share gets a head start (headStart), and is left alone near its end (finishesAlone).
//   - A better cover lets the prices fix more columns (pricing.isStale).

const (
	// A slice is an eighth of the work done so far, within these limits: short
	// slices switch engines promptly, and long ones keep the threads busy.
	minSlice, maxSlice = 200 * work.Microsecond, 40 * work.Millisecond
	// A huge core gets longer slices, since each may end with a pass over the cover.
	slicePerEntry = 20
	// firstImproving is the improvers' first allowance, in work for each entry of the core.
	firstImproving = 150
	// They always get one part for so many of the provers'.
	standingShare = 40
	// No proof is judged before firstVerdict. If it is hopeless, improving gets so many times the work, for longImproving at least.
	firstVerdict, hopelessShare, longImproving = 100 * work.Millisecond, 8, 20_000 * work.Millisecond
	// A tiny core gets less, since local search has soon seen all that it will.
	longImprovingPerEntry = 500_000
)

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
	if p.staffProvers(); p.lacksProvers {
		owed = slice
	}
	var meter *work.Meter
	if p.pricing.rounds > 0 && owed > 0 && p.staffImprovers(threads) {
		before := p.best.Cutoff()
		meter = run.Fork(min(max(owed, slice/8, p.shortestSlice()), slice) / work.Units(threads))
		p.improve(threads, meter)
		p.improvingPace = (p.improvingPace + float64(before-p.best.Cutoff())/float64(meter.Used()+1)) / 2
		if p.improving += meter.Used(); p.best.Cutoff() < before {
			p.improvingAtBest = p.improving
		}
	} else {
		before := p.bound
		meter = run.Fork(slice)
		p.prove(threads, meter)
		p.chargeProving(meter.Used(), p.bound-before)
	}
	if run.Charge(meter.Used()); p.pricing.isStale() && !run.Stopped() {
		p.crediting(p.provers.find(&pricingKind), func() { p.pricing.fix(run.Fork(work.Unlimited)) })
	}
	p.raiseBound("presolve", p.core, 0) // what the core has taken may cost as much as a new cover
	for _, h := range p.provers.hires {
		p.hear(&p.provers, h)
	}
}

// magnified returns what some work stands for in a miniature.
func (p *part) magnified(used work.Units) work.Units { return work.For(p.config.Miniature, used) }

func (p *part) shortestSlice() work.Units {
	return max(minSlice/work.Units(p.config.Miniature), 10*work.Microsecond)
}

func (p *part) sliceFor(run *work.Meter) work.Units {
	slice := min(max((p.proving+p.improving)/8, p.shortestSlice()), max(maxSlice, work.For(p.core.Matrix.Entries(), slicePerEntry)))
	if p.provers.hasSoleClaim() && p.proving > 0 { // nobody waits for a turn, and each pause costs
		slice = max(slice, min(p.headStart()/16, maxSlice))
	}
	if p.config.helping {
		return min(slice, max(run.Left(), minSlice))
	}
	return slice
}

// pricesAreSlow reports whether the first bound may take a while yet, so that improving gets most.
func (p *part) pricesAreSlow() bool {
	const perEntry = 40 // some steps
	return p.proving-p.resumedAt > max(200*work.Millisecond, work.For(p.core.Matrix.Entries(), perEntry))
}

// improvingDue returns the work that the improvers should have had by now.
// They get a start in proportion to the core, then more while they are improving
// the cover, and most of the work while a proof seems out of reach.
func (p *part) improvingDue() work.Units {
	if !p.pricing.settled && p.provers.hasSoleClaim() || p.outlook() == engine.Sure {
		return p.proving/standingShare + p.earned
	} else if !p.pricing.settled {
		return p.proving/4 + p.earned
	}
	if !p.core.Matrix.IsPlain() {
		due := max(work.For(p.core.Matrix.Entries(), 20), 2*p.improvingAtBest)
		return min(due, p.proving/2) + p.proving/16 + p.earned
	}
	due := max(work.For(p.core.Matrix.Entries(), firstImproving), 2*p.improvingAtBest)
	return min(due, 2*p.proving) + p.proving/standingShare + p.earned
}

// awaitsPrices reports whether the proof has yet to begin in earnest.
func (p *part) awaitsPrices() bool { return !p.pricing.settled && !p.provers.hasSoleClaim() }

// headStart is the work that a specialist gets before any other prover's first turn, which cannot be cut short.
func (p *part) headStart() work.Units {
	const perEntry, least = 1000, 60 * work.Millisecond
	return max(work.For(p.core.Matrix.Entries(), perEntry), least) / work.Units(p.config.Miniature*p.config.Miniature)
}

// outlook returns the best of the provers', once they have had time to show one.
func (p *part) outlook() engine.Outlook {
	if !p.lacksProvers && (p.awaitsPrices() || p.magnified(p.proving) <= firstVerdict || !p.core.Matrix.IsPlain() && p.proving < 1000*work.Millisecond) {
		return engine.Fair
	}
	best := engine.Hopeless
	for _, h := range p.provers.hires {
		if h.isActive() && h.kind != &pricingKind && (h.used > 0 || !p.provers.hasSoleClaim()) {
			best = max(best, h.report.Outlook)
		}
	}
	return best
}

// chargeProving books work on the proof. Work that seems in vain earns the improvers as much, or several times as much.
// So do slow prices, unless they are closing the gap faster.
func (p *part) chargeProving(used work.Units, gain int64) {
	p.proving += used
	switch outlook := p.outlook(); {
	case p.awaitsPrices() && p.pricesAreSlow() && float64(gain) > p.improvingPace*float64(used):
		p.earned += used / 4
	case p.awaitsPrices() && p.pricesAreSlow():
		p.earned += 3 * used
	case outlook == engine.Hopeless && p.improving < max(20*p.improvingAtBest, min(longImproving, work.For(p.core.Matrix.Entries(), longImprovingPerEntry))):
		p.earned += hopelessShare * used
	case outlook < engine.Fair:
		p.earned += used
	}
}

func (p *part) progress() engine.Progress {
	slowPrices := p.awaitsPrices() && p.pricesAreSlow()
	return engine.Progress{Proving: p.magnified(p.proving), Improving: p.magnified(p.improving), Doubtful: slowPrices || p.outlook() < engine.Fair}
}

// isIdle reports whether none of the engines that were asked for has anything to do.
func (p *part) isIdle() bool {
	if !p.pricing.settled {
		return false
	}
	p.staffProvers()
	return p.lacksProvers && !p.staffImprovers(1)
}

// workForSize returns the part's work for each entry. Small parts count as larger, since they are mostly soon solved.
func (p *part) workForSize() float64 {
	const leastEntries = 10_000
	return float64(p.proving+p.improving) / float64(p.origin.Matrix.Entries()+leastEntries)
}
