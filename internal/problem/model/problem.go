// Package model is a covering problem as its user stated it: names, exact costs,
// and which sets hold which elements. Readers fill it in, and package minic wraps it.
package model

import (
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// The limits of a problem.
const (
	MaxSets      = 50_000_000
	MaxElements  = 50_000_000
	MaxEntries   = 500_000_000
	MaxNameBytes = 64 << 10
)

// CheckLimits returns an error if a problem of this size is past the limits.
func CheckLimits(sets, elements, entries int) error {
	switch {
	case sets > MaxSets:
		return fmt.Errorf("expected at most %d sets, the limit, found %d", MaxSets, sets)
	case elements > MaxElements:
		return fmt.Errorf("expected at most %d elements, the limit, found %d", MaxElements, elements)
	case entries > MaxEntries:
		return fmt.Errorf("expected at most %d entries, the limit, found %d", MaxEntries, entries)
	}
	return nil
}

// Problem is not changed once it is sealed.
type Problem struct {
	Sets, Elements Names
	Holders        matrix.Lists // the sets of each element
	Members        matrix.Lists // the elements of each set, if they were at hand; see BySet
	Costs
	Demands
	Rules
	Amounts Amounts
	Places  *Places // or nil
	Plan
}

// Costs holds the cost of each set in whole units.
type Costs struct {
	Units   []int64 // nil if every set costs 1
	Scale   decimal.Scale
	Rounded bool // the costs had more digits than fit
}

// NewCosts scales decimal costs to units.
func NewCosts(costs []decimal.Decimal) (Costs, error) {
	units, scale, rounded, err := decimal.ToUnits(costs)
	if scale == 0 && !slices.ContainsFunc(units, func(cost int64) bool { return cost != 1 }) {
		units = nil
	}
	return Costs{units, scale, rounded}, err
}

// Cost returns the cost of a set in units.
func (c *Costs) Cost(set int) int64 {
	if c.Units == nil {
		return 1
	}
	return c.Units[set]
}

// BySet returns the elements of each set.
func (p *Problem) BySet() matrix.Lists {
	if p.Members.Len() == p.Sets.Len() {
		return p.Members
	}
	return p.Holders.Transpose(p.Sets.Len())
}

// IsUncoverable reports whether no set holds an element.
func (p *Problem) IsUncoverable(element int) bool { return p.Holders.Size(int32(element)) == 0 }

// Unicost returns the problem with every set at cost 1.
func (p *Problem) Unicost() *Problem {
	unicost := *p
	unicost.Costs = Costs{}
	return &unicost
}

// Same reports whether two numbered problems have the same sets, elements and costs.
func (p *Problem) Same(other *Problem) bool {
	return p.Sets.Len() == other.Sets.Len() && p.Holders.Equal(&other.Holders) &&
		p.Scale == other.Scale && slices.Equal(p.Units, other.Units)
}

// Requiring returns the problem of covering just the named elements. A name that no set holds is uncoverable.
func (p *Problem) Requiring(elements []string) *Problem {
	required, origins := &Problem{Sets: p.Sets, Costs: p.Costs, Rules: p.Rules}, []int32(nil)
	for _, name := range elements {
		if int(required.Elements.Intern(name)) < required.Holders.Len() {
			continue
		}
		if element, found := p.Elements.Find(name); found {
			required.Holders.Add(p.Holders.At(int32(element))...)
			origins = append(origins, int32(element))
		} else {
			required.Holders.Add()
			origins = append(origins, matrix.Gone)
		}
	}
	required.Demands, required.Places = p.Demands.pick(origins), p.Places.pick(nil, origins)
	required.Amounts = p.pickAmounts(nil, origins)
	return required
}

// Transposed returns the problem in which each element is a set of cost 1, and each set an element. Of the rules, only
// the amounts stay.
func (p *Problem) Transposed() (*Problem, error) {
	turned := &Problem{Sets: p.Elements, Elements: p.Sets}
	if !p.HasAmounts() {
		turned.Holders, turned.Members = p.BySet(), p.Holders
		return turned, nil
	}
	entries := p.entries()
	_, err := turned.SetEntries(Entries{Sets: entries.Elements, Elements: entries.Sets, Amounts: entries.Amounts})
	turned.Amounts.Rounded = turned.Amounts.Rounded || p.Amounts.Rounded
	return turned, err
}

// Without returns the problem without some sets and some elements.
func (p *Problem) Without(sets, elements []int) *Problem {
	if len(sets)+len(elements) == 0 {
		return p
	}
	rest := &Problem{Costs: Costs{Scale: p.Scale, Rounded: p.Rounded}}
	var keptSets, keptElements []int32
	rest.Sets, keptSets = p.Sets.without(sets)
	rest.Elements, keptElements = p.Elements.without(elements)
	rest.Demands, rest.Places = p.Demands.pick(keptElements), p.Places.pick(keptSets, keptElements)
	newSet := matrix.Invert(nil, keptSets, p.Sets.Len())
	rest.Holders, _ = p.Holders.SelectUntil(keptElements, newSet, nil)
	rest.Amounts, rest.Rules = p.pickAmounts(newSet, keptElements), p.Rules.pick(keptSets, p.Sets.Len())
	rest.Units = pickEach(p.Units, keptSets, 0)
	return rest
}

// Forcing returns the problem with an element for each of the sets, which only that set holds.
func (p *Problem) Forcing(sets []int) *Problem {
	if len(sets) == 0 {
		return p
	}
	names := make([]string, p.Elements.Len())
	for element := range names {
		names[element] = p.Elements.At(element)
	}
	forced := p.Requiring(names)
	forced.Places = nil
	for _, set := range sets {
		name := p.Sets.At(set) + " is fixed"
		for int(forced.Elements.Intern(name)) < forced.Holders.Len() {
			name += "'"
		}
		forced.Holders.Add(int32(set))
		if p.HasAmounts() {
			forced.Amounts.units = append(forced.Amounts.units, 1)
			forced.Amounts.scales = append(forced.Amounts.scales, 0)
		}
	}
	added := slices.Repeat([]int32{matrix.Gone}, len(sets))
	forced.Demands = p.Demands.pick(append(matrix.Identity(len(names)), added...))
	if forced.Needs == nil {
		forced.Needs = slices.Repeat([]int64{Unstated}, forced.Elements.Len())
	}
	for element := len(names); element < len(forced.Needs); element++ {
		forced.Needs[element] = Fixed
	}
	return forced
}
