package run

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// scripted is a prover that only spends, and claims what it is told to.
type scripted struct {
	report engine.Report
	used   work.Units
}

func (s *scripted) Run(_ engine.Turn, meter *work.Meter) {
	s.used += meter.Left()
	meter.Charge(meter.Left())
}
func (s *scripted) Report(engine.Progress) engine.Report { return s.report }
func (s *scripted) Follow(*engine.Core) bool             { return true }
func (s *scripted) Close() engine.Counts                 { return engine.Counts{} }

func (s *scripted) kind(name string, role engine.Role) *engine.Kind {
	return &engine.Kind{Name: name, Role: role, Start: func(*engine.Core) engine.Engine { return s }}
}

func promising(prospect engine.Prospect, outlook engine.Outlook) *scripted {
	return &scripted{report: engine.Report{Prospect: prospect, Outlook: outlook}}
}

func TestWorkFollowsSharesAndOutlooks(t *testing.T) {
	for outlook, want := range map[engine.Outlook]float64{
		engine.Fair: 1.0 / float64(plainBalance.standingShare), engine.Doubtful: 1, engine.Hopeless: hopelessShare,
	} {
		leader := promising(engine.Likely, outlook)
		other := promising(engine.Even, engine.Hopeless)
		improver := promising(engine.Even, 0)
		Solve(t.Context(), twoParts(1, 2000),
			Config{Threads: 1, Allowance: 20_000 * work.Millisecond, Engines: []*engine.Kind{
				leader.kind("leader", engine.Proves), other.kind("other", engine.Proves), improver.kind("improver",
					engine.Improves),
			}})
		among := float64(leader.used) / float64(other.used)
		against := float64(improver.used) / float64(leader.used+other.used)
		if math.Abs(among/shareOf(engine.Likely)-1) > 0.2 || math.Abs(against/want-1) > 0.2 {
			t.Errorf("outlook %d: the leader got %.2f times the other's work, and the improver %.2f times theirs",
				outlook, among, against)
		}
	}
}

func TestAuditNamesAnEngineWhoseBoundIsTooHigh(t *testing.T) {
	m, liar := twoParts(1, 60), promising(engine.Even, engine.Fair)
	liar.report.Bound = math.MaxInt32
	optimal, _ := Solve(t.Context(), m, Config{Threads: 1})
	witness := audit.New(m, optimal, func() {})
	Solve(t.Context(), m,
		Config{Threads: 1, Witness: witness, Engines: []*engine.Kind{liar.kind("liar", engine.Proves)}})
	if !strings.HasPrefix(fmt.Sprint(witness.Err()), "liar: its bound") {
		t.Errorf("the audit says %v", witness.Err())
	}
}

func TestARunEndsWhenNoEngineHasAnythingToDo(t *testing.T) {
	m := twoParts(1, 60)
	cover, standing := Solve(t.Context(), m, Config{Threads: 1, Engines: []*engine.Kind{}})
	if !m.IsCover(cover) || standing.Bound == 0 || standing.Bound == standing.Cost {
		t.Errorf("it ended at %+v", standing)
	}
}

// Presolve takes the column that joins the two parts, and so splits them.
func TestAResumedRunIsPresolvedAndSplit(t *testing.T) {
	parts := twoParts(1, 60)
	rows, joint := parts.Rows, int32(parts.NumCols())
	rows.Add(joint)
	rows.Add(0, joint-1, joint)
	m := matrix.FromRows(rows, append(parts.Cost, 1))
	stateAfter := func(resume *checkpoint.State) (state *checkpoint.State) {
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		Solve(ended, m,
			Config{Threads: 1, Resume: resume, Save: func(now func() *checkpoint.State, _ bool) { state = now() }})
		return state
	}
	whole := checkpoint.Region{Rows: matrix.Identity(m.NumRows()), Cols: matrix.Identity(m.NumCols())}
	savedInPresolve := &checkpoint.State{
		Parts: []checkpoint.Part{{Region: whole, Core: whole, Cover: whole.Cols, Open: []checkpoint.Subproblem{{}}}},
	}
	for _, state := range []*checkpoint.State{stateAfter(nil), stateAfter(savedInPresolve)} {
		if len(state.Parts) != 2 || !slices.Contains(state.Taken, joint) || !state.Fits(m) {
			t.Errorf("%d parts, with %v taken", len(state.Parts), state.Taken)
		}
	}
}

func TestAThreadMayHaveNoImproverLeft(t *testing.T) {
	var idle atomic.Int32
	kind := promising(engine.Even, 0).kind("improver", engine.Improves)
	kind.Start = func(core *engine.Core) engine.Engine {
		if core.Thread == 0 {
			return promising(engine.Even, 0)
		}
		idle.Add(1)
		return &scripted{report: engine.Report{Done: true}}
	}
	Solve(t.Context(), twoParts(1, 2000),
		Config{Threads: 4, Allowance: 500 * work.Millisecond, Engines: []*engine.Kind{kind}})
	if idle.Load() == 0 {
		t.Error("no part had a second thread")
	}
}
