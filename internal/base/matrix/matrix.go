// Package matrix holds the one model of a covering problem, and the state of a partial solution on it.
//
// Columns are chosen, at a cost. Each row needs so many of its columns, and each limit caps what the chosen columns
// use of something. A choice that meets all rows within all limits is a cover. A matrix is plain if every row needs
// one column and there is no limit. It then stores nothing for either, and the specialists can work on it.
// Amounts, mosts and repeats make it ruled (rules.go).
package matrix

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/hugepage"
)

// Gone is the image of a row or column that a renumbering leaves out.
const Gone = -1

// Matrix is a covering problem, stored both ways with every list ascending.
// It is never changed while it is shared.
type Matrix struct {
	Rows Lists // the columns of each row. One that gives the row more than 1 is listed so often
	Cols Lists // the rows of each column, likewise
	Cost []int64

	Needs  []int32 // by row; empty if all are 1
	Limits []Limit
	// Misses is how many of the last columns stand for leaving a row uncovered. The others are sets.
	Misses int
	// IsBudget says that the misses have the costs, and the first limit is on the sets. Otherwise it is on the misses.
	IsBudget bool
	// Cuts is how many of the last rows follow from the others. Only a Residual, and what works on one, has any.
	Cuts int

	Rules *Rules // or nil
}

// Limit is a row that caps a total: the chosen columns use at most so much. All its uses add up to at most 2^53.
type Limit struct {
	Use  []int64 // by column, and never negative
	Most int64
}

// UseOf returns what some columns use.
func (l *Limit) UseOf(cols []int32) (total int64) {
	for _, col := range cols {
		total += l.Use[col]
	}
	return total
}

// Cut is a row that must be covered so many times.
type Cut struct {
	Cols []int32 // ascending
	Need int32
}

// WithCuts returns the matrix with more cuts.
func (m *Matrix) WithCuts(cuts []Cut) *Matrix {
	tighter := *m
	tighter.Rows = Lists{slices.Clone(m.Rows.start), slices.Clone(m.Rows.items)}
	tighter.Needs = m.AllNeeds()
	for _, cut := range cuts {
		tighter.Rows.AddRepeating(cut.Cols)
		tighter.Needs = append(tighter.Needs, cut.Need)
	}
	tighter.Cols = tighter.Rows.Transpose(m.NumCols())
	tighter.Cuts += len(cuts)
	return &tighter
}

// IsPlain reports whether every row needs one column, and nothing is limited.
func (m *Matrix) IsPlain() bool { return len(m.Needs) == 0 && len(m.Limits) == 0 && m.Rules == nil }

// OwnRows returns the number of rows that are not cuts.
func (m *Matrix) OwnRows() int { return m.NumRows() - m.Cuts }

// NeedOf returns how many of its columns a row needs.
func (m *Matrix) NeedOf(row int32) int32 {
	if len(m.Needs) == 0 {
		return 1
	}
	return m.Needs[row]
}

// AllNeeds returns the need of each row, in new storage.
func (m *Matrix) AllNeeds() []int32 {
	if len(m.Needs) == 0 {
		return slices.Repeat([]int32{1}, m.NumRows())
	}
	return slices.Clone(m.Needs)
}

// SetNeeds gives a new matrix the need of each row. If all are 1, it stores none.
func (m *Matrix) SetNeeds(needs []int32) {
	m.Needs = nil
	if slices.ContainsFunc(needs, func(need int32) bool { return need > 1 }) {
		m.Needs = needs
	}
}

// FromRows builds a matrix with one column for each cost.
func FromRows(rows Lists, cost []int64) *Matrix {
	return &Matrix{Rows: rows, Cols: rows.Transpose(len(cost)), Cost: cost}
}

// NumRows returns the number of rows.
func (m *Matrix) NumRows() int { return m.Rows.Len() }

// NumCols returns the number of columns.
func (m *Matrix) NumCols() int { return len(m.Cost) }

// Entries returns the number of ones.
func (m *Matrix) Entries() int { return m.Rows.Entries() }

// CostOf returns the total cost of the columns.
func (m *Matrix) CostOf(cols []int32) int64 {
	var total int64
	for _, col := range cols {
		total += m.Cost[col]
	}
	return total
}

// Invert returns, in buffer if it has room, the position in kept of each index
// below n, or Gone.
func Invert(buffer, kept []int32, n int) []int32 {
	position := Resize(buffer, n)
	for i := range position {
		position[i] = Gone
	}
	for i, index := range kept {
		position[index] = int32(i)
	}
	return position
}

// Identity returns the indices below n.
func Identity(n int) []int32 {
	indices := hugepage.Make[int32](n, n)
	for i := range indices {
		indices[i] = int32(i)
	}
	return indices
}

// AppendMapped appends origin[index] to result for each of the indices.
func AppendMapped(result, indices, origin []int32) []int32 {
	for _, index := range indices {
		result = append(result, origin[index])
	}
	return result
}

// PlacesIn undoes AppendMapped for an ascending origin. It leaves out the items that the origin lacks.
func PlacesIn(items, origin []int32) []int32 {
	places := make([]int32, 0, min(len(items), len(origin)))
	for _, item := range items {
		if place, found := slices.BinarySearch(origin, item); found {
			places = append(places, int32(place))
		}
	}
	return places
}

// Area returns rows × columns, which an int of 32 bits could not hold.
func Area(rows, cols int) int64 { return int64(rows) * int64(cols) }

// AreBelow reports whether all items are indices into something of length n.
func AreBelow(items []int32, n int) bool {
	return !slices.ContainsFunc(items, func(item int32) bool { return item < 0 || int(item) >= n })
}

// AscendBelow reports whether items are distinct indices into something of length n, in ascending order.
func AscendBelow(items []int32, n int) bool {
	for i := 1; i < len(items); i++ {
		if items[i] <= items[i-1] {
			return false
		}
	}
	return AreBelow(items, n)
}

// IsGraph reports whether the matrix is plain, there are rows, and each has two columns.
func (m *Matrix) IsGraph() bool {
	return m.IsPlain() && m.Entries() == 2*m.NumRows() && m.Rows.Longest() == 2
}

// IsUnicost reports whether all columns cost the same.
func (m *Matrix) IsUnicost() bool {
	return !slices.ContainsFunc(m.Cost, func(cost int64) bool { return cost != m.Cost[0] })
}
