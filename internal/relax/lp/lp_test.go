package lp

import (
	"math"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/relax/bound"
)

// checkOptimal holds a solved relaxation to strong duality: its solution
// covers every open row, and costs what its multipliers prove.
func checkOptimal(t *testing.T, relaxation Relaxation, r *matrix.Residual) {
	t.Helper()
	meter := work.NewMeter(work.Unlimited)
	if status := relaxation.Solve(math.Inf(1), meter); status != Optimal {
		t.Fatalf("status %d", status)
	}
	covered, cost := make([]float64, r.NumRows()), float64(r.Spent())
	for _, branch := range relaxation.AppendBranches(nil, meter) {
		cost += branch.Value * float64(r.Cost[branch.Col])
		for _, row := range r.Cols.At(branch.Col) {
			covered[row] += branch.Value
		}
	}
	for _, row := range r.AppendOpenRows(nil) {
		if covered[row] < 0.99 {
			t.Fatalf("row %d is covered %v times", row, covered[row])
		}
	}
	certificate := bound.NewCertificate(r.Matrix)
	certificate.Evaluate(r, relaxation.AppendMultipliers(nil))
	if math.Abs(certificate.Value()-cost) > 0.02+cost*1e-3 {
		t.Fatalf("the solution costs %v, and the multipliers prove %v", cost, certificate.Value())
	}
}

func TestStaysOptimalDownADive(t *testing.T) {
	for name, kind := range map[string]struct {
		cutoff       int64
		tableauBytes int
	}{"single": {singlePrecisionLimit, 1 << 20}, "double": {singlePrecisionLimit + 1, 1 << 20}, "revised": {1000, 0}} {
		t.Run(name, func(t *testing.T) {
			for seed := range 300 {
				random := covertest.Random(seed)
				m := covertest.Matrix(random, 70-seed%2*60, 60+seed%2*200)
				for col := range m.Cost {
					m.Cost[col] %= 101
				}
				dive(t, matrix.NewResidual(m), NewFactory(m, kind.cutoff, kind.tableauBytes), random.IntN)
			}
		})
	}
}

func dive(t *testing.T, r *matrix.Residual, factory *Factory, pick func(int) int) {
	t.Helper()
	meter := work.NewMeter(work.Unlimited)
	var relaxation Relaxation
	for r.Propagate() && r.OpenRows() > 0 {
		if relaxation == nil {
			relaxation = factory.New(r, func() *bound.Ascent { return bound.NewAscent(r.Matrix, nil) }, meter)
		}
		relaxation = relaxation.Clone(r, meter)
		relaxation.Follow(r, meter)
		checkOptimal(t, relaxation, r)
		free := r.AppendCols(nil, matrix.Free)
		if col := free[pick(len(free))]; pick(3) == 0 {
			r.Take(col)
		} else {
			r.Drop(col)
		}
	}
}

func TestATableauThatGivesUpNamesNoDecidedColumn(t *testing.T) {
	var rows matrix.Lists
	rows.Add(0, 1)
	rows.Add(1, 2)
	rows.Add(0, 2)
	r, meter := matrix.NewResidual(matrix.FromRows(rows, []int64{1, 1, 1})), work.NewMeter(work.Unlimited)
	relaxation := NewFactory(r.Matrix, 3, TableauBytes).New(r, nil, meter)
	checkOptimal(t, relaxation, r)
	r.Drop(0)
	r.Drop(1)
	relaxation.Follow(r, meter)
	for _, branch := range relaxation.AppendBranches(nil, meter) {
		if !r.IsFree(branch.Col) {
			t.Errorf("it would branch on column %d, which is decided", branch.Col)
		}
	}
}
