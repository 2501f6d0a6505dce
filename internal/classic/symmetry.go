package classic

import "slices"

// orbit returns the columns that the node's permutations can map col to.
func (e *Enumeration) orbit(n *node, col int32) []int32 {
	return e.walkOrbit(n, col, func([]int32, int32) int32 { return -1 })
}

// orbitWithoutTwins is the report's procedure FG: the orbit of a dominated
// column, to be deleted. Two equal columns must not both go, as each may be the
// other's only stand-in. So a permutation that leads to the twin of a member is
// rewired to lead to that member. Swapping twins is itself a symmetry, so the
// rewired permutation still is one.
//
// The report compares an image only with the members found in earlier rounds.
// Two permutations can then bring in twins in the same round, and the optimum
// is lost. Here it is compared with all members.
func (e *Enumeration) orbitWithoutTwins(n *node, col int32) []int32 {
	return e.walkOrbit(n, col, func(members []int32, image int32) int32 {
		for _, member := range members {
			if e.colBits[member].InsideWithin(e.colBits[image], n.rows.live) {
				return member
			}
		}
		return -1
	})
}

// walkOrbit grows an orbit. If standIn returns a member for a new image, it rewires the permutation to that.
func (e *Enumeration) walkOrbit(n *node, col int32, standIn func(members []int32, image int32) int32) []int32 {
	members := e.members[:0]
	members = append(members, col)
	e.inOrbit.Add(col)
	for next := 0; next < len(members); next++ {
		for i, permutation := range n.permutations {
			image := permutation[members[next]]
			if e.inOrbit.Has(image) {
				continue
			}
			twin := standIn(members, image)
			if twin < 0 {
				members = append(members, image)
				e.inOrbit.Add(image)
				continue
			}
			rewired := slices.Clone(permutation)
			rewired[slices.Index(permutation, twin)], rewired[members[next]] = image, twin
			n.permutations = slices.Clone(n.permutations)
			n.permutations[i] = rewired
		}
	}
	clear(e.inOrbit)
	e.members = members
	return members
}

// keepFixing leaves a child the permutations that hold its branching column in place.
func keepFixing(child *node, col int32) {
	child.permutations = slices.DeleteFunc(slices.Clone(child.permutations),
		func(p Permutation) bool { return p[col] != col })
}
