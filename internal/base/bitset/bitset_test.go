package bitset

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
)

func TestOperationsAcrossWords(t *testing.T) {
	var lists matrix.Lists
	lists.Add(0, 63, 64, 129)
	lists.Add(1, 64, 129)
	sets := FromLists(&lists, 130)
	a, b := sets[0], sets[1]
	shared := slices.Collect(a.Shared(b))
	if !slices.Equal(shared, []int32{64, 129}) || a.FirstShared(b) != 64 || !b.InsideWithin(a, a) ||
		b.InsideWithin(a, b) {
		t.Errorf("they share %v", shared)
	}
	a.Toggle(b)
	a.Flip(2)
	a.Remove(0)
	all := slices.Collect(a.All())
	if !slices.Equal(all, []int32{1, 2, 63}) || a.Has(64) || a.FirstShared(New(130)) != -1 {
		t.Errorf("left %v", all)
	}
}
