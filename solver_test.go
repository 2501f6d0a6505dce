package minic_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/ruledtest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func namesOf(cols []int32) (names []string) {
	for _, col := range cols {
		names = append(names, fmt.Sprint("x", col+1))
	}
	return names
}

// hiding returns the first few of some rows that a choice misses.
func hiding(rows *matrix.Lists, most int) func([]string) ([][]string, error) {
	return func(chosen []string) (missed [][]string, _ error) {
		for row := 0; row < rows.Len() && len(missed) < most; row++ {
			names := namesOf(rows.At(int32(row)))
			if !slices.ContainsFunc(names, func(name string) bool { return slices.Contains(chosen, name) }) {
				missed = append(missed, names)
			}
		}
		return missed, nil
	}
}

func solverOfSets(t *testing.T, m *matrix.Matrix) *minic.Solver {
	t.Helper()
	solver := minic.NewSolver(nil)
	for col, name := range namesOf(matrix.Identity(m.NumCols())) {
		must(t, solver.AddSet(name, float64(m.Cost[col])))
	}
	return solver
}

func TestHiddenRowsGiveTheOptimumOfOpenOnes(t *testing.T) {
	for seed := range covertest.Seeds(600) {
		random := covertest.Random(seed)
		m := covertest.Matrix(random, 5+seed%40, 14)
		if seed%20 == 0 {
			m = covertest.Uniform(random, 150, 50, 0.1)
		}
		open, err := minic.Solve(t.Context(), problemOf(t, m, 1), minic.Options{})
		must(t, err)
		options := minic.Options{MoreElements: hiding(&m.Rows, 1+seed%4), Threads: 1 + seed%2}
		got, err := solverOfSets(t, m).Solve(t.Context(), options)
		if missed, _ := options.MoreElements(got.Names()); err != nil || missed != nil ||
			got.Status != minic.Optimal || got.Cost != open.Cost || got.LowerBound != open.Cost {
			t.Fatalf("seed %d: %v at %v and %v, want %v", seed, got.Status, got.Cost, err, open.Cost)
		}
	}
}

func TestHiddenRowsUnderRulesAndQuestionsAgreeWithBruteForce(t *testing.T) {
	for seed := range covertest.Seeds(800) {
		random, sets := covertest.Random(seed), 3+seed%6
		p, hidden := ruledtest.Draw(random, sets), covertest.Uniform(random, 3, sets, 0.3)
		problem, err := p.Build()
		must(t, err)
		want := int64(math.MaxInt64)
		p.EachAnswer(func(counts []int, value int64) {
			taken := slices.DeleteFunc(matrix.Identity(sets), func(set int32) bool { return counts[set] == 0 })
			if hidden.IsCover(taken) {
				want = min(want, value)
			}
		})
		got, err := minic.Solve(t.Context(), problem,
			minic.Options{Question: p.Question, MoreElements: hiding(&hidden.Rows, 1)})
		value, isAnswer := p.Value(p.Counts(got.Sets, got.Counts))
		if want == math.MaxInt64 && errors.Is(err, minic.ErrInfeasible) {
			continue
		}
		if err != nil || got.Status != minic.Optimal || !isAnswer || value != want {
			t.Fatalf("seed %d, %s: %v at %d and %v, want %d", seed, p.Kind, got.Status, value, err, want)
		}
	}
}

// growth makes the same random additions to a solver and to a builder.
type growth struct {
	*testing.T
	solver         *minic.Solver
	builder        minic.Builder
	sets, elements []string
}

func (g *growth) add(draw func(n int) int) {
	some := func(names []string) []string {
		return slices.DeleteFunc(slices.Clone(names), func(string) bool { return draw(2) == 0 })
	}
	if draw(2) == 0 {
		name, sets, need := fmt.Sprint("e", len(g.elements)), some(g.sets), 1+draw(5)/4
		must(g.T, g.solver.AddElement(name, float64(need), sets...))
		g.builder.SetNeed(name, need)
		for _, set := range sets {
			g.builder.Add(set, name)
		}
		g.elements = append(g.elements, name)
		return
	}
	name, cost, amounts := fmt.Sprint("s", len(g.sets)), float64(draw(40))/float64(1+3*draw(2)), map[string]float64{}
	g.builder.SetCost(name, cost)
	hasAmounts := draw(8) == 0
	for _, element := range some(g.elements) {
		amounts[element] = 1
		if hasAmounts {
			amounts[element] = float64(1+draw(5)) / 2
		}
		g.builder.SetAmount(name, element, amounts[element])
	}
	must(g.T, g.solver.AddSetWithAmounts(name, cost, amounts))
	g.sets = append(g.sets, name)
}

