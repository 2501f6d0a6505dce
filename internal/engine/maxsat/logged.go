package maxsat

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/maxsat/sat"
)

// In a proof, each payment has a fact: that its soft literals fail once, and once more for each of its counter's
// outputs that is true. Their sum is the search's invariant, after Berg, Bogaerts, Nordström, Oertel and Vandesande.
// Hardening would need that sum each time, and is left out.

// logger follows a formula. It is nil without a proof.
type logger struct {
	*proof.View
	root     *proof.Node
	pairs    *proof.Pairs
	lits     []proof.Lit // by variable
	learnt   map[uint64][]proof.Fact
	failures []proof.Fact // since the last payment
	payments []*payment
}

type payment struct {
	fact   proof.Fact
	weight int64
}

// startLogging is for a formula whose first variables are to be the columns.
func (f *formula) startLogging() {
	view := f.core.Proof
	if view == nil {
		return
	}
	f.log = &logger{View: view, root: view.Argue(), pairs: view.Pairs(), learnt: map[uint64][]proof.Fact{}}
	f.log.lits = view.Lits(matrix.Identity(f.core.NumCols()))
	f.OnLearnt, f.OnUnlearnt = f.log.learn, f.log.unlearn
}

func (l *logger) translate(lits []sat.Lit) []proof.Lit {
	own := make([]proof.Lit, len(lits))
	for i, lit := range lits {
		own[i] = l.lits[lit>>1] ^ proof.Lit(lit&1)
	}
	return own
}

// keyOf does not depend on the order of the literals, which the solver changes.
func keyOf(clause []sat.Lit) (key uint64) {
	for _, lit := range clause {
		mixed := uint64(lit+1) * 0x9e3779b97f4a7c15
		mixed = (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9
		key += mixed ^ mixed>>32
	}
	return key
}

func (l *logger) learn(clause []sat.Lit) {
	key := keyOf(clause)
	l.learnt[key] = append(l.learnt[key], l.Clause(l.translate(clause)))
}

func (l *logger) unlearn(clause []sat.Lit) {
	key := keyOf(clause)
	l.Forget(l.learnt[key][0])
	l.learnt[key] = l.learnt[key][1:]
	if len(l.learnt[key]) == 0 {
		delete(l.learnt, key)
	}
}

// fail notes assumptions that cannot all hold, while the clauses that show it are there.
func (l *logger) fail(assumptions []sat.Lit) {
	clause := l.translate(assumptions)
	for i, lit := range clause {
		clause[i] = lit.Not()
	}
	l.failures = append(l.failures, l.Clause(clause))
}

// pay derives a clause, and books a weight on it.
func (l *logger) pay(clause []sat.Lit, weight int64) *payment {
	if l == nil {
		return nil
	}
	paid := &payment{l.Clause(l.translate(clause)), weight}
	l.Forget(l.failures...)
	l.payments, l.failures = append(l.payments, paid), l.failures[:0]
	return paid
}

// payForClique defines the next variable, which says that one of the columns is left out.
func (l *logger) payForClique(clique []int32, weight int64) {
	if l == nil {
		return
	}
	leftOut := l.Lits(clique)
	for i, lit := range leftOut {
		leftOut[i] = lit.Not()
	}
	some, size := l.Count(1, leftOut), int64(len(clique))
	var sum proof.Sum
	l.pairs.AllButOne(&sum, clique)
	sum.Multiply(size - 1)
	sum.Add(some.If, 1)
	sum.Divide(size)
	l.lits, l.payments = append(l.lits, some.Lit), append(l.payments, &payment{l.Derive(&sum), weight})
	l.Forget(some.If)
}

// count defines the next variable as a counter's next output. If the counter has a payment, that takes the output in.
func (l *logger) count(t *totalizer) {
	if l == nil {
		return
	}
	least := len(t.counts) + 1
	output := l.Count(least, l.translate(t.inputs))
	l.lits, t.counts = append(l.lits, output.Lit), append(t.counts, output)
	if t.paid == nil || least == 1 {
		return
	}
	var sum proof.Sum
	sum.Add(t.paid.fact, int64(least-1))
	sum.Add(output.OnlyIf, 1)
	sum.Divide(int64(least))
	earlier := t.paid.fact
	t.paid.fact = l.Derive(&sum)
	if least > 2 { // the solver has the first as a clause
		l.Forget(earlier)
	}
}

// carry derives the clause by which so many inputs on the left, and the others on the right, make a sum.
func (l *logger) carry(t *totalizer, fromLeft, total int, clause []sat.Lit) {
	if l == nil {
		return
	}
	var sum proof.Sum
	sum.Add(t.counts[total-1].If, 1)
	if fromLeft > 0 && t.left.left != nil {
		sum.Add(t.left.counts[fromLeft-1].OnlyIf, 1)
	}
	if fromLeft < total && t.right.left != nil {
		sum.Add(t.right.counts[total-fromLeft-1].OnlyIf, 1)
	}
	l.ClauseOf(&sum, l.translate(clause))
}

// counted says that all the clauses of a counter's last output are there.
func (l *logger) counted(t *totalizer) {
	if l != nil {
		l.Forget(t.counts[len(t.counts)-1].If)
	}
}

// promise tells the argument what has been paid.
func (l *logger) promise(paid int64) {
	if l == nil {
		return
	}
	payments := slices.Clip(l.payments)
	l.root.Promise(func() *proof.Sum {
		sum := new(proof.Sum)
		sum.Add(l.Cutoff, 1)
		for _, one := range payments {
			sum.Add(one.fact, one.weight)
		}
		return sum
	}, paid)
}

const (
	standInPerEntry = 10_000 // the work that it gets in which to take the lead
	sparseDegree    = 16     // past that, clique and tight do better
)

// standsIn reports whether this is a core for fold and treewidth, which cannot log, and no other prover is ahead.
func (s *search) standsIn(progress engine.Progress) bool {
	isLeading := s.paid >= progress.Bound || progress.Own < work.For(s.Entries(), standInPerEntry)
	return s.HasShortRows() && s.Entries()/sparseDegree < s.NumCols() && s.IsUnicost() && isLeading
}
