package plain

import (
	"cmp"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
)

const (
	// At most one row in so many may need several sets, unless all such rows can be spelt out.
	fewRows = 8
	// Spelling out may add so many entries for each of the core's, and a few more.
	mostGrowth, freeEntries = 2, 20_000
	// A longer row is spelt out only once a best cover has fallen short of it. So many rows that are nearly the same
	// mislead the bounds that count rows.
	shortRow = 12
)

// shortfall is some sets of a row, fewer than it needs. Every cover has one of its other sets, which is a plain row.
type shortfall struct {
	Row  int32   `json:"row"`
	Sets []int32 `json:"sets"` // ascending
}

func (s shortfall) isOf(m *matrix.Matrix) bool {
	return m.Misses == 0 && !m.IsRuled() && s.Row >= 0 && int(s.Row) < m.NumRows() && len(s.Sets) < int(m.NeedOf(s.Row))
}

func (s shortfall) rest(m *matrix.Matrix) []int32 {
	return slices.DeleteFunc(slices.Clone(m.Rows.At(s.Row)), func(col int32) bool {
		return slices.Contains(s.Sets, col)
	})
}

// needyRows returns the rows that need several sets, the shortest first.
func needyRows(m *matrix.Matrix) []int32 {
	rows := slices.DeleteFunc(matrix.Identity(m.NumRows()), func(row int32) bool { return m.NeedOf(row) == 1 })
	slices.SortStableFunc(rows, func(a, b int32) int { return cmp.Compare(m.Rows.Size(a), m.Rows.Size(b)) })
	return rows
}

func hasFewNeeds(m *matrix.Matrix) bool { return len(needyRows(m)) <= max(m.NumRows()/fewRows, 3) }

// hasFewRules reports whether most rows of a ruled matrix are plain.
func hasFewRules(m *matrix.Matrix) bool {
	plain := 0
	for row, need := range m.Rules.Need {
		if need == 1 && m.Rules.Most[row] == matrix.NoMost {
			plain++
		}
	}
	return 2*plain > m.NumRows()
}

func isNearlyPlain(m *matrix.Matrix) bool {
	return hasFewNeeds(m) || len(spellOut(m, shortRows(m))) == m.Rows.EntriesOf(needyRows(m))
}

func shortRows(m *matrix.Matrix) []int32 {
	return slices.DeleteFunc(needyRows(m), func(row int32) bool { return m.Rows.Size(row) > shortRow })
}

// spellOut returns all the shortfalls of some rows that need two sets, as far as there is room. Together they say all
// that those rows do.
func spellOut(m *matrix.Matrix, rows []int32) (all []shortfall) {
	room := matrix.Area(m.Entries(), mostGrowth) + freeEntries
	for _, row := range rows {
		cols := m.Rows.At(row)
		entries := matrix.Area(len(cols), len(cols))
		if m.NeedOf(row) > 2 || entries > room {
			continue
		}
		room -= entries
		for i := range cols {
			all = append(all, shortfall{row, cols[i : i+1]})
		}
	}
	return all
}

// shortfalls returns what rules out the best cover of a relaxation, or nil if that is a cover of m too.
func shortfalls(m *matrix.Matrix, cover []int32, added []shortfall) (more []shortfall) {
	cover = slices.Sorted(slices.Values(cover))
	var rows []int32
	for row, lacking := range m.Lacking(cover) {
		if lacking > 0 {
			held := matrix.AppendMapped(nil, matrix.PlacesIn(m.Rows.At(int32(row)), cover), cover)
			rows, more = append(rows, int32(row)), append(more, shortfall{int32(row), held})
		}
	}
	if len(rows) > 0 && len(added) == 0 {
		rows = slices.Compact(slices.Sorted(slices.Values(append(rows, shortRows(m)...))))
	}
	return append(more, spellOut(m, rows)...)
}

// losesSymmetry reports whether a few needs spoil a symmetry of the relaxation. Its proof is then far quicker without
// them, and it has so many best covers that one is likely to meet them.
func losesSymmetry(m, relaxation *matrix.Matrix, meter *work.Meter) bool {
	const effort = 300 // for each entry
	if !hasFewNeeds(m) {
		return false
	}
	group, _ := symmetry.Study(relaxation, work.For(m.Entries(), effort)+work.Millisecond, meter)
	return group.Orbits.Merged() > 0
}
