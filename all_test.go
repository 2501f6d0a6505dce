package minic_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/covertest"
)

// wantedCovers lists, by brute force, the irredundant covers, or the cheapest of them.
func wantedCovers(m *matrix.Matrix, anyCost bool) []uint64 {
	optimum := covertest.Optimum(m)
	var covers []uint64
	covertest.EachCover(m, func(mask uint64, cost int64) {
		cols := covertest.Columns(mask)
		if (anyCost || cost == optimum) && len(m.Irredundant(slices.Clone(cols))) == len(cols) {
			covers = append(covers, mask)
		}
	})
	return covers
}

// listed returns what All lists, ascending, after checking that Count agrees.
func listed(t *testing.T, problem *minic.Problem, options minic.AllOptions) []uint64 {
	t.Helper()
	var covers []uint64
	least := math.Inf(1)
	for cover, err := range minic.All(t.Context(), problem, options) {
		if errors.Is(err, minic.ErrInfeasible) {
			return nil
		} else if err != nil {
			t.Fatal(err)
		}
		covers, least = append(covers, covertest.Mask(cover.Sets)), min(least, cover.Cost)
	}
	if tally, err := minic.Count(t.Context(), problem, options); err != nil ||
		tally.Count.Int64() != int64(len(covers)) || tally.Cost != least {
		t.Fatalf("counted %v at %v and %v, but listed %d at %v", tally.Count, tally.Cost, err, len(covers), least)
	}
	slices.Sort(covers)
	return covers
}

func TestAllAgreesWithBruteForce(t *testing.T) {
	for seed := range 2400 {
		random := covertest.Random(seed)
		m := covertest.Matrix(random, 3+seed%20, 12)
		switch seed % 3 {
		case 1:
			m, _ = covertest.SymmetricWithCosts(random, 12)
		case 2:
			m = sideBySide(covertest.Matrix(random, 6, 6), covertest.Matrix(random, 5, 4),
				covertest.Matrix(random, 2, 2))
		}
		forced := minic.Options{SkipUncoverable: random.IntN(2) == 0}
		same := constrained(random, m, &forced)
		options := minic.AllOptions{
			Include: forced.Include, Exclude: forced.Exclude, SkipUncoverable: forced.SkipUncoverable,
			Threads: 1 + random.IntN(3), NoSymmetry: random.IntN(2) == 0, Irredundant: random.IntN(2) == 0,
		}
		got, want := listed(t, problemOf(t, m, 10), options), wantedCovers(same, options.Irredundant)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: covers %b, want %b", seed, got, want)
		}
	}
}

func asInts(permutations [][]int32) [][]int {
	lists := make([][]int, len(permutations))
	for i, permutation := range permutations {
		for _, image := range permutation {
			lists[i] = append(lists[i], int(image))
		}
	}
	return lists
}

func TestUpToSymmetryListsOneOfEachClass(t *testing.T) {
	for seed := range 1200 {
		supplied := seed%2 == 0
		options, size := minic.AllOptions{UpToSymmetry: true, Irredundant: seed%3 == 0, Threads: 1 + seed%2}, 7
		if supplied {
			size = 12
		}
		m, group := covertest.SymmetricWithCosts(covertest.Random(seed), size)
		options.Permutations = asInts(group)
		if !supplied {
			options.Permutations, group = nil, covertest.Symmetries(m)
		}
		var got []uint64
		for _, leader := range listed(t, problemOf(t, m, 1), options) {
			got = append(got, covertest.Orbit(leader, group)...)
		}
		if want := wantedCovers(m, options.Irredundant); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
			t.Fatalf("seed %d: the classes hold %b, want %b", seed, got, want)
		}
	}
}

func TestSymmetricProblemsAgreeWithBruteForce(t *testing.T) {
	for seed := range 3000 {
		random := covertest.Random(seed)
		m, permutations := covertest.SymmetricWithCosts(random, 22)
		if seed%100 == 0 {
			m = covertest.Affine(random, 3)
		}
		options, same := minic.Options{Threads: 1 + random.IntN(3), NoSymmetry: seed%7 == 0}, m
		if seed%2 == 0 {
			options.SkipUncoverable = true
			same = constrained(random, m, &options)
		} else if seed%3 == 0 && !options.NoSymmetry {
			options.Permutations = asInts(permutations)
		}
		result, err := minic.Solve(t.Context(), problemOf(t, m, 1), options)
		if err != nil || result.LowerBound != float64(covertest.Optimum(same)) {
			t.Fatalf("seed %d: %+v and %v, want %d", seed, result, err, covertest.Optimum(same))
		}
	}
}

func TestLargestCapInFourDimensions(t *testing.T) {
	// A set of points with no three on a line has at most 20 of the 81 (Pellegrino).
	result, err := minic.Solve(t.Context(), problemOf(t, covertest.Affine(covertest.Random(1), 4), 1), minic.Options{})
	if err != nil || result.Status != minic.Optimal || result.Cost != 61 {
		t.Errorf("%+v and %v", result, err)
	}
}

func TestCountsMultiplyPastWhatCanBeListed(t *testing.T) {
	plane := covertest.Affine(covertest.Random(1), 2)
	problem := problemOf(t, sideBySide(slices.Repeat([]*matrix.Matrix{plane}, 40)...), 1)
	tally, err := minic.Count(t.Context(), problem, minic.AllOptions{})
	want := new(big.Int).Exp(big.NewInt(54), big.NewInt(40), nil)
	if err != nil || tally.Count.Cmp(want) != 0 || tally.Cost != 200 {
		t.Errorf("%v at %v and %v", tally.Count, tally.Cost, err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	for _, last = range minic.All(ctx, problem, minic.AllOptions{}) {
		cancel()
	}
	if !errors.Is(last, context.Canceled) {
		t.Errorf("the listing ended with %v", last)
	}
}

func TestFalsePermutationsAreRefused(t *testing.T) {
	path, _ := minic.FromIndices(2, [][]int{{0}, {0, 1}, {1}}, nil)
	dear, _ := minic.FromIndices(2, [][]int{{0}, {0, 1}, {1}}, []float64{1, 1, 2})
	for _, test := range []struct {
		problem *minic.Problem
		images  []int
		include []int
	}{
		{path, []int{1, 0, 2}, nil}, {path, []int{0, 1}, nil}, {path, []int{0, 1, 1}, nil},
		{path, []int{0, 1, 3}, nil}, {dear, []int{2, 1, 0}, nil}, {path, []int{2, 1, 0}, []int{0}},
	} {
		_, err := minic.Solve(t.Context(), test.problem,
			minic.Options{Permutations: [][]int{{0, 1, 2}, test.images}, Include: test.include})
		if wrong, ok := errors.AsType[*minic.PermutationError](err); !ok || wrong.Index != 1 {
			t.Errorf("%v: error %v", test.images, err)
		}
	}
}

func TestKnownCounts(t *testing.T) {
	for _, test := range []struct {
		name         string
		all, classes int64
	}{
		{"steiner/stn9.txt", 54, 1}, {"steiner/stn15.txt", 315, 0}, {"steiner/stn27.txt", 2106, 1},
		{"symmetric/queens8.txt", 4860, 638},
	} {
		file, err := format.ReadFile(t.Context(), covertest.DataFile(t, test.name), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for upTo, want := range map[bool]int64{false: test.all, true: test.classes} {
			if tally, err := minic.Count(t.Context(), file.Problem,
				minic.AllOptions{UpToSymmetry: upTo}); err != nil || want > 0 && tally.Count.Int64() != want {
				t.Errorf("%s: %v and %v, want %d", test.name, tally.Count, err, want)
			}
		}
	}
}
