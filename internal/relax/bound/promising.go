package bound

import (
	"cmp"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// Promising returns, ascending, so many columns of least reduced cost from each of the rows.
func Promising(m *matrix.Matrix, rows []int32, prices []float64, perRow int, meter *work.Meter) []int32 {
	reduced := make([]float64, m.NumCols())
	for col := range int32(m.NumCols()) {
		reduced[col] = float64(m.Cost[col])
		for _, row := range m.Cols.At(col) {
			reduced[col] -= prices[row]
		}
	}
	chosen := make([]bool, m.NumCols())
	var least []int32
	for _, row := range rows {
		least = least[:0]
		for _, col := range m.Rows.At(row) {
			if len(least) == perRow {
				if reduced[col] >= reduced[least[perRow-1]] {
					continue
				}
				least = least[:perRow-1]
			}
			at, _ := slices.BinarySearchFunc(least, col, func(a, b int32) int {
				return cmp.Compare(reduced[a], reduced[b])
			})
			least = slices.Insert(least, at, col)
		}
		for _, col := range least {
			chosen[col] = true
		}
	}
	meter.SpendEach(m.Entries(), 8)
	return slices.DeleteFunc(matrix.Identity(m.NumCols()), func(col int32) bool { return !chosen[col] })
}
