package matrix

import (
	"cmp"
	"slices"
)

// Lacking returns how many more columns than some each row needs. It is negative for a row with some to spare.
func (m *Matrix) Lacking(cols []int32) []int32 {
	lacking := m.AllNeeds()
	for _, col := range cols {
		for _, row := range m.Cols.At(col) {
			lacking[row]--
		}
	}
	return lacking
}

// Irredundant drops from a cover, dearest first, each column that the others
// make needless. It reuses the cover's storage.
func (m *Matrix) Irredundant(cover []int32) []int32 {
	if m.Misses > 0 {
		return m.trim(cover)
	}
	if m.IsRuled() {
		return m.thinOut(cover)
	}
	lacking := m.Lacking(cover)
	needed := func(col int32) bool {
		for _, row := range m.Cols.At(col) {
			if lacking[row] >= 0 {
				return true
			}
		}
		return false
	}
	var doubtful []int32
	kept := cover[:0]
	for _, col := range cover {
		if needed(col) {
			kept = append(kept, col)
		} else {
			doubtful = append(doubtful, col)
		}
	}
	slices.SortFunc(doubtful, func(a, b int32) int {
		bySize := cmp.Compare(m.Cols.Size(a), m.Cols.Size(b))
		return cmp.Or(cmp.Compare(m.Cost[b], m.Cost[a]), bySize, cmp.Compare(b, a))
	})
	for _, col := range doubtful {
		if needed(col) {
			kept = append(kept, col)
			continue
		}
		for _, row := range m.Cols.At(col) {
			lacking[row]++
		}
	}
	return kept
}

// IsCover reports whether some columns meet every row's need, within the limits.
func (m *Matrix) IsCover(cols []int32) bool {
	if m.IsRuled() {
		return m.keepsRules(cols)
	}
	isPassed := func(limit Limit) bool { return limit.UseOf(cols) > limit.Most }
	isShort := func(lacking int32) bool { return lacking > 0 }
	return !slices.ContainsFunc(m.Limits, isPassed) && !slices.ContainsFunc(m.Lacking(cols), isShort)
}

// BrokenRow tests whether a permutation maps every cover of a plain matrix to a cover. If not,
// it returns a row that the image of some cover misses, and otherwise −1.
//
// The image of a cover meets a row when the cover meets the row's preimage.
// Every cover does so just if that preimage holds a whole row.
func (m *Matrix) BrokenRow(permutation []int32) int {
	inverse := Invert(nil, permutation, len(permutation))
	preimage := make([]bool, m.NumCols())
	liesInPreimage := func(row int32) bool {
		return !slices.ContainsFunc(m.Rows.At(row), func(col int32) bool { return !preimage[col] })
	}
	for row := range m.NumRows() {
		cols := m.Rows.At(int32(row))
		for _, col := range cols {
			preimage[inverse[col]] = true
		}
		hasWholeRow := func(col int32) bool { return slices.ContainsFunc(m.Cols.At(inverse[col]), liesInPreimage) }
		if !slices.ContainsFunc(cols, hasWholeRow) {
			return row
		}
		for _, col := range cols {
			preimage[inverse[col]] = false
		}
	}
	return -1
}
