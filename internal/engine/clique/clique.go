// Package clique proves covers of a graph, a matrix whose rows have two columns. Those are neighbours. What a cover
// leaves out has no two neighbours, so it is a clique of the complement, and the search is for the heaviest such
// clique.
//
// It works on bitsets, as San Segundo's BBMC does. Its bound splits weights among colour classes, and then
// tightens by unit propagation, as in the solvers of Li, Jiang, Liu and Manyà.
package clique

import (
	"sync"

	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/descent"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
)

const name, mostVertices = "clique", 4096

// Kind is the clique search. A large graph with few edges is better split or folded.
var Kind = engine.Kind{
	Name: name, Role: engine.Branches, Logs: true,
	Suits: func(core *engine.Core) bool { return core.NumCols() <= mostVertices && core.IsGraph() },
	Pays: func(core *engine.Core) bool {
		const small, sparsest = 512, 100
		n := core.NumCols()
		return n <= small || sparsest*core.Entries() >= n*n
	},
	Start: func(core *engine.Core) engine.Engine {
		p := &prover{graph: sync.OnceValue(func() *graph { return graphOf(core.Matrix).loggedIn(core.Proof) })}
		p.Prover = descent.New(name, core, func() descent.Search { return newSearch(core, p.graph()).explore })
		return p
	},
}

type prover struct {
	*descent.Prover
	graph              func() *graph
	regrouped, studied bool
	walker             *walker
}

// graph is what the threads share.
type graph struct {
	neighbours    []bitset.Set
	weight        []int64
	total         int64
	uniform       bool
	usesTimetable bool
	isDense       bool
	// If not nil, each vertex's place in an order that keeps large sets of neighbours together.
	groups []int32
	group  *symmetry.Group // nil, unless most vertices are images of others
	pairs  *proof.Pairs    // nil without a proof
}

func graphOf(m *matrix.Matrix) *graph {
	n := m.NumCols()
	g := &graph{
		neighbours: make([]bitset.Set, n), weight: m.Cost, total: m.CostOf(matrix.Identity(n)), uniform: m.IsUnicost(),
	}
	g.usesTimetable, g.isDense = !g.uniform && suitsTimetable(m), 2*m.Entries() > n*n
	for v := range g.neighbours {
		g.neighbours[v] = bitset.New(n)
	}
	for row := range int32(m.NumRows()) {
		ends := m.Rows.At(row)
		g.neighbours[ends[0]].Add(ends[1])
		g.neighbours[ends[1]].Add(ends[0])
	}
	return g
}

// isSparse reports whether large groups would mean anything. In a dense graph they are everywhere.
func isSparse(m *matrix.Matrix) bool { return 3*m.Entries() < m.NumCols()*m.NumCols() }

func (p *prover) Run(turn engine.Turn, meter *work.Meter) {
	const perEntryAndWord = 40 // several times what the grouping takes
	regroupAt := work.For(p.Entries(), work.Units(perEntryAndWord*(1+p.NumCols()/64)))
	if !p.regrouped && isSparse(p.Matrix) && turn.Own > regroupAt {
		p.regrouped = true
		if p.graph().regroup(p.Entries(), meter) {
			p.Restart()
		}
	}
	if !p.studied && p.mayRepaySymmetry(turn.Own) {
		p.studySymmetry(meter)
	}
	if p.walker == nil {
		p.walker = newWalker(p.Core, p.graph())
	}
	p.walker.catchUp(turn.Own, meter)
	p.Prover.Run(turn, meter)
}

// mayRepaySymmetry reports whether the search has taken longer than a study would, or has run for a while and looks set
// to take far longer.
func (p *prover) mayRepaySymmetry(own work.Units) bool {
	const before, worthwhile, overdue = 200, 20 * symmetryEffort, 2 * symmetryEffort // for each entry
	_, growth := p.Standing(work.Millisecond)
	return own >= work.For(p.Entries(), overdue) ||
		own >= work.For(p.Entries(), before) && growth*float64(work.Millisecond) >= worthwhile*float64(p.Entries())
}

// studySymmetry starts the search over if the graph is symmetric, unless it is another's to finish.
func (p *prover) studySymmetry(meter *work.Meter) {
	p.studied = true
	if p.Group == nil {
		p.Group, _ = symmetry.Study(p.Matrix, work.For(p.Entries(), symmetryEffort), meter)
	}
	if p.Symmetric() {
		p.graph().group = p.Group
		if !p.Resumed {
			p.Restart()
		}
	}
}

// Report claims the lead if the end is near, or the graph too dense for the other bounds.
func (p *prover) Report(progress engine.Progress) engine.Report {
	const near, inSight, denseDegree = 100, 1e4, 16
	report, growth := p.Standing(progress.Proving)
	if p.regrouped && p.graph().groups != nil {
		// The bound is then often the optimum already, and what lacks is a cover.
		report.Outlook = min(engine.OutlookOf(growth*inSight), engine.Doubtful)
	}
	switch isDense := p.Entries() >= denseDegree*p.NumCols(); {
	case isDense && (growth < inSight || !p.Symmetric()), growth > 0 && growth < near:
		report.Prospect = engine.Specialist
	case growth == 0:
		report.Prospect = engine.Even
	case growth < inSight:
		report.Prospect = engine.Likely
	default:
		report.Prospect = engine.Unlikely
	}
	return report
}
