// Package plain lends the specialists to a problem that is nearly plain. It has all the engines solve a plain
// relaxation, in which each row needs one set and none may be missed.
//
// Where a few rows need more, the relaxation's bound holds for the whole. If its best cover meets those needs too,
// that is optimal. If not, plain rows are added that rule the cover out, and it is solved again (needs.go).
// Where a few rows may be missed, the bound holds less what missing them can save (misses.go).
// Where a few rows have amounts or mosts, the bound holds too, and the best cover is optimal if it keeps to them.
package plain

import (
	"encoding/json"
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// Kind is the relaxation.
var Kind = engine.Kind{
	Name: "plain", Role: engine.Delegates, Accepts: engine.OtherRows, Shrinks: true,
	Suits: func(core *engine.Core) bool {
		if core.Delegate == nil || core.Misses > 0 {
			return core.Delegate != nil
		}
		suitsTree := core.IsWide() && !core.IsUnicost() // the LP is then the best bound there is, and it knows needs
		if core.IsRuled() {
			return !suitsTree && hasFewRules(core.Matrix)
		}
		return len(core.Limits) == 0 && !suitsTree && isNearlyPlain(core.Matrix)
	},
	Start: func(core *engine.Core) engine.Engine {
		p := &prover{Core: core}
		if core.Misses > 0 {
			p.savings = savingsOf(core.Matrix)
		}
		return p
	},
}

type prover struct {
	*engine.Core
	savings *savings // nil where no row may be missed
	notes
	run     engine.Delegate
	offered int64 // the cost, in the run, of the last cover
	floor   int64 // no cover of the relaxation costs less
	rounds  int64
	nodes   int64 // of the rounds that are over
	report  engine.Report
}

// notes is what the relaxation has gained, and its run.
type notes struct {
	Added []shortfall     `json:"added"`
	Run   json.RawMessage `json:"run"`
}

func (p *prover) Run(turn engine.Turn, meter *work.Meter) {
	if p.rounds == 0 {
		p.prepare(meter)
	}
	if p.run == nil {
		p.beginRound(meter)
	}
	cost, report := p.run.Advance(turn.Threads, meter)
	p.floor = max(p.floor, report.Bound)
	p.report.Nodes = p.nodes + report.Nodes
	if cost < p.offered {
		p.offered = cost
		p.Best.Offer(greedy.Extend(p.Matrix, p.run.Cover(), meter))
	}
	if cost > p.floor {
		p.report.Done = report.Done
		return
	}
	var more []shortfall
	if p.hasNeeds() {
		more = shortfalls(p.Matrix, p.run.Cover(), p.Added)
	}
	p.run.Close()
	p.run, p.notes, p.nodes = nil, notes{Added: append(p.Added, more...)}, p.report.Nodes
	p.report.Done = len(more) == 0
}

// prepare starts from the notes. Otherwise it spells out the short rows, unless that would spoil a symmetry.
func (p *prover) prepare(meter *work.Meter) {
	isInvalid := func(s shortfall) bool { return !s.isOf(p.Matrix) }
	if json.Unmarshal(p.Kept, &p.notes) == nil && !slices.ContainsFunc(p.Added, isInvalid) {
		return
	}
	p.notes = notes{}
	if p.hasNeeds() && !losesSymmetry(p.Matrix, p.relaxation(), meter) {
		p.Added = spellOut(p.Matrix, shortRows(p.Matrix))
	}
}

func (p *prover) hasNeeds() bool { return p.savings == nil && !p.IsRuled() }

func (p *prover) relaxation() *matrix.Matrix {
	rows := matrix.MakeLists(p.NumRows()+len(p.Added), p.Entries())
	for row := range int32(p.NumRows()) {
		if sets := p.SetsOf(row); len(sets) > 0 && (!p.IsRuled() || p.Rules.Need[row] > 0) {
			rows.Add(sets...)
		}
	}
	for _, s := range p.Added {
		rows.Add(s.rest(p.Matrix)...)
	}
	return matrix.FromRows(rows, p.Spending())
}

func (p *prover) beginRound(meter *work.Meter) {
	m := p.relaxation()
	meter.SpendEach(m.Entries(), 10)
	job := engine.Job{Matrix: m, Kept: p.notes.Run, Floor: p.floor}
	if p.rounds > 0 {
		job.Start = p.SetsAmong(p.Best.Visible())
	}
	if p.Witness != nil {
		job.Witness = p.Witness.Instead(m, greedy.Complete(m, slices.Compact(p.SetsAmong(p.Witness.Cover().Columns()))))
	}
	p.run, p.offered = p.Delegate(job), math.MaxInt64
	p.rounds++
}

func (p *prover) Report(engine.Progress) engine.Report {
	p.report.Bound, p.report.Prospect, p.report.Outlook = p.floor, engine.Specialist, engine.Fair
	switch {
	case p.savings != nil && !p.savings.areFew(p.CapsBelow(p.Best.Cutoff())):
		p.report.Bound, p.report.Prospect = 0, engine.Waiting
	case p.savings != nil:
		p.report.Bound = p.savings.bound(p.floor)
	case p.rounds > 2:
		p.report.Prospect = engine.Even
	}
	return p.report
}

func (p *prover) Keep() any {
	if p.rounds == 0 {
		return p.Kept
	}
	if p.run == nil {
		return p.notes
	}
	return notes{p.Added, p.run.Keep()}
}

func (p *prover) Follow(next *engine.Core) bool {
	return !next.IsPlain() && next.Entries() > p.Entries()/2
}

func (p *prover) Close() engine.Counts {
	if p.run != nil {
		p.run.Close()
	}
	return engine.Counts{"rounds": p.rounds, "elements added": int64(len(p.Added))}
}
