package matrix

import (
	"math/bits"
	"slices"
)

// Twins groups the lists that are equal and, if colours is not nil, of one colour. It returns the
// first list of each group, ascending, and the whole group of each. If it is stopped, it returns neither.
func (l *Lists) Twins(colours []int64, stop Stop) (firsts []int32, groups [][]int32) {
	// An open-addressed table holds each group's number, from 1.
	slots, groupOf := zeroed(nil, 2<<bits.Len(uint(l.Len()))), make([]int32, l.Len())
	poll, mask := poller{stop: stop}, uint64(len(slots)-1)
	for list := range int32(l.Len()) {
		isTwin := func(other int32) bool {
			return (colours == nil || colours[other] == colours[list]) && slices.Equal(l.At(other), l.At(list))
		}
		var hash uint64
		if colours != nil {
			hash = uint64(colours[list])
		}
		for _, item := range l.At(list) {
			hash = bits.RotateLeft64((hash+uint64(item)+1)*0x9e3779b97f4a7c15, 32)
		}
		at := hash * 0x9e3779b97f4a7c15 >> 32 & mask
		for slots[at] != 0 && !isTwin(firsts[slots[at]-1]) {
			at = (at + 1) & mask
		}
		if slots[at] == 0 {
			firsts = append(firsts, list)
			slots[at] = int32(len(firsts))
		}
		groupOf[list] = slots[at] - 1
		if poll.stopsAfter(8 + int(l.Size(list))) {
			return nil, nil
		}
	}
	members := Group(groupOf, Identity(l.Len()), len(firsts))
	groups = make([][]int32, len(firsts))
	for group := range groups {
		groups[group] = slices.Clip(members.At(int32(group)))
	}
	return firsts, groups
}
