package enginetest

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// Eager returns engines that start wherever they can, whether or not it pays. They are told of so many times the work
// that has been done, and that no proof is in sight. A small problem then reaches what they do late on a large one.
func Eager(kinds []*engine.Kind, factor work.Units) (all []*engine.Kind) {
	for _, kind := range kinds {
		copied := *kind
		copied.Pays = nil
		copied.Start = func(core *engine.Core) engine.Engine {
			e := eager{kind.Start(core), factor}
			switch own := e.Engine.(type) {
			case engine.Brancher:
				return eagerBrancher{e, own}
			case engine.Keeper:
				return eagerKeeper{e, own}
			}
			return e
		}
		all = append(all, &copied)
	}
	return all
}

type eager struct {
	engine.Engine
	factor work.Units
}

type eagerBrancher struct {
	eager
	brancher
}

type brancher interface {
	Frontier() []engine.Subproblem
	Replace([]engine.Subproblem)
}

type eagerKeeper struct {
	eager
	keeper
}

type keeper interface{ Keep() any }

func (e eager) magnify(progress engine.Progress) engine.Progress {
	progress.Proving *= e.factor
	progress.Improving = (progress.Improving + work.Millisecond) * e.factor
	progress.Own = (progress.Own + work.Microsecond) * e.factor
	progress.Doubtful = true
	return progress
}

func (e eager) Run(turn engine.Turn, meter *work.Meter) {
	turn.Progress = e.magnify(turn.Progress)
	e.Engine.Run(turn, meter)
}

func (e eager) Report(progress engine.Progress) engine.Report {
	return e.Engine.Report(e.magnify(progress))
}
