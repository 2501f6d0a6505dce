package minic

import (
	"fmt"

	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// Builder makes a [Problem] from names. The zero value is ready to use.
// It remembers the first error, and Build returns it.
type Builder struct {
	builder model.Builder
	built   bool
	err     error
}

func (b *Builder) change(apply func() error) {
	if b.built {
		b.builder.Detach()
		b.built = false
	}
	if b.err == nil {
		b.err = apply()
	}
}

// AddSet adds a set with a new name and a cost of zero or more. Its elements must all be covered.
func (b *Builder) AddSet(name string, cost float64, elements ...string) {
	b.change(func() error {
		exact, err := decimal.FromFloat(cost)
		if err != nil {
			return fmt.Errorf("set %q: the cost %v is %w", name, cost, err)
		}
		return b.builder.AddSet(name, exact, elements)
	})
}

// AddElements adds elements that must be covered, even if no set holds them.
func (b *Builder) AddElements(names ...string) {
	for _, name := range names {
		b.change(func() error {
			_, err := b.builder.AddElement(name)
			return err
		})
	}
}

// Add puts an element into a set. Either is new if its name is, and a new set costs 1. Pairs may come in any order.
func (b *Builder) Add(set, element string) {
	b.change(func() error { return b.builder.AddPair(set, element) })
}

// SetAmount is Add for a set that gives the element so much, in place of 1. See [Rules].
func (b *Builder) SetAmount(set, element string, amount float64) {
	b.change(func() error {
		exact, err := decimal.FromFloat(amount)
		if err != nil {
			return fmt.Errorf("set %q and element %q: the amount %v is %w", set, element, amount, err)
		}
		return b.builder.SetAmount(set, element, exact)
	})
}

// SetCost gives a cost to a set, which is new if its name is.
func (b *Builder) SetCost(set string, cost float64) {
	b.change(func() error {
		exact, err := decimal.FromFloat(cost)
		if err != nil {
			return fmt.Errorf("set %q: the cost %v is %w", set, cost, err)
		}
		return b.builder.SetCost(set, exact)
	})
}

// SetWeight gives a weight to an element, which is new if its name is. See [Question].
func (b *Builder) SetWeight(element string, weight float64) {
	b.change(func() error {
		exact, err := decimal.FromFloat(weight)
		if err != nil {
			return fmt.Errorf("element %q: the weight %v is %w", element, weight, err)
		}
		return b.builder.SetWeight(element, exact)
	})
}

// SetNeed says how many different sets an element needs. It is new if its name is.
func (b *Builder) SetNeed(element string, need int) {
	b.change(func() error { return b.builder.SetNeed(element, need) })
}

// Build returns the problem so far, or an error that matches [ErrInvalidProblem].
// Adding more to the builder does not change it.
func (b *Builder) Build() (*Problem, error) {
	if b.err != nil {
		return nil, invalidProblem(b.err)
	}
	problem, err := b.builder.Build()
	if err != nil {
		return nil, invalidProblem(err)
	}
	b.built = true
	return seal(problem), nil
}
