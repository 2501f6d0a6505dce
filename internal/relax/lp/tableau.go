package lp

import (
	"math"

	"github.com/minic-solver/minic/internal/base/kernel"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/bound"
)

// variable is a column of the matrix, or the complement of a row's number for that row's surplus.
type variable int32

// retired is the surplus of a covered row that has lost its number.
const retired variable = math.MinInt32

func surplusOf(row int32) variable { return variable(^row) }

// slackOf returns the variable for what is left of a limit. Those lie just above retired.
func slackOf(limit int) variable { return retired + 1 + variable(limit) }

func (v variable) isSlack() bool { return v > retired && v < retired/2 }

// flipped marks a column that stands for 1 less its value.
const flipped variable = 1 << 30

func (v variable) col() int32 { return int32(v &^ flipped) }

// isOne reports whether the variable of a decided column is 1.
func (v variable) isOne(r *matrix.Residual) bool {
	return (r.State(v.col()) == matrix.Taken) == (v&flipped == 0)
}

func (v variable) isColumn() bool { return v >= 0 }

// row returns that of a surplus, or the complement of a slack's limit.
func (v variable) row() int32 {
	if v.isSlack() {
		return int32(retired - v)
	}
	return int32(^v)
}

// isOpenRow reports whether v belongs to a limit, or to a row that still needs covering.
func (v variable) isOpenRow(r *matrix.Residual) bool {
	return v.isSlack() || v < 0 && v != retired && r.IsOpen(v.row())
}

// tableau writes each basic variable in terms of the nonbasic ones:
//
//	basic[i] = value[i] + Σ table[j×height+i] × nonbasic[j]
//
// Once reduced costs have fixed most columns, the basis of a hard covering
// problem is small and its inverse is dense. A full tableau then needs no
// factorisation, a pivot is one pass of vector instructions, and a child node
// starts from a copy. Decided columns and covered rows leave the tableau, so it
// shrinks with depth.
//
// Where rows need 1, no column needs an upper bound, as more than 1 never helps.
// Elsewhere, a column that passes 1 is flipped, and is then below its lower bound.
type tableau[T kernel.Float] struct {
	*workspace[T]
	height       int // len(basic), padded with zero rows for the kernels
	table        []T
	basic        []variable
	value        []T
	norm         []T // 1 plus the squared length of each row, for pricing
	nonbasic     []variable
	reduced      []T
	objective    float64
	stale        bool // norm needs recomputing
	stuck        bool
	isInfeasible bool
	culprit      bound.Multiplier // then, that of the basic surplus which shows it
	pivots       int              // since the last decision
}

func (t *tableau[T]) column(j int) []T { return t.table[j*t.height:][:t.height] }

func (t *tableau[T]) Objective() float64 { return t.objective }

func (t *tableau[T]) Bytes() int { return cap(t.table) * t.numberBytes() }

func (t *tableau[T]) Release() { t.spare = append(t.spare, t) }

func (t *tableau[T]) AppendMultipliers(multipliers []bound.Multiplier) []bound.Multiplier {
	for j, v := range t.nonbasic {
		if !v.isColumn() && v != retired {
			multipliers = append(multipliers, t.multiplier(v.row(), float64(t.reduced[j])))
		}
	}
	if t.isInfeasible && t.culprit.Value > 0 {
		multipliers = append(multipliers, t.culprit)
	}
	return multipliers
}

func (t *tableau[T]) Follow(r *matrix.Residual, meter *work.Meter) {
	if t.isInfeasible {
		return
	}
	for j := len(t.nonbasic) - 1; j >= 0; j-- {
		if v := t.nonbasic[j]; v.isColumn() && !r.IsFree(v.col()) {
			t.removeNonbasic(j, v.isOne(r))
		}
	}
	for i := range t.basic {
		if v := t.basic[i]; v.isColumn() && !r.IsFree(v.col()) && !t.isInfeasible {
			t.removeBasic(i, v.isOne(r), meter)
		}
	}
	meter.Spend(len(t.basic) + len(t.nonbasic))
}

