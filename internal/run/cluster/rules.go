package cluster

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// rules is what a ruled matrix adds to its rows and costs, as it is stored.
type rules struct {
	Needs   []int64   `json:"needs"`
	Mosts   []int64   `json:"mosts"`
	Repeats []int32   `json:"repeats"`
	Amounts [][]int64 `json:"amounts,omitempty"` // by row; none if all are 1
}

func rulesOf(m *matrix.Matrix) *rules {
	if !m.IsRuled() {
		return nil
	}
	r := &rules{Needs: m.Rules.Need, Mosts: m.Rules.Most, Repeats: m.Rules.Repeat}
	for row := int32(0); int(row) < m.NumRows() && m.HasAmounts(); row++ {
		_, amounts := m.Row(row)
		r.Amounts = append(r.Amounts, amounts)
	}
	return r
}

// pose returns the matrix of stored rows and costs under the rules, or nil if they do not fit one another.
func (r *rules) pose(rows [][]int32, costs []int64) *matrix.Matrix {
	isBadRepeat := func(repeat int32) bool { return repeat < 0 || repeat > matrix.MaxRepeat }
	hasAll := len(r.Needs) == len(rows) && len(r.Mosts) == len(rows) && len(r.Repeats) == len(costs)
	hasAmounts := r.Amounts == nil || len(r.Amounts) == len(rows)
	if !hasAll || !hasAmounts || slices.ContainsFunc(r.Repeats, isBadRepeat) ||
		!r.staysInRange(matrix.Identity(len(costs)), costs, 0) {
		return nil
	}
	var ruled matrix.RuledRows
	for row, cols := range rows {
		amounts := slices.Repeat([]int64{1}, len(cols))
		if r.Amounts != nil {
			amounts = r.Amounts[row]
		}
		areSidesSound := r.Needs[row] >= 0 && r.Needs[row] <= maxCost && r.Mosts[row] >= 0
		if !areSidesSound || !matrix.AscendBelow(cols, len(costs)) || !r.staysInRange(cols, amounts, 1) {
			return nil
		}
		ruled.Add(cols, amounts, r.Needs[row], r.Mosts[row])
	}
	return ruled.Matrix(costs, r.Repeats)
}

// staysInRange reports whether some columns have an amount each, of at least so much, and all their repeats together
// stay within maxCost.
func (r *rules) staysInRange(cols []int32, amounts []int64, least int64) bool {
	left := int64(maxCost)
	for k := 0; k < len(cols) && len(amounts) == len(cols); k++ {
		repeat := int64(max(r.Repeats[cols[k]], 1))
		if amounts[k] < least || amounts[k] > left/repeat {
			return false
		}
		left -= amounts[k] * repeat
	}
	return len(amounts) == len(cols)
}
