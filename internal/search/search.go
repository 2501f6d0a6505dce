// Package search proves covers optimal by branch and bound.
//
// Each worker goes depth first: reduce, bound, fix, branch on a column, and try
// taking it before dropping it. A search runs for an allowance of work at a
// time, and carries on where it stopped.
package search

import (
	"slices"

	"github.com/minic-solver/minic/internal/bound"
	"github.com/minic-solver/minic/internal/incumbent"
	"github.com/minic-solver/minic/internal/matrix"
	"github.com/minic-solver/minic/internal/work"
)

// Search looks for covers of a matrix that cost less than the incumbent's cutoff.
type Search struct {
	matrix    *matrix.Matrix
	incumbent *incumbent.Incumbent
	start     *bound.Ascent
	frontier  *frontier
	workers   []*worker
	limits    limits
}

// limits are the sizes at which the search changes its ways. Tests lower them.
type limits struct {
	tableauCols int // the most columns for which a tableau is tried
	savedBytes  int // the memory that the workers may hold in tableaux of open branches
}

var defaultLimits = limits{tableauCols: 1 << 16, savedBytes: 256 << 20}

// New prepares a search of m, which has no empty row. Nodes that are too large
// for the simplex start from the multipliers of start.
func New(m *matrix.Matrix, best *incumbent.Incumbent, start *bound.Ascent) *Search {
	return &Search{matrix: m, incumbent: best, start: start, frontier: newFrontier(Subproblem{}), limits: defaultLimits}
}

// Run searches until some thread has used the meter's allowance. The number of
// threads must not fall from one call to the next.
func (s *Search) Run(threads int, meter *work.Meter) {
	for len(s.workers) < threads {
		s.workers = append(s.workers, &worker{Search: s})
	}
	s.frontier.resume(threads)
	meter.Parallel(threads, func(thread int, meter *work.Meter) {
		s.workers[thread].run(meter)
		s.frontier.pause()
	})
}

// hopelessDepth is the number of open branches that no search has come back from.
const hopelessDepth = 40

// Hopeless reports whether the tree seems too deep to finish.
func (s *Search) Hopeless() bool {
	return slices.ContainsFunc(s.workers, func(w *worker) bool {
		return len(w.stack) > hopelessDepth || w.busy && w.relaxation == nil
	})
}

// Bound returns a cost that no cover is below. It reaches the cutoff when the search is complete.
func (s *Search) Bound() int64 {
	lowest := min(s.incumbent.Cutoff(), s.frontier.bound())
	for _, w := range s.workers {
		if w.busy {
			lowest = min(lowest, w.bound)
		}
		for _, open := range w.stack {
			lowest = min(lowest, open.bound)
		}
	}
	return lowest
}

// Nodes returns the number of subproblems that have been bounded.
func (s *Search) Nodes() int64 {
	var nodes int64
	for _, w := range s.workers {
		nodes += w.nodes
	}
	return nodes
}
