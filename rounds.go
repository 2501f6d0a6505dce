package minic

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/run"
)

// The elements that are known are a relaxation of all, so their bound is a true one, and an answer is optimal once it
// is accepted and they allow none better. Proving is dear, and most better choices are turned down. So each round looks
// for just one choice that beats the best accepted answer, by local search first, and shows it to the oracle. Only the
// round that finds none is a whole proof (Moreno-Centeno and Karp; Davies and Bacchus).

// oracle returns elements that some ascending sets miss, each as the sets that hold it.
type oracle = func(chosen []int) ([][]int32, error)

// floor is a cost that no cover is below, under options that force no set and ask no question.
type floor struct {
	cost    int64
	scale   decimal.Scale
	isKnown bool
}

// rounds is one call of a Solver's Solve. A loss is what is to be least: the cost or, under a budget, the covered
// weight with a minus sign.
type rounds struct {
	*Solver
	options  Options
	oracle   oracle // or nil, to accept any choice
	isAdding bool   // the oracle has added what it returns
	ceiling  int64  // if not 0, any accepted answer of less loss will do, and no other
	began    time.Time

	best   Result // that was accepted
	choice []int  // the last that was proposed
	bound  int64  // on the loss
	nodes  int64
	spent  work.Units
	ledger run.Ledger
	focus  run.Focus
	known  map[string]bool // the elements that were found in this call, which may come again
	report func(Progress)  // or nil
}

func (r Result) loss() int64 {
	switch {
	case r.Status == Unknown:
		return math.MaxInt64
	case r.asked.Goal.IsBudgeted():
		return -r.covered
	}
	return r.cost
}

// lossOf returns that for a cost, or a bound, in a run's standing.
func (t *task) lossOf(cost int64) int64 {
	if t.Goal.IsBudgeted() {
		return cost - t.InReach
	}
	return t.Paid - t.config.Offset + cost
}

// isBare reports whether the options leave the problem as it is, so that a bound holds from one call to the next.
func (o *Options) isBare() bool {
	return len(o.Include)+len(o.Exclude) == 0 && !o.Unicost && !o.SkipUncoverable && !o.LowerNeeds && o.Times <= 1 &&
		!o.isLimited()
}

func (r *rounds) solve(ctx context.Context) (Result, error) {
	o := &r.options
	if r.oracle != nil && (o.Checkpoint != "" || o.Backend != nil || o.Audit != nil || o.Permutations != nil) {
		return Result{}, fmt.Errorf("%w: elements on demand go with no checkpoint, cluster, audit or permutations",
			ErrInvalidOptions)
	}
	r.began, r.bound, r.choice, r.known = time.Now(), math.MinInt64, o.Start, map[string]bool{}
	r.report, r.focus.Seed = throttled(o.Progress, r.began, new(saver)), o.Seed
	if o.Start == nil {
		r.choice = r.last
	}
	for {
		t, err := r.newTask(ctx)
		var proposal Result
		if err == nil {
			t, proposal, err = r.propose(ctx, t)
		}
		if t != nil && errors.Is(err, ErrInfeasible) {
			return Result{Status: Infeasible, Uncoverable: t.Uncoverable, asked: t.Asked}, err
		}
		if r.oracle == nil && proposal.Status != Unknown {
			r.best = proposal
		}
		isBetter := proposal.loss() < r.target()
		if err != nil || !isBetter || work.Ended(ctx) != nil {
			return r.conclude(ctx, t, err)
		}
		if err := r.judge(proposal); err != nil {
			return r.conclude(ctx, t, err)
		}
	}
}

