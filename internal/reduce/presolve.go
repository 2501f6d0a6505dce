// Package reduce shrinks a covering problem while keeping one of its cheapest covers.
//
// Each rule is applied to the problem as the earlier ones left it, and keeps a
// cheapest cover of that problem. So no combination of them loses the last one.
// A rule's file gives the argument, and swaps the audit's witness as that says.
// Each says for which rows it holds. Under a limit, a column that stands in for another must use no more.
package reduce

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/hugepage"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/work"
)

// Keep says which covers a reduction must not lose.
type Keep int

// What a reduction can keep. To keep all is to keep those from which no column can be dropped.
const (
	OneCheapest Keep = iota
	AllCheapest
	AllIrredundant
	// OneLogged is OneCheapest for a proof, with only the rules that one can follow. The result lists their swaps.
	OneLogged
	// AllLogged is AllIrredundant likewise, and needs no swaps. Below a cutoff, each would take the checker very long.
	AllLogged
)

// Dominance tests are quadratic at worst. They get this much work for each
// entry, and as much again for each entry that they remove.
const (
	workPerEntry = 24
	baseWork     = 100_000
	mostWork     = 100_000_000 // in all, so that a first cover of a huge problem comes soon
	mostChecking = 20_000_000  // a few seconds of the checker's time
)

// reducer tracks the live rows and columns, and queues those that have shrunk:
// only a row that shrank can newly dominate, and only such a column be dominated.
type reducer struct {
	*matrix.Matrix
	keep          Keep
	isLogged      bool
	swaps         []proof.Swap
	checking      int // the entries that the checker will go through for them
	rows, cols    side
	taken         []int32
	need          []int32 // what each row still needs; nil for a matrix whose rows need 1
	budget, spent int
	meter         *work.Meter
	witness       *audit.Witness
	own           []int32 // the live items of the list under test
	partners      []int32
	present       []bool // scratch for standsIn: the columns that a cover is sure to have
}

// side is the state of either the rows or the columns.
type side struct {
	lists     *matrix.Lists
	live      []bool
	size      []int32
	signature []uint64 // a bit for each item, hashed; it may keep bits of dead ones
	queued    []bool
	queue     []int32
}

func newSide(lists *matrix.Lists, meter *work.Meter) side {
	n := lists.Len()
	s := side{
		lists: lists, live: make([]bool, n), size: hugepage.Make[int32](n, n),
		signature: hugepage.Make[uint64](n, n), queued: make([]bool, n), queue: matrix.Identity(n),
	}
	for i := int32(0); int(i) < n && !meter.Stopped(); i++ {
		s.live[i], s.queued[i], s.size[i], s.signature[i] = true, true, lists.Size(i), signature(lists.At(i))
	}
	return s
}

func signature(items []int32) uint64 {
	if len(items) > 64 { // it would tell little
		return math.MaxUint64
	}
	var bits uint64
	for _, item := range items {
		bits |= 1 << (uint32(item) * 0x9e3779b1 >> 26)
	}
	return bits
}

// drain visits the live members of the queue, and empties it.
func (s *side) drain(meter *work.Meter, visit func(int32)) {
	for next := 0; next < len(s.queue) && !meter.Stopped(); next++ {
		i := s.queue[next]
		s.queued[i] = false
		if s.live[i] {
			visit(i)
		}
	}
	s.queue = s.queue[:0]
}

func (s *side) survivors() []int32 {
	alive := make([]int32, 0, len(s.live))
	for i, live := range s.live {
		if live {
			alive = append(alive, int32(i))
		}
	}
	return alive
}

// Presolve applies the rules that keep allows to m until none applies or their budget is spent. It returns nil if the
// meter is stopped. The witness of m, if there is one, is swapped for one that the result keeps. Unless m is ruled, no
// row may need more than it has.
func Presolve(m *matrix.Matrix, keep Keep, witness *audit.Witness, meter *work.Meter) *Problem {
	r := &reducer{
		Matrix: m, keep: keep, rows: newSide(&m.Rows, meter), cols: newSide(&m.Cols, meter),
		budget: baseWork + workFor(m.Entries()), meter: meter, witness: witness, need: slices.Clone(m.Needs),
	}
	switch keep {
	case OneLogged:
		r.keep, r.isLogged = OneCheapest, true
	case AllLogged:
		r.keep, r.isLogged = AllIrredundant, true
	default:
	}
	if m.IsRuled() {
		return presolveRuled(r, keep)
	}
	r.rows.drain(meter, r.takeIfEssential)
	if meter.Stopped() {
		return nil
	}
	r.rows.queue = r.rows.survivors()
	for _, row := range r.rows.queue {
		r.rows.queued[row] = true
	}
	if r.keep == OneCheapest && len(m.Limits) == 0 && !meter.Stopped() {
		r.dropReplaceable()
	}
	if m.IsGraph() {
		r.settleEdges()
	}
	for len(r.rows.queue)+len(r.cols.queue) > 0 {
		r.rows.drain(meter, r.visitRow)
		r.cols.drain(meter, r.visitColumn)
	}
	meter.SpendEach(m.Entries(), 6)
	if meter.Stopped() {
		return nil
	}
	rest := Restrict(m, r.rows.survivors(), r.cols.survivors(), r.taken, meter.Stopped)
	if rest != nil {
		rest.Swaps = r.swaps
	}
	return rest
}

