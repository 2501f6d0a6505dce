// Package explain says what each set of a cover is there for.
package explain

import (
	"slices"

	"github.com/minic-solver/minic/internal/problem/model"
)

// Role is the part that one set plays in a cover.
type Role struct {
	Set          int
	Elements     int   // how many it holds
	Only         []int // the elements that would be missed without it
	SoleHolderOf []int // those of them that must be covered, and that too few other allowed sets hold
	Included     bool  // the user asked for it
}

// Required reports whether every cover must hold the set.
func (r *Role) Required() bool { return r.Included || len(r.SoleHolderOf) > 0 }

// Explanation is a cover, seen from its sets and from the elements.
type Explanation struct {
	Roles   []Role  // in the order of the cover
	Covered []int32 // for each element, by how many sets of the cover
	Allowed []int32 // and how many allowed sets hold it
}

// Cover explains a cover that was found with some sets included and others excluded.
func Cover(p *model.Asked, sets, include, exclude []int) *Explanation {
	const unchosen, excluded = 0, -1
	e := &Explanation{
		Roles: make([]Role, len(sets)), Covered: make([]int32, p.Elements.Len()),
		Allowed: make([]int32, p.Elements.Len()),
	}
	place := make([]int32, p.Sets.Len()) // in the cover, from 1
	for _, set := range exclude {
		place[set] = excluded
	}
	include = slices.Sorted(slices.Values(include))
	for i, set := range sets {
		place[set], e.Roles[i].Set = int32(i+1), set
		_, e.Roles[i].Included = slices.BinarySearch(include, set)
	}
	var holders []*Role
	for element := range p.Elements.Len() {
		holders = holders[:0]
		for _, set := range p.Holders.At(int32(element)) {
			if place[set] != excluded {
				e.Allowed[element]++
			}
			if place[set] > unchosen {
				holders = append(holders, &e.Roles[place[set]-1])
				holders[len(holders)-1].Elements++
				e.Covered[element]++
			}
		}
		for i := 0; i < len(holders) && e.Covered[element] == p.Need(element); i++ {
			holders[i].Only = append(holders[i].Only, element)
			if e.Allowed[element] == e.Covered[element] && p.Must(element) {
				holders[i].SoleHolderOf = append(holders[i].SoleHolderOf, element)
			}
		}
	}
	return e
}
