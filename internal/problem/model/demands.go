package model

import (
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// Two needs that are no numbers. Both ask for 1, but a question may ask more of the first.
const (
	Unstated = -1
	// Fixed is that of an element that only stands for its set's being fixed. It has no weight, and is never missed.
	Fixed = -2
)

// Demands are what the elements weigh and need, and the most that they may get. The last two are in each one's unit.
type Demands struct {
	Weights Costs   // by element
	Needs   []int64 // nil if all are Unstated
	Mosts   []int64 // nil if all are matrix.NoMost
	Exactly bool    // no element gets more than it needs, unless it needs nothing and has a most

	isRoundedUp []bool // by element, or nil: its need lies between two units, so nothing meets it exactly
}

// NewWeights scales decimal weights to units.
func NewWeights(weights []decimal.Decimal) (Costs, error) {
	scaled, err := NewCosts(weights)
	if errors.Is(err, decimal.ErrTotal) {
		err = errors.New("the weights add up to more than the limit of 2^53")
	}
	return scaled, err
}

// Need returns what an element must get to count as covered. With 0, it does not count at all.
func (p *Problem) Need(element int) int64 {
	switch {
	case p.Needs != nil && p.Needs[element] >= 0:
		return p.Needs[element]
	case p.HasAmounts():
		return p.ScaleOf(element).Floor(decimal.Whole(1))
	}
	return 1
}

// Most returns the most that an element may get, or matrix.NoMost.
func (p *Problem) Most(element int) int64 {
	most := int64(matrix.NoMost)
	if p.Mosts != nil {
		most = p.Mosts[element]
	}
	switch {
	case !p.Exactly || p.IsFixed(element) || p.Need(element) == 0 && most != matrix.NoMost:
		return most
	case p.isRoundedUp != nil && p.isRoundedUp[element]:
		return min(most, p.Need(element)-1)
	}
	return min(most, p.Need(element))
}

// HasMosts reports whether some element may have one.
func (d *Demands) HasMosts() bool { return d.Exactly || d.Mosts != nil }

// IsFixed reports whether an element's need is Fixed.
func (d *Demands) IsFixed(element int) bool { return d.Needs != nil && d.Needs[element] == Fixed }

// IsUnstated reports whether an element has no need of its own.
func (d *Demands) IsUnstated(element int) bool { return d.Needs == nil || d.Needs[element] == Unstated }

// Weight returns what covering an element counts for, in units.
func (d *Demands) Weight(element int) int64 {
	if d.Needs != nil && (d.Needs[element] == 0 || d.Needs[element] == Fixed) {
		return 0
	}
	return d.Weights.Cost(element)
}

// NeedsSeveral reports whether some element may need more than one set.
func (p *Problem) NeedsSeveral() bool {
	return p.HasAmounts() || slices.ContainsFunc(p.Needs, func(need int64) bool { return need > 1 })
}

// Quantity is a need or a most, as a user states it.
type Quantity struct {
	Number  *big.Rat
	IsShare bool // of all that the sets hold of the element: 1 is all
}

// ParseQuantity reads forms such as 12.5 and 30%.
func ParseQuantity(text string) (Quantity, error) {
	digits, isShare := strings.CutSuffix(strings.TrimSpace(text), "%")
	number, err := decimal.Parse(strings.TrimSpace(digits))
	q := Quantity{number.Rat(), isShare}
	if isShare {
		q.Number.Quo(q.Number, big.NewRat(100, 1))
	}
	if err != nil || q.IsMoreThanAll() {
		return q, errors.New("expected an amount such as 12.5, or a share up to 100% such as 30%")
	}
	return q, nil
}

// IsMoreThanAll reports whether it is a share above 1.
func (q Quantity) IsMoreThanAll() bool { return q.IsShare && q.Number.Cmp(big.NewRat(1, 1)) > 0 }

func (p *Problem) around(element int, q Quantity) (below, above int64) {
	if q.IsShare {
		return decimal.Scale(0).Around(new(big.Rat).Mul(q.Number, big.NewRat(p.Row(element).Total(), 1)))
	}
	return p.ScaleOf(element).Around(q.Number)
}

// Copy returns a problem whose needs, mosts and rules can be set without changing this one's.
func (p *Problem) Copy() *Problem {
	own := *p
	own.Needs, own.Mosts, own.isRoundedUp = slices.Clone(p.Needs), slices.Clone(p.Mosts), slices.Clone(p.isRoundedUp)
	own.Repeats, own.Sides = slices.Clone(p.Repeats), slices.Clip(p.Sides)
	return &own
}

// SetNeed sets that of an element.
func (p *Problem) SetNeed(element int, need Quantity) {
	if p.Needs == nil {
		p.Needs = slices.Repeat([]int64{Unstated}, p.Elements.Len())
	}
	below, above := p.around(element, need)
	p.Needs[element] = above
	if below < above && p.isRoundedUp == nil {
		p.isRoundedUp = make([]bool, p.Elements.Len())
	}
	if p.isRoundedUp != nil {
		p.isRoundedUp[element] = below < above
	}
}

// SetTarget sets the need of each element that has none of its own.
func (p *Problem) SetTarget(need Quantity) {
	for element := range p.Elements.Len() {
		if p.IsUnstated(element) {
			p.SetNeed(element, need)
		}
	}
}

// SetMost sets that of an element.
func (p *Problem) SetMost(element int, most Quantity) {
	if p.Mosts == nil {
		p.Mosts = slices.Repeat([]int64{matrix.NoMost}, p.Elements.Len())
	}
	p.Mosts[element], _ = p.around(element, most)
}

// pick returns the demands of some elements. One that is matrix.Gone is new, and has the defaults.
func (d *Demands) pick(elements []int32) Demands {
	picked := *d
	picked.Weights.Units = pickEach(d.Weights.Units, elements, d.Weights.Scale.Floor(decimal.Whole(1)))
	picked.Needs, picked.Mosts = pickEach(d.Needs, elements, Unstated), pickEach(d.Mosts, elements, matrix.NoMost)
	picked.isRoundedUp = pickEach(d.isRoundedUp, elements, false)
	return picked
}

// pickEach returns some of all, or nil if that is.
func pickEach[T any](all []T, indices []int32, ifGone T) (picked []T) {
	for i := 0; i < len(indices) && all != nil; i++ {
		if indices[i] == matrix.Gone {
			picked = append(picked, ifGone)
		} else {
			picked = append(picked, all[indices[i]])
		}
	}
	return picked
}

// TotalWeight returns that of all elements, in units.
func (p *Problem) TotalWeight() (total int64) {
	if p.Weights.Units == nil && p.Needs == nil {
		return int64(p.Elements.Len())
	}
	for element := range p.Elements.Len() {
		total += p.Weight(element)
	}
	return total
}
