package reduce

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestKeepsTheOptimum(t *testing.T) {
	for seed := range 5000 {
		m := covertest.Matrix(covertest.Random(seed), 5+seed%25, 18)
		if seed%2 == 0 {
			m = covertest.Sparse(covertest.Random(seed), 2+seed%17, 1+seed%5)
		}
		meter, witness := work.NewMeter(work.Unlimited), audit.New(m, covertest.OptimalCover(m), func() {})
		reduction := Presolve(m, OneCheapest, witness, meter)
		got, cover := reduction.LiftCost(0), reduction.Lift(nil)
		components := Split(reduction.Matrix, nil)
		for part := range components.Len() {
			component := reduction.Apart().Then(components.Problem(part, nil)).Scaled()
			optimum := component.LiftCost(covertest.Optimum(component.Matrix))
			if components.IsTiny(part) &&
				reduction.Matrix.CostOf(components.AppendOptimum(nil, part, nil, meter)) != optimum {
				t.Fatalf("seed %d: a tiny component's optimum is not %d", seed, optimum)
			}
			got, cover = got+optimum, append(cover, component.Lift(covertest.OptimalCover(component.Matrix))...)
		}
		kept := reduction.Follow(witness)
		if witness.Err() != nil || kept == nil || reduction.LiftCost(kept.Cover().Cost) != got {
			t.Fatalf("seed %d: the witness is lost: %v", seed, witness.Err())
		}
		if want := covertest.Optimum(m); got != want || !m.IsCover(cover) || m.CostOf(cover) != want {
			t.Fatalf("seed %d: optimum %d after reduction, want %d", seed, got, want)
		}
	}
}

func TestLeavesNothingDominated(t *testing.T) {
	for seed := range 2000 {
		m := Presolve(covertest.Matrix(covertest.Random(seed), 30, 25), OneCheapest, nil,
			work.NewMeter(work.Unlimited)).Matrix
		for _, side := range []*matrix.Lists{&m.Rows, &m.Cols} {
			for a := range int32(side.Len()) {
				for b := range int32(side.Len()) {
					inside := a != b && covertest.Mask(side.At(a))&^covertest.Mask(side.At(b)) == 0
					if inside && (side == &m.Rows || m.Cost[b] <= m.Cost[a]) {
						t.Fatalf("seed %d: list %v lies in %v", seed, side.At(a), side.At(b))
					}
				}
			}
		}
	}
}

func TestSolvesACliqueWithoutSearch(t *testing.T) {
	var edges matrix.Lists
	for a := range int32(5) {
		for b := range a {
			edges.Add(a, b)
		}
	}
	reduction := Presolve(matrix.FromRows(edges, slices.Repeat([]int64{1}, 5)), OneCheapest, nil,
		work.NewMeter(work.Unlimited))
	if len(reduction.Taken) != 4 || len(reduction.Rows) != 0 {
		t.Errorf("took %v, and left the rows %v", reduction.Taken, reduction.Rows)
	}
}

func TestSplitsIntoComponents(t *testing.T) {
	var rows matrix.Lists
	rows.Add(0, 3)
	rows.Add(1, 4)
	rows.Add(3, 5)
	components := Split(matrix.FromRows(rows, make([]int64, 6)), nil)
	if components.Len() != 2 || !slices.Equal(components.Cols.At(0), []int32{0, 3, 5}) ||
		!slices.Equal(components.Cols.At(1), []int32{1, 4}) {
		t.Errorf("components %v", components)
	}
}
