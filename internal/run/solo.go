package run

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/reduce"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// Solo is a helper's work on the whole of one part, with all the engines. It shares the helper's best cover.
type Solo struct{ part *part }

// Solo goes on from a saved state of a part, which fits it.
func (h *Helper) Solo(index int, saved *checkpoint.Part) *Solo {
	config, origin := h.Config, h.parts[index].origin
	config.helping = false
	p := &part{config: &config, origin: origin, best: h.parts[index].best, bound: origin.ProjectCost(saved.Bound)}
	p.pricing.part, p.core = p, p.newCore(reduce.Whole(origin.Matrix), nil)
	p.resumeSearch(saved)
	return &Solo{p}
}

// Search works until enough says so, or the meter is exhausted. It returns the part's state, or nil once that is
// proved.
func (s *Solo) Search(meter *work.Meter, enough func() bool) (_ *checkpoint.Part, nodes int64) {
	nodes = s.part.advanceUntil(meter, enough)
	if s.part.solved() {
		return nil, nodes
	}
	return s.part.saved(), nodes
}

// Close frees the engines.
func (s *Solo) Close() { s.part.release() }
