package reduce

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// countTaken lowers the needs and the limits of a new problem by what its taken columns give and use. This is where
// a problem is found to be plain: no row needs more than one any longer, and no choice can pass a limit.
func (p *Problem) countTaken(parent *matrix.Matrix) {
	m := p.Matrix
	if len(parent.Needs) > 0 {
		m.SetNeeds(mapped(p.Rows, parent.Lacking(p.Taken)))
		clipMisses(m)
	}
	canBind, all := false, matrix.Identity(m.NumCols())
	for i := range m.Limits {
		limit := &m.Limits[i]
		limit.Most -= parent.Limits[i].UseOf(p.Taken)
		canBind = canBind || limit.UseOf(all) > limit.Most
	}
	// A miss that gives its row several must stay known as one.
	if !canBind && (m.Misses == 0 || len(m.Needs) == 0) {
		m.Limits, m.Misses, m.IsBudget = nil, 0, false
	}
}

// clipMisses lists each miss of a new matrix just as often as its row needs.
func clipMisses(m *matrix.Matrix) {
	if m.Misses == 0 {
		return
	}
	rows := matrix.MakeLists(m.NumRows(), m.Entries())
	for row := range int32(m.NumRows()) {
		cols := m.Rows.At(row)
		rows.AddRepeating(cols[:min(len(cols), len(m.SetsOf(row))+int(m.NeedOf(row)))])
	}
	m.Rows, m.Cols = rows, rows.Transpose(m.NumCols())
}

// MergeTwins makes one row of those that have the same sets and need, but misses of their own. They are covered
// together, so the first one's miss gets the weight of all. The others' misses are left to matrix.WithMisses.
func MergeTwins(m *matrix.Matrix, meter *work.Meter) *Problem {
	if m.Misses == 0 {
		return Whole(m)
	}
	meter.SpendEach(m.Entries(), 8)
	sets := matrix.MakeLists(m.NumRows(), m.Entries())
	for row := range int32(m.NumRows()) {
		sets.AddRepeating(m.SetsOf(row))
	}
	rows, weights := matrix.MergeTwins(&sets, m.AllNeeds(), m.Weights())
	if len(rows) == m.NumRows() {
		return Whole(m)
	}
	cols := matrix.Identity(m.NumSets())
	for i, row := range rows {
		if weights[i] != matrix.Must {
			cols = append(cols, m.MissOf(row))
		}
	}
	merged := &Problem{Matrix: m.Sub(rows, cols), Rows: rows, Cols: cols, unit: 1}
	amounts := merged.Matrix.Limits[0].Use
	if m.IsBudget {
		amounts = merged.Matrix.Cost
	}
	copy(amounts[m.NumSets():], slices.DeleteFunc(weights, func(weight int64) bool { return weight == matrix.Must }))
	return merged
}

// Shrink returns what presolve leaves of a residual that is propagated and feasible, and the witness there. It
// returns nil if the meter is stopped.
func Shrink(r *matrix.Residual, keep Keep, witness *audit.Witness, meter *work.Meter) (*Problem, *audit.Witness) {
	const mostRounds, enough = 4, 0.9 // fewer columns make more twins, and those let more columns go
	p := Rest(r, meter.Stopped)
	if p == nil {
		return nil, nil
	}
	witness = p.Follow(witness)
	for range mostRounds {
		before := p.Matrix
		reduced := Presolve(p.Matrix, keep, witness, meter)
		if reduced == nil {
			return nil, nil
		}
		if reduced.IsRefuted || keep == AllLogged { // to merge rows would take swaps
			return p.Then(reduced), witness
		}
		merged := reduced.Then(MergeTwins(reduced.Matrix, meter))
		p, witness = p.Then(merged), merged.Follow(witness)
		isStalled := p.Matrix.Misses > 0 && float64(p.Matrix.NumSets()) > enough*float64(before.NumSets())
		if before.Misses == 0 || isStalled {
			break
		}
	}
	return p, witness
}
