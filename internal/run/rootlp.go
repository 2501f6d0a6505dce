package run

import (
	"math"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/reduce"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// rootLP is how a ruled core is priced. Its equations and its long rows of unequal amounts need exact prices, so the
// simplex takes the place of the ascent. The engines start from its basis.
type rootLP struct {
	relaxation lp.Relaxation // nil until it is begun on the core
	residual   *matrix.Residual
	unreported work.Units // the work since the prices were last put to use
}

// solveRoot is a turn of pricing.
func (p *pricing) solveRoot(meter *work.Meter) {
	const reportEach = 200 // for each entry: the work that it is worth to give a bound before the LP is solved
	c, before := p.core, meter.Used()
	if p.relaxation == nil {
		if c.known.Root == nil {
			c.known.Root = lp.Guess(c.Matrix)
		}
		p.residual = matrix.NewResidual(c.Matrix)
		p.relaxation = lp.NewRuledFactory(c.Matrix, c.known.Root).From(c.known.Root, p.residual, meter)
		meter.SpendEach(c.Matrix.Entries(), 4)
	}
	status := p.relaxation.Solve(math.Inf(1), meter)
	p.rounds++
	p.unreported += meter.Used() - before
	if status == lp.Unfinished && p.unreported < p.perEntry(reportEach) && !meter.Stopped() {
		return
	}
	c.known.Root = lp.RootOf(p.relaxation, meter)
	p.settled, p.unreported = status != lp.Unfinished, 0
	if status == lp.Infeasible && bound.NewCertificate(c.Matrix).Refutes(p.residual, c.known.Root.Multipliers, meter) {
		p.raiseBound("prices, the LP's ray", c, math.MaxInt64)
		return
	}
	if status == lp.Optimal && !p.config.NoGreedy {
		p.offerRounded(meter)
	}
	p.fix(meter)
}

// offerRounded offers the LP's solution rounded down, with what the greedy adds to that.
func (p *pricing) offerRounded(meter *work.Meter) {
	var cover []int32
	isWhole := true
	for _, branch := range p.core.known.Root.Branches {
		cover = matrix.AppendTimes(cover, branch.Col, branch.Floor)
		if branch.TakeGain == 0 {
			cover = append(cover, branch.Col)
		}
		isWhole = isWhole && branch.TakeGain == 0
	}
	if !isWhole && !p.core.Matrix.HasEquations() {
		cover = greedy.Extend(p.core.Matrix, cover, meter)
	}
	p.core.best.Crediting(&p.provers.find(&pricingKind).finds).Offer(cover)
}

// startOver follows a ruled core to a smaller one, whose prices have yet to be found.
func (p *pricing) startOver(old *core, smaller *reduce.Problem) {
	p.rootLP, p.settled = rootLP{}, false
	switch m := smaller.Matrix; {
	case !m.IsRuled():
		p.rounds = 0
		p.core.best.Offer(greedy.Complete(m, nil))
	case old.known.Root != nil:
		p.core.known.Root = old.known.Root.Follow(old.Matrix, smaller.Rows, smaller.Cols, smaller.LiftCost(0))
	}
}

// multipliers returns the best prices of the core's rows.
func (c *core) multipliers() []bound.Multiplier {
	if c.Matrix.IsRuled() {
		return c.known.Root.Multipliers
	}
	return c.known.Ascent.AppendMultipliers(nil, c.Matrix)
}
