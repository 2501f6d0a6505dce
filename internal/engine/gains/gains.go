// Package gains proves covers of few columns, where the matrix is dense and the LP says little.
//
// A column's gain is the number of open rows that it covers. The columns that the budget allows must have
// gains that add up to all of those, which is the bound of the 1978 programs. A node tries its columns from
// the greatest gain down, and drops each after its turn, so the bound soon ends it.
package gains

import (
	"slices"
	"sync"

	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/descent"
)

const (
	name = "gains"
	// A tree deeper than mostPicks is too large for this bound.
	mostPicks = 14
	// mostBits limits a table, of which each level of each thread has one.
	mostBits = 1 << 26
)

// Kind is the search by gains.
var Kind = engine.Kind{
	Name: name, Role: engine.Branches,
	Suits: func(core *engine.Core) bool {
		area := matrix.Area(core.NumRows(), core.NumCols())
		return area > 0 && area <= mostBits && slices.Min(core.Cost) > 0 &&
			core.NumRows() <= mostPicks*int(core.Cols.Longest())
	},
	Start: func(core *engine.Core) engine.Engine {
		whole := sync.OnceValue(func() *shared {
			return &shared{tableOf(core.Matrix), bitset.FromLists(&core.Rows, core.NumCols())}
		})
		p := &prover{whole: whole, costs: slices.Sorted(slices.Values(core.Cost))}
		p.Prover = descent.New(name, core, func() descent.Search { return newSearch(core, whole()).explore })
		return p
	},
}

type prover struct {
	*descent.Prover
	whole   func() *shared
	costs   []int64 // ascending
	skimmer *skimmer
	skimmed work.Units
}

// Run gives the skimmer a small share of the work that the search looks set to take, and that early. In a cluster, the
// coordinator has done so.
func (p *prover) Run(turn engine.Turn, meter *work.Meter) {
	const share, first = 16, 300 * work.Millisecond
	if p.skimmer == nil {
		p.skimmer = newSkimmer(newSearch(p.Core, p.whole()))
	}
	_, growth := p.Standing(work.Millisecond)
	due := min(work.Units(min(growth, 1e9)*float64(work.Millisecond))/share, min(turn.Own, first)*2/3+turn.Own/share)
	skim := func(meter *work.Meter) { p.skimmer.task.Run(meter) }
	switch owed := due - p.skimmed; {
	case owed <= 0 || p.Fleeting:
	case turn.Threads == 1:
		p.skimmed += meter.Within(owed, skim)
	default: // it takes one thread for a whole turn, so that none waits
		turn.Threads--
		meter.Beside(func(meter *work.Meter) {
			p.skimmed += meter.Within(meter.Left(), skim)
		}, func(meter *work.Meter) { p.Prover.Run(turn, meter) })
		return
	}
	p.Prover.Run(turn, meter)
}

func (p *prover) Close() engine.Counts {
	if p.skimmer != nil {
		p.skimmer.task.Close()
	}
	return nil
}

// Report claims the lead if the end is near, or if it is in sight, the tree is shallow and the LP's bound is far off.
func (p *prover) Report(progress engine.Progress) engine.Report {
	const near, inSight, farOff, shallow = 10, 1e5, 0.8, 9
	report, growth := p.Standing(progress.Proving)
	picks, most := 0, min(len(p.costs), mostPicks+1)
	for spent := int64(0); picks < most && spent+p.costs[picks] < p.Best.Cutoff(); picks++ {
		spent += p.costs[picks]
	}
	switch isWeak := float64(progress.Bound) <= farOff*float64(p.Best.Cutoff()); {
	case picks > mostPicks:
		report.Outlook = engine.Hopeless
	case growth == 0:
		report.Prospect = engine.Even
	case picks > shallow && p.IsForecastHasty(progress.Proving):
		report.Prospect = engine.Unlikely
	case growth < near, picks <= shallow && isWeak && growth < inSight && !p.Symmetric():
		report.Prospect = engine.Specialist
	case growth > inSight, picks > shallow && growth > 3*near:
		report.Prospect, report.Outlook = engine.Remote, min(report.Outlook, engine.Doubtful)
	default:
		report.Prospect, report.Outlook = engine.Unlikely, min(report.Outlook, engine.Doubtful)
	}
	return report
}
