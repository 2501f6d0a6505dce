package checkpoint

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// fitsRules is Fits for a ruled matrix. A column of a part may also be among those that are settled.
func (s *State) fitsRules(m *matrix.Matrix) bool {
	whole := Region{Rows: matrix.Identity(m.NumRows()), Cols: matrix.Identity(m.NumCols()), Repeats: m.Rules.Repeat}
	if !whole.allows(s.Taken) || !whole.allows(s.Start) {
		return false
	}
	rest := s.Rest(m)
	whole.Repeats = rest.Rules.Repeat
	var rows, cols []int32
	for i := range s.Parts {
		part := &s.Parts[i]
		if !whole.holds(&part.Region) || len(part.Rows) == 0 || !part.Fits(rest) {
			return false
		}
		rows, cols = append(rows, part.Rows...), append(cols, part.Cols...)
	}
	slices.Sort(rows)
	slices.Sort(cols)
	return within(rows, whole.Rows) && within(cols, whole.Cols) && (s.LacksCover() || m.IsCover(s.Cover()))
}

// repeatOf returns 0 for a column that the region lacks.
func (r *Region) repeatOf(col int32) int32 {
	at, found := slices.BinarySearch(r.Cols, col)
	switch {
	case !found:
		return 0
	case at >= len(r.Repeats):
		return 1
	}
	return r.Repeats[at]
}

// allows reports whether some columns ascend, and are each the region's, no more often than it says.
func (r *Region) allows(cols []int32) bool {
	for col, count := range matrix.Runs(cols) {
		if count > r.repeatOf(col) {
			return false
		}
	}
	return slices.IsSorted(cols)
}

// holds reports whether another region is well formed, and lies in this one.
func (r *Region) holds(other *Region) bool {
	isBeyond := func(col int32) bool { return other.repeatOf(col) < 1 || other.repeatOf(col) > r.repeatOf(col) }
	hasRepeats := len(other.Repeats) == 0 || len(other.Repeats) == len(other.Cols)
	return hasRepeats && within(other.Rows, r.Rows) && within(other.Cols, r.Cols) &&
		!slices.ContainsFunc(other.Cols, isBeyond)
}

func (p *Part) holdsRuledCore(m *matrix.Matrix, core *Region, taken []int32) bool {
	if !p.holds(core) || !p.allows(taken) {
		return false
	}
	for col, count := range matrix.Runs(taken) {
		if count+core.repeatOf(col) > p.repeatOf(col) {
			return false
		}
	}
	given := m.Given(taken)
	return !slices.ContainsFunc(core.Rows, func(row int32) bool {
		isMet := given[row] >= m.Rules.Need[row] && m.Rules.Most[row] == matrix.NoMost
		return isMet || !holdsAtLeast(m.Rows.At(row), core.Cols, 1)
	})
}

func keepsRules(m *matrix.Matrix, rows, cols []int32) bool {
	given := m.Given(cols)
	return !slices.ContainsFunc(rows, func(row int32) bool {
		return given[row] < m.Rules.Need[row] || given[row] > m.Rules.Most[row]
	})
}
