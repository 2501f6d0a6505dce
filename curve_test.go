package minic_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/minic-solver/minic"
)

// A gap may leave a point short of its optimum, but a budget that is left out must be of no use.
func TestACurveWithAGapLeavesOutOnlyUselessBudgets(t *testing.T) {
	points := 0
	for seed := range 400 {
		d := drawQuestion(t, seed)
		d.options = minic.Options{}
		options := minic.CurveOptions{
			Threads: 1, RelativeGap: 0.5, Question: minic.Question{MaxSets: new(len(d.costs))},
		}
		covered := map[int]float64{}
		for point, err := range minic.Curve(t.Context(), d.problem, options) {
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			covered[int(point.Budget)] = point.Covered
			points++
		}
		before := 0.0
		for sets := range len(d.costs) + 1 {
			d.options.MaxSets = &sets
			if listed, isListed := covered[sets]; isListed {
				before = listed
			} else if _, optimum := d.optimum(); float64(-optimum) > before {
				t.Fatalf("seed %d: %d sets are left out, and cover %d after %v", seed, sets, -optimum, before)
			}
		}
	}
	if points < 800 {
		t.Errorf("only %d points", points)
	}
}

func TestACurvePastItsDeadlineStartsNoFurtherPoint(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	points := 0
	for _, err := range minic.Curve(ctx, hardProblem(t, 200), minic.CurveOptions{}) {
		if err != nil {
			t.Fatal(err)
		}
		points++
	}
	if points != 1 {
		t.Errorf("%d points", points)
	}
}

// The problem is far too hard to prove, so this hangs where no timer fires, as it did under WebAssembly.
func TestADeadlineEndsARun(t *testing.T) {
	for _, question := range []minic.Question{{}, {MaxSets: new(100)}} {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		result, err := minic.Solve(ctx, hardProblem(t, 600), minic.Options{Question: question, Threads: 1})
		cancel()
		if err != nil || result.Status != minic.Feasible {
			t.Errorf("%v and %v", result.Status, err)
		}
	}
}

func TestAWorkLimitBeforeAnyAnswerIsAnErrorOfItsOwn(t *testing.T) {
	problem := hardProblem(t, 200)
	first, err := minic.Solve(t.Context(), problem, minic.Options{Threads: 1, WorkLimit: time.Microsecond})
	if err != nil {
		t.Fatal(err)
	}
	question := minic.Question{Budget: new(first.LowerBound + (first.Cost-first.LowerBound)/2)}
	for element := range problem.NumElements() {
		question.MustCover = append(question.MustCover, element)
	}
	_, err = minic.Solve(t.Context(), problem,
		minic.Options{Question: question, Threads: 1, WorkLimit: time.Microsecond})
	if !errors.Is(err, minic.ErrWorkLimit) {
		t.Errorf("the error is %v", err)
	}
}
