package pieces

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// exactEffort is what the exact engines get for one piece.
const exactEffort = 10 * work.Millisecond

// Repair solves pieces exactly. Where a walk needs many moves in a row to gain anything, one small proof finds them
// all. The pieces of a wide core are too large to prove.
var Repair = engine.Kind{
	Name: "repair", Role: engine.Improves,
	Suits: func(core *engine.Core) bool { return !core.IsNested() && Suits(core) },
	Pays:  func(core *engine.Core) bool { return !core.IsWide() },
	Start: func(core *engine.Core) engine.Engine { return Improver(core, &exact{core: core}) },
}

type exact struct {
	core           *engine.Core
	solved, proved int64
}

func (e *exact) Step(search *Search, meter *work.Meter) {
	search.Repair(func(piece *matrix.Matrix) ([]int32, bool) {
		cover, bound := e.core.Solve(engine.Piece{Matrix: piece, Effort: exactEffort}, meter)
		isProved := bound == piece.CostOf(cover)
		e.solved++
		if isProved {
			e.proved++
		}
		return cover, isProved
	}, meter)
}

func (e *exact) Report(progress engine.Progress, isLeading bool) engine.Report {
	switch {
	case !progress.Doubtful:
		return engine.Report{Prospect: engine.Waiting}
	case isLeading:
		return engine.Report{Prospect: engine.Even}
	}
	return engine.Report{Prospect: engine.Slight}
}

func (e *exact) Counts() engine.Counts {
	return engine.Counts{"pieces": e.solved, "pieces proved": e.proved}
}
