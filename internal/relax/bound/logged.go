package bound

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
)

// In a proof, the prices are whole multiples of the rows, beside a multiple of the cutoff. They are rounded before the
// certificate sees them, so that the checker's exact sum says no less than the certificate has.

// coarseBits is how far below a unit of cost all the rounding stays. More bits make longer numbers.
const coarseBits = 12

// Coarsen returns, in place, the multipliers that count in a residual, each rounded towards 0 to a whole number of a
// grain. Reason is then about those.
func (c *Certificate) Coarsen(r *matrix.Residual, multipliers []Multiplier) []Multiplier {
	kept, weight := multipliers[:0], 1.0
	for _, multiplier := range multipliers {
		if size := c.sizeOf(r, multiplier); size > 0 {
			kept, weight = append(kept, multiplier), weight+size
		}
	}
	var scale float64
	if r.IsRuled() {
		scale = c.scaleTo(float64(c.total+1) + c.setPrices(r, kept))
	} else {
		scale = c.scaleFor(r, kept)
	}
	_, weightBits := math.Frexp(weight)
	c.grains = math.Ldexp(1, weightBits+coarseBits)
	for i := range kept {
		value := kept[i].Value
		if scale < 1 { // Evaluate is not to lower them again
			value *= scale / 2
		}
		if !r.IsRuled() && kept[i].Row >= 0 { // nor to round them
			value = math.Ldexp(math.Trunc(math.Ldexp(value, int(c.shift))), -int(c.shift))
		}
		kept[i].Value = math.Trunc(value*c.grains) / c.grains
	}
	return kept
}

// sizeOf returns by how much a change in a price can move the bound, or 0 if the price does not count.
func (c *Certificate) sizeOf(r *matrix.Residual, multiplier Multiplier) float64 {
	row, price := multiplier.Row, multiplier.Value
	switch {
	case r.IsRuled() && canRaiseBound(r, row, price):
		return float64(r.Reach(row)) + math.Abs(float64(r.Shortfall(row)))
	case r.IsRuled() || !isUsable(price):
		return 0
	case row < 0:
		return c.uses[^row]
	case r.IsOpen(row):
		return float64(r.Rows.Size(row))
	}
	return 0
}

// Reason returns the sum for multipliers that have been coarsened, and whose rows are a view's. That of a ray lacks the
// cutoff.
func (c *Certificate) Reason(view *proof.View, multipliers []Multiplier, isRay bool) *proof.Sum {
	sum := &c.sum
	sum.Reset()
	if !isRay {
		sum.AddFloat(view.Cutoff, c.grains)
	}
	for _, multiplier := range multipliers {
		switch times := multiplier.Value * c.grains; {
		case multiplier.Row < 0:
			sum.AddFloat(view.Limit(^multiplier.Row), times)
		case times < 0:
			sum.AddFloat(view.Most(multiplier.Row), -times)
		default:
			sum.AddFloat(view.Need(multiplier.Row), times)
		}
	}
	return sum
}

// Prove is Evaluate, for a residual of a view's whole matrix, which gets the bound as an argument. The view may be nil.
func (c *Certificate) Prove(view *proof.View, r *matrix.Residual, multipliers []Multiplier) int {
	if view == nil {
		return c.Evaluate(r, multipliers)
	}
	coarse := c.Coarsen(r, slices.Clone(multipliers))
	steps := c.Evaluate(r, coarse)
	view.Bound(c.Reason(view.With(r.Matrix), coarse, false), c.Bound())
	return steps
}
