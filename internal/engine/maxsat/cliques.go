package maxsat

import (
	"cmp"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine/maxsat/sat"
)

// payForCliques handles the rows of two columns without any search. Of columns
// that pairwise make up rows, at most one is left out. So all but one are paid
// for at once, and one new soft literal stands for leaving that one out.
func (s *search) payForCliques() {
	neighbours := pairGraph(s.Matrix)
	isSpent := func(col int32) bool { return s.softs[col].residual == 0 }
	for _, smallest := range []int{3, 2} { // an early pair could break up a triangle
		for _, first := range byDegree(&neighbours) {
			for s.softs[first].residual > 0 && s.Task.Spend(20+10*int(neighbours.Size(first))) {
				clique := growClique(&neighbours, first, isSpent, s.Task)
				if len(clique) < smallest {
					break
				}
				s.payForClique(clique)
			}
		}
	}
}

func (s *search) payForClique(clique []int32) {
	softs := s.softsAt(clique)
	oneIsLeftOut := s.formula.define(slices.ContainsFunc(clique, func(col int32) bool { return !s.Witness.Has(col) }))
	clause := []sat.Lit{oneIsLeftOut.Not()}
	for _, one := range softs {
		clause = append(clause, one.lit)
	}
	weight := s.charge(softs)
	s.formula.log.payForClique(clique, weight)
	s.paid += weight * int64(len(clique)-1)
	s.formula.add("cliques", clause...)
	s.addSoft(&soft{lit: oneIsLeftOut, residual: weight, place: softs[0].place})
	s.record(step{Clique: clique})
}

func byDegree(neighbours *matrix.Lists) []int32 {
	order := matrix.Identity(neighbours.Len())
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(neighbours.Size(a), neighbours.Size(b)) })
	return order
}

func pairGraph(m *matrix.Matrix) matrix.Lists {
	var neighbours matrix.Lists
	for col := range int32(m.NumCols()) {
		for _, row := range m.Cols.At(col) {
			if pair := m.Rows.At(row); len(pair) == 2 {
				neighbours.Push(pair[0] ^ pair[1] ^ col)
			}
		}
		neighbours.Close()
	}
	return neighbours
}

// growClique adds, among the columns that still have weight, the one with most of the others as neighbours.
func growClique(neighbours *matrix.Lists, first int32, isSpent func(int32) bool, task *work.Task) []int32 {
	const mostCompared = 32
	adjacent := func(a, b int32) bool {
		_, found := slices.BinarySearch(neighbours.At(a), b)
		return found
	}
	clique := []int32{first}
	candidates := slices.DeleteFunc(slices.Clone(neighbours.At(first)), isSpent)
	for len(candidates) > 0 {
		compared := candidates[:min(len(candidates), mostCompared)]
		best, bestShared := candidates[0], -1
		for _, col := range compared {
			shared := 0
			for _, other := range compared {
				if adjacent(col, other) {
					shared++
				}
			}
			if shared > bestShared || shared == bestShared && neighbours.Size(col) < neighbours.Size(best) {
				best, bestShared = col, shared
			}
		}
		task.Spend(15 * (len(compared)*len(compared) + len(candidates)))
		clique = append(clique, best)
		candidates = slices.DeleteFunc(candidates, func(col int32) bool { return !adjacent(best, col) })
	}
	return clique
}
