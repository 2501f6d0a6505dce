package reduce

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
)

// Problem is a matrix that knows its way back to its parent, the matrix that it was reduced from.
// Everything that passes between the two goes through its methods. It is never changed.
//
// A parent's costs add up to at most 2^53, and so do a problem's once they are lifted.
// No method can therefore overflow on a cost of some of the columns.
type Problem struct {
	Matrix     *matrix.Matrix
	Rows, Cols []int32 // the parent's number for each, ascending
	Taken      []int32 // the parent's columns that complete each cover
	paid       int64   // their cost
	unit       int64   // what a cost of 1 is to the parent
	// IsRefuted says that reduction has found a ruled matrix to have no cover. Nothing else then counts.
	IsRefuted bool
	// Swaps are the steps by dominance that led here, in the parent's columns, if they were asked for.
	Swaps   []proof.Swap
	repeats bool // the parent is ruled, so that a column may be both taken and kept
}

// Whole returns m as a reduction of itself.
func Whole(m *matrix.Matrix) *Problem {
	return &Problem{Matrix: m, Rows: matrix.Identity(m.NumRows()), Cols: matrix.Identity(m.NumCols()), unit: 1}
}

// Restrict returns the problem of some ascending rows and columns of m, once others are taken. It returns nil if it
// is stopped.
func Restrict(m *matrix.Matrix, rows, cols, taken []int32, stop matrix.Stop) *Problem {
	if m.IsRuled() {
		return Narrowed(m, rows, cols, mapped(cols, m.Less(taken).Rules.Repeat), taken)
	}
	p := &Problem{Matrix: m, Rows: rows, Cols: cols, Taken: taken, paid: m.CostOf(taken), unit: 1}
	if len(rows) == m.NumRows() && len(cols) == m.NumCols() && m.IsPlain() {
		return p
	}
	p.Matrix = m.SubUntil(rows, cols, stop)
	if p.Matrix == nil {
		return nil
	}
	if !m.IsPlain() {
		p.countTaken(m)
	}
	return p
}

// Narrowed is Restrict for a ruled matrix, whose columns that stay get other repeats.
func Narrowed(m *matrix.Matrix, rows, cols, repeats, taken []int32) *Problem {
	sub := m.Less(taken).SubRuled(rows, matrix.Invert(nil, rows, m.NumRows()), cols, repeats)
	sub.Simplify()
	return &Problem{Matrix: sub, Rows: rows, Cols: cols, Taken: taken, paid: m.CostOf(taken), unit: 1, repeats: true}
}

// Rest returns what a residual's decisions leave of its matrix, or nil if it is stopped.
func Rest(r *matrix.Residual, stop matrix.Stop) *Problem {
	return restOf(r, r.AppendLiveRows(nil), stop)
}

func restOf(r *matrix.Residual, rows []int32, stop matrix.Stop) *Problem {
	cols, taken := r.AppendCols(nil, matrix.Free), r.AppendTaken(nil)
	if !r.IsRuled() {
		return Restrict(r.Matrix, rows, cols, taken, stop)
	}
	repeats := make([]int32, len(cols))
	for i, col := range cols {
		low, high := r.Range(col)
		repeats[i] = high - low
	}
	return Narrowed(r.Matrix, rows, cols, repeats, taken)
}

// Scaled returns the problem with its costs divided by their greatest common divisor, so that its bounds round up
// further.
func (p *Problem) Scaled() *Problem {
	divisor := matrix.CommonDivisor(p.Matrix.Cost)
	if divisor <= 1 {
		return p
	}
	scaled, m := *p, *p.Matrix
	scaled.Matrix, scaled.unit, m.Cost = &m, p.unit*divisor, slices.Clone(m.Cost)
	for col := range m.Cost {
		m.Cost[col] /= divisor
	}
	return &scaled
}

