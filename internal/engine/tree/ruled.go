package tree

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// Backtrack is the tree without LPs. Where all that matters is whether a cover exists, as in a puzzle, the LP says
// little, and propagation from the tightest row is hundreds of times quicker for each node.
var Backtrack = engine.Kind{
	Name: "backtrack", Role: engine.Branches, Accepts: engine.RuledRows, Logs: true,
	Pays: func(core *engine.Core) bool { return slices.Max(core.Cost) == 0 },
	Start: func(core *engine.Core) engine.Engine {
		setup := Setup{Open: core.Opening(), DeepestFirst: true, Witness: core.Witness, Proof: core.Proof}
		return backtracker{New(core.Matrix, core.Best, setup)}
	},
}

type backtracker struct{ *Search }

func (b backtracker) Run(turn engine.Turn, meter *work.Meter) { b.Search.Run(turn.Threads, meter) }

func (b backtracker) Report(progress engine.Progress) engine.Report {
	const patience = 200 * work.Millisecond // after which the LP may know better
	report := engine.Report{Bound: b.Bound(), Nodes: b.Nodes(), Prospect: engine.Specialist, Outlook: engine.Fair}
	if progress.Own > patience {
		report.Prospect = engine.Likely
	}
	return report
}

func (b backtracker) Follow(*engine.Core) bool { return false }

func (b backtracker) Close() engine.Counts { return nil }

// chooseUnderRules is choose for a ruled matrix.
func (w *worker) chooseUnderRules() lp.Branch {
	if w.relaxation == nil {
		return w.ofTightestRow()
	}
	w.branches = w.relaxation.AppendBranches(w.branches[:0], w.meter)
	w.offerRoundedUp()
	if branch := w.chooseByTrials(); branch.Col >= 0 {
		return branch
	}
	if len(w.branches) > 0 {
		return w.branches[0]
	}
	return w.ofTightestRow()
}

// ofTightestRow returns a branch on the column that gives most to the open row with the least to spare.
func (w *worker) ofTightestRow() lp.Branch {
	l := w.level()
	cols, amounts := l.Row(l.ShortestRow())
	best := -1
	for k, col := range cols {
		if l.IsFree(col) && (best < 0 || amounts[k] > amounts[best]) {
			best = k
		}
	}
	w.meter.Spend(100 + len(cols))
	low, high := l.Range(cols[best])
	return lp.Branch{Col: cols[best], Floor: (low + high) / 2, Value: 1}
}

// offerRoundedUp offers the LP's solution with each fraction rounded up, if that costs less than the cutoff.
func (w *worker) offerRoundedUp() {
	l := w.level()
	cost := l.Spent()
	for _, branch := range w.branches {
		low, _ := l.Range(branch.Col)
		cost += l.Cost[branch.Col] * int64(branch.Floor+1-low)
	}
	isWhole := !slices.ContainsFunc(w.branches, isFractional)
	if w.OffersOnce || cost >= w.goal.Cutoff() || !isWhole && w.hasEquations {
		return
	}
	var more []int32
	for _, branch := range w.branches {
		low, _ := l.Range(branch.Col)
		more = matrix.AppendTimes(more, l.origin[branch.Col], branch.Floor+1-low)
	}
	w.offer(more)
	w.meter.Spend(50*len(more) + 10*w.matrix.NumRows())
}

// dropsFirst reports whether the LP's solution lies much nearer to dropping a column of a ruled matrix. An equation is
// settled far sooner by taking.
func (w *worker) dropsFirst(branch lp.Branch) bool {
	return w.matrix.IsRuled() && !w.hasEquations && branch.Value < 0.3
}

// hasStrayed reports whether the search should leave its stack for the open subproblem with the lowest bound. Under
// rules the best cover may be far from the optimum, or not there, and going on depth first would then be in vain.
func (w *worker) hasStrayed() bool {
	const mostOpen, gapShare = 20_000, 30
	const mostLogged = 500 // the checker carries the reasons of all open nodes
	if !w.matrix.IsRuled() || w.DeepestFirst || len(w.stack) == 0 {
		return false
	}
	lowest, open := w.frontier.lowest()
	lowest = min(lowest, w.stack[0].bound)
	next, cutoff := w.stack[len(w.stack)-1].bound, w.goal.Cutoff()
	gap := min(cutoff-lowest, lowest/100)
	hasRoom := open < mostOpen && (w.Proof == nil || open < mostLogged)
	return hasRoom && next < cutoff && next-lowest > gap/gapShare
}
