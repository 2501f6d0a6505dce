package matrix

import "slices"

// State says what a partial solution has decided about a column.
type State uint8

// The states of a column.
const (
	Free State = iota
	Taken
	Dropped
)

const uncovered = -1

// Residual is what remains of a matrix under a partial solution. Decisions are
// recorded on a trail and undone in reverse order.
type Residual struct {
	*Matrix
	state     []State
	coveredBy []int32 // the first taken column of each row, or uncovered
	undropped []int32 // how many columns of each row are not dropped
	trail     []int32
	thinRows  []int32 // rows that Propagate has yet to look at
	openRows  int
	spent     int64
}

// NewResidual returns the residual of m with nothing decided.
func NewResidual(m *Matrix) *Residual {
	r := new(Residual)
	r.Reset(m, 0)
	return r
}

// Reset starts afresh on m, with spent already paid for columns outside it.
func (r *Residual) Reset(m *Matrix, spent int64) {
	r.Matrix, r.spent, r.openRows = m, spent, m.NumRows()
	r.state = Resize(r.state, m.NumCols())
	clear(r.state)
	r.coveredBy = Resize(r.coveredBy, m.NumRows())
	r.undropped = Resize(r.undropped, m.NumRows())
	r.trail, r.thinRows = r.trail[:0], r.thinRows[:0]
	for row := range int32(m.NumRows()) {
		r.coveredBy[row] = uncovered
		r.undropped[row] = m.Rows.Size(row)
		if r.undropped[row] <= 1 {
			r.thinRows = append(r.thinRows, row)
		}
	}
}

// State returns what is decided about a column.
func (r *Residual) State(col int32) State { return r.state[col] }

// IsFree reports whether a column is undecided.
func (r *Residual) IsFree(col int32) bool { return r.state[col] == Free }

// IsOpen reports whether a row still needs covering.
func (r *Residual) IsOpen(row int32) bool { return r.coveredBy[row] == uncovered }

// Helps reports whether a column has an open row.
func (r *Residual) Helps(col int32) bool { return slices.ContainsFunc(r.Cols.At(col), r.IsOpen) }

// OpenRows returns the number of rows that still need covering.
func (r *Residual) OpenRows() int { return r.openRows }

// FreeCols returns the number of undecided columns.
func (r *Residual) FreeCols() int { return len(r.state) - len(r.trail) }

// Spent returns the cost of the partial solution.
func (r *Residual) Spent() int64 { return r.spent }

// Take puts a free column into the cover.
func (r *Residual) Take(col int32) {
	r.state[col] = Taken
	r.trail = append(r.trail, col)
	r.spent += r.Cost[col]
	r.openRows -= r.reassign(col, uncovered, col)
}

// reassign hands the rows of col that belong to one owner to another, and counts them.
func (r *Residual) reassign(col, from, to int32) int {
	coveredBy, count := r.coveredBy, 0
	for _, row := range r.Cols.At(col) {
		owner, hit := coveredBy[row], 0
		if owner == from {
			owner, hit = to, 1
		}
		coveredBy[row] = owner
		count += hit
	}
	return count
}

// Drop rules out a free column.
func (r *Residual) Drop(col int32) {
	r.state[col] = Dropped
	r.trail = append(r.trail, col)
	undropped := r.undropped
	for _, row := range r.Cols.At(col) {
		undropped[row]--
		if undropped[row] <= 1 {
			r.thinRows = append(r.thinRows, row)
		}
	}
}

// Propagate takes every column that is the last choice of an open row.
// It returns false if some open row has no choice left.
func (r *Residual) Propagate() bool {
	thinRows := r.thinRows
	r.thinRows = r.thinRows[:0]
	for _, row := range thinRows {
		if !r.IsOpen(row) {
			continue
		}
		if r.undropped[row] == 0 {
			return false
		}
		for _, col := range r.Rows.At(row) {
			if r.IsFree(col) {
				r.Take(col)
			}
		}
	}
	return true
}

// Trail returns the decided columns, oldest first.
func (r *Residual) Trail() []int32 { return r.trail }

// Undo returns to when the trail had the given length. That state must have been propagated.
func (r *Residual) Undo(length int) {
	for i := len(r.trail) - 1; i >= length; i-- {
		col := r.trail[i]
		if r.state[col] == Taken {
			r.spent -= r.Cost[col]
			r.openRows += r.reassign(col, col, uncovered)
		} else {
			undropped := r.undropped
			for _, row := range r.Cols.At(col) {
				undropped[row]++
			}
		}
		r.state[col] = Free
	}
	r.trail, r.thinRows = r.trail[:length], r.thinRows[:0]
}

// AppendOpenRows appends the open rows, ascending.
func (r *Residual) AppendOpenRows(rows []int32) []int32 {
	for row, owner := range r.coveredBy {
		if owner == uncovered {
			rows = append(rows, int32(row))
		}
	}
	return rows
}

// AppendCols appends the columns that are in the given state, ascending.
func (r *Residual) AppendCols(cols []int32, wanted State) []int32 {
	for col, state := range r.state {
		if state == wanted {
			cols = append(cols, int32(col))
		}
	}
	return cols
}
