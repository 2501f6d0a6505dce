package greedy

import (
	"github.com/minic-solver/minic/internal/base/heap"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// fill is Extend for a ruled matrix. It takes the column that meets the largest shares of the needs for its cost, and
// fits under the mosts. That can end short of a cover, but only where there are mosts.
func fill(m *matrix.Matrix, start []int32, meter *work.Meter) []int32 {
	f := &filling{Matrix: m, given: make([]int64, m.NumRows()), counts: make([]int32, m.NumCols())}
	for col, count := range matrix.Runs(start) {
		f.take(col, min(int64(count), f.fitting(col)))
	}
	merits := make([]heap.Item[float64], 0, m.NumCols())
	for col := range int32(m.NumCols()) {
		if merit, _ := f.merit(col, meter); merit > 0 {
			merits = append(merits, heap.Item[float64]{Key: -merit, Index: col})
		}
	}
	const tolerance = 0.99 // a merit that has hardly fallen is still about the best
	for queue := heap.Of(merits); queue.Len() > 0; {
		top := queue.Top()
		merit, times := f.merit(top.Index, meter)
		switch {
		case merit == 0:
			queue.Pop()
		case merit < -top.Key*tolerance && !meter.Stopped():
			queue.RaiseTop(-merit)
		default:
			f.take(top.Index, (times+1)/2)
		}
	}
	return matrix.Listed(f.counts)
}

type filling struct {
	*matrix.Matrix
	given  []int64
	counts []int32
}

// fitting returns how many more times a column can be taken.
func (f *filling) fitting(col int32) int64 {
	times := int64(f.Rules.Repeat[col] - f.counts[col])
	rows, amounts := f.Col(col)
	for k := 0; k < len(rows) && times > 0; k++ {
		if room := f.Rules.Most[rows[k]] - f.given[rows[k]]; room < times*amounts[k] {
			times = max(room/amounts[k], 0)
		}
	}
	return times
}

// merit returns what taking a column is worth for its cost, and how many times in a row that holds.
func (f *filling) merit(col int32, meter *work.Meter) (merit float64, times int64) {
	rows, amounts := f.Col(col)
	meter.Spend(30 + 4*len(rows))
	times = f.fitting(col)
	for k := 0; k < len(rows) && times > 0; k++ {
		need := f.Rules.Need[rows[k]]
		if lacking := need - f.given[rows[k]]; lacking > 0 {
			merit += float64(min(amounts[k], lacking)) / float64(need)
			if lacking < times*amounts[k] {
				times = max(lacking/amounts[k], 1)
			}
		}
	}
	return merit / (float64(f.Cost[col]) + 1e-9), times
}

func (f *filling) take(col int32, times int64) {
	f.counts[col] += int32(times)
	rows, amounts := f.Col(col)
	for k, row := range rows {
		f.given[row] += times * amounts[k]
	}
}
