package logic

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/base/work"
)

// ErrTooLarge means that a function's primes, or their table, are too many to list. [Solve] does not need them.
var ErrTooLarge = errors.New("the function has too many primes, or their table too many entries, to list")

// maxTablePrimes is the most primes of a table that is asked for.
const maxTablePrimes = 2_000_000

// AllOptions steers All. The zero value asks for every sum of the fewest primes.
type AllOptions struct {
	// Threads and Seed mean what they do in [minic.Options].
	Threads int
	Seed    uint64
	// Irredundant asks for every sum of primes from which none can be dropped, however long.
	Irredundant bool
	// UpToSymmetry asks for one of each class of sums that a symmetry of the [Table] maps to one another.
	UpToSymmetry bool
}

// All lists every sum of the fewest primes, each once. An error is the last thing
// listed: the context's if it ends first, or [ErrTooLarge].
func All(ctx context.Context, function *Function, options AllOptions) iter.Seq2[Sum, error] {
	return func(yield func(Sum, error) bool) {
		if err := listSums(ctx, function, options, func(sum Sum) bool { return yield(sum, nil) }); err != nil {
			yield(Sum{}, err)
		}
	}
}

func listSums(ctx context.Context, function *Function, options AllOptions, yield func(Sum) bool) error {
	t, err := wholeTable(ctx, function)
	if err != nil {
		return err
	}
	problem, err := minic.FromIndices(len(t.points), t.rowsOf, nil)
	if err != nil {
		return err
	}
	meter, release := work.Until(ctx)
	defer release()
	o := newOracle(function, meter)
	for cover, err := range minic.All(ctx, problem, minic.AllOptions{
		Threads: options.Threads, Seed: options.Seed, Irredundant: options.Irredundant,
		UpToSymmetry: options.UpToSymmetry,
	}) {
		if err != nil {
			return err
		}
		terms := o.dropNeedless(t.pick(cover.Sets))
		if !o.isSum(terms) {
			return cmp.Or(ctx.Err(), errNotTheFunction)
		}
		if !yield(newSum(function, terms)) {
			break
		}
	}
	return nil
}

// Table returns the covering problem of a function. Its sets are the primes, and its elements
// those points whose cover implies that of all others. Both are named as rows of a PLA, such as "1-0 10".
// It fails with the context's error, or with [ErrTooLarge].
func Table(ctx context.Context, function *Function) (*minic.Problem, error) {
	t, err := wholeTable(ctx, function)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(t.points))
	for row, point := range t.points {
		names[row] = function.space.Text(point)
	}
	var builder minic.Builder
	var elements []string
	for term, rows := range t.rowsOf {
		if err := work.Ended(ctx); err != nil {
			return nil, err
		}
		elements = elements[:0]
		for _, row := range rows {
			elements = append(elements, names[row])
		}
		builder.AddSet(function.space.Text(t.terms[term]), 1, elements...)
	}
	return builder.Build()
}

func wholeTable(ctx context.Context, function *Function) (*table, error) {
	if err := checkArguments(function, 0); err != nil {
		return nil, err
	}
	meter, release := work.Until(ctx)
	defer release()
	t := newOracle(function, meter).tabulatePrimes(limits{
		primes: maxTablePrimes, primesWork: work.Unlimited, tableWork: work.Unlimited,
	})
	if t == nil {
		return nil, cmp.Or(ctx.Err(), ErrTooLarge)
	}
	return t, nil
}
