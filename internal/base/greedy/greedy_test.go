package greedy

import (
	"testing"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestCoversUnderAnyPrices(t *testing.T) {
	for seed := range 1000 {
		random := covertest.Random(seed)
		m := covertest.Matrix(random, 40, 30)
		prices := make([]float64, m.NumRows())
		for row := range prices {
			prices[row] = random.Float64() * float64(seed%5)
		}
		meter := work.NewMeter(work.Unlimited)
		for _, cover := range [][]int32{
			Cover(m, prices, meter), coverInBands(m, prices, meter), Complete(m, []int32{0}),
		} {
			if !m.IsCover(cover) {
				t.Fatalf("seed %d: %v is not a cover", seed, cover)
			}
		}
	}
}

func TestBandsKeepTheOrderOfScores(t *testing.T) {
	scores := []float32{-1e30, -8, -7, -1e-9, 0, 1e-9, 1, 1.1, 1e30}
	for i := 1; i < len(scores); i++ {
		if bandOf(scores[i-1]) >= bandOf(scores[i]) {
			t.Errorf("%v is not in a band before %v", scores[i-1], scores[i])
		}
	}
}
