package incumbent

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/unionfind"
)

// cross returns a cover that is no dearer than either of two, by the partition crossover of Whitley, Hains and Howe.
// The columns in which they differ fall into groups, linked by the rows that their common columns leave open. Each such
// row gets the rest of its need from either cover within its group, so every group may take the cheaper side for
// itself.
func cross(m *matrix.Matrix, a, b []int32) []int32 {
	const unseen, shared = 0, -1
	var common, differing []int32
	var isOfA []bool
	for len(a)+len(b) > 0 {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0] < b[0]:
			differing, isOfA, a = append(differing, a[0]), append(isOfA, true), a[1:]
		case len(a) == 0 || b[0] < a[0]:
			differing, isOfA, b = append(differing, b[0]), append(isOfA, false), b[1:]
		default:
			common, a, b = append(common, a[0]), a[1:], b[1:]
		}
	}
	holder := make([]int32, m.NumRows()) // a place in differing, plus 1
	for row, lacking := range m.Lacking(common) {
		if lacking <= 0 {
			holder[row] = shared
		}
	}
	groups := unionfind.New(len(differing))
	for i, col := range differing {
		for _, row := range m.Cols.At(col) {
			if holder[row] == unseen {
				holder[row] = int32(i + 1)
			} else if holder[row] != shared {
				groups.Union(holder[row]-1, int32(i))
			}
		}
	}
	excessOfA := make([]int64, len(differing))
	for i, col := range differing {
		if isOfA[i] {
			excessOfA[groups.Find(int32(i))] += m.Cost[col]
		} else {
			excessOfA[groups.Find(int32(i))] -= m.Cost[col]
		}
	}
	for i, col := range differing {
		if isOfA[i] == (excessOfA[groups.Find(int32(i))] < 0) {
			common = append(common, col)
		}
	}
	slices.Sort(common)
	return common
}
