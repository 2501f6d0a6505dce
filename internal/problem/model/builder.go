package model

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// Builder collects a problem set by set, by name.
type Builder struct {
	Sets, Elements Names
	members        matrix.Lists
	costs          []decimal.Decimal
	lastHolder     []int32 // of each element, from 1

	pairs   [2][]int32                   // sets and their elements, beyond members
	amounts map[[2]int32]decimal.Decimal // by set and element
	weights map[int32]decimal.Decimal
	needs   map[int32]int32
}

// CheckName returns an error if no set or element can have the name.
func CheckName(name string) error {
	switch {
	case name == "":
		return errors.New("expected a name, found an empty one")
	case len(name) > MaxNameBytes:
		return fmt.Errorf("expected a name of at most %d bytes, the limit, found one of %d: %.20q…", MaxNameBytes,
			len(name), name)
	}
	return nil
}

// AddSet adds a set, and those of its elements that are new.
func (b *Builder) AddSet(name string, cost decimal.Decimal, elements []string) error {
	err := b.StartSet(name, cost)
	for i := 0; err == nil && i < len(elements); i++ {
		err = b.AddMember(elements[i])
	}
	return err
}

// StartSet adds a set, which AddMember then fills. After any error the builder is unusable.
func (b *Builder) StartSet(name string, cost decimal.Decimal) error {
	if err := CheckName(name); err != nil {
		return err
	}
	if int(b.Sets.Intern(name)) < len(b.costs) {
		return fmt.Errorf("expected a new set, found %q again", name)
	}
	b.endSet()
	b.costs = append(b.costs, cost)
	return CheckLimits(b.Sets.Len(), 0, 0)
}

func (b *Builder) endSet() {
	if b.members.Len() < len(b.costs) {
		b.members.Close()
	}
}

// AddMember puts an element into the last set. Repeats take no memory.
func (b *Builder) AddMember(name string) error {
	element, err := b.AddElement(name)
	if err != nil {
		return fmt.Errorf("set %q: %w", b.Sets.At(len(b.costs)-1), err)
	}
	if b.lastHolder[element] != int32(len(b.costs)) {
		b.lastHolder[element] = int32(len(b.costs))
		b.members.Push(element)
	}
	return CheckLimits(0, 0, b.members.Entries())
}

// AddElement adds an element that must be covered, whether or not a set holds it, and returns its index.
func (b *Builder) AddElement(name string) (int32, error) {
	element := b.Elements.Intern(name)
	if int(element) < len(b.lastHolder) {
		return element, nil
	}
	b.lastHolder = append(b.lastHolder, 0)
	return element, cmp.Or(CheckName(name), CheckLimits(0, b.Elements.Len(), 0))
}

// Build returns the problem, which shares the builder's names.
func (b *Builder) Build() (*Problem, error) {
	b.endSet()
	costs, err := NewCosts(b.costs)
	if err != nil {
		return nil, err
	}
	p := &Problem{Sets: b.Sets, Elements: b.Elements, Members: b.members, Costs: costs}
	if sets, elements := slices.Clone(b.pairs[0]), slices.Clone(b.pairs[1]); sets != nil {
		for set := range int32(b.members.Len()) {
			sets = append(sets, slices.Repeat([]int32{set}, int(b.members.Size(set)))...)
			elements = append(elements, b.members.At(set)...)
		}
		p.Members = matrix.Group(sets, elements, b.Sets.Len())
	}
	p.Holders = p.Members.Transpose(b.Elements.Len())
	if err := b.giveAmounts(p); err != nil {
		return nil, err
	}
	for element, need := range b.needs {
		p.SetNeed(int(element), Quantity{Number: big.NewRat(int64(need), 1)})
	}
	if b.weights != nil {
		p.Weights, err = NewWeights(filled(b.weights, decimal.Whole(1), b.Elements.Len()))
	}
	return p, err
}

func (b *Builder) giveAmounts(p *Problem) error {
	if b.amounts == nil {
		return nil
	}
	entries := p.entries()
	for i, set := range entries.Sets {
		if amount, isGiven := b.amounts[[2]int32{set, entries.Elements[i]}]; isGiven {
			entries.Amounts[i] = amount
		}
	}
	_, err := p.SetEntries(entries)
	return err
}

// SetAmount puts an element into any set, which gives it so much.
func (b *Builder) SetAmount(set, element string, amount decimal.Decimal) error {
	if b.amounts == nil {
		b.amounts = map[[2]int32]decimal.Decimal{}
	}
	err := b.AddPair(set, element)
	last := len(b.pairs[0]) - 1
	b.amounts[[2]int32{b.pairs[0][last], b.pairs[1][last]}] = amount
	return err
}

func filled[T any](given map[int32]T, otherwise T, count int) []T {
	all := slices.Repeat([]T{otherwise}, count)
	for i, value := range given {
		all[i] = value
	}
	return all
}

// setNamed returns the index of a set, which it adds at cost 1 if it is new.
func (b *Builder) setNamed(name string) (int32, error) {
	if set, found := b.Sets.Find(name); found {
		return int32(set), nil
	}
	set := int32(len(b.costs))
	return set, b.StartSet(name, decimal.Whole(1))
}

// AddPair puts an element into any set.
func (b *Builder) AddPair(set, element string) error {
	holder, err := b.setNamed(set)
	member, wrong := b.AddElement(element)
	b.pairs = [2][]int32{append(b.pairs[0], holder), append(b.pairs[1], member)}
	return cmp.Or(err, wrong, CheckLimits(0, 0, b.members.Entries()+len(b.pairs[0])))
}

// SetCost sets that of any set.
func (b *Builder) SetCost(name string, cost decimal.Decimal) error {
	set, err := b.setNamed(name)
	if err == nil {
		b.costs[set] = cost
	}
	return err
}

// SetWeight sets that of any element.
func (b *Builder) SetWeight(name string, weight decimal.Decimal) error {
	return setFor(b, &b.weights, name, weight)
}

// SetNeed sets that of any element.
func (b *Builder) SetNeed(name string, need int) error {
	if need < 0 || need > MaxSets {
		return fmt.Errorf("element %q cannot need %d sets", name, need)
	}
	return setFor(b, &b.needs, name, int32(need))
}

func setFor[T any](b *Builder, given *map[int32]T, name string, value T) error {
	element, err := b.AddElement(name)
	if *given == nil {
		*given = map[int32]T{}
	}
	(*given)[element] = value
	return err
}

// Detach gives the builder names of its own, so that it can go on after Build.
func (b *Builder) Detach() {
	for _, names := range []*Names{&b.Sets, &b.Elements} {
		names.list, names.index = slices.Clip(names.list), maps.Clone(names.index)
	}
}
