package hugepage

import "testing"

func TestLargeSlicesAreOrdinaryOnes(t *testing.T) {
	items := Make[int32](3, leastBytes)
	items[2] = 7
	grown := Grow(items, 2*leastBytes)
	if len(grown) != 3 || cap(grown) < 3+2*leastBytes || grown[2] != 7 || grown[:4][3] != 0 ||
		&Grow(items, 5)[0] != &items[0] {
		t.Errorf("grew to %d of %d", len(grown), cap(grown))
	}
}
