package descent

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// Pace tells a search which branches to try, and when to unwind.
type Pace struct {
	meter  *work.Meter
	wanted *atomic.Bool
	cutoff func() int64
	bound  int64 // of the subproblem
	paused bool
	peels  int                 // how many more branches may be left one by one
	left   []engine.Subproblem // the deepest first
	nodes  int64

	// Only on a random path:
	random           *rand.Rand
	weight, estimate float64
}

// Aside returns a pace for a search that is no part of the proof. It only counts work.
func Aside(meter *work.Meter) *Pace { return &Pace{meter: meter} }

// Visit counts a node, and its work.
func (p *Pace) Visit(steps int) {
	p.nodes++
	p.Spend(steps)
}

// Spend counts work.
func (p *Pace) Spend(steps int) {
	p.meter.Spend(steps)
	if p.random != nil {
		p.estimate += p.weight * float64(steps)
	}
}

// IsSample reports whether this is a random path, which settles nothing.
func (p *Pace) IsSample() bool { return p.random != nil }

// Skips returns how many of a node's branches are to be taken as done.
func (p *Pace) Skips(branches int) int {
	if p.random == nil {
		return 0
	}
	p.weight *= float64(branches)
	return p.random.IntN(branches)
}

// Pauses is asked after each branch but the last, so every subproblem gets somewhere.
// If it says yes, the search is to call Leave, and return.
func (p *Pace) Pauses() bool {
	p.paused = p.paused || p.random != nil || p.meter.Exhausted() || p.wanted.Load()
	return p.paused
}

// IsStopped reports whether the whole run is to end.
func (p *Pace) IsStopped() bool { return p.meter.Stopped() }

// IsPaused reports whether the search is unwinding.
func (p *Pace) IsPaused() bool { return p.paused }

// Peels is asked by the subproblem's top node when it pauses. If it says yes, the next branch is to be left as a
// subproblem of its own, and the question asked again. Other machines could otherwise take the branches of a wide node
// only one after another.
func (p *Pace) Peels() bool {
	p.peels--
	return p.peels >= 0
}

// Leave notes what a node has not tried.
func (p *Pace) Leave(rest func() engine.Subproblem) {
	if p.random == nil {
		open := rest()
		open.Bound = max(open.Bound, p.bound)
		if open.Bound < p.cutoff() {
			p.left = append(p.left, open)
		} else {
			open.Node.Done()
		}
	}
}
