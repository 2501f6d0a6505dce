package enumerate

import (
	"context"
	"math/big"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// Tally is a count of covers.
type Tally struct {
	Count *big.Int
	Cost  int64 // of the cheapest, if Count is not 0
}

// Count counts the covers that Each would list. If the context ends first, it
// returns that error, and a number of covers that there are at least.
func Count(ctx context.Context, m *matrix.Matrix, config Config) (Tally, error) {
	tally := Tally{Count: new(big.Int)}
	if config.UpToSymmetry || config.MostColumns != nil || m.IsRuled() {
		err := Each(ctx, m, config, func(cover []int32) bool {
			tally.add(big.NewInt(1), m.CostOf(cover))
			return true
		})
		return tally, err
	}
	meter, release := work.Until(ctx)
	defer release()
	l := &lister{Config: config, ctx: ctx, meter: meter}
	p := l.takeApart(m)
	if p == nil {
		return tally, ctx.Err()
	}
	var total factors
	tally.Cost = p.cost
	for part := range p.Len() {
		own, first := Tally{Count: new(big.Int)}, p.appendFirst(nil, part)
		count := func(cover []int32) bool {
			var ways factors
			for _, col := range cover {
				ways.include(big.NewInt(int64(len(p.twins[col]))))
			}
			own.add(ways.product(), p.costOf(cover))
			return true
		}
		complete := count(first) && !meter.Stopped() && l.eachOther(p, part, count)
		total.include(own.Count)
		if !complete {
			return Tally{total.product(), tally.Cost + own.Cost - p.costOf(first)}, ctx.Err()
		}
		tally.Cost += own.Cost - p.costOf(first)
	}
	return Tally{total.product(), tally.Cost}, nil
}

func (t *Tally) add(covers *big.Int, cost int64) {
	if t.Count.Sign() == 0 || cost < t.Cost {
		t.Cost = cost
	}
	t.Count.Add(t.Count, covers)
}

// factors multiplies numbers of like length first. One after another, a million of them would take minutes.
type factors []*big.Int

func (f *factors) include(factor *big.Int) {
	for last := len(*f) - 1; last >= 0 && len((*f)[last].Bits()) <= len(factor.Bits()); last-- {
		factor, *f = factor.Mul(factor, (*f)[last]), (*f)[:last]
	}
	*f = append(*f, factor)
}

func (f *factors) product() *big.Int {
	product := big.NewInt(1)
	for _, factor := range slices.Backward(*f) {
		product.Mul(product, factor)
	}
	return product
}
