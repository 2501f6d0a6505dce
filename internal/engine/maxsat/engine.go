package maxsat

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// Kind is the MaxSAT search. It needs short rows, or at least equal costs, or its unsatisfiable subsets grow large.
var Kind = engine.Kind{
	Name: "maxsat", Role: engine.Proves, Logs: true,
	Suits: func(core *engine.Core) bool {
		const mostEntries = 1 << 23 // past that, the clauses alone take gigabytes
		const longestRows = 32      // on average
		isFair := core.Entries()/longestRows <= core.NumRows() && core.IsUnicost()
		return (core.HasShortRows() || isFair && !core.IsNested()) && core.Entries() <= mostEntries
	},
	Start: func(core *engine.Core) engine.Engine {
		s := new(search)
		s.Straight = engine.NewStraight(core, s.prove)
		return s
	},
}

// reading is the bound after some work. Two are kept, taken as the work doubles.
type reading struct {
	used  work.Units
	bound int64
}

// Report is hopeful while the bound climbs fast enough to close the gap soon.
func (s *search) Report(progress engine.Progress) engine.Report {
	const (
		warmUpPerEntry = 50 // the work that it needs to show its first bound
		smallGap       = 5
		patience       = 3  // how many times its recent gain the gap may be
		easyConflicts  = 10 // for each subset. With fewer, it has yet to meet the hard ones
	)
	if !s.isOpened && s.Kept != nil { // what the notes have paid counts only once they are through
		return engine.Report{Prospect: engine.Likely, Outlook: engine.Fair}
	}
	if progress.Own >= 2*s.newer.used {
		s.older, s.newer = s.newer, reading{progress.Own, s.paid}
	}
	if s.formula != nil {
		s.formula.log.promise(s.paid)
	}
	report := engine.Report{Bound: s.paid, Done: s.Done, Prospect: engine.Unlikely}
	gap, behind := s.Best.Cutoff()-s.paid, progress.Bound-s.paid
	isEasy := s.formula != nil && int64(s.formula.Conflicts()) < easyConflicts*s.subsets
	switch {
	case s.Latest.Symmetric(): // clause learning refutes each image of a subset anew
	case s.Proof != nil && s.standsIn(progress):
		report.Prospect, report.Outlook = engine.Likely, engine.Doubtful // all that is missing may be a cover
	case progress.Own == 0 && !s.HasShortRows() && !progress.Doubtful: // the tree comes first
		report.Prospect = engine.Waiting
	case progress.Own < work.For(s.Entries(), warmUpPerEntry):
		report.Prospect, report.Outlook = engine.Even, engine.Doubtful
	case gap <= patience*(s.paid-s.older.bound) && behind <= gap/2:
		report.Prospect, report.Outlook = engine.Likely, engine.Fair
	case behind <= 1 && gap <= smallGap, // all that is missing may be a cover
		isEasy && gap < s.paid/2:
		report.Prospect, report.Outlook = engine.Likely, engine.Doubtful
	case behind <= 0 && progress.Doubtful:
		report.Prospect = engine.Even
	}
	return report
}

func (s *search) Close() engine.Counts {
	s.Task.Close()
	counts := engine.Counts{"unsatisfiable subsets": s.subsets}
	if s.formula != nil {
		counts["conflicts"] = int64(s.formula.Conflicts())
	}
	return counts
}
