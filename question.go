package minic

import (
	"fmt"
	"math"
	"math/big"

	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// Question asks for something other than the cheapest cover of every element, which the zero value does.
// Of its four pointers at most one may be set, as in Question{MaxSets: new(10)}. Under any of
// them, an element that cannot be covered is simply missed, and counts in the total weight.
type Question struct {
	// Budget asks for the most weight that a cost of at most this covers.
	Budget *float64
	// MaxSets asks for the most weight that so many sets cover, whatever they cost.
	MaxSets *int
	// CoverShare asks for the cheapest choice that covers this share of the weight: 0.95 is 95%.
	CoverShare *float64
	// CoverWeight asks for the cheapest choice that covers so much weight.
	CoverWeight *float64
	// ExactLimit, if not empty, is the number of Budget, CoverShare or CoverWeight as a decimal, and counts in its
	// place.
	// A float64 can be off in the sixteenth digit; [Result.Exact] and [Result.ExactWeights] have all of them.
	ExactLimit string

	// Times, if above 1, is the need of each element for which the problem states none.
	Times int
	// MustCover lists elements that are covered whatever else is missed.
	MustCover []int
}

// Weight returns what covering an element counts for in a [Question]. It is 1 unless the problem says otherwise.
func (p *Problem) Weight(element int) float64 {
	return p.model().Weights.Scale.Float(p.model().Weight(element))
}

// Need returns how many different sets must hold an element for it to count as covered. It is 1 unless the problem says
// otherwise. Where sets give amounts, it is the amount that the element needs, rounded up.
func (p *Problem) Need(element int) int {
	need := p.model().ScaleOf(element).Decimal(p.model().Need(element))
	return int(min(decimal.Scale(0).Ceil(need.Rat()), math.MaxInt))
}

// WithWeights returns the problem with a weight for each element. Weights are exact decimals, as costs are.
func (p *Problem) WithWeights(weights []float64) (_ *Problem, err error) {
	if len(weights) != p.NumElements() {
		return nil, invalidProblem(fmt.Errorf("%d weights for %d elements", len(weights), p.NumElements()))
	}
	weighted, exact := *p.model(), make([]decimal.Decimal, len(weights))
	for element, weight := range weights {
		exact[element], err = decimal.FromFloat(weight)
		if err != nil {
			return nil, invalidProblem(fmt.Errorf("element %q: the weight %v is %w",
				p.ElementName(element), weight, err))
		}
	}
	weighted.Weights, err = model.NewWeights(exact)
	if err != nil {
		return nil, invalidProblem(err)
	}
	return seal(&weighted), nil
}

// WithNeeds returns the problem with a need for each element. A need of 0 drops the element.
func (p *Problem) WithNeeds(needs []int) (*Problem, error) {
	if len(needs) != p.NumElements() {
		return nil, invalidProblem(fmt.Errorf("%d needs for %d elements", len(needs), p.NumElements()))
	}
	needy := p.model().Copy()
	for element, need := range needs {
		if need < 0 || need > model.MaxSets {
			return nil, invalidProblem(fmt.Errorf("element %q cannot need %d sets", p.ElementName(element), need))
		}
		needy.SetNeed(element, model.Quantity{Number: big.NewRat(int64(need), 1)})
	}
	return seal(needy), nil
}

// LookupElements returns the indices of the named elements, or an error that matches [ErrInvalidOptions].
func (p *Problem) LookupElements(names ...string) ([]int, error) {
	elements := make([]int, len(names))
	for i, name := range names {
		var found bool
		elements[i], found = p.model().Elements.Find(name)
		if !found {
			return nil, fmt.Errorf("%w: no element is named %q; the nearest name is %q", ErrInvalidOptions, name,
				p.model().Elements.Nearest(name))
		}
	}
	return elements, nil
}
