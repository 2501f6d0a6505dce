// Package bound proves lower bounds on the cost of a cover.
//
// Put any price of 0 or more on each row and each limit. Let a column's reduced cost be its cost, less the prices of
// its rows, plus the price of what it uses. Every cover costs at least the price of all needs, less that of all
// limits, plus the sum of the negative reduced costs: the Lagrangian bound. How the prices were found does not
// matter, so they may come from floating-point code of any quality, as long as the bound itself is evaluated
// exactly. Certificate does that.
package bound

import (
	"math"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
)

// Multiplier is the price put on one row or, if Row is negative, on a unit of the limit ^Row.
type Multiplier struct {
	Row   int32
	Value float64
}

// Amounts are shifted until all costs, and all that the prices add or take, come to about 2^totalBits at most. No sum
// can then overflow. A cutoff may come from columns outside the matrix, so Fix puts a limit on it.
const totalBits = 60

// Certificate evaluates Lagrangian bounds in fixed-point integers. Every
// pruned node and every fixed column rests on it.
type Certificate struct {
	total       int64     // of the costs
	uses        []float64 // by limit, the total of its uses and its most
	shift       uint
	value       int64
	reducedCost []int64
	prices      []float64 // scratch, by row of a ruled matrix

	// Only for a proof:
	grains float64 // in a unit of cost
	sum    proof.Sum
}

// NewCertificate returns a certificate for m and for the matrices cut from it.
func NewCertificate(m *matrix.Matrix) *Certificate {
	c := &Certificate{total: m.TotalCost()}
	for _, limit := range m.Limits {
		c.uses = append(c.uses, float64(2*total(limit.Use))+math.Abs(float64(limit.Most))+1)
	}
	return c
}

func total[T int64 | float64](amounts []T) (sum T) {
	for _, amount := range amounts {
		sum += amount
	}
	return sum
}

// isUsable is false for NaN too.
func isUsable(price float64) bool { return price > 0 && price < 1e200 }

// scaleFor sets the shift, and returns what to multiply the prices by. Those that are too high for any shift are
// all lowered, which only weakens the bound.
func (c *Certificate) scaleFor(r *matrix.Residual, multipliers []Multiplier) float64 {
	worth := float64(c.total + 1)
	for _, multiplier := range multipliers {
		switch row := multiplier.Row; {
		case !isUsable(multiplier.Value):
		case row < 0:
			worth += multiplier.Value * c.uses[^row]
		default:
			worth += multiplier.Value * (float64(r.Rows.Size(row)) + float64(r.NeedOf(row)))
		}
	}
	return c.scaleTo(worth)
}

func (c *Certificate) scaleTo(worth float64) float64 {
	_, worthBits := math.Frexp(worth)
	c.shift = uint(max(totalBits-worthBits, 0))
	return math.Ldexp(1, totalBits-worthBits)
}

// Evaluate computes the bound that the multipliers give for the residual,
// its spent cost included. It returns the number of steps that it took.
func (c *Certificate) Evaluate(r *matrix.Residual, multipliers []Multiplier) int {
	if r.IsRuled() {
		return c.evaluateRuled(r, multipliers, 1)
	}
	scale := c.scaleFor(r, multipliers)
	c.reducedCost = matrix.Resize(c.reducedCost, r.NumCols())
	reducedCost, shift := c.reducedCost, c.shift&63
	for col, cost := range r.Cost {
		reducedCost[col] = cost << shift
	}
	steps, value := 2*len(reducedCost), r.Spent()<<shift
	for _, multiplier := range multipliers {
		switch row := multiplier.Row; {
		case !isUsable(multiplier.Value):
		case row < 0:
			value -= c.chargeUses(r, int(^row), multiplier.Value*scale)
			steps += 2 * len(reducedCost)
		case r.IsOpen(row):
			price, cols := int64(multiplier.Value*scale), r.Rows.At(row)
			value += price * int64(r.Need(row))
			for _, col := range cols {
				reducedCost[col] -= price
			}
			steps += len(cols)
		}
	}
	for col, reduced := range reducedCost {
		if !r.IsFree(int32(col)) {
			reduced = 0
		}
		value += min(reduced, 0)
	}
	c.value = value
	return steps
}

// chargeUses adds to each reduced cost no more than the price of its use, and returns no less than that of the
// limit's room. The price is seldom whole, so it stays a float. A product is off by at most 2^-53 of itself, and the
// margins more than make up for that.
func (c *Certificate) chargeUses(r *matrix.Residual, limit int, price float64) int64 {
	const margin = 0x1p-50
	lower, higher := float64(price*(1-margin)), float64(price*(1+margin))
	for col, use := range r.Limits[limit].Use {
		c.reducedCost[col] += int64(lower * float64(use))
	}
	return int64(math.Ceil(higher * float64(max(r.Room(limit), 0))))
}

// Bound returns the last bound evaluated, rounded up as integer costs allow.
func (c *Certificate) Bound() int64 { return (c.value + 1<<c.shift - 1) >> c.shift }

// Value returns the last bound evaluated, before rounding, for use as an estimate.
func (c *Certificate) Value() float64 { return math.Ldexp(float64(c.value), -int(c.shift)) }

// Fix decides each free column of the residual last evaluated whose other value
// would lift the bound to the cutoff. The cutoff must be above Bound.
func (c *Certificate) Fix(r *matrix.Residual, cutoff int64) {
	if c.grains > 0 && cutoff-1 > c.total { // the checker would use the cutoff as it is
		return
	}
	room := min(cutoff-1, c.total)<<c.shift - c.value // no cover costs more than the total
	for col, reduced := range c.reducedCost {
		switch {
		case !r.IsFree(int32(col)):
		case r.IsRuled():
			narrow(r, int32(col), reduced, room)
		case reduced > room:
			r.Drop(int32(col))
		case -reduced > room:
			r.Take(int32(col))
		}
	}
}
