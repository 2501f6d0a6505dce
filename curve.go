package minic

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/run"
)

// CurveOptions steers [Curve]. The fields that [Options] has too mean the same, for each point.
type CurveOptions struct {
	// Question's Budget or MaxSets is where the curve ends, if it has not covered all in reach before.
	// With MaxSets it goes by the number of sets, and otherwise by cost. It may have no amount to cover.
	Question
	// Points is the most that there are; 0 means 50. If there are no more steps of cost than that, each has a point.
	Points int

	Threads          int
	Seed             uint64
	Gap, RelativeGap float64
	Include, Exclude []int
	Unicost          bool
	WorkLimit        time.Duration
}

// Point is the answer for one budget.
type Point struct {
	Budget float64 // a cost, or a number of sets
	Result
}

// ExactBudget returns Budget as a decimal, for [Question.ExactLimit].
func (p Point) ExactBudget() string {
	if p.asked == nil {
		return ""
	}
	return p.asked.SpendingScale().Format(p.asked.Limit)
}

const defaultPoints, mostPoints = 50, 100_000

// effortOnFull is the work on an answer that covers all. A dearer one only ends the curve before its last budget.
const effortOnFull = 100 * work.Millisecond

// Curve lists the trade-off: for rising budgets, the most weight covered. It leaves out a budget that is proved to
// cover no more than the one before.
//
// The time until the context's deadline is shared among the points. If that is too short for them all, there are
// fewer. If the context is cancelled, its error is the last thing listed.
func Curve(ctx context.Context, problem *Problem, options CurveOptions) iter.Seq2[Point, error] {
	return func(yield func(Point, error) bool) {
		o := &Options{
			Question: options.Question, Threads: options.Threads, Seed: options.Seed, Gap: options.Gap,
			RelativeGap: options.RelativeGap,
			Include:     options.Include, Exclude: options.Exclude, Unicost: options.Unicost,
			WorkLimit: options.WorkLimit,
		}
		c, err := prepareCurve(ctx, problem, o, cmp.Or(options.Points, defaultPoints))
		if err == nil {
			err = c.trace(ctx, yield)
		}
		if err != nil {
			yield(Point{}, err)
		}
	}
}

// curve is a task with the budgets that are yet to be tried.
type curve struct {
	*task
	budgets []int64
	full    []int32 // an answer that covers all that can be, if one is known
	most    int64   // no answer covers more
}

func prepareCurve(ctx context.Context, problem *Problem, o *Options, points int) (*curve, error) {
	switch {
	case o.CoverShare != nil || o.CoverWeight != nil:
		return nil, fmt.Errorf("%w: a curve ends at a budget or a number of sets, and not at an amount to cover",
			ErrInvalidOptions)
	case o.Proof != "":
		return nil, fmt.Errorf("%w: a curve has no proof; solve for each of its budgets", ErrInvalidOptions)
	case points < 1 || points > mostPoints:
		return nil, fmt.Errorf("%w: %d points is not from 1 to %d", ErrInvalidOptions, points, mostPoints)
	case o.Budget == nil && o.MaxSets == nil:
		o.Budget = new(math.MaxFloat64)
	}
	asked, err := o.ask(problem)
	if err != nil {
		return nil, err
	}
	t, err := newTask(ctx, asked, o)
	if err == nil {
		err = t.afford(ctx)
	}
	if err != nil {
		return nil, err
	}
	if t.Matrix.IsRuled() {
		return t.ruledCurve(ctx, points)
	}
	own, cancel := shareOfTime(ctx, points)
	defer cancel()
	if cheapest, standing := t.coverMusts(own, -1); standing.Cost < t.Spent(t.config.Start) {
		t.config.Start = cheapest
	}
	hasWeight := func(weight int64) bool { return weight != 0 }
	full, standing := t.coverRows(ctx, hasWeight, run.Config{Threads: 1, Allowance: effortOnFull})
	return &curve{t, t.budgetsUpTo(min(standing.Cost, t.Limit-t.Paid), points), full, t.InReach}, nil
}

// ruledCurve finds the ends of a curve under rules, which may not let all be covered at any cost.
func (t *task) ruledCurve(ctx context.Context, points int) (*curve, error) {
	own, cancel := shareOfTime(ctx, points)
	defer cancel()
	config := t.config
	config.Enough = func(now run.Standing) bool { return own.Err() != nil || t.config.Enough(now) }
	widest, standing := run.Solve(ctx, t.Matrix, config)
	if standing.LacksCover {
		return nil, t.whyNone(ctx, standing)
	}
	c, last := &curve{task: t, most: t.boundOf(standing)}, t.Limit-t.Paid
	if standing.Cost == standing.Bound {
		c.full = t.leastSpending(ctx, c.most, widest, run.Config{Threads: 1, Allowance: effortOnFull})
		last = t.Spent(c.full)
	}
	first, cancel := shareOfTime(ctx, points)
	defer cancel()
	config.Enough = nil
	t.config.Start = t.leastSpending(first, 0, widest, config)
	c.budgets = t.budgetsUpTo(min(last, t.MostSpending()), points)
	return c, nil
}

