// Package explain says what each set of a cover is there for.
package explain

import (
	"slices"

	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
)

// Role is the part that one set plays in a cover.
type Role struct {
	Set          int
	Elements     int   // how many it holds
	Only         []int // the elements that would be missed with one fewer of it
	SoleHolderOf []int // those that must be covered, and that the other allowed sets cannot
	Included     bool  // the user asked for it
}

// Required reports whether every cover must hold the set.
func (r *Role) Required() bool { return r.Included || len(r.SoleHolderOf) > 0 }

// Explanation is a cover, seen from its sets and from the elements.
type Explanation struct {
	Roles   []Role  // one for each set of the cover, in its order
	Allowed []int64 // for each element, what the allowed sets can give it, each up to its need
}

// Cover explains an ascending cover that was found with some sets included and others excluded.
func Cover(p *model.Asked, sets, include, exclude []int) *Explanation {
	taken, allowed := verify.Count(p.Problem, sets), verify.Allowed(p.Problem, slices.Concat(exclude, p.LockedOut))
	sets, include = slices.Compact(slices.Clone(sets)), slices.Sorted(slices.Values(slices.Concat(include, p.LockedIn)))
	e := &Explanation{Roles: make([]Role, len(sets)), Allowed: make([]int64, p.Elements.Len())}
	place := make([]int32, p.Sets.Len())
	for i, set := range sets {
		place[set], e.Roles[i].Set = int32(i), set
		_, e.Roles[i].Included = slices.BinarySearch(include, set)
	}
	for element := range p.Elements.Len() {
		row, need := p.Row(element), p.Need(element)
		reachOf := func(k int) int64 { return min(verify.Add(0, row.Amount(k), allowed[row.Sets[k]]), need) }
		for k := range row.Sets {
			e.Allowed[element] = verify.Add(e.Allowed[element], reachOf(k), 1)
		}
		given := taken.Total(row)
		for k, set := range row.Sets {
			if taken[set] == 0 {
				continue
			}
			role := &e.Roles[place[set]]
			role.Elements++
			if given >= need && given-row.Amount(k) < need {
				role.Only = append(role.Only, element)
			}
			if given >= need && e.Allowed[element]-reachOf(k) < need && p.Must(element) {
				role.SoleHolderOf = append(role.SoleHolderOf, element)
			}
		}
	}
	return e
}
