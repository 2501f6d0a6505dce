package minic

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/problem/model"
)

// distinguisher finds, on demand, the pairs of samples that a choice of markers does not tell apart.
type distinguisher struct {
	*model.Markers
	solver        *Solver
	need, entries int
	known         map[model.Pair]bool // the problem has them
	random        *rand.Rand
}

// distinguish starts from the pairs that the allowed markers cannot tell apart, so that those are named or skipped as
// any element is.
func distinguish(ctx context.Context, problem *Problem, options Options) (Result, error) {
	p := problem.model()
	if err := options.check(p); err != nil {
		return Result{}, err
	}
	d := &distinguisher{
		Markers: p.Markers, need: max(options.Times, 1), known: map[model.Pair]bool{},
		random: rand.New(rand.NewPCG(options.Seed, 0)),
	}
	bare := *p
	bare.Markers = nil
	d.solver = NewSolver(seal(&bare))
	var err error
	allowed := p.Markers
	if excluded := slices.Concat(options.Exclude, p.LockedOut); len(excluded) > 0 {
		allowed = p.Markers.Only(allBut(p.Sets.Len(), excluded))
	}
	allowed.EachShort(d.need, func(pair model.Pair) { err = cmp.Or(err, d.add(pair)) })
	if err != nil {
		return Result{}, invalidProblem(err)
	}
	r := &rounds{Solver: d.solver, options: options, oracle: d.addHardest, isAdding: true}
	if stated, err := d.solver.snapshot(); err == nil {
		chosen, isWhole := d.greedy(ctx, p, &options)
		if first, err := Verify(stated, chosen, options); isWhole && err == nil {
			r.best = first
			r.best.Uncoverable = first.Missed
		}
	}
	if len(d.known) == 0 && !options.Unicost {
		d.solver.floor = floor{p.LeastToTellApart(), p.Scale, true}
	}
	return r.solve(ctx)
}

// greedy takes the marker that tells most of a sample of the short pairs apart, until there are none. Covers of the
// pairs that are known would come to that only after very many rounds.
func (d *distinguisher) greedy(ctx context.Context, p *model.Problem, o *Options) (chosen []int, isWhole bool) {
	const sampled = 1000
	isBarred := make([]bool, p.Sets.Len())
	chosen = slices.Compact(slices.Sorted(slices.Values(slices.Concat(o.Include, p.LockedIn))))
	for _, marker := range slices.Concat(chosen, o.Exclude, p.LockedOut) {
		isBarred[marker] = true
	}
	for work.Ended(ctx) == nil {
		short, gains, best := d.sample(chosen, sampled), make([]float64, len(isBarred)), 0
		if len(short) == 0 {
			return d.trimmed(ctx, chosen, len(o.Include)+len(p.LockedIn)), true
		}
		for _, pair := range short {
			for _, marker := range d.Holders(pair) {
				gains[marker]++
			}
		}
		for marker := range gains {
			gains[marker] /= float64(p.Cost(marker)) + 1e-9
			if isBarred[marker] {
				gains[marker] = 0
			}
			if gains[marker] > gains[best] {
				best = marker
			}
		}
		chosen, isBarred[best] = append(chosen, best), true
	}
	return nil, false
}

// trimmed drops the markers that later ones have made needless, but for the first few.
func (d *distinguisher) trimmed(ctx context.Context, chosen []int, fixed int) []int {
	for i := len(chosen) - 1; i >= fixed && work.Ended(ctx) == nil; i-- {
		if without := slices.Concat(chosen[:i], chosen[i+1:]); len(d.sample(without, 1)) == 0 {
			chosen = without
		}
	}
	return chosen
}

// sample draws at most so many of the new pairs that some markers leave short.
func (d *distinguisher) sample(chosen []int, most int) (short []model.Pair) {
	seen := 0
	d.Only(chosen).EachShort(d.need, func(pair model.Pair) {
		switch place := d.random.IntN(seen + 1); {
		case len(short) < most && !d.known[pair]:
			short = append(short, pair)
		case place < most && len(short) == most && !d.known[pair]:
			short[place] = pair
		}
		seen++
	})
	return short
}

func allBut(count int, excluded []int) (rest []int) {
	slices.Sort(excluded)
	for index := range count {
		if _, isExcluded := slices.BinarySearch(excluded, index); !isExcluded {
			rest = append(rest, index)
		}
	}
	return rest
}

func (d *distinguisher) add(pair model.Pair) error {
	d.known[pair] = true
	return d.AddPair(d.solver.growing, pair)
}

// addHardest adds, of a sample of the pairs that are short, those that the fewest markers tell apart. They decide the
// bound. Once the pairs take a gigabyte, no proof is in reach, and it ends the run.
func (d *distinguisher) addHardest(chosen []int) (added [][]int32, _ error) {
	const sampled, mostPairs, mostEntries, mostEntriesInAll = 4000, 60, 1 << 20, 25 << 20
	short, holders := d.sample(chosen, sampled), map[model.Pair]int{}
	if len(short) > 0 && d.entries > mostEntriesInAll {
		return nil, ErrWorkLimit
	}
	for _, pair := range short {
		holders[pair] = d.Count(pair, model.MaxSets)
	}
	slices.SortStableFunc(short, func(a, b model.Pair) int { return holders[a] - holders[b] })
	for i, before := 0, d.entries; i < min(len(short), mostPairs) && d.entries-before < mostEntries; i++ {
		if err := d.add(short[i]); err != nil {
			return nil, invalidProblem(err)
		}
		added, d.entries = append(added, d.Holders(short[i])), d.entries+holders[short[i]]
	}
	return added, nil
}
