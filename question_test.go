package minic_test

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/covertest"
)

// drawn is a small question, with whole numbers of its own to judge a choice by.
type drawn struct {
	problem        *minic.Problem
	options        minic.Options
	holders        []uint
	costs, weights []int64
	needs          []int
}

func drawAmounts(random *rand.Rand, count int) (whole []int64, floats []float64) {
	kind := random.IntN(6)
	for range count {
		amount := []int64{
			1, random.Int64N(4), 1 + random.Int64N(100), 20 + random.Int64N(3), random.Int64N(2)*1e9 +
				random.Int64N(9), 1<<46 + random.Int64N(5),
		}[kind]
		whole, floats = append(whole, amount), append(floats, float64(amount))
	}
	return whole, floats
}

func drawQuestion(t *testing.T, seed int) *drawn {
	t.Helper()
	random := covertest.Random(seed)
	d, sets := new(drawn), make([][]int, 1+random.IntN(13))
	elements, density, mostNeed := 1+random.IntN(40), 0.1+0.4*random.Float64(), []int{1, 1, 2, 3}[random.IntN(4)]
	d.holders = make([]uint, elements)
	for element := range elements {
		for set := range sets {
			if random.Float64() < density {
				sets[set], d.holders[element] = append(sets[set], element), d.holders[element]|1<<set
			}
		}
		d.needs = append(d.needs,
			min(random.IntN(8), 1+random.IntN(mostNeed), max(bits.OnesCount(d.holders[element]), seed%2)))
	}
	var costs, weights []float64
	d.costs, costs = drawAmounts(random, len(sets))
	d.weights, weights = drawAmounts(random, elements)
	p, err := minic.FromIndices(elements, sets, costs)
	if err == nil {
		p, err = p.WithWeights(weights)
	}
	if err == nil {
		d.problem, err = p.WithNeeds(d.needs)
	}
	if err != nil {
		t.Fatal(err)
	}
	some, _, _ := d.judge(uint(random.IntN(1 << len(sets))))
	o := &d.options
	o.Threads = 1 + seed%5/4
	switch random.IntN(5) {
	case 0:
		o.Budget = new(float64(some))
	case 1:
		o.MaxSets = new(random.IntN(len(sets)))
	case 2:
		_, covered, _ := d.judge(uint(random.IntN(1<<len(sets)) | random.IntN(1<<len(sets))))
		o.CoverWeight = new(float64(covered + random.Int64N(2)))
	case 3:
		o.CoverShare = new(float64(random.IntN(5)) / 4)
	}
	for element := range elements {
		if d.needs[element] > 0 && seed%3 == 0 && random.IntN(12) == 0 {
			o.MustCover = append(o.MustCover, element)
		}
	}
	if order := random.Perm(len(sets)); seed%4 == 0 && len(sets) > 2 {
		o.Include, o.Exclude = order[:random.IntN(2)], order[2:2+random.IntN(2)]
	}
	return d
}

func maskOf(sets []int) (mask uint) {
	for _, set := range sets {
		mask |= 1 << set
	}
	return mask
}

func (d *drawn) isBudgeted() bool { return d.options.Budget != nil || d.options.MaxSets != nil }

func (d *drawn) judge(chosen uint) (cost, covered int64, isAnswer bool) {
	o, total := &d.options, int64(0)
	for set, own := range d.costs {
		cost += own * int64(chosen>>set&1)
	}
	isAnswer = chosen&maskOf(o.Include) == maskOf(o.Include) && chosen&maskOf(o.Exclude) == 0
	for element, holders := range d.holders {
		weight := d.weights[element] * int64(min(d.needs[element], 1))
		total += weight
		if bits.OnesCount(holders&chosen) >= d.needs[element] {
			covered += weight
		} else if slices.Contains(o.MustCover, element) ||
			!d.isBudgeted() && o.CoverShare == nil && o.CoverWeight == nil {
			isAnswer = false
		}
	}
	return cost, covered, isAnswer && (o.Budget == nil || cost <= int64(*o.Budget)) &&
		(o.MaxSets == nil || bits.OnesCount(chosen) <= *o.MaxSets) &&
		(o.CoverWeight == nil || covered >= int64(*o.CoverWeight)) &&
		(o.CoverShare == nil || 4*covered >= int64(4**o.CoverShare)*total)
}

// value is what is to be least.
func (d *drawn) value(chosen uint) int64 {
	switch cost, covered, isAnswer := d.judge(chosen); {
	case !isAnswer:
		return math.MaxInt64
	case d.isBudgeted():
		return -covered
	default:
		return cost
	}
}

func (d *drawn) optimum() (sets []int, value int64) {
	best, value := uint(0), d.value(0)
	for chosen := range uint(1) << len(d.costs) {
		if own := d.value(chosen); own < value {
			best, value = chosen, own
		}
	}
	sets = []int{}
	for ; best != 0; best &= best - 1 {
		sets = append(sets, bits.TrailingZeros(best))
	}
	return sets, value
}

func (d *drawn) check(t *testing.T, seed int, result minic.Result, optimum int64) {
	t.Helper()
	chosen, bound := maskOf(result.Sets), int64(result.LowerBound-result.UpperBound)
	cost, covered, isAnswer := d.judge(chosen)
	if !isAnswer || result.Cost != float64(cost) || result.Covered != float64(covered) || bound > optimum ||
		(result.Status == minic.Optimal) != (bound == d.value(chosen)) {
		t.Fatalf("seed %d: got %+v, with the optimum %d", seed, result, optimum)
	}
	for _, set := range result.Sets {
		if d.value(chosen&^(1<<set)) <= d.value(chosen) {
			t.Fatalf("seed %d: set %d of %v is needless", seed, set, result.Sets)
		}
	}
}

