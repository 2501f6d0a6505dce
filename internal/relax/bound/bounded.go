package bound

import (
	"math"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// These are the ascent's steps for rows that are not plain. More than 1 of a set would help there, so a level counts
// only up to 1.
//
// Under a limit it works in units of spending, whichever total is the cost, and a unit of weight is worth so many of
// them. A miss has no level: it is a ceiling on its row's price. The cap on spending is one more row, which has every
// set. After its step all prices are rescaled, so that a unit of spending stays worth 1.

// mostShift limits by what share the price of spending moves in a step. The rows' prices must have time to follow.
const mostShift = 0.5

// firstWorth returns that at which a cover just about pays: it spends half of what the weight that it covers is worth.
func firstWorth(m *matrix.Matrix, cover []int32) float64 {
	totals, all := m.TotalsOf(cover), m.TotalsOf(matrix.Identity(m.NumCols()))
	return 2 * float64(totals.Spent+1) / float64(all.Missed-totals.Missed+1)
}

// Worth returns the spending that the prices find a unit of weight to be worth.
func (a *Ascent) Worth() float64 { return a.worth }

// Toll returns the best multiplier of the limit.
func (a *Ascent) Toll(m *matrix.Matrix) float64 {
	if m.IsBudget {
		return 1 / a.worth
	}
	return a.worth
}

// setCeilings notes, for each row, the weight that a unit of its need stands for.
func (a *Ascent) setCeilings(r *matrix.Residual) {
	a.ceilings = a.ceilings[:0]
	for row := int32(0); int(row) < r.NumRows() && !r.IsPlain(); row++ {
		ceiling := 1e30
		if miss := r.MissOf(row); miss != matrix.Gone && r.IsFree(miss) && int(row) < r.OwnRows() {
			ceiling = float64(r.WeightOf(row)) / float64(r.NeedOf(row))
		}
		a.ceilings = append(a.ceilings, ceiling)
	}
}

// ceiling returns the highest price that a row can usefully have.
func (a *Ascent) ceiling(row int32) float64 {
	if len(a.ceilings) == 0 {
		return math.MaxFloat32
	}
	return min(a.worth*a.ceilings[row], 1e30)
}

// clamped returns a level as far as it lies from 0 to 1, and a mask that is all ones if it is inside.
// A branch here would be unpredictable.
func clamped(level float32) (value float32, inside uint32) {
	const one = 0x3f800000
	bits := math.Float32bits(level)
	positive := ^uint32(int32(bits) >> 31)
	bits = min(bits&positive, one)
	return math.Float32frombits(bits), positive & uint32(int32(bits-one)>>31)
}

// boundedRise is plainRise for levels that count up to 1: Newton's method, kept within what is known of the root.
func (a *Ascent) boundedRise(row int32, cols []int32, need float32) (rise float32, passes int) {
	const mostPasses, near = 4, 0.2
	all := a.cols
	low, high := float32(-a.price[row]/a.stiffness), float32((a.ceiling(row)-a.price[row])/a.stiffness)
	rise = min(0, high)
	for isNear := false; !isNear && passes < mostPasses; passes++ {
		var sum, slope, anyGive float32
		for _, col := range cols {
			c := all[col]
			value, inside := clamped(c.level + float32(rise*c.give))
			sum, slope = sum+value, slope+math.Float32frombits(math.Float32bits(c.give)&inside)
		}
		for i := 0; i < len(cols) && anyGive == 0; i++ {
			anyGive = all[cols[i]].give
		}
		if sum < need {
			low = rise
		} else {
			high = rise
		}
		isNear = need-sum < near && sum-need < near || low >= high
		next := rise + (need-sum)/max(slope, anyGive, 1e-20)
		if passes > 0 && (next < low || next > high) {
			next = low/2 + high/2
		}
		rise = max(min(next, high), low)
	}
	return rise, passes + passes/2
}

// meetCap lowers all levels until the sets spend about as much as a cover below the cutoff may, and rescales.
func (a *Ascent) meetCap(r *matrix.Residual, cutoff int64, meter *work.Meter) {
	const farthest = 1e20 // where the caps leave no choice, or all, the prices would run off
	room := cutoff - 1 - r.Spent()
	if r.IsBudget {
		room = r.Room(0)
	}
	shift := a.shiftFor(r.Spending(), float64(max(room, 0)), meter)
	scale := 1 / (1 + float64(shift*a.stiffness))
	if worth := a.worth * scale; worth > farthest || worth < 1/farthest {
		return
	}
	a.worth *= scale
	for row := range a.price {
		a.price[row] *= scale
	}
	for col := range r.NumSets() {
		if c := &a.cols[col]; c.give > 0 {
			c.level = float32(a.usage[col] + float64((float64(c.level)-shift-a.usage[col])*scale))
		}
	}
}

// shiftFor returns by how much all levels must fall for the sets to spend so much.
func (a *Ascent) shiftFor(spending []int64, room float64, meter *work.Meter) (shift float64) {
	const mostPasses, near = 8, 1e-4
	low, high := -mostShift/a.stiffness, mostShift/a.stiffness
	for range mostPasses {
		var spent, slope float64
		for col, amount := range spending {
			if c := a.cols[col]; c.give > 0 {
				value, inside := clamped(c.level - float32(shift))
				spent += float64(float64(value) * float64(amount))
				slope += float64(int64(inside&1) * amount)
			}
		}
		meter.SpendEach(len(spending), 2)
		if math.Abs(spent-room) <= near*room {
			break
		}
		if spent > room {
			low = shift
		} else {
			high = shift
		}
		shift += (spent - room) / slope
		if isInside := shift > low && shift < high; !isInside {
			shift = (low + high) / 2
		}
	}
	return shift
}
