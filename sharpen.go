package minic

import (
	"context"
	"math/rand/v2"

	"github.com/minic-solver/minic/internal/base/work"
)

// sharpen looks for elements that the LP's fractions miss. Whole covers near the optimum miss only rare and long
// elements, which say little to the LP, and a proof on those alone can take twenty times as long. The oracle knows no
// fractions, so it is shown choices that take each set by a chance in proportion to its fraction.
//
// It returns the task with what was found.
func (r *rounds) sharpen(ctx context.Context, t *task) (*task, error) {
	const patience, triesPerPatience = 10, 4 // the choices in a row that may find nothing, and the others that earn one
	if r.isAdding {                          // its oracle knows the problem, and picks hard elements by itself
		r.fractionsBySet(ctx, t)
		return t, nil
	}
	random := rand.New(rand.NewPCG(r.focus.Seed, 0))
	var fractions []float64 // by set
	for tries, fruitless := 0, 0; fruitless < patience+tries/triesPerPatience && work.Ended(ctx) == nil; tries++ {
		if fruitless == 0 {
			fractions = r.fractionsBySet(ctx, t)
		}
		var cols []int32
		for col, generosity := 0, 0.5+1.5*random.Float64(); col < len(t.Sets); col++ {
			if random.Float64() < generosity*fractions[t.Sets[col]] {
				cols = append(cols, int32(col))
			}
		}
		elements, err := r.learn(t.Cover(cols))
		fruitless++
		if err == nil && isAnyMissed(elements, fractions) {
			fruitless = 0
			t, err = r.newTask(ctx)
		}
		if err != nil || t.Matrix == nil {
			return t, err
		}
	}
	return r.newTask(ctx)
}

func (r *rounds) fractionsBySet(ctx context.Context, t *task) []float64 {
	byColumn, used := r.focus.Fractions(ctx, t.Matrix)
	r.spent += used
	fractions := make([]float64, t.Problem.Sets.Len())
	for col, fraction := range byColumn {
		fractions[t.Sets[col]] = fraction
	}
	return fractions
}

// isAnyMissed reports whether some fractions give one of the elements clearly less than a whole set.
func isAnyMissed(elements [][]int32, fractions []float64) bool {
	const nearlyWhole = 0.99
	for _, sets := range elements {
		var given float64
		for _, set := range sets {
			given += fractions[set]
		}
		if given < nearlyWhole {
			return true
		}
	}
	return false
}
