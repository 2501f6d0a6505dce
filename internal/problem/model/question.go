package model

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/minic-solver/minic/internal/problem/decimal"
)

// Question has the fields of minic.Question, which says what they mean.
type Question struct {
	Budget      *float64
	MaxSets     *int
	CoverShare  *float64
	CoverWeight *float64
	ExactLimit  string
	Times       int
	MustCover   []int
}

// Goal is what a question asks for.
type Goal int

// The goals.
const (
	CoverAll   Goal = iota // at the least cost
	CoverSome              // so much weight, at the least cost
	WithinCost             // the most weight
	WithinSets             // likewise
)

// IsBudgeted reports whether the covered weight is to be the most, and not the cost the least.
func (g Goal) IsBudgeted() bool { return g == WithinCost || g == WithinSets }

// Asked is a question about a problem, in exact units.
type Asked struct {
	*Problem // with the question's needs
	Goal     Goal
	Limit    int64   // the weight, the cost or the number of sets
	musts    []int   // ascending
	useful   []int32 // if sets repeat, how often each can be of use

	// IsListed poses every question that is not plain as a ruled matrix, with a column for each set.
	IsListed bool
}

// IsPlain reports whether the question comes to covering every element once.
func (a *Asked) IsPlain() bool {
	if a.NeedsSeveral() || a.IsRuled() {
		return false
	}
	if a.Goal == CoverAll {
		return true
	}
	for element := range a.Elements.Len() {
		if a.Need(element) > 0 && (a.Weight(element) == 0 || a.IsUncoverable(element)) {
			return false
		}
	}
	return a.Goal == CoverSome && a.Limit == a.TotalWeight()
}

// Must reports whether an answer has to cover an element.
func (a *Asked) Must(element int) bool {
	return a.Need(element) > 0 && (a.Goal == CoverAll || a.IsFixed(element) || a.IsNamed(element))
}

// IsNamed reports whether the question names an element as one that must be covered.
func (a *Asked) IsNamed(element int) bool {
	_, found := slices.BinarySearch(a.musts, element)
	return found
}

// Spending returns what a set takes of the limit on cost, or on sets.
func (a *Asked) Spending(set int) int64 {
	if a.Goal == WithinSets {
		return 1
	}
	return a.Cost(set)
}

// SpendingScale returns the scale of those.
func (a *Asked) SpendingScale() decimal.Scale {
	if a.Goal == WithinSets {
		return 0
	}
	return a.Scale
}

// Ask checks a question, and puts it in units.
func (p *Problem) Ask(q Question) (*Asked, error) {
	a := &Asked{Problem: p, musts: slices.Sorted(slices.Values(q.MustCover))}
	if q.Times < 0 || q.Times > MaxSets {
		return nil, fmt.Errorf("an element cannot need %d sets", q.Times)
	} else if q.Times > 1 {
		a.Problem = p.Copy()
		a.SetTarget(Quantity{Number: big.NewRat(int64(q.Times), 1)})
	}
	if at := slices.IndexFunc(q.MustCover, func(element int) bool {
		return element < 0 || element >= p.Elements.Len()
	}); at >= 0 {
		return nil, fmt.Errorf("element %d is not from 0 to %d", q.MustCover[at], p.Elements.Len()-1)
	}
	if at := slices.IndexFunc(q.MustCover, func(element int) bool { return p.Need(element) == 0 }); at >= 0 {
		return nil, fmt.Errorf("element %q must be covered, and its need is 0", p.Elements.At(q.MustCover[at]))
	}
	if err := a.settleRepeats(); err != nil {
		return nil, err
	}
	return a, a.setGoal(q)
}

func (a *Asked) setGoal(q Question) error {
	given := []*float64{q.Budget, q.CoverShare, q.CoverWeight}
	given = slices.DeleteFunc(given, func(amount *float64) bool { return amount == nil })
	switch {
	case len(given) > 1, len(given) == 1 && q.MaxSets != nil:
		return errors.New("of a budget, a number of sets and an amount to cover, give only one")
	case len(given) == 1:
		return a.setLimit(q, cmp.Or(q.ExactLimit, strconv.FormatFloat(*given[0], 'g', -1, 64)))
	case q.ExactLimit != "":
		return errors.New("an exact limit is given, and no budget or amount to cover")
	case q.MaxSets != nil && *q.MaxSets < 0:
		return fmt.Errorf("the limit %d is not a finite number of zero or more", *q.MaxSets)
	case q.MaxSets != nil:
		a.Goal, a.Limit = WithinSets, min(int64(*q.MaxSets), decimal.MaxTotal)
	}
	return nil
}

func (a *Asked) setLimit(q Question, digits string) error {
	amount, err := decimal.Parse(digits)
	if err != nil {
		return fmt.Errorf("the limit %v is not a finite number of zero or more", digits)
	}
	if q.Budget != nil {
		a.Goal, a.Limit = WithinCost, a.Scale.Floor(amount)
		return nil
	}
	weight, _ := new(big.Rat).SetString(digits) // Parse has seen that it is a decimal
	if q.CoverShare != nil {
		if weight.Cmp(big.NewRat(1, 1)) > 0 {
			return fmt.Errorf("a share of %.10g%% is more than all", 100**q.CoverShare)
		}
		weight.Mul(weight, a.Weights.Scale.Decimal(a.TotalWeight()).Rat())
	}
	a.Goal, a.Limit = CoverSome, a.Weights.Scale.Ceil(weight)
	return nil
}
