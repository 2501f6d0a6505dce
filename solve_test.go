package minic_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/covertest"
)

// problemOf returns m as a problem, with its costs divided by divisor.
func problemOf(t *testing.T, m *matrix.Matrix, divisor float64) *minic.Problem {
	t.Helper()
	sets, costs := make([][]int, m.NumCols()), make([]float64, m.NumCols())
	for col := range sets {
		costs[col] = float64(m.Cost[col]) / divisor
		for _, row := range m.Cols.At(int32(col)) {
			sets[col] = append(sets[col], int(row))
		}
	}
	problem, err := minic.FromIndices(m.NumRows(), sets, costs)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// constrained picks sets to include and to exclude, and returns a matrix with the same covers.
func constrained(random *rand.Rand, m *matrix.Matrix, options *minic.Options) *matrix.Matrix {
	order := random.Perm(m.NumCols())
	included := min(random.IntN(3), len(order))
	options.Include, options.Exclude = order[:included], order[included:min(included+random.IntN(3), len(order))]
	var rows matrix.Lists
	for row := range int32(m.NumRows()) {
		left := covertest.Columns(covertest.Mask(m.Rows.At(row)) &^ covertest.Mask(options.Exclude))
		if len(left) > 0 || !options.SkipUncoverable {
			rows.Add(left...)
		}
	}
	for _, set := range options.Include {
		rows.Add(int32(set))
	}
	return matrix.FromRows(rows, m.Cost)
}

func TestAgreesWithBruteForce(t *testing.T) {
	for seed := range 4000 {
		random := covertest.Random(seed)
		m := covertest.Matrix(random, 4+seed%60, 4+seed%23)
		options := minic.Options{Threads: 1 + seed%3, Seed: uint64(seed), SkipUncoverable: seed%2 == 0}
		if seed%5 == 0 {
			options.Start = random.Perm(m.NumCols())[random.IntN(m.NumCols()):]
		}
		divisor := []float64{1, 10, 100}[random.IntN(3)]
		same := constrained(random, m, &options)
		want := covertest.Optimum(same)
		result, err := minic.Solve(t.Context(), problemOf(t, m, divisor), options)
		if want == covertest.NoCover {
			if !errors.Is(err, minic.ErrInfeasible) || result.Status != minic.Infeasible {
				t.Fatalf("seed %d: %v and %v, want no cover", seed, result.Status, err)
			}
			continue
		}
		if err != nil || result.Status != minic.Optimal || result.Cost != float64(want)/divisor ||
			result.LowerBound != result.Cost {
			t.Fatalf("seed %d: %+v and %v, want cost %d/%v", seed, result, err, want, divisor)
		}
		cover := covertest.Columns(covertest.Mask(result.Sets))
		if !same.IsCover(cover) || same.CostOf(cover) != want ||
			covertest.Mask(result.Sets)&covertest.Mask(options.Exclude) != 0 {
			t.Fatalf("seed %d: %v is not an allowed cover of cost %d", seed, result.Sets, want)
		}
		if len(same.Irredundant(cover)) != len(result.Sets) {
			t.Fatalf("seed %d: %v has a needless set", seed, result.Sets)
		}
	}
}

// sideBySide returns a problem with one component for each matrix.
func sideBySide(parts ...*matrix.Matrix) *matrix.Matrix {
	var rows matrix.Lists
	var costs []int64
	for _, m := range parts {
		for row := range int32(m.NumRows()) {
			for _, col := range m.Rows.At(row) {
				rows.Push(col + int32(len(costs)))
			}
			rows.Close()
		}
		costs = append(costs, m.Cost...)
	}
	return matrix.FromRows(rows, costs)
}

func TestGapHoldsAcrossComponents(t *testing.T) {
	unproved := 0
	for seed := range 400 {
		random := covertest.Random(seed)
		var parts []*matrix.Matrix
		var optimum float64
		for range 1 + seed%4 {
			m := covertest.Matrix(random, 70, 24)
			for col := range m.Cost {
				m.Cost[col] = (5 + m.Cost[col]%7) * int64(1+len(parts))
			}
			parts, optimum = append(parts, m), optimum+float64(covertest.Optimum(m))
		}
		options := minic.Options{Threads: 1 + seed%3, Gap: float64(seed%7) * 1.5, RelativeGap: float64(seed%3) * 0.03}
		if seed%2 == 1 { // the others prove problems this small at their first turn
			options.Engines = []string{"tree"}
		}
		result, err := minic.Solve(t.Context(), problemOf(t, sideBySide(parts...), 1), options)
		if err != nil || result.LowerBound > optimum ||
			result.Cost-result.LowerBound > max(options.Gap, options.RelativeGap*result.LowerBound) {
			t.Fatalf("seed %d: %+v and %v, with optimum %v", seed, result, err, optimum)
		}
		if result.Status == minic.Feasible {
			unproved++
		}
	}
	if unproved == 0 {
		t.Error("no run stopped at its gap")
	}
}

// hardProblem has random triples, whose LP bound is far below the optimum.
func hardProblem(t *testing.T, sets int) *minic.Problem {
	t.Helper()
	random := covertest.Random(1)
	var rows matrix.Lists
	for range 8 * sets {
		rows.Add(random.Int32N(int32(sets)), random.Int32N(int32(sets)), random.Int32N(int32(sets)))
	}
	return problemOf(t, matrix.FromRows(rows, slices.Repeat([]int64{1}, sets)), 1)
}

func TestCancellingReturnsTheBestCover(t *testing.T) {
	problem, before := hardProblem(t, 300), runtime.NumGoroutine()
	for _, nodes := range []int64{-1, 0, 20} {
		ctx, cancel := context.WithCancel(t.Context())
		if nodes < 0 {
			cancel()
		}
		last := minic.Progress{Cost: math.Inf(1)}
		result, err := minic.Solve(ctx, problem, minic.Options{Threads: 3, Progress: func(now minic.Progress) {
			if now.Cost > last.Cost || now.LowerBound < last.LowerBound {
				t.Errorf("progress went from %+v to %+v", last, now)
			}
			last = now
			if now.Nodes >= nodes {
				cancel()
			}
		}})
		cancel()
		if err != nil || result.Status != minic.Feasible || result.Cost > last.Cost ||
			result.LowerBound >= result.Cost {
			t.Errorf("%+v and %v after %+v", result, err, last)
		}
	}
	for tries := 0; runtime.NumGoroutine() > before; tries++ {
		time.Sleep(10 * time.Millisecond)
		if tries == 500 {
			t.Fatal("goroutines were left behind")
		}
	}
}

func TestStartIsNeverMadeWorse(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range 300 {
		problem := problemOf(t, covertest.Matrix(covertest.Random(seed), 40, 30), 1)
		best, _ := minic.Solve(t.Context(), problem, minic.Options{})
		for _, ctx := range []context.Context{stopped, t.Context()} {
			again, err := minic.Solve(ctx, problem, minic.Options{Start: best.Sets, Gap: 1e15})
			if err != nil || again.Cost != best.Cost {
				t.Fatalf("seed %d: cost %v and %v from a start of cost %v", seed, again.Cost, err, best.Cost)
			}
		}
	}
}

func TestOneThreadRepeatsFromManyGoroutines(t *testing.T) {
	problem, results := hardProblem(t, 50), make([]minic.Result, 4)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() { results[i], _ = minic.Solve(t.Context(), problem, minic.Options{Threads: 1, Seed: 7}) })
	}
	group.Wait()
	for _, result := range results {
		if result.Status != minic.Optimal || !slices.Equal(result.Sets, results[0].Sets) ||
			result.Nodes != results[0].Nodes {
			t.Errorf("%+v differs from %+v", result, results[0])
		}
	}
}

