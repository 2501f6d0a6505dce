package maxsat

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/maxsat/sat"
)

// formula is a SAT solver whose every clause is held against the audit's witness.
type formula struct {
	*sat.Solver
	core  *engine.Core
	truth map[sat.Lit]bool // under the witness; nil with no audit
	log   *logger
}

func newFormula(core *engine.Core, task *work.Task) *formula {
	f := &formula{Solver: sat.New(task.Spend), core: core}
	if core.Witness != nil {
		f.truth = make(map[sat.Lit]bool)
		f.OnLearnt = func(clause []sat.Lit) { f.audit("clause learning", clause) }
	}
	f.startLogging()
	return f
}

// Solve is the solver's.
func (f *formula) Solve(assumptions []sat.Lit, conflicts int) sat.Answer {
	answer := f.Solver.Solve(assumptions, conflicts)
	if answer == sat.Unsatisfiable && f.log != nil {
		f.log.fail(f.Failed())
	}
	return answer
}

// define returns a new variable, which has the given value under the witness.
func (f *formula) define(value bool) sat.Lit {
	lit := f.NewVariable()
	if f.truth != nil {
		f.truth[lit], f.truth[lit.Not()] = value, !value
	}
	return lit
}

func (f *formula) isTrue(lit sat.Lit) bool { return f.truth[lit] }

// add adds a clause that every cover below the cutoff satisfies.
func (f *formula) add(technique string, clause ...sat.Lit) {
	f.audit(technique, clause)
	f.Add(clause...)
}

func (f *formula) audit(technique string, clause []sat.Lit) {
	if f.core.Witness.IsSought(f.core.Best.Cutoff()) && !slices.ContainsFunc(clause, f.isTrue) {
		f.core.Witness.Fail("maxsat, "+technique, "a clause of %d literals rules out the known cover", len(clause))
	}
}
