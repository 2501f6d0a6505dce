package lp

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/bound"
)

// Factory makes relaxations for one goroutine, and recycles their storage.
type Factory struct {
	dense        denseFactory
	sparse       revised
	tableauBytes int64
}

type denseFactory interface {
	bytesFor(r *matrix.Residual) int64
	start(r *matrix.Residual, meter *work.Meter) Relaxation
	adopt(relaxation Relaxation) bool
}

// TableauBytes is the size of tableau at which its pivots come to cost more than the revised simplex's.
const TableauBytes = 4 << 20

// singlePrecisionLimit is the cost up to which float32 tells apart bounds that
// differ by a small part of one unit. It is twice as fast as float64.
const singlePrecisionLimit = 1 << 12

// NewFactory returns a factory for the residuals of m, where covers of interest cost less
// than cutoff. Those whose tableau would be larger than tableauBytes get the revised simplex.
func NewFactory(m *matrix.Matrix, cutoff int64, tableauBytes int) *Factory {
	f := &Factory{tableauBytes: int64(tableauBytes)}
	n := numbersFor(m, cutoff)
	f.sparse.numbers, f.sparse.Tolerance = n, n.tolerance
	if cutoff <= singlePrecisionLimit {
		f.dense = newWorkspace(singleTolerances, m, n)
	} else {
		f.dense = newWorkspace(doubleTolerances, m, n)
	}
	return f
}

// New returns the relaxation of a propagated and feasible residual. If it is large, guessed prices choose the first
// columns.
func (f *Factory) New(r *matrix.Residual, guess func() *bound.Ascent, meter *work.Meter) Relaxation {
	if f.dense.bytesFor(r) <= f.tableauBytes {
		return f.dense.start(r, meter)
	}
	b := &basis{revised: &f.sparse}
	b.loaded = nil
	b.begin(r, guess(), meter)
	return b
}

// Outgrown reports whether a residual has become so small that a new tableau would soon pay for itself.
func (f *Factory) Outgrown(relaxation Relaxation, r *matrix.Residual) bool {
	return IsSparse(relaxation) && !r.IsRuled() && f.dense.bytesFor(r) <= f.tableauBytes/4
}

// IsSparse reports whether a relaxation is solved by the revised simplex.
func IsSparse(relaxation Relaxation) bool {
	_, isSparse := relaxation.(*basis)
	return isSparse
}

// Adopt takes over a relaxation that another factory made and no longer follows, if it can.
func (f *Factory) Adopt(relaxation Relaxation) bool {
	if b, isSparse := relaxation.(*basis); isSparse {
		b.revised = &f.sparse
		return true
	}
	return f.dense.adopt(relaxation)
}

// IsQuick reports whether the simplex solves m's LP sooner than Lagrangian steps would come near it.
func IsQuick(m *matrix.Matrix) bool { return matrix.Area(m.NumRows(), m.NumCols()) <= 1<<20 }
