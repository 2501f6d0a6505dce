package gains

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"
)

// sorted returns those of some columns that the budget allows, from the greatest gain for their cost down.
func (s *search) sorted(t *table, places []int32, most int32, budget int64) []int32 {
	if !s.unicost {
		places = slices.DeleteFunc(places, func(at int32) bool { return s.Cost[t.cols[at]] > budget })
		slices.SortFunc(places, func(a, b int32) int {
			highA, lowA := bits.Mul64(uint64(s.gains[a]), uint64(s.Cost[t.cols[b]]))
			highB, lowB := bits.Mul64(uint64(s.gains[b]), uint64(s.Cost[t.cols[a]]))
			return cmp.Or(cmp.Compare(highB, highA), cmp.Compare(lowB, lowA))
		})
		s.Spend(80 * len(places))
		return append(s.order[:0], places...)
	}
	next, order, start := s.tally[:most+1], s.order[:len(places)], int32(0)
	clear(next)
	for _, at := range places {
		next[s.gains[at]]++
	}
	for gain := most; gain > 0; gain-- {
		next[gain], start = start, start+next[gain]
	}
	for _, at := range places {
		order[next[s.gains[at]]] = at
		next[s.gains[at]]++
	}
	return order
}

// countBranches returns how many of the sorted columns must be dropped before the rest cannot cover the open rows.
func (s *search) countBranches(t *table, order []int32, open, picks int32, budget int64) int {
	return sort.Search(len(order), func(first int) bool {
		rest, missing, left := order[first:], open, budget
		if !s.unicost && s.largestGains(rest, picks) < int64(open) {
			return true
		}
		for _, at := range rest { // the fractional knapsack
			cost := s.Cost[t.cols[at]]
			if cost > left {
				highHad, lowHad := bits.Mul64(uint64(s.gains[at]), uint64(left))
				highNeeded, lowNeeded := bits.Mul64(uint64(missing), uint64(cost))
				return highHad < highNeeded || highHad == highNeeded && lowHad < lowNeeded
			}
			missing, left = missing-s.gains[at], left-cost
			if missing <= 0 {
				return false
			}
		}
		return true
	})
}

// largestGains adds up so many of them.
func (s *search) largestGains(places []int32, picks int32) (sum int64) {
	top := s.tally[:min(int(picks), len(places))] // descending
	clear(top)
	for _, at := range places {
		gain, i := s.gains[at], len(top)-1
		if gain > top[i] {
			for sum += int64(gain - top[i]); i > 0 && top[i-1] < gain; i-- {
				top[i] = top[i-1]
			}
			top[i] = gain
		}
	}
	return sum
}

// preferShortRow moves the columns of the shortest open row to the front, as the branches, if they are far fewer.
func (s *search) preferShortRow(t *table, order []int32, mask []uint32, picks int32, branches int) ([]int32, int) {
	const fewestPicks, farFewer = 5, 2
	if picks < fewestPicks {
		return order, branches
	}
	shortest, plane, bit := len(order)+1, 0, uint32(0)
	for p, open := range mask {
		if open == 0 {
			continue
		}
		var digits [32]uint32 // each row's length, in binary
		for _, at := range order {
			for digit, carry := 0, t.column(at)[p*lanes]&open; carry != 0; digit++ {
				digits[digit], carry = digits[digit]^carry, digits[digit]&carry
			}
		}
		length := 0
		for digit := bits.Len(uint(len(order))) - 1; digit >= 0; digit-- {
			if shorter := open &^ digits[digit]; shorter != 0 {
				open = shorter
			} else {
				length |= 1 << digit
			}
		}
		if length < shortest {
			shortest, plane, bit = length, p, open&-open
		}
	}
	s.Spend(8 * len(order) * len(mask))
	if farFewer*shortest > branches {
		return order, branches
	}
	others, holders := s.places[:0], order[:0]
	for _, at := range order {
		if t.column(at)[plane*lanes]&bit != 0 {
			holders = append(holders, at)
		} else {
			others = append(others, at)
		}
	}
	return append(holders, others...), shortest
}