func TestRefusesBadOptions(t *testing.T) {
	problem, _ := minic.FromIndices(1, [][]int{{0}, {0}}, nil)
	for _, options := range []minic.Options{
		{Threads: -1}, {Gap: -1}, {RelativeGap: math.NaN()}, {Include: []int{2}}, {Start: []int{-1}},
		{Include: []int{1}, Exclude: []int{1}},
	} {
		if _, err := minic.Solve(t.Context(), problem, options); !errors.Is(err, minic.ErrInvalidOptions) {
			t.Errorf("%+v: error %v", options, err)
		}
	}
	if _, err := minic.Solve(t.Context(), nil, minic.Options{}); !errors.Is(err, minic.ErrInvalidProblem) {
		t.Errorf("nil problem: error %v", err)
	}
}

func TestKnownOptima(t *testing.T) {
	for name, want := range map[string]float64{
		"orlib/scp41.txt": 429, "orlib/scp61.txt": 138, "orlib/scpb2.txt": 76, "orlib/scpc3.txt": 243,
		"orlib/scpe1.txt":   5,
		"steiner/stn27.txt": 18, "logic/ex5.txt": 37, "sites/sites3.txt": 64, "pace/exact_018.hgr": 225,
	} {
		t.Run(strings.ReplaceAll(name, "/", " "), func(t *testing.T) {
			file, err := format.ReadFile(t.Context(), covertest.DataFile(t, name), format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if result, err := minic.Solve(t.Context(), file.Problem, minic.Options{}); err != nil ||
				result.Status != minic.Optimal || result.Cost != want {
				t.Errorf("%v at %v and %v, want optimal at %v", result.Status, result.Cost, err, want)
			}
		})
	}
}

// A first cover with a costly set too many leaves a cutoff far above a core of cheap sets.
func TestCostsOfTwoScalesHaveTheirOptima(t *testing.T) {
	for name, want := range map[string]float64{"two-scales-1.txt": 3100099, "two-scales-2.txt": 4900154} {
		file, err := format.ReadFile(t.Context(), covertest.DataFile(t, "../cases/solver/"+name), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if result, err := minic.Solve(t.Context(), file.Problem, minic.Options{Threads: 1}); err != nil ||
			result.Cost != want || result.Status != minic.Optimal {
			t.Errorf("%s: %v at %v and %v, want %v", name, result.Status, result.Cost, err, want)
		}
	}
}

func TestAWorkLimitEndsEachRunAtTheSamePlace(t *testing.T) {
	options := minic.Options{Threads: 1, WorkLimit: 20 * time.Millisecond}
	first, errFirst := minic.Solve(t.Context(), hardProblem(t, 200), options)
	second, errSecond := minic.Solve(t.Context(), hardProblem(t, 200), options)
	if errors.Join(errFirst, errSecond) != nil || first.Status != minic.Feasible || first.Nodes != second.Nodes ||
		!slices.Equal(first.Sets, second.Sets) {
		t.Errorf("%+v, and then %+v", first, second)
	}
	gained := 0.0
	for _, engine := range first.Engines {
		gained += engine.BoundGain
	}
	if gained != first.LowerBound {
		t.Errorf("the engines account for %v of the bound %v", gained, first.LowerBound)
	}
}
