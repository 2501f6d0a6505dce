package cube

import (
	"math"

	"github.com/minic-solver/minic/internal/base/work"
)

// Searcher looks for gaps: parts of a region that a cover misses. It splits on
// one input at a time. An input on which the cubes all lean one way needs no
// split, since the other side is the emptier (the unate rule of Brayton,
// Hachtel, McMullen and Sangiovanni-Vincentelli).
//
// Once its meter is exhausted it sees gaps everywhere, which is the safe error.
type Searcher struct {
	*Space
	Meter *work.Meter

	gap     Cube
	ids     []int32
	lacking []uint64 // a stack of cubes, each as the bits of the region that it lacks
	weights []int    // of each bit; all 0 between two uses
	weighed Cube
}

// NewSearcher returns a searcher for one goroutine.
func (s *Space) NewSearcher(meter *work.Meter) *Searcher {
	return &Searcher{Space: s, Meter: meter, gap: s.Empty(), weights: make([]int, 64*s.inputWords), weighed: s.Empty()}
}

// Covers reports whether the cubes of an index hold every point of a region.
func (s *Searcher) Covers(x *Index, region Cube) bool {
	s.Meter.Spend(x.Effort())
	s.ids = x.AppendMeeting(s.ids[:0], region)
	for output := range s.OutputPart(region).Ones() {
		if s.findGap(x.Cubes, s.ids, region, s.OutputBit(output)) {
			return false
		}
	}
	return true
}

// Sweep fills the gaps that an index leaves in a region. For each, fill must add to
// the index one cube that meets the gap, and must not keep the gap.
// Sweep reports whether it finished before the meter was exhausted.
func (s *Searcher) Sweep(x *Index, region Cube, fill func(gap Cube)) bool {
	// Each search starts from the top, so a region with many gaps is better split.
	const fillsBeforeSplit = 24
	s.Meter.Spend(x.Effort())
	ids, fills := x.AppendMeeting(nil, region), 0
	for output := range s.OutputPart(region).Ones() {
		for s.findGap(x.Cubes, ids, region, s.OutputBit(output)) {
			if s.Meter.Exhausted() {
				return false
			}
			fills++
			if fills > fillsBeforeSplit {
				return s.sweepParts(x, region, ids[len(ids)-1], fill)
			}
			fill(s.gap.Clone())
			ids = append(ids, int32(len(x.Cubes)-1))
		}
	}
	return true
}

// sweepParts splits a region that has a gap, on a variable in which one of its cubes is narrower.
func (s *Searcher) sweepParts(x *Index, region Cube, cube int32, fill func(gap Cube)) bool {
	variable := s.Inputs
	if s.Values(region, variable) == 1 {
		variable = s.VariableOf(region.Clone().Remove(x.Cubes[cube]).First())
	}
	part := region.Clone()
	for bit := s.first[variable]; bit < s.end[variable]; bit++ {
		s.Assign(part, bit)
		if region.Has(bit) && !s.Sweep(x, part, fill) {
			return false
		}
	}
	return true
}

// findGap leaves in s.gap a part of the region, with one output, that none of the given cubes meets. They all meet the
// region.
func (s *Searcher) findGap(cubes Cover, ids []int32, region Cube, outputBit int) bool {
	s.lacking = s.lacking[:0]
	s.Meter.Spend(len(ids))
	for _, id := range ids {
		c := cubes[id]
		if !c.Has(outputBit) {
			continue
		}
		var lacks uint64
		for i, word := range s.InputPart(region) {
			s.lacking = append(s.lacking, word&^c[i])
			lacks |= word &^ c[i]
		}
		if lacks == 0 {
			return false
		}
	}
	s.Assign(s.gap.Load(region), outputBit)
	return s.narrow(0)
}

