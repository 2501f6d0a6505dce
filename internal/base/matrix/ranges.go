package matrix

import "math"

// Range says how often a column is taken, at least and at most.
type Range struct {
	Col  int32 `json:"col"`
	Low  int32 `json:"low"`
	High int32 `json:"high"`
}

// ranges is what the residual of a ruled matrix keeps. A decision narrows a column's range, so the trail may name a
// column several times. The column is free until one count is left, and the partial solution takes the least.
type ranges struct {
	spans   []span // by column
	before  []span // by place on the trail
	margins []margins
	free    int
	steps   int
}

type span struct{ low, high int32 }

// margins is how a row stands. The first three are negative once they are passed.
type margins struct {
	lacking  int64 // its need, less what the partial solution gives it
	room     int64 // its most, less that
	spare    int64 // what all ranges can give it, less its need
	swing    int64 // the most that one column can change: a wider margin forces nothing
	isQueued bool
}

func (r *Residual) resetRanges() {
	r.spans, r.margins = Resize(r.spans, r.NumCols()), Resize(r.margins, r.NumRows())
	r.before, r.free, r.openRows = r.before[:0], 0, 0
	for col, repeat := range r.Rules.Repeat {
		r.spans[col], r.state[col] = span{0, repeat}, Dropped
		if repeat > 0 {
			r.state[col] = Free
			r.free++
		}
	}
	for row := range int32(r.NumRows()) {
		own := margins{lacking: r.Rules.Need[row], room: r.Rules.Most[row], spare: -r.Rules.Need[row], isQueued: true}
		cols, amounts := r.Row(row)
		for k, col := range cols {
			whole := amounts[k] * int64(r.Rules.Repeat[col])
			own.spare, own.swing = own.spare+whole, max(own.swing, whole)
		}
		r.margins[row], r.need[row] = own, int32(min(own.lacking, 1))
		r.openRows += int(r.need[row])
		r.thinRows = append(r.thinRows, row)
	}
	r.steps += 2 * r.Entries()
}

// Range returns how often a column may still be taken, at least and at most.
func (r *Residual) Range(col int32) (low, high int32) {
	switch {
	case r.Rules != nil:
		return r.spans[col].low, r.spans[col].high
	case r.state[col] == Free:
		return 0, 1
	case r.state[col] == Taken:
		return 1, 1
	}
	return 0, 0
}

// Shortfall returns what the partial solution of a ruled matrix lacks of a row's need. It may be negative.
func (r *Residual) Shortfall(row int32) int64 { return r.margins[row].lacking }

// Reach returns how much more the ranges can give such a row.
func (r *Residual) Reach(row int32) int64 { return r.margins[row].spare + r.margins[row].lacking }

// Headroom returns how much more such a row may get.
func (r *Residual) Headroom(row int32) int64 { return r.margins[row].room }

// CanOverflow reports whether some choice within the ranges passes such a row's most.
func (r *Residual) CanOverflow(row int32) bool { return r.Headroom(row) < r.Reach(row) }

// IsSettled reports whether every choice within the ranges keeps to such a row.
func (r *Residual) IsSettled(row int32) bool { return !r.IsOpen(row) && !r.CanOverflow(row) }

// TakeSteps returns about the nanoseconds that the ranges have taken since it was last called.
func (r *Residual) TakeSteps() int {
	steps := r.steps
	r.steps = 0
	return steps
}

// Split takes a column more than so often, or else no more often than that, as far as its range allows.
func (r *Residual) Split(col, count int32, state State) {
	switch {
	case r.Rules == nil && r.IsFree(col):
		r.Decide(col, state)
	case r.Rules == nil:
	case state == Taken:
		r.Narrow(col, count+1, MaxRepeat)
	default:
		r.Narrow(col, 0, count)
	}
}

// Narrow moves the ends of a column's range inwards, to some counts or as far towards them as it reaches.
func (r *Residual) Narrow(col, low, high int32) {
	old := r.spans[col]
	low = min(max(low, old.low), old.high)
	next := span{low, max(min(high, old.high), low)}
	if next != old {
		r.trail, r.before = append(r.trail, col), append(r.before, old)
		r.moveRange(col, next)
	}
}

// moveRange also queues the rows that may now force something.
func (r *Residual) moveRange(col int32, next span) {
	old := r.spans[col]
	r.spans[col] = next
	r.setState(col, next)
	rows, amounts := r.Col(col)
	r.steps += 10 + 3*len(rows)
	if raised := int64(next.low - old.low); raised != 0 {
		r.spent += raised * r.Cost[col]
		for k, row := range rows {
			own := &r.margins[row]
			own.lacking -= raised * amounts[k]
			own.room -= raised * amounts[k]
			open := int32(min(max(own.lacking, 0), 1))
			r.openRows += int(open - r.need[row])
			r.need[row] = open
			if raised > 0 && own.room < own.swing {
				r.enqueue(row)
			}
		}
	}
	if lowered := int64(old.high - next.high); lowered != 0 {
		for k, row := range rows {
			own := &r.margins[row]
			own.spare -= lowered * amounts[k]
			if own.spare < own.swing && lowered > 0 && own.lacking > 0 {
				r.enqueue(row)
			}
		}
	}
}

