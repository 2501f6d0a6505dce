package engine

import (
	"encoding/json"
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/reduce"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// Core is what is left of one component for covers below the cutoff, as one engine sees it.
// Its matrix has no empty row, but may have no cover, and its costs add up to at most 2^53.
type Core struct {
	*matrix.Matrix
	*Knowledge
	Best    *incumbent.Incumbent
	Witness *audit.Witness // this engine's own, or nil
	Proof   *proof.View    // or nil
	Seed    uint64
	Thread  int // of an improver
	// Kept is the notes of a Keeper of this kind, or nil. They may be another release's: those that make no sense are
	// ignored.
	Kept json.RawMessage
	// Solve runs all the engines on a small matrix, and returns a cover and a bound. The cover is nil if a ruled
	// matrix showed none below the ceiling. Solve is nil inside such a run.
	Solve func(piece Piece, meter *work.Meter) (cover []int32, bound int64)
	// Delegate starts a run of all the engines on a plain matrix, to go on in this one's turns. It is nil inside a run
	// that a plain core has delegated.
	Delegate func(Job) Delegate

	argument *proof.Node
}

// Piece is what Solve is given.
type Piece struct {
	Matrix  *matrix.Matrix
	Effort  work.Units // about the most work that it gets
	Ceiling int64      // if the matrix is ruled, only cheaper covers are of interest
}

// Job is what Delegate is given.
type Job struct {
	Matrix  *matrix.Matrix
	Start   []int32         // ascending columns to complete to a first cover
	Floor   int64           // no cover costs less
	Witness *audit.Witness  // or nil
	Kept    json.RawMessage // its notes, which it goes on from if they are of this matrix
}

// Delegate is such a run.
type Delegate interface {
	// Advance works until the meter is exhausted, and returns the cost of the best cover, or the greatest integer.
	Advance(threads int, meter *work.Meter) (int64, Report)
	Cover() []int32
	Keep() json.RawMessage
	Close()
}

// Knowledge is what the engines on one core share. What one writes in its turn, the others may read only in Report, or
// in their own role's turns.
type Knowledge struct {
	// The rows' prices. Improvers and the engines that need prices always have them: for a ruled core, in the Root.
	Ascent *bound.Ascent
	Root   *lp.Root
	Group  *symmetry.Group // nil until it has been looked for
	Open   []Subproblem    // what a Brancher starts from
	// Resumed says that Open is a search under way, which is not to be started over.
	Resumed bool
	// Fleeting says that Open is soon replaced, so that a search should leave few subproblems.
	Fleeting bool
}

// Opening returns what a Brancher starts from, or starts over from. With a proof, that is the root of a new argument,
// which takes the place of an earlier one.
func (c *Core) Opening() []Subproblem {
	if c.Proof == nil {
		return c.Open
	}
	c.argument.Abandon()
	c.argument = c.Proof.Argue()
	return []Subproblem{{Node: c.argument}}
}

// Symmetric reports whether most columns are known to be images of others.
func (c *Core) Symmetric() bool { return c.Group != nil && c.Group.Orbits.Merged() > c.NumCols()/2 }

// IsWide reports whether the columns far outnumber the rows.
func (c *Core) IsWide() bool {
	const widePerRow = 20
	return int64(c.NumCols()) > matrix.Area(c.NumRows(), widePerRow)
}

// HasShortRows reports whether the rows have few columns, as in maps, meshes and networks.
func (c *Core) HasShortRows() bool {
	const mostEntriesPerRow = 8
	return int64(c.Entries()) <= matrix.Area(c.NumRows(), mostEntriesPerRow)
}

// Promising returns the columns that are worth an improver's time: where they far
// outnumber the rows, the best cover's and each row's few of least reduced cost.
func (c *Core) Promising(perRow int, meter *work.Meter) (*matrix.Matrix, *incumbent.Incumbent) {
	if int64(c.NumCols()) <= matrix.Area(c.NumRows(), perRow)/2 {
		return c.Matrix, c.Best
	}
	rows := matrix.Identity(c.NumRows())
	cols := append(bound.Promising(c.Matrix, rows, c.Ascent.Prices(), perRow, meter), c.Best.Visible()...)
	slices.Sort(cols)
	few := reduce.Restrict(c.Matrix, rows, slices.Compact(cols), nil, nil)
	return few.Matrix, c.Best.Through(few)
}

// IsNested reports whether the core is of a run that solves a piece for another, and so can start none itself.
func (c *Core) IsNested() bool { return c.Solve == nil }
