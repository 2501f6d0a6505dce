package enumerate

import (
	"math"
	"slices"
	"sync"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/engine/tree"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// boundedSearch is the solver's tree with a cutoff that never falls, as the 1978 program BA has it. Without symmetry,
// its branches are disjoint, and it discards only covers that cost the cutoff or more. So it meets each one once.
type boundedSearch struct {
	*tree.Search
	mutex   sync.Mutex
	harvest *harvest
	cutoff  int64
}

func newBoundedSearch(j *job) *boundedSearch {
	const ascentSteps = 100
	s := &boundedSearch{harvest: j.newHarvest(), cutoff: min(j.cutoff, j.TotalCost()+1)}
	setup := tree.Setup{Open: j.open, OffersOnce: true, DeepestFirst: true}
	switch {
	case !j.IsRuled():
		setup.Ascent = bound.NewAscent(j.Matrix, nil)
		setup.Ascent.Improve(matrix.NewResidual(j.Matrix), 0, ascentSteps, j.meter)
	case j.cutoff != anyCost:
		setup.Root = lp.Guess(j.Matrix)
	}
	s.Search = tree.New(j.Matrix, s, setup)
	return s
}

func (s *boundedSearch) Cutoff() int64 { return s.cutoff }

func (s *boundedSearch) Offer(cover []int32) {
	j := s.harvest.job
	if len(cover) > j.most || !j.isIrredundant(cover) || j.accepts != nil && !j.accepts(slices.Clone(cover)) {
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.harvest.add(cover)
}

func (s *boundedSearch) isDone() bool { return s.Bound() >= s.cutoff }

// share takes each decision to halve what is left.
func (s *boundedSearch) share() float64 {
	done := 1.0
	for _, open := range s.Frontier() {
		done -= math.Exp2(-float64(len(open.Take) + len(open.Drop) + len(open.Ranges)))
	}
	return max(done, 0)
}
