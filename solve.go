package minic

import (
	"context"
	"fmt"
	"time"

	"github.com/minic-solver/minic/internal/decimal"
	"github.com/minic-solver/minic/internal/model"
	"github.com/minic-solver/minic/internal/portfolio"
	"github.com/minic-solver/minic/internal/verify"
)

// Solve finds a cheapest cover. If the context ends first, it returns the best
// cover so far, with status [Feasible] and no error: there is always one.
//
// If no cover exists, the status is [Infeasible] and the error is an [*UncoverableError].
func Solve(ctx context.Context, problem *Problem, options Options) (Result, error) {
	began := time.Now()
	p, instance, err := options.instance(problem)
	if instance == nil {
		return Result{}, err
	}
	if err != nil {
		return Result{Status: Infeasible, Uncoverable: instance.Uncoverable, Elapsed: time.Since(began), problem: p}, err
	}
	gap, err := decimal.FromFloat(options.Gap)
	if err != nil {
		return Result{}, fmt.Errorf("%w: the gap is %w", ErrInvalidOptions, err)
	}

	cols, standing := portfolio.Solve(ctx, instance.Matrix, portfolio.Config{
		Threads: options.threads(), Seed: options.Seed, Start: instance.Columns(options.Start),
		Offset: instance.Paid, Gap: p.Scale.Floor(gap), RelativeGap: options.RelativeGap,
		Report: reporter(options.Progress, p.Scale, began),
	})
	sets := instance.Cover(instance.Matrix.Irredundant(cols))
	cost, err := checkCover(p, instance, sets)
	if err != nil {
		return Result{}, err
	}
	if cost < standing.Bound {
		return Result{}, fmt.Errorf("internal error: a cover costs %d units, below the bound of %d", cost, standing.Bound)
	}
	result := Result{
		Status: Feasible, Sets: sets, Uncoverable: instance.Uncoverable,
		Cost: p.Scale.Float(cost), LowerBound: p.Scale.Float(standing.Bound),
		Nodes: standing.Nodes, Elapsed: time.Since(began),
		problem: p, cost: cost, bound: standing.Bound,
	}
	if cost == standing.Bound {
		result.Status = Optimal
	}
	return result, nil
}

// checkCover holds a cover against the problem as it was given, and returns its cost.
func checkCover(p *model.Problem, instance *model.Instance, sets []int) (int64, error) {
	cost, uncovered := verify.Cover(p, sets)
	if len(uncovered) != len(instance.Uncoverable) {
		return 0, fmt.Errorf("internal error: a cover misses %d elements", len(uncovered)-len(instance.Uncoverable))
	}
	return cost, nil
}

// reporter passes on each improvement, and other standings now and then.
func reporter(callback func(Progress), scale decimal.Scale, began time.Time) func(portfolio.Standing) {
	if callback == nil {
		return nil
	}
	const interval = 100 * time.Millisecond
	last, lastTime := portfolio.Standing{Cost: -1}, time.Duration(0)
	return func(now portfolio.Standing) {
		elapsed := time.Since(began)
		if now.Cost != last.Cost || now.Bound != last.Bound || elapsed-lastTime >= interval {
			last, lastTime = now, elapsed
			callback(Progress{Cost: scale.Float(now.Cost), LowerBound: scale.Float(now.Bound), Nodes: now.Nodes, Elapsed: elapsed})
		}
	}
}