// newTask returns a task also with an error that matches ErrInfeasible.
func (r *rounds) newTask(ctx context.Context) (*task, error) {
	options := r.options
	options.Start = r.choice
	if r.best.Status != Unknown {
		options.Start = r.best.Taken()
	}
	problem, err := r.snapshot()
	if err != nil {
		return nil, err
	}
	asked, err := options.ask(problem)
	if err != nil {
		return nil, err
	}
	t, err := newTask(ctx, asked, &options)
	unheld := slices.DeleteFunc(slices.Clone(t.Uncoverable), func(element int) bool { return !t.IsFixed(element) })
	if err == nil && len(unheld) > 0 { // an element that was found is never skipped
		err = whyInfeasible(t.Problem, unheld, options.Exclude)
	}
	if r.options.isBare() && r.floor.isKnown && r.floor.scale == t.Scale {
		r.bound = max(r.bound, r.floor.cost)
	}
	t.config.Ledger = &r.ledger
	return t, err
}

// propose returns a choice that beats the best answer, if it finds one, and the task as it then stands.
func (r *rounds) propose(ctx context.Context, t *task) (*task, Result, error) {
	const quickSearch = 50 * work.Millisecond // a proof that takes no longer is not worth more questions
	target := r.target()
	if target <= r.bound || r.ceiling > 0 && r.best.Status != Unknown {
		return t, Result{}, nil
	}
	isPlain := t.Question == nil && t.Matrix != nil && t.Matrix.IsPlain()
	if r.oracle == nil || !isPlain || r.options.Engines != nil {
		proposal, err := r.search(ctx, t, work.Unlimited)
		return t, proposal, err
	}
	r.reportOn(t, run.Standing{Bound: t.config.Offset})
	cols, isFound, used := r.focus.Seek(ctx, t.Matrix, t.Columns(r.choice), target-t.Paid)
	r.spent += used
	if isFound && r.left() > 0 {
		proposal, err := t.result(t.setsOf(cols), run.Standing{Bound: t.Paid})
		return t, proposal, err
	}
	proposal, err := r.search(ctx, t, quickSearch)
	isEnough := t.config.IsEnough(run.Standing{Cost: target, Bound: r.bound})
	if err != nil || proposal.loss() < target || isEnough || work.Ended(ctx) != nil {
		return t, proposal, err
	}
	t, err = r.sharpen(ctx, t)
	if err != nil {
		return t, Result{}, err
	}
	t.config.Focus, r.focus.Cutoff = &r.focus, r.target()-t.Paid
	proposal, err = r.search(ctx, t, work.Unlimited)
	return t, proposal, err
}

// target returns the loss that a proposal has to beat.
func (r *rounds) target() int64 { return min(r.best.loss(), cmp.Or(r.ceiling, math.MaxInt64)) }

// left returns the work that the options still allow.
func (r *rounds) left() work.Units {
	return cmp.Or(min(work.Units(r.options.WorkLimit), work.Unlimited), work.Unlimited) - r.spent
}

// search runs the whole solver.
func (r *rounds) search(ctx context.Context, t *task, allowance work.Units) (Result, error) {
	if r.left() <= 0 {
		return Result{}, ErrWorkLimit
	}
	asGiven, target := t.config, r.target()
	defer func() { t.config = asGiven }()
	t.config.Allowance = min(allowance, r.left())
	t.config.Enough = func(now run.Standing) bool {
		if r.bound > t.lossOf(now.Bound) {
			now.Bound = r.bound - t.lossOf(0)
		}
		isDecided := t.lossOf(now.Cost) < target || t.lossOf(now.Bound) >= target
		return r.oracle != nil && isDecided || asGiven.IsEnough(now)
	}
	t.config.Spent = func(used work.Units) {
		r.spent += used
		if t.config.Focus == nil {
			r.focus.Lost(used)
		}
	}
	if r.oracle != nil {
		t.options.Progress, t.config.Report = nil, func(now run.Standing) { r.reportOn(t, now) }
	}
	proposal, err := t.solve(ctx, r.began)
	if proposal.Status != Unknown {
		r.nodes += proposal.Nodes
		bound := proposal.bound
		if t.Goal.IsBudgeted() {
			bound = -bound
		}
		r.bound = max(r.bound, bound)
	}
	return proposal, err
}

