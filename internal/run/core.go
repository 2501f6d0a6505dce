package run

import (
	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/unionfind"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
)

// keptShare is the share of its columns that a core must fall below to be rebuilt.
const keptShare = 0.75

// core is what is left of a part for covers below the cutoff.
type core struct {
	*reduce.Problem // with its way back to the part
	best            *incumbent.Incumbent
	witness         *audit.Witness
	known           *engine.Knowledge
	proof           *proof.View // or nil
}

func (p *part) newCore(problem *reduce.Problem, witness *audit.Witness) *core {
	c := &core{Problem: problem, best: p.best.Through(problem), witness: witness}
	c.known = &engine.Knowledge{Open: engine.Root(), Fleeting: p.config.helping}
	if p.config.NoSymmetry || p.config.Permutations != nil {
		c.known.Group = givenGroup(p.origin.Then(problem), p.config.Permutations)
	}
	return c
}

// givenGroup keeps those of the user's permutations that reduction has left symmetries of a problem.
func givenGroup(problem *reduce.Problem, permutations [][]int32) *symmetry.Group {
	group := &symmetry.Group{Orbits: unionfind.New(len(problem.Cols)), Complete: true}
	for _, permutation := range permutations {
		images := matrix.PlacesIn(matrix.AppendMapped(nil, problem.Cols, permutation), problem.Cols)
		if len(images) == len(problem.Cols) && !problem.Matrix.IsRuled() && problem.Matrix.BrokenRow(images) < 0 {
			group.Generators = append(group.Generators, images)
			group.Orbits.Join(images)
		}
	}
	return group
}

// shrink rebuilds the core from what fixing has left of it, if that is worth the engines' starting over.
func (p *part) shrink(residual *matrix.Residual, meter *work.Meter) {
	free := residual.AppendCols(nil, matrix.Free)
	hasShrunk := float64(len(free)) <= keptShare*float64(residual.NumCols()) ||
		float64(len(residual.SetsAmong(free))) <= keptShare*float64(residual.NumSets())
	if hasShrunk && !p.core.known.Resumed && !meter.Stopped() {
		p.rebuild(residual, meter)
	}
}

// rebuild makes the core what presolve leaves of a residual of it, and reports whether it has. If it is stopped the
// core stays as it is, so that a resumed run does not inherit half a presolve.
func (p *part) rebuild(residual *matrix.Residual, meter *work.Meter) bool {
	smaller, witness := reduce.Shrink(residual, p.config.logging.keep(reduce.AllLogged), p.core.witness, meter)
	if smaller == nil {
		return false
	}
	p.moveTo(smaller, witness, p.core.logShrinking(residual, smaller))
	p.logPrices()
	p.closeIfTrivial()
	return true
}

// closeIfTrivial ends the search of a core that has no rows, or plainly no cover.
func (p *part) closeIfTrivial() {
	m := p.core.Matrix
	if m.NumRows() == 0 || p.core.IsRefuted || !m.IsPlain() && !matrix.NewResidual(m).Propagate() {
		p.core.best.Offer(nil)
		p.refute("presolve", p.core)
	}
}

// moveTo makes a reduction of the core the new core, and closes the engines that do not follow.
func (p *part) moveTo(smaller *reduce.Problem, witness *audit.Witness, view *proof.View) {
	old := p.core
	p.core = p.newCore(old.Then(smaller), witness)
	p.core.proof = view
	if old.known.Ascent != nil {
		p.core.known.Ascent = old.known.Ascent.Follow(old.Matrix, smaller.Matrix, smaller.Rows, smaller.Cols)
	}
	if old.Matrix.IsRuled() {
		p.pricing.startOver(old, smaller)
	}
	if smaller.Matrix.IsPlain() != old.Matrix.IsPlain() || view != nil { // the provers will be others
		p.startedAt = 0
	}
	for _, c := range p.portfolios() {
		p.closeEngines(c, func(h *member) bool {
			return view != nil && h.kind.Logs || !h.Follow(p.viewOf(p.core, c, h))
		})
	}
}
