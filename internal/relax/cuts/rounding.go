package cuts

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// Mixed-integer rounding, after Marchand and Wolsey. Take a row Σ a·x ≥ b, a divisor d, and r = b mod d > 0. Let
// F(a) = r·⌊a/d⌋ + min(a mod d, r). F never falls, and F(a + a') ≤ F(a) + F(a'), so whole x keep to Σ F(a)·x ≥ F(b).
// A column that the LP mostly takes is first counted down from its repeat. A most is a need with the signs changed.
//
// F(a) has the sign of a, and no greater size. So a cut is a row like any other, and its total is within the limit.

// fraction is a column that the LP has between its bounds, or soon may.
type fraction struct {
	col           int32
	amount        int64
	value         float64
	repeat        int64
	isCountedDown bool
}

// rounder finds the best cut from one row.
type rounder struct {
	*matrix.Matrix
	values  []float64
	isNear  []bool // by column: it may well change, since its reduced cost is near 0
	sign    int64
	side    int64 // the row's, less what the columns that are counted down give
	inside  []fraction
	divisor int64
}

const (
	wholeWithin = 1e-6
	// A cut must be violated by this share of its length among the fractional columns.
	leastEfficacy = 0.001
	mostDivisors  = 16
)

func floorDiv(a, d int64) (quotient, rest int64) {
	quotient, rest = a/d, a%d
	if rest < 0 {
		return quotient - 1, rest + d
	}
	return quotient, rest
}

// rounding is F.
type rounding struct{ divisor, rest int64 }

func (f rounding) of(amount int64) int64 {
	quotient, rest := floorDiv(amount, f.divisor)
	return f.rest*quotient + min(rest, f.rest)
}

func (r *rounder) rounding(divisor int64) rounding {
	_, rest := floorDiv(r.side, divisor)
	return rounding{divisor, rest}
}

// load takes in the need of a row or, with a sign of −1, its most. It reports whether the LP's solution is near that.
func (r *rounder) load(row int32, sign int64) bool {
	r.sign, r.side, r.inside = sign, r.Rules.Need[row], r.inside[:0]
	if sign < 0 {
		r.side = -r.Rules.Most[row]
	}
	cols, amounts := r.Row(row)
	slack, largest := -float64(r.side), int64(0)
	for k, col := range cols {
		value, repeat := r.values[col], int64(r.Rules.Repeat[col])
		if value < wholeWithin && !r.isNear[col] {
			continue
		}
		t := fraction{col, sign * amounts[k], value, repeat, 2*value > float64(repeat)}
		slack += float64(float64(t.amount) * value)
		if t.isCountedDown {
			r.side -= t.amount * repeat
		}
		if value > wholeWithin && value < float64(repeat)-wholeWithin {
			r.inside, largest = append(r.inside, t), max(largest, amounts[k])
		} else if r.isNear[col] {
			r.inside = append(r.inside, t)
		}
	}
	return slack < float64(largest)
}

func (r *rounder) efficacy(divisor int64) float64 {
	f := r.rounding(divisor)
	violation, length := float64(f.of(r.side)), float64(f.rest)*float64(f.rest)
	for _, t := range r.inside {
		amount, value := float64(f.of(t.amount)), t.value
		if t.isCountedDown {
			amount, value = float64(f.of(-t.amount)), float64(t.repeat)-value
		}
		violation, length = violation-float64(amount*value), length+float64(amount*amount)
	}
	return violation / math.Sqrt(length+1e-9)
}

// choose tries the fractional columns' amounts as divisors, then parts of the best, and then each column counted the
// other way. It returns the best efficacy.
func (r *rounder) choose(meter *work.Meter) (best float64) {
	var tried []int64
	try := func(divisor int64) {
		if divisor < 2 || slices.Contains(tried, divisor) {
			return
		}
		tried = append(tried, divisor)
		if efficacy := r.efficacy(divisor); efficacy > best {
			best, r.divisor = efficacy, divisor
		}
	}
	for i := 0; i < len(r.inside) && len(tried) < mostDivisors; i++ {
		if t := r.inside[i]; t.value-math.Floor(t.value+wholeWithin) > wholeWithin {
			try(r.sign * r.inside[i].amount)
		}
	}
	for i := 0; i < len(r.inside) && len(tried) < mostDivisors; i++ {
		try(r.sign * r.inside[i].amount)
	}
	for divisor, part := r.divisor, int64(2); part <= 8 && best > 0; part *= 2 {
		try(divisor / part)
	}
	turned := min(len(r.inside), mostDivisors)
	for i := 0; i < turned && best > 0; i++ {
		r.turn(&r.inside[i])
		if efficacy := r.efficacy(r.divisor); efficacy > best {
			best = efficacy
		} else {
			r.turn(&r.inside[i])
		}
	}
	meter.Spend(15 * (len(tried) + turned) * len(r.inside))
	return best
}

func (r *rounder) turn(t *fraction) {
	t.isCountedDown = !t.isCountedDown
	if t.isCountedDown {
		r.side -= t.amount * t.repeat
	} else {
		r.side += t.amount * t.repeat
	}
}

// eachTerm visits a row's columns as they have been chosen to count, each with its amount then.
func (r *rounder) eachTerm(row int32, visit func(col int32, amount int64, isCountedDown bool)) {
	inside := r.inside
	cols, amounts := r.Row(row)
	for k, col := range cols {
		isCountedDown := r.values[col] >= wholeWithin && 2*r.values[col] > float64(r.Rules.Repeat[col])
		if len(inside) > 0 && inside[0].col == col {
			isCountedDown, inside = inside[0].isCountedDown, inside[1:]
		}
		if isCountedDown {
			visit(col, -r.sign*amounts[k], true)
		} else {
			visit(col, r.sign*amounts[k], false)
		}
	}
}

// addCut adds the one that was chosen for the row.
func (r *rounder) addCut(rows *matrix.RuledRows, row int32) {
	f := r.rounding(r.divisor)
	side := f.of(r.side)
	r.eachTerm(row, func(col int32, amount int64, isCountedDown bool) {
		amount = f.of(amount)
		if isCountedDown {
			amount = -amount
			side += amount * int64(r.Rules.Repeat[col])
		}
		if amount != 0 {
			rows.Push(col, r.sign*amount)
		}
	})
	if r.sign > 0 {
		rows.Close(max(side, 0), matrix.NoMost)
	} else {
		rows.Close(0, -side)
	}
}
