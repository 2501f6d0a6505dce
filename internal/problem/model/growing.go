package model

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// Growing is a problem to which sets and elements are added. It only appends to what it has handed out, so that a new
// element costs no more than its own length. A failed addition changes nothing.
type Growing struct {
	Sets, Elements *Names

	p         Problem
	costs     []decimal.Decimal
	repeat    int32            // of a new set
	pending   Entries          // of new sets
	needs     map[int]Quantity // as they were stated, since finer amounts may follow
	hasGrown  bool             // in sets, since the last Problem
	lastFound int
}

// Grow returns a copy of a problem that can grow. If all its sets repeat alike, so do new ones.
func Grow(from *Problem) *Growing {
	g := &Growing{p: *from.Copy(), repeat: 1, needs: map[int]Quantity{}}
	p := &g.p
	g.Sets, g.Elements = &p.Sets, &p.Elements
	p.Sets, p.Elements, p.Members = from.Sets.own(), from.Elements.own(), matrix.Lists{}
	p.Holders = from.Holders.Clipped()
	p.Weights.Units = slices.Clip(p.Weights.Units)
	p.Amounts.units, p.Amounts.scales = slices.Clip(p.Amounts.units), slices.Clip(p.Amounts.scales)
	for set := range p.Sets.Len() {
		g.costs = append(g.costs, p.Scale.Decimal(p.Cost(set)))
	}
	if p.Repeats != nil && slices.Min(p.Repeats) == slices.Max(p.Repeats) {
		g.repeat = p.Repeats[0]
	}
	return g
}

// own returns the names as a list that can be added to.
func (n *Names) own() (own Names) {
	if n.list != nil {
		return Names{count: n.count, list: slices.Clip(n.list), index: maps.Clone(n.index)}
	}
	for i := range n.count {
		own.Intern(n.At(i))
	}
	return own
}

// Frozen returns a problem that a Growing has handed out, with names that stay as they are.
func (p *Problem) Frozen() *Problem {
	frozen := *p
	frozen.Sets, frozen.Elements = p.Sets.own(), p.Elements.own()
	return &frozen
}

// Replace goes on from the same problem with more rules. If repeat is not 0, it is that of new sets.
func (g *Growing) Replace(ruled *Problem, repeat int32) {
	g.p, g.repeat = *ruled, cmp.Or(repeat, g.repeat)
}

// Forget lets an element's need be what the problem says from now on.
func (g *Growing) Forget(element int) { delete(g.needs, element) }

func checkNew(names *Names, noun, name string) error {
	if _, isKnown := names.Find(name); isKnown {
		return fmt.Errorf("expected a new %s, found %q again", noun, name)
	}
	return CheckName(name)
}

// AddSet adds a set that gives so much to each of some elements, which may be new. With no amounts, it gives each 1.
func (g *Growing) AddSet(name string, cost decimal.Decimal, elements []string, amounts []decimal.Decimal) error {
	p := &g.p
	err := cmp.Or(checkNew(g.Sets, "set", name), CheckLimits(p.Sets.Len()+1, p.Elements.Len()+len(elements),
		p.Holders.Entries()+len(g.pending.Sets)+len(elements)))
	for _, element := range elements {
		err = cmp.Or(err, CheckName(element))
	}
	if p.Markers != nil || p.LacksRadius {
		err = errors.New("a problem of markers, or of the least radius, takes no more sets")
	}
	if err != nil {
		return err
	}
	set := p.Sets.Intern(name)
	g.costs, g.hasGrown, p.Places, p.Distances = append(g.costs, cost), true, nil, nil
	if p.Repeats != nil {
		p.Repeats = append(p.Repeats, 1)
	}
	p.SetRepeat(int(set), g.repeat)
	if amounts == nil {
		elements = withoutRepeats(elements)
		amounts = slices.Repeat([]decimal.Decimal{decimal.Whole(1)}, len(elements))
	}
	for _, name := range elements {
		element, isKnown := p.Elements.Find(name)
		if !isKnown {
			element = g.addRow(name, nil, Unstated)
		}
		g.pending.Sets, g.pending.Elements = append(g.pending.Sets, set), append(g.pending.Elements, int32(element))
	}
	g.pending.Amounts = append(g.pending.Amounts, amounts...)
	return nil
}

