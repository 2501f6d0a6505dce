package minic

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/problem/model"
)

// distinguisher finds, on demand, the pairs of samples that a choice of markers does not tell apart.
type distinguisher struct {
	*model.Markers
	solver *Solver
	need   int
	known  map[model.Pair]bool // the problem has them
	random *rand.Rand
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
	return (&rounds{Solver: d.solver, options: options, oracle: d.addHardest, isAdding: true}).solve(ctx)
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
// bound.
func (d *distinguisher) addHardest(chosen []int) (added [][]int32, _ error) {
	const sampled, mostPairs, mostEntries = 4000, 60, 1 << 20
	type hardPair struct {
		model.Pair
		holders int
	}
	var short []hardPair
	seen := 0
	d.Only(chosen).EachShort(d.need, func(pair model.Pair) {
		place := d.random.IntN(seen + 1)
		switch {
		case len(short) < sampled && !d.known[pair]:
			short = append(short, hardPair{Pair: pair})
		case place < len(short) && len(short) == sampled && !d.known[pair]:
			short[place].Pair = pair
		}
		seen++
	})
	for i := range short {
		short[i].holders = d.Count(short[i].Pair, model.MaxSets)
	}
	slices.SortStableFunc(short, func(a, b hardPair) int { return a.holders - b.holders })
	for i, entries := 0, 0; i < min(len(short), mostPairs) && entries < mostEntries; i++ {
		if err := d.add(short[i].Pair); err != nil {
			return nil, invalidProblem(err)
		}
		added, entries = append(added, d.Holders(short[i].Pair)), entries+short[i].holders
	}
	return added, nil
}
