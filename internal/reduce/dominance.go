package reduce

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// removeRowsDominatedBy removes the rows that have all the columns of this one, and need no more:
// whatever covers this row covers them.
func (r *reducer) removeRowsDominatedBy(row int32) {
	if miss := r.MissOf(row); miss != matrix.Gone && r.cols.live[miss] { // no other row has that
		return
	}
	candidates, need := r.prepare(&r.rows, &r.cols, row), r.needOf(row)
	if r.isLogged { // later swaps must keep the removed rows too, and only propagation shows that quickly
		need = 1
	}
	for _, other := range candidates {
		if r.rows.encloses(other, row) && r.needOf(other) <= need && r.holdsOwn(r.Rows.At(other)) {
			r.removeRow(other)
			r.auditInclusion(row, other)
		}
	}
}

// removeIfDominated removes a column if one that is no dearer has all its rows,
// and so can stand in for it in any cover, as long as those rows are plain. To keep all cheapest
// covers, it must be cheaper.
func (r *reducer) removeIfDominated(col int32) bool {
	const rule = "set dominance"
	candidates, dearest := r.prepare(&r.cols, &r.rows, col), r.Cost[col]
	if r.keep == AllCheapest {
		dearest--
	}
	for _, other := range candidates {
		if !r.cols.encloses(other, col) || r.Cost[other] > dearest || r.usesMore(other, col) ||
			!r.holdsOwn(r.Cols.At(other)) {
			continue
		}
		isTwin := r.cols.size[other] == r.cols.size[col] && r.Cost[other] == r.Cost[col] && !r.usesMore(col, other)
		if isTwin && other > col {
			r.removeInFavourOf(rule, other, col) // of two equal columns, users expect the first
			continue
		}
		r.removeInFavourOf(rule, col, other)
		return true
	}
	return false
}

// usesMore reports whether a column uses more of some limit than another.
func (r *reducer) usesMore(col, other int32) bool {
	return slices.ContainsFunc(r.Limits, func(l matrix.Limit) bool { return l.Use[col] > l.Use[other] })
}

// prepare collects the live items of list i in own, and returns the lists that
// hold the rarest of them: every superset is among those.
func (r *reducer) prepare(s, across *side, i int32) []int32 {
	r.own = r.own[:0]
	rarest := int32(-1)
	for _, item := range s.lists.At(i) {
		if across.live[item] {
			r.own = append(r.own, item)
			if rarest < 0 || across.size[item] < across.size[rarest] {
				rarest = item
			}
		}
	}
	s.signature[i] = signature(r.own)
	candidates := across.lists.At(rarest)
	r.spend(int(s.lists.Size(i)) + len(candidates))
	return candidates
}

func (r *reducer) spend(steps int) {
	r.spent += steps
	r.meter.Spend(steps)
}

// encloses is the quick test of whether another list may hold the prepared list i.
func (s *side) encloses(other, i int32) bool {
	return s.signature[i]&^s.signature[other] == 0 && s.size[other] >= s.size[i] && s.live[other] && other != i
}

// holdsOwn reports whether an ascending list holds every item of own.
func (r *reducer) holdsOwn(list []int32) bool {
	const stepsPerSearch = 12
	for k, item := range r.own {
		at, found := 0, len(list) > 0 && list[0] == item
		if !found {
			at, found = slices.BinarySearch(list, item)
		}
		if !found {
			r.spend(stepsPerSearch * (k + 1))
			return false
		}
		list = list[at+1:]
	}
	r.spend(stepsPerSearch * len(r.own))
	return true
}

// auditInclusion checks the test for rows the plain way. A witness cannot, since it covers whatever is removed.
func (r *reducer) auditInclusion(row, wider int32) {
	isOutside := func(col int32) bool { return r.cols.live[col] && !slices.Contains(r.Rows.At(wider), col) }
	if r.witness != nil && slices.ContainsFunc(r.Rows.At(row), isOutside) {
		r.witness.Fail("element dominance", "it removes an element that a cover of the rest may miss")
	}
}

// settleEdges is the first round of the test for rows, in one pass, where each has two columns: only a repeat is
// dominated.
// A dense graph then gets few tests of its columns, which cost more than the clique search that they might shorten.
func (r *reducer) settleEdges() {
	const denseDegree = 64
	lastEdge := slices.Repeat([]int32{-1}, r.NumCols()) // to each column, from an earlier one
	for col := int32(0); int(col) < r.NumCols() && !r.meter.Stopped(); col++ {
		for _, row := range r.Cols.At(col) {
			if ends := r.Rows.At(row); ends[0] == col && r.rows.live[row] {
				if last := lastEdge[ends[1]]; last >= 0 && r.Rows.At(last)[0] == col {
					r.removeRow(row)
				} else {
					lastEdge[ends[1]] = row
				}
			}
		}
	}
	r.rows.queue = slices.DeleteFunc(r.rows.queue, func(row int32) bool {
		r.rows.queued[row] = r.rows.size[row] != 2
		return !r.rows.queued[row]
	})
	r.meter.SpendEach(r.Entries(), 2)
	if r.Entries()/denseDegree >= r.NumCols() {
		r.budget = min(r.budget, baseWork+workFor(r.Entries())/workPerEntry)
	}
}
