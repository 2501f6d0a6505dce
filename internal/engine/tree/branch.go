package tree

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/relax/lp"
)

// choose returns a free column of the current node to branch on.
func (w *worker) choose() lp.Branch {
	if w.matrix.IsRuled() {
		return w.chooseUnderRules()
	}
	if w.relaxation == nil {
		return lp.Branch{Col: w.mostUsed()}
	}
	w.branches = w.relaxation.AppendBranches(w.branches[:0], w.meter)
	if !w.isPlain {
		w.offerRounded()
		w.dropMissBranches()
	}
	if len(w.branches) == 0 {
		return lp.Branch{Col: w.mostUsed()}
	}
	if lp.IsSparse(w.relaxation) && len(w.orbitOf) == 0 {
		if branch := w.chooseByTrials(); branch.Col >= 0 {
			return branch
		}
	}
	spending := w.level().Spending()
	best, bestScore := w.branches[0], 0.0
	for _, branch := range w.branches {
		s := branch.TakeGain
		if !w.level().IsMiss(branch.Col) {
			s = score(branch, spending[branch.Col])
		}
		if len(w.orbitOf) > 0 {
			s *= float64(w.orbitSize[branch.Col])
		}
		if s > bestScore {
			best, bestScore = branch, s
		}
	}
	return best
}

func isFractional(branch lp.Branch) bool { return branch.TakeGain > 0 }

// offerRounded offers the LP's sets if they are all whole. Branching would come to them only one by one.
func (w *worker) offerRounded() {
	l := w.level()
	var sets []int32
	for _, branch := range w.branches {
		if l.IsMiss(branch.Col) {
			continue
		}
		if isFractional(branch) {
			return
		}
		sets = append(sets, l.origin[branch.Col])
	}
	w.offer(sets)
	w.meter.Spend(2 * w.matrix.Entries())
}

// dropMissBranches leaves only the sets to branch on, since they decide the misses. Only if they are all whole,
// and a row that needs several is partly missed, it leaves the misses.
func (w *worker) dropMissBranches() {
	isMiss := func(branch lp.Branch) bool { return w.level().IsMiss(branch.Col) }
	first := slices.IndexFunc(w.branches, func(branch lp.Branch) bool {
		return isFractional(branch) && !isMiss(branch)
	})
	keepsMisses := first < 0 && slices.ContainsFunc(w.branches, isFractional)
	w.branches = slices.DeleteFunc(w.branches, func(branch lp.Branch) bool { return isMiss(branch) != keepsMisses })
}

// score prefers a column that raises the bound on both sides. Dropping gains
// less than taking and decides the size of the tree, so it counts for more.
// Dear columns go first: once they are settled, the rest is nearly unicost.
func score(branch lp.Branch, cost int64) float64 {
	return float64(cost) * branch.TakeGain * branch.DropGain * math.Sqrt(branch.DropGain)
}

// mostUsed returns the free column of an open row that the Lagrangian solutions have used most.
func (w *worker) mostUsed() int32 {
	l, usage := w.level(), w.ascentAt(w.depth).Usage()
	best := int32(-1)
	for col := range int32(l.NumCols()) {
		if best >= 0 && l.IsMiss(col) {
			break
		}
		if l.IsFree(col) && (best < 0 || usage[col] > usage[best]) && l.Helps(col) {
			best = col
		}
	}
	return best
}
