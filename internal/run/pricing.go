package run

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lp"
)

const (
	// stepsPerRound is the Lagrangian steps between two attempts to cover and to fix.
	stepsPerRound = 15
	// A huge core gets fewer, so that its first bound comes soon.
	entriesPerRound, leastSteps = 100_000_000, 5
	// A round must close this share of the gap to earn another: more when the simplex can finish the job.
	quickStall, slowStall = 0.1, 0.0005
	// Under a limit the prices close most gaps outright, and else soon hand over to the simplex.
	limitedStall = 0.03
	// A round that loses this share of the gap has not stalled: where rows are long, the prices swing for a while.
	swing, mostSwings = 0.005, 16
)

// pricingKind is started like any prover, but always, and runs alone, since it changes the core.
var pricingKind = engine.Kind{Name: "prices", Role: engine.Proves}

// pricing puts prices on the rows of a part's core. They give its first bound and greedy covers, and their reduced
// costs shrink it.
type pricing struct {
	*part
	rounds  int
	swings  int
	settled bool    // the prices have stopped improving
	fixedAt int64   // the cutoff that the core was last fixed against
	gap     float64 // from the Lagrangian bound, unrounded, to that cutoff
	fixed   int64
	rootLP
}

// Run is one round: better prices, a cover from them, and a smaller core.
func (p *pricing) Run(_ engine.Turn, meter *work.Meter) {
	m, known := p.core.Matrix, p.core.known
	if m.IsRuled() {
		p.solveRoot(meter)
		return
	}
	if known.Ascent == nil && !p.begin(meter) {
		return
	}
	steps := min(stepsPerRound, max(entriesPerRound/m.Entries(), leastSteps))
	known.Ascent.Improve(matrix.NewResidual(m), p.core.best.Cutoff(), steps, meter)
	if meter.Stopped() {
		return
	}
	p.rounds++
	if p.isGreedyDue() {
		p.offerGreedy(discounted(known.Ascent.Prices(), p.rounds), meter)
	}
	if meter.Stopped() {
		return
	}
	gapBefore := p.gap - float64(p.fixedAt-p.best.Cutoff())
	p.fix(meter)
	p.settleIfStalled(gapBefore-p.gap, p.rounds*steps, len(m.Limits) > 0)
}

// begin finds a first cover and first prices, and reports whether steps are to follow in this round.
func (p *pricing) begin(meter *work.Meter) bool {
	m, known := p.core.Matrix, p.core.known
	p.offerGreedy(nil, meter)
	if meter.Stopped() {
		return false
	}
	p.fixedAt, p.gap = p.best.Cutoff(), float64(p.best.Cutoff())
	if m.Entries() < largeEntries || !m.IsPlain() {
		known.Ascent = bound.NewAscent(m, p.core.best.Visible())
		return true
	}
	known.Ascent = bound.NewPackedAscent(m, meter) // so that a bound is reported before any step
	if !meter.Stopped() {
		p.fix(meter)
	}
	return false
}

// isGreedyDue is true ever more seldom, since the greedy can cost as much as the steps. A large core gets it once, and
// only if it is wide.
func (p *pricing) isGreedyDue() bool {
	m := p.core.Matrix
	switch {
	case lp.IsQuick(m) || !m.IsPlain():
		return true
	case m.Entries() < largeEntries:
		return bits.OnesCount(uint(p.rounds)) == 1
	}
	return p.rounds == 1 && m.NumCols() > 2*m.NumRows()
}

// settleIfStalled judges a round's gain, after so many steps in all. The first steps of an ascent may lose ground.
func (p *pricing) settleIfStalled(gain float64, steps int, isLimited bool) {
	enough, fewestSteps := slowStall, 2*stepsPerRound
	switch {
	case isLimited:
		enough = limitedStall
	case lp.IsQuick(p.core.Matrix):
		enough, fewestSteps = quickStall, stepsPerRound
	case -gain > swing*p.gap && p.swings < mostSwings:
		p.swings++
		return
	}
	p.settled = gain < enough*p.gap && steps >= fewestSteps
}

// discounted returns a share of some prices, another in each round. At the full ones, all good columns look alike to
// the greedy.
func discounted(prices []float64, round int) []float64 {
	shares, lower := [...]float64{0.95, 0.7, 0.85}, make([]float64, len(prices))
	for row, price := range prices {
		lower[row] = shares[round%len(shares)] * price
	}
	return lower
}

func (p *pricing) offerGreedy(prices []float64, meter *work.Meter) {
	m := p.core.Matrix
	var cover []int32
	switch {
	case p.config.NoGreedy:
		return
	case m.IsPlain():
		cover = greedy.Cover(m, prices, meter)
	default:
		cover = greedy.Extend(m, p.mostUsedSets(), meter)
		meter.SpendEach(p.origin.Matrix.NumRows(), 20)
	}
	if !meter.Stopped() {
		p.core.best.Crediting(&p.provers.find(&pricingKind).finds).Offer(cover)
	}
}

// mostUsedSets returns those of which the prices use over a half, as far as a better cover can afford them.
func (p *pricing) mostUsedSets() []int32 {
	m, ascent := p.core.Matrix, p.core.known.Ascent
	if ascent == nil {
		return nil
	}
	usage := ascent.Usage()
	sets := slices.DeleteFunc(matrix.Identity(m.NumSets()), func(col int32) bool { return usage[col] < 0.5 })
	slices.SortStableFunc(sets, func(a, b int32) int { return cmp.Compare(usage[b], usage[a]) })
	left, spending := m.CapsBelow(p.core.best.Cutoff()).Spent, m.Spending()
	return slices.DeleteFunc(sets, func(col int32) bool {
		left -= spending[col]
		return left < 0
	})
}

// isStale reports whether a better cover has been found since the prices last fixed columns.
func (p *pricing) isStale() bool { return p.settled && !p.solved() && p.best.Cutoff() < p.fixedAt }

// fix proves a bound from the prices, and shrinks the core by their reduced costs.
func (p *pricing) fix(meter *work.Meter) {
	c, cutoff := p.core, p.core.best.Cutoff()
	m, multipliers := c.priced()
	residual, certificate := matrix.NewResidual(m), bound.NewCertificate(m)
	meter.Spend(certificate.Prove(c.proof, residual, multipliers))
	p.fixedAt, p.gap = c.LiftCost(cutoff), float64(cutoff)-certificate.Value()
	c.witness.CheckBound("prices, the Lagrangian bound", certificate.Bound())
	p.raiseBound("prices", c, certificate.Bound())
	if p.solved() {
		return
	}
	certificate.Fix(residual, cutoff)
	feasible := residual.Propagate()
	meter.Spend(residual.TakeSteps())
	c.witness.CheckFixings("prices, reduced-cost fixing", residual, cutoff)
	if !feasible {
		p.refute("prices, reduced-cost fixing", c)
		return
	}
	if m != c.Matrix {
		residual = residual.On(c.Matrix)
	}
	p.shrink(residual, meter)
	p.fixed += int64(c.Matrix.NumCols() - p.core.Matrix.NumCols())
}

func (p *pricing) Report(engine.Progress) engine.Report {
	return engine.Report{Nodes: 1, Done: p.settled, Prospect: engine.Even}
}

func (p *pricing) Follow(*engine.Core) bool { return true }

func (p *pricing) Close() engine.Counts {
	return engine.Counts{"rounds": int64(p.rounds), "sets removed": p.fixed}
}