func withoutRepeats(names []string) []string {
	isSeen := make(map[string]bool, len(names))
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		wasSeen := isSeen[name]
		isSeen[name] = true
		return wasSeen
	})
}

// AddElement adds an element that some sets hold. With a need of nil, it states none.
func (g *Growing) AddElement(name string, sets []int32, need *Quantity) error {
	if err := cmp.Or(checkNew(g.Elements, "element", name), g.CheckRoom(1, len(sets))); err != nil {
		return err
	}
	element := g.addRow(name, sets, Unstated)
	if need != nil {
		g.needs[element] = *need
		g.p.SetNeed(element, *need)
	}
	return nil
}

// CheckRoom returns an error if so many more elements and entries would pass the limits.
func (g *Growing) CheckRoom(elements, entries int) error {
	return CheckLimits(0, g.Elements.Len()+elements, g.p.Holders.Entries()+len(g.pending.Sets)+entries)
}

// AddFound adds an element that needs one of some sets under any question or rule, and has no weight.
func (g *Growing) AddFound(sets []int32) {
	for {
		g.lastFound++
		name := fmt.Sprint("found ", g.lastFound)
		if _, isTaken := g.Elements.Find(name); !isTaken {
			g.addRow(name, sets, Fixed)
			return
		}
	}
}

func (g *Growing) addRow(name string, sets []int32, need int64) int {
	p := &g.p
	if p.Needs == nil && need != Unstated {
		p.Needs = append(make([]int64, 0, 1), slices.Repeat([]int64{Unstated}, p.Elements.Len())...)
	}
	element := p.Elements.Intern(name)
	p.Holders.Add(sets...)
	p.Places, p.Distances = nil, nil
	p.Needs, p.Mosts = appendIfKept(p.Needs, need), appendIfKept(p.Mosts, matrix.NoMost)
	p.isRoundedUp = appendIfKept(p.isRoundedUp, false)
	p.Weights.Units = appendIfKept(p.Weights.Units, p.Weights.Scale.Floor(decimal.Whole(1)))
	if p.HasAmounts() {
		p.Amounts.scales = append(p.Amounts.scales, 0)
		p.Amounts.units = append(p.Amounts.units, slices.Repeat([]int64{1}, int(p.Holders.Size(element)))...)
	}
	return int(element)
}

// appendIfKept leaves nil alone, which stands for the usual value of all.
func appendIfKept[T any](values []T, value T) []T {
	if values == nil {
		return nil
	}
	return append(values, value)
}

// Problem returns it as it stands. Its names may come to find later ones.
func (g *Growing) Problem() (*Problem, error) {
	if !g.hasGrown {
		return new(g.p), nil
	}
	p := g.p.Copy()
	var err error
	p.Costs, err = NewCosts(g.costs)
	p.Rounded = p.Rounded || g.p.Rounded
	if err == nil && len(g.pending.Sets) > 0 {
		err = g.mergeInto(p)
	}
	if err != nil {
		return nil, err
	}
	g.p, g.pending, g.hasGrown = *p, Entries{}, false
	return p, nil
}

// mergeInto gives a copy the entries of the new sets, and puts its needs and mosts in the units that result.
func (g *Growing) mergeInto(p *Problem) error {
	all := g.p.entries()
	all.Sets, all.Elements = append(all.Sets, g.pending.Sets...), append(all.Elements, g.pending.Elements...)
	all.Amounts = append(all.Amounts, g.pending.Amounts...)
	if _, err := p.SetEntries(all); err != nil {
		return err
	}
	for element := range p.Elements.Len() {
		before := g.p.ScaleOf(element)
		if before == p.ScaleOf(element) {
			continue
		}
		if need, isStated := g.needs[element]; isStated {
			p.SetNeed(element, need)
		} else if p.Needs != nil && p.Needs[element] >= 0 {
			p.SetNeed(element, Quantity{Number: before.Decimal(p.Needs[element]).Rat()})
		}
		if p.Mosts != nil && p.Mosts[element] != matrix.NoMost {
			p.SetMost(element, Quantity{Number: before.Decimal(p.Mosts[element]).Rat()})
		}
	}
	return nil
}
