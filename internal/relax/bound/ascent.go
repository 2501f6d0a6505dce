package bound

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/hugepage"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

const (
	// A column's stiffness is the reduced cost, as a share of its cost, that moves its usage by 1. It falls with
	// each step: a high one moves the prices far, and a low one settles them.
	firstStiffness, lastStiffness, softening = 1, 0.03, 0.985
	// pull is how much of the way to its level a usage goes in a step. The whole way would not converge.
	pull = 0.6
	// A short row gets one pass, and so only goes a cautious part of the way.
	short, cautious = 6, 0.8
)

// pollMask spaces out the rows at which a step looks whether the run is stopped.
const pollMask = 1<<12 - 1

// Ascent improves multipliers by coordinate ascent on the augmented Lagrangian (Hestenes, Powell, Rockafellar).
//
// Each column has a usage, which estimates the LP's solution, and a level: the usage, less the reduced cost
// divided by a stiffness. A step visits each row, and sets its price so that the positive levels of its columns add
// up to its need. Then the usages follow the levels. A step is about two passes over the matrix, so it serves
// at any size. Each row sees what those before it did, and so a few dozen steps come close to the LP's value.
// Where rows are not plain, a level counts only up to 1, and a limit is one more row: see bounded.go.
type Ascent struct {
	price []float64 // by row, like best
	best  []float64

	usage     []float64
	cols      []leveled
	stiffness float64

	worth    float64   // of a unit of weight
	ceilings []float64 // by row, in units of weight; empty for a plain matrix
}

type leveled struct {
	level float32
	give  float32 // the inverse of its cost; 0 for a column that is decided
}

// NewAscent starts from multipliers that share each set's cost among its rows. No row of m may be empty.
// The cover is a guess at the best. It is needed only under a limit.
func NewAscent(m *matrix.Matrix, cover []int32) *Ascent {
	a := allocateAscent(m.NumRows(), m.NumCols())
	if len(m.Limits) > 0 {
		a.worth = firstWorth(m, cover)
	}
	for col, cost := range m.Spending() {
		share := max(float64(cost), 1e-3) / float64(m.Cols.Size(int32(col)))
		for _, row := range m.Cols.At(int32(col)) {
			if a.price[row] == 0 || share < a.price[row] {
				a.price[row] = share
			}
		}
	}
	copy(a.best, a.price)
	a.toCosts(m)
	return a
}

// toCosts puts the best prices in units of cost.
func (a *Ascent) toCosts(m *matrix.Matrix) {
	for row := 0; row < len(a.best) && m.IsBudget; row++ {
		a.best[row] /= a.worth
	}
}

func allocateAscent(rows, cols int) *Ascent {
	return &Ascent{
		price: hugepage.Make[float64](rows, rows), best: hugepage.Make[float64](rows, rows),
		usage: hugepage.Make[float64](cols, cols), stiffness: firstStiffness, worth: 1,
	}
}

// Restrict returns a copy for the matrix of the given rows and columns.
func (a *Ascent) Restrict(rows, cols []int32) *Ascent {
	sub := allocateAscent(len(rows), len(cols))
	for i, row := range rows {
		sub.price[i], sub.best[i] = a.price[row], a.best[row]
	}
	for i, col := range cols {
		sub.usage[i] = a.usage[col]
	}
	sub.stiffness, sub.worth = a.stiffness, a.worth
	return sub
}

// Follow is Restrict for a reduction, in which a row may stand for several. It gets their prices by its weight.
func (a *Ascent) Follow(from, to *matrix.Matrix, rows, cols []int32) *Ascent {
	if from.IsBudget != to.IsBudget {
		return NewAscent(to, nil)
	}
	sub := a.Restrict(rows, cols)
	for i := 0; i < len(rows) && to.Misses > 0; i++ {
		if before, after := from.WeightOf(rows[i]), to.WeightOf(int32(i)); before > 0 && after > before {
			sub.price[i] *= float64(after) / float64(before)
			sub.best[i] *= float64(after) / float64(before)
		}
	}
	return sub
}

