package enumerate

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// narrowOrder returns the rows in an order in which few later ones share a column with the earlier, or nil if it finds
// none. A search in that order meets at most two to the power of those few different rests at each row, so the memo
// then counts a long board in linear time. Branching on the tightest row would nibble at it from all sides.
func narrowOrder(m *matrix.Matrix) []int32 {
	const mostWidth, leastLength = 26, 4
	if m.NumRows() == 0 {
		return nil
	}
	outwards, _ := breadthFirst(m, 0)
	order, width := breadthFirst(m, outwards[len(outwards)-1])
	if width > mostWidth || leastLength*width > m.NumRows() {
		return nil
	}
	return order
}

// breadthFirst returns all rows, from one outwards, and the most that waited at a time.
func breadthFirst(m *matrix.Matrix, start int32) (order []int32, width int) {
	isSeen, isUsed := make([]bool, m.NumRows()), make([]bool, m.NumCols())
	see := func(row int32) {
		if !isSeen[row] {
			isSeen[row], order = true, append(order, row)
		}
	}
	see(start)
	for done, unseen := 0, 0; done < m.NumRows(); done++ {
		if done == len(order) {
			unseen += slices.Index(isSeen[unseen:], false)
			see(int32(unseen))
		}
		for _, col := range m.Rows.At(order[done]) {
			for i := 0; i < int(m.Cols.Size(col)) && !isUsed[col]; i++ {
				see(m.Cols.At(col)[i])
			}
			isUsed[col] = true
		}
		width = max(width, len(order)-done-1)
	}
	return order, width
}
