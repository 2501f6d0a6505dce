package tree

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
)

// In a proof, each node's prices are one sum. Propagation on that gives the node's bound and its fixings, so nothing
// else is logged but the branches.

// coarsen prepares the multipliers for a proof, if there is one.
func (w *worker) coarsen() {
	if w.node != nil {
		w.multipliers, w.isLogged = w.certificate.Coarsen(&w.level().Residual, w.multipliers), false
	}
}

// logPrices gives the node the last multipliers as a reason for its bound, once.
func (w *worker) logPrices(isRay bool) {
	if w.node == nil || w.isLogged {
		return
	}
	for i := range w.multipliers {
		row := &w.multipliers[i].Row
		for depth := w.depth; depth > 0 && *row >= 0; depth-- {
			*row = w.levels[depth].rows[*row]
		}
	}
	w.node.Because(w.certificate.Reason(w.Proof, w.multipliers, isRay), w.bound)
	w.isLogged = true
}

// logBranch moves to the child that makes a decision, and returns the other.
func (w *worker) logBranch(d decision) (other *proof.Node) {
	parent := w.node
	if parent == nil {
		return nil
	}
	w.node = parent.Child(w.Proof.Lit(d.col, d.state == matrix.Taken))
	other = parent.Child(0)
	parent.Done()
	return other
}
