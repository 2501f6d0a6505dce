package clique

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
)

// Where the candidates are symmetric, a clique with any vertex of an orbit has an image with a chosen one. So once that
// one has been tried, the whole orbit leaves the candidates, which stay as symmetric as they were. Codes and designs
// gain most.

const (
	// Below this many vertices of a clique, a search for symmetry costs more than the subtree.
	symmetricDepth = 4
	// A search for symmetry may take so much work for each entry.
	symmetryEffort = 2000
)

// symmetryOf returns the group of some ascending vertices, in their places, or nil if it is of little use.
func (s *search) symmetryOf(vertices []int32) *symmetry.Group {
	group := s.group
	if len(vertices) < len(s.neighbours) {
		place := matrix.Invert(nil, vertices, len(s.neighbours))
		edges := slices.DeleteFunc(matrix.Identity(s.core.NumRows()), func(row int32) bool {
			ends := s.core.Rows.At(row)
			return place[ends[0]] == matrix.Gone || place[ends[1]] == matrix.Gone
		})
		m := s.core.Sub(edges, vertices)
		meter := work.NewMeter(work.For(m.Entries()+len(vertices), symmetryEffort))
		group = s.finder.Find(m, m.Cost, meter)
		s.Spend(int(min(meter.Used(), 1<<30)) + 4*s.core.Entries())
	}
	if group.Orbits.Merged() <= len(vertices)/4 {
		return nil
	}
	return group
}

// branchOnOrbits is the rest of visit. It does nothing, and returns false, if the candidates lack symmetry.
func (l *layer[W]) branchOnOrbits(candidates, branches *W) bool {
	vertices := slices.Sorted(slices.Values(l.list(candidates)))
	group := l.symmetryOf(vertices)
	if group == nil {
		return false
	}
	orbitOf := func(v int) int32 {
		at, _ := slices.BinarySearch(vertices, l.vertices[v])
		return group.Orbits.Find(int32(at))
	}
	var leaders []int
	for v := len(l.vertices) - 1; v >= 0; v-- {
		sharesOrbit := func(leader int) bool { return orbitOf(leader) == orbitOf(v) }
		if has(branches, v) && !slices.ContainsFunc(leaders, sharesOrbit) {
			leaders = append(leaders, v)
		}
	}
	skipped := l.Skips(len(leaders))
	for i, leader := range leaders {
		if i >= skipped {
			l.swapWitness(l.list(candidates), vertices, group, l.vertices[leader])
			(*candidates)[leader>>6] &^= 1 << (leader & 63)
			l.maySeekOrbits = len(l.clique)+1 < symmetricDepth
			l.descend(leader, *candidates)
		}
		for v := range l.vertices {
			if has(candidates, v) && orbitOf(v) == orbitOf(leader) {
				(*candidates)[v>>6] &^= 1 << (v & 63)
			}
		}
		if i >= skipped && i < len(leaders)-1 && l.Pauses() {
			l.leave(*candidates)
			break
		}
	}
	l.maySeekOrbits = false
	return true
}

func has[W words](set *W, v int) bool { return (*set)[v>>6]>>(v&63)&1 != 0 }

// swapWitness maps the audit's witness into the leader's branch, if it lies in this node and its clique meets the
// leader's orbit.
func (s *search) swapWitness(candidates, vertices []int32, group *symmetry.Group, leader int32) {
	witness := s.core.Witness
	lacks := func(v int32) bool { return !witness.Has(v) }
	if witness == nil || s.IsSample() || slices.ContainsFunc(s.clique, witness.Has) ||
		slices.ContainsFunc(s.others(candidates), lacks) {
		return
	}
	to, _ := slices.BinarySearch(vertices, leader)
	own := slices.DeleteFunc(matrix.Identity(len(vertices)), func(at int32) bool { return witness.Has(vertices[at]) })
	from := slices.IndexFunc(own, func(at int32) bool { return group.Orbits.Find(at) == group.Orbits.Find(int32(to)) })
	if from >= 0 {
		image := matrix.AppendMapped(nil, symmetry.Carry(group.Generators, own, own[from], int32(to)), vertices)
		witness.Swap("clique, orbital branching", image, slices.DeleteFunc(slices.Clone(vertices), func(v int32) bool {
			return slices.Contains(image, v)
		}))
	}
}
