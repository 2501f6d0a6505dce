package heap

import (
	"maps"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/covertest"
)

func TestAgreesWithAMap(t *testing.T) {
	const n = 50
	var h Min[int]
	h.Track(n)
	random, keys := covertest.Random(1), map[int32]int{}
	for range 20_000 {
		index, key := random.Int32N(n), random.IntN(100)
		if _, has := keys[index]; has != h.Has(index) {
			t.Fatalf("wrong about holding %d", index)
		} else if has {
			h.Update(index, key)
		} else {
			h.Push(index, key)
		}
		keys[index] = key
		if random.IntN(3) == 0 {
			if top := h.Pop(); top.Key != keys[top.Index] || top.Key != slices.Min(slices.Collect(maps.Values(keys))) {
				t.Fatalf("popped %v from %v", top, keys)
			} else {
				delete(keys, top.Index)
			}
		}
	}
}

func TestUntrackedHeapSorts(t *testing.T) {
	h := Of([]Item[float64]{{5, 0}, {1, 0}, {4, 1}, {2, 2}})
	h.RaiseTop(3)
	h.Rekey(func(key float64) float64 { return 2 * key })
	var keys []float64
	for h.Len() > 0 {
		keys = append(keys, h.Pop().Key)
	}
	if !slices.Equal(keys, []float64{4, 6, 8, 10}) {
		t.Errorf("popped %v", keys)
	}
}
