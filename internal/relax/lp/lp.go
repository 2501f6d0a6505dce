// Package lp solves the linear relaxation of a covering problem with the dual
// simplex method. It is only a source of multipliers and of hints for
// branching: package bound decides what they prove.
package lp

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/simplex"
)

// Status says why Solve returned.
type Status = simplex.Status

// The outcomes of Solve.
const (
	Optimal     = simplex.Optimal
	AboveTarget = simplex.AboveTarget
	Unfinished  = simplex.Unfinished
	Stuck       = simplex.Stuck
	Infeasible  = simplex.Infeasible
)

// Branch describes a column of which the LP's solution has more than the residual takes: Floor times, and then a Value
// of up to 1. To take it is to have more than the floor, and to drop it is to have no more.
type Branch struct {
	Col      int32
	Floor    int32
	Value    float64
	TakeGain float64 // estimates of the rise in the objective
	DropGain float64
}

func newBranch(col int32, value, length, tolerance float64) Branch {
	branch := Branch{Col: col, Value: value, DropGain: value / length}
	if value < 1-tolerance {
		branch.TakeGain = (1 - value) / length
	}
	return branch
}

// Relaxation is the LP of one search node, with a basis that is dual feasible.
type Relaxation interface {
	// Follow applies the decisions that the residual has gained since the last
	// call. The residual must be propagated and feasible.
	Follow(r *matrix.Residual, meter *work.Meter)

	// Solve pivots until the objective, which includes the spent cost, is optimal or above target.
	// After Infeasible, the multipliers are ones that pass the cutoff or, for a ruled matrix, refute it.
	Solve(target float64, meter *work.Meter) Status

	Objective() float64
	AppendMultipliers(multipliers []bound.Multiplier) []bound.Multiplier
	// AppendBranches lists only columns that are free.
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
