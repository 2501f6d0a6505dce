package minic

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/run"
)

// afford makes sure that a run under a budget starts from an answer: the budget may be too small for what must be
// covered. That is a covering problem of its own.
func (t *task) afford(ctx context.Context) error {
	m := t.Matrix
	if !m.IsBudget || t.config.Resume != nil || m.IsCover(m.WithMisses(t.config.Start)) {
		return nil
	}
	budget := t.Limit - t.Paid
	cols, standing := t.coverMusts(ctx, budget)
	switch {
	case standing.Cost <= budget:
		t.config.Start = cols
		return nil
	case standing.Bound <= budget:
		return cmp.Or(ctx.Err(), ErrWorkLimit)
	}
	return t.tooLittle(t.Paid+standing.Cost, standing.Cost == standing.Bound)
}

// coverMusts returns ascending columns that cover what must be, within the budget if it can.
// Once it is clear that the budget is too small, it looks for the least one only for a little while.
func (t *task) coverMusts(ctx context.Context, budget int64) ([]int32, run.Standing) {
	const patience = 2 * time.Second
	began := time.Now()
	config := run.Config{
		Threads: t.config.Threads, Seed: t.config.Seed, Start: t.config.Start, Allowance: t.config.Allowance,
	}
	config.Enough = func(now run.Standing) bool {
		return now.Cost <= budget || now.Bound > budget && time.Since(began) > patience
	}
	return t.coverRows(ctx, func(weight int64) bool { return weight == matrix.Must }, config)
}

// coverRows returns the ascending columns of least spending that cover the rows with some weights.
func (t *task) coverRows(
	ctx context.Context, isWanted func(weight int64) bool, config run.Config,
) ([]int32, run.Standing) {
	m := t.Matrix
	rows := slices.DeleteFunc(matrix.Identity(m.NumRows()), func(row int32) bool { return !isWanted(m.WeightOf(row)) })
	if len(rows) == 0 {
		return nil, run.Standing{}
	}
	sub := m.Sub(rows, matrix.Identity(m.NumSets()))
	wanted := &matrix.Matrix{Rows: sub.Rows, Cols: sub.Cols, Cost: sub.Spending(), Needs: sub.Needs}
	cols, standing := run.Solve(ctx, wanted, config)
	slices.Sort(cols)
	return cols, standing
}

func (t *task) tooLittle(enough int64, isLeast bool) *LimitError {
	noun, least, scale := "budget", "least", t.SpendingScale()
	if t.Goal == model.WithinSets {
		noun = "number of sets"
	}
	if !isLeast {
		least = "least known"
	}
	reason := fmt.Sprintf(
		"the %s %s that holds the included sets and covers what must be covered is %s, and %s is given",
		least, noun, scale.Format(enough), scale.Format(t.Limit))
	return &LimitError{Nearest: scale.Float(enough), reason: reason}
}
