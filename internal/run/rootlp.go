package run

import (
	"math"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/reduce"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/cuts"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// rootLP is how a ruled core is priced. Its equations and its long rows of unequal amounts need exact prices, so the
// simplex takes the place of the ascent. Where there are amounts, rounds of cuts follow. The engines start from the
// last LP, cuts and all: its solution is far nearer to the best covers than the first one's.
type rootLP struct {
	relaxation lp.Relaxation // nil unless an LP is under way
	residual   *matrix.Residual
	unreported work.Units // the work since the prices were last put to use
	values     []float64  // of the LPs so far
	first, all work.Units // the work on the first, and on all
}

const (
	// The rounds end when so many in a row have gained less than this share of what all have.
	roundsJudged, stalledShare = 4, 0.005
	// They may take so many times the first LP's work, and this much besides.
	cuttingPerLP, leastCutting = 6, 200 * work.Millisecond
)

// solveRoot is a turn of pricing.
func (p *pricing) solveRoot(meter *work.Meter) {
	const reportEach = 200 // for each entry: the work that it is worth to give a bound before the LP is solved
	c, before := p.core, meter.Used()
	if p.relaxation == nil && !p.beginLP(meter) {
		p.settled = true
		p.fix(meter)
		return
	}
	status := p.relaxation.Solve(math.Inf(1), meter)
	p.rounds++
	p.unreported, p.all = p.unreported+meter.Used()-before, p.all+meter.Used()-before
	isFirst := len(p.values) == 0
	if status == lp.Unfinished && (!isFirst || p.unreported < p.perEntry(reportEach) && !meter.Stopped()) {
		return
	}
	root := lp.RootOf(p.relaxation, meter)
	if status == lp.Infeasible && c.isRefutedBy(root.Multipliers, p.residual, meter) {
		p.raiseBound("prices, the LP's ray", c, math.MaxInt64)
	}
	if isFirst || status == lp.Optimal {
		c.known.Root = root
	}
	p.settled, p.unreported = status != lp.Unfinished, 0
	if status == lp.Optimal {
		p.endLP(meter)
	}
	if !p.solved() && (isFirst || p.settled) {
		p.fix(meter)
	}
}

// beginLP starts on the first LP, or on one with more cuts. It reports whether there is such a one.
func (p *pricing) beginLP(meter *work.Meter) bool {
	known := p.core.known
	if known.Root == nil {
		known.Root = lp.Guess(p.core.Matrix)
	}
	root := known.Root
	if len(p.values) > 0 {
		root = cuts.Round(root, p.core.proof, meter)
		if root == nil {
			return false
		}
		p.core.witness.CheckRows("prices, rounding cuts", root.Matrix)
	}
	p.residual = matrix.NewResidual(root.Matrix)
	p.relaxation = lp.NewRuledFactory(p.core.Matrix, root).From(root, p.residual, meter)
	meter.SpendEach(root.Matrix.Entries(), 8)
	return true
}

// endLP takes in an optimum, and decides whether more cuts are to follow.
func (p *pricing) endLP(meter *work.Meter) {
	known, m := p.core.known, p.core.Matrix
	known.Root, p.relaxation = known.Root.WithoutSlackCuts(m.NumRows()), nil
	if len(p.values) == 0 {
		p.first = p.all
	}
	p.values = append(p.values, known.Root.Estimate)
	last := len(p.values) - 1
	lately, always := p.values[last]-p.values[max(last-roundsJudged, 0)], p.values[last]-p.values[0]
	isStalled := last >= roundsJudged && lately <= stalledShare*max(always, p.gap)
	isClosed := p.values[last] > float64(p.core.best.Cutoff()-1)
	p.settled = !m.HasAmounts() || isStalled || isClosed || p.all > cuttingPerLP*p.first+leastCutting
	if !p.config.NoGreedy && (last == 0 || p.settled) {
		p.offerRounded(meter)
	}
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
	case old.known.Root != nil && old.proof != nil: // the proof has forgotten the cuts
		p.core.known.Root = old.known.Root.Follow(m, smaller.Rows, smaller.Cols, old.Matrix.CostOf(smaller.Taken))
	case old.known.Root != nil:
		p.core.known.Root = cuts.Follow(old.known.Root, old.Matrix.NumRows(), m, smaller.Rows, smaller.Cols,
			smaller.Taken)
	}
}

// priced returns the core's matrix, with any cuts, and the best prices of its rows.
func (c *core) priced() (*matrix.Matrix, []bound.Multiplier) {
	if c.Matrix.IsRuled() {
		return c.known.Root.Matrix, c.known.Root.Multipliers
	}
	return c.Matrix, c.known.Ascent.AppendMultipliers(nil, c.Matrix)
}
