package logic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/logic/internal/cube"
	"github.com/minic-solver/minic/logic/internal/primes"
)

// Options steers Solve. The zero value asks for a proved minimum of terms on every CPU.
type Options struct {
	// Threads and Seed mean what they do in [minic.Options].
	Threads int
	Seed    uint64
	// ProveLiterals goes on until the literals are proved fewest too, where the
	// primes can be listed. Otherwise they get a short search.
	ProveLiterals bool
	// Progress, if not nil, is called now and then. Its cost and its bound count terms.
	Progress func(minic.Progress)
	// EachOutput minimises each output by itself. No term then feeds two.
	EachOutput bool
}

// Result is what Solve found.
type Result struct {
	Sum
	Status         minic.Status // Optimal if no sum has fewer terms, and otherwise Feasible
	LowerBound     int          // no sum has fewer terms
	LiteralsProved bool         // the terms are fewest, and no sum of as many has fewer literals
}

// limits are the sizes at which a method gives way to the next. Tests lower them.
type limits struct {
	// Past these, it is quicker to generate only the primes that are needed.
	primes                int
	primesWork, tableWork work.Units
	// Past this, no proof is in sight.
	groupsWork work.Units
}

var defaultLimits = limits{
	primes: 200_000, primesWork: 300 * work.Millisecond, tableWork: 3000 * work.Millisecond,
	groupsWork: 2000 * work.Millisecond,
}

// scaled returns the limits for an on-set of so many cubes. A long one suggests many terms, which the lazy method is
// slow on.
func (l limits) scaled(cubes int) limits {
	const cubesPerStep, mostSteps = 2000, 5
	times := min(1+cubes/cubesPerStep, mostSteps)
	l.primes, l.primesWork, l.tableWork = times*l.primes, work.Units(times)*l.primesWork, work.Units(times)*l.tableWork
	return l
}

// An on-set of so many cubes gets a quick cover first, since time may run out on its table.
const largeOnSet = 4000

// After the context has ended, the last changes to the sum and its check get so long.
const tidyGrace, checkGrace = 250 * time.Millisecond, 700 * time.Millisecond

// run is one call of Solve.
type run struct {
	*Function
	ctx     context.Context
	meter   *work.Meter
	oracle  *oracle
	options Options
	began   time.Time

	grown          cube.Cover // primes that hold the on-set, once needed
	best           cube.Cover
	checked        cube.Cover // the best that is known to be the function
	bound          int
	literalsProved bool
	nodes          int64
}

// Solve finds a sum of the fewest terms, and among those one with as few literals as it
// can. If the context ends first, or the function is too large for a proof, it returns its
// best sum, with status Feasible and no error: there is always one.
func Solve(ctx context.Context, function *Function, options Options) (Result, error) {
	if options.EachOutput {
		return solveEachOutput(ctx, function, options)
	}
	return solve(ctx, function, options, defaultLimits)
}

func solve(ctx context.Context, function *Function, options Options, limits limits) (Result, error) {
	if err := checkArguments(function, options.Threads); err != nil {
		return Result{}, err
	}
	meter, release := work.Until(ctx)
	defer release()
	r := &run{
		Function: function, ctx: ctx, meter: meter, oracle: newOracle(function, meter), options: options,
		began: time.Now(), best: function.on, checked: function.on,
	}
	if len(function.on) >= largeOnSet {
		r.grow()
	}
	var err error
	if t := r.oracle.tabulatePrimes(limits.scaled(len(function.on))); t != nil {
		err = r.solveTable(t)
	} else {
		err = r.solveLazily(limits.groupsWork)
	}
	if err != nil {
		return Result{}, err
	}
	return r.finish()
}

func checkArguments(function *Function, threads int) error {
	switch {
	case function == nil || function.space == nil:
		return fmt.Errorf("%w: the function is nil or empty", minic.ErrInvalidProblem)
	case threads < 0:
		return fmt.Errorf("%w: the number of threads is %d", minic.ErrInvalidOptions, threads)
	}
	return nil
}

// tabulatePrimes returns the table of all primes, or nil if it is past the limits.
func (o *oracle) tabulatePrimes(limits limits) *table {
	whole := o.Meter
	defer func() { o.Meter = whole }()
	all, fit := primes.Of(o.Space, o.listed.Cubes, o.function.listsOff, limits.primes, whole.Fork(limits.primesWork))
	if !fit {
		return nil
	}
	o.Meter = whole.Fork(limits.tableWork)
	return o.tabulate(all).dropIdle()
}

// grow offers a first cover: primes that hold the on-set.
func (r *run) grow() {
	if r.grown == nil {
		r.grown = r.oracle.expand(r.on)
		r.offer(r.oracle.dropNeedless(r.grown))
		r.report()
	}
}

// offer keeps a cover that is no worse than the best, and checks one that is better.
func (r *run) offer(cover cube.Cover) {
	if len(cover) < len(r.checked) && r.oracle.isSum(cover) {
		r.checked = cover
	}
	if len(cover) <= len(r.best) {
		r.best = cover
	}
}

func (r *run) report() {
	if r.options.Progress != nil {
		r.options.Progress(minic.Progress{
			Cost: float64(len(r.best)), LowerBound: float64(r.bound), Nodes: r.nodes, Elapsed: time.Since(r.began),
		})
	}
}

func (r *run) solveTable(t *table) error {
	options := minic.Options{Threads: r.options.Threads, Seed: r.options.Seed, Progress: r.options.Progress}
	result, err := t.solve(r.ctx, nil, options)
	if err != nil {
		return err
	}
	r.bound = int(result.LowerBound)
	chosen, proved, err := r.fewestLiterals(t, result.Sets)
	if len(chosen) <= len(r.best) {
		r.best, r.literalsProved = t.pick(chosen), proved
	}
	return err
}

// finish tidies the best cover and checks it. If the time for that runs out, the last that was checked stands.
func (r *run) finish() (Result, error) {
	var release func()
	r.oracle.Meter, release = r.graceMeter(tidyGrace)
	defer release()
	checkMeter, releaseCheck := r.graceMeter(checkGrace)
	defer releaseCheck()
	if r.ctx.Err() != nil && r.bound == 0 && len(r.best) == len(r.on) {
		r.best = r.oracle.expand(r.on)
	}
	cover := r.oracle.dropNeedless(r.best)
	r.oracle.Meter = checkMeter
	if !r.oracle.isSum(cover) {
		if !checkMeter.Stopped() {
			return Result{}, errNotTheFunction
		}
		cover, r.literalsProved = r.checked.Clone(), false
	}
	if len(cover) < r.bound {
		return Result{}, fmt.Errorf("internal error: a sum has %d terms, below the bound of %d", len(cover), r.bound)
	}
	result := Result{Sum: newSum(r.Function, cover), Status: minic.Feasible, LowerBound: r.bound}
	if len(cover) == r.bound {
		result.Status, result.LiteralsProved = minic.Optimal, r.literalsProved
	}
	return result, nil
}

var errNotTheFunction = errors.New("internal error: a sum is not the function")

// graceMeter returns a meter that stops some time after the run's context ends, and a function that frees it.
func (r *run) graceMeter(grace time.Duration) (*work.Meter, func()) {
	ctx, cancel := context.WithCancel(context.Background())
	timer := time.AfterFunc(math.MaxInt64, cancel)
	detach := context.AfterFunc(r.ctx, func() { timer.Reset(grace) })
	meter, release := work.Until(ctx)
	return meter, func() {
		detach()
		timer.Stop()
		release()
		cancel()
	}
}
