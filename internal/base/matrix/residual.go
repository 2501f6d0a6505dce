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

// Residual is what remains of a matrix under a partial solution. Decisions are
// recorded on a trail and undone in reverse order.
type Residual struct {
	*Matrix
	state    []State
	need     []int32 // how many more times each row must be covered
	spare    []int32 // how many more of its entries may be dropped
	room     []int64 // what is left of each limit
	trail    []int32
	thinRows []int32 // rows that Propagate has yet to look at
	openRows int
	spent    int64
	outside  int64
	ranges
}

// NewResidual returns the residual of m with nothing decided.
func NewResidual(m *Matrix) *Residual {
	r := new(Residual)
	r.Reset(m, 0)
	return r
}

// Reset starts afresh on m, with spent already paid for columns outside it.
func (r *Residual) Reset(m *Matrix, spent int64) {
	r.Matrix, r.spent, r.outside, r.openRows = m, spent, spent, m.NumRows()
	r.state = Resize(r.state, m.NumCols())
	clear(r.state)
	r.need, r.spare = Resize(r.need, m.NumRows()), Resize(r.spare, m.NumRows())
	r.trail, r.thinRows, r.room = r.trail[:0], r.thinRows[:0], r.room[:0]
	for _, limit := range m.Limits {
		r.room = append(r.room, limit.Most)
	}
	if m.IsRuled() {
		r.resetRanges()
		return
	}
	for row := range int32(m.NumRows()) {
		r.need[row] = m.NeedOf(row)
		r.spare[row] = m.Rows.Size(row) - r.need[row]
		if r.spare[row] <= 0 {
			r.thinRows = append(r.thinRows, row)
		}
	}
}

// State returns what is decided about a column.
func (r *Residual) State(col int32) State { return r.state[col] }

// IsFree reports whether a column is undecided.
func (r *Residual) IsFree(col int32) bool { return r.state[col] == Free }

// IsOpen reports whether a row still needs covering.
func (r *Residual) IsOpen(row int32) bool { return r.need[row] > 0 }

// Need returns how many more times an open row must be covered.
func (r *Residual) Need(row int32) int32 { return r.need[row] }

// Room returns how much more the columns may use of a limit.
func (r *Residual) Room(limit int) int64 { return r.room[limit] }

// Helps reports whether a column has an open row.
func (r *Residual) Helps(col int32) bool { return slices.ContainsFunc(r.Cols.At(col), r.IsOpen) }

// ShortestRow returns an open row with the fewest free columns. There must be one.
func (r *Residual) ShortestRow() int32 {
	if r.IsRuled() {
		return r.tightestRow()
	}
	shortest := -1
	for row, need := range r.need {
		if need > 0 && (shortest < 0 || r.spare[row] < r.spare[shortest]) {
			shortest = row
		}
	}
	return int32(shortest)
}

// OpenRows returns the number of rows that still need covering.
func (r *Residual) OpenRows() int { return r.openRows }

// FreeCols returns the number of undecided columns.
func (r *Residual) FreeCols() int {
	if r.IsRuled() {
		return r.free
	}
	return len(r.state) - len(r.trail)
}

// Outside returns what was paid for columns outside the matrix.
func (r *Residual) Outside() int64 { return r.outside }

// Spent returns the cost of the partial solution.
func (r *Residual) Spent() int64 { return r.spent }

// Take puts a free column into the cover. For a ruled matrix, Narrow and Split stand in for it, Drop and Decide.
func (r *Residual) Take(col int32) {
	r.state[col] = Taken
	r.trail = append(r.trail, col)
	r.spent += r.Cost[col]
	r.changeNeeds(col, -1)
}

func (r *Residual) changeNeeds(col, change int32) {
	need, opened := r.need, int32(0)
	for _, row := range r.Cols.At(col) {
		before := need[row]
		need[row] = before + change
		opened += (-before)>>31 - (-before-change)>>31 // the signs, since a branch here would be unpredictable
	}
	r.openRows += int(opened)
	for i := range r.room {
		r.room[i] += int64(change) * r.Limits[i].Use[col]
	}
}

