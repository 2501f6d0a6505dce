package reduced

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce/folding"
)

const (
	// A row is left out if a random choice with as many entries as the best cover would have so many of its columns,
	// and the best cover has half that.
	ample = 10
	// Thinning must leave out all but one entry in so many, of a matrix that has at least leastEntries.
	worthwhile, leastEntries = 3, 1 << 20
)

// Thin leaves out the rows that so many columns hold that any fair cover has one of them. In a fuzzing corpus or a
// test suite those rows are most of the entries. A bound on the rest is one on the whole, and a cover of it seldom
// needs anything added.
var Thin = engine.Kind{
	Name: "thin", Role: engine.Delegates, Shrinks: true, Suits: canDelegate,
	Pays: func(core *engine.Core) bool {
		if core.Entries() < leastEntries {
			return false
		}
		entries, longest := 0, longestKept(core, core.Best.Visible())
		for row := range int32(core.NumRows()) {
			if size := core.Rows.Size(row); size <= longest {
				entries += int(size)
			}
		}
		return entries > 0 && entries <= core.Entries()/worthwhile
	},
	Start: func(core *engine.Core) engine.Engine { return start(core, thin) },
}

func longestKept(core *engine.Core, cover []int32) int32 {
	held := int64(max(core.Cols.EntriesOf(cover), 1))
	return int32(min(matrix.Area(ample, core.Entries())/held, math.MaxInt32))
}

func scarceRows(core *engine.Core) []int32 {
	cover := core.Best.Visible()
	lacking, longest := core.Lacking(cover), longestKept(core, cover)
	return slices.DeleteFunc(matrix.Identity(core.NumRows()), func(row int32) bool {
		times := 1 - lacking[row]
		return core.Rows.Size(row) > longest && 2*times >= ample
	})
}

func thin(p *prover, meter *work.Meter) *folding.Kernel {
	if len(p.notes.Rows) == 0 || !matrix.AreBelow(p.notes.Rows, p.NumRows()) {
		p.notes = notes{Rows: scarceRows(p.Core)}
	}
	var rows matrix.Lists
	for _, row := range p.notes.Rows {
		rows.Add(p.Rows.At(row)...)
	}
	meter.SpendEach(rows.Entries(), 10)
	m := matrix.FromRows(rows, p.Cost)
	complete := func(cover []int32) []int32 { return greedy.Complete(p.Matrix, cover) }
	return &folding.Kernel{Matrix: m, Witness: p.Witness.On(m), Lift: complete}
}
