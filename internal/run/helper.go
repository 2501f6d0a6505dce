package run

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/reduce"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// Helper searches subproblems of a saved run, a few at a time. What it learns of
// each part's symmetry, cuts and branching serves all later ones.
type Helper struct {
	*solver
	cores []*reduce.Problem // of each part, with their ways back to the whole problem
}

// NewHelper returns a helper for config.Resume, which fits m.
func NewHelper(m *matrix.Matrix, config Config) *Helper {
	config.helping, config.Gap, config.RelativeGap = true, config.Resume.Gap, config.Resume.RelativeGap
	h := &Helper{solver: newSolver(m, config)}
	h.resume(nil)
	for _, p := range h.parts {
		p.core.known.Resumed = true // the core's numbers are shared with other machines
		h.cores = append(h.cores, p.origin.Then(p.core.Problem))
	}
	return h
}

// Search works on subproblems that a part admits until enough says so, or the meter is exhausted. It returns
// what remains of them: each of their covers that is below the cutoff of Best is matched by one in there.
func (h *Helper) Search(
	part int, open []checkpoint.Subproblem, meter *work.Meter, enough func() bool,
) (remaining []checkpoint.Subproblem, nodes int64) {
	p := h.parts[part]
	// What it has risen to holds only for the last subproblems.
	p.bound = p.origin.ProjectCost(h.Resume.Parts[part].Bound)
	p.loadFrontier(h.cores[part], open)
	nodes = p.advanceUntil(meter, enough)
	return p.savedFrontier(h.cores[part]), nodes
}

func (p *part) advanceUntil(meter *work.Meter, enough func() bool) (nodes int64) {
	var before, after Standing
	p.addTo(&before)
	for stop := false; !stop && !p.solved(); stop = meter.Exhausted() || enough() {
		p.advance(p.config.Threads, meter)
	}
	p.addTo(&after)
	return after.Nodes - before.Nodes
}

// Best returns the ascending sets of a part's best cover. It may be called during Search.
func (h *Helper) Best(part int) []int32 { return h.matrix.SetsAmong(ascending(h.parts[part].cover())) }

// Offer takes in a cover of a part. It may be called during Search.
func (h *Helper) Offer(part int, cover []int32) {
	h.parts[part].best.Offer(h.parts[part].origin.Project(cover))
}