// removeNonbasic fixes a column at 0 or 1, and fills its place with the last one.
func (t *tableau[T]) removeNonbasic(j int, toOne bool) {
	if toOne {
		for i, entry := range t.column(j) {
			t.value[i] += entry
		}
		t.objective += float64(t.reduced[j])
	}
	last := len(t.nonbasic) - 1
	copy(t.column(j), t.column(last))
	t.nonbasic[j], t.reduced[j] = t.nonbasic[last], t.reduced[last]
	t.nonbasic, t.reduced = t.nonbasic[:last], t.reduced[:last]
	t.stale, t.pivots = true, 0
}

// removeBasic drives a column to 0 or 1 with one pivot, and removes it.
func (t *tableau[T]) removeBasic(i int, toOne bool, meter *work.Meter) {
	if toOne {
		t.value[i]--
	}
	direction := T(1)
	if t.value[i] > 0 {
		direction = -1
	}
	terms := t.gatherRow(i)
	entering := t.ratioTest(terms, direction)
	if atTarget := direction*t.value[i] > -t.violated; entering < 0 && atTarget {
		entering = t.ratioTest(terms, -direction)
	} else if entering < 0 {
		t.followRay(i, terms, direction)
	}
	if entering >= 0 {
		t.removeNonbasic(t.pivot(i, terms, entering, meter), false)
		return
	}
	if t.isInfeasible {
		return
	}
	// Nothing can move this column any more, so its row says nothing.
	t.basic[i], t.value[i] = retired, 0
	for j := range t.nonbasic {
		t.column(j)[i] = 0
	}
}

func (t *tableau[T]) Clone(r *matrix.Residual, meter *work.Meter) Relaxation {
	// Rows keep their places, except that those past the new end fill the gaps.
	kept := t.places[:0]
	for i, v := range t.basic {
		if v.isColumn() || v.isOpenRow(r) {
			kept = append(kept, int32(i))
		}
	}
	rows := len(kept)
	moves := t.moves[:0] // pairs of a gap and the row that fills it
	for gap, next, last := int32(0), 0, rows-1; last >= 0 && int(kept[last]) >= rows; gap++ {
		if kept[next] == gap {
			next++
			continue
		}
		moves = append(moves, gap, kept[last])
		last--
	}
	t.places, t.moves = kept, moves

	clone := t.allocate(rows, len(t.nonbasic))
	for j := range t.nonbasic {
		compact(clone.column(j), t.column(j), rows, moves)
	}
	compact(clone.value, t.value, rows, moves)
	compact(clone.basic, t.basic, rows, moves)
	copy(clone.nonbasic, t.nonbasic)
	copy(clone.reduced, t.reduced)
	clone.objective, clone.stale, clone.pivots = t.objective, true, 0
	clone.stuck = t.stuck || t.isInfeasible
	meter.Spend(t.vectorWork(len(clone.table)) + len(t.nonbasic)*(8+len(moves)/4))
	return clone
}

func compact[E any](to, from []E, length int, moves []int32) {
	copy(to, from[:length])
	clear(to[length:])
	for k := 1; k < len(moves); k += 2 {
		to[moves[k-1]] = from[moves[k]]
	}
}

func (t *tableau[T]) Renumber(newRow, newCol []int32) {
	for _, variables := range [][]variable{t.basic, t.nonbasic} {
		for k, v := range variables {
			variables[k] = v.renumbered(newRow, newCol)
		}
	}
}

// renumbered returns retired for a variable that has no new number.
func (v variable) renumbered(newRow, newCol []int32) variable {
	switch {
	case v.isSlack():
		return v
	case v.isColumn() && newCol[v.col()] != matrix.Gone:
		return variable(newCol[v.col()]) | v&flipped
	case v.isColumn() || v == retired || newRow[v.row()] == matrix.Gone:
		return retired
	}
	return surplusOf(newRow[v.row()])
}
