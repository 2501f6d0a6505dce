// Package lp solves the linear relaxation of a covering problem with the dual
// simplex method. It is only a source of multipliers and of hints for
// branching: package bound decides what they prove.
package lp

import (
	"github.com/minic-solver/minic/internal/bound"
	"github.com/minic-solver/minic/internal/matrix"
	"github.com/minic-solver/minic/internal/work"
)

// Status says why Solve returned.
type Status uint8

// The outcomes of Solve.
const (
	Optimal     Status = iota
	AboveTarget        // the objective passed the target
	Unfinished         // out of work; Solve may be called again
	Stuck              // rounding errors left no pivot to take, or the pivots go in circles
)

// Branch describes a column with a positive value in the LP's solution.
type Branch struct {
	Col      int32
	Value    float64
	TakeGain float64 // estimates of the rise in the objective
	DropGain float64
}

// Relaxation is the LP of one search node, with a basis that is dual feasible.
type Relaxation interface {
	// Follow applies the decisions that the residual has gained since the last
	// call. The residual must be propagated and feasible.
	Follow(r *matrix.Residual, meter *work.Meter)

	// Solve pivots until the objective, which includes the spent cost, is optimal or above target.
	Solve(target float64, meter *work.Meter) Status

	Objective() float64
	AppendMultipliers(multipliers []bound.Multiplier) []bound.Multiplier
	AppendBranches(branches []Branch, meter *work.Meter) []Branch

	// Clone returns a copy, without the rows that the residual has covered.
	Clone(r *matrix.Residual, meter *work.Meter) Relaxation

	// Renumber follows the residual into another matrix.
	Renumber(newRow, newCol []int32)

	// Bytes returns the memory that is held until Release.
	Bytes() int

	// Release hands the storage back to the factory.
	Release()
}

// Factory makes relaxations for one goroutine, and recycles their storage.
type Factory interface {
	// Fits reports whether the residual is small enough for New.
	Fits(r *matrix.Residual) bool

	// New returns the relaxation of a propagated and feasible residual.
	New(r *matrix.Residual, meter *work.Meter) Relaxation

	// Adopt takes over another factory's relaxation, if it has the same precision.
	Adopt(relaxation Relaxation) bool
}

// singlePrecisionLimit is the cost up to which float32 tells apart bounds that
// differ by a small part of one unit. It is twice as fast as float64.
const singlePrecisionLimit = 1 << 12

// NewFactory returns a factory for the residuals of m, where covers of interest cost less than cutoff.
func NewFactory(m *matrix.Matrix, cutoff int64) Factory {
	if cutoff <= singlePrecisionLimit {
		return newWorkspace(singleTolerances, m, cutoff)
	}
	return newWorkspace(doubleTolerances, m, cutoff)
}

// IsQuick reports whether the simplex solves m's LP sooner than Lagrangian steps would come near it.
func IsQuick(m *matrix.Matrix) bool { return m.NumRows()*m.NumCols() <= 1<<20 }
