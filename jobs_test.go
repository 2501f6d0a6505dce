package minic_test

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/ruledtest"
)

func readText(t *testing.T, text string, options format.Options) *minic.Problem {
	t.Helper()
	file, err := format.Read(t.Context(), strings.NewReader(text), options)
	must(t, err)
	return file.Problem
}

// radiusOf returns how far the farthest place is from the nearest of some sites.
func radiusOf(distances [][]float64, sites uint64) (radius float64) {
	for place := range distances[0] {
		nearest := math.Inf(1)
		for _, site := range covertest.Columns(sites) {
			nearest = min(nearest, distances[site][place])
		}
		radius = max(radius, nearest)
	}
	return radius
}

func TestTheLeastRadiusAgreesWithBruteForce(t *testing.T) {
	for seed := range covertest.Seeds(400) {
		random, size := covertest.Random(seed), 2+seed%10
		xs, ys, distances := random.Perm(40), random.Perm(40), make([][]float64, size)
		points, pairs := "name,x,y\n", "site,place,distance\n"
		for site := range size {
			points += fmt.Sprintf("p%d,%d,%d\n", site, xs[site], ys[site])
			for place := range size {
				distance := math.Hypot(float64(xs[site]-xs[place]), float64(ys[site]-ys[place]))
				if seed%2 == 1 {
					distance = []float64{float64(random.IntN(30)), math.Inf(1)}[random.IntN(5)/4]
					pairs += fmt.Sprintf("s%d,p%d,%v\n", site, place, strings.TrimPrefix(fmt.Sprint(distance), "+"))
				}
				distances[site] = append(distances[site], distance)
			}
		}
		options, want := minic.Options{Question: minic.Question{MaxSets: new(1 + random.IntN(4))}}, math.Inf(1)
		if seed%3 == 0 {
			options.Include, options.Exclude = []int{0}, []int{1}
		}
		for sites := range uint64(1) << size {
			if bits.OnesCount64(sites) <= *options.MaxSets && (seed%3 > 0 || sites&3 == 1) {
				want = min(want, radiusOf(distances, sites))
			}
		}
		got, err := minic.Solve(t.Context(),
			readText(t, []string{points, pairs}[seed%2], format.Options{LeastRadius: true}), options)
		if math.IsInf(want, 1) && errors.Is(err, minic.ErrInfeasible) {
			continue
		}
		if err != nil || got.Status != minic.Optimal || math.Abs(got.Radius-want) > 1e-9 ||
			radiusOf(distances, covertest.Mask(got.Sets))-want > 1e-9 || len(got.Services()) != size {
			t.Fatalf("seed %d: %v at %v and %v, want %v", seed, got.Status, got.Radius, err, want)
		}
	}
}

func TestBackupAgreesWithBruteForce(t *testing.T) {
	for seed := range covertest.Seeds(400) {
		m := covertest.Matrix(covertest.Random(seed), 3+seed%15, 10)
		optimum, rows, want := covertest.Optimum(m), covertest.RowMasks(m), 0
		covertest.EachCover(m, func(cols uint64, cost int64) {
			isOnce := func(row uint64) bool { return bits.OnesCount64(row&cols) < 2 }
			if cost == optimum {
				want = max(want, len(slices.DeleteFunc(slices.Clone(rows), isOnce)))
			}
		})
		got, err := minic.Solve(t.Context(), problemOf(t, m, 1), minic.Options{Backup: true})
		if err != nil || got.Status != minic.Optimal || got.Cost != float64(optimum) ||
			got.CoveredTwice != float64(want) {
			t.Fatalf("seed %d: %v twice at %v and %v, want %d at %d", seed, got.CoveredTwice, got.Cost, err, want,
				optimum)
		}
	}
}

func TestTheAnswerNearestToAKeptOneAgreesWithBruteForce(t *testing.T) {
	for seed := range covertest.Seeds(400) {
		random := covertest.Random(seed)
		m := covertest.Matrix(random, 3+seed%15, 10)
		kept, gap := random.Uint64N(1<<m.NumCols()), int64(seed%2*random.IntN(5))
		optimum, want := covertest.Optimum(m), math.MaxInt
		covertest.EachCover(m, func(cols uint64, cost int64) {
			if cost <= optimum+gap {
				want = min(want, bits.OnesCount64(cols^kept))
			}
		})
		options := minic.Options{Keep: append([]int{}, asInts([][]int32{covertest.Columns(kept)})[0]...),
			Gap: float64(gap)}
		got, err := minic.Solve(t.Context(), problemOf(t, m, 1), options)
		if err != nil || got.Cost > float64(optimum+gap) || bits.OnesCount64(covertest.Mask(got.Sets)^kept) != want {
			t.Fatalf("seed %d: %v at %v and %v, want %d from %b", seed, got.Sets, got.Cost, err, want, kept)
		}
	}
}

