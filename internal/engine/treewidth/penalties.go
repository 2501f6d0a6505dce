package treewidth

import (
	"math/bits"
	"slices"

	"github.com/minic-solver/minic/internal/base/bitset"
)

// penalties is what it costs to leave rows of a boundary uncovered, a byte of rows at a time.
type penalties struct {
	uniform int64 // the penalty of every row, or −1 if they differ
	byByte  [][256]int64
	all     uint64
}

func (p *programme) penaltiesOf(rows []edge) *penalties {
	f := &penalties{all: 1<<len(rows) - 1}
	if len(rows) > 0 {
		f.uniform = p.penalty(rows[0].row)
	}
	if !slices.ContainsFunc(rows, func(e edge) bool { return p.penalty(e.row) != f.uniform }) {
		return f
	}
	f.uniform, f.byByte = -1, make([][256]int64, (len(rows)+7)/8)
	for i, e := range rows {
		sums, bit := &f.byByte[i/8], 1<<(i%8)
		for lower := range bit {
			sums[bit|lower] = sums[lower] + p.penalty(e.row)
		}
	}
	return f
}

func (f *penalties) of(rows uint64) int64 {
	if f.uniform >= 0 {
		return f.uniform * int64(bits.OnesCount64(rows))
	}
	var total int64
	for i := range f.byByte {
		total += f.byByte[i][uint8(rows>>(8*i))]
	}
	return total
}

// beats reports whether a state is no worse than another even after paying the penalties for what only the other
// covers.
func (f *penalties) beats(s *state, covered uint64, cost int64) bool {
	return s.cost+f.of(covered&^s.covered) <= cost
}

// firstToBeat returns the place of the first state that beats another, or their number.
func (f *penalties) firstToBeat(states []state, covered uint64, cost int64) int {
	if each := f.uniform; each >= 0 {
		for k := range states {
			if s := &states[k]; s.cost+each*int64(bits.OnesCount64(covered&^s.covered)) <= cost {
				return k
			}
		}
		return len(states)
	}
	k := 0
	for k < len(states) && !f.beats(&states[k], covered, cost) {
		k++
	}
	return k
}

// A join that has found so many states picks some champions, and again whenever they have doubled.
const firstElection = 4096

// champions returns a few states that between them beat most of a sample. Testing against those is far cheaper than
// keeping a state.
func (f *penalties) champions(states []state) (chosen []state) {
	const most, sampled, entrants = 12, 256, 512
	field := slices.Clone(states[:min(entrants, len(states))])
	worth := func(s state) int64 { return s.cost + f.of(f.all&^s.covered) }
	for i, s := range states {
		if rival := &field[i%entrants]; worth(s) < worth(*rival) {
			*rival = s
		}
	}
	beaten, stride := make([]bitset.Set, len(field)), len(states)/2/sampled
	for i := range field {
		beaten[i] = bitset.New(sampled)
		for k := range sampled {
			if s := &states[len(states)-1-k*stride]; f.beats(&field[i], s.covered, s.cost) {
				beaten[i].Add(int32(k))
			}
		}
	}
	standing := bitset.New(sampled)
	for k := range int32(sampled) {
		standing.Add(k)
	}
	for len(chosen) < most {
		best, mostBeaten := 0, 0
		for i := range field {
			if count := standing.CountShared(beaten[i]); count > mostBeaten {
				best, mostBeaten = i, count
			}
		}
		if mostBeaten < 2 {
			break
		}
		chosen = append(chosen, field[best])
		for k := range beaten[best].All() {
			standing.Remove(k)
		}
	}
	return chosen
}
