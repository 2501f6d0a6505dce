package minic

import (
	"fmt"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// Problem is a collection of sets with costs, and the elements to cover. Sets
// and elements have names, and indices from 0 in the order of the input.
// A Problem is immutable, and may be solved from many goroutines at once.
type Problem struct {
	sealedProblem //nolint:unused // model.Open reaches it through a method
}

type sealedProblem = model.Sealed //nolint:unused // the alias hides an internal name from the documentation

func seal(p *model.Problem) *Problem { return model.Seal[Problem](p) }

func (p *Problem) model() *model.Problem { return model.Open(p) }

// NumSets returns the number of sets.
func (p *Problem) NumSets() int { return p.model().Sets.Len() }

// NumElements returns the number of elements.
func (p *Problem) NumElements() int { return p.model().Elements.Len() }

// SetName returns the name of a set.
func (p *Problem) SetName(set int) string { return p.model().Sets.At(set) }

// ElementName returns the name of an element.
func (p *Problem) ElementName(element int) string { return p.model().Elements.At(element) }

// Cost returns the cost of a set.
func (p *Problem) Cost(set int) float64 { return p.model().Scale.Float(p.model().Cost(set)) }

// Elements returns the elements of a set, ascending.
func (p *Problem) Elements(set int) []int {
	members := model.MembersOf(p).At(int32(set))
	elements := make([]int, len(members))
	for i, element := range members {
		elements[i] = int(element)
	}
	return elements
}

// Holders returns the sets that hold an element, ascending.
func (p *Problem) Holders(element int) []int {
	sets := make([]int, 0, p.model().Holders.Size(int32(element)))
	for _, set := range p.model().Holders.At(int32(element)) {
		sets = append(sets, int(set))
	}
	return sets
}

// Rounded reports whether the costs or the amounts had too many digits to add up exactly. They
// were then rounded to as many decimal places as fit, and Cost and Amount return those.
func (p *Problem) Rounded() bool { return p.model().Rounded || p.model().Amounts.Rounded }

// Lookup returns the indices of the named sets, or an [*UnknownSetError].
func (p *Problem) Lookup(names ...string) ([]int, error) {
	sets := make([]int, len(names))
	for i, name := range names {
		var found bool
		sets[i], found = p.model().Sets.Find(name)
		if !found {
			return nil, &UnknownSetError{Name: name, Nearest: p.model().Sets.Nearest(name)}
		}
	}
	return sets, nil
}

func invalidProblem(err error) error { return fmt.Errorf("%w: %w", ErrInvalidProblem, err) }

// FromIndices returns the problem of covering the elements 0 to numElements−1
// with the given sets. With nil costs, each set costs 1. Names are the indices in decimal.
func FromIndices(numElements int, sets [][]int, costs []float64) (*Problem, error) {
	entries := 0
	for _, elements := range sets {
		entries += len(elements)
	}
	if err := model.CheckLimits(len(sets), numElements, entries); err != nil {
		return nil, invalidProblem(err)
	}
	if numElements < 0 {
		return nil, invalidProblem(fmt.Errorf("the number of elements is %d", numElements))
	}
	if costs != nil && len(costs) != len(sets) {
		return nil, invalidProblem(fmt.Errorf("%d costs for %d sets", len(costs), len(sets)))
	}
	members := matrix.MakeLists(len(sets), entries)
	for set, elements := range sets {
		for _, element := range elements {
			if element < 0 || element >= numElements {
				return nil, invalidProblem(fmt.Errorf("set %d: element %d is not from 0 to %d", set,
					element, numElements-1))
			}
			members.Push(int32(element))
		}
		members.Close()
	}
	exact := make([]decimal.Decimal, len(costs))
	for set, cost := range costs {
		var err error
		exact[set], err = decimal.FromFloat(cost)
		if err != nil {
			return nil, invalidProblem(fmt.Errorf("set %d: the cost %v is %w", set, cost, err))
		}
	}
	scaled, err := model.NewCosts(exact)
	if err != nil {
		return nil, invalidProblem(err)
	}
	return seal(&model.Problem{
		Sets: model.Numbered(len(sets), 0), Elements: model.Numbered(numElements, 0),
		Holders: members.Transpose(numElements), Members: members, Costs: scaled,
	}), nil
}
