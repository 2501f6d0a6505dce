package engine_test

import (
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/enginetest"
)

func TestPromisingColumnsKeepTheBestCoverAndLeadBack(t *testing.T) {
	for seed := range 100 {
		core := enginetest.Core(covertest.Matrix(covertest.Random(seed), 6, 60), nil)
		core.Best.Offer(matrix.Identity(core.NumCols()))
		m, best := core.Promising(2, work.NewMeter(work.Unlimited))
		if m.NumCols() > 3*m.NumRows() || !m.IsCover(best.Visible()) {
			t.Fatalf("seed %d: %d columns, with the cover %v", seed, m.NumCols(), best.Visible())
		}
		best.Offer(covertest.OptimalCover(m))
		if cover, cost := core.Best.Best(); !core.IsCover(cover) || cost != covertest.Optimum(m) {
			t.Fatalf("seed %d: it came back as %v", seed, cover)
		}
	}
}

func TestHolds(t *testing.T) {
	var rows matrix.Lists
	rows.Add(0, 1, 2)
	witness := enginetest.Core(matrix.FromRows(rows, []int64{1, 1, 1}), []int32{1}).Witness
	others := []engine.Subproblem{{Take: []int32{0}}, {Drop: []int32{0, 1}}}
	if engine.Holds(others, witness) ||
		!engine.Holds(append(others, engine.Subproblem{Take: []int32{1}, Drop: []int32{0}}), witness) ||
		engine.Holds(engine.Root(), nil) {
		t.Error("wrong about where the witness lies")
	}
}
