package tree

import (
	"math"

	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lp"
)

type verdict uint8

const (
	closed      verdict = iota // no cover below the cutoff is left in the node
	undecided                  // the node must be branched on
	interrupted                // evaluate must be called again
)

const (
	// ascentSteps is the effort on a node that is too large for the simplex.
	ascentSteps = 40
	// targetMargin is how far past the pruning point the simplex goes, so that
	// the exact bound, which is a little lower, passes it too.
	targetMargin = 0.003
	// driftLimit is the share of the gap by which the simplex's objective may exceed the
	// exact bound before its tableau counts as spoilt by rounding, and is built afresh.
	driftLimit = 0.02
)

// evaluate reduces, bounds and fixes the current node.
func (w *worker) evaluate() verdict {
	l := w.level()
	w.holding = w.holdsWitness()
	if result := w.reduce(); result != undecided {
		return result
	}
	if w.factory == nil {
		return undecided
	}
	if w.relaxation != nil && w.factory.Outgrown(w.relaxation, &l.Residual) {
		w.releaseRelaxation()
	}
	if w.relaxation != nil {
		w.relaxation.Follow(&l.Residual, w.meter)
	} else if l.OpenRows() <= w.limits.simplexRows || l.IsRuled() {
		w.relaxation = w.newRelaxation()
	}
	cutoff := w.goal.Cutoff()
	if w.relaxation == nil {
		w.boundByAscent()
	} else if !w.boundBySimplex(cutoff) {
		return interrupted
	}
	if w.bound >= cutoff {
		return closed
	}

	w.findOrbits()
	spent, trailLength := l.Spent(), len(l.Trail())
	w.certificate.Fix(&l.Residual, cutoff)
	w.fixed += int64(len(l.Trail()) - trailLength)
	if len(l.Trail()) > trailLength {
		w.logPrices(false)
	}
	if w.audited("reduced-cost fixing", false) || w.audited("orbital fixing", !w.fixOrbits(trailLength)) {
		return closed
	}
	if result := w.reduce(); result != undecided {
		return result
	}
	if w.relaxation != nil {
		w.relaxation.Follow(&l.Residual, w.meter)
		if l.Spent() != spent {
			return interrupted
		}
	}
	return undecided
}

// reduce takes the columns that are forced, and closes a node that needs no bound.
func (w *worker) reduce() verdict {
	l := w.level()
	if w.audited("propagation", !l.Propagate()) || max(w.bound, l.Spent()) >= w.goal.Cutoff() {
		return closed
	}
	if l.OpenRows() == 0 {
		w.offer(nil)
		return closed
	}
	return undecided
}

func (w *worker) newRelaxation() lp.Relaxation {
	if l := w.level(); l.IsRuled() {
		if w.depth > 0 || w.rebuiltAt == w.nodes+1 {
			return w.factory.From(nil, &l.Residual, w.meter)
		}
		return w.factory.From(w.Root, &l.Residual, w.meter)
	}
	return w.factory.New(&w.level().Residual, func() *bound.Ascent {
		if len(w.path) > 0 {
			w.ascentAt(w.depth).Improve(&w.level().Residual, w.goal.Cutoff(), ascentSteps, w.meter)
		}
		return w.ascentAt(w.depth)
	}, w.meter)
}

func (w *worker) certify() {
	w.meter.Spend(w.certificate.Evaluate(&w.level().Residual, w.multipliers))
	if bound := w.certificate.Bound(); bound > w.bound {
		w.bound = bound
		w.logPrices(false)
	}
	if w.holding {
		w.Witness.CheckBound("tree, the Lagrangian bound", w.certificate.Bound())
	}
}

func (w *worker) isRefuted() bool {
	return w.certificate.Refutes(&w.level().Residual, w.multipliers, w.meter) && w.audited("an LP's ray", true)
}

func (w *worker) boundByAscent() {
	ascent := w.ascentAt(w.depth)
	ascent.Improve(&w.level().Residual, w.goal.Cutoff(), ascentSteps, w.meter)
	w.multipliers = ascent.AppendMultipliers(w.multipliers[:0], w.matrix)
	w.coarsen()
	w.certify()
}

// boundBySimplex returns false if the allowance ran out first.
func (w *worker) boundBySimplex(cutoff int64) bool {
	target := float64(cutoff-1) + targetMargin
	for {
		status := w.relaxation.Solve(target, w.meter)
		w.multipliers = w.relaxation.AppendMultipliers(w.multipliers[:0])
		w.coarsen()
		if status == lp.Infeasible && w.matrix.IsRuled() && w.isRefuted() {
			w.bound = cutoff
			w.logPrices(true)
			return true
		}
		w.certify()
		if status == lp.Unfinished {
			return w.bound >= cutoff
		}
		drift := w.relaxation.Objective() - w.certificate.Value()
		spoilt := status == lp.Stuck || status == lp.Infeasible ||
			!(drift < driftLimit*max(float64(cutoff)-w.certificate.Value(), 1))
		switch {
		case w.bound >= cutoff:
			return true
		case spoilt && w.rebuiltAt != w.nodes+1:
			w.releaseRelaxation()
			w.rebuiltAt = w.nodes + 1
			w.relaxation = w.newRelaxation()
		case status == lp.AboveTarget:
			target = math.Inf(1)
		default:
			return true
		}
	}
}
