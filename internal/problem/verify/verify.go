// Package verify checks a cover against the problem as it was stated. It uses
// nothing of the solver, so that a fault there cannot hide itself here.
package verify

import (
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/problem/model"
)

// Cover returns the cost of the sets, each counted once, and the elements that fewer of them hold than those need.
func Cover(p *model.Problem, sets []int) (cost int64, uncovered []int) {
	chosen := make([]bool, p.Sets.Len())
	for _, set := range sets {
		if !chosen[set] {
			cost += p.Cost(set)
		}
		chosen[set] = true
	}
elements:
	for element := range p.Elements.Len() {
		lacking := p.Need(element)
		for _, set := range p.Holders.At(int32(element)) {
			if chosen[set] {
				lacking--
			}
			if lacking <= 0 {
				continue elements
			}
		}
		if lacking > 0 {
			uncovered = append(uncovered, element)
		}
	}
	return cost, uncovered
}

// Choice is what some sets come to, in units.
type Choice struct {
	Cost, Covered int64
	Missed        []int
}

// Choose returns what some sets come to.
func Choose(p *model.Problem, sets []int) Choice {
	c := Choice{Covered: p.TotalWeight()}
	c.Cost, c.Missed = Cover(p, sets)
	for _, element := range c.Missed {
		c.Covered -= p.Weight(element)
	}
	return c
}

// Limit returns how a choice of so many different sets breaks the question's limit, or nil.
func Limit(a *model.Asked, c Choice, sets int) error {
	switch weights := a.Weights.Scale; {
	case a.Goal == model.WithinCost && c.Cost > a.Limit:
		return fmt.Errorf("it costs %s, and the budget is %s", a.Scale.Format(c.Cost), a.Scale.Format(a.Limit))
	case a.Goal == model.WithinSets && int64(sets) > a.Limit:
		return fmt.Errorf("it has %d sets, and the most allowed is %d", sets, a.Limit)
	case a.Goal == model.CoverSome && c.Covered < a.Limit:
		return fmt.Errorf("it covers %s, and %s is asked for", weights.Format(c.Covered), weights.Format(a.Limit))
	}
	return nil
}

// Rules are what an answer must keep to, beyond its question.
type Rules struct {
	Include, Exclude []int
	SkipUncoverable  bool
}

// Judge returns why some ascending sets are no answer, or else the elements that they may skip.
func (r *Rules) Judge(a *model.Asked, sets []int, c Choice) (skipped []int, fault error) {
	has := func(ascending []int, set int) bool {
		_, found := slices.BinarySearch(ascending, set)
		return found
	}
	excluded := slices.Sorted(slices.Values(r.Exclude))
	var missed []int
	for _, element := range c.Missed {
		if !a.Must(element) {
			continue
		}
		allowed := slices.DeleteFunc(slices.Clone(a.Holders.At(int32(element))),
			func(set int32) bool { return has(excluded, int(set)) })
		if len(allowed) >= int(a.Need(element)) || !r.SkipUncoverable || a.IsNamed(element) {
			missed = append(missed, element)
		} else {
			skipped = append(skipped, element)
		}
	}
	if len(missed) > 0 {
		return nil, fmt.Errorf("not a cover: it leaves uncovered %s", a.Elements.ListSome(missed))
	}
	absent := slices.DeleteFunc(slices.Clone(r.Include), func(set int) bool { return has(sets, set) })
	if len(absent) > 0 {
		return nil, fmt.Errorf("the cover lacks the included %s", a.Sets.ListSome(absent))
	}
	if present := slices.DeleteFunc(excluded, func(set int) bool { return !has(sets, set) }); len(present) > 0 {
		return nil, fmt.Errorf("the cover has the excluded %s", a.Sets.ListSome(present))
	}
	if err := Limit(a, c, len(sets)); err != nil {
		return nil, fmt.Errorf("not an answer: %w", err)
	}
	return skipped, nil
}