// Extend returns a copy for the same matrix with cuts added. Their prices start at 0.
func (a *Ascent) Extend(m *matrix.Matrix) *Ascent {
	extended := allocateAscent(m.NumRows(), m.NumCols())
	copy(extended.price, a.price)
	copy(extended.best, a.best)
	copy(extended.usage, a.usage)
	extended.stiffness, extended.worth = a.stiffness, a.worth
	return extended
}

// Improve takes the given number of steps, unless the run is stopped. The cutoff matters only under a share.
func (a *Ascent) Improve(r *matrix.Residual, cutoff int64, steps int, meter *work.Meter) {
	a.setCeilings(r)
	a.setLevels(r, meter)
	for ; steps > 0 && !meter.Stopped(); steps-- {
		a.movePrices(r, meter)
		if len(r.Limits) > 0 {
			a.meetCap(r, cutoff, meter)
		}
		a.moveUsage(r, meter)
	}
	if !meter.Stopped() {
		a.polish(r, meter)
	}
}

func (a *Ascent) setLevels(r *matrix.Residual, meter *work.Meter) {
	a.cols = matrix.Resize(a.cols, r.NumCols())
	spending := r.Spending()
	for row := range a.price {
		if !r.IsOpen(int32(row)) {
			a.price[row] = 0
		}
	}
	for col := int32(0); int(col) < r.NumCols() && (col&pollMask != 0 || !meter.Stopped()); col++ {
		a.cols[col] = leveled{}
		if !r.IsFree(col) || r.IsMiss(col) {
			a.usage[col] = 0
			continue
		}
		reduced := float64(spending[col])
		give := 1 / max(reduced, 0.1)
		for _, row := range r.Cols.At(col) {
			reduced -= a.price[row]
		}
		a.cols[col] = leveled{float32(a.usage[col] - float64(reduced*give)/a.stiffness), float32(give)}
	}
	meter.Charge(work.For(r.Entries(), 1) + work.For(r.NumCols(), 8))
}

// active returns the sum of the positive levels that some columns would have after a rise in the price, and its slope.
func active(all []leveled, cols []int32, rise float32) (sum, slope float32) {
	for _, col := range cols {
		c := all[col]
		level := math.Float32bits(c.level + float32(rise*c.give))
		positive := ^uint32(int32(level) >> 31) // a branch here would be unpredictable
		sum += math.Float32frombits(level & positive)
		slope += math.Float32frombits(math.Float32bits(c.give) & positive)
	}
	return sum, slope
}

// plainRise returns about the rise at which the positive levels add up to 1, by Newton's method.
func plainRise(all []leveled, cols []int32) (rise float32, passes int) {
	const mostPasses, need = 5, 1
	sum, slope := active(all, cols, 0)
	if slope > 0 {
		rise = (need - sum) / slope
	} else {
		rise = math.MaxFloat32
		for _, col := range cols {
			if c := all[col]; c.give > 0 && need-c.level < rise*c.give {
				rise = (need - c.level) / c.give
			}
		}
	}
	if rise <= 0 || len(cols) <= short {
		return rise * cautious, 1
	}
	for passes = 2; passes <= mostPasses; passes++ { // the rise brings in more columns
		sum, slope = active(all, cols, rise)
		if sum > need {
			rise -= (sum - need) / slope
		}
		if 4*sum < 5*need {
			break
		}
	}
	return rise, passes
}

