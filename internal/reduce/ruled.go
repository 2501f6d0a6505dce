package reduce

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// ruledReducer narrows the ranges of a ruled matrix's columns. Its rules all rest on one fact: no amount is negative,
// so taking a column less often can only leave a need unmet, and taking it more often can only pass a most.
//
// A row that is removed follows from the live ones, so the rules look only at those.
type ruledReducer struct {
	*reducer
	box       *matrix.Residual
	followed  int // the length of its trail
	isRefuted bool
}

func presolveRuled(base *reducer, keep Keep) *Problem {
	if base.meter.Stopped() {
		return nil
	}
	r := &ruledReducer{reducer: base, box: matrix.NewResidual(base.Matrix)}
	r.budget = baseWork + workFor(r.Entries())/ruledShare
	r.propagate()
	for len(r.rows.queue)+len(r.cols.queue) > 0 {
		r.rows.drain(r.meter, r.visitRow)
		r.cols.drain(r.meter, r.visitColumn)
	}
	r.meter.Spend(r.box.TakeSteps())
	r.meter.SpendEach(r.Entries(), 12)
	switch {
	case r.meter.Stopped():
		return nil
	case r.isRefuted:
		refuted := Whole(r.Matrix)
		refuted.IsRefuted, refuted.Swaps = true, r.swaps
		return refuted
	}
	rest := restOf(r.box, slices.DeleteFunc(r.rows.survivors(), r.box.IsSettled), nil)
	rest.Swaps = r.swaps
	if rest.Matrix.IsRuled() {
		return rest
	}
	return rest.presolved(keep, r.witness, r.meter)
}

// ruledShare is the part of the usual budget that the tests get. They remove less here.
const ruledShare = 4

// presolved goes on with a problem that is no longer ruled. The witness is its parent's.
func (p *Problem) presolved(keep Keep, witness *audit.Witness, meter *work.Meter) *Problem {
	own := p.Follow(witness)
	reduced := Presolve(p.Matrix, keep, own, meter)
	if reduced == nil {
		return nil
	}
	if own != nil {
		cover := p.Lift(own.Cover().Columns())
		witness.Recount("presolve", nil, func(counts []int32) {
			clear(counts)
			for _, col := range cover {
				counts[col]++
			}
		})
	}
	return p.Then(reduced)
}

// propagate draws the consequences of the last rule, and queues what they touch.
func (r *ruledReducer) propagate() {
	if !r.box.Propagate() {
		r.isRefuted = true
		if r.witness != nil {
			r.witness.Fail("presolve, propagation", "it rules out every cover")
		}
		return
	}
	for _, col := range r.box.Trail()[r.followed:] {
		if !r.box.IsFree(col) && r.cols.live[col] {
			r.removeColumn(col)
		}
		for _, row := range r.Cols.At(col) {
			r.rows.enqueue(row)
		}
	}
	r.followed = len(r.box.Trail())
	r.witness.CheckFixings("presolve, propagation", r.box, math.MaxInt64)
}

func (r *ruledReducer) visitRow(row int32) {
	switch {
	case r.isRefuted:
	case r.box.IsSettled(row):
		r.removeRow(row)
	case r.canAfford() && r.countsColumns(row):
		r.compareWithWider(row)
	}
}

// countsColumns reports whether each free column gives a row 1.
func (r *ruledReducer) countsColumns(row int32) bool {
	cols, amounts := r.Row(row)
	for k := 0; k < len(cols) && r.HasAmounts(); k++ {
		if amounts[k] != 1 && r.cols.live[cols[k]] {
			return false
		}
	}
	return true
}

// compareWithWider looks at the rows that have all the free columns of one that counts them. Such a row gets at least
// what this one lacks. If that fills it, it has no room for its other columns. If that meets its need, and its most
// cannot be passed, it says nothing more.
func (r *ruledReducer) compareWithWider(row int32) {
	lacking := r.box.Shortfall(row)
	if lacking <= 0 || lacking > 1 && r.isLogged { // past 1, it takes more than propagation to follow
		return
	}
	for _, wider := range r.prepare(&r.rows, &r.cols, row) {
		isFilled := r.box.Headroom(wider) <= lacking && !r.isLogged
		isMet := r.box.Shortfall(wider) <= lacking
		if !isFilled && !isMet || !r.rows.encloses(wider, row) || !r.holdsOwn(r.Rows.At(wider)) {
			continue
		}
		if isFilled && r.rows.size[wider] > r.rows.size[row] {
			r.dropAllButOwn(wider)
			r.rows.enqueue(row)
			return
		}
		isTwin := r.rows.size[wider] == r.rows.size[row] && r.countsColumns(wider)
		if isMet && (!r.box.CanOverflow(wider) || isTwin && r.box.Headroom(wider) >= r.box.Headroom(row)) {
			r.removeRow(wider)
		}
	}
}

