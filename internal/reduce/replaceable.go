package reduce

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// dropReplaceable removes each column that costs no less than the cheapest
// columns of its rows do together (Beasley). A column that is the cheapest of
// some row always stays, so the replacements remain. Its rows must be plain, and there must be no limit.
func (r *reducer) dropReplaceable() {
	cheapest := make([]int32, r.NumRows())
	stays := make([]bool, r.NumCols())
	for _, row := range r.rows.queue {
		best := r.Rows.At(row)[0]
		for _, col := range r.Rows.At(row) {
			if r.cols.live[col] && (r.Cost[col] < r.Cost[best] || !r.cols.live[best]) {
				best = col
			}
		}
		cheapest[row], stays[best] = best, true
	}
	var wholeCover int64 // the cheapest columns replace any other
	for col, staying := range stays {
		if staying {
			wholeCover += r.Cost[col]
		}
	}
	countedFor := slices.Repeat([]int32{-1}, r.NumCols())
	replaceable := func(col int32) bool {
		left := r.Cost[col]
		for _, row := range r.Cols.At(col) {
			if other := cheapest[row]; r.rows.live[row] && countedFor[other] != col {
				countedFor[other] = col
				left -= r.Cost[other]
				if left < 0 {
					return false
				}
			}
		}
		return true
	}
	for col := int32(0); int(col) < r.NumCols() && !r.meter.Stopped() && r.canAfford(); col++ {
		if !stays[col] && r.cols.live[col] && (r.Cost[col] >= wholeCover || replaceable(col)) && r.hasPlainRows(col) {
			r.replace(col, cheapest)
		}
	}
}

// replace removes a column in favour of its rows' cheapest. Every row is queued already, and so cheap a removal takes
// its share of the dominance tests' budget with it.
func (r *reducer) replace(col int32, cheapest []int32) {
	r.cols.live[col] = false
	if r.witness.Has(col) {
		r.witness.Swap("replaceable sets", []int32{col}, r.replacements(col, cheapest))
	}
	if r.isLogged {
		r.log(col, false, r.replacements(col, cheapest)...)
	}
	r.budget = max(r.budget-workFor(int(r.cols.size[col])), baseWork)
	for _, row := range r.Cols.At(col) {
		r.rows.size[row]--
	}
}

func (r *reducer) replacements(col int32, cheapest []int32) []int32 {
	open := slices.DeleteFunc(slices.Clone(r.Cols.At(col)), func(row int32) bool { return !r.rows.live[row] })
	return slices.Compact(slices.Sorted(slices.Values(matrix.AppendMapped(nil, open, cheapest))))
}