// Drop rules out a free column.
func (r *Residual) Drop(col int32) {
	r.state[col] = Dropped
	r.trail = append(r.trail, col)
	spare := r.spare
	for _, row := range r.Cols.At(col) {
		spare[row]--
		if spare[row] <= 0 {
			r.thinRows = append(r.thinRows, row)
		}
	}
}

// Decide takes or drops a free column.
func (r *Residual) Decide(col int32, state State) {
	if state == Taken {
		r.Take(col)
	} else {
		r.Drop(col)
	}
}

// Propagate makes the decisions that every cover of the residual agrees with. It returns false if it finds that
// there is none.
func (r *Residual) Propagate() bool {
	if r.IsRuled() {
		return r.propagateRanges()
	}
	for {
		decided := len(r.trail)
		if !r.takeLastColumns() || !r.dropPastLimits() {
			return false
		}
		r.takeCertainMisses()
		if len(r.Limits) == 0 || len(r.trail) == decided {
			return true
		}
	}
}

// takeLastColumns takes the columns of each open row that has none to spare. It fails if one has too few.
func (r *Residual) takeLastColumns() bool {
	thinRows := r.thinRows
	r.thinRows = r.thinRows[:0]
	for _, row := range thinRows {
		if !r.IsOpen(row) {
			continue
		}
		if r.spare[row] < 0 {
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

// dropPastLimits drops the columns for which a limit has no room. It fails if one is passed already.
func (r *Residual) dropPastLimits() bool {
	for i, room := range r.room {
		if room < 0 {
			return false
		}
		for col, use := range r.Limits[i].Use {
			if use > room && r.state[col] == Free {
				r.Drop(int32(col))
			}
		}
	}
	return true
}

// takeCertainMisses takes the miss of each row that has some sets left, but too few.
func (r *Residual) takeCertainMisses() {
	if len(r.Needs) == 0 {
		return
	}
	for miss := int32(r.NumSets()); int(miss) < r.NumCols(); miss++ {
		rows := r.Cols.At(miss)
		if len(rows) < 2 || !r.IsFree(miss) || !r.IsOpen(rows[0]) {
			continue
		}
		// The row's cuts may list the miss too, after the row itself.
		if spare := r.spare[rows[0]]; spare >= 0 && int(spare) < len(rows) && rows[spare] == rows[0] {
			r.Take(miss)
		}
	}
}

// Trail returns the decided columns, oldest first.
func (r *Residual) Trail() []int32 { return r.trail }

// Undo returns to when the trail had the given length. That state must have been propagated.
func (r *Residual) Undo(length int) {
	if r.IsRuled() {
		r.undoRanges(length)
		return
	}
	for i := len(r.trail) - 1; i >= length; i-- {
		col := r.trail[i]
		if r.state[col] == Taken {
			r.spent -= r.Cost[col]
			r.changeNeeds(col, 1)
		} else {
			spare := r.spare
			for _, row := range r.Cols.At(col) {
				spare[row]++
			}
		}
		r.state[col] = Free
	}
	r.trail, r.thinRows = r.trail[:length], r.thinRows[:0]
}

// AppendOpenRows appends the open rows, ascending.
func (r *Residual) AppendOpenRows(rows []int32) []int32 {
	for row, need := range r.need {
		if need > 0 {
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

// ExtractInto writes the matrix of the given open rows, and of the columns, into
// the storage of an unshared matrix. newRow must be the inverse of rows.
func (r *Residual) ExtractInto(sub *Matrix, rows, newRow, cols []int32) {
	r.SubInto(sub, newRow, len(rows), cols)
	if len(r.Needs) > 0 {
		firstCut, _ := slices.BinarySearch(rows, int32(r.OwnRows()))
		sub.Needs, sub.Cuts = AppendMapped(sub.Needs, rows, r.need), len(rows)-firstCut
	}
	for i, room := range r.room {
		sub.Limits[i].Most = room
	}
}
