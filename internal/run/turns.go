package run

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// startProvers members pricing first. A large core gets its first bound and its greedy cover before any other prover
// starts, unless it is a graph, on which those say little.
func (p *part) startProvers() {
	p.startPricing()
	entries := p.core.Matrix.Entries()
	if entries >= largeEntries && !p.pricing.settled && !p.pricesAreSlow() && entries != 2*p.core.Matrix.NumRows() {
		if p.proving == p.resumedAt && !p.config.helping {
			p.startEngines(&p.provers, func(kind *engine.Kind) bool { return kind.Shrinks })
			p.provers.startedFor = occasion{}
		}
		return
	}
	// A prover that is no Brancher is started anew only on a core of half the size, and never on another run's
	// subproblems.
	afresh := !p.config.helping && (p.startedAt == 0 || entries <= p.startedAt/2)
	if afresh {
		p.startedAt = entries
	}
	p.startEngines(&p.provers, func(kind *engine.Kind) bool {
		return kind.Role == engine.Branches || kind.Role.KeepsWhole() && afresh
	})
	p.lacksProvers = !slices.ContainsFunc(p.provers.members, (*member).isActive)
}

func (p *part) startPricing() {
	if len(p.provers.members) == 0 {
		p.provers.members = []*member{{Engine: &p.pricing, kind: &pricingKind, core: p.core}}
		p.provers.seed = p.config.Seed
		p.poll(&p.provers, p.provers.members[0])
	}
}

// prove gives a turn to the provers that are next.
func (p *part) prove(threads int, meter *work.Meter) {
	next, hasRivals := p.nextProvers(threads)
	// What an engine overruns its slice by, as for a study of the core, is held against it only beside a specialist.
	mostCharged := max(meter.Left(), minSlice) * work.Units(threads)
	if p.provers.hasSpecialist() || next[0].kind == &pricingKind {
		mostCharged = work.Unlimited
	}
	progress, used := p.progress(), make([]work.Units, len(next))
	if next[0].kind == &pricingKind {
		p.crediting(next[0], func() { used[0] = next[0].run(engine.Turn{}, meter) })
	} else {
		meter.Parallel(len(next), func(i int, own *work.Meter) {
			turn := engine.Turn{Threads: 1, Progress: progress}
			if next[i].usesThreads() {
				turn.Threads = threads - i
			}
			allowance := own.Left()
			// A whole slice would be far more than an unlikely prover's share of a short run.
			if len(next) == 1 && hasRivals && next[i].report.Prospect <= engine.Unlikely {
				allowance = max(allowance/4, min(allowance, minSlice))
			}
			own.Within(allowance, func(own *work.Meter) { used[i] = next[i].run(turn, own) })
		})
	}
	for i, h := range next {
		p.poll(&p.provers, h)
		charged := float64(min(used[i], mostCharged))
		if h.isActive() {
			charged /= shareOf(h.report.Prospect)
		}
		h.pass += charged
		p.crediting(h, func() { p.raiseBound(h.kind.Name, h.core, h.report.Bound) })
	}
	p.provers.advanceClock()
}

// nextProvers gives a thread to each prover in turn, until it comes to one that can use more, which gets all the rest.
func (p *part) nextProvers(threads int) (next []*member, hasRivals bool) {
	queue := p.provers.queue()
	if p.proving < p.headStart() && p.provers.hasSpecialist() || slices.ContainsFunc(queue, (*member).finishesAlone) {
		queue = slices.DeleteFunc(queue, func(h *member) bool { return !h.isSpecialist() })
	}
	for _, h := range queue {
		isPricing := h.kind == &pricingKind
		if len(next) == threads || isPricing && len(next) > 0 {
			break
		}
		next = append(next, h)
		if h.usesThreads() || isPricing {
			break
		}
	}
	return next, len(queue) > 1
}

// crediting books to an engine what a step adds to the bound.
func (p *part) crediting(h *member, step func()) {
	before := p.bound
	step()
	h.account.BoundGain += p.origin.LiftCost(p.bound - before)
}

// startImprovers gives each thread a portfolio, and reports whether they have anything to do.
func (p *part) startImprovers(threads int) bool {
	for len(p.improvers) < threads {
		seed := p.config.Seed
		if len(p.improvers) > 0 {
			seed = p.improvers[len(p.improvers)-1].seed
		}
		p.improvers = append(p.improvers,
			&portfolio{seed: seed*6364136223846793005 + 1442695040888963407, thread: len(p.improvers)})
	}
	for _, c := range p.improvers[:threads] {
		p.startEngines(c, func(kind *engine.Kind) bool { return kind.Role == engine.Improves })
		for _, h := range c.members {
			p.poll(c, h)
		}
	}
	return len(p.improvers[0].queue()) > 0
}

// improve runs the next improver of each thread.
func (p *part) improve(threads int, meter *work.Meter) {
	turn := engine.Turn{Threads: 1, Progress: p.progress()}
	meter.Parallel(threads, func(thread int, meter *work.Meter) {
		c := p.improvers[thread]
		queue := c.queue()
		if len(queue) == 0 { // its improvers may be done before the first thread's
			return
		}
		h := queue[0]
		finds, before := h.finds.Load(), p.best.Cutoff()
		used := h.run(turn, meter)
		p.poll(c, h)
		gain := (before - p.best.Cutoff()) * min(h.finds.Load()-finds, 1) // another thread's may have a part in it
		h.pass += float64(used) / (shareOf(h.report.Prospect) * c.favour(h, gain, used))
		c.advanceClock()
	})
}
