package enumerate

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/descent"
)

// sparseSearch is the method of maskSearch for a large sparse matrix. It works by columns: taking one visits its rows,
// and keeps count of how many each taken column has to itself.
type sparseSearch struct {
	matrix.Residual
	harvest        *harvest
	pace           *descent.Pace
	cover, dropped []int32
	owners         []int32 // the exclusive or of each row's taken columns
	ownRows        []int32 // for each taken column
	isGuide        []bool  // an irredundant cover, tried first, since a large problem is otherwise mostly dead ends
	stack          []branching
}

func newSparseSearch(h *harvest) *sparseSearch {
	s := &sparseSearch{
		harvest: h, owners: make([]int32, h.NumRows()), ownRows: make([]int32, h.NumCols()),
		isGuide: make([]bool, h.NumCols()),
	}
	for _, col := range h.guide {
		s.isGuide[col] = true
	}
	return s
}

// branching is a row whose columns are each tried, and then dropped: first those of the guide, and then the rest.
type branching struct {
	cols                 []int32
	next                 int // in two rounds of cols
	before, beforeTaking int // lengths of the trail
	droppedBefore        int
}

// load reports whether the subproblem may have an irredundant cover.
func (s *sparseSearch) load(open engine.Subproblem) bool {
	s.Reset(s.harvest.Matrix, 0)
	clear(s.owners)
	clear(s.ownRows)
	s.pace.Spend(s.NumRows() + s.NumCols())
	s.cover, s.dropped, s.stack = s.cover[:0], append(s.dropped[:0], open.Drop...), s.stack[:0]
	for _, col := range open.Drop {
		s.Drop(col)
	}
	return !slices.ContainsFunc(open.Take, func(col int32) bool { return !s.take(col) })
}

// take reports whether that leaves a choice that can be extended.
func (s *sparseSearch) take(col int32) bool {
	areAllNeeded := s.shareRows(col, 1) && s.ownRows[col] > 0
	s.Take(col)
	s.cover = append(s.cover, col)
	s.pace.Visit(20 + 8*int(s.Cols.Size(col)))
	return areAllNeeded && len(s.cover)+min(s.OpenRows(), 1) <= s.harvest.most
}

// search keeps its own stack, since a cover may have millions of columns.
func (s *sparseSearch) search(open engine.Subproblem, pace *descent.Pace) {
	s.pace = pace
	for extends := s.load(open); ; {
		if extends && s.OpenRows() == 0 && !pace.IsSample() {
			s.harvest.add(s.cover)
			pace.Spend(s.harvest.workToKeep(len(s.cover)))
		}
		switch {
		case extends && s.OpenRows() > 0 && !pace.IsStopped():
			s.push()
		case extends && s.OpenRows() > 0:
			s.leave(true)
			return
		case len(s.stack) == 0:
			return
		case pace.Pauses():
			s.leave(false)
			return
		default:
			s.dropLast(&s.stack[len(s.stack)-1])
		}
		top := &s.stack[len(s.stack)-1]
		if col := s.nextOf(top); col != matrix.Gone {
			top.beforeTaking = len(s.Trail())
			extends = s.take(col)
			continue
		}
		s.Undo(top.before)
		s.dropped, s.stack, extends = s.dropped[:top.droppedBefore], s.stack[:len(s.stack)-1], false
	}
}

func (s *sparseSearch) push() {
	b := branching{cols: s.Rows.At(s.ShortestRow()), before: len(s.Trail()), droppedBefore: len(s.dropped)}
	s.pace.Spend(s.NumRows())
	if s.pace.IsSample() {
		for range s.pace.Skips(len(b.cols)) {
			s.nextOf(&b)
		}
	}
	s.stack = append(s.stack, b)
}

// leave notes, for each level, the covers without its last column.
func (s *sparseSearch) leave(isLastOpen bool) {
	cover := slices.Clone(s.cover) // all levels share it
	note := func() {
		s.pace.Leave(func() engine.Subproblem {
			return engine.Subproblem{Take: slices.Clip(cover[:len(s.cover)]), Drop: slices.Clone(s.dropped)}
		})
	}
	if isLastOpen {
		note()
	}
	for _, level := range slices.Backward(s.stack) {
		s.dropLast(&level)
		if s.nextOf(&level) != matrix.Gone {
			note()
		}
		s.dropped = s.dropped[:level.droppedBefore]
	}
}

func (s *sparseSearch) nextOf(b *branching) int32 {
	for b.next < 2*len(b.cols) {
		col, guided := b.cols[b.next%len(b.cols)], b.next < len(b.cols)
		b.next++
		if s.IsFree(col) && s.isGuide[col] == guided {
			return col
		}
	}
	return matrix.Gone
}

// dropLast rules out the column that was taken last.
func (s *sparseSearch) dropLast(b *branching) {
	col := s.cover[len(s.cover)-1]
	s.Undo(b.beforeTaking)
	s.shareRows(col, -1)
	s.cover = s.cover[:len(s.cover)-1]
	s.Drop(col)
	s.dropped = append(s.dropped, col)
}

// shareRows books a column that is not taken in (change 1) or out (change −1).
// It returns false if that leaves another with no row of its own.
func (s *sparseSearch) shareRows(col, change int32) bool {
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
