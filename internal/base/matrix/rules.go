package matrix

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// A matrix is ruled if needs and limits cannot say it all. A column then gives each of its rows an amount, as often as
// it is taken, and a row has a most beside its need. It has no Needs, Limits or Misses: a limit is a row with a most,
// and a miss is a column like any other. A choice lists a column as often as it takes it.
//
// A row's amounts, each times its column's repeat, add up to at most 2^53. So do the costs.

// NoMost is the most of a row that has none.
const NoMost = math.MaxInt64

// MaxRepeat is how often a column may be taken at most. A float32 holds each such number exactly.
const MaxRepeat = 1 << 24

// Rules is what a ruled matrix has beyond its lists, which name each entry once.
type Rules struct {
	Need, Most []int64 // by row
	Repeat     []int32 // by column: how often it may be taken

	byRow, byCol []int64 // the amount of each entry, in the order of the lists; nil if all are 1
	ones         []int64 // then, as many as the longest list has
}

// IsRuled reports whether the matrix has Rules.
func (m *Matrix) IsRuled() bool { return m.Rules != nil }

// HasAmounts reports whether some column gives a row other than 1.
func (m *Matrix) HasAmounts() bool { return m.IsRuled() && m.Rules.byRow != nil }

// HasEquations reports whether some row must get just its need.
func (m *Matrix) HasEquations() bool { return m.Equations() > 0 }

// Equations returns how many rows must.
func (m *Matrix) Equations() (count int) {
	for row := 0; row < m.NumRows() && m.IsRuled(); row++ {
		if m.Rules.Need[row] == m.Rules.Most[row] {
			count++
		}
	}
	return count
}

// RepeatOf returns how often a column may be taken.
func (m *Matrix) RepeatOf(col int32) int32 {
	if m.Rules == nil {
		return 1
	}
	return m.Rules.Repeat[col]
}

// Row returns the columns of a ruled matrix's row, and what each gives it.
func (m *Matrix) Row(row int32) (cols []int32, amounts []int64) {
	return m.Rules.at(&m.Rows, m.Rules.byRow, row)
}

// Col returns the rows of a ruled matrix's column, and what it gives each.
func (m *Matrix) Col(col int32) (rows []int32, amounts []int64) {
	return m.Rules.at(&m.Cols, m.Rules.byCol, col)
}

func (r *Rules) at(lists *Lists, all []int64, i int32) (items []int32, amounts []int64) {
	from, to := lists.start[i], lists.start[i+1]
	if all == nil {
		return lists.items[from:to], r.ones[:to-from]
	}
	return lists.items[from:to], all[from:to]
}

// Given returns what some columns of a ruled matrix give each row.
func (m *Matrix) Given(cols []int32) []int64 {
	given := make([]int64, m.NumRows())
	for col, count := range Runs(cols) {
		rows, amounts := m.Col(col)
		for k, row := range rows {
			given[row] += amounts[k] * int64(count)
		}
	}
	return given
}

// Runs yields each run of equal items, with its length.
func Runs(items []int32) iter.Seq2[int32, int32] {
	return func(yield func(item, count int32) bool) {
		for from, to := 0, 0; from < len(items); from = to {
			for to < len(items) && items[to] == items[from] {
				to++
			}
			if !yield(items[from], int32(to-from)) {
				return
			}
		}
	}
}

// AppendTimes appends an item so many times.
func AppendTimes(items []int32, item, count int32) []int32 {
	for range count {
		items = append(items, item)
	}
	return items
}

// Counts returns how often each column is among some.
func (m *Matrix) Counts(cols []int32) []int32 {
	counts := make([]int32, m.NumCols())
	for _, col := range cols {
		counts[col]++
	}
	return counts
}

// Listed undoes Counts.
func Listed(counts []int32) (cols []int32) {
	for col, count := range counts {
		cols = AppendTimes(cols, int32(col), count)
	}
	return cols
}

// TotalCost returns what all columns cost, each as often as it may be taken.
func (m *Matrix) TotalCost() (total int64) {
	for col, cost := range m.Cost {
		total += cost * int64(m.RepeatOf(int32(col)))
	}
	return total
}

// keepsRules is IsCover for a ruled matrix.
func (m *Matrix) keepsRules(cols []int32) bool {
	if !slices.IsSorted(cols) {
		cols = slices.Sorted(slices.Values(cols))
	}
	for col, count := range Runs(cols) {
		if count > m.Rules.Repeat[col] {
			return false
		}
	}
	for row, given := range m.Given(cols) {
		if given < m.Rules.Need[row] || given > m.Rules.Most[row] {
			return false
		}
	}
	return true
}

// thinOut is Irredundant for a ruled matrix. No amount is negative, so taking less never passes a most.
func (m *Matrix) thinOut(cover []int32) []int32 {
	slices.SortFunc(cover, func(a, b int32) int { return cmp.Or(cmp.Compare(m.Cost[b], m.Cost[a]), cmp.Compare(b, a)) })
	given := m.Given(cover)
	var kept []int32
	for col, count := range Runs(cover) {
		rows, amounts := m.Col(col)
		needless := int64(count)
		for k, row := range rows {
			needless = max(min(needless, (given[row]-m.Rules.Need[row])/amounts[k]), 0)
		}
		for k, row := range rows {
			given[row] -= needless * amounts[k]
		}
		kept = AppendTimes(kept, col, count-int32(needless))
	}
	return kept
}

// UsedBy returns what some columns use of a question's limit. In a ruled matrix, that is the last row.
func (m *Matrix) UsedBy(cols []int32) int64 {
	switch {
	case len(m.Limits) > 0:
		return m.Limits[0].UseOf(cols)
	case m.IsRuled() && m.NumRows() > 0:
		var used int64
		counts := m.Counts(cols)
		held, amounts := m.Row(int32(m.NumRows() - 1))
		for k, col := range held {
			used += amounts[k] * int64(counts[col])
		}
		return used
	}
	return 0
}