func (r *ruledReducer) dropAllButOwn(row int32) {
	for _, col := range r.Rows.At(row) {
		if _, isOwn := slices.BinarySearch(r.own, col); !isOwn {
			r.limit(col, 0)
		}
	}
	r.propagate()
}

// limit lets a column be taken at most so many more times.
func (r *ruledReducer) limit(col, times int32) {
	low, _ := r.box.Range(col)
	r.box.Narrow(col, low, low+times)
}

func (r *ruledReducer) visitColumn(col int32) {
	if r.isRefuted {
		return
	}
	low, high := r.box.Range(col)
	useful := min(r.usefulTimes(col, col), high-low)
	switch {
	case useful < high-low || low == high:
		r.recount("needless repeats", col, min(r.witness.Count(col), low+useful))
		r.limit(col, useful)
		if low == high {
			r.removeColumn(col)
		} else {
			r.log(col, false)
		}
		r.cols.enqueue(col)
	case r.keep != OneCheapest:
		return
	case r.Cost[col] == 0 && !slices.ContainsFunc(r.Cols.At(col), r.isCapped):
		r.recount("free sets", col, high)
		r.log(col, true)
		r.box.Narrow(col, high, high)
	case !r.canAfford() || !r.dropIfDominated(col):
		return
	}
	r.propagate()
}

func (r *ruledReducer) recount(rule string, col, count int32) {
	if r.witness != nil && r.witness.Count(col) != count {
		r.witness.Recount(rule, nil, func(counts []int32) { counts[col] = count })
	}
}

func (r *ruledReducer) isCapped(row int32) bool { return r.rows.live[row] && r.box.CanOverflow(row) }

// usefulTimes returns how many more times a column must be taken to meet, alone, the needs of the rows that it shares
// with another. More than that is needless.
func (r *ruledReducer) usefulTimes(col, other int32) int32 {
	var times int64
	rows, amounts := r.Col(col)
	for k, row := range rows {
		if lacking := r.box.Shortfall(row); r.rows.live[row] && lacking > times*amounts[k] {
			if _, isShared := slices.BinarySearch(r.Cols.At(other), row); isShared {
				times = matrix.CeilDiv(lacking, amounts[k])
			}
		}
	}
	return int32(min(times, matrix.MaxRepeat+1))
}

// dropIfDominated drops a column if another can stand in for it: that is no dearer, gives each need no less and each
// most no more, and can meet all the first one's needs alone. A cover swaps the first for the other as often as the
// other's range allows, and after that has no more use for the first.
func (r *ruledReducer) dropIfDominated(col int32) bool {
	for _, other := range r.prepare(&r.cols, &r.rows, col) {
		if r.Cost[other] > r.Cost[col] || !r.cols.encloses(other, col) || !r.standsIn(other, col) {
			continue
		}
		if other > col && r.Cost[other] == r.Cost[col] && r.standsIn(col, other) {
			col, other = other, col // of two equal columns, users expect the first
			r.cols.enqueue(other)
		}
		low, _ := r.box.Range(col)
		if extra := r.witness.Count(col) - low; extra > 0 {
			_, high := r.box.Range(other)
			r.witness.Recount("set dominance", nil, func(counts []int32) {
				counts[col], counts[other] = low, min(counts[other]+extra, high)
			})
		}
		r.log(col, false, other)
		r.limit(col, 0)
		return true
	}
	return false
}

func (r *ruledReducer) standsIn(standIn, col int32) bool {
	rows, amounts := r.Col(col)
	others, given := r.Col(standIn)
	for len(rows)+len(others) > 0 {
		row := int32(math.MaxInt32)
		if len(rows) > 0 {
			row = rows[0]
		}
		if len(others) > 0 {
			row = min(row, others[0])
		}
		var before, after int64
		if len(rows) > 0 && rows[0] == row {
			before, rows, amounts = amounts[0], rows[1:], amounts[1:]
		}
		if len(others) > 0 && others[0] == row {
			after, others, given = given[0], others[1:], given[1:]
		}
		r.spend(6)
		mayOverflow := after > before || r.isLogged && after > 0 // the checker is slow to see that a most holds
		if r.rows.live[row] && (after < min(before, r.box.Shortfall(row)) || mayOverflow && r.box.CanOverflow(row)) {
			return false
		}
	}
	low, high := r.box.Range(standIn)
	return r.usefulTimes(standIn, col) <= high-low
}