// log notes that a column is taken or dropped, where a cover that disagrees would change some others too. A needless
// column matters only to later swaps.
func (r *reducer) log(col int32, isTaken bool, others ...int32) {
	if r.isLogged && r.keep == OneCheapest {
		r.swaps = append(r.swaps, proof.Swap{Col: col, IsTaken: isTaken, Others: slices.Clone(others)})
		steps := r.Rows.EntriesOf(r.Cols.At(col)) + len(r.swaps) // it propagates the earlier ones anew
		r.checking = min(r.checking+steps, mostChecking)
	}
}

// workFor returns the tests' allowance for so many entries. It fits an int of 32 bits.
func workFor(entries int) int { return workPerEntry * min(entries, mostWork/workPerEntry) }

func (r *reducer) canAfford() bool { return r.spent < r.budget && r.checking < mostChecking }

func (r *reducer) visitRow(row int32) {
	r.takeIfEssential(row)
	if r.rows.live[row] && r.canAfford() {
		r.removeRowsDominatedBy(row)
	}
}

func (r *reducer) visitColumn(col int32) {
	switch {
	case r.cols.size[col] == 0:
		r.removeInFavourOf("idle sets", col)
	case r.keep == AllIrredundant:
	case r.keep == OneCheapest && r.isFree(col):
		r.takeInPlaceOf("free sets", col)
	case !r.hasPlainRows(col): // a cover may want both it and its stand-in
	case r.canAfford() && r.removeIfDominated(col):
	case r.keep == OneCheapest && len(r.Limits) == 0 && r.canAffordPairs():
		r.takePartnerInPlaceOf(col)
	}
}

// isFree reports whether a column costs nothing and uses nothing.
func (r *reducer) isFree(col int32) bool {
	return r.Cost[col] == 0 && !slices.ContainsFunc(r.Limits, func(l matrix.Limit) bool { return l.Use[col] > 0 })
}

func (r *reducer) needOf(row int32) int32 {
	if r.need == nil {
		return 1
	}
	return r.need[row]
}

// hasPlainRows reports whether each live row of a column needs just one more.
func (r *reducer) hasPlainRows(col int32) bool {
	needsSeveral := func(row int32) bool { return r.rows.live[row] && r.need[row] > 1 }
	return r.need == nil || !slices.ContainsFunc(r.Cols.At(col), needsSeveral)
}

func (r *reducer) take(col int32) {
	r.taken = append(hugepage.Grow(r.taken, 1), col)
	for _, row := range r.Cols.At(col) {
		switch {
		case !r.rows.live[row]:
		case r.needOf(row) == 1:
			r.removeRow(row)
		default:
			r.lowerNeed(row)
		}
	}
	r.cols.live[col] = false
}

// lowerNeed counts a taken column towards a row that needs more. Once that is plain, its columns get another look.
func (r *reducer) lowerNeed(row int32) {
	r.need[row]--
	r.rows.size[row]--
	r.rows.enqueue(row)
	if r.need[row] == 1 {
		for _, col := range r.Rows.At(row) {
			r.cols.enqueue(col)
		}
	}
}

func (s *side) enqueue(i int32) {
	if !s.queued[i] {
		s.queued[i] = true
		s.queue = append(s.queue, i)
	}
}

func (r *reducer) removeRow(row int32)    { r.remove(&r.rows, &r.cols, row) }
func (r *reducer) removeColumn(col int32) { r.remove(&r.cols, &r.rows, col) }

func (r *reducer) remove(from, across *side, i int32) {
	from.live[i] = false
	r.budget = min(r.budget+workFor(int(from.size[i])), mostWork)
	for _, item := range from.lists.At(i) {
		across.size[item]--
		across.enqueue(item)
	}
}

// removeInFavourOf removes a column, for which others can stand in.
func (r *reducer) removeInFavourOf(rule string, col int32, standIns ...int32) {
	if r.witness.Has(col) {
		r.witness.Swap(rule, []int32{col}, standIns)
	}
	if len(standIns) > 0 { // a proof can leave an idle column open
		r.log(col, false, standIns...)
	}
	r.removeColumn(col)
}

// takeInPlaceOf takes a column. A cover that lacks it can have it in place of the others.
func (r *reducer) takeInPlaceOf(rule string, col int32, others ...int32) {
	if r.witness != nil && !r.witness.Has(col) {
		r.witness.Swap(rule, others, []int32{col})
	}
	r.log(col, true, others...)
	r.take(col)
}
