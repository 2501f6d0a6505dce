package differ

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic"
)

// asked is a question about a problem, with whole costs and weights.
type asked struct {
	*problem
	minic.Question
	costs, weights []int64
	needs          []int
}

func drawQuestion(random *rand.Rand) *asked {
	p := draw(random)
	a := &asked{problem: p, costs: p.peerCosts()}
	heaviest, mostNeed := []int64{1, 3, 100, 10_000}[random.IntN(4)], []int{1, 1, 2, 3}[random.IntN(4)]
	needsDiffer := random.IntN(2) // equal needs keep a problem's symmetry
	for row, cols := range p.rows {
		a.weights = append(a.weights, 1+random.Int64N(heaviest))
		a.needs = append(a.needs, min(mostNeed-needsDiffer*random.IntN(mostNeed), len(cols)))
		if heaviest == 3 && random.IntN(20) == 0 {
			a.MustCover = append(a.MustCover, row)
		}
	}
	var some []int // an answer, from which the limit is taken
	for row, cols := range p.rows {
		if slices.Contains(a.MustCover, row) || random.IntN(len(p.rows)) < 5 {
			some = append(some, cols[:a.needs[row]]...)
		}
	}
	some = slices.Compact(slices.Sorted(slices.Values(some)))
	switch cost, _, _ := a.judge(some); random.IntN(3 + min(mostNeed-1, 1)) {
	case 0:
		a.Budget = new(float64(cost))
	case 1:
		a.MaxSets = new(len(some))
	case 2:
		a.CoverShare = new(float64(within(random, 8, 15)) / 16)
	}
	return a
}

// judge returns what some sets come to, and whether they are an answer.
func (a *asked) judge(sets []int) (cost, covered int64, isAnswer bool) {
	var total int64
	isAnswer = true
	for _, set := range sets {
		cost += a.costs[set]
	}
	for row, cols := range a.rows {
		total += a.weights[row]
		held := slices.DeleteFunc(slices.Clone(cols), func(col int) bool { return !slices.Contains(sets, col) })
		if len(held) >= a.needs[row] {
			covered += a.weights[row]
		} else if slices.Contains(a.MustCover, row) || a.Budget == nil && a.MaxSets == nil && a.CoverShare == nil {
			isAnswer = false
		}
	}
	return cost, covered, isAnswer && (a.Budget == nil || float64(cost) <= *a.Budget) &&
		(a.MaxSets == nil || len(sets) <= *a.MaxSets) &&
		(a.CoverShare == nil || float64(covered) >= *a.CoverShare*float64(total))
}

// value returns what is to be least.
func (a *asked) value(sets []int) (value float64, isAnswer bool) {
	cost, covered, isAnswer := a.judge(sets)
	if a.Budget != nil || a.MaxSets != nil {
		return -float64(covered), isAnswer
	}
	return float64(cost), isAnswer
}

func (a *asked) build() (*minic.Problem, error) {
	sets, costs, weights := make([][]int, a.cols()), make([]float64, a.cols()), make([]float64, len(a.rows))
	for row, cols := range a.rows {
		weights[row] = float64(a.weights[row])
		for _, col := range cols {
			sets[col], costs[col] = append(sets[col], row), float64(a.costs[col])
		}
	}
	for col, cost := range a.costs {
		costs[col] = float64(cost)
	}
	p, err := minic.FromIndices(len(a.rows), sets, costs)
	if err == nil {
		p, err = p.WithWeights(weights)
	}
	if err != nil {
		return nil, err
	}
	return p.WithNeeds(a.needs)
}

// TestQuestion is Test for a budget, a share or needs.
func (t *Tester) TestQuestion(ctx context.Context, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, 1))
	a := drawQuestion(random)
	p, err := a.build()
	if err != nil {
		return fmt.Errorf("seed %d: %w", seed, err)
	}
	return t.testAsked(ctx, seed, random, &judged{p, a.Question, a.kind + ", with a question", a.value})
}
