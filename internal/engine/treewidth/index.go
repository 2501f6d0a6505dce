package treewidth

import (
	"math"
	"math/bits"
)

// leafSize is how many states are tested one by one. Testing a branch costs as much as several.
const leafSize = 64

// index finds whether any of its states beats another, and looks at few of them.
// It is a tree that splits them by whether they cover some row, and each branch knows the best that its states could
// be.
type index struct {
	*penalties
	branches []branch
	steps    int
}

type branch struct {
	some, every   uint64 // the rows that its states cover
	cost, net     int64  // the least; the second is less the penalties that a state saves
	splitBy       uint64 // a row, or 0 in a leaf
	with, without int32
	states        []state
}

func newIndex(f *penalties) *index { return &index{penalties: f, branches: []branch{emptyBranch()}} }

func emptyBranch() branch { return branch{every: math.MaxUint64, cost: 1 << 62, net: 1 << 62} }

func (b *branch) widen(s state, f *penalties) {
	b.some |= s.covered
	b.every &= s.covered
	b.cost = min(b.cost, s.cost)
	b.net = min(b.net, s.cost-f.of(s.covered))
}

// add takes a state that covers other rows than any before.
func (x *index) add(s state) {
	at := int32(0)
	for x.branches[at].widen(s, x.penalties); x.branches[at].splitBy != 0; x.branches[at].widen(s, x.penalties) {
		if b := &x.branches[at]; s.covered&b.splitBy != 0 {
			at = b.with
		} else {
			at = b.without
		}
	}
	if leaf := &x.branches[at]; len(leaf.states) < leafSize {
		leaf.states = append(leaf.states, s)
	} else {
		x.split(at, append(leaf.states, s))
	}
}

// split parts a leaf by the row that is nearest to being covered by half of its states.
func (x *index) split(at int32, states []state) {
	var counts [maxWidth]int
	for _, s := range states {
		for rows := s.covered; rows != 0; rows &= rows - 1 {
			counts[bits.TrailingZeros64(rows)]++
		}
	}
	row := 0
	for other, count := range counts {
		if min(count, len(states)-count) > min(counts[row], len(states)-counts[row]) {
			row = other
		}
	}
	sides := [2]branch{emptyBranch(), emptyBranch()}
	for _, s := range states {
		side := &sides[s.covered>>row&1]
		side.widen(s, x.penalties)
		side.states = append(side.states, s)
	}
	b := &x.branches[at]
	b.splitBy, b.without, b.with, b.states = 1<<row, int32(len(x.branches)), int32(len(x.branches)+1), nil
	x.branches = append(x.branches, sides[:]...)
}

// isBeaten looks first among the states that are most like the given one.
func (x *index) isBeaten(s state) bool {
	var buffer [maxWidth + 1]int32
	net := s.cost - x.of(s.covered)
	for pending := append(buffer[:0], 0); len(pending) > 0; {
		b := &x.branches[pending[len(pending)-1]]
		pending, x.steps = pending[:len(pending)-1], x.steps+8
		switch {
		case b.cost+x.of(s.covered&^b.some) > s.cost || b.net+x.of(b.every&x.all&^s.covered) > net:
		case b.splitBy == 0:
			x.steps += len(b.states)
			if x.firstToBeat(b.states, s.covered, s.cost) < len(b.states) {
				return true
			}
		case s.covered&b.splitBy != 0:
			pending = append(pending, b.without, b.with)
		default:
			pending = append(pending, b.with, b.without)
		}
	}
	return false
}
