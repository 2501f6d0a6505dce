package treewidth

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// Kind is the dynamic programme.
var Kind = engine.Kind{Name: "treewidth", Role: engine.Proves, Suits: suits,
	Start: func(core *engine.Core) engine.Engine {
		p := &programme{firstElection: firstElection}
		p.Straight = engine.NewStraight(core, p.prove)
		return p
	}}

func suits(core *engine.Core) bool {
	const mostEntries = 1 << 22 // past that, planning alone takes seconds
	return core.HasShortRows() && core.Entries() <= mostEntries && core.Cols.Longest() <= maxWidth &&
		core.Rows.Longest() <= 2*maxWidth
}

// Report claims the lead once there is a plan that would finish in good time.
func (p *programme) Report(progress engine.Progress) engine.Report {
	const (
		// How many times the work so far a plan may need, to get most of it or an even part.
		soon, patience     = 20, 200
		quickPlan, overrun = 1e9, 10 // a plan this small mostly ends within a second, and nothing else is surer
		onCourse           = 3       // times its estimate
		annealingGain      = 10      // that a plan may yet expect
		// Its first plan may take so long. It then waits for the others to show that the problem is no easy one.
		firstLook, notEasy = 50 * work.Millisecond, 300 * work.Millisecond
	)
	report := engine.Report{Bound: p.bound, Done: p.Done, Prospect: engine.Unlikely}
	soFar, effort := float64(progress.Proving+progress.Improving), 0.0
	if p.plan != nil {
		effort = p.plan.effort
	}
	if p.tables == nil && p.tries <= 2 {
		effort /= annealingGain
	}
	switch {
	case p.plan == nil && progress.Own >= firstLook && progress.Own < notEasy && progress.Proving >= notEasy:
		report.Prospect = engine.Likely
	case p.plan == nil && progress.Own >= firstLook:
		report.Prospect = engine.Slight
	case effort < max(quickPlan, soon*soFar) && float64(progress.Own) < overrun*max(quickPlan, effort):
		report.Prospect, report.Outlook = engine.Likely, engine.Fair
		if p.plan != nil {
			report.Prospect = engine.Specialist
		}
		if float64(progress.Own) < onCourse*effort {
			report.Outlook = engine.Sure
		}
	case effort < patience*soFar:
		report.Prospect, report.Outlook = engine.Likely, engine.Fair
	}
	return report
}

func (p *programme) Close() engine.Counts {
	p.Task.Close()
	return engine.Counts{"states": int64(p.stored)}
}
