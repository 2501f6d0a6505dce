package classic

import (
	"cmp"
	"slices"
)

// branch lists a child for each live column of one row.
func (e *Enumeration) branch(n *node) {
	row := e.rowOfTopColumn
	if e.Program == BG {
		row = e.rowOfCheapestColumn
	}
	n.waiting = slices.AppendSeq(n.waiting[:0], e.rowBits[row(n)].Shared(n.cols.live))
	// The cheapest runs first, which the E-sets rely on, and among those the longest.
	slices.SortStableFunc(n.waiting, func(a, b int32) int {
		return cmp.Or(cmp.Compare(e.Matrix.Cost[b], e.Matrix.Cost[a]), cmp.Compare(n.cols.size[a], n.cols.size[b]))
	})
	n.running, n.finished, n.bests, n.eSets = -1, n.finished[:0], n.bests[:0], len(e.eSets)
}

// rowOfTopColumn returns the shortest row of the column with the most rows,
// where a row of two columns counts twice.
func (e *Enumeration) rowOfTopColumn(n *node) int32 {
	top, topScore := int32(-1), int32(0)
	for col := range n.cols.live.All() {
		score := n.cols.size[col]
		for row := range e.colBits[col].Shared(n.rows.live) {
			if n.rows.size[row] == 2 {
				score++
			}
		}
		if score >= topScore {
			top, topScore = col, score
		}
	}
	shortest := int32(-1)
	for row := range e.colBits[top].Shared(n.rows.live) {
		if shortest < 0 || n.rows.size[row] < n.rows.size[shortest] {
			shortest = row
		}
	}
	return shortest
}

// rowOfCheapestColumn returns the shortest of the rows that have a cheapest column.
func (e *Enumeration) rowOfCheapestColumn(n *node) int32 {
	best, bestCost := int32(-1), int64(NoCover)
	for row := range n.rows.live.All() {
		for col := range e.rowBits[row].Shared(n.cols.live) {
			if cost := e.Matrix.Cost[col]; cost < bestCost || cost == bestCost && n.rows.size[row] < n.rows.size[best] {
				best, bestCost = row, cost
			}
		}
	}
	return best
}
