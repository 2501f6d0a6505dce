// Package greedy builds a first cover in about one pass.
package greedy

import (
	"github.com/minic-solver/minic/internal/base/heap"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// Complete adds to the columns, for each row that they leave open, its column
// with the least cost per row. It takes one pass, so it needs no meter. A matrix that is not plain is left to Extend.
func Complete(m *matrix.Matrix, cover []int32) []int32 {
	if !m.IsPlain() {
		return Extend(m, cover, work.NewMeter(work.Unlimited))
	}
	covered := make([]bool, m.NumRows())
	mark := func(col int32) {
		for _, row := range m.Cols.At(col) {
			covered[row] = true
		}
	}
	for _, col := range cover {
		mark(col)
	}
	for row := range int32(m.NumRows()) {
		if covered[row] {
			continue
		}
		best := m.Rows.At(row)[0]
		for _, col := range m.Rows.At(row) {
			if float64(m.Cost[col])*float64(m.Cols.Size(best)) < float64(m.Cost[best])*float64(m.Cols.Size(col)) {
				best = col
			}
		}
		cover = append(cover, best)
		mark(best)
	}
	return cover
}

// Cover covers a plain matrix by always taking the column with the best score, in the
// manner of Caprara, Fischetti and Toth: its cost less the prices of its open
// rows, divided by their number if that is positive and multiplied if not.
// With nil prices it is Chvátal's greedy. If the meter is stopped, the result may cover only some rows.
func Cover(m *matrix.Matrix, prices []float64, meter *work.Meter) []int32 {
	const mostEntriesForHeap = 1 << 21
	if m.Entries() > mostEntriesForHeap {
		return coverInBands(m, prices, meter)
	}
	covered := make([]bool, m.NumRows())
	if prices == nil {
		prices = make([]float64, m.NumRows())
	}
	score := func(col int32) (float64, bool) {
		reduced, open := float64(m.Cost[col]), 0.0
		for _, row := range m.Cols.At(col) {
			if !covered[row] {
				reduced -= prices[row]
				open++
			}
		}
		meter.Spend(20 + 2*int(m.Cols.Size(col)))
		if reduced < 0 {
			return reduced * open, true
		}
		return reduced / open, open > 0
	}

	scores := make([]heap.Item[float64], 0, m.NumCols())
	for col := range int32(m.NumCols()) {
		if value, useful := score(col); useful {
			scores = append(scores, heap.Item[float64]{Key: value, Index: col})
		}
	}
	queue := heap.Of(scores)
	// Scores only worsen, so the top one needs checking only when it gets there.
	var cover []int32
	for open := m.NumRows(); open > 0 && !meter.Stopped(); {
		top := queue.Top()
		value, useful := score(top.Index)
		if useful && value > top.Key {
			queue.RaiseTop(value)
			continue
		}
		queue.Pop()
		if !useful {
			continue
		}
		cover = append(cover, top.Index)
		for _, row := range m.Cols.At(top.Index) {
			if !covered[row] {
				covered[row] = true
				open--
			}
		}
	}
	return cover
}
