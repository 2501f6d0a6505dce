package enumerate

import (
	"slices"
	"sync"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/tree"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lp"
	"github.com/minic-solver/minic/internal/run"
)

// collector is a goal whose cutoff never falls, so that the search finds every cover below it.
type collector struct {
	cutoff int64
	mutex  sync.Mutex
	covers [][]int32
}

func (c *collector) Cutoff() int64 { return c.cutoff }

func (c *collector) Offer(cover []int32) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.covers = append(c.covers, cover)
}

// eachCheapest lists the irredundant covers that cost the optimum, as the 1978
// program BA does. Without symmetry, the search's branches are disjoint, and it
// discards only covers that cost the cutoff or more. So it meets each one once.
func eachCheapest(m *matrix.Matrix, optimum int64, threads int, meter *work.Meter, visit visitor) bool {
	const ascentSteps = 100
	ascent := bound.NewAscent(m, nil)
	ascent.Improve(matrix.NewResidual(m), 0, ascentSteps, meter)
	return eachBelow(m, optimum+1, tree.Setup{Ascent: ascent}, threads, meter, visit)
}

func (l *lister) eachUnderRules(m *matrix.Matrix, visit visitor) bool {
	if l.Irredundant {
		return eachBelow(m, m.TotalCost()+1, tree.Setup{}, l.Solver.Threads, l.meter, visit)
	}
	_, standing := run.Solve(l.ctx, m, run.Config{Threads: l.Solver.Threads, Seed: l.Solver.Seed})
	return standing.IsInfeasible ||
		eachBelow(m, standing.Cost+1, tree.Setup{Root: lp.Guess(m)}, l.Solver.Threads, l.meter, visit)
}

func eachBelow(m *matrix.Matrix, cutoff int64, setup tree.Setup, threads int, meter *work.Meter, visit visitor) bool {
	const longestSlice = 5 * work.Millisecond
	found := &collector{cutoff: cutoff}
	setup.Open, setup.OffersOnce, setup.DeepestFirst = engine.Root(), true, m.IsRuled()
	s := tree.New(m, found, setup)
	mayBeNeedless := slices.Contains(m.Cost, 0) || m.IsRuled()
	// A tiny component is done within the first slice, before more threads could start.
	for running := 1; s.Bound() < found.cutoff; running = threads {
		if meter.Stopped() {
			return false
		}
		s.Run(running, meter.Fork(longestSlice))
		for _, cover := range found.covers {
			needless := mayBeNeedless && len(m.Irredundant(slices.Clone(cover))) < len(cover)
			if !needless && !visit(cover) {
				return false
			}
		}
		found.covers = found.covers[:0]
	}
	return true
}
