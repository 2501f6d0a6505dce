package classic

import (
	"cmp"
	"slices"
)

// lowerBound returns ZMIN. Both bounds pretend that the columns never overlap.
func (e *Enumeration) lowerBound(n *node) int64 {
	cols := slices.AppendSeq(e.scratch[:0], n.cols.live.All())
	e.scratch = cols
	size, bound, left := n.cols.size, n.cost, int32(n.openRows)
	if e.Program != BG {
		for i, col := range cols {
			cols[i] = -size[col]
		}
		slices.Sort(cols)
		for i := 0; left > 0 && i < len(cols); i++ {
			left += cols[i]
			bound++
		}
		return bound
	}
	cols = slices.DeleteFunc(cols, func(col int32) bool { return size[col] == 0 })
	slices.SortFunc(cols, func(a, b int32) int { return cmp.Or(e.compareCostPerRow(n, a, b), cmp.Compare(a, b)) })
	for _, col := range cols {
		left -= size[col]
		if left < 0 {
			break
		}
		bound += e.Matrix.Cost[col]
	}
	return bound
}

func (e *Enumeration) compareCostPerRow(n *node, a, b int32) int {
	return cmp.Compare(e.Matrix.Cost[a]*int64(n.cols.size[b]), e.Matrix.Cost[b]*int64(n.cols.size[a]))
}

// isHopeless reports whether a subproblem with this bound is to be given up.
func (e *Enumeration) isHopeless(bound int64) bool {
	if e.Program == BA {
		return bound > e.Best
	}
	return e.Best-bound <= e.Deviation
}
