package minic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/conflict"
)

// task is a question about a problem, under options that have been checked, in the solver's terms.
type task struct {
	*model.Asked // with the costs that count
	*model.Instance
	options *Options
	config  run.Config
	isPlain bool // it comes to covering every element once
}

// newTask returns a task also with an error that matches ErrInfeasible. If the context ends, a large plain task may
// have no matrix.
func newTask(ctx context.Context, asked *model.Asked, o *Options) (*task, error) {
	t := &task{Asked: asked, options: o}
	// An exclusion may put a share out of reach.
	t.isPlain = asked.IsPlain() && (asked.Goal == model.CoverAll || len(o.Exclude) == 0)
	if t.isPlain {
		t.Instance = asked.InstanceUntil(o.Include, o.Exclude, func() bool { return work.Ended(ctx) != nil })
	} else {
		t.Instance = asked.Pose(o.Include, o.Exclude)
	}
	t.config = run.Config{
		Threads: o.threads(), Seed: o.Seed, Start: t.Columns(o.Start), NoSymmetry: o.NoSymmetry, Question: t.Question,
		Allowance: min(work.Units(o.WorkLimit), work.Unlimited), Ledger: new(run.Ledger),
	}
	if len(o.Engines) > 0 {
		t.config.Engines = catalog.Pick(o.Engines)
	}
	t.allowGap()
	return t, cmp.Or(t.checkReach(), t.takePermutations())
}

// isLimited reports whether the matrix has the question's limit, on the spending or on the missed weight.
func (t *task) isLimited() bool { return !t.isPlain && t.Goal != model.CoverAll }

// allowGap lets the run end early. The gap is one of weight under a budget, and else of cost.
func (t *task) allowGap() {
	gap, _ := decimal.FromFloat(t.options.Gap) // check has seen that it is finite and not negative
	if t.Question == nil && !t.isLimited() {
		t.config.Offset, t.config.Gap, t.config.RelativeGap = t.Paid, t.Scale.Floor(gap), t.options.RelativeGap
		return
	}
	t.config.Enough = func(now run.Standing) bool {
		allowed, lower := t.Scale.Floor(gap), t.boundOf(now)
		if t.Goal.IsBudgeted() {
			allowed, lower = t.Weights.Scale.Floor(gap), t.InReach-now.Cost
		}
		return now.Cost-now.Bound <= allowed || float64(now.Cost-now.Bound) <= t.options.RelativeGap*float64(lower)
	}
}

// boundOf returns the least cost that a standing allows or, under a budget, the most weight.
func (t *task) boundOf(now run.Standing) int64 {
	if t.Goal.IsBudgeted() {
		return t.InReach - now.Bound
	}
	return t.Paid - t.config.Offset + now.Bound
}

// boundScale returns the scale of those.
func (t *task) boundScale() decimal.Scale {
	if t.Goal.IsBudgeted() {
		return t.Weights.Scale
	}
	return t.Scale
}

// isSkipped reports whether the options excuse an element that cannot be covered.
func (t *task) isSkipped(element int) bool {
	return t.options.SkipUncoverable && !t.IsNamed(element) && (t.isPlain || !t.IsFixed(element))
}

// checkReach says why there is no answer, if the allowed sets cover too little.
func (t *task) checkReach() error {
	short := slices.DeleteFunc(slices.Clone(t.Uncoverable), func(element int) bool {
		return t.isSkipped(element) || !t.Must(element)
	})
	if len(short) > 0 {
		return whyInfeasible(t.Problem, short, t.options.Exclude)
	}
	if t.isPlain || t.Goal != model.CoverSome || t.Limit <= t.InReach {
		return nil
	}
	weights := t.Weights.Scale
	reason := fmt.Sprintf("the most weight in reach is %s of %s, and %s is asked for",
		weights.Format(t.InReach), weights.Format(t.TotalWeight()), weights.Format(t.Limit))
	return &LimitError{Nearest: weights.Float(t.InReach), reason: reason}
}

// takePermutations checks the user's symmetries. Only a plain problem has use for them.
func (t *task) takePermutations() error {
	if t.Matrix == nil || !t.isPlain {
		return nil
	}
	for i, images := range t.options.Permutations {
		permutation, err := t.Symmetry(t.Problem, images)
		if err != nil {
			return &PermutationError{Index: i, Err: err}
		}
		t.config.Permutations = append(t.config.Permutations, permutation)
	}
	return nil
}

func whyInfeasible(p *model.Problem, elements, exclude []int) *UncoverableError {
	exclude = slices.Sorted(slices.Values(exclude))
	var excluded []int
	needsSeveral := false
	for _, element := range elements {
		needsSeveral = needsSeveral || p.Need(element) > 1 || p.HasAmounts()
		for _, set := range p.Holders.At(int32(element)) {
			if _, isExcluded := slices.BinarySearch(exclude, int(set)); isExcluded {
				excluded = append(excluded, int(set))
			}
		}
	}
	slices.Sort(excluded)
	return &UncoverableError{
		Elements: p.Elements.Pick(elements), Excluded: p.Sets.Pick(slices.Compact(excluded)), TooFew: needsSeveral,
	}
}

// whyNone returns the error for a run of a ruled matrix that has found no cover.
func (t *task) whyNone(ctx context.Context, standing run.Standing) error {
	if !standing.IsInfeasible {
		return cmp.Or(work.Ended(ctx), ErrWorkLimit)
	}
	rules, isMinimal := conflict.Find(ctx, t.Matrix)
	fault := &ConflictError{IsMinimal: isMinimal}
	for _, rule := range rules {
		fault.Rules = append(fault.Rules, t.RuleOf(t.Instance, int(rule.Row), rule.IsNeed))
	}
	var forced []string
	if len(t.Included) > 0 {
		forced = append(forced, "with the included "+someNames("set", t.Problem.Sets.Pick(t.Included)))
	}
	if excluded := slices.Compact(slices.Sorted(slices.Values(t.options.Exclude))); len(excluded) > 0 {
		forced = append(forced, "without the excluded "+someNames("set", t.Problem.Sets.Pick(excluded)))
	}
	if forced != nil {
		fault.forced = strings.Join(forced, " and ") + ", "
	}
	return fault
}

// check holds some sets against the question as it was given.
func (t *task) check(sets []int) (verify.Choice, error) {
	choice := verify.Choose(t.Problem, sets)
	fault := verify.Limit(t.Asked, choice)
	for _, element := range choice.Missed {
		if _, isSkipped := slices.BinarySearch(t.Uncoverable, element); t.Must(element) && !isSkipped {
			fault = errors.New("it misses an element that it must cover")
		}
	}
	if fault != nil {
		return choice, fmt.Errorf("internal error in an answer: %w", fault)
	}
	return choice, nil
}
