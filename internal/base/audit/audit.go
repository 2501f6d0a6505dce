// Package audit follows a known cover, the witness, through a run, as SCIP does with its debug solution.
//
// A wrong "optimal" needs some step to discard every cover that is cheaper than the best one found.
// The check of the final cover cannot see that, but the witness can: while it costs less than the
// cutoff it is sought, and no bound, cut, fixing or learnt clause may contradict it. A step that
// keeps only one of several equally good covers must swap the witness for the one that it keeps.
//
// A nil *Witness stands for a run with no audit, and its checks all pass.
package audit

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Fault is the first step that contradicted the witness.
type Fault struct {
	Technique string
	Detail    string
}

func (f *Fault) Error() string { return f.Technique + ": " + f.Detail }

// Witness is a cover of one matrix. It is safe for concurrent use, if only one goroutine swaps at a time.
type Witness struct {
	*verdict
	matrix  *matrix.Matrix
	current atomic.Pointer[Cover]
}

// verdict is shared by the witnesses of all the matrices of a run.
type verdict struct {
	fault atomic.Pointer[Fault]
	stop  func()
}

// Cover is the witness at one moment.
type Cover struct {
	Counts []int32 // by column
	Cost   int64
}

// Columns returns the cover's columns, ascending.
func (c *Cover) Columns() []int32 { return matrix.Listed(c.Counts) }

// New returns the witness for a cover of m. At the first fault, stop is called.
func New(m *matrix.Matrix, cover []int32, stop func()) *Witness {
	return (&Witness{verdict: &verdict{stop: stop}}).Instead(m, cover)
}

// Instead returns another witness of the same run, or nil if the columns do not cover m.
func (w *Witness) Instead(m *matrix.Matrix, cols []int32) *Witness {
	if w == nil {
		return nil
	}
	cols = m.WithMisses(cols)
	if !m.IsCover(cols) {
		return nil
	}
	other := &Witness{verdict: w.verdict, matrix: m}
	other.current.Store(&Cover{m.Counts(cols), m.CostOf(cols)})
	return other
}

// Copy returns a witness whose swaps are its own.
func (w *Witness) Copy() *Witness {
	if w == nil {
		return nil
	}
	return w.On(w.matrix)
}

// On returns a copy for the same columns, with other costs or fewer rows.
func (w *Witness) On(m *matrix.Matrix) *Witness {
	if w == nil {
		return nil
	}
	return w.Instead(m, w.Cover().Columns())
}

// Cover returns the witness as it is now. It must not be nil.
func (w *Witness) Cover() *Cover { return w.current.Load() }

// Has reports whether there is a witness, and it has a column.
func (w *Witness) Has(col int32) bool { return w.Count(col) > 0 }

// Count returns how often the witness takes a column, or 0 if there is none.
func (w *Witness) Count(col int32) int32 {
	if w == nil {
		return 0
	}
	return w.Cover().Counts[col]
}

// IsSought reports whether there is a witness, and it costs less than the cutoff.
func (w *Witness) IsSought(cutoff int64) bool { return w != nil && w.Cover().Cost < cutoff }

// Fail ends the run, unless an earlier fault has.
func (w *Witness) Fail(technique, format string, args ...any) {
	if w.fault.CompareAndSwap(nil, &Fault{technique, fmt.Sprintf(format, args...)}) {
		w.stop()
	}
}

// Err returns the run's first fault, or nil.
func (w *Witness) Err() error {
	if w == nil || w.fault.Load() == nil {
		return nil
	}
	return w.fault.Load()
}

// CheckBound checks a bound on a set of covers that holds the witness.
func (w *Witness) CheckBound(technique string, bound int64) {
	if w != nil && bound > w.Cover().Cost {
		w.Fail(technique, "its bound of %d is above the known cover, which costs %d there", bound, w.Cover().Cost)
	}
}

// CheckCuts checks inequalities that should hold for every cover.
func (w *Witness) CheckCuts(technique string, cuts []matrix.Cut) {
	for i := 0; w != nil && i < len(cuts); i++ {
		held := slices.DeleteFunc(slices.Clone(cuts[i].Cols), func(col int32) bool { return !w.Has(col) })
		if len(held) < int(cuts[i].Need) {
			w.Fail(technique, "a cut asks for %d of its sets, and the known cover has %d", cuts[i].Need, len(held))
		}
	}
}

// CheckRows checks a ruled matrix that has gained cuts.
func (w *Witness) CheckRows(technique string, m *matrix.Matrix) {
	if w != nil && !m.IsCover(w.Cover().Columns()) {
		w.Fail(technique, "a cut rules out the known cover")
	}
}

// CheckFixings checks decisions that should hold for every cover below the cutoff.
func (w *Witness) CheckFixings(technique string, r *matrix.Residual, cutoff int64) {
	isAgainst := func(col int32) bool {
		low, high := r.Range(col)
		return w.Count(col) < low || w.Count(col) > high
	}
	if w.IsSought(cutoff) && slices.ContainsFunc(r.Trail(), isAgainst) {
		w.Fail(technique, "it fixes a set against the known cover, which costs %d there, below the cutoff of %d",
			w.Cover().Cost, cutoff)
	}
}

// Swap takes some columns out of the witness, and then puts others in. The result must be a cover, and no dearer.
func (w *Witness) Swap(technique string, out, in []int32) {
	if w == nil {
		return
	}
	w.Recount(technique, out, func(counts []int32) {
		for _, col := range out {
			counts[col] = 0
		}
		for _, col := range in {
			counts[col] = 1
		}
	})
}

// Recount is Swap for any change to the counts. Only those of some columns may fall.
func (w *Witness) Recount(technique string, out []int32, change func(counts []int32)) {
	before := w.Cover()
	after := &Cover{Counts: slices.Clone(before.Counts)}
	change(after.Counts)
	for col, count := range after.Counts {
		after.Cost += int64(count) * w.matrix.Cost[col]
	}
	switch {
	case !w.stillCovers(after, out):
		w.Fail(technique, "it swaps the known cover for sets that are no cover")
	case after.Cost > before.Cost:
		w.Fail(technique, "it swaps the known cover, which costs %d there, for one that costs %d",
			before.Cost, after.Cost)
	default:
		w.current.Store(after)
	}
}

// stillCovers checks the limits, and the rows of the columns that have left a cover.
func (w *Witness) stillCovers(cover *Cover, out []int32) bool {
	if w.matrix.IsRuled() {
		return w.matrix.IsCover(cover.Columns())
	}
	for _, col := range out {
		for _, row := range w.matrix.Cols.At(col) {
			lacking := w.matrix.NeedOf(row)
			for _, other := range w.matrix.Rows.At(row) {
				lacking -= cover.Counts[other]
			}
			if lacking > 0 {
				return false
			}
		}
	}
	isPassed := func(limit matrix.Limit) bool { return limit.UseOf(cover.Columns()) > limit.Most }
	return !slices.ContainsFunc(w.matrix.Limits, isPassed)
}
