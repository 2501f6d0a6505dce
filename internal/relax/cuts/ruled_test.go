package cuts

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// knapsacks draws a few rows of unequal amounts, some with mosts, on columns that may repeat.
func knapsacks(random *rand.Rand) *matrix.Matrix {
	const cols = 7
	cost, repeat := make([]int64, cols), make([]int32, cols)
	for col := range cost {
		cost[col], repeat[col] = 1+random.Int64N(20), 1+random.Int32N(2)*random.Int32N(3)
	}
	var rows matrix.RuledRows
	for range 1 + random.IntN(3) {
		var total int64
		for col := range int32(cols) {
			amount := 1 + random.Int64N(30)
			rows.Push(col, amount)
			total += amount * int64(repeat[col])
		}
		rows.Close(total/3, []int64{matrix.NoMost, total/3 + 5}[random.IntN(2)])
	}
	return rows.Matrix(cost, repeat)
}

func TestRoundingKeepsEveryCoverAndRaisesTheBound(t *testing.T) {
	const cases = 300
	raised, meter := 0, work.NewMeter(work.Unlimited)
	for seed := range cases {
		m := knapsacks(covertest.Random(seed))
		var values []float64
		last := m
		for root := lp.Guess(m); root != nil && len(values) < 5; {
			last = root.Matrix
			relaxation := lp.NewRuledFactory(m, root).From(root, matrix.NewResidual(last), meter)
			if relaxation.Solve(math.Inf(1), meter) != lp.Optimal {
				break
			}
			values, root = append(values, relaxation.Objective()), Round(lp.RootOf(relaxation, meter), nil, meter)
		}
		if len(values) > 1 && values[len(values)-1] > values[0]+0.1 {
			raised++
		}
		for counts, col := make([]int32, m.NumCols()), 0; col < len(counts); {
			if choice := matrix.Listed(counts); m.IsCover(choice) && !last.IsCover(choice) {
				t.Fatalf("seed %d: a cut rules out %v", seed, counts)
			}
			for col = 0; col < len(counts) && counts[col] == m.Rules.Repeat[col]; col++ {
				counts[col] = 0
			}
			if col < len(counts) {
				counts[col]++
			}
		}
	}
	if raised < cases*2/3 {
		t.Errorf("the cuts raised only %d bounds of %d", raised, cases)
	}
}
