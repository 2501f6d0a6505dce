package folding

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/reduce"
)

// The funnel, for rows of any length. Take a row of two columns. If some third column, no dearer than the first, has
// all the first's other rows, it can stand in for that wherever a cover has both. So some cheapest cover has just one
// of the two, and the other columns cover all the rows of the one that it lacks. That is to say, they meet the union of
// any row of one with any row of the other.
// Those unions replace the pair, as in resolution. The cheaper is paid for, and the dearer stays to charge the
// difference.

// widestFunnel is the most rows that the first column may have.
const widestFunnel = 4

// hypergraph keeps removed rows in their columns' lists until those are next read.
type hypergraph struct {
	rows  [][]int32 // ascending; nil once removed
	cols  [][]int32
	cost  []int64
	paid  int64
	pairs []pair
	spent int
	known known
}

// pair is how to undo a funnel: a cover gets the cheap column, unless it needs the dear one for one of these rows.
type pair struct {
	cheap, dear int32
	rows        [][]int32
}

// HasFunnels reports whether enough columns look set to fold for Resolve to be worth a try.
func HasFunnels(m *matrix.Matrix) bool {
	const oneIn = 16
	count := 0
	for col := range int32(m.NumCols()) {
		rows := m.Cols.At(col)
		if len(rows) <= 2 && slices.ContainsFunc(rows, func(row int32) bool { return m.Rows.Size(row) == 2 }) {
			count++
		}
	}
	return count > m.NumCols()/oneIn
}

// Resolve folds the funnels of any matrix, and presolves it, in turn, for as long as that makes it smaller.
func Resolve(m *matrix.Matrix, witness *audit.Witness, meter *work.Meter) *Kernel {
	const oneIn = 200 // a round is a pass over the matrix, and must fold so many of its columns
	k := &Kernel{Matrix: m, Lift: slices.Clone[[]int32], Witness: witness}
	for {
		h := hypergraphOf(k.Matrix)
		h.known = knownOf(k.Witness)
		for col := int32(0); int(col) < len(h.cols) && !meter.Stopped(); col++ {
			h.foldFunnel(col)
		}
		meter.Charge(work.For(h.spent, 4) + work.For(k.Entries(), 30))
		if len(h.pairs) <= k.NumCols()/oneIn {
			return k
		}
		folded := h.matrix()
		witness = h.known.witnessOf(folded, matrix.Identity(len(h.known)), h.paid, k.Witness)
		reduced := reduce.Presolve(folded, reduce.OneCheapest, witness, meter)
		if reduced == nil {
			return k
		}
		outer, pairs, cols := k.Lift, h.pairs, len(h.cols)
		k = &Kernel{
			Matrix: reduced.Matrix, Paid: k.Paid + h.paid + reduced.LiftCost(0), Witness: reduced.Follow(witness),
			Lift: func(cover []int32) []int32 { return outer(unfold(pairs, reduced.Lift(cover), cols)) },
		}
	}
}

func hypergraphOf(m *matrix.Matrix) *hypergraph {
	h := &hypergraph{rows: make([][]int32, m.NumRows()), cols: make([][]int32, m.NumCols()), cost: slices.Clone(m.Cost)}
	for row := range h.rows {
		h.rows[row] = m.Rows.At(int32(row))
	}
	for col := range h.cols {
		h.cols[col] = slices.Clone(m.Cols.At(int32(col)))
	}
	return h
}

func (h *hypergraph) matrix() *matrix.Matrix {
	rows := matrix.MakeLists(len(h.rows), 0)
	for _, row := range h.rows {
		if row != nil {
			rows.Add(row...)
		}
	}
	return matrix.FromRows(rows, h.cost)
}

func (h *hypergraph) rowsOf(col int32) []int32 {
	h.spent += len(h.cols[col])
	h.cols[col] = slices.DeleteFunc(h.cols[col], func(row int32) bool { return h.rows[row] == nil })
	return h.cols[col]
}

func holds(row []int32, col int32) bool {
	_, found := slices.BinarySearch(row, col)
	return found
}

