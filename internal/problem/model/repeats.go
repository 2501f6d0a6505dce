package model

import (
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// UsefulRepeats returns how often each set can be of use: until it alone has met all its needs, as far as it may be
// taken and the mosts allow. It is at least 1, since the set may be included.
func (p *Problem) UsefulRepeats() []int32 {
	useful, allowed := slices.Repeat([]int32{1}, p.Sets.Len()), slices.Clone(p.Repeats)
	if p.Repeats == nil {
		return useful
	}
	p.eachRow(func(_ string, row Row, need, most int64) {
		for k, set := range row.Sets {
			useful[set] = max(useful[set], int32(min(matrix.CeilDiv(need, row.Amount(k)), AnyRepeat)))
			allowed[set] = int32(min(int64(allowed[set]), max(most/row.Amount(k), 1)))
		}
	})
	for set := range useful {
		useful[set] = min(useful[set], allowed[set])
	}
	return useful
}

// eachRow visits the elements, and then the sides. Only the latter have a name.
func (p *Problem) eachRow(visit func(name string, row Row, need, most int64)) {
	for element := range p.Elements.Len() {
		visit("", p.Row(element), p.Need(element), p.Most(element))
	}
	for _, side := range p.Sides {
		visit(side.Name, side.Row, side.Need, side.Most)
	}
}

// settleRepeats finds how often the sets can be of use, and checks that all totals then stay within the limits.
func (a *Asked) settleRepeats() error {
	if a.Repeats == nil {
		return nil
	}
	a.useful = a.UsefulRepeats()
	if set := slices.IndexFunc(a.useful, func(times int32) bool { return times > matrix.MaxRepeat }); set >= 0 {
		return fmt.Errorf("set %q could be of use more than %d times, the limit; allow fewer repeats",
			a.Sets.At(set), matrix.MaxRepeat)
	}
	if !a.fitCosts() {
		return fmt.Errorf("%w, with each set as often as it can be of use; allow fewer repeats", decimal.ErrTotal)
	}
	var fault error
	var copies, index int64
	a.eachRow(func(name string, row Row, need, _ int64) {
		if total := a.totalWithRepeats(row); total > decimal.MaxTotal && fault == nil {
			if name == "" {
				name = fmt.Sprintf("element %q", a.Elements.At(int(index)))
			}
			fault = fmt.Errorf("%s: %w, with the repeats; round them, or allow fewer repeats", name, errAmountTotal)
		} else if need <= total && len(row.Sets) > 0 {
			copies += min(need/slices.Max(append([]int64{1}, row.Amounts...)), MaxEntries)
		}
		index++
	})
	if fault == nil && copies > MaxEntries {
		return fmt.Errorf("the needs come to more than %d sets with their repeats, the limit", MaxEntries)
	}
	return fault
}

// totalWithRepeats returns all that a row can usefully get, or something above the limit.
func (a *Asked) totalWithRepeats(row Row) (total int64) {
	for k, set := range row.Sets {
		if row.Amount(k) > (decimal.MaxTotal-total)/int64(a.useful[set]) {
			return decimal.MaxTotal + 1
		}
		total += row.Amount(k) * int64(a.useful[set])
	}
	return total
}

// fitCosts reports whether the costs, with the repeats, are within the limit. Those that had to be rounded already
// lose more places until they are.
func (a *Asked) fitCosts() bool {
	all := matrix.Identity(a.Sets.Len())
	for exact := a.Problem; a.totalWithRepeats(Row{all, a.Units}) > decimal.MaxTotal; {
		if !a.Rounded || a.Scale == 0 {
			return false
		}
		coarser := *exact
		coarser.Scale, coarser.Units = a.Scale-1, make([]int64, len(all))
		for set := range all {
			coarser.Units[set] = coarser.Scale.Nearest(exact.Scale.Decimal(exact.Cost(set)))
		}
		a.Problem = &coarser
	}
	return true
}

// Tally returns the different ones of some ascending sets and, if the problem has repeats, how often each comes.
func (p *Problem) Tally(taken []int) (sets, counts []int) {
	if p.Repeats == nil {
		return slices.Compact(taken), nil
	}
	counts = []int{}
	for i, set := range taken {
		if i == 0 || set != taken[i-1] {
			sets, counts = append(sets, set), append(counts, 0)
		}
		counts[len(counts)-1]++
	}
	return sets, counts
}

// Repeated undoes Tally.
func Repeated(sets, counts []int) (taken []int) {
	if counts == nil {
		return sets
	}
	for i, set := range sets {
		taken = append(taken, slices.Repeat([]int{set}, counts[i])...)
	}
	return taken
}
