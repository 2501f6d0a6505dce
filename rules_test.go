package minic_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/ruledtest"
)

func drawRuled(t *testing.T, seed int) (*ruledtest.Problem, *minic.Problem) {
	t.Helper()
	drawn := ruledtest.Draw(covertest.Random(seed), 3+seed%7)
	problem, err := drawn.Build()
	if err != nil {
		t.Fatal(err)
	}
	return drawn, problem
}

func TestRulesAgreeWithBruteForce(t *testing.T) {
	cases, without := covertest.Seeds(4000), 0
	for seed := range cases {
		drawn, problem := drawRuled(t, seed)
		options := minic.Options{Question: drawn.Question, Threads: 1 + seed%5/4}
		options.Include, options.Exclude = []int{0}[:seed%7/6], []int{1}[:seed%11/10]
		if seed%3 == 0 {
			options.Engines = []string{"tree"}
		}
		best := int64(math.MaxInt64)
		drawn.EachAnswer(func(counts []int, value int64) {
			isAllowed := counts[0] >= len(options.Include) && (len(options.Exclude) == 0 || counts[1] == 0)
			if isAllowed && value < best {
				best, options.Audit = value, ruledtest.Listed(counts)
			}
		})
		result, err := minic.Solve(t.Context(), problem, options)
		if options.Audit == nil && errors.Is(err, minic.ErrInfeasible) && result.Status == minic.Infeasible {
			without++
			continue
		}
		value, isAnswer := drawn.Value(drawn.Counts(result.Sets, result.Counts))
		if err != nil || result.Status != minic.Optimal || !isAnswer || value != best {
			t.Fatalf("seed %d (%s): %v at %d, %v; the best is %d", seed, drawn.Kind, result.Status, value, err, best)
		}
	}
	if without < cases/10 || without > cases/2 {
		t.Errorf("%d of %d problems have no answer", without, cases)
	}
}

func TestAConflictNamesOnlyTheRulesThatClash(t *testing.T) {
	var b minic.Builder
	b.AddSet("ab", 1, "a", "b")
	b.AddSet("bc", 1, "b", "c")
	b.AddSet("ca", 1, "c", "a")
	b.AddSet("d", 1, "d")
	b.AddSet("de", 1, "d", "e")
	problem, err := b.Build()
	if err == nil {
		problem, err = problem.WithRules(minic.Rules{Exactly: true})
	}
	if err != nil {
		t.Fatal(err)
	}
	_, err = minic.Solve(t.Context(), problem, minic.Options{})
	conflict, isConflict := errors.AsType[*minic.ConflictError](err)
	isAside := func(rule string) bool { return strings.Contains(rule, `"d"`) || strings.Contains(rule, `"e"`) }
	if !isConflict || !conflict.IsMinimal || len(conflict.Rules) < 4 || slices.ContainsFunc(conflict.Rules, isAside) {
		t.Errorf("the error is %v", err)
	}
}

func TestRulesThatMakeNoSenseAreRefused(t *testing.T) {
	_, problem := drawRuled(t, 0)
	for _, rules := range []minic.Rules{
		{Repeat: -1}, {Repeats: map[int]int{99: 2}}, {Target: &minic.Quantity{Amount: 1.5, IsShare: true}},
		{Needs: map[int]minic.Quantity{0: {Amount: math.NaN()}}}, {Mosts: map[int]minic.Quantity{-1: {}}},
		{Caps: []minic.Cap{{Uses: []float64{1}}}}, {Caps: []minic.Cap{{Most: -1}}},
		{Groups: []minic.Group{{Sets: []int{0}, Least: 2, Most: 1}}}, {Groups: []minic.Group{{Sets: []int{99}}}},
	} {
		if _, err := problem.WithRules(rules); !errors.Is(err, minic.ErrInvalidProblem) {
			t.Errorf("%+v gives %v", rules, err)
		}
	}
}

func ExampleProblem_WithRules() {
	var b minic.Builder
	b.AddSet("early", 3, "morning", "noon")
	b.AddSet("late", 4, "noon", "evening")
	shifts, _ := b.Build()
	staff := map[int]minic.Quantity{0: {Amount: 2}, 1: {Amount: 6}, 2: {Amount: 3}}
	roster, _ := shifts.WithRules(minic.Rules{Needs: staff, Repeat: minic.AnyRepeat})
	result, _ := minic.Solve(context.Background(), roster, minic.Options{})
	fmt.Println(result.Names(), result.Counts, result.Cost)
	// Output: [early late] [3 3] 21
}
