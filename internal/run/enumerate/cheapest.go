package enumerate

import (
	"slices"
	"sync"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/tree"
	"github.com/minic-solver/minic/internal/relax/bound"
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
	const ascentSteps, longestSlice = 100, 5 * work.Millisecond
	found, ascent := &collector{cutoff: optimum + 1}, bound.NewAscent(m, nil)
	ascent.Improve(matrix.NewResidual(m), 0, ascentSteps, meter)
	s := tree.New(m, found, tree.Setup{Open: engine.Root(), Ascent: ascent})
	hasFreeColumns := slices.Contains(m.Cost, 0)
	// A tiny component is done within the first slice, before more threads could start.
	for running := 1; s.Bound() < found.cutoff; running = threads {
		if meter.Stopped() {
			return false
		}
		s.Run(running, meter.Fork(longestSlice))
		for _, cover := range found.covers {
			needless := hasFreeColumns && len(m.Irredundant(slices.Clone(cover))) < len(cover)
			if !needless && !visit(cover) {
				return false
			}
		}
		found.covers = found.covers[:0]
	}
	return true
}
