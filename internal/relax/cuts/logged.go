package cuts

import "github.com/minic-solver/minic/internal/base/proof"

// reason returns the step that derives the cut which has been chosen for a row. The literal of a column that is counted
// down is the one that drops it.
func (r *rounder) reason(view *proof.View, row int32) proof.Rounding {
	f := r.rounding(r.divisor)
	step := proof.Rounding{Row: view.Need(row), Divisor: f.divisor, Rest: f.rest}
	if r.sign < 0 {
		step.Row = view.Most(row)
	}
	step.Quotient, _ = floorDiv(r.side, f.divisor)
	r.eachTerm(row, func(col int32, amount int64, isCountedDown bool) {
		whole, rest := floorDiv(amount, f.divisor)
		if rest >= f.rest {
			whole++
		}
		lit := view.Lit(col, !isCountedDown)
		step.Cut = append(step.Cut, proof.Term{Amount: f.of(amount), Lit: lit})
		step.Whole = append(step.Whole, proof.Term{Amount: whole, Lit: lit})
	})
	return step
}
