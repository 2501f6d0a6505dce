package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/heap"
	"github.com/minic-solver/minic/internal/base/proof"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// A cut is chosen twice: by the fractional columns alone, and by those together with so many more for each row, which
// may well change next. Neither choice is always the better.
const nearColumns = 15

// Round returns a ruled matrix's root with the cuts that its solution violates most, or nil if it finds none. They come
// from rounding its rows, and the cuts before them. The view may be nil.
func Round(root *lp.Root, view *proof.View, meter *work.Meter) *lp.Root {
	r := &rounder{Matrix: root.Matrix, values: make([]float64, root.Matrix.NumCols())}
	for _, branch := range root.Branches {
		r.values[branch.Col] = float64(branch.Floor) + branch.Value
	}
	rows, found := r.RowsOf(), 0
	var reasons []proof.Rounding
	view = view.With(root.Matrix)
	reduced := root.ReducedCosts()
	for _, nearPerRow := range []int{0, nearColumns} {
		r.isNear = nearest(reduced, nearPerRow*r.NumRows())
		choices := r.rank(meter)
		for _, c := range choices[:min(len(choices), 2*fewestCuts+r.NumRows()/4)] {
			r.load(c.row, c.sign)
			r.choose(meter)
			r.addCut(rows, c.row)
			found++
			if view != nil {
				reasons = append(reasons, r.reason(view, c.row))
			}
		}
	}
	if found == 0 {
		return nil
	}
	m := rows.Matrix(r.Cost, r.Rules.Repeat)
	meter.SpendEach(m.Entries(), 30)
	for i, reason := range reasons {
		view.Cut(m, int32(r.NumRows()+i), func() proof.Fact { return view.Round(reason) })
	}
	return root.WithMatrix(m)
}

// nearest marks so many of some numbers that are nearest to 0.
func nearest(numbers []float64, count int) []bool {
	keys, isNear := make([]heap.Item[float64], len(numbers)), make([]bool, len(numbers))
	for i, number := range numbers {
		keys[i] = heap.Item[float64]{Index: int32(i), Key: math.Abs(number)}
	}
	for queue := heap.Of(keys); queue.Len() > max(len(keys)-count, 0); {
		isNear[queue.Pop().Index] = true
	}
	return isNear
}

// choice is the need of a row or, with a sign of −1, its most.
type choice struct {
	row      int32
	sign     int64
	efficacy float64
}

// rank returns those that give a cut, the best first.
func (r *rounder) rank(meter *work.Meter) (choices []choice) {
	for row := range int32(r.NumRows()) {
		for _, sign := range []int64{1, -1} {
			hasSide := sign > 0 && r.Rules.Need[row] > 0 || sign < 0 && r.Rules.Most[row] != matrix.NoMost
			if !hasSide || !r.load(row, sign) {
				continue
			}
			if efficacy := r.choose(meter); efficacy >= leastEfficacy {
				choices = append(choices, choice{row, sign, efficacy})
			}
		}
	}
	meter.Spend(3 * r.Entries())
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.efficacy, a.efficacy) })
	return choices
}

// Follow returns a root for a reduction of its own rows, with what that leaves of its cuts. The reduction has some of
// the rows and the columns, and has taken others.
func Follow(root *lp.Root, own int, smaller *matrix.Matrix, rows, cols, taken []int32) *lp.Root {
	paid := root.Matrix.CostOf(taken)
	if root.Matrix.NumRows() == own {
		return root.Follow(smaller, rows, cols, paid)
	}
	less, all := root.Matrix.Less(taken), smaller.RowsOf()
	newCol, rows := matrix.Invert(nil, cols, less.NumCols()), slices.Clone(rows)
	for row := int32(own); int(row) < less.NumRows(); row++ {
		need, most := less.Rules.Need[row], less.Rules.Most[row]
		if need == 0 && most == matrix.NoMost {
			continue
		}
		held, amounts := less.Row(row)
		for k, col := range held {
			if newCol[col] != matrix.Gone {
				all.Push(newCol[col], amounts[k])
			}
		}
		all.Close(need, most)
		rows = append(rows, row)
	}
	return root.Follow(all.Matrix(smaller.Cost, smaller.Rules.Repeat), rows, cols, paid)
}