func TestQuestionsAgreeWithBruteForce(t *testing.T) {
	answered := 0
	for seed := range covertest.Seeds(6000) {
		d := drawQuestion(t, seed)
		known, optimum := d.optimum()

		if seed%7 < 3 {
			d.options.Engines = []string{"tree"}
		}
		if optimum < math.MaxInt64 {
			d.options.Audit = known
		}
		result, err := minic.Solve(t.Context(), d.problem, d.options)
		if optimum == math.MaxInt64 && errors.Is(err, minic.ErrInfeasible) && result.Status == minic.Infeasible {
			continue
		}
		answered++
		if err != nil || result.Status != minic.Optimal {
			t.Fatalf("seed %d: %v and %v, with the optimum %d", seed, result.Status, err, optimum)
		}
		d.check(t, seed, result, optimum)
	}
	if answered < covertest.Seeds(6000)/2 {
		t.Errorf("only %d questions had an answer", answered)
	}
}

func TestQuestionsResumeToTheOptimum(t *testing.T) {
	path, stops := filepath.Join(t.TempDir(), "checkpoint"), 0
	for seed := range covertest.Seeds(600) {
		d := drawQuestion(t, seed)
		_, optimum := d.optimum()
		d.options.Checkpoint, d.options.Engines = path, []string{"tree"}
		for limit := time.Microsecond; optimum < math.MaxInt64; limit, stops = 2*limit, stops+1 {
			d.options.WorkLimit = limit
			result, err := minic.Solve(t.Context(), d.problem, d.options)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			d.check(t, seed, result, optimum)
			if result.Status == minic.Optimal {
				break
			}
		}
		if err := os.RemoveAll(path); err != nil {
			t.Fatal(err)
		}
	}
	if stops < covertest.Seeds(600)/2 {
		t.Errorf("only %d runs were stopped", stops)
	}
}

func TestALimitWithNoAnswerNamesOneThatHasOne(t *testing.T) {
	refused := 0
	for seed := range 3000 {
		d := drawQuestion(t, seed)
		_, err := minic.Solve(t.Context(), d.problem, d.options)
		limit, isLimit := errors.AsType[*minic.LimitError](err)
		if !isLimit {
			continue
		}
		refused++
		switch o := &d.options; {
		case o.MaxSets != nil:
			o.MaxSets = new(int(limit.Nearest))
		case o.Budget != nil:
			o.Budget = &limit.Nearest
		default:
			o.CoverShare, o.CoverWeight = nil, &limit.Nearest
		}
		if _, optimum := d.optimum(); optimum == math.MaxInt64 {
			t.Fatalf("seed %d: %v, which has none", seed, err)
		}
	}
	if refused < 100 {
		t.Errorf("only %d limits were refused", refused)
	}
}

func TestCurveHasTheOptimumOfEachBudget(t *testing.T) {
	points := 0
	for seed := range covertest.Seeds(600) {
		d := drawQuestion(t, seed)
		d.options.CoverShare, d.options.CoverWeight = nil, nil
		options := minic.CurveOptions{
			Question: d.options.Question, Threads: 1, Include: d.options.Include, Exclude: d.options.Exclude,
			Points: 2 + seed%30,
		}
		if !d.isBudgeted() {
			d.options.Budget = new(0x1p60)
		}
		_, last := d.optimum()
		covered := -1.0
		for point, err := range minic.Curve(t.Context(), d.problem, options) {
			if last == math.MaxInt64 && errors.Is(err, minic.ErrInfeasible) {
				break
			}
			points++
			if err != nil || point.Status != minic.Optimal || point.Covered <= covered {
				t.Fatalf("seed %d: %+v and %v, after %v", seed, point, err, covered)
			}
			covered = point.Covered
			if d.options.MaxSets != nil {
				d.options.MaxSets = new(int(point.Budget))
			} else {
				d.options.Budget = &point.Budget
			}
			_, optimum := d.optimum()
			d.check(t, seed, point.Result, optimum)
		}
		if last < math.MaxInt64 && covered != float64(-last) {
			t.Fatalf("seed %d: the curve ends at %v, want %d", seed, covered, -last)
		}
	}
	if points < covertest.Seeds(600) {
		t.Errorf("only %d points", points)
	}
}

func TestACancelledQuestionStillHasAnAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range 500 {
		d := drawQuestion(t, seed)
		_, optimum := d.optimum()
		if result, err := minic.Solve(ctx, d.problem, d.options); err == nil {
			d.check(t, seed, result, optimum)
		} else if optimum < math.MaxInt64 && (d.options.MustCover == nil || !errors.Is(err, context.Canceled)) {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestFewSetsLimitIrredundantCovers(t *testing.T) {
	for seed := range 300 {
		random := covertest.Random(seed)
		p, most := problemOf(t, covertest.Matrix(random, 9, 10), 1), random.IntN(5)
		options := minic.AllOptions{
			Irredundant: true, UpToSymmetry: seed%4 == 0, Include: random.Perm(p.NumSets())[:seed%2],
		}
		want := int64(0)
		for cover, err := range minic.All(t.Context(), p, options) {
			if err == nil && len(cover.Sets) <= most {
				want++
			}
		}
		options.MaxSets = &most
		if tally, err := minic.Count(t.Context(), p, options); err != nil || tally.Count.Int64() != want {
			t.Fatalf("seed %d: %v covers and %v, want %d", seed, tally.Count, err, want)
		}
	}
}
