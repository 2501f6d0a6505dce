// Package ruledtest draws problems that mix every rule and question, and judges choices by sums of its own.
package ruledtest

import (
	"math"
	"slices"
	"strconv"

	"github.com/minic-solver/minic"
)

const noMost = math.MaxInt64

// row is an element or a side rule, in whole numbers.
type row struct {
	amounts            []int64 // by set
	need, most, weight int64
}

func (r *row) total(counts []int) (total int64) {
	for set, count := range counts {
		total += r.amounts[set] * int64(count)
	}
	return total
}

// Problem is a question about a problem with rules.
type Problem struct {
	Kind string
	minic.Question
	Repeats []int // by set

	costs        []int64
	elements     []row
	caps, groups []row
	exactly      bool
	unit         float64 // the solver gets each amount divided by this
}

// Value returns what is to be least, for how often each set is taken, and whether that is an answer.
func (p *Problem) Value(counts []int) (value int64, isAnswer bool) {
	var cost, sets, covered, whole int64
	isLimited := p.Budget != nil || p.MaxSets != nil || p.CoverShare != nil
	for set, count := range counts {
		if count > p.Repeats[set] {
			return 0, false
		}
		cost, sets = cost+p.costs[set]*int64(count), sets+int64(count)
	}
	for _, side := range slices.Concat(p.caps, p.groups) {
		if total := side.total(counts); total < side.need || total > side.most {
			return 0, false
		}
	}
	for i, element := range p.elements {
		total, weight := element.total(counts), element.weight*min(element.need, 1)
		isOver := total > element.most || p.exactly && total > element.need &&
			(element.need > 0 || element.most == noMost)
		if isOver || total < element.need && (!isLimited || slices.Contains(p.MustCover, i)) {
			return 0, false
		}
		whole += weight
		if total >= element.need {
			covered += weight
		}
	}
	switch {
	case p.Budget != nil:
		return -covered, float64(cost) <= *p.Budget
	case p.MaxSets != nil:
		return -covered, sets <= int64(*p.MaxSets)
	}
	return cost, p.CoverShare == nil || float64(covered) >= *p.CoverShare*float64(whole)
}

// Counts returns how often a result takes each set.
func (p *Problem) Counts(sets, times []int) []int {
	counts := make([]int, len(p.costs))
	for i, set := range sets {
		if times == nil {
			counts[set]++
		} else {
			counts[set] += times[i]
		}
	}
	return counts
}

// Listed lists each set as often as it is taken.
func Listed(counts []int) []int {
	sets := []int{}
	for set, count := range counts {
		sets = append(sets, slices.Repeat([]int{set}, count)...)
	}
	return sets
}

// EachAnswer tries every choice. It hands visit each answer, which it must not keep, with its value.
func (p *Problem) EachAnswer(visit func(counts []int, value int64)) {
	counts := make([]int, len(p.costs))
	for set := 0; set < len(counts); {
		if value, isAnswer := p.Value(counts); isAnswer {
			visit(counts, value)
		}
		for set = 0; set < len(counts) && counts[set] == p.Repeats[set]; set++ {
			counts[set] = 0
		}
		if set < len(counts) {
			counts[set]++
		}
	}
}

// Build returns it as the library has it. Set k, from 1, is named xk.
func (p *Problem) Build() (*minic.Problem, error) {
	var b minic.Builder
	name := func(set int) string { return "x" + strconv.Itoa(set+1) }
	for set, cost := range p.costs {
		b.SetCost(name(set), float64(cost))
	}
	rules := minic.Rules{
		Exactly: p.exactly, Needs: map[int]minic.Quantity{}, Mosts: map[int]minic.Quantity{}, Repeats: map[int]int{},
	}
	for i, element := range p.elements {
		b.SetWeight("r"+strconv.Itoa(i), float64(element.weight))
		for _, set := range element.sets() {
			b.SetAmount(name(set), "r"+strconv.Itoa(i), float64(element.amounts[set])/p.unit)
		}
		rules.Needs[i] = minic.Quantity{Amount: float64(element.need) / p.unit}
		if element.most != noMost {
			rules.Mosts[i] = minic.Quantity{Amount: float64(element.most) / p.unit}
		}
	}
	for set, repeat := range p.Repeats {
		rules.Repeats[set] = repeat
	}
	for i, side := range p.caps {
		limit := minic.Cap{Name: strconv.Itoa(i), Most: float64(side.most)}
		for _, use := range side.amounts {
			limit.Uses = append(limit.Uses, float64(use))
		}
		rules.Caps = append(rules.Caps, limit)
	}
	for i, side := range p.groups {
		group := minic.Group{Name: strconv.Itoa(i), Sets: side.sets(), Least: int(side.need), Most: int(side.most)}
		rules.Groups = append(rules.Groups, group)
	}
	built, err := b.Build()
	if err != nil {
		return nil, err
	}
	return built.WithRules(rules)
}

func (r *row) sets() (sets []int) {
	for set, amount := range r.amounts {
		if amount > 0 {
			sets = append(sets, set)
		}
	}
	return sets
}
