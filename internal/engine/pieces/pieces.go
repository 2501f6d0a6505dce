// Package pieces is a large-neighbourhood search (Shaw): it takes some related columns out of the best cover, and has
// the rows that they leave open covered afresh. A Method does that by a local search, or exactly (exact.go).
package pieces

import (
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// Search takes related columns out of a cover, and has the rows that they leave covered afresh.
type Search struct {
	matrix *matrix.Matrix
	random *rand.Rand
	size   float64 // how many columns to take out

	cover         []int32
	cost          int64
	selected      []bool
	times, owners []int32 // by row: how many selected columns cover it, and their exclusive or
	newRow        []int32
	listed        []bool

	waiting []int32 // the columns around which a region may yet be taken in this round
	redone  []bool
}

// Repairer returns a cover of a matrix, and whether it is proved cheapest.
type Repairer func(m *matrix.Matrix) (cover []int32, proved bool)

// New returns a search that has no cover yet.
func New(m *matrix.Matrix, seed uint64) *Search {
	const firstSize = 20
	return &Search{
		matrix: m, random: rand.New(rand.NewPCG(seed, 1)), size: firstSize,
		selected: make([]bool, m.NumCols()), listed: make([]bool, m.NumCols()),
		times: make([]int32, m.NumRows()), owners: make([]int32, m.NumRows()),
		newRow: matrix.Invert(nil, nil, m.NumRows()),
	}
}

// MoveTo makes a cover the current one.
func (s *Search) MoveTo(cover []int32) {
	s.toggle(s.cover)
	s.cover = slices.Clone(cover)
	s.toggle(s.cover)
}

func (s *Search) toggle(cols []int32) {
	for _, col := range cols {
		change := int32(1)
		if s.selected[col] {
			change = -1
		}
		s.selected[col], s.cost = !s.selected[col], s.cost+int64(change)*s.matrix.Cost[col]
		for _, row := range s.matrix.Cols.At(col) {
			s.times[row], s.owners[row] = s.times[row]+change, s.owners[row]^col
		}
	}
}

// Repair has an exact method cover one piece. Pieces grow while their repairs are proved, and shrink when they are not.
func (s *Search) Repair(repair Repairer, meter *work.Meter) {
	const growth, shrinkage, leastSize = 1.1, 0.8, 3
	s.replace(s.related(int(s.size), meter), meter, func(piece *matrix.Matrix, _ []int32) []int32 {
		cover, proved := repair(piece)
		if proved {
			s.size = min(s.size*growth, float64(len(s.cover)))
		} else {
			s.size = max(s.size*shrinkage, leastSize)
		}
		return cover
	})
}

// Heuristic returns a cover of a piece, given one.
type Heuristic func(piece *matrix.Matrix, start []int32) []int32

// Redo has a heuristic improve on a compact region of about so many of the cover's columns, or fewer if there would
// be too few regions. It takes one region after another, and reports whether it has come round to the first again.
func (s *Search) Redo(size, leastRegions int, improve Heuristic, meter *work.Meter) (isRound bool) {
	size = max(min(size, len(s.cover)/leastRegions), 1)
	for len(s.waiting) > 0 && (!s.selected[s.waiting[0]] || s.redone[s.waiting[0]]) {
		s.waiting = s.waiting[1:]
	}
	isRound = len(s.waiting) == 0
	if isRound {
		s.waiting, s.redone = slices.Clone(s.cover), make([]bool, len(s.selected))
		s.random.Shuffle(len(s.waiting), func(i, j int) { s.waiting[i], s.waiting[j] = s.waiting[j], s.waiting[i] })
	}
	for _, col := range s.replace(s.around(s.waiting[0], size, meter), meter, improve) {
		s.redone[col] = true
	}
	s.waiting = s.waiting[1:]
	return isRound
}

// around returns the cover's columns that are nearest to one, breadth first.
func (s *Search) around(first int32, size int, meter *work.Meter) (freed []int32) {
	const mostReachedPerColumn = 50
	reached := []int32{first}
	s.listed[first] = true
	for next := 0; next < len(reached) && len(freed) < size; next++ {
		if s.selected[reached[next]] {
			freed = append(freed, reached[next])
		}
		for _, row := range s.matrix.Cols.At(reached[next]) {
			if len(reached) > mostReachedPerColumn*size {
				break
			}
			for _, col := range s.matrix.Rows.At(row) {
				if !s.listed[col] {
					reached, s.listed[col] = append(reached, col), true
				}
			}
			meter.Spend(10 + 2*int(s.matrix.Rows.Size(row)))
		}
	}
	for _, col := range reached {
		s.listed[col] = false
	}
	return freed
}

// replace keeps a new cover of a piece also if it costs the same, so that the search drifts. It returns the one that it
// keeps.
func (s *Search) replace(freed []int32, meter *work.Meter, cover Heuristic) []int32 {
	s.toggle(freed)
	piece, cols := s.piece(freed)
	for _, col := range freed {
		s.listed[col] = true
	}
	start := slices.DeleteFunc(matrix.Identity(len(cols)), func(i int32) bool { return !s.listed[cols[i]] })
	for _, col := range freed {
		s.listed[col] = false
	}
	meter.Charge(work.For(piece.Entries(), 20) + work.For(len(cols), 100) + work.For(len(s.cover), 1))
	if repaired := cover(piece, start); piece.CostOf(repaired) <= s.matrix.CostOf(freed) {
		freed = matrix.AppendMapped(nil, repaired, cols)
	}
	s.cover = append(slices.DeleteFunc(s.cover, func(col int32) bool { return !s.selected[col] }), freed...)
	s.toggle(freed)
	return freed
}

// related grows a set of the cover's columns. Each new one owns a row that some column shares with an earlier one.
func (s *Search) related(size int, meter *work.Meter) []int32 {
	const triesPerColumn = 60
	anyOf := func(items []int32) int32 { return items[s.random.IntN(len(items))] }
	m, freed := s.matrix, []int32{anyOf(s.cover)}
	s.listed[freed[0]] = true
	for tries := 0; len(freed) < size && tries < triesPerColumn*(len(freed)+1); tries++ {
		row := anyOf(m.Cols.At(anyOf(m.Rows.At(anyOf(m.Cols.At(anyOf(freed)))))))
		if owner := s.owners[row]; s.times[row] == 1 && !s.listed[owner] {
			freed, s.listed[owner] = append(freed, owner), true
		}
		meter.Spend(60)
	}
	for _, col := range freed {
		s.listed[col] = false
	}
	return freed
}

// piece returns the matrix of the rows that are open without the freed columns, and its columns.
func (s *Search) piece(freed []int32) (*matrix.Matrix, []int32) {
	var rows, cols []int32
	for _, col := range freed {
		for _, row := range s.matrix.Cols.At(col) {
			if s.times[row] == 0 {
				rows = append(rows, row)
			}
		}
	}
	slices.Sort(rows)
	rows = slices.Compact(rows)
	for i, row := range rows {
		s.newRow[row] = int32(i)
		for _, col := range s.matrix.Rows.At(row) {
			if !s.listed[col] {
				cols, s.listed[col] = append(cols, col), true
			}
		}
	}
	// In a new order, the repair comes to another of the equally good covers.
	s.random.Shuffle(len(cols), func(i, j int) { cols[i], cols[j] = cols[j], cols[i] })
	piece := new(matrix.Matrix)
	s.matrix.SubInto(piece, s.newRow, len(rows), cols)
	for _, row := range rows {
		s.newRow[row] = matrix.Gone
	}
	for _, col := range cols {
		s.listed[col] = false
	}
	return piece, cols
}
