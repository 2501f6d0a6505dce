package incumbent_test

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/reduce"
)

func TestAViewLiftsCoversAndLowersCutoffs(t *testing.T) {
	var rows matrix.Lists
	rows.Add(0, 1)
	rows.Add(2, 3)
	m := matrix.FromRows(rows, []int64{5, 9, 3, 2})
	var finds atomic.Int64
	whole := incumbent.New(m, []int32{1, 2})
	view := whole.Through(reduce.Restrict(m, []int32{1}, []int32{2, 3}, []int32{0}, nil)).Crediting(&finds)
	if view.Cutoff() != 7 || !slices.Equal(view.Visible(), []int32{0}) {
		t.Errorf("the view has the cutoff %d and the columns %v", view.Cutoff(), view.Visible())
	}
	view.Offer([]int32{0, 1})
	view.Offer([]int32{0})
	whole.Tolerate(1)
	cover, cost := whole.Best()
	if !slices.Equal(cover, []int32{0, 3}) || cost != 7 || view.Cutoff() != 1 || finds.Load() != 1 {
		t.Errorf("the best is %v, at %d, after %d finds", cover, cost, finds.Load())
	}
}
