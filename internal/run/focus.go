package run

import (
	"cmp"
	"context"
	"slices"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// Focus has a run prove its bound on the rows that matter, of a plain matrix to which rows are added. Most rows that an
// oracle has found are met with room to spare by all that is near the optimum, and only slow the LP down. They sleep
// until a cover below the cutoff misses them. The zero value is ready.
type Focus struct {
	Scout
	Cutoff int64 // covers that cost less are of interest

	optimum lp.Optimum
	inLP    []int32 // its rows
	isAwake []bool  // by row
}

// Fractions returns the LP's solution, starting from the last. If it fails, they are nil. The LP gets only the rows
// that some solution has missed.
func (f *Focus) Fractions(ctx context.Context, m *matrix.Matrix) (fractions []float64, used work.Units) {
	const nearlyWhole = 1 - 1e-4
	meter, release := work.Until(ctx)
	defer release()
	if len(f.optimum.Values) != m.NumCols() {
		f.optimum, f.inLP = lp.Optimum{Values: make([]float64, m.NumCols())}, nil
	}
	for {
		var missed []int32
		for row := range int32(m.NumRows()) {
			if f.given(m, row) < nearlyWhole {
				missed = append(missed, row)
			}
		}
		if len(missed) == 0 || len(f.inLP) > 2*m.NumRows() { // else rounding errors have it go round
			return f.optimum.Values, meter.Used()
		}
		slices.SortStableFunc(missed, func(a, b int32) int { return cmp.Compare(m.Rows.Size(a), m.Rows.Size(b)) })
		f.inLP = append(f.inLP, missed[:min(len(missed), m.NumCols())]...)
		var rows matrix.Lists
		for _, row := range f.inLP {
			rows.Add(m.Rows.At(row)...)
		}
		ruled := matrix.FromRows(rows, m.Cost).AsRuled()
		f.optimum = lp.Optimise(ruled, matrix.NewResidual(ruled), f.optimum, false, meter)
		if f.optimum.Status != lp.Optimal {
			f.optimum = lp.Optimum{}
			return nil, meter.Used()
		}
	}
}

func (f *Focus) given(m *matrix.Matrix, row int32) (total float64) {
	for _, col := range m.Rows.At(row) {
		total += f.optimum.Values[col]
	}
	return total
}

// wakeTight wakes the rows that the last fractions meet with little to spare.
func (f *Focus) wakeTight(m *matrix.Matrix) {
	const ample = 1.2 // fewer rows make nodes quicker, and more save starting again
	f.isAwake = append(f.isAwake, make([]bool, m.NumRows()-len(f.isAwake))...)
	for row := range int32(m.NumRows()) {
		f.isAwake[row] = f.isAwake[row] || len(f.optimum.Values) != m.NumCols() || f.given(m, row) < ample
	}
}

// wakeMissed reports whether some columns miss a row.
func (f *Focus) wakeMissed(m *matrix.Matrix, cols []int32) (hasMissed bool) {
	for row, lacking := range m.Lacking(cols) {
		if lacking > 0 {
			f.isAwake[row], hasMissed = true, true
		}
	}
	return hasMissed
}

func (f *Focus) solve(ctx context.Context, m *matrix.Matrix, config Config) ([]int32, Standing) {
	config.Focus = nil
	f.wakeTight(m)
	var bound, nodes int64
	spend := config.Spent
	config.Spent = func(used work.Units) {
		config.Allowance = max(config.Allowance-used, 1)
		spend(used)
	}
	for start := config.Start; ; {
		awake := slices.DeleteFunc(matrix.Identity(m.NumRows()), func(row int32) bool { return !f.isAwake[row] })
		few := m.Sub(awake, matrix.Identity(m.NumCols()))
		cover, isFound, used := f.Seek(ctx, few, start, f.Cutoff)
		standing := Standing{Bound: config.Offset}
		config.Spent(used)
		if !isFound {
			cover, standing = Solve(ctx, few, config)
		}
		bound, nodes, start = max(bound, standing.Bound), nodes+standing.Nodes, slices.Sorted(slices.Values(cover))
		if !f.wakeMissed(m, cover) || m.CostOf(cover) >= f.Cutoff || work.Ended(ctx) != nil || config.Allowance == 1 {
			cover = greedy.Complete(m, cover)
			return cover, Standing{Cost: config.Offset + m.CostOf(cover), Bound: bound, Nodes: nodes}
		}
	}
}
