package search

import (
	"github.com/minic-solver/minic/internal/tiny"
	"github.com/minic-solver/minic/internal/work"
)

const (
	// maxPicks is the most columns left to take for which bitset nodes are tried.
	maxPicks = 16
	// finishEffort is about what the simplex needs for a few nodes.
	finishEffort = 100 * work.Microsecond
)

// finisher closes small unicost nodes with package tiny. It backs off from the sizes where that keeps failing.
type finisher struct {
	solver  tiny.Solver
	unicost bool
	backoff [maxPicks + 1]struct{ skip, length int }
}

// finish reports whether it showed that the current node has no cover below the cutoff.
func (w *worker) finish() bool {
	l := w.level()
	picks := max(w.goal.Cutoff()-1-l.Spent(), 0)
	if !w.unicost || w.limits.noBitsets || picks > maxPicks || l.OpenRows() > tiny.MaxRows {
		return false
	}
	backoff := &w.backoff[picks]
	if backoff.skip > 0 {
		backoff.skip--
		return false
	}
	var ruledOut bool
	w.meter.Within(finishEffort, func(meter *work.Meter) { ruledOut = w.solver.RulesOut(&l.Residual, int(picks), meter) })
	if ruledOut {
		backoff.length /= 2
	} else {
		backoff.length = 2*backoff.length + 1
	}
	backoff.skip = backoff.length / 2
	return ruledOut
}
