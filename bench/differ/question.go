package differ

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/run"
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

// TestQuestion is Test for a budget, a share or needs. The peer gets the model that minic writes, so that is tested
// too.
// A question that the peer cannot prove in time is passed over.
func (t *Tester) TestQuestion(ctx context.Context, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, 1))
	a := drawQuestion(random)
	var model bytes.Buffer
	p, err := a.build()
	if err == nil {
		_, err = format.WriteQuestion(&model, p, a.Question, format.LP)
	}
	if err != nil {
		return fmt.Errorf("seed %d: %w", seed, err)
	}
	limited, cancel := context.WithTimeout(ctx, t.PeerTime)
	defer cancel()
	known, err := t.run(limited, t.Peer, model.Bytes(), 1)
	if errors.Is(err, errUnproved) || limited.Err() != nil {
		return ctx.Err()
	} else if _, isAnswer := a.value(known); err != nil || !isAnswer {
		return fmt.Errorf("seed %d: the peer's sets %v are no answer, or %w", seed, known, err)
	}
	for t.Problems++; t.Trials < trialsPerProblem*t.Problems; t.Trials++ {
		how := drawTrial(random)
		if fault := t.attemptQuestion(ctx, a, p, how, known); fault != nil && ctx.Err() == nil {
			return &Failure{seed, model.Bytes(), a.kind + ", with a question", how, fault}
		}
	}
	return ctx.Err()
}

func (t *Tester) attemptQuestion(ctx context.Context, a *asked, p *minic.Problem, how trial, known []int) error {
	options := minic.Options{
		Question: a.Question, Audit: append([]int{}, known...), Checkpoint: filepath.Join(t.Scratch, "checkpoint"),
	}
	defer os.RemoveAll(options.Checkpoint)
	optimum, _ := a.value(known)
	for i, l := range how.Legs {
		options.Threads = l.Threads
		options.Seed = l.Seed
		options.RelativeGap = l.Gap
		options.WorkLimit = l.Work
		options.Engines = l.Engines
		if l.Engines != nil { // few others serve a question
			options.Engines = slices.Concat([]string{"tree", "plain"}[:1+l.Seed%2], l.Engines)
		}
		options.Backend = run.Seal[minic.Backend](rig{l.Haste, how.Spoil != 0})
		result, err := minic.Solve(ctx, p, options)
		if errors.Is(err, minic.ErrWorkLimit) {
			continue
		} else if err != nil {
			return fmt.Errorf("in run %d: %w", i+1, err)
		}
		value, isAnswer := a.value(result.Sets)
		bound := result.LowerBound - result.UpperBound
		if !isAnswer || bound > optimum || result.Status == minic.Optimal && value > optimum {
			return fmt.Errorf("in run %d: %v at %v with the bound %v, but the peer's answer has %v", i+1,
				result.Status, value, bound, optimum)
		}
		if i == len(how.Legs)-1 {
			t.count(result, value < optimum)
		}
	}
	return nil
}
