package treewidth

import (
	"cmp"
	"math/bits"
	"slices"
)

// state is a choice of columns within a region.
type state struct {
	covered uint64 // the rows of the boundary that it covers
	cost    int64
	origin
}

// origin names the states of the two parts that a state was made from.
type origin struct{ left, right int32 }

// stateSet keeps the cheapest state for each set of covered rows, by open addressing.
type stateSet struct {
	states []state
	slots  []int32 // a place in states, plus 1
}

func (s *stateSet) slot(covered uint64) *int32 {
	for i := covered * 0x9e3779b97f4a7c15 >> 32; ; i++ {
		if slot := &s.slots[i&uint64(len(s.slots)-1)]; *slot == 0 || s.states[*slot-1].covered == covered {
			return slot
		}
	}
}

func (s *stateSet) offer(candidate state) {
	if 2*len(s.states) >= len(s.slots) {
		s.slots = make([]int32, max(4*len(s.slots), 16))
		for i := range s.states {
			*s.slot(s.states[i].covered) = int32(i + 1)
		}
	}
	if slot := s.slot(candidate.covered); *slot == 0 {
		s.states = append(s.states, candidate)
		*slot = int32(len(s.states))
	} else if candidate.cost < s.states[*slot-1].cost {
		s.states[*slot-1] = candidate
	}
}

// unbeaten returns the states that no other beats, cheapest first, or nil if it gives up.
func (p *programme) unbeaten(states []state, f *penalties) []state {
	slices.SortFunc(states, func(a, b state) int {
		if a.cost != b.cost {
			return cmp.Compare(a.cost, b.cost)
		}
		return cmp.Or(bits.OnesCount64(b.covered)-bits.OnesCount64(a.covered), cmp.Compare(a.covered, b.covered))
	})
	kept, known := states[:0], newIndex(f)
	for _, candidate := range states {
		known.steps = 0
		if !known.isBeaten(candidate) {
			kept = append(kept, candidate)
			known.add(candidate)
		}
		if !p.Task.Spend(150 + known.steps) {
			return nil
		}
	}
	return slices.Clone(kept)
}
