package kernel_test

import (
	"fmt"
	"testing"

	"github.com/minic-solver/minic/internal/base/kernel"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestMaskKernelsAgreeWithThePortableOnes(t *testing.T) {
	for seed := range 2000 {
		random := covertest.Random(seed)
		rows := make([]uint64, 1+seed%40)
		for i := range rows {
			rows[i] = random.Uint64() | random.Uint64()
		}
		test, free := uint64(1)<<random.IntN(64), random.Uint64()>>random.IntN(64)<<(seed%3)
		var outcomes []string
		for _, k := range kernel.AvailableMasks() {
			into := make([]uint64, len(rows)+kernel.MaskSlack)
			kept, all, some, isAnyBare := k.Sift(into, rows[1:], test, test*uint64(seed/40%2), free)
			outcomes = append(outcomes, fmt.Sprint(into[:kept], all, some, isAnyBare, k.Shortest(rows, free)))
			if outcomes[len(outcomes)-1] != outcomes[0] {
				t.Fatalf("seed %d: %q", seed, outcomes)
			}
		}
	}
}
