package enumerate

import (
	"context"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// Count counts the covers that Each would list. If the context ends first, it
// returns that error, and a number of covers that there are at least.
func Count(ctx context.Context, m *matrix.Matrix, config Config) (Tally, error) {
	if config.UpToSymmetry {
		var tally Tally
		err := Each(ctx, m, config, func(cover []int32) bool {
			tally.add(one(m.CostOf(cover)))
			return true
		})
		return tally, err
	}
	meter, release := work.Until(ctx)
	defer release()
	l := &lister{Config: config, ctx: ctx, meter: meter}
	if l.isTied(m) {
		j := l.wholeJob(m, nil)
		isComplete := l.sweep(j)
		return j.tally, l.outcome(isComplete)
	}
	p := l.takeApart(m)
	if p == nil {
		return Tally{}, ctx.Err()
	}
	factors, isComplete := []Tally{one(m.CostOf(p.taken))}, true
	for part := range p.Len() {
		own := p.tallyOf(p.appendFirst(nil, part))
		if isComplete && p.Cols.Size(part) > 1 {
			j, component := l.partJob(p, part, nil)
			j.ways = p.waysOf(component.Cols)
			isComplete = l.sweep(j)
			if !j.tally.IsEmpty() {
				own = j.tally
			}
		}
		factors = append(factors, own)
	}
	return productOf(factors), l.outcome(isComplete)
}

// tallyOf returns that of the covers that some merged columns stand for.
func (p *product) tallyOf(cover []int32) Tally {
	factors := make([]Tally, len(cover))
	for i, col := range cover {
		factors[i] = Tally{number{small: uint64(len(p.twins[col]))}, p.costs[col]}
	}
	return productOf(factors)
}

// waysOf returns how many columns each of some merged ones stands for, or nil if each stands for one.
func (p *product) waysOf(cols []int32) []int {
	ways, areSingle := make([]int, len(cols)), true
	for i, col := range cols {
		ways[i] = len(p.twins[col])
		areSingle = areSingle && ways[i] == 1
	}
	if areSingle {
		return nil
	}
	return ways
}
