package classic_test

import (
	"bytes"
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/classic"
	"github.com/minic-solver/minic/internal/classic/deck"
	"github.com/minic-solver/minic/internal/covertest"
)

// search runs to the end, and checks each cover that is reported.
func search(t *testing.T, p *classic.Problem) (*classic.Enumeration, []uint64) {
	t.Helper()
	e := classic.New(p)
	var best []uint64
	e.Run(t.Context(), math.MaxInt64, classic.Observer{Found: func() {
		if !p.Matrix.IsCover(slices.Concat(p.Fixed, e.Cover)) || p.Matrix.CostOf(e.Cover) != e.Best {
			t.Fatalf("%v is not a cover of cost %d", e.Cover, e.Best)
		}
		best = append(best[:e.EquallyGood-1], covertest.Mask(e.Cover))
	}})
	return e, best
}

func TestAgreeWithBruteForce(t *testing.T) {
	for _, program := range classic.Programs() {
		t.Run(string(program), func(t *testing.T) {
			var total classic.Counters
			for seed := range 5000 {
				p := randomProblem(program, seed, 8+seed%15)
				want := optimum(p)
				if program == classic.BP && seed%2 == 0 {
					p.StartingBest = want + 1
				}
				e, _ := search(t, p)
				if e.Best != want || e.Found == 0 {
					t.Fatalf("seed %d: ZBAR %d, want %d", seed, e.Best, want)
				}
				total.Iterations += e.Iterations
				total.ESetBacktracks += e.ESetBacktracks
			}
			if total.Iterations < 10_000 || (total.ESetBacktracks > 0) != (program != classic.BA) {
				t.Errorf("the problems exercised too little: %+v", total)
			}
		})
	}
}

func TestBAListsEachOptimumOnce(t *testing.T) {
	for seed := range 2000 {
		p := randomProblem(classic.BA, seed, 12)
		least := optimum(p)
		var want []uint64
		covertest.EachCover(p.Matrix, func(cols uint64, cost int64) {
			if cost == least {
				want = append(want, cols)
			}
		})
		p.StartingBest = int64(seed%2) * least
		if _, got := search(t, p); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
			t.Fatalf("seed %d: covers %b, want %b", seed, got, want)
		}
	}
}

func TestDeviationAndHeuristic(t *testing.T) {
	var heuristicRuns, helped int64
	for seed := range 4000 {
		program := []classic.Program{classic.B, classic.BG, classic.BS, classic.BP}[seed%4]
		p := randomProblem(program, seed, 21)
		want := optimum(p)
		p.Deviation = int64(1 + seed%3)
		if e, _ := search(t, p); e.Best > want+p.Deviation {
			t.Fatalf("seed %d: ZBAR %d is not within %d of %d", seed, e.Best, p.Deviation, want)
		}
		if !program.HasHeuristic() {
			continue
		}
		p.Deviation, p.LevelLimit = 0, 1
		plain, _ := search(t, p)
		p.Transform = true
		transformed, _ := search(t, p)
		if transformed.Best > plain.Best || plain.HeuristicRuns == 0 && plain.Best != want {
			t.Fatalf("seed %d: ZBAR %d, and %d when transformed; the optimum is %d", seed, plain.Best,
				transformed.Best, want)
		}
		heuristicRuns, helped = heuristicRuns+plain.HeuristicRuns, helped+min(plain.Best-transformed.Best, 1)
	}
	if heuristicRuns == 0 || helped == 0 {
		t.Errorf("the heuristic ran %d times, and the transformation helped %d times", heuristicRuns, helped)
	}
}

func unicost(cols int, rows ...[]int32) *matrix.Matrix {
	var lists matrix.Lists
	for _, row := range rows {
		lists.Add(row...)
	}
	return matrix.FromRows(lists, slices.Repeat([]int64{1}, cols))
}