// rowsWithout returns the rows of a column that another is not in.
func (h *hypergraph) rowsWithout(col, other int32) (rows [][]int32) {
	for _, row := range h.rowsOf(col) {
		if !holds(h.rows[row], other) {
			rows = append(rows, h.rows[row])
		}
	}
	return rows
}

func (h *hypergraph) foldFunnel(col int32) {
	const longestList = 64 // of the second column, so that a hub's is not read for each of its neighbours
	rows := h.rowsOf(col)
	if len(rows) > widestFunnel {
		return
	}
	for _, row := range rows {
		ends := h.rows[row]
		if len(ends) != 2 {
			continue
		}
		other := ends[0] + ends[1] - col
		if len(h.cols[other]) > longestList {
			continue
		}
		standIn, isFunnel := h.standIn(col, h.rowsWithout(col, other))
		if isFunnel && h.resolve(col, other) {
			if h.known.has(col) && h.known.has(other) {
				h.known.trade(standIn, col)
			}
			return
		}
	}
}

// standIn returns another column, no dearer, that is in all of some rows. For no rows it needs none.
func (h *hypergraph) standIn(col int32, rows [][]int32) (_ []int32, isFound bool) {
	if len(rows) == 0 {
		return nil, true
	}
	for i, third := range rows[0] {
		h.spent += len(rows)
		lacksIt := func(row []int32) bool { return !holds(row, third) }
		if third != col && h.cost[third] <= h.cost[col] && !slices.ContainsFunc(rows[1:], lacksIt) {
			return rows[0][i : i+1], true
		}
	}
	return nil, false
}

// resolve replaces a pair, unless that adds many rows, or long ones.
func (h *hypergraph) resolve(cheap, dear int32) bool {
	const mostAdded, longestUnion = 2, 24
	if h.cost[cheap] > h.cost[dear] {
		cheap, dear = dear, cheap
	}
	ofCheap, ofDear, stays := h.rowsWithout(cheap, dear), h.rowsWithout(dear, cheap), h.cost[dear] > h.cost[cheap]
	removed := slices.Clone(h.rowsOf(cheap))
	if !stays {
		removed = append(removed, slices.DeleteFunc(slices.Clone(h.rowsOf(dear)), func(row int32) bool {
			return holds(h.rows[row], cheap)
		})...)
	}
	if len(ofCheap)*len(ofDear) > len(removed)+mostAdded {
		return false
	}
	var unions [][]int32
	for _, first := range ofCheap {
		for _, second := range ofDear {
			union := slices.DeleteFunc(slices.Concat(first, second), func(col int32) bool {
				return col == cheap || col == dear
			})
			slices.Sort(union)
			union = slices.Compact(union)
			h.spent += 10 * len(union)
			if len(union) > longestUnion {
				return false
			}
			unions = append(unions, union)
		}
	}
	for _, row := range removed {
		h.rows[row] = nil
	}
	for _, union := range unions {
		for _, col := range union {
			h.cols[col] = append(h.cols[col], int32(len(h.rows)))
		}
		h.rows = append(h.rows, union)
	}
	h.paid, h.cost[dear] = h.paid+h.cost[cheap], h.cost[dear]-h.cost[cheap]
	h.cost[cheap] = 0 // it is paid for, and in no row
	h.pairs = append(h.pairs, pair{cheap, dear, ofDear})
	return true
}

func unfold(pairs []pair, cover []int32, cols int) []int32 {
	has := make([]bool, cols)
	for _, col := range cover {
		has[col] = true
	}
	isOpen := func(row []int32) bool { return !slices.ContainsFunc(row, func(col int32) bool { return has[col] }) }
	for _, p := range slices.Backward(pairs) {
		has[p.cheap], has[p.dear] = false, false
		has[p.dear] = slices.ContainsFunc(p.rows, isOpen)
		has[p.cheap] = !has[p.dear]
	}
	return slices.DeleteFunc(matrix.Identity(cols), func(col int32) bool { return !has[col] })
}
