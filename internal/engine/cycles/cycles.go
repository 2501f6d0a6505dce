// Package cycles looks for covers that a symmetry maps to themselves. Such a cover is
// made of whole cycles of the symmetry, so the search is several times smaller, and the
// best codes and designs often have that form.
package cycles

import (
	"math/rand/v2"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/walk"
)

// walkEffort is the work, for each entry of a quotient, that a local search gets on it.
const walkEffort = 1500

// Kind is the search among cycles. It waits until another engine has found a symmetry.
var Kind = engine.Kind{
	Name: "cycles", Role: engine.Improves,
	Suits: func(core *engine.Core) bool { return !core.IsNested() },
	Start: func(core *engine.Core) engine.Engine { return &seeker{core: core} },
}

// seeker tries one symmetry after another. After a success it walks on from that cover with no symmetry.
type seeker struct {
	core      *engine.Core
	random    *rand.Rand
	quotient  *quotient // nil while it walks on the core itself
	best      *incumbent.Incumbent
	walk      *walk.Weighting
	left      work.Units
	succeeded bool
	tried     int64
}

func (s *seeker) Run(_ engine.Turn, meter *work.Meter) {
	for !meter.Exhausted() {
		if s.left <= 0 {
			s.begin(meter)
		}
		s.left -= meter.Within(min(s.left, meter.Left()), func(meter *work.Meter) { s.walk.Run(meter) })
		if cycles, cost := s.best.Best(); s.quotient != nil && cost < s.core.Best.Cutoff() {
			s.core.Best.Offer(s.quotient.columnsOf(cycles))
			s.succeeded = true
		}
	}
}

func (s *seeker) begin(meter *work.Meter) {
	if s.random == nil {
		s.random = rand.New(rand.NewPCG(s.core.Seed, uint64(s.core.Thread)))
	}
	var start []int32
	m := s.core.Matrix
	if s.succeeded {
		s.quotient, s.best, s.succeeded, start = nil, s.core.Best, false, s.core.Best.Visible()
	} else {
		s.quotient, s.tried = newQuotient(m, s.core.Group.Generators, s.random, meter), s.tried+1
		m = s.quotient.Matrix
		s.best = incumbent.New(m, greedy.Complete(m, nil))
	}
	s.walk = walk.NewWeighting(m, s.best, start, []walk.Style{walk.Swapping, walk.Sweeping}[s.random.IntN(2)],
		s.random.Uint64())
	s.left = work.For(m.Entries(), walkEffort)
}

func (s *seeker) Report(progress engine.Progress) (report engine.Report) {
	if group := s.core.Group; progress.Doubtful && group != nil && len(group.Generators) > 0 {
		report.Prospect = engine.Even
	}
	return report
}

func (s *seeker) Follow(*engine.Core) bool { return false }

func (s *seeker) Close() engine.Counts { return engine.Counts{"symmetries": s.tried} }
