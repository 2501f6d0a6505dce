package minic

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
)

// A job that picks among the best answers proves their value first, and then solves a second problem, in which that is
// a limit. It is optimal if both runs are.

// again returns the options for a second problem. What names the first one's files or numbers stays behind.
func (o Options) again(first Result) Options {
	o.Question, o.Start, o.Keep, o.Backup = Question{}, first.Taken(), nil, false
	o.Checkpoint, o.Audit, o.Permutations, o.Progress, o.Unicost, o.LowerNeeds = "", nil, nil, nil, false, false
	o.Gap, o.RelativeGap = 0, 0
	return o
}

// musts returns the elements that a first answer had to cover.
func (r Result) musts() (elements []int) {
	for element := range r.asked.Elements.Len() {
		if _, isSkipped := slices.BinarySearch(r.Uncoverable, element); r.asked.Must(element) && !isSkipped {
			elements = append(elements, element)
		}
	}
	return elements
}

// with returns a result with other sets, which are checked, and with the same bound.
func (r Result) with(taken []int, isProved bool) (Result, error) {
	t := &task{Asked: r.asked, Instance: &model.Instance{Uncoverable: r.Uncoverable}}
	choice, err := t.check(taken)
	other := newResult(r.asked, &Options{Include: r.include, Exclude: r.exclude}, taken, choice)
	other.Uncoverable, other.Nodes, other.Elapsed, other.Engines = r.Uncoverable, r.Nodes, r.Elapsed, r.Engines
	other.bound, other.LowerBound, other.UpperBound = r.bound, r.LowerBound, r.UpperBound
	if isProved && r.Status == Optimal && other.loss() == r.loss() {
		other.Status = Optimal
	}
	return other, err
}

// after returns a first result with the sets of a second, if that has some.
func (r Result) after(second Result, err error) (Result, error) {
	if second.Status != Optimal && second.Status != Feasible {
		r.Status = Feasible
		if errors.Is(err, ErrWorkLimit) || errors.Is(err, context.Canceled) ||
			errors.Is(err, context.DeadlineExceeded) {
			return r, nil
		}
		return Result{}, fmt.Errorf("among the best answers: %w", err)
	}
	r.Nodes, r.Elapsed = r.Nodes+second.Nodes, r.Elapsed+second.Elapsed
	isOwn := func(set int) bool { return set < r.asked.Sets.Len() }
	taken := slices.DeleteFunc(slices.Clone(second.Taken()), func(set int) bool { return !isOwn(set) })
	return r.with(taken, second.Status == Optimal)
}

func withBackup(ctx context.Context, problem *Problem, options Options) (Result, error) {
	if options.isLimited() {
		return Result{}, fmt.Errorf("%w: backup is for a cover of everything", ErrInvalidOptions)
	}
	first, err := solveStated(ctx, problem, options)
	if err != nil {
		return first, err
	}
	second := options.again(first)
	second.MustCover = first.musts()
	second.Budget, second.ExactLimit = &first.Cost, first.asked.Scale.Format(first.cost)
	result, err := first.after(solveStated(ctx, seal(first.asked.Doubled()), second))
	if err != nil {
		return result, err
	}
	taken := verify.Count(result.asked.Problem, result.Taken())
	result.twice = new(int64)
	for element := range result.asked.Elements.Len() {
		if taken.Total(model.Row{Sets: result.asked.Row(element).Sets}) >= 2 {
			*result.twice += result.asked.Weight(element)
		}
	}
	result.CoveredTwice = result.asked.Weights.Scale.Float(*result.twice)
	return result, nil
}

