package bound

import (
	"math"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// In a ruled matrix a price may be negative, and is then put on the row's most. A column's reduced cost counts once for
// each time that its range lets it be taken.
//
// Amounts can be so large that a whole number is too coarse for the price of one unit. So prices stay floats, and each
// sum of their products is rounded to an integer on the safe side: k products are off by less than k×2^-52 of the sum
// of their sizes, in whatever order they are added.

// roundingShare is twice that share, which also covers the rounding of the margin itself.
const roundingShare = 0x1p-51

// evaluateRuled is Evaluate, with the costs times 0 or 1.
func (c *Certificate) evaluateRuled(r *matrix.Residual, multipliers []Multiplier, costFactor int64) int {
	scale := c.scaleTo(float64(costFactor*c.total+1) + c.setPrices(r, multipliers))
	prices, shift := c.prices, c.shift&63
	value := costFactor * r.Spent() << shift
	for row := range int32(len(prices)) {
		prices[row] *= scale
		side := r.Shortfall(row)
		if prices[row] < 0 {
			side = r.Headroom(row)
		}
		product := float64(prices[row] * float64(side))
		value += int64(math.Floor(product - 2*roundingShare*math.Abs(product)))
	}
	c.reducedCost = matrix.Resize(c.reducedCost, r.NumCols())
	steps := 10*len(prices) + r.NumCols()
	for col := range int32(r.NumCols()) {
		if !r.IsFree(col) {
			continue
		}
		var sum, size float64
		rows, amounts := r.Col(col)
		for k, row := range rows {
			product := prices[row] * float64(amounts[k])
			sum, size = sum+product, size+math.Abs(product)
		}
		reduced := costFactor*r.Cost[col]<<shift - int64(math.Ceil(sum+float64(len(rows)+2)*roundingShare*size))
		low, high := r.Range(col)
		c.reducedCost[col] = reduced
		value += min(reduced, 0) * int64(high-low)
		steps += 8 + 2*len(rows)
	}
	c.value = value
	return steps
}

// canRaiseBound reports whether a price is on a side of a ruled row that is still to be kept.
func canRaiseBound(r *matrix.Residual, row int32, price float64) bool {
	return isUsable(price) && r.IsOpen(row) || isUsable(-price) && r.CanOverflow(row)
}

// setPrices keeps the prices that can raise the bound, and returns the most that they add to it or take from it.
func (c *Certificate) setPrices(r *matrix.Residual, multipliers []Multiplier) (worth float64) {
	c.prices = matrix.Resize(c.prices, r.NumRows())
	clear(c.prices)
	for _, multiplier := range multipliers {
		row, price := multiplier.Row, multiplier.Value
		if canRaiseBound(r, row, price) {
			c.prices[row] = price
			worth += math.Abs(price) * (2*float64(r.Reach(row)) + math.Abs(float64(r.Shortfall(row))))
		}
	}
	return worth
}

// Refutes reports whether some multipliers show that a ruled residual has no cover at all: their bound is above 0
// even if every column is free. Neither Bound nor Fix may follow.
func (c *Certificate) Refutes(r *matrix.Residual, multipliers []Multiplier, meter *work.Meter) bool {
	meter.Spend(c.evaluateRuled(r, multipliers, 0))
	return c.value > 0
}

// narrow keeps a column as near to the cheap end of its range as the room below the cutoff demands.
func narrow(r *matrix.Residual, col int32, reduced, room int64) {
	low, high := r.Range(col)
	switch whole := reduced * int64(high-low); {
	case whole > room:
		r.Narrow(col, low, low+int32(room/reduced))
	case -whole > room:
		r.Narrow(col, high-int32(room/-reduced), high)
	}
}
