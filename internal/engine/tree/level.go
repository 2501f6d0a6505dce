package tree

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// shrinkFactor is how many times smaller than its matrix a residual gets before
// it is copied out. Copying sooner costs more than the shorter lists save.
const shrinkFactor = 4

// level is the residual of a subtree on a matrix cut down to that subtree.
type level struct {
	matrix.Residual
	storage matrix.Matrix
	origin  []int32       // the search's number for each column
	taken   []int32       // of a ruled matrix: how often the levels above have taken each column; empty at the top
	rows    []int32       // the level above's number for each row
	cols    []int32       // and for each column
	ascent  *bound.Ascent // made when a node of this level first needs it
}

// decision returns one on a column of the level in the search's terms.
func (l *level) decision(col, floor int32, state matrix.State) decision {
	return decision{l.origin[col], l.takenAbove(col) + floor, state}
}

func (l *level) takenAbove(col int32) int32 {
	if len(l.taken) == 0 {
		return 0
	}
	return l.taken[col]
}

// shrink moves down a level if little of the current matrix is left. It returns a branch in the numbers there.
func (w *worker) shrink(branch lp.Branch) lp.Branch {
	above := w.level()
	if matrix.Area(above.OpenRows(), above.FreeCols())*shrinkFactor > matrix.Area(above.NumRows(), above.NumCols()) ||
		above.IsRuled() && 2*above.FreeCols() > above.NumCols() { // its rows may stay for their mosts
		return branch
	}
	w.goDown()
	low, _ := above.Range(branch.Col)
	branch.Col, branch.Floor = w.newCol[branch.Col], branch.Floor-low
	return branch
}

// goDown moves to a new level, of what is left of the current one.
func (w *worker) goDown() {
	above := w.level()
	w.depth++
	if w.depth == len(w.levels) {
		w.levels = append(w.levels, new(level))
	}
	below := w.level()
	below.rows = above.AppendLiveRows(below.rows[:0])
	below.cols = above.AppendCols(below.cols[:0], matrix.Free)
	w.newRow = matrix.Invert(w.newRow, below.rows, above.NumRows())
	w.newCol = matrix.Invert(w.newCol, below.cols, above.NumCols())
	below.fill(above, w.newRow)
	if w.relaxation != nil {
		w.relaxation.Renumber(w.newRow, w.newCol)
	}
	w.meter.Spend(above.Entries())
}

// fill makes the level of its rows and columns.
func (l *level) fill(above *level, newRow []int32) {
	l.origin, l.ascent, l.taken = matrix.AppendMapped(l.origin[:0], l.cols, above.origin), nil, l.taken[:0]
	if !above.IsRuled() {
		above.ExtractInto(&l.storage, l.rows, newRow, l.cols)
		l.Reset(&l.storage, above.Spent())
		return
	}
	for _, col := range l.cols {
		low, _ := above.Range(col)
		l.taken = append(l.taken, above.takenAbove(col)+low)
	}
	l.Reset(above.Remainder(l.rows, newRow, l.cols), above.Spent())
	l.Propagate() // nothing follows that did not above, but a state must be propagated to be returned to
}

// ascentAt returns the multipliers of a level, which inherits them from the one above.
func (w *worker) ascentAt(depth int) *bound.Ascent {
	l := w.levels[depth]
	switch {
	case l.ascent != nil:
	case depth == 0:
		l.ascent = w.Ascent.Extend(w.matrix)
	default:
		l.ascent = w.ascentAt(depth-1).Restrict(l.rows, l.cols)
	}
	return l.ascent
}

// offer hands the goal the columns taken at all levels, with some more of the search's.
func (w *worker) offer(cover []int32) {
	for _, l := range w.levels[:w.depth+1] {
		cover = matrix.AppendMapped(cover, l.AppendTaken(nil), l.origin)
	}
	w.goal.Offer(cover)
}