// By the report's procedure FG, column 0 leads to 2 and to its twin 3 in one
// round. Both are deleted, and the second row can no longer be covered.
func TestTwinsReachedInOneRoundAreNotBothDeleted(t *testing.T) {
	p := &classic.Problem{
		Program: classic.BS, Matrix: unicost(4, []int32{0, 1}, []int32{2, 3}),
		Permutations: []classic.Permutation{{2, 3, 0, 1}, {3, 2, 1, 0}},
	}
	if e, _ := search(t, p); e.Best != 2 {
		t.Errorf("ZBAR %d, want 2", e.Best)
	}
}

func TestBetterFormTakesLongerColumns(t *testing.T) {
	e := classic.New(&classic.Problem{
		Program: classic.BS, Matrix: unicost(3, []int32{0, 1}, []int32{1, 2}, []int32{2}),
	})
	if got := e.BetterForm([]int32{0, 2}); !slices.Equal(got, []int32{1, 2}) {
		t.Errorf("cover %v, want [1 2]", got)
	}
}

func TestBrokenRowFollowsTheDefinition(t *testing.T) {
	symmetric := 0
	for seed := range 3000 {
		p := randomProblem(classic.BS, seed, 8)
		permutation := p.Permutations[0]
		a, b := seed%len(permutation), seed/7%len(permutation)
		permutation[a], permutation[b] = permutation[b], permutation[a]
		want := true
		covertest.EachCover(p.Matrix, func(cols uint64, _ int64) {
			want = want && p.Matrix.IsCover(covertest.Columns(covertest.Image(cols, permutation)))
		})
		if got := p.Matrix.BrokenRow(permutation) < 0; got != want {
			t.Fatalf("seed %d: symmetric is %v, want %v", seed, got, want)
		} else if got {
			symmetric++
		}
	}
	if symmetric < 300 || symmetric > 2700 {
		t.Errorf("%d of the permutations were symmetric", symmetric)
	}
}

func TestTooHighABlockOptimumIsRefused(t *testing.T) {
	for seed := range 500 {
		p := randomProblem(classic.BP, seed, 20)
		group := seed % len(p.Groups)
		if err := p.CheckGroup(t.Context(), group); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		p.Groups[group].Optimum++
		if p.CheckGroup(t.Context(), group) == nil {
			t.Fatalf("seed %d: an optimum that is 1 too high passed", seed)
		}
	}
}

// throughCards punches a stopped search's cards, puts them into its deck, and starts that.
func throughCards(t *testing.T, e *classic.Enumeration) *classic.Enumeration {
	t.Helper()
	var cards bytes.Buffer
	d := deck.Deck{Title: "TEST", Problem: *e.Problem, Continuation: e.Continuation()}
	d.Fixed = nil
	d.Write(&cards)
	cards.Truncate(cards.Len() - len("END\n"))
	deck.Punch(&cards, e)
	read, err := deck.NewReader(strings.NewReader(cards.String()), e.Program).Next()
	if err == nil {
		e, err = read.Start(t.Context())
	}
	if err != nil {
		t.Fatalf("%v in\n%s", err, &cards)
	}
	return e
}

func TestContinuedRunEqualsUnbrokenRun(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for _, program := range classic.Programs() {
		stops := 0
		for seed := range 150 {
			p := randomProblem(program, seed, 26)
			if p.LevelLimit > 0 && seed%3 == 0 {
				p.LevelLimit, p.Transform = 4, seed%2 == 0
			}
			if program != classic.BA && seed%5 == 0 {
				p.Deviation = 1
			}
			want, _ := search(t, p)
			e := classic.New(p)
			e.Run(stopped, 1, classic.Observer{})
			for e = throughCards(t,
				e); e.Run(t.Context(), 1+e.Iterations/50, classic.Observer{}) != classic.Searched; stops++ {
				e = throughCards(t, e)
			}
			if e.Counters != want.Counters || !slices.Equal(e.Cover, want.Cover) {
				t.Fatalf("%s, seed %d: %v with %+v, want %v with %+v", program, seed, e.Cover, e.Counters,
					want.Cover, want.Counters)
			}
		}
		if stops < 300 {
			t.Errorf("%s was stopped only %d times", program, stops)
		}
	}
}