// Then returns a reduction of this problem's matrix as one of its parent.
func (p *Problem) Then(next *Problem) *Problem {
	swaps := slices.Clip(p.Swaps)
	for _, swap := range next.Swaps {
		swap.Col, swap.Others = p.Cols[swap.Col], mapped(swap.Others, p.Cols)
		swaps = append(swaps, swap)
	}
	return &Problem{
		Matrix: next.Matrix, Rows: mapped(next.Rows, p.Rows), Cols: mapped(next.Cols, p.Cols),
		Taken: p.Lift(next.Taken), paid: p.LiftCost(next.paid), unit: p.unit * next.unit,
		IsRefuted: p.IsRefuted || next.IsRefuted, repeats: p.repeats || next.repeats, Swaps: swaps,
	}
}

// Apart returns the problem without its taken columns, as one of several that share them.
func (p *Problem) Apart() *Problem {
	return &Problem{Matrix: p.Matrix, Rows: p.Rows, Cols: p.Cols, unit: p.unit}
}

func mapped(items, origin []int32) []int32 {
	return matrix.AppendMapped(make([]int32, 0, len(items)), items, origin)
}

// Lift returns the parent's cover for a cover of this problem.
func (p *Problem) Lift(cover []int32) []int32 {
	return matrix.AppendMapped(append(make([]int32, 0, len(p.Taken)+len(cover)), p.Taken...), cover, p.Cols)
}

// Project returns those of some of the parent's columns that this problem has, in its numbers.
func (p *Problem) Project(cols []int32) []int32 {
	if p.repeats {
		return matrix.PlacesIn(p.Untaken(cols), p.Cols)
	}
	if last := len(p.Cols) - 1; last >= 0 && int(p.Cols[last]) == last { // no column has a new number
		return slices.DeleteFunc(slices.Clone(cols), func(col int32) bool { return int(col) > last })
	}
	return matrix.PlacesIn(cols, p.Cols)
}

// Untaken returns some of the parent's columns, ascending, less those that are taken.
func (p *Problem) Untaken(cols []int32) (rest []int32) {
	taken := slices.Sorted(slices.Values(p.Taken))
	for _, col := range slices.Sorted(slices.Values(cols)) {
		for len(taken) > 0 && taken[0] < col {
			taken = taken[1:]
		}
		if len(taken) > 0 && taken[0] == col {
			taken = taken[1:]
		} else {
			rest = append(rest, col)
		}
	}
	return rest
}

// LiftCost returns what a cover of some cost, or a bound, comes to for the parent.
func (p *Problem) LiftCost(cost int64) int64 { return p.paid + cost*p.unit }

// ProjectCost undoes LiftCost. It rounds towards 0, which keeps a bound valid.
func (p *Problem) ProjectCost(cost int64) int64 { return (cost - p.paid) / p.unit }

// Unit returns what a cost of 1 is to the parent.
func (p *Problem) Unit() int64 { return p.unit }

// Reduction returns the problem as a proof sees it, given which of the parent's columns are taken.
func (p *Problem) Reduction(isTaken []bool) proof.Reduction {
	return proof.Reduction{Matrix: p.Matrix, Rows: p.Rows, Cols: p.Cols, IsTaken: isTaken}
}

// Follow returns the parent's witness as one of this problem, or nil if it does not cover it.
func (p *Problem) Follow(w *audit.Witness) *audit.Witness {
	if w == nil {
		return nil
	}
	if p.repeats {
		return w.Instead(p.Matrix, p.Among(p.Untaken(w.Cover().Columns())))
	}
	var cover []int32
	for col, origin := range p.Cols {
		cover = matrix.AppendTimes(cover, int32(col), min(w.Count(origin), p.Matrix.RepeatOf(int32(col))))
	}
	return w.Instead(p.Matrix, cover)
}

// Among is Project for ascending columns that may be far more than the problem has, and of which none is taken.
func (p *Problem) Among(ascending []int32) (cols []int32) {
	for col, origin := range p.Cols {
		first, _ := slices.BinarySearch(ascending, origin)
		end, _ := slices.BinarySearch(ascending, origin+1)
		cols = matrix.AppendTimes(cols, int32(col), min(int32(end-first), p.Matrix.RepeatOf(int32(col))))
	}
	return cols
}
