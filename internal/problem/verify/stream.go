package verify

import (
	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/model"
)

// Stream checks the covers of a long listing. Each mostly begins as the one before did, so only the rest is looked at.
type Stream struct {
	members matrix.Lists
	sets    []int // the last cover

	// Where each element needs one set: the elements of each set, and those that each beginning of the cover has.
	masks, unions []bitset.Set

	// Otherwise: the sets that each element has, and how many elements have too few or too many.
	totals, needs, mosts []int64
	broken               int
}

// NewStream returns nil for a question that is more than needs and mosts of different sets. Some elements are skipped.
func NewStream(a *model.Asked, skipped []int) *Stream {
	const mostBits = 1 << 28
	if a.Goal != model.CoverAll || a.HasAmounts() || a.Sides != nil || a.Repeats != nil {
		return nil
	}
	elements := a.Elements.Len()
	s := &Stream{members: a.BySet(), totals: make([]int64, elements)}
	for element := range elements {
		s.needs, s.mosts = append(s.needs, a.Need(element)), append(s.mosts, a.Most(element))
	}
	for _, element := range skipped {
		s.needs[element] = 0
	}
	needless := bitset.New(elements)
	for element := range 64 * len(needless) {
		if element >= elements || s.needs[element] == 0 {
			needless.Add(int32(element))
		} else {
			s.broken++
		}
	}
	if !a.HasMosts() && !a.NeedsSeveral() && matrix.Area(a.Sets.Len(), elements) <= mostBits {
		s.masks, s.unions = bitset.FromLists(&s.members, elements), []bitset.Set{needless}
	}
	return s
}

// IsCover reports whether some different sets meet every need, and pass no most.
func (s *Stream) IsCover(sets []int) bool {
	same := 0
	for same < min(len(sets), len(s.sets)) && sets[same] == s.sets[same] {
		same++
	}
	if s.masks != nil {
		s.sets = append(s.sets[:same], sets[same:]...)
		return s.unite(same)
	}
	s.book(s.sets[same:], -1)
	s.book(sets[same:], 1)
	s.sets = append(s.sets[:same], sets[same:]...)
	return s.broken == 0
}

func (s *Stream) unite(from int) bool {
	for i := from; i < len(s.sets); i++ {
		if i+1 == len(s.unions) {
			s.unions = append(s.unions, make(bitset.Set, len(s.unions[0])))
		}
		union := s.unions[i+1]
		before, added := s.unions[i][:len(union)], s.masks[s.sets[i]][:len(union)]
		for word := range union {
			union[word] = before[word] | added[word]
		}
	}
	all := ^uint64(0)
	for _, word := range s.unions[len(s.sets)] {
		all &= word
	}
	return all == ^uint64(0)
}

func (s *Stream) book(sets []int, change int64) {
	for _, set := range sets {
		for _, element := range s.members.At(int32(set)) {
			s.broken -= s.breaks(element)
			s.totals[element] += change
			s.broken += s.breaks(element)
		}
	}
}

func (s *Stream) breaks(element int32) int {
	if total := s.totals[element]; total < s.needs[element] || total > s.mosts[element] {
		return 1
	}
	return 0
}
