package tree

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/relax/bound"
)

// shrinkFactor is how many times smaller than its matrix a residual gets before
// it is copied out. Copying sooner costs more than the shorter lists save.
const shrinkFactor = 4

// level is the residual of a subtree on a matrix cut down to that subtree.
type level struct {
	matrix.Residual
	storage matrix.Matrix
	origin  []int32       // the search's number for each column
	rows    []int32       // the level above's number for each row
	cols    []int32       // and for each column
	ascent  *bound.Ascent // made when a node of this level first needs it
}

// shrink moves down a level if little of the current matrix is left. It returns the new number of a free column.
func (w *worker) shrink(col int32) int32 {
	above := w.level()
	if matrix.Area(above.OpenRows(), above.FreeCols())*shrinkFactor > matrix.Area(above.NumRows(), above.NumCols()) {
		return col
	}
	w.depth++
	if w.depth == len(w.levels) {
		w.levels = append(w.levels, new(level))
	}
	below := w.level()
	below.rows = above.AppendOpenRows(below.rows[:0])
	below.cols = above.AppendCols(below.cols[:0], matrix.Free)
	w.newRow = matrix.Invert(w.newRow, below.rows, above.NumRows())
	w.newCol = matrix.Invert(w.newCol, below.cols, above.NumCols())
	above.ExtractInto(&below.storage, below.rows, w.newRow, below.cols)
	below.Reset(&below.storage, above.Spent())
	below.origin = matrix.AppendMapped(below.origin[:0], below.cols, above.origin)
	below.ascent = nil
	if w.relaxation != nil {
		w.relaxation.Renumber(w.newRow, w.newCol)
	}
	w.meter.Spend(above.Entries())
	return w.newCol[col]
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
		cover = matrix.AppendMapped(cover, l.AppendCols(nil, matrix.Taken), l.origin)
	}
	w.goal.Offer(cover)
}