func (a *Ascent) movePrices(r *matrix.Residual, meter *work.Meter) {
	all, isPlain := a.cols, r.IsPlain()
	for row := int32(0); int(row) < len(a.price) && (row&pollMask != 0 || !meter.Stopped()); row++ {
		if !r.IsOpen(row) {
			continue
		}
		var rise float32
		var passes int
		cols := r.Rows.At(row)
		if isPlain {
			rise, passes = plainRise(all, cols)
		} else {
			cols = r.SetsOf(row)
			rise, passes = a.boundedRise(row, cols, float32(r.Need(row)))
		}
		price := max(a.price[row]+float64(float64(rise)*a.stiffness), 0)
		if price != a.price[row] && rise < math.MaxFloat32/2 {
			rise = float32((price - a.price[row]) / a.stiffness)
			a.price[row], passes = price, passes+1
			for _, col := range cols {
				all[col].level += float32(rise * all[col].give)
			}
		}
		meter.Spend(15 + passes*len(cols))
	}
}

func (a *Ascent) moveUsage(r *matrix.Residual, meter *work.Meter) {
	most := float32(math.MaxFloat32)
	if !r.IsPlain() {
		most = 1
	}
	softer := max(a.stiffness*softening, lastStiffness)
	ratio := float32(a.stiffness / softer)
	for col := range a.cols {
		c, usage := &a.cols[col], float32(a.usage[col])
		level := math.Float32bits(c.level)
		level = min(level&^uint32(int32(level)>>31), math.Float32bits(most)) // as bits, since a branch is unpredictable
		next := usage + float32(pull*(math.Float32frombits(level)-usage))
		if next < 1e-9 { // smaller numbers are slow, and of no use
			next = 0
		}
		c.level, a.usage[col] = next+float32((c.level-usage)*ratio), float64(next)
	}
	a.stiffness = softer
	meter.SpendEach(len(a.cols), 3)
}

// polish makes the best prices. Each row in turn gets one at which the bound, given the others, is highest.
func (a *Ascent) polish(r *matrix.Residual, meter *work.Meter) {
	for col := range a.cols { // the level makes way for the reduced cost
		if c := &a.cols[col]; c.give > 0 {
			c.level = float32((a.usage[col] - float64(c.level)) * a.stiffness / float64(c.give))
		} else {
			c.level = math.MaxFloat32
		}
	}
	copy(a.best, a.price)

	for row := int32(0); int(row) < len(a.best) && (row&pollMask != 0 || !meter.Stopped()); row++ {
		if r.IsOpen(row) && int(row) < r.OwnRows() && r.Need(row) == 1 {
			a.polishRow(row, r.Rows.At(row))
		}

	}
	a.toCosts(r.Matrix)
	meter.Charge(work.For(r.Entries(), 2) + work.For(r.NumCols()+r.NumRows(), 8))
}

func (a *Ascent) polishRow(row int32, cols []int32) {
	least, second := float32(math.MaxFloat32), float32(math.MaxFloat32)
	for _, col := range cols {
		if reduced := a.cols[col].level; reduced < least {
			least, second = reduced, least
		} else if reduced < second {
			second = reduced
		}
	}
	rise := min(max(least, 0), second, float32(a.ceiling(row)-a.best[row]))
	rise = max(rise, float32(-a.best[row]))
	if rise < math.MaxFloat32/2 {
		a.best[row] = max(a.best[row]+float64(rise), 0)
		for _, col := range cols {
			a.cols[col].level -= rise
		}
	}
}

// Prices returns the best multiplier of each row.
func (a *Ascent) Prices() []float64 { return a.best }

// Usage returns the estimate of the LP's solution, by column.
func (a *Ascent) Usage() []float64 { return a.usage }

// AppendMultipliers appends the best multipliers that are not zero.
func (a *Ascent) AppendMultipliers(multipliers []Multiplier, m *matrix.Matrix) []Multiplier {
	multipliers = slices.Grow(multipliers, len(a.best))
	if len(m.Limits) > 0 {
		multipliers = append(multipliers, Multiplier{^0, a.Toll(m)})
	}
	for row, price := range a.best {
		if price > 0 {
			multipliers = append(multipliers, Multiplier{int32(row), price})
		}
	}
	return multipliers
}
