package treewidth

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/heap"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// eliminator orders the rows of a matrix. Rows are neighbours if some region has both.
type eliminator struct {
	neighbours [][]int32
	stamp      []int
	now        int
	work       int
}

func (e *eliminator) markAll(rows []int32) {
	e.now++
	for _, row := range rows {
		e.stamp[row] = e.now
	}
	e.work += len(rows)
}

// link makes a row the neighbour of the others.
func (e *eliminator) link(row int32, others []int32) {
	e.markAll(e.neighbours[row])
	for _, other := range others {
		if other != row && e.stamp[other] != e.now {
			e.neighbours[row] = append(e.neighbours[row], other)
		}
	}
	e.work += 3 * len(others)
}

// fill counts the pairs of a row's neighbours that are not neighbours themselves.
func (e *eliminator) fill(row int32) int {
	own := e.neighbours[row]
	e.markAll(own)
	missing, stamp, now := len(own)*(len(own)-1), e.stamp, e.now
	for _, neighbour := range own {
		for _, other := range e.neighbours[neighbour] {
			if stamp[other] == now {
				missing--
			}
		}
		e.work += 2 * len(e.neighbours[neighbour])
	}
	return missing / 2
}

// roughFill is fill for a row with few neighbours. For many, counting would be most of the work: it
// guesses, from how many of them have just become one another's. Annealing makes up for that.
func (e *eliminator) roughFill(row int32, clique int) int {
	const few, percentMissing = 24, 70
	if count := len(e.neighbours[row]); count > few && clique > 0 {
		return (count*(count-1) - clique*(clique-1)) / 2 * percentMissing / 100
	}
	return e.fill(row)
}

// eliminationOrder is the minimum-fill heuristic, with some noise. It returns nil if a row gets too many neighbours.
func eliminationOrder(m *matrix.Matrix, random *rand.Rand, task *work.Task) []int32 {
	e := &eliminator{neighbours: make([][]int32, m.NumRows()), stamp: make([]int, m.NumRows())}
	for col := range int32(m.NumCols()) {
		for _, row := range m.Cols.At(col) {
			e.link(row, m.Cols.At(col))
		}
		if !e.spend(task) {
			return nil
		}
	}
	noise, ranks := 0.5*random.Float64(), make([]float64, m.NumRows())
	var queue heap.Min[float64]
	rank := func(row int32, clique int) {
		ranks[row] = math.Inf(1)
		if len(e.neighbours[row]) <= maxWidth {
			ranks[row] = float64(e.roughFill(row, clique)+1) * (1 + noise*random.Float64())
			queue.Push(row, ranks[row])
		}
		e.work += 200
	}
	for row := range int32(m.NumRows()) {
		rank(row, 0)
		if !e.spend(task) {
			return nil
		}
	}
	var order []int32
	for queue.Len() > 0 && e.spend(task) {
		top := queue.Pop()
		if top.Key != ranks[top.Index] {
			continue
		}
		order, ranks[top.Index] = append(order, top.Index), -1
		for _, row := range e.neighbours[top.Index] {
			e.neighbours[row] = slices.DeleteFunc(e.neighbours[row],
				func(other int32) bool { return other == top.Index })
			e.link(row, e.neighbours[top.Index])
		}
		for _, row := range e.neighbours[top.Index] {
			rank(row, len(e.neighbours[top.Index])-1)
		}
	}
	if len(order) < m.NumRows() {
		return nil
	}
	return order
}

func (e *eliminator) spend(task *work.Task) bool {
	steps := e.work
	e.work = 0
	return task.Spend(steps)
}
