package model

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/minic-solver/minic/internal/base/bitset"
)

// Markers is a problem whose sets have a value, or none, for each of some samples. Its elements are the pairs of
// samples, which are too many to list. A marker holds a pair if it has two different values for them.
type Markers struct {
	Samples Names
	// A value is a number, with its bits in planes. The first plane says whether it is known. Each plane has a word for
	// the first 64 markers of each sample, then one for the next 64, and so on.
	planes [][]uint64
	count  int
	values int // the most that one marker has
}

// Unknown is the value that tells nothing apart.
const Unknown = -1

// Pair is two samples.
type Pair [2]int32

// Add appends a marker, with its value for each sample.
func (m *Markers) Add(values []int32) {
	samples, first := m.Samples.Len(), m.count/64*m.Samples.Len()
	for len(m.planes) <= bits.Len32(uint32(max(slices.Max(values), 0))) {
		m.planes = append(m.planes, nil)
	}
	for i, plane := range m.planes {
		m.planes[i] = append(plane, make([]uint64, first+samples-len(plane))...)
	}
	for sample, value := range values {
		if value == Unknown {
			continue
		}
		for rest := uint32(value)<<1 | 1; rest != 0; rest &= rest - 1 {
			m.planes[bits.TrailingZeros32(rest)][first+sample] |= 1 << (m.count % 64)
		}
	}
	m.count, m.values = m.count+1, max(m.values, int(slices.Max(values))+1)
}

// Only returns some of the markers, side by side.
func (m *Markers) Only(markers []int) *Markers {
	few, values := &Markers{Samples: m.Samples}, make([]int32, m.Samples.Len())
	for _, marker := range markers {
		for sample := range values {
			at, coded := marker/64*len(values)+sample, int32(0)
			for i, plane := range m.planes {
				coded |= int32(plane[at]>>(marker%64)&1) << i
			}
			values[sample] = coded>>1 - 1 + coded&1
		}
		few.Add(values)
	}
	return few
}

// telling returns which of 64 markers tell a pair apart.
func (m *Markers) telling(pair Pair, word int) (differ uint64) {
	a, b := word*m.Samples.Len()+int(pair[0]), word*m.Samples.Len()+int(pair[1])
	for _, plane := range m.planes[1:] {
		differ |= plane[a] ^ plane[b]
	}
	return differ & m.planes[0][a] & m.planes[0][b]
}

// Count returns how many markers tell a pair apart, or at least so many.
func (m *Markers) Count(pair Pair, enough int) (count int) {
	for word := 0; 64*word < m.count && count < enough; word++ {
		count += bits.OnesCount64(m.telling(pair, word))
	}
	return count
}

// Holders returns the markers that tell a pair apart.
func (m *Markers) Holders(pair Pair) []int32 {
	all := bitset.New(m.count)
	for word := range all {
		all[word] = m.telling(pair, word)
	}
	return slices.AppendSeq(make([]int32, 0, all.CountShared(all)), all.All())
}

// EachShort visits the pairs that fewer than so many markers tell apart.
func (m *Markers) EachShort(need int, visit func(Pair)) {
	for a := range int32(m.Samples.Len()) {
		for b := a + 1; int(b) < m.Samples.Len(); b++ {
			if m.Count(Pair{a, b}, need) < need {
				visit(Pair{a, b})
			}
		}
	}
}

// AddPair adds a pair to a growing problem of these markers.
func (m *Markers) AddPair(g *Growing, pair Pair) error {
	name := m.Samples.At(int(pair[0])) + " vs " + m.Samples.At(int(pair[1]))
	for _, isTaken := g.Elements.Find(name); isTaken; _, isTaken = g.Elements.Find(name) {
		name += "'"
	}
	return g.AddElement(name, m.Holders(pair), nil)
}

// WithPairs returns a problem of markers as an ordinary one, whose elements are the pairs that some of the markers tell
// apart less than so often.
func (p *Problem) WithPairs(markers []int, need int) (*Problem, error) {
	const mostEntries = 100_000_000
	var pairs []Pair
	p.Markers.Only(markers).EachShort(need, func(pair Pair) { pairs = append(pairs, pair) })
	g, entries := Grow(p), 0
	g.p.Markers = nil
	for _, pair := range pairs {
		entries += 1 + p.Markers.Count(pair, p.Sets.Len())
		if entries > mostEntries {
			return nil, fmt.Errorf("this needs a list of %d pairs of samples, which would have more than %d entries",
				len(pairs), mostEntries)
		}
	}
	for _, pair := range pairs {
		if err := p.Markers.AddPair(g, pair); err != nil {
			return nil, err
		}
	}
	return g.Problem()
}

// Listed returns a problem with all its elements at hand.
func (p *Problem) Listed() (*Problem, error) {
	switch {
	case p.LacksRadius:
		return nil, errors.New("the least radius can only be solved for; give a radius")
	case p.Markers != nil:
		return p.WithPairs(nil, 1)
	}
	return p, nil
}

// LeastToTellApart returns a cost below which no markers tell all samples apart, since each splits a group of them
// into no more groups than it has values.
func (p *Problem) LeastToTellApart() (cost int64) {
	costs, m := slices.Sorted(slices.Values(p.Units)), p.Markers
	for taken, groups := 0, int64(1); groups < int64(m.Samples.Len()) && taken < m.count; taken++ {
		cost, groups = cost+(&Costs{Units: costs}).Cost(taken), groups*int64(m.values)
	}
	return cost
}
