package differ

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/minic-solver/minic/internal/ruledtest"
)

// TestRules is TestQuestion for a mix of rules, which may leave no answer.
func (t *Tester) TestRules(ctx context.Context, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, 2))
	drawn := ruledtest.Draw(random, within(random, 16, 44))
	p, err := drawn.Build()
	if err != nil {
		return fmt.Errorf("seed %d: %w", seed, err)
	}
	value := func(sets []int) (float64, bool) {
		value, isAnswer := drawn.Value(drawn.Counts(sets, nil))
		return float64(value), isAnswer
	}
	return t.testAsked(ctx, seed, random, &judged{p, drawn.Question, drawn.Kind, value})
}
