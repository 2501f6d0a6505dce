package tree

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
)

// Orbital branching, after Ostrowski, Linderoth, Rossi and Smriglio: if a cover
// has some column of an orbit, then an equally cheap one has any chosen column
// of it. So one branch takes that column, and the other drops the whole orbit.
//
// The orbits are those of the node's own residual, found afresh. Whatever led
// to that residual, it is a covering problem of its own, so no other rule of
// the search can conflict with them.

// symmetryPatience is how many nodes in a row may lack symmetry before the nodes below stop looking.
const symmetryPatience = 2

// orbits is a worker's means to find the orbits of its current node.
type orbits struct {
	finder     symmetry.Finder
	storage    matrix.Matrix
	rows, cols []int32
	orbitOf    []int32 // for each column of the level, the one that stands for its orbit; empty if all are alone
	orbitSize  []int32
	generators [][]int32 // in the numbers of cols
	patience   int
}

// findOrbits sets the orbits of the current node, if its ancestors suggest that it has any.
func (w *worker) findOrbits() {
	l := w.level()
	w.orbitOf = w.orbitOf[:0]
	if w.patience == 0 {
		return
	}
	w.cols = w.cols[:0]
	for col := range int32(l.NumCols()) {
		if l.IsFree(col) && l.Helps(col) {
			w.cols = append(w.cols, col)
		}
	}
	found := &symmetry.Group{Orbits: w.Symmetry.Orbits, Generators: w.Symmetry.Generators}
	if w.depth > 0 || len(w.cols) < l.NumCols() || l.OpenRows() < l.NumRows() {
		w.rows = l.AppendOpenRows(w.rows[:0])
		own, _ := slices.BinarySearch(w.rows, int32(l.OwnRows())) // cuts follow from those, so cannot break a symmetry
		w.rows = w.rows[:own]
		w.newRow = matrix.Invert(w.newRow, w.rows, l.NumRows())
		l.ExtractInto(&w.storage, w.rows, w.newRow, w.cols)
		w.meter.Within(w.Symmetry.Effort, func(meter *work.Meter) {
			found = w.finder.Find(&w.storage, symmetry.Colours(&w.storage), meter)
		})
		w.meter.Spend(3 * l.Entries())
	}
	if found.Orbits.Merged() == 0 {
		w.patience--
		return
	}
	w.patience, w.generators = symmetryPatience, found.Generators
	w.orbitOf, w.orbitSize = matrix.Resize(w.orbitOf, l.NumCols()), matrix.Resize(w.orbitSize, l.NumCols())
	for col := range w.orbitOf {
		w.orbitOf[col], w.orbitSize[col] = int32(col), 1
	}
	for i, col := range w.cols {
		w.orbitOf[col], w.orbitSize[col] = w.cols[found.Orbits.Find(int32(i))], found.Orbits.Size(int32(i))
	}
}

// fixOrbits extends to whole orbits what the reduced costs have fixed since the
// orbits were found. What holds of every cover below the cutoff holds of its
// images too, and the residual stays as symmetric as it was. It returns false
// if an orbit is fixed both ways, so that there is no such cover.
func (w *worker) fixOrbits(trailLength int) bool {
	l := w.level()
	if len(w.orbitOf) == 0 {
		return true
	}
	for _, col := range l.Trail()[trailLength:] {
		if leader := w.orbitOf[col]; l.IsFree(leader) {
			l.Decide(leader, l.State(col))
		} else if l.State(leader) != l.State(col) {
			return false
		}
	}
	for _, col := range w.cols {
		if leader := w.orbitOf[col]; l.IsFree(col) && !l.IsFree(leader) {
			l.Decide(col, l.State(leader))
		}
	}
	return true
}

// appendOrbit appends the free columns of col's orbit.
func (w *worker) appendOrbit(orbit []int32, col int32) []int32 {
	if len(w.orbitOf) == 0 || w.orbitSize[col] == 1 {
		return append(orbit, col)
	}
	for _, other := range w.cols {
		if w.orbitOf[other] == w.orbitOf[col] && w.level().IsFree(other) {
			orbit = append(orbit, other)
		}
	}
	return orbit
}

// takesMost reports whether good covers take most of the free columns. The rare
// choice is then to drop one, so the branches are: drop one column of the orbit, or take it all.
func (w *worker) takesMost() bool {
	l := w.level()
	var free int64
	for _, col := range w.cols {
		if l.IsFree(col) {
			free += l.Cost[col]
		}
	}
	return 2*(w.goal.Cutoff()-1-l.Spent()) > free
}