// leastSpending returns the ascending columns of a ruled matrix that cover so much weight for the least. It starts
// from some that cover as much.
func (t *task) leastSpending(ctx context.Context, weight int64, start []int32, config run.Config) []int32 {
	share := *t.Asked
	if share.Goal == model.WithinSets {
		share.Problem = share.Unicost()
	}
	share.Goal, share.Limit, config.Start = model.CoverSome, weight, slices.Sorted(slices.Values(start))
	cols, _ := run.Solve(ctx, share.Pose(t.options.Include, t.options.Exclude).Matrix, config)
	return t.Columns(t.Cover(cols))
}

// budgetsUpTo returns so many, evenly spaced, from the least that buys anything.
func (t *task) budgetsUpTo(last int64, points int) (budgets []int64) {
	spending, first := t.Instance.Spending, t.Spent(t.config.Start)
	if first+t.Paid == 0 && len(spending) > 0 {
		first = min(slices.Min(spending), last)
	}
	step := max(matrix.CommonDivisor(spending), 1)
	steps := (last - first) / step
	count := min(steps, int64(points-1))
	for i := range count {
		budgets = append(budgets, first+step*(steps/count*i+steps%count*i/count))
	}
	return append(budgets, max(first, last))
}

func (c *curve) trace(ctx context.Context, yield func(Point, error) bool) error {
	budgets, covered := c.budgets, int64(-1)
	for len(budgets) > 0 && covered < c.most {
		if c.full != nil && budgets[0] >= c.Spent(c.full) {
			// No larger budget follows, so a gap must not leave this short.
			c.config.Start = c.full
		}
		own, cancel := shareOfTime(ctx, len(budgets))
		point, err := c.point(own, budgets[0], covered)
		overran := overrun(own)
		cancel()
		if ctx.Err() == context.Canceled {
			return ctx.Err()
		}
		if err != nil {
			return err
		}
		if point.bound > covered && !yield(point, nil) {
			return nil
		}
		covered = max(covered, point.covered)
		budgets = thinOut(ctx, budgets[1:], overran)
	}
	return nil
}

// point starts from the answer before, which covers so much. A gap ends it only once it covers more, since it may
// otherwise be that it cannot.
func (t *task) point(ctx context.Context, budget, covered int64) (Point, error) {
	began := time.Now()
	m, config := t.Within(budget), t.config
	config.Enough = func(now run.Standing) bool { return t.InReach-now.Cost > covered && t.config.Enough(now) }
	cols, standing := run.Solve(ctx, m, config)
	slices.Sort(cols)
	t.config.Start = m.SetsAmong(cols)

	t.Asked = new(*t.Asked) // the earlier results keep theirs
	t.Limit = t.Paid + budget
	result, err := t.result(t.setsOf(slices.Clone(cols)), standing)
	result.Elapsed, result.Engines = time.Since(began), nil
	return Point{t.SpendingScale().Float(t.Limit), result}, err
}

// shareOfTime gives the next of so many points twice its share of the time that is left, since most need far less.
func shareOfTime(ctx context.Context, points int) (context.Context, context.CancelFunc) {
	if deadline, isLimited := ctx.Deadline(); isLimited {
		return context.WithTimeout(ctx, time.Until(deadline)/time.Duration(points+1)*2)
	}
	return context.WithCancel(ctx)
}

// overrun returns how long ago a context's deadline passed, or 0.
func overrun(ctx context.Context) time.Duration {
	if deadline, isLimited := ctx.Deadline(); isLimited {
		return max(time.Since(deadline), 0)
	}
	return 0
}

// thinOut keeps as many of the budgets, evenly spaced up to the last, as there is time for if each overruns so much.
func thinOut(ctx context.Context, budgets []int64, each time.Duration) []int64 {
	const margin = 2 // so that a point has some time to search, too
	deadline, isLimited := ctx.Deadline()
	count := int64(time.Until(deadline) / (margin*each + 1))
	if !isLimited || count >= int64(len(budgets)) {
		return budgets
	}
	var kept []int64
	for i := range count {
		kept = append(kept, budgets[(i+1)*int64(len(budgets))/count-1])
	}
	return kept
}
