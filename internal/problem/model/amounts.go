package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// Amounts are what the sets give their elements. Each element has its own unit, in which they are all whole.
type Amounts struct {
	units   []int64         // by entry of Holders; nil if all are 1
	scales  []decimal.Scale // by element, then
	Rounded bool            // some had more digits than fit
}

// HasAmounts reports whether some set gives an element other than 1.
func (p *Problem) HasAmounts() bool { return p.Amounts.units != nil }

// ScaleOf returns the scale of an element's amounts, its need and its most.
func (p *Problem) ScaleOf(element int) decimal.Scale {
	if !p.HasAmounts() {
		return 0
	}
	return p.Amounts.scales[element]
}

// Row is some sets, with what each gives.
type Row struct {
	Sets    []int32 // ascending
	Amounts []int64 // nil if all are 1
}

// Amount returns what the set at some place gives.
func (r Row) Amount(place int) int64 {
	if r.Amounts == nil {
		return 1
	}
	return r.Amounts[place]
}

// Total returns what all the sets give, each taken once.
func (r Row) Total() (total int64) {
	for k := range r.Sets {
		total += r.Amount(k)
	}
	return total
}

// Row returns the holders of an element.
func (p *Problem) Row(element int) Row {
	row := Row{Sets: p.Holders.At(int32(element))}
	if p.HasAmounts() {
		from, to := p.Holders.Span(int32(element))
		row.Amounts = p.Amounts.units[from:to]
	}
	return row
}

// Entries are pairs of a set and an element, in any order, each with its amount.
type Entries struct {
	Sets, Elements []int32
	Amounts        []decimal.Decimal
}

// SetEntries gives a problem that has no needs yet its holders and amounts. Those of a pair that comes several times
// add up; it returns how many such repeats there are.
func (p *Problem) SetEntries(entries Entries) (repeats int, err error) {
	byElement := matrix.Group(entries.Elements, matrix.Identity(len(entries.Sets)), p.Elements.Len())
	p.Holders, p.Members = matrix.MakeLists(p.Elements.Len(), len(entries.Sets)), matrix.Lists{}
	p.Amounts = Amounts{units: make([]int64, 0, len(entries.Sets)), scales: make([]decimal.Scale, p.Elements.Len())}
	var exact []decimal.Decimal
	for element := range p.Elements.Len() {
		own := byElement.At(int32(element))
		slices.SortFunc(own, func(a, b int32) int { return cmp.Compare(entries.Sets[a], entries.Sets[b]) })
		exact = exact[:0]
		for _, entry := range own {
			exact = append(exact, entries.Amounts[entry])
		}
		units, scale, rounded, err := decimal.ToUnits(exact)
		if err != nil {
			return 0, fmt.Errorf("element %q: %w", p.Elements.At(element), errAmountTotal)
		}
		p.Amounts.scales[element], p.Amounts.Rounded = scale, p.Amounts.Rounded || rounded
		for k, entry := range own {
			switch set := entries.Sets[entry]; {
			case k+1 < len(own) && entries.Sets[own[k+1]] == set:
				units[k+1] += units[k]
				repeats++
			case units[k] > 0:
				p.Holders.Push(set)
				p.Amounts.units = append(p.Amounts.units, units[k])
			}
		}
		p.Holders.Close()
	}
	isOther := func(units int64) bool { return units != 1 }
	if !slices.ContainsFunc(p.Amounts.units, isOther) && slices.Max(append(p.Amounts.scales, 0)) == 0 {
		p.Amounts = Amounts{Rounded: p.Amounts.Rounded}
	}
	return repeats, nil
}

var errAmountTotal = errors.New("its amounts add up to more than the limit of 2^53")

func (p *Problem) entries() (all Entries) {
	for element := range p.Elements.Len() {
		row := p.Row(element)
		for k, set := range row.Sets {
			all.Sets, all.Elements = append(all.Sets, set), append(all.Elements, int32(element))
			all.Amounts = append(all.Amounts, p.ScaleOf(element).Decimal(row.Amount(k)))
		}
	}
	return all
}

// pickAmounts returns those of some elements, and of the sets that a renumbering keeps. With nil, it keeps all.
func (p *Problem) pickAmounts(newSet, elements []int32) Amounts {
	if !p.HasAmounts() {
		return p.Amounts
	}
	picked := Amounts{units: []int64{}, scales: make([]decimal.Scale, len(elements)), Rounded: p.Amounts.Rounded}
	for i, element := range elements {
		if element == matrix.Gone {
			continue
		}
		row := p.Row(int(element))
		picked.scales[i] = p.ScaleOf(int(element))
		for k, set := range row.Sets {
			if newSet == nil || newSet[set] != matrix.Gone {
				picked.units = append(picked.units, row.Amounts[k])
			}
		}
	}
	return picked
}

// renumbered returns the row without the sets that a renumbering leaves out.
func (r Row) renumbered(newSet []int32) (kept Row) {
	for k, set := range r.Sets {
		if newSet[set] != matrix.Gone {
			kept.Sets, kept.Amounts = append(kept.Sets, newSet[set]), append(kept.Amounts, r.Amount(k))
		}
	}
	return kept
}

// SetElements gives a problem that has only sets an element for each of some rows. A need of one set is left Unstated.
func (p *Problem) SetElements(rows []Side) {
	entries, hasAmounts := 0, false
	for i := range rows {
		entries += len(rows[i].Sets)
		hasAmounts = hasAmounts || rows[i].Amounts != nil
	}
	p.Holders = matrix.MakeLists(len(rows), entries)
	needs, mosts := make([]int64, len(rows)), make([]int64, len(rows))
	for i, row := range rows {
		p.Holders.Add(row.Sets...)
		needs[i], mosts[i] = row.Need, row.Most
		if row.Need == 1 && row.Amounts == nil {
			needs[i] = Unstated
		}
		if hasAmounts {
			p.Amounts.scales = append(p.Amounts.scales, row.Scale)
			for k := range row.Sets {
				p.Amounts.units = append(p.Amounts.units, row.Amount(k))
			}
		}
	}
	p.Needs, p.Mosts = unlessAll(needs, Unstated), unlessAll(mosts, matrix.NoMost)
}

// unlessAll returns some values, or nil if they are all the usual one.
func unlessAll(values []int64, usual int64) []int64 {
	if slices.ContainsFunc(values, func(value int64) bool { return value != usual }) {
		return values
	}
	return nil
}
