package lp

import (
	"math"

	"github.com/minic-solver/minic/internal/base/kernel"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/bound"
)

// Solve picks the leaving row by steepest edge (Forrest and Goldfarb). The norms
// are updated in the same pass as the tableau, and recomputed now and then
// because the update loses digits.
func (t *tableau[T]) Solve(target float64, meter *work.Meter) Status {
	const pivotsPerRefresh, mostPivotsPerVariable = 50, 4
	for ; ; t.pivots++ {
		switch {
		case t.isInfeasible:
			return Infeasible
		case t.stuck || t.pivots > mostPivotsPerVariable*(t.height+len(t.nonbasic)):
			return Stuck
		case t.objective > target:
			return AboveTarget
		case meter.Exhausted():
			return Unfinished
		case t.stale || (t.pivots+1)%pivotsPerRefresh == 0:
			t.kernels.Norms(t.table, t.ones[:len(t.nonbasic)], t.norm, 1)
			t.stale = false
			meter.Spend(t.vectorWork(len(t.nonbasic)*t.height) / 2)
		}
		leaving := t.kernels.Steepest(t.value, t.norm, t.dots[:t.height], t.violated)
		if leaving < 0 && t.isBounded && t.flipAboveOne() {
			continue
		} else if leaving < 0 {
			return Optimal
		}
		terms := t.gatherRow(leaving)
		if entering := t.ratioTest(terms, 1); entering >= 0 {
			t.pivot(leaving, terms, entering, meter)
		} else {
			t.followRay(leaving, terms, 1)
		}
	}
}

// followRay is for a basic variable that cannot move in a direction in which it must. The prices can then go on
// rising, and do so until the objective is past the cutoff. The tableau is of no further use.
func (t *tableau[T]) followRay(i int, terms []kernel.Term[T], direction T) {
	step := 2 * t.gainToClose(t.objective) / math.Abs(float64(t.value[i]))
	for _, term := range terms {
		t.reduced[term.Column] -= T(step) * direction * term.Factor
	}
	t.isInfeasible, t.culprit = true, bound.Multiplier{}
	if v := t.basic[i]; !v.isColumn() && v != retired {
		t.culprit = t.multiplier(v.row(), step)
	}
}

func (t *tableau[T]) flipAboveOne() (found bool) {
	for i, v := range t.basic {
		if t.value[i] > 1+t.violated && v.isColumn() {
			t.basic[i], t.value[i], found = v^flipped, 1-t.value[i], true
			for j := range t.nonbasic {
				t.table[j*t.height+i] *= -1
			}
		}
	}
	return found
}

// gatherRow lists the entries of a row that are not zero.
func (t *tableau[T]) gatherRow(i int) []kernel.Term[T] {
	terms, table, height := t.terms, t.table, t.height
	count, threshold := 0, t.noise*t.noise
	for j := range int32(len(t.nonbasic)) {
		entry := table[i]
		terms[count] = kernel.Term[T]{Column: j, Factor: entry}
		keep := 0
		if entry*entry > threshold {
			keep = 1
		}
		count += keep
		i += height
	}
	return terms[:count]
}

// ratioTest returns the term whose reduced cost reaches zero first as the row's
// variable moves in the given direction, or −1. Adding tieBreak to each reduced
// cost prefers a large pivot among near ties, as Harris's test does, in one pass.
func (t *tableau[T]) ratioTest(terms []kernel.Term[T], direction T) int {
	best, bestEntry, bestCost := -1, T(0), T(1)
	reduced, tieBreak := t.reduced, T(t.tolerance)
	for k, term := range terms {
		entry, cost := direction*term.Factor, reduced[term.Column]+tieBreak
		if entry*bestCost > bestEntry*cost && entry > t.leastPivot {
			best, bestEntry, bestCost = k, entry, cost
		}
	}
	return best
}

// pivot exchanges basic variable i, whose row is in terms, with the variable of
// the entering term. It returns the place where the old basic variable now stands.
func (t *tableau[T]) pivot(i int, terms []kernel.Term[T], entering int, meter *work.Meter) int {
	q, entry := int(terms[entering].Column), terms[entering].Factor
	terms[entering] = terms[len(terms)-1]
	terms = terms[:len(terms)-1]

	reduced := t.reduced
	inverse, dualStep := 1/entry, reduced[q]
	length := T(inverse * inverse)
	for k, term := range terms {
		factor := term.Factor * inverse
		terms[k].Factor = factor
		length += T(factor * factor)
		cost := reduced[term.Column] - T(factor*dualStep)
		if cost < 0 {
			cost = 0
		}
		reduced[term.Column] = cost
	}
	reduced[q] = dualStep * inverse

	column, pivot, dots := t.column(q), t.pivotColumn[:t.height], t.dots[:t.height]
	t.kernels.Extract(column, pivot, inverse, t.noise)
	// With this entry, eliminating also turns row i into the entering variable's row.
	pivot[i], column[i] = entry+1, inverse
	t.kernels.Eliminate(t.table, terms, pivot, dots)

	step := t.value[i] * inverse
	t.kernels.Advance(t.value, t.norm, pivot, dots, step, length-1, 1)
	t.value[i], t.norm[i] = -step, 1+length
	t.objective -= float64(step * dualStep)
	t.basic[i], t.nonbasic[q] = t.nonbasic[q], t.basic[i]
	meter.Spend(100 + 3*len(t.nonbasic) + t.vectorWork((len(terms)+8)*t.height))
	return q
}

// AppendBranches estimates each gain as the distance that the column must move,
// over the length of its row. Entries count for less as their reduced cost is
// higher, since it is dearer to move the column with them.
func (t *tableau[T]) AppendBranches(branches []Branch, meter *work.Meter) []Branch {
	if t.isInfeasible { // it has stopped following the decisions, perhaps only through rounding
		return branches
	}
	weights, lengths := t.weights[:len(t.reduced)], t.dots[:t.height]
	for j, reduced := range t.reduced {
		weights[j] = t.damping / (reduced + t.damping)
	}
	t.kernels.Norms(t.table, weights, lengths, t.noise)
	for i, v := range t.basic {
		value := t.value[i]
		if v&flipped != 0 {
			value = 1 - value
		}
		if v.isColumn() && value > t.violated {
			branches = append(branches,
				newBranch(v.col(), float64(value), math.Sqrt(float64(lengths[i])), float64(t.violated)))
		}
	}
	for _, v := range t.nonbasic {
		if v.isColumn() && v&flipped != 0 {
			branches = append(branches, Branch{Col: v.col(), Value: 1})
		}
	}
	meter.Spend(t.vectorWork(len(weights)*t.height)/2 + 4*t.height)
	return branches
}