// narrow looks in s.gap for a part that the cubes on the stack, from base on, miss. It may change those cubes, and, if
// it fails, s.gap.
func (s *Searcher) narrow(base int) bool {
	for s.dropUnate(base) {
	}
	top := len(s.lacking)
	if top == base || s.Meter.Exhausted() {
		return true
	}
	heaviest := s.heaviestBit(base)
	first, end := s.Bits(s.VariableOf(heaviest))
	s.lacking = append(s.lacking, s.InputPart(s.gap)...)
	saved := len(s.lacking)
	for bit, left := heaviest, end-first; left > 0; left-- {
		s.lacking = s.lacking[:saved]
		if Cube(s.lacking[top:]).Has(bit) && s.pushCofactor(base, top, bit) {
			s.Assign(s.gap.Load(s.lacking[top:saved]), bit)
			if s.narrow(saved) {
				return true
			}
		}
		bit++
		if bit == end {
			bit = first
		}
	}
	return false
}

// dropUnate gives each binary input that some cubes lack one value of, and none the other, that value. It reports
// whether there was one.
func (s *Searcher) dropUnate(base int) bool {
	words, dropped := s.inputWords, false
	for i, zeros := range s.zeroBits {
		s.Meter.Spend(2 * (len(s.lacking) - base) / words)
		var lacked uint64
		for at := base + i; at < len(s.lacking); at += words {
			lacked |= s.lacking[at]
		}
		unate := (lacked ^ lacked>>1) & zeros
		unate |= unate << 1
		if unate == 0 {
			continue
		}
		s.gap[i] &^= unate &^ lacked
		kept := base
		for at := base; at < len(s.lacking); at += words {
			if s.lacking[at+i]&unate == 0 {
				for word := range words {
					s.lacking[kept+word] = s.lacking[at+word]
				}
				kept += words
			}
		}
		s.lacking, dropped = s.lacking[:kept], true
	}
	return dropped
}

// heaviestBit returns the value to try first: of the input that weighs most, the one that escapes the largest cubes.
// A sample of the largest is enough to tell.
func (s *Searcher) heaviestBit(base int) (heaviest int) {
	const sample, spread = 48, 4
	words, fewest := s.inputWords, math.MaxInt
	s.Meter.Spend(30 + 2*(len(s.lacking)-base))
	for at := base; at < len(s.lacking); at += words {
		c := Cube(s.lacking[at : at+words])
		fewest = min(fewest, c.Count())
		if fewest == 1 { // the other values are covered
			return c.First()
		}
	}
	clear(s.weighed)
	for at, left := base, sample; at < len(s.lacking) && left > 0; at += words {
		c := Cube(s.lacking[at : at+words])
		if excess := c.Count() - fewest; excess <= spread {
			left--
			s.Meter.Spend(3 * fewest)
			s.weighed.Join(c)
			for bit := range c.Ones() {
				s.weights[bit] += 16 << (spread - excess)
			}
		}
	}
	most := 0
	for bit := range s.weighed.Ones() {
		weight := s.weights[bit]
		if bit < 2*s.Binary {
			other := s.weights[bit^1]
			weight += other*15/16 + 2*min(weight, other)
		}
		if weight > most {
			heaviest, most = bit, weight
		}
	}
	for bit := range s.weighed.Ones() {
		s.weights[bit] = 0
	}
	return heaviest
}

// pushCofactor pushes those of the cubes from base to top that allow a value. It fails if one of them then covers the
// region.
func (s *Searcher) pushCofactor(base, top, bit int) bool {
	first, end := s.Bits(s.VariableOf(bit))
	s.Meter.Spend(3 * (top - base))
	for at := base; at < top; at += s.inputWords {
		if s.lacking[at+bit>>6]>>(bit&63)&1 != 0 {
			continue
		}
		var lacks uint64
		for i := range s.inputWords {
			word := s.lacking[at+i]
			if 64*i < end {
				word &^= span(i, first, end)
			}
			s.lacking, lacks = append(s.lacking, word), lacks|word
		}
		if lacks == 0 {
			return false
		}
	}
	return true
}
