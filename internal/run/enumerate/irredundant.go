package enumerate

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// minimalCovers is MMCS, by Murakami and Uno. A cover is irredundant when each
// of its columns has a row of its own, and a column that has lost its last one
// never gets one back. So the search extends only selections in which all have one.
type minimalCovers struct {
	*matrix.Residual
	meter   *work.Meter
	visit   visitor
	cover   []int32
	most    int     // columns
	owners  []int32 // the exclusive or of each row's taken columns
	ownRows []int32 // for each taken column
	guide   []bool  // an irredundant cover, tried first, since a large problem is otherwise mostly dead ends
}

func eachIrredundant(m *matrix.Matrix, guide []int32, mostColumns int, meter *work.Meter, visit visitor) bool {
	s := &minimalCovers{
		Residual: matrix.NewResidual(m), meter: meter, visit: visit, most: mostColumns,
		owners: make([]int32, m.NumRows()), ownRows: make([]int32, m.NumCols()), guide: make([]bool, m.NumCols()),
	}
	for _, col := range guide {
		s.guide[col] = true
	}
	return s.search()
}

// branching is a row whose columns are each tried, and then dropped: first those of the guide, and then the rest.
type branching struct {
	cols         []int32
	next         int // in two rounds of cols
	before       int // the length of the trail when it began
	beforeTaking int
}

// search keeps its own stack, since a cover may have millions of columns.
func (s *minimalCovers) search() bool {
	var stack []branching
	for extend := true; !s.meter.Stopped(); {
		switch {
		case extend && s.OpenRows() > 0:
			stack = append(stack, branching{cols: s.Rows.At(s.ShortestRow()), before: len(s.Trail())})
		case extend && !s.visit(s.cover):
			return false
		default:
			s.dropLast(&stack[len(stack)-1])
		}
		top := &stack[len(stack)-1]
		if col := s.nextOf(top); col != matrix.Gone {
			top.beforeTaking, s.cover = len(s.Trail()), append(s.cover, col)
			extend = s.shareRows(col, 1)
			s.Take(col)
			extend = extend && (len(s.cover) < s.most || s.OpenRows() == 0)
			continue
		}
		s.Undo(top.before)
		stack, extend = stack[:len(stack)-1], false
		if len(stack) == 0 {
			return true
		}
	}
	return false
}

func (s *minimalCovers) nextOf(b *branching) int32 {
	for b.next < 2*len(b.cols) {
		col, guided := b.cols[b.next%len(b.cols)], b.next < len(b.cols)
		b.next++
		if s.IsFree(col) && s.guide[col] == guided {
			return col
		}
	}
	return matrix.Gone
}

// dropLast rules out the column that was taken last.
func (s *minimalCovers) dropLast(b *branching) {
	col := s.cover[len(s.cover)-1]
	s.Undo(b.beforeTaking)
	s.shareRows(col, -1)
	s.cover = s.cover[:len(s.cover)-1]
	s.Drop(col)
}

// shareRows books a column that is not taken in (change 1) or out (change −1).
// It returns false if that leaves another with no row of its own.
func (s *minimalCovers) shareRows(col, change int32) bool {
	allNeeded := true
	for _, row := range s.Cols.At(col) {
		if change < 0 {
			s.owners[row] ^= col
		}
		switch s.Need(row) {
		case 1:
			s.ownRows[col] += change
		case 0:
			s.ownRows[s.owners[row]] -= change
			allNeeded = allNeeded && s.ownRows[s.owners[row]] > 0
		}
		if change > 0 {
			s.owners[row] ^= col
		}
	}
	return allNeeded
}