func TestAnAnswerIsKeptUnderRulesAndQuestions(t *testing.T) {
	for seed := range covertest.Seeds(600) {
		random := covertest.Random(seed)
		p := ruledtest.Draw(random, 3+seed%6)
		problem, err := p.Build()
		must(t, err)
		kept, best, want := random.Uint64N(1<<len(p.Repeats)), int64(math.MaxInt64), math.MaxInt
		if slices.Max(p.Repeats) > 1 {
			continue
		}
		p.EachAnswer(func(_ []int, value int64) { best = min(best, value) })
		p.EachAnswer(func(counts []int, value int64) {
			if value == best {
				want = min(want, bits.OnesCount64(covertest.Mask(ruledtest.Listed(counts))^kept))
			}
		})
		options := minic.Options{Question: p.Question,
			Keep: append([]int{}, asInts([][]int32{covertest.Columns(kept)})[0]...)}
		got, err := minic.Solve(t.Context(), problem, options)
		if want == math.MaxInt && errors.Is(err, minic.ErrInfeasible) {
			continue
		}
		if err != nil || got.Status != minic.Optimal || bits.OnesCount64(covertest.Mask(got.Sets)^kept) != want {
			t.Fatalf("seed %d, %s: %v %v and %v, want %d from %b", seed, p.Kind, got.Status, got.Sets, err, want, kept)
		}
	}
}

func TestMarkersOnDemandAgreeWithAllPairs(t *testing.T) {
	for seed := range covertest.Seeds(200) {
		random, samples, markers := covertest.Random(seed), 3+seed%25, 4+seed%90
		var pairs minic.Builder
		table := "marker" + strings.Repeat(",tree", samples) + "\n"
		for marker := range markers {
			name, values := fmt.Sprint("m", marker), make([]string, samples)
			pairs.SetCost(name, 1)
			for a := range values {
				values[a] = []string{"NA", "", "AA", "AB", "BB", "7", "AA", "AA"}[random.IntN(8)]
				for b := range a {
					pairs.AddElements(fmt.Sprint(a, " ", b))
					if isKnown := func(v string) bool { return v != "" && v != "NA" }; isKnown(values[a]) &&
						isKnown(values[b]) && values[a] != values[b] {
						pairs.Add(name, fmt.Sprint(a, " ", b))
					}
				}
			}
			table += name + "," + strings.Join(values, ",") + "\n"
		}
		options := minic.Options{SkipUncoverable: true, LowerNeeds: seed%4 == 1, Exclude: []int{0}[:seed%3/2]}
		options.Times = 1 + seed%2*min(40/markers, 1)
		listed, err := pairs.Build()
		must(t, err)
		want, err := minic.Solve(t.Context(), listed, options)
		must(t, err)
		problem := readText(t, table, format.Options{Distinguish: true})
		got, err := minic.Solve(t.Context(), problem, options)
		_, wrong := minic.Verify(listed, got.Sets, options)
		_, again := minic.Verify(problem, got.Sets, options)
		if err = errors.Join(err, wrong, again); err != nil || got.Status != minic.Optimal || got.Cost != want.Cost ||
			len(got.Uncoverable) != len(want.Uncoverable) {
			t.Fatalf("seed %d: %v at %v and %v, want %v", seed, got.Status, got.Cost, err, want.Cost)
		}
	}
}

func TestTheOrderOfAReportChangesNothing(t *testing.T) {
	m := covertest.Uniform(covertest.Random(3), 120, 60, 0.06)
	var first []string
	for seed := range 8 {
		var report strings.Builder
		for _, test := range covertest.Random(seed).Perm(m.NumCols()) {
			fmt.Fprintf(&report, "TN:test%d\nSF:a.c\n", test)
			for _, line := range m.Cols.At(int32(test)) {
				fmt.Fprintf(&report, "DA:%d,1\n", line+1)
			}
			report.WriteString("end_of_record\n")
		}
		problem := readText(t, report.String(), format.Options{})
		result, err := minic.Solve(t.Context(), problem, minic.Options{})
		must(t, err)
		var names []string
		for _, set := range result.Ordered() {
			names = append(names, problem.SetName(set))
		}
		if seed == 0 {
			first = names
		}
		if !slices.Equal(names, first) || len(names) < 10 {
			t.Fatalf("order %d: %v, and first %v", seed, names, first)
		}
	}
}
