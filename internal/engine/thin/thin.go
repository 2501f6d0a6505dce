// Package thin leaves out the rows that so many columns hold that any fair cover has one of them, and has all the
// other engines solve the rest. In a fuzzing corpus or a test suite those rows are most of the entries. A bound
// on the rest is one on the whole, and a cover of it seldom needs anything added.
package thin

import (
	"encoding/json"
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

const (
	// A row is left out if a random choice with as many entries as the best cover would have so many of its columns, and the best cover has half that.
	ample = 10
	// It must leave out all but one entry in so many, of a matrix that has at least leastEntries.
	worthwhile, leastEntries = 3, 1 << 20
)

// Kind is the thinning.
var Kind = engine.Kind{
	Name: "thin", Role: engine.Proves, Shrinks: true,
	Suits: func(core *engine.Core) bool {
		if core.Delegate == nil || core.Entries() < leastEntries/core.Miniature/core.Miniature {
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
	Start: func(core *engine.Core) engine.Engine { return &prover{Core: core, offered: math.MaxInt64} },
}

func ampleFor(core *engine.Core) int { return max(ample/core.Miniature, 1) }

func longestKept(core *engine.Core, cover []int32) int32 {
	return int32(min(matrix.Area(ampleFor(core), core.Entries())/int64(max(core.Cols.EntriesOf(cover), 1)), math.MaxInt32))
}

type prover struct {
	*engine.Core
	run      engine.Delegate
	rows     []int32 // that are kept
	offered  int64   // the cost, in the run, of the last cover
	report   engine.Report
	nextTime work.Units // at which a cover may be offered
}

func (p *prover) Run(turn engine.Turn, meter *work.Meter) {
	const offerShare = 10 // an offer takes passes over the whole, so one part in so many of the work goes to them
	if p.run == nil {
		p.begin(meter)
	}
	cost, report := p.run.Advance(turn.Threads, meter)
	if cost < min(p.offered, p.Best.Cutoff()) && (turn.Own >= p.nextTime || report.Done || meter.Stopped()) {
		cover := greedy.Complete(p.Matrix, p.run.Cover())
		p.Best.Offer(cover)
		spent := work.For(len(cover), work.Units(20*(1+p.Entries()/p.NumCols())))
		meter.Charge(spent)
		p.offered, p.nextTime = cost, turn.Own+offerShare*spent
	}
	p.report = report
}

// notes has the rows, since another cover would leave out others.
type notes struct {
	Rows []int32         `json:"rows"`
	Run  json.RawMessage `json:"run"`
}

func (p *prover) Keep() any {
	if p.run == nil {
		return p.Kept
	}
	return notes{p.rows, p.run.Keep()}
}

func (p *prover) scarceRows() []int32 {
	cover, times := p.Best.Visible(), make([]int32, p.NumRows())
	for _, col := range cover {
		for _, row := range p.Cols.At(col) {
			times[row]++
		}
	}
	longest := longestKept(p.Core, cover)
	return slices.DeleteFunc(matrix.Identity(p.NumRows()), func(row int32) bool {
		return p.Rows.Size(row) > longest && 2*int(times[row]) >= ampleFor(p.Core)
	})
}

func (p *prover) begin(meter *work.Meter) {
	var kept notes
	if json.Unmarshal(p.Kept, &kept) != nil || len(kept.Rows) == 0 || !matrix.AreBelow(kept.Rows, p.NumRows()) {
		kept = notes{Rows: p.scarceRows()}
	}
	p.rows = kept.Rows
	var rows matrix.Lists
	for _, row := range p.rows {
		rows.Add(p.Rows.At(row)...)
	}
	m := matrix.FromRows(rows, p.Cost)
	p.run = p.Delegate(engine.Job{Matrix: m, Witness: p.Witness.On(m), Kept: kept.Run})
	meter.SpendEach(rows.Entries(), 10)
}

// Report claims nearly all the work: the run on the rest shares it out again, and to its own improvers too.
func (p *prover) Report(engine.Progress) engine.Report {
	p.report.Promise = engine.Promise{Share: engine.SoleShare, Outlook: engine.Fair}
	return p.report
}

func (p *prover) Follow(next *engine.Core) bool { return next.Entries() > p.Entries()/2 }

func (p *prover) Close() engine.Counts {
	if p.run == nil {
		return nil
	}
	p.run.Close()
	return engine.Counts{"elements left out": int64(p.NumRows() - len(p.rows))}
}
