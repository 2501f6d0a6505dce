package model

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Relaxed returns the problem as a ruled matrix whose LP is the problem's own: a column for each set, and a row for
// each side and then for each element, with nothing rounded or merged.
//
// A set that may be taken as often as is of use may be taken once more here. No optimum then rests on that bound, so
// the
// prices of its elements come to no more than its cost, as column generation needs.
func (p *Problem) Relaxed() *matrix.Matrix {
	var rows matrix.RuledRows
	useful, costs := make([]int64, p.Sets.Len()), make([]int64, p.Sets.Len())
	add := func(row Row, need, most int64) {
		for k, set := range row.Sets {
			rows.Push(set, row.Amount(k))
			useful[set] = max(useful[set], matrix.CeilDiv(need, row.Amount(k)))
		}
		rows.Close(need, most)
	}
	for _, side := range p.Sides {
		add(side.Row, side.Need, side.Most)
	}
	for element := range p.Elements.Len() {
		add(p.Row(element), p.Need(element), p.Most(element))
	}
	repeats := make([]int32, p.Sets.Len())
	for set := range repeats {
		costs[set], repeats[set] = p.Cost(set), min(p.Repeat(set), matrix.MaxRepeat)
		if int64(repeats[set]) >= useful[set] && !slices.Contains(p.LockedIn, set) {
			repeats[set] = int32(min(useful[set]+1, matrix.MaxRepeat))
		}
	}
	return rows.Matrix(costs, repeats)
}