func (r *Residual) setState(col int32, now span) {
	if r.state[col] == Free {
		r.free--
	}
	switch {
	case now.low < now.high:
		r.state[col] = Free
		r.free++
	case now.low > 0:
		r.state[col] = Taken
	default:
		r.state[col] = Dropped
	}
}

func (r *Residual) enqueue(row int32) {
	if own := &r.margins[row]; !own.isQueued {
		own.isQueued, r.thinRows = true, append(r.thinRows, row)
	}
}

// propagateRanges narrows each column to what fits into its rows' room, and to what they cannot spare.
func (r *Residual) propagateRanges() bool {
	for len(r.thinRows) > 0 {
		row := r.thinRows[len(r.thinRows)-1]
		own := &r.margins[row]
		if own.room < 0 || own.spare < 0 || own.room < own.lacking {
			return false
		}
		own.isQueued, r.thinRows = false, r.thinRows[:len(r.thinRows)-1]
		if own.room < own.swing || own.spare < own.swing && own.lacking > 0 {
			r.narrowBy(row)
		}
	}
	return true
}

func (r *Residual) narrowBy(row int32) {
	own := &r.margins[row]
	cols, amounts := r.Row(row)
	r.steps += 10 + len(cols)
	for k, col := range cols {
		if r.state[col] != Free {
			continue
		}
		s, amount := r.spans[col], amounts[k]
		whole := int64(s.high-s.low) * amount
		if whole <= own.room && whole <= own.spare {
			continue
		}
		if own.room < 0 || own.spare < 0 { // it has been queued again
			return
		}
		if whole > own.room {
			r.Narrow(col, s.low, s.low+quotient(own.room, amount))
		} else {
			r.Narrow(col, s.high-quotient(own.spare, amount), s.high)
		}
	}
}

// quotient spares the division where it is 0, as it mostly is.
func quotient(total, amount int64) int32 {
	if total < amount {
		return 0
	}
	return int32(total / amount)
}

func (r *Residual) undoRanges(length int) {
	for i := len(r.trail) - 1; i >= length; i-- {
		r.moveRange(r.trail[i], r.before[i])
	}
	for _, row := range r.thinRows {
		r.margins[row].isQueued = false
	}
	r.trail, r.before, r.thinRows = r.trail[:length], r.before[:length], r.thinRows[:0]
}

// tightestRow is ShortestRow for a ruled matrix: the open row that can spare the fewest of its largest columns.
func (r *Residual) tightestRow() int32 {
	tightest, least := int32(-1), math.Inf(1)
	for row := range r.margins {
		if own := &r.margins[row]; own.lacking > 0 && float64(own.spare) < least*float64(own.swing) {
			tightest, least = int32(row), float64(own.spare)/float64(own.swing)
		}
	}
	r.steps += 2 * len(r.margins)
	return tightest
}

// AppendTaken appends the partial solution, ascending.
func (r *Residual) AppendTaken(cols []int32) []int32 {
	if r.Rules == nil {
		return r.AppendCols(cols, Taken)
	}
	for col, s := range r.spans {
		cols = AppendTimes(cols, int32(col), s.low)
	}
	return cols
}

// AppendLiveRows appends the rows that some choice within the ranges would break, ascending.
func (r *Residual) AppendLiveRows(rows []int32) []int32 {
	if r.Rules == nil {
		return r.AppendOpenRows(rows)
	}
	for row := range int32(r.NumRows()) {
		if !r.IsSettled(row) {
			rows = append(rows, row)
		}
	}
	return rows
}

// Remainder returns what the partial solution leaves of some rows and columns of a ruled matrix. newRow must be the
// inverse of rows.
func (r *Residual) Remainder(rows, newRow, cols []int32) *Matrix {
	repeats := make([]int32, len(cols))
	for i, col := range cols {
		repeats[i] = r.spans[col].high - r.spans[col].low
	}
	sub := r.SubRuled(rows, newRow, cols, repeats)
	for i, row := range rows {
		sub.Rules.Need[i] = max(r.margins[row].lacking, 0)
		if sub.Rules.Most[i] != NoMost {
			sub.Rules.Most[i] = r.margins[row].room
		}
	}
	return sub
}

// On returns the same ranges on a ruled matrix that has only the first of the rows. The residual must be propagated.
func (r *Residual) On(m *Matrix) *Residual {
	other := NewResidual(m)
	for col, s := range r.spans {
		other.Narrow(int32(col), s.low, s.high)
	}
	other.Propagate()
	return other
}
