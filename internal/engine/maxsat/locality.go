package maxsat

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// localOrder returns the columns so that those of any stretch lie close together. It sweeps
// breadth first from a far end, cuts the result in two, and does the same to each half.
func localOrder(m *matrix.Matrix, task *work.Task) []int32 {
	const shortestStretch = 8
	order, swept := matrix.Identity(m.NumCols()), make([]int32, 0, m.NumCols())
	waiting, rowSweep, sweeps := make([]bool, m.NumCols()), make([]int32, m.NumRows()), int32(0)
	sweep := func(stretch []int32) (steps int) {
		for _, col := range stretch {
			waiting[col] = true
		}
		swept, sweeps = swept[:0], sweeps+1
		for next, seed := 0, len(stretch)-1; next < len(stretch); next++ {
			for ; next == len(swept); seed-- {
				if col := stretch[seed]; waiting[col] {
					swept, waiting[col] = append(swept, col), false
				}
			}
			for _, row := range m.Cols.At(swept[next]) {
				steps++
				if rowSweep[row] == sweeps {
					continue
				}
				rowSweep[row], steps = sweeps, steps+int(m.Rows.Size(row))
				for _, col := range m.Rows.At(row) {
					if waiting[col] {
						swept, waiting[col] = append(swept, col), false
					}
				}
			}
		}
		copy(stretch, swept)
		return steps
	}
	sweep(order)
	for stretches := [][]int32{order}; len(stretches) > 0; stretches = stretches[1:] {
		if stretch := stretches[0]; len(stretch) > shortestStretch && task.SpendEach(sweep(stretch), 3) {
			stretches = append(stretches, stretch[:len(stretch)/2], stretch[len(stretch)/2:])
		}
	}
	return order
}
