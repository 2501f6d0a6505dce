package tree

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
)

// Branches are disjoint, so one node at a time holds the audit's witness. Only its worker checks, or swaps it.

// holdsWitness reports whether the current node's decisions agree with the witness.
func (w *worker) holdsWitness() bool {
	if w.Witness == nil {
		return false
	}
	cover := w.Witness.Cover()
	return !slices.ContainsFunc(w.levels[:w.depth+1], func(l *level) bool {
		return slices.ContainsFunc(l.Trail(), func(col int32) bool {
			low, high := l.Range(col)
			count := cover.Counts[l.origin[col]] - l.takenAbove(col)
			return count < low || count > high
		})
	})
}

// audited passes on whether a technique has closed the node, once it has seen that the witness is not lost to it.
func (w *worker) audited(technique string, isClosed bool) bool {
	if w.holding && (isClosed || !w.holdsWitness()) {
		w.holding = false
		if w.Witness.IsSought(w.goal.Cutoff()) {
			w.Witness.Fail("tree, "+technique, "it rules out the known cover, at depth %d", len(w.stack))
		}
	}
	return isClosed
}

// swapWitness maps the witness into the branch that decides one column of an orbit, unless it lies in the other.
func (w *worker) swapWitness(col int32, orbit []int32, state matrix.State) {
	const technique = "tree, orbital branching"
	l := w.level()
	agrees := func(col int32) bool { return w.Witness.Has(l.origin[col]) == (state == matrix.Taken) }
	if agrees(col) || !slices.ContainsFunc(orbit, agrees) {
		return
	}
	own := slices.DeleteFunc(matrix.Identity(len(w.cols)), func(i int32) bool {
		return !w.Witness.Has(l.origin[w.cols[i]])
	})
	places := matrix.PlacesIn([]int32{orbit[slices.IndexFunc(orbit, agrees)], col}, w.cols)
	image := symmetry.Carry(w.generators, own, places[0], places[1])
	if image == nil {
		w.Witness.Fail(technique, "no symmetry joins two sets of one orbit")
		return
	}
	origin := matrix.AppendMapped(nil, w.cols, l.origin)
	w.Witness.Swap(technique, matrix.AppendMapped(nil, own, origin), matrix.AppendMapped(nil, image, origin))
}
