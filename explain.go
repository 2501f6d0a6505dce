package minic

import (
	"errors"
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/problem/explain"
	"github.com/minic-solver/minic/internal/problem/verify"
)

// Role is the part that one set plays in a result.
type Role struct {
	Set          int
	Elements     int   // how many it holds
	Only         []int // the elements that would be missed with one fewer of it
	SoleHolderOf []int // those that must be covered, and that the other allowed sets cannot
	Included     bool  // the options asked for it
}

// Required reports whether every answer must hold the set.
func (r Role) Required() bool { return r.Included || len(r.SoleHolderOf) > 0 }

// Explain says what each of the result's sets is there for.
func (r Result) Explain() (roles []Role) {
	if r.asked == nil {
		return nil
	}
	for _, role := range explain.Cover(r.asked, r.Taken(), r.include, r.exclude).Roles {
		roles = append(roles, Role(role))
	}
	return roles
}

// ErrNotAnAnswer means that the sets given to [Verify] miss what they must cover, or break the options.
var ErrNotAnAnswer = errors.New("the sets are no answer")

// Verify checks some sets against a problem and the options that state its question, with none of the solver's code.
// If they are an answer, the status is [Feasible]. If not, the error matches [ErrNotAnAnswer], and the result still
// says what they cost and miss. Where sets may repeat, each is taken as often as it is listed.
func Verify(problem *Problem, sets []int, options Options) (Result, error) {
	options.Start = sets // so that their indices are checked
	if problem != nil && problem.model().Markers != nil && !options.isLimited() &&
		options.check(problem.model()) == nil {
		short, err := problem.model().WithPairs(slices.Compact(slices.Sorted(slices.Values(sets))),
			max(options.Times, 1))
		if err != nil {
			return Result{}, fmt.Errorf("%w: %w", ErrNotAnAnswer, err)
		}
		problem = seal(short)
	}
	asked, err := options.ask(problem)
	if err != nil {
		return Result{}, err
	}
	sets = slices.Sorted(slices.Values(sets))
	choice := verify.Choose(asked.Problem, sets)
	result := newResult(asked, &options, slices.Clone(sets), choice)
	if asked.Goal.IsBudgeted() {
		result.bound, result.UpperBound = asked.TotalWeight(), result.TotalWeight
	}
	rules := verify.Rules{Include: options.Include, Exclude: options.Exclude, SkipUncoverable: options.SkipUncoverable}
	result.Uncoverable, err = rules.Judge(asked, sets, choice)
	if err != nil {
		result.Status, err = Unknown, fmt.Errorf("%w: %w", ErrNotAnAnswer, err)
	}
	return result, err
}
