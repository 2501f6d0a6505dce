package kernel_test

import (
	"fmt"
	"math/bits"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/kernel"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestBitKernelsAgreeWithThePortableOnes(t *testing.T) {
	for seed := range 500 {
		random := covertest.Random(seed)
		planes, columns := 1+random.IntN(1+seed%70), kernel.BlockColumns*(1+random.IntN(5))
		table, mask, open := make([]uint32, planes*columns), make([]uint32, planes), 0
		for i := range table {
			table[i] = random.Uint32() | -uint32(seed%2*min(random.IntN(20), 1))
		}
		for i := range mask {
			mask[i] = random.Uint32() | 1 | -uint32(seed%3/2)
			open += bits.OnesCount32(mask[i])
		}
		var outcomes []string
		for _, k := range kernel.AvailableBits() {
			counts, places, fewer := make([]int32, columns), make([]int32, columns), (open+31)/32
			most := k.Overlaps(table, mask, counts)
			places = places[:k.Above(places, counts, counts[0]-1)]
			squeezed, again := make([]uint32, fewer*columns), make([]int32, columns)
			k.Squeeze(squeezed, fewer, table, mask, places)
			k.Overlaps(squeezed, slices.Repeat([]uint32{^uint32(0)}, fewer), again)
			if most != slices.Max(counts) || again[len(places)-1] != counts[places[len(places)-1]] {
				t.Fatalf("seed %d: the kernels contradict one another", seed)
			}
			outcomes = append(outcomes, fmt.Sprint(most, counts, places, squeezed))
			if outcomes[len(outcomes)-1] != outcomes[0] {
				t.Fatalf("seed %d: %q", seed, outcomes)
			}
		}
	}
}
