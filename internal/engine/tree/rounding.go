package tree

import (
	"math"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/cuts"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// Among amounts, a branching mostly moves the fraction to a like column, and the cuts from above no longer hold it.
// So some nodes get rounds of their own. Those cuts hold only below the node, and so become rows of a new level.

const (
	roundsAtNode = 2
	// The cuts get so many times the other work, for each share of a node's gap that they close on average.
	workPerGain = 60
	leastShare  = 0.02
)

// rounding is a worker's record of such rounds.
type rounding struct {
	searching, cutting work.Units
	cutAt              int64 // the number of the last node that had them
	cutNodes, closed   float64
}

func (w *worker) wantsCuts() bool {
	if w.relaxation == nil || !w.level().HasAmounts() || w.cutAt == w.nodes+1 || w.Proof != nil {
		return false
	}
	share := max(workPerGain*w.closed/max(w.cutNodes, 1), leastShare)
	return float64(w.cutting) < share*float64(w.searching)
}

// cutNode leaves the node to be evaluated again, on a level that has its cuts.
func (w *worker) cutNode() {
	began := w.meter.Used()
	w.cutAt = w.nodes + 1
	w.goDown()
	l := w.level()
	w.relaxation.Follow(&l.Residual, w.meter)
	w.meter.Within(work.Unlimited, w.addCuts)
	w.cutting += w.meter.Used() - began
	w.searching -= w.meter.Used() - began
}

func (w *worker) addCuts(meter *work.Meter) {
	l, spent := w.level(), w.level().Outside()
	if w.relaxation.Solve(math.Inf(1), meter) != lp.Optimal {
		return
	}
	root, own := lp.RootOf(w.relaxation, meter), l.NumRows()
	w.releaseRelaxation()
	first, target := root.Estimate, float64(w.goal.Cutoff()-1)
	for round := 0; round < roundsAtNode && root.Estimate <= target; round++ {
		next := cuts.Round(root, nil, meter)
		if next == nil {
			break
		}
		l.Reset(next.Matrix, spent)
		relaxation := w.factory.From(next, &l.Residual, meter)
		if relaxation.Solve(math.Inf(1), meter) != lp.Optimal {
			break
		}
		root = lp.RootOf(relaxation, meter).WithoutSlackCuts(own)
	}
	w.cutNodes, w.closed = w.cutNodes+1, w.closed+min((root.Estimate-first)/max(target-first, 1), 1)
	l.rows = matrix.AppendTimes(l.rows, matrix.Gone, int32(root.Matrix.NumRows()-own))
	l.Reset(root.Matrix, spent)
	w.relaxation = w.factory.From(root, &l.Residual, meter)
}
