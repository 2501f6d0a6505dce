package minic

import (
	"context"
	"fmt"
	"iter"
	"math/big"

	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/run/enumerate"
)

// AllOptions steers [All] and [Count]. The zero value asks for every cheapest cover.
// The first fields mean what they do in [Options].
type AllOptions struct {
	Threads          int
	Seed             uint64
	Include, Exclude []int
	Unicost          bool
	SkipUncoverable  bool
	NoSymmetry       bool
	Permutations     [][]int

	// Irredundant asks for every cover from which no set can be dropped, whatever its cost.
	Irredundant bool
	// MaxSets, if not nil, keeps to the irredundant covers of at most so many sets.
	MaxSets *int
	// UpToSymmetry asks for one of each class of covers that a symmetry maps to one
	// another: any symmetry of the problem or, if given, one that Permutations generate.
	UpToSymmetry bool
}

// Cover is one of the covers that [All] lists.
type Cover struct {
	Sets []int // ascending
	Cost float64

	problem *model.Problem
	cost    int64
}

func (c Cover) result() Result {
	if c.problem == nil {
		return Result{}
	}
	return Result{Sets: c.Sets, cost: c.cost, asked: &model.Asked{Problem: c.problem}}
}

// Names returns the names of the cover's sets, in the order of the input.
func (c Cover) Names() []string { return c.result().Names() }

// Exact returns Cost as a decimal. A float64 can be off in its sixteenth digit.
func (c Cover) Exact() string {
	cost, _ := c.result().Exact()
	return cost
}

func (o *AllOptions) prepare(ctx context.Context, problem *Problem) (*task, enumerate.Config, error) {
	if o.UpToSymmetry && o.NoSymmetry {
		return nil, enumerate.Config{}, fmt.Errorf("%w: covers up to symmetry are asked for, with symmetry off",
			ErrInvalidOptions)
	}
	options := &Options{
		Threads: o.Threads, Seed: o.Seed, Include: o.Include, Exclude: o.Exclude, Unicost: o.Unicost,
		SkipUncoverable: o.SkipUncoverable, NoSymmetry: o.NoSymmetry, Permutations: o.Permutations,
	}
	asked, err := options.ask(problem)
	switch {
	case err != nil:
		return nil, enumerate.Config{}, err
	case asked.IsRuled() && o.UpToSymmetry:
		return nil, enumerate.Config{}, fmt.Errorf("%w: covers under rules cannot be listed up to symmetry",
			ErrInvalidOptions)
	case asked.NeedsSeveral() && !asked.IsRuled():
		return nil, enumerate.Config{}, fmt.Errorf("%w: covers cannot be listed where an element needs several sets",
			ErrInvalidOptions)
	case o.MaxSets != nil && (!o.Irredundant || *o.MaxSets < 0):
		return nil, enumerate.Config{}, fmt.Errorf(
			"%w: a number of sets, of zero or more, limits only a listing of irredundant covers", ErrInvalidOptions)
	}
	asked.KeepsTwins = true
	t, err := newTask(ctx, asked, options)
	if err == nil && t.Matrix == nil {
		err = ctx.Err()
	}
	if err != nil {
		return nil, enumerate.Config{}, err
	}
	config := enumerate.Config{Solver: t.config, Irredundant: o.Irredundant, UpToSymmetry: o.UpToSymmetry}
	if o.MaxSets != nil {
		config.MostColumns = new(*o.MaxSets - len(t.Included))
	}
	return t, config, nil
}

// All lists every cheapest cover, each once, in bounded memory. No listed cover
// has a set that can be dropped, even one of cost 0, unless that set is included.
//
// An error is the last thing listed: the context's if it ends first, or an
// [*UncoverableError] if no cover exists. With one thread, the order repeats.
func All(ctx context.Context, problem *Problem, options AllOptions) iter.Seq2[Cover, error] {
	return func(yield func(Cover, error) bool) {
		t, config, err := options.prepare(ctx, problem)
		if err != nil {
			yield(Cover{}, err)
			return
		}
		var fault error
		err = enumerate.Each(ctx, t.Matrix, config, func(cols []int32) bool {
			sets := t.Cover(cols)
			choice, wrong := t.check(sets)
			fault = wrong
			return wrong == nil && yield(Cover{sets, t.Scale.Float(choice.Cost), t.Problem, choice.Cost}, nil)
		})
		if fault != nil {
			err = fault
		}
		if err != nil {
			yield(Cover{}, err)
		}
	}
}

// Tally is what [Count] found.
type Tally struct {
	Count *big.Int
	Cost  float64 // of the cheapest cover counted

	cheapest Cover
}

// Exact returns Cost as a decimal.
func (t Tally) Exact() string { return t.cheapest.Exact() }

// Count returns how many covers [All] would list. It multiplies the counts of
// independent parts, so it can count far more than could be listed. If the
// context ends first, it returns that error and how many there are at least.
func Count(ctx context.Context, problem *Problem, options AllOptions) (Tally, error) {
	t, config, err := options.prepare(ctx, problem)
	if err != nil {
		return Tally{Count: new(big.Int)}, err
	}
	tally, err := enumerate.Count(ctx, t.Matrix, config)
	cost := t.Paid + tally.Cost
	return Tally{
		Count: tally.Count, Cost: t.Scale.Float(cost), cheapest: Cover{problem: t.Problem, cost: cost},
	}, err
}
