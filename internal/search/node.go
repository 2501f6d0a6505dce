package search

import (
	"math"

	"github.com/minic-solver/minic/internal/lp"
)

type verdict uint8

const (
	closed      verdict = iota // no cover below the cutoff is left in the node
	undecided                  // the node must be branched on
	interrupted                // evaluate must be called again
)

const (
	// ascentSteps is the effort on a node that is too large for a tableau.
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
	if result := w.reduce(); result != undecided {
		return result
	}
	if w.finish() {
		return closed
	}
	if w.relaxation != nil {
		w.relaxation.Follow(&l.Residual, w.meter)
	} else if l.FreeCols() <= w.limits.tableauCols && w.factory.Fits(&l.Residual) {
		w.relaxation = w.factory.New(&l.Residual, w.meter)
	}
	cutoff := w.goal.Cutoff()
	if w.relaxation == nil {
		w.boundByAscent(cutoff)
	} else if !w.boundBySimplex(cutoff) {
		return interrupted
	}
	if w.bound >= cutoff {
		return closed
	}

	w.findOrbits()
	spent, trailLength := l.Spent(), len(l.Trail())
	if w.certificate.Fix(&l.Residual, cutoff); !w.fixOrbits(trailLength) {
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
	if !l.Propagate() || max(w.bound, l.Spent()) >= w.goal.Cutoff() {
		return closed
	}
	if l.OpenRows() == 0 {
		w.offer()
		return closed
	}
	return undecided
}

func (w *worker) certify() {
	w.meter.Spend(w.certificate.Evaluate(&w.level().Residual, w.multipliers))
	w.bound = max(w.bound, w.certificate.Bound())
}

func (w *worker) boundByAscent(cutoff int64) {
	ascent := w.ascentAt(w.depth)
	ascent.Improve(&w.level().Residual, cutoff, ascentSteps, w.meter)
	w.multipliers = ascent.AppendMultipliers(w.multipliers[:0])
	w.certify()
}

// boundBySimplex returns false if the allowance ran out first.
func (w *worker) boundBySimplex(cutoff int64) bool {
	l := w.level()
	target, fresh := float64(cutoff-1)+targetMargin, false
	for {
		status := w.relaxation.Solve(target, w.meter)
		w.multipliers = w.relaxation.AppendMultipliers(w.multipliers[:0])
		w.certify()
		if status == lp.Unfinished {
			return w.bound >= cutoff
		}
		drift := w.relaxation.Objective() - w.certificate.Value()
		spoilt := status == lp.Stuck || !(drift < driftLimit*max(float64(cutoff)-w.certificate.Value(), 1))
		switch {
		case w.bound >= cutoff:
			return true
		case spoilt && !fresh:
			w.releaseRelaxation()
			w.relaxation, fresh = w.factory.New(&l.Residual, w.meter), true
		case status == lp.AboveTarget:
			target = math.Inf(1)
		default:
			return true
		}
	}
}
