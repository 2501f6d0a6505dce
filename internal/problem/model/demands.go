package model

import (
	"errors"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// Two needs that are no numbers. Both ask for one set, but a question may ask more of the first.
const (
	Unstated = -1
	// Fixed is that of an element that only stands for its set's being fixed. It has no weight, and is never missed.
	Fixed = -2
)

// Demands are what the elements weigh and need.
type Demands struct {
	Weights Costs   // by element
	Needs   []int32 // nil if all are Unstated
}

// NewWeights scales decimal weights to units.
func NewWeights(weights []decimal.Decimal) (Costs, error) {
	scaled, err := NewCosts(weights)
	if errors.Is(err, decimal.ErrTotal) {
		err = errors.New("the weights add up to more than the limit of 2^53")
	}
	return scaled, err
}

// Need returns how many different sets must hold an element for it to count as covered. With 0, it does not count at
// all.
func (d *Demands) Need(element int) int32 {
	if d.Needs == nil || d.Needs[element] < 0 {
		return 1
	}
	return d.Needs[element]
}

// IsFixed reports whether an element's need is Fixed.
func (d *Demands) IsFixed(element int) bool { return d.Needs != nil && d.Needs[element] == Fixed }

// Weight returns what covering an element counts for, in units.
func (d *Demands) Weight(element int) int64 {
	if d.Need(element) == 0 || d.IsFixed(element) {
		return 0
	}
	return d.Weights.Cost(element)
}

// NeedsSeveral reports whether some element needs more than one set.
func (d *Demands) NeedsSeveral() bool {
	return slices.ContainsFunc(d.Needs, func(need int32) bool { return need > 1 })
}

// pick returns the demands of some elements. One that is matrix.Gone is new, and has the defaults.
func (d *Demands) pick(elements []int32) Demands {
	picked := Demands{Weights: Costs{Scale: d.Weights.Scale, Rounded: d.Weights.Rounded}}
	one := d.Weights.Scale.Floor(decimal.Whole(1))
	for i := 0; i < len(elements) && (d.Weights.Units != nil || d.Needs != nil); i++ {
		weight, need := one, int32(Unstated)
		if element := elements[i]; element != matrix.Gone {
			weight = d.Weights.Cost(int(element))
			if d.Needs != nil {
				need = d.Needs[element]
			}
		}
		if d.Weights.Units != nil {
			picked.Weights.Units = append(picked.Weights.Units, weight)
		}
		if d.Needs != nil {
			picked.Needs = append(picked.Needs, need)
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
