package minic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/minic-solver/minic/internal/run"
)

// Solve finds a cheapest cover, or answers the options' [Question]. If the context ends first, it returns the best
// cover so far, with status [Feasible] and no error: there is always one, unless a budget or [Rules] may allow none.
// Then the status is [Unknown], and the error is the context's, or [ErrWorkLimit].
//
// If no cover exists, the status is [Infeasible] and the error matches [ErrInfeasible].
// If only the last checkpoint fails, the result is whole and the error matches [ErrCheckpointNotSaved].
// So it is with a proof, and [ErrProofNotWritten].
func Solve(ctx context.Context, problem *Problem, options Options) (Result, error) {
	if problem == nil {
		return Result{}, fmt.Errorf("%w: it is nil", ErrInvalidProblem)
	}
	switch p := problem.model(); {
	case options.Proof != "":
		return solveWithProof(ctx, problem, options)
	case p.LacksRadius:
		return leastRadius(ctx, problem, options)
	case options.Keep != nil && options.Backup, options.isAmongBest() && options.MoreElements != nil:
		return Result{}, fmt.Errorf("%w: of an answer to keep, backup and elements on demand, give only one",
			ErrInvalidOptions)
	case options.MoreElements != nil:
		return NewSolver(problem).Solve(ctx, options)
	case options.Keep != nil:
		return nearKept(ctx, problem, options)
	case options.Backup:
		return withBackup(ctx, problem, options)
	case p.Markers != nil && !options.listsPairs():
		return distinguish(ctx, problem, options)
	}
	return solveSteadily(ctx, problem, options)
}

// solveStated is Solve for a problem as it stands.
func solveStated(ctx context.Context, problem *Problem, options Options) (Result, error) {
	began := time.Now()
	asked, err := options.ask(problem)
	if err != nil {
		return Result{}, err
	}
	t, err := newTask(ctx, asked, &options)
	var result Result
	if err == nil {
		result, err = t.solve(ctx, began)
	}
	if errors.Is(err, ErrInfeasible) {
		result = Result{Status: Infeasible, Uncoverable: t.Uncoverable, asked: asked}
	}
	if result.Status != Unknown {
		result.Elapsed = time.Since(began)
	}
	return result, err
}

func (t *task) solve(ctx context.Context, began time.Time) (Result, error) {
	if t.Matrix == nil {
		return t.result(t.HastyCover(t.Problem, t.options.Start), run.Standing{Bound: t.Paid})
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var saving saver
	if err := cmp.Or(t.startAudit(stop), saving.attach(t)); err != nil {
		return Result{}, err
	}
	if err := t.afford(ctx); err != nil {
		return Result{}, err
	}
	if report := throttled(t.options.Progress, began, &saving); report != nil {
		t.config.Report = func(now run.Standing) { report(t.progress(now)) }
	}
	// A backend that fails may still have a cover.
	cols, standing, failure := run.SolveBy(ctx, cmp.Or(t.options.Backend, new(Backend)).sealedBackend,
		t.Matrix, t.config)
	if err := auditError(t.config.Witness); err != nil || failure != nil && cols == nil {
		return Result{}, cmp.Or(err, failure)
	}
	if standing.LacksCover {
		return Result{}, errors.Join(t.whyNone(ctx, standing), saving.err)
	}
	result, err := t.result(t.setsOf(cols), standing)
	return result, cmp.Or(err, failure, saving.err)
}

// setsOf returns the answer for a cover of the matrix, with no needless set.
func (t *task) setsOf(cols []int32) []int {
	slices.Sort(cols) // in order, a pass over a large cover stays in the cache
	return t.Cover(t.Matrix.Irredundant(cols))
}

// result checks an answer, and its bound.
func (t *task) result(sets []int, standing run.Standing) (Result, error) {
	choice, err := t.check(sets)
	if err != nil {
		return Result{}, err
	}
	result := newResult(t.Asked, t.options, sets, choice)
	result.Uncoverable, result.Nodes, result.bound = t.Uncoverable, standing.Nodes, t.boundOf(standing)
	gap, scale := choice.Cost-result.bound, t.boundScale()
	if t.Goal.IsBudgeted() {
		gap = result.bound - choice.Covered
		result.UpperBound = scale.Float(result.bound)
	} else {
		result.LowerBound = scale.Float(result.bound)
	}
	if gap < 0 {
		return Result{}, fmt.Errorf("internal error: an answer beats its bound of %s", scale.Format(result.bound))
	}
	if gap == 0 {
		result.Status = Optimal
	}
	result.Engines = statsOf(t.config.Ledger, scale)
	return result, nil
}

func (t *task) progress(now run.Standing) Progress {
	spent, missed, progress := now.Cost, now.Used, Progress{Nodes: now.Nodes}
	if t.Goal.IsBudgeted() {
		spent, missed = missed, spent
		progress.UpperBound = t.Weights.Scale.Float(t.boundOf(now))
	} else {
		progress.LowerBound = t.Scale.Float(t.boundOf(now))
	}
	progress.LacksAnswer = now.LacksCover
	if now.LacksCover {
		return progress
	}
	progress.Cost = t.SpendingScale().Float(t.Paid - t.config.Offset + spent)
	if t.Question != nil || t.isLimited() {
		progress.Covered = t.Weights.Scale.Float(t.InReach - missed)
	}
	return progress
}

// throttled passes on each improvement, and other standings now and then.
func throttled(callback func(Progress), began time.Time, saving *saver) func(Progress) {
	if callback == nil {
		return nil
	}
	const interval = 100 * time.Millisecond
	last := Progress{Cost: -1}
	return func(now Progress) {
		now.Elapsed, now.CheckpointErr = time.Since(began), saving.err
		isSame := now.Cost == last.Cost && now.LowerBound == last.LowerBound && now.Covered == last.Covered &&
			now.UpperBound == last.UpperBound && now.LacksAnswer == last.LacksAnswer
		if !isSame || now.Elapsed-last.Elapsed >= interval {
			last = now
			callback(now)
		}
	}
}
