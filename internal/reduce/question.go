package reduce

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
)

// Simplest returns what propagation leaves of a proof's model, in the least general form that can hold it.
func Simplest(model *proof.Model) *Problem {
	m := model.Matrix
	residual := matrix.NewResidual(m)
	if !residual.Propagate() {
		refuted := Whole(m)
		refuted.IsRefuted = true
		return refuted
	}
	p := Rest(residual, nil)
	last := len(p.Rows) - 1
	if model.Misses == 0 || !p.Matrix.IsRuled() || int(p.Rows[last]) != m.NumRows()-1 {
		return p
	}
	sets, _ := slices.BinarySearch(p.Cols, int32(m.NumCols()-model.Misses))
	if limited := withLimit(p.Matrix, sets, model.IsBudget); limited != nil {
		p.Matrix, p.Rows = limited, p.Rows[:last]
	}
	return p
}

// withLimit returns a ruled matrix with its last row as a limit, and the columns after the sets as misses. It returns
// nil
// if the others have amounts or mosts, or if a budget might not afford them.
func withLimit(m *matrix.Matrix, sets int, isBudget bool) *matrix.Matrix {
	last := int32(m.NumRows() - 1)
	rows, needs := matrix.MakeLists(int(last), m.Entries()), make([]int32, last)
	for row := range last {
		cols, amounts := m.Row(row)
		need, own := m.Rules.Need[row], len(cols)
		if int(cols[own-1]) >= sets {
			own--
		}
		isCounted := m.Rules.Most[row] == matrix.NoMost && need <= int64(own) && slices.Max(amounts[:own]) == 1
		if !isCounted || own == len(cols) && isBudget {
			return nil
		}
		rows.AddRepeating(slices.Concat(cols[:own], slices.Repeat(cols[own:], int(need))))
		needs[row] = int32(need)
	}
	limit := matrix.Limit{Use: make([]int64, m.NumCols()), Most: m.Rules.Most[last]}
	cols, amounts := m.Row(last)
	for k, col := range cols {
		limit.Use[col] = amounts[k]
	}
	limited := matrix.FromRows(rows, m.Cost)
	limited.SetNeeds(needs)
	limited.Limits, limited.Misses, limited.IsBudget = []matrix.Limit{limit}, m.NumCols()-sets, isBudget
	return limited
}