func nearKept(ctx context.Context, problem *Problem, options Options) (Result, error) {
	if problem.model().Repeats != nil {
		return Result{}, fmt.Errorf("%w: no answer can be kept where sets repeat", ErrInvalidOptions)
	}
	kept, exact := slices.Compact(slices.Sorted(slices.Values(options.Keep))), options
	exact.Gap, exact.RelativeGap = 0, 0
	if exact.Start == nil {
		exact.Start = kept
	}
	if err := options.check(problem.model()); err != nil {
		return Result{}, err
	}
	first, err := solveStated(ctx, problem, exact)
	if err != nil {
		return first, err
	}
	a, slack, second := first.asked, first.slack(options.Gap, options.RelativeGap), options.again(first)
	if favouring := a.Favouring(kept, first.differsFrom(kept)); favouring != nil && slack == 0 &&
		a.Goal == model.CoverAll && !a.HasRules() {
		second.Include = append(slices.DeleteFunc(slices.Clone(kept), func(set int) bool {
			return a.Cost(set) > 0 || slices.Contains(first.exclude, set)
		}), second.Include...)
		return first.after(solveSteadily(ctx, seal(favouring), second))
	}
	spending, weight := first.cost+slack, int64(0)
	switch {
	case a.Goal.IsBudgeted():
		spending, weight = a.Limit, max(first.covered-slack, 0)
	case a.Goal == model.CoverSome:
		weight = a.Limit
	}
	second.CoverWeight, second.ExactLimit = new(a.Weights.Scale.Float(weight)), a.Weights.Scale.Format(weight)
	second.MustCover = first.musts()
	for i, set := range kept {
		second.MustCover = append(second.MustCover, a.Elements.Len()+i)
		if !first.has(int32(set)) {
			second.Start = append(slices.Clip(second.Start), a.Sets.Len()+i)
		}
	}
	return first.after(solveStated(ctx, seal(a.ByDifference(kept, spending)), second))
}

// differsFrom returns how many sets either the result or a list has, but not both.
func (r Result) differsFrom(sets []int) int {
	difference := len(r.Sets) + len(sets)
	for _, set := range sets {
		if r.has(int32(set)) {
			difference -= 2
		}
	}
	return difference
}

// solveSteadily gives the same answer in whatever order a report lists its tests. It solves the problem in the order of
// the names, and on one thread unless that takes long.
func solveSteadily(ctx context.Context, problem *Problem, options Options) (Result, error) {
	const steadyWork = 3 * time.Second
	p := problem.model()
	isTied := options.Checkpoint != "" || options.Audit != nil || options.Permutations != nil || options.Backend != nil
	if !p.IsUnordered || p.HasRules() || isTied {
		return solveStated(ctx, problem, options)
	}
	asked, err := options.ask(problem)
	if err != nil {
		return Result{}, err
	}
	sorted, sets, elements := p.ByNames()
	own, newSet := options, matrix.Invert(nil, sets, len(sets))
	own.Include, own.Exclude, own.Start = mapped(own.Include, newSet), mapped(own.Exclude, newSet), mapped(own.Start,
		newSet)
	own.MustCover = mapped(own.MustCover, matrix.Invert(nil, elements, len(elements)))
	alone := own
	if options.threads() > 1 && (own.WorkLimit == 0 || own.WorkLimit > steadyWork) {
		alone.Threads, alone.WorkLimit = 1, steadyWork
	}
	result, err := solveStated(ctx, seal(sorted), alone)
	isCutShort := result.Status == Feasible || errors.Is(err, ErrWorkLimit)
	if isCutShort && alone.WorkLimit != own.WorkLimit && ctx.Err() == nil {
		own.Start = result.Sets
		result, err = solveStated(ctx, seal(sorted), own)
	}
	if result.asked != nil {
		result.asked, result.include, result.exclude = asked, options.Include, options.Exclude
		result.Sets, result.Missed = mapped(result.Sets, sets), mapped(result.Missed, elements)
		result.Uncoverable = mapped(result.Uncoverable, elements)
	}
	return result, err
}

// mapped returns the images of some indices, ascending.
func mapped(indices []int, images []int32) []int {
	all := slices.Clone(indices)
	for i, index := range all {
		all[i] = int(images[index])
	}
	slices.Sort(all)
	return all
}
