package reduce

import (
	"cmp"
	"slices"
)

// Rows of two columns allow a rule that dominance misses. Call the other column
// of such a row a partner. A cover without some column has all its partners. If
// those and the column itself meet every row of one partner that is no cheaper,
// the column can take that partner's place. So some cheapest cover has it. On a
// graph, this is the rule for a vertex whose neighbourhood holds a neighbour's.
// The rows of the partner that leaves must be plain, and there must be no limit.

// canAffordPairs leaves a quarter of the budget to dominance, which removes far more for its work.
func (r *reducer) canAffordPairs() bool { return r.spent < r.budget/4*3 }

// partner returns the other live column of a live row of two, or −1.
func (r *reducer) partner(row, col int32) int32 {
	if !r.rows.live[row] || r.rows.size[row] != 2 || r.needOf(row) > 1 {
		return -1
	}
	cols := r.Rows.At(row)
	r.spend(len(cols))
	return cols[slices.IndexFunc(cols, func(other int32) bool { return other != col && r.cols.live[other] })]
}

func (r *reducer) appendPartners(partners []int32, col int32) []int32 {
	for _, row := range r.Cols.At(col) {
		if other := r.partner(row, col); other >= 0 {
			partners = append(partners, other)
		}
	}
	r.spend(int(r.Cols.Size(col)))
	return partners
}

func (r *reducer) setPresent(cols []int32, present bool) {
	for _, col := range cols {
		r.present[col] = present
	}
}

// takePartnerInPlaceOf takes a partner of col that can always stand in for it, if there is one.
func (r *reducer) takePartnerInPlaceOf(col int32) {
	for _, standIn := range r.likelyStandIns(col) {
		if r.canAffordPairs() && r.standsIn(standIn, col) {
			r.takeInPlaceOf("the rule for pairs", standIn, col)
			return
		}
	}
}

// likelyStandIns leaves out most of the partners that cannot stand in: one that can has all the others as its own
// partners.
func (r *reducer) likelyStandIns(col int32) []int32 {
	r.partners = r.appendPartners(r.partners[:0], col)
	if len(r.partners) == 0 {
		return nil
	}
	if r.present == nil {
		r.present = make([]bool, r.NumCols())
	}
	count := len(r.partners)
	loneliest := slices.MinFunc(r.partners, func(a, b int32) int { return cmp.Compare(r.cols.size[a], r.cols.size[b]) })
	r.partners = slices.DeleteFunc(r.partners, func(other int32) bool {
		return r.Cost[other] > r.Cost[col] || int(r.cols.size[other]) < count
	})
	if len(r.partners) > 1 {
		r.own = r.appendPartners(append(r.own[:0], loneliest), loneliest)
		r.setPresent(r.own, true)
		r.partners = slices.DeleteFunc(r.partners, func(other int32) bool { return !r.present[other] })
		r.setPresent(r.own, false)
	}
	return r.partners
}

func (r *reducer) standsIn(standIn, col int32) bool {
	r.own = r.appendPartners(append(r.own[:0], standIn), standIn)
	r.setPresent(r.own, true)
	r.present[col] = false
	missed := slices.ContainsFunc(r.Cols.At(col), func(row int32) bool {
		if !r.rows.live[row] {
			return false
		}
		r.spend(int(r.Rows.Size(row)))
		return !slices.ContainsFunc(r.Rows.At(row), func(other int32) bool { return r.present[other] })
	})
	r.setPresent(r.own, false)
	return !missed
}
