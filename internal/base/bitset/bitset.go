// Package bitset holds sets of small indices, a bit each.
package bitset

import (
	"iter"
	"math/bits"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Set is a set of indices. Sets that are combined must have the same length.
type Set []uint64

// New returns an empty set with room for the indices below n.
func New(n int) Set { return make(Set, (n+63)/64) }

// FromLists returns each list as a set of indices below n.
func FromLists(lists *matrix.Lists, n int) []Set {
	words := (n + 63) / 64
	sets, storage := make([]Set, lists.Len()), make(Set, words*lists.Len())
	for i := range sets {
		sets[i] = storage[i*words : (i+1)*words : (i+1)*words]
		for _, item := range lists.At(int32(i)) {
			sets[i].Add(item)
		}
	}
	return sets
}

// Has reports whether i is in the set.
func (s Set) Has(i int32) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add puts i into the set.
func (s Set) Add(i int32) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out of the set.
func (s Set) Remove(i int32) { s[i>>6] &^= 1 << (i & 63) }

// Flip adds i if the set lacks it, and removes it if not.
func (s Set) Flip(i int32) { s[i>>6] ^= 1 << (i & 63) }

// Toggle flips each index of another set.
func (s Set) Toggle(other Set) {
	for k, word := range other {
		s[k] ^= word
	}
}

// FirstShared returns the least index that is in both sets, or −1.
func (s Set) FirstShared(other Set) int32 {
	for k, word := range s {
		word &= other[k]
		if word != 0 {
			return int32(k<<6 + bits.TrailingZeros64(word))
		}
	}
	return -1
}

// Shared yields, ascending, the indices that are in both sets.
func (s Set) Shared(other Set) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for k := range s {
			for word := s[k] & other[k]; word != 0; word &= word - 1 {
				if !yield(int32(k<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// All yields the indices, ascending.
func (s Set) All() iter.Seq[int32] { return s.Shared(s) }

// InsideWithin reports whether other has every index of s that mask has.
func (s Set) InsideWithin(other, mask Set) bool {
	for k, word := range s {
		if word&mask[k]&^other[k] != 0 {
			return false
		}
	}
	return true
}

// Keep removes the members that another set lacks.
func (s Set) Keep(other Set) {
	for i, word := range other {
		s[i] &= word
	}
}

// Join adds the members of another set.
func (s Set) Join(other Set) {
	for i, word := range other {
		s[i] |= word
	}
}

// CountShared returns how many members another set has too.
func (s Set) CountShared(other Set) (count int) {
	for i, word := range other {
		count += bits.OnesCount64(s[i] & word)
	}
	return count
}

// Intersect makes s the members that a set shares with four others, and reports whether there are any.
func (s Set) Intersect(first Set, others *[4]Set) bool {
	var found uint64
	a, b, c, d := others[0][:len(s)], others[1][:len(s)], others[2][:len(s)], others[3][:len(s)]
	for i, word := range first[:len(s)] {
		word &= a[i] & b[i] & c[i] & d[i]
		s[i], found = word, found|word
	}
	return found != 0
}