// reportOn tells of the best accepted answer, and of no mere choice.
func (r *rounds) reportOn(t *task, now run.Standing) {
	if r.report == nil {
		return
	}
	now.Bound = max(t.lossOf(now.Bound), r.bound) - t.lossOf(0)
	now.Nodes, now.LacksCover = r.nodes+now.Nodes, true
	progress := t.progress(now)
	progress.LacksAnswer, progress.Cost = r.best.Status == Unknown, r.best.Cost
	if t.isLimited() {
		progress.Covered = r.best.Covered
	}
	r.report(progress)
}

// judge accepts a proposal, or adds elements that it misses.
func (r *rounds) judge(proposal Result) error {
	elements, err := r.learn(proposal.Sets)
	r.choice = proposal.Taken()
	if err == nil && len(elements) == 0 {
		r.best = proposal
	}
	return err
}

// learn adds, and returns, the elements that the oracle finds for some ascending sets.
func (r *rounds) learn(chosen []int) ([][]int32, error) {
	elements, err := r.oracle(slices.Clone(chosen))
	if err != nil || r.isAdding {
		return elements, err
	}
	entries := 0
	for _, sets := range elements {
		if at := slices.IndexFunc(sets, Result{Sets: chosen}.has); at >= 0 {
			return nil, invalidProblem(fmt.Errorf("an element that was found on demand is not missed: the choice has "+
				"its set %q", r.growing.Sets.At(int(sets[at]))))
		}
		entries += len(sets)
	}
	if err := r.growing.CheckRoom(len(elements), entries); err != nil {
		return nil, invalidProblem(err)
	}
	for _, sets := range elements {
		if !slices.ContainsFunc(sets, r.best.has) {
			r.best = Result{} // the oracle has changed its mind
		}
		slices.Sort(sets)
		key, _ := binary.Append(nil, binary.LittleEndian, sets) // it takes such a slice
		if !r.known[string(key)] {
			r.known[string(key)] = true
			r.growing.AddFound(sets)
		}
	}
	return elements, nil
}

func (r Result) has(set int32) bool {
	_, isChosen := slices.BinarySearch(r.Sets, int(set))
	return isChosen
}

// conclude returns the best accepted answer, with the bound. The task may be nil.
func (r *rounds) conclude(ctx context.Context, t *task, err error) (Result, error) {
	isCutShort := errors.Is(err, ErrWorkLimit) || ctx.Err() != nil && errors.Is(err, ctx.Err())
	result := r.best
	switch {
	case t == nil:
		return Result{}, err
	case result.Status == Unknown && r.ceiling > 0 && r.bound >= r.ceiling:
		return Result{Status: Infeasible, Nodes: r.nodes}, ErrInfeasible
	case result.Status == Unknown:
		result.asked, err = t.Asked, cmp.Or(err, ctx.Err(), ErrWorkLimit)
	case isCutShort:
		err = nil
	}
	bound := max(r.bound, t.lossOf(t.config.Offset))
	if result.loss() < bound {
		return Result{}, errors.New("internal error: an accepted answer beats its bound")
	}
	if result.Status != Unknown {
		result.Status, r.last = Feasible, result.Taken()
	}
	if result.loss() == bound {
		result.Status = Optimal
	}
	if r.options.isBare() {
		r.floor = floor{bound, t.Scale, true}
	}
	result.setBound(t.Asked, bound)
	result.Nodes, result.Elapsed, result.Engines = r.nodes, time.Since(r.began), statsOf(&r.ledger, t.boundScale())
	return result, err
}

func (r *Result) setBound(a *model.Asked, loss int64) {
	if a.Goal.IsBudgeted() {
		r.bound, r.UpperBound = -loss, a.Weights.Scale.Float(-loss)
	} else {
		r.bound, r.LowerBound = loss, a.Scale.Float(loss)
	}
}
