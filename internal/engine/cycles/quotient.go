package cycles

import (
	"math/rand/v2"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// quotient is a matrix whose columns are the cycles of a symmetry of another.
type quotient struct {
	Matrix *matrix.Matrix
	cycles matrix.Lists
}

// newQuotient divides m by a random member of the group that the generators span.
func newQuotient(m *matrix.Matrix, generators [][]int32, random *rand.Rand, meter *work.Meter) *quotient {
	const factors = 40
	member, next := matrix.Identity(m.NumCols()), []int32(nil)
	for range factors + 4*len(generators) + random.IntN(2) {
		member, next = matrix.AppendMapped(next[:0], member, generators[random.IntN(len(generators))]), member
	}
	// A power of the member has shorter cycles, and so leaves more freedom.
	power := 1 + random.IntN(6)
	q, cycleOf := new(quotient), matrix.Invert(nil, nil, m.NumCols())
	var costs []int64
	for first := range int32(m.NumCols()) {
		if cycleOf[first] != matrix.Gone {
			continue
		}
		var cost int64
		for col := first; cycleOf[col] == matrix.Gone; {
			cycleOf[col], cost = int32(len(costs)), cost+m.Cost[col]
			q.cycles.Push(col)
			for range power {
				col = member[col]
			}
		}
		q.cycles.Close()
		costs = append(costs, cost)
	}
	rows := matrix.MakeLists(m.NumRows(), m.Entries())
	for row := range int32(m.NumRows()) {
		for _, col := range m.Rows.At(row) {
			rows.Push(cycleOf[col])
		}
		rows.Close()
	}
	distinct, _ := rows.Twins(nil, nil)
	rows, _ = rows.SelectUntil(distinct, matrix.Identity(len(costs)), nil)
	q.Matrix = matrix.FromRows(rows, costs)
	meter.Charge(work.For(m.NumCols(), factors+work.For(len(generators), 4)) + work.For(m.Entries(), 10) +
		work.For(m.NumRows(), 200))
	return q
}

// columnsOf returns the columns of some cycles.
func (q *quotient) columnsOf(cycles []int32) (cols []int32) {
	for _, cycle := range cycles {
		cols = append(cols, q.cycles.At(cycle)...)
	}
	return cols
}
