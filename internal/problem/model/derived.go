package model

import (
	"cmp"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// These are the problems that the jobs make of the one that was stated.

// LowerNeeds has each element need no more than the sets that are not excluded can give it, if they give it anything.
func (a *Asked) LowerNeeds(exclude []int) {
	isExcluded, lowered := make([]bool, a.Sets.Len()), a.Copy()
	for _, set := range exclude {
		isExcluded[set] = true
	}
	for element := range a.Elements.Len() {
		var reach int64
		row := a.Row(element)
		for k, set := range row.Sets {
			if !isExcluded[set] && reach < a.Need(element) {
				reach += row.Amount(k) * min(int64(a.Repeat(int(set))), matrix.CeilDiv(a.Need(element), row.Amount(k)))
			}
		}
		if 0 < reach && reach < a.Need(element) {
			lowered.SetNeed(element, Quantity{Number: a.ScaleOf(element).Decimal(reach).Rat()})
		}
	}
	a.Problem = lowered
}

// asRows returns the elements, each with its own need and most.
func (p *Problem) asRows() []Side {
	rows := make([]Side, p.Elements.Len())
	for element := range rows {
		rows[element] = Side{Row: p.Row(element), Scale: p.ScaleOf(element), Need: p.Need(element),
			Most: p.Most(element)}
	}
	return rows
}

// withRows returns a problem of the same sets, with other elements and their weights.
func (p *Problem) withRows(rows []Side, weights []int64) *Problem {
	other := &Problem{Sets: p.Sets, Costs: p.Costs, Rules: p.Rules, Elements: Numbered(len(rows), 1)}
	other.SetElements(rows)
	other.Weights = Costs{Units: weights, Scale: p.Weights.Scale}
	return other
}

// Doubled returns the problem with the elements at no weight, and after them a copy of each that has its weight and
// needs two sets.
func (p *Problem) Doubled() *Problem {
	rows, weights := p.asRows(), make([]int64, p.Elements.Len())
	for element := range p.Elements.Len() {
		rows = append(rows, Side{Row: Row{Sets: p.Row(element).Sets}, Need: 2, Most: matrix.NoMost})
		weights = append(weights, p.Weight(element))
	}
	return p.withRows(rows, weights)
}

// ByDifference returns a problem whose cost is the number of sets by which a choice differs from some ascending ones,
// and in which the sets spend at most so much. For each of those it has one more set, which stands for leaving it
// out, and one more element, which has no weight and must be covered.
func (a *Asked) ByDifference(kept []int, spending int64) *Problem {
	sets, rows, weights := a.Sets.Len(), a.asRows(), make([]int64, a.Elements.Len()+len(kept))
	for element := range rows {
		weights[element] = a.Weight(element)
	}
	costs := slices.Repeat([]int64{1}, sets+len(kept))
	for i, set := range kept {
		costs[set] = 0
		rows = append(rows, Side{Row: Row{Sets: []int32{int32(set), int32(sets + i)}}, Need: 1, Most: matrix.NoMost})
	}
	limit := Side{Name: "the cost", Most: spending}
	for set := range sets {
		if a.Spending(set) > 0 {
			limit.Sets, limit.Amounts = append(limit.Sets, int32(set)), append(limit.Amounts, a.Spending(set))
		}
	}
	other := a.withRows(rows, weights)
	other.Sets, other.Costs = Numbered(len(costs), 1), Costs{Units: costs}
	other.Sides = append(slices.Clip(other.Sides), limit)
	return other
}

// Favouring returns a problem whose cheapest covers are those of this one that differ least from some sets, or nil if
// its costs would not fit. Some cheapest cover differs from them in so many sets. One of no cost is to be included.
//
// Each cost is multiplied by more than that difference. Then 1 is taken off for a set that is kept, and else added.
func (p *Problem) Favouring(kept []int, difference int) *Problem {
	other, factor := *p, int64(difference+1)
	other.Costs = Costs{Units: make([]int64, p.Sets.Len())}
	var total int64
	for set := range other.Units {
		total += p.Cost(set) + 1
		if total > decimal.MaxTotal/factor {
			return nil
		}
		other.Units[set] = factor*p.Cost(set) + 1
	}
	for _, set := range kept {
		other.Units[set] = max(other.Units[set]-2, 0)
	}
	return &other
}

// inOrder returns the indices of the names, in the order of the alphabet.
func (n *Names) inOrder() []int32 {
	order := matrix.Identity(n.Len())
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(n.At(int(a)), n.At(int(b))) })
	return order
}

// ByNames returns a problem that has no rules or locks with its sets and its elements in the order of their names. It
// also returns the old index of each.
func (p *Problem) ByNames() (sorted *Problem, sets, elements []int32) {
	sets, elements = p.Sets.inOrder(), p.Elements.inOrder()
	sorted = &Problem{
		Sets:     Derived(len(sets), func(i int) string { return p.Sets.At(int(sets[i])) }),
		Elements: Derived(len(elements), func(i int) string { return p.Elements.At(int(elements[i])) }),
		Holders: matrix.MakeLists(len(elements),
			p.Holders.Entries()), Costs: p.Costs, Demands: p.Demands.pick(elements),
	}
	sorted.Units = pickEach(p.Units, sets, 0)
	newSet := matrix.Invert(nil, sets, len(sets))
	var holders []int32
	for _, element := range elements {
		holders = matrix.AppendMapped(holders[:0], p.Holders.At(element), newSet)
		sorted.Holders.Add(holders...)
	}
	return sorted, sets, elements
}
