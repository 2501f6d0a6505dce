package matrix

import (
	"cmp"
	"slices"
)

// A budget or a share lets rows stay uncovered. Such a row has a miss: a column of its own that meets its whole need.
// A choice of sets then has two totals, what it spends and the weight that it misses. One is the cost and the other
// is limited, so a better cover is one within two caps. The heuristics think in those terms, which this file gives.

// Must is the weight of a row that may not be missed.
const Must = -1

// Totals are those of a choice of sets, or caps on them.
type Totals struct{ Spent, Missed int64 }

// Within reports whether neither total passes its cap.
func (t Totals) Within(caps Totals) bool { return t.Spent <= caps.Spent && t.Missed <= caps.Missed }

// NumSets returns the number of columns that are not misses.
func (m *Matrix) NumSets() int { return m.NumCols() - m.Misses }

// IsMiss reports whether a column is a miss.
func (m *Matrix) IsMiss(col int32) bool { return int(col) >= m.NumSets() }

// SetsAmong returns the start of some ascending columns, up to the first miss.
func (m *Matrix) SetsAmong(cols []int32) []int32 {
	end, _ := slices.BinarySearch(cols, int32(m.NumSets()))
	return cols[:end:end]
}

// SetsOf returns a row's columns, but for its miss.
func (m *Matrix) SetsOf(row int32) []int32 {
	cols := m.Rows.At(row)
	for len(cols) > 0 && m.IsMiss(cols[len(cols)-1]) {
		cols = cols[:len(cols)-1]
	}
	return cols
}

// MissOf returns a row's miss, or Gone.
func (m *Matrix) MissOf(row int32) int32 {
	cols := m.Rows.At(row)
	if len(cols) == 0 || !m.IsMiss(cols[len(cols)-1]) {
		return Gone
	}
	return cols[len(cols)-1]
}

// Spending returns what each set spends.
func (m *Matrix) Spending() []int64 {
	if m.IsBudget {
		return m.Limits[0].Use[:m.NumSets()]
	}
	return m.Cost[:m.NumSets()]
}

// WeightOf returns what missing a row counts for, or Must.
func (m *Matrix) WeightOf(row int32) int64 {
	switch miss := m.MissOf(row); {
	case miss == Gone:
		return Must
	case m.IsBudget:
		return m.Cost[miss]
	default:
		return m.Limits[0].Use[miss]
	}
}

// Weights returns the WeightOf each row.
func (m *Matrix) Weights() []int64 {
	weights := make([]int64, m.NumRows())
	for row := range weights {
		weights[row] = m.WeightOf(int32(row))
	}
	return weights
}

// CapsBelow returns the caps of the covers that cost less than a cutoff.
func (m *Matrix) CapsBelow(cutoff int64) Totals {
	switch {
	case len(m.Limits) == 0:
		return Totals{Spent: cutoff - 1}
	case m.IsBudget:
		return Totals{Spent: m.Limits[0].Most, Missed: cutoff - 1}
	}
	return Totals{Spent: cutoff - 1, Missed: m.Limits[0].Most}
}

// TotalsOf returns those of a choice that lists its misses.
func (m *Matrix) TotalsOf(cols []int32) Totals {
	switch {
	case len(m.Limits) == 0:
		return Totals{Spent: m.CostOf(cols)}
	case m.IsBudget:
		return Totals{Spent: m.Limits[0].UseOf(cols), Missed: m.CostOf(cols)}
	}
	return Totals{Spent: m.CostOf(cols), Missed: m.Limits[0].UseOf(cols)}
}

// WithMisses returns the sets among some columns, and the misses of just those rows that they leave short.
// Unless the matrix has no misses, that is in new storage, and ascends.
func (m *Matrix) WithMisses(cols []int32) []int32 {
	if m.Misses == 0 {
		return cols
	}
	choice := slices.DeleteFunc(slices.Clone(cols), m.IsMiss)
	for row, lacking := range m.Lacking(choice) {
		if lacking > 0 && m.MissOf(int32(row)) != Gone {
			choice = append(choice, m.MissOf(int32(row)))
		}
	}
	slices.Sort(choice)
	return choice
}

// trim is Irredundant where there are misses. It also gives up rows, if that saves a set and the limit has room.
func (m *Matrix) trim(cover []int32) []int32 {
	cover = m.WithMisses(cover)
	sets, spending := m.SetsAmong(cover), m.Spending()
	lacking, room := m.Lacking(sets), int64(0)
	if !m.IsBudget {
		room = m.Limits[0].Most - m.Limits[0].UseOf(cover)
	}
	tryDrop := func(col int32) bool {
		var loss int64
		for _, row := range m.Cols.At(col) {
			if lacking[row] != 0 {
				continue
			}
			weight := m.WeightOf(row)
			loss += weight
			if weight == Must || loss > room {
				return false
			}
		}
		for _, row := range m.Cols.At(col) {
			lacking[row]++
		}
		room -= loss
		return true
	}
	slices.SortFunc(sets, func(a, b int32) int {
		return cmp.Or(cmp.Compare(spending[b], spending[a]), cmp.Compare(b, a))
	})
	for before := -1; before != len(sets); { // a row that is lost may free its other sets
		before = len(sets)
		sets = slices.DeleteFunc(sets, tryDrop)
	}
	return m.WithMisses(sets)
}