func TestAGrowingProblemAgreesWithSolvingFromNothing(t *testing.T) {
	for seed := range covertest.Seeds(150) {
		random, g := covertest.Random(seed), &growth{T: t, solver: minic.NewSolver(nil)}
		for step := range 30 {
			g.add(random.IntN)
			options := minic.Options{Threads: 1, SkipUncoverable: random.IntN(3) == 0}
			if len(g.sets) > 0 && random.IntN(4) == 0 {
				options.Exclude = []int{random.IntN(len(g.sets))}
			}
			problem, err := g.builder.Build()
			must(t, err)
			want, wantErr := minic.Solve(t.Context(), problem, options)
			got, err := g.solver.Solve(t.Context(), options)
			if got.Status != want.Status || got.Cost != want.Cost || (err == nil) != (wantErr == nil) {
				t.Fatalf("seed %d, step %d: %v at %v and %v, want %v at %v", seed, step, got.Status, got.Cost, err,
					want.Status, want.Cost)
			}
			checkRelaxation(t, g.solver)
		}
	}
}

// checkRelaxation needs no peer: fractions that meet the needs are optimal if the prices give the same as a bound.
func checkRelaxation(t *testing.T, solver *minic.Solver) {
	t.Helper()
	problem, err := solver.Problem()
	must(t, err)
	relaxed, err := solver.Relax(t.Context())
	if _, whole := minic.Solve(t.Context(), problem, minic.Options{}); err != nil || whole != nil {
		if !errors.Is(err, minic.ErrInfeasible) || whole == nil {
			t.Fatalf("with fractions %v, and without %v", err, whole)
		}
		return
	}
	var bound float64
	reduced := make([]float64, problem.NumSets())
	for element, price := range relaxed.Prices {
		need, given := float64(problem.Need(element)), 0.0
		for set, fraction := range relaxed.Fractions {
			given += fraction * problem.Amount(set, element)
			reduced[set] -= price * problem.Amount(set, element)
		}
		bound += price * need
		if given < need-1e-6 || price < -1e-6 {
			t.Fatalf("element %d gets %v at the price %v", element, given, price)
		}
	}
	for set := range reduced {
		bound += min(problem.Cost(set)+reduced[set], 0)
	}
	if math.Abs(bound-relaxed.Cost) > 1e-6 {
		t.Fatalf("the cost is %v, and the bound %v", relaxed.Cost, bound)
	}
}

func TestFaultsInTheOracleLeaveTheSolverOfUse(t *testing.T) {
	m := covertest.Uniform(covertest.Random(1), 30, 12, 0.2)
	solver, own := solverOfSets(t, m), errors.New("own")
	for want, more := range map[error]func([]string) ([][]string, error){
		own:                     func([]string) ([][]string, error) { return [][]string{{"0"}}, own },
		minic.ErrInvalidProblem: func([]string) ([][]string, error) { return [][]string{{"nobody"}}, nil },
	} {
		if _, err := solver.Solve(t.Context(), minic.Options{MoreElements: more}); !errors.Is(err, want) {
			t.Errorf("%v, want %v", err, want)
		}
	}
	func() {
		defer func() {
			if recovered := recover(); recovered != "own" {
				t.Errorf("recovered %v", recovered)
			}
		}()
		_, _ = solver.Solve(t.Context(),
			minic.Options{MoreElements: func([]string) ([][]string, error) { panic("own") }})
	}()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	got, err := solver.Solve(ctx, minic.Options{MoreElements: func(chosen []string) ([][]string, error) {
		missed, _ := hiding(&m.Rows, 1)(chosen)
		if missed == nil {
			stop()
		}
		return missed, nil
	}})
	best := float64(covertest.Optimum(m))
	if missed, _ := hiding(&m.Rows, 1)(got.Names()); err != nil || missed != nil || got.LowerBound > best {
		t.Errorf("%v with the bound %v, and %v", got.Names(), got.LowerBound, err)
	}
}
