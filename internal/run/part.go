package run

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce"
)

// part is one connected component, and the engines at work on it. Its costs are those of its own matrix.
type part struct {
	config *Config
	origin *reduce.Problem // the component, with its way back to the whole problem
	best   *incumbent.Incumbent
	bound  int64
	core   *core

	pricing      pricing
	provers      portfolio
	improvers    []*portfolio // by thread
	lacksProvers bool         // none of those that were asked for is at work
	startedAt    int          // the entries of the core that the provers were last started on
	released     bool
	pastNodes    int64 // of the engines that have been closed
	effort
}

// newPart starts from some columns of the component, which it completes to a cover if it can.
func (s *solver) newPart(origin *reduce.Problem, start []int32, witness *audit.Witness) *part {
	m := origin.Matrix
	if m.IsPlain() || !m.IsCover(start) {
		start = greedy.Complete(m, start)
	}
	p := &part{config: &s.Config, origin: origin}
	if m.IsRuled() {
		ceiling := m.TotalCost() + 1
		if s.ceiling > 0 {
			ceiling = min(ceiling, origin.ProjectCost(s.ceiling-1)+1)
		}
		p.best = incumbent.None(m, ceiling)
		p.best.Offer(start)
	} else {
		p.best = incumbent.New(m, m.Irredundant(start))
	}
	p.pricing.part = p
	p.core = p.newCore(reduce.Whole(m), witness)
	p.core.proof = s.logging.viewOf(origin)
	return p
}

// cover returns the best cover, in the whole problem's columns.
func (p *part) cover() []int32 {
	cover, _ := p.best.Best()
	return p.origin.Lift(cover)
}

func (p *part) solved() bool { return p.bound >= p.best.Cutoff() }

// raiseBound takes in a bound on the covers of a core. Those that
// the core has lost are only known to cost the cutoff or more.
func (p *part) raiseBound(technique string, c *core, bound int64) {
	if p.core.proof != nil {
		p.bound = p.core.LiftCost(min(p.core.proof.Proved(), p.core.best.Cutoff()))
		return
	}
	bound = min(bound, c.best.Cutoff())
	c.witness.CheckBound(technique, bound)
	p.bound = max(p.bound, c.LiftCost(bound))
}

func (p *part) addTo(standing *Standing) {
	_, cost := p.best.Best()
	standing.Cost += p.origin.LiftCost(cost)
	standing.Bound += p.origin.LiftCost(p.bound)
	standing.Nodes += p.pastNodes
	if !p.best.HasCover() {
		standing.LacksCover, standing.IsInfeasible = true, standing.IsInfeasible || p.solved()
	}
	for _, h := range p.provers.members {
		standing.Nodes += h.report.Nodes
	}
}

func (p *part) portfolios() []*portfolio { return append([]*portfolio{&p.provers}, p.improvers...) }

// frontier returns the open subproblems of the core, as the most promising brancher has them.
func (p *part) frontier() []engine.Subproblem {
	if p.solved() {
		return nil
	}
	var leader *member
	for _, h := range p.provers.members {
		if h.kind.Role == engine.Branches && (leader == nil || h.report.Prospect > leader.report.Prospect) {
			leader = h
		}
	}
	if leader == nil {
		return p.core.known.Open
	}
	return leader.Engine.(engine.Brancher).Frontier()
}

// setFrontier gives up all that is open for other subproblems of the core.
func (p *part) setFrontier(open []engine.Subproblem) {
	known := p.core.known
	known.Open = open
	known.Resumed = known.Resumed || slices.ContainsFunc(open, func(s engine.Subproblem) bool { return !s.IsRoot() })
	for _, h := range p.provers.members {
		if brancher, branches := h.Engine.(engine.Brancher); branches {
			brancher.Replace(open)
		}
	}
	if len(open) == 0 {
		p.raiseBound("the saved search", p.core, math.MaxInt64)
	}
}

// release frees the engines. It must be called once the part is no longer advanced.
func (p *part) release() {
	p.endProof()
	p.core.known.Open = p.frontier()
	for _, c := range p.portfolios() {
		p.closeEngines(c, func(*member) bool { return true })
	}
	p.improvers, p.core.known.Ascent, p.core.known.Root, p.released = nil, nil, nil, true
	p.pricing.relaxation = nil
}
