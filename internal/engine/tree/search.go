// Package tree proves covers optimal by branch and bound.
//
// Each worker goes depth first: reduce, bound, fix, branch on a column, and try
// taking it before dropping it. A search runs for an allowance of work at a
// time, and carries on where it stopped.
package tree

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/unionfind"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// Goal says which covers are sought, and receives them. It must be safe for concurrent use.
type Goal interface {
	// Cutoff returns the cost from which on covers are of no interest. It never rises.
	Cutoff() int64
	// Offer hands over a cover below the cutoff, to keep. Of a matrix that is not plain, it may be any choice.
	Offer(cover []int32)
}

// Search looks for covers of a matrix that cost less than its goal's cutoff.
type Search struct {
	Setup
	matrix       *matrix.Matrix // with the cuts
	isPlain      bool           // but for those
	hasEquations bool
	goal         Goal
	frontier     *frontier
	workers      []*worker
	limits       limits
}

// Setup is what a search starts from.
type Setup struct {
	Open     []engine.Subproblem
	Ascent   *bound.Ascent // multipliers for the nodes that are too large for the simplex
	Root     *lp.Root      // in their place, for a ruled matrix. With nil, its nodes get no LP
	Symmetry Symmetry
	Cuts     []matrix.Cut
	// DeepestFirst takes up the open subproblem with the most decisions, not that with the lowest
	// bound. A search that is cut short again and again then leaves few of them.
	DeepestFirst bool
	// OffersOnce keeps it from offering a cover anywhere but at its own leaf.
	OffersOnce bool
	Witness    *audit.Witness
	Proof      *proof.View // or nil. Each open subproblem then has its node
}

// Symmetry is what is known of a matrix's symmetry. The zero value turns orbital branching off.
type Symmetry struct {
	Orbits     unionfind.Classes
	Generators [][]int32
	Effort     work.Units // what a node may spend on finding its own orbits
}

// SymmetryOf lets each node spend twice what finding the whole matrix's group took.
func SymmetryOf(group *symmetry.Group, took work.Units) Symmetry {
	return Symmetry{Orbits: group.Orbits, Generators: group.Generators, Effort: 2 * took}
}

// limits are the sizes at which the search changes its ways. Tests lower them.
type limits struct {
	simplexRows  int // the most rows for which the simplex is tried
	tableauBytes int // the largest dense tableau
	savedBytes   int // the memory that the workers may hold in tableaux of open branches
}

var defaultLimits = limits{simplexRows: 20_000, tableauBytes: lp.TableauBytes, savedBytes: 64 << 20}

// New prepares a search of m, which has no empty row.
func New(m *matrix.Matrix, goal Goal, setup Setup) *Search {
	isPlain := m.IsPlain()
	if len(setup.Cuts) > 0 {
		m = m.WithCuts(setup.Cuts)
	}
	setup.Proof = setup.Proof.With(m)
	return &Search{
		Setup: setup, matrix: m, isPlain: isPlain, hasEquations: m.HasEquations(), goal: goal,
		frontier: newFrontier(subproblemsOf(setup.Open), setup.DeepestFirst), limits: defaultLimits,
	}
}

// Run searches until some thread has used the meter's allowance.
func (s *Search) Run(threads int, meter *work.Meter) {
	for len(s.workers) < threads {
		s.workers = append(s.workers, &worker{Search: s, lowestValue: math.Inf(1)})
	}
	// The other workers keep their subproblems for a later run, unless these have none.
	if len(s.frontier.open) == 0 && !slices.ContainsFunc(s.workers[:threads], func(w *worker) bool { return w.busy }) {
		for _, w := range s.workers[threads:] {
			w.surrender()
		}
	}
	s.frontier.resume(threads)
	held := s.Witness != nil && engine.Holds(s.Frontier(), s.Witness)
	meter.Parallel(threads, func(thread int, meter *work.Meter) {
		s.workers[thread].run(meter)
		s.frontier.pause()
	})
	if held && !engine.Holds(s.Frontier(), s.Witness) && s.Witness.IsSought(s.goal.Cutoff()) {
		s.Witness.Fail("tree, branching", "no open subproblem holds the known cover any more")
	}
}

// Replace gives up all that is open for other subproblems. What the workers have learnt about branching stays.
func (s *Search) Replace(open []engine.Subproblem) {
	for _, w := range s.workers {
		w.surrender()
	}
	s.frontier.replace(subproblemsOf(open))
}

// Growth estimates how many times its nodes so far the whole tree has. Trees grow exponentially with the gap at
// their root, so the widest gap that has been closed, and the nodes that it took, predict the whole. So does the gain
// of a tried branching, for each of which the tree doubles; that is known far sooner where nodes are dear.
func (s *Search) Growth() float64 {
	var closed, open, halvings, gains float64
	for _, w := range s.workers {
		closed, open = max(closed, w.widestClosed), max(open, float64(s.goal.Cutoff()-1)-w.lowestValue)
		halvings, gains = halvings+w.halvings, gains+w.halvingGains
	}
	growth, nodes := math.Inf(1), float64(s.Nodes()+1)
	if closed > 0 {
		growth = math.Pow(nodes, open/closed-1)
	}
	if gains > 0 { // the bound must pass the cutoff less 1, even where it stands on that already
		growth = min(growth, math.Exp2(max(open, 0.5)*halvings/gains)/nodes)
	}
	return growth
}

// Bound returns a cost that no cover is below. It reaches the cutoff when the search is complete.
func (s *Search) Bound() int64 {
	lowest := min(s.goal.Cutoff(), s.frontier.bound())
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

// Frontier returns the subproblems that are still open.
func (s *Search) Frontier() []engine.Subproblem {
	var open []engine.Subproblem
	for _, waiting := range s.frontier.open {
		open = append(open, waiting.shared(s.matrix))
	}
	for _, w := range s.workers {
		for i := range w.stack {
			open = append(open, w.subproblemOf(&w.stack[i]).shared(s.matrix))
		}
		if w.busy {
			open = append(open, subproblem{decisions: w.path, bound: w.bound, node: w.node}.shared(s.matrix))
		}
	}
	return slices.DeleteFunc(open, func(one engine.Subproblem) bool { return one.Bound >= s.goal.Cutoff() })
}

// Nodes returns the number of subproblems that have been bounded.
func (s *Search) Nodes() int64 { return s.tally().nodes }

func (s *Search) tally() (all tally) {
	for _, w := range s.workers {
		all.add(w.tally)
	}
	return all
}
