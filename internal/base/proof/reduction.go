package proof

import (
	"maps"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Swap is a deduction by dominance: a cover that disagrees with it can have some columns in place of others.
type Swap struct {
	Col     int32
	IsTaken bool
	Others  []int32 // they go the other way
}

// Reduction is a matrix that has been cut from another. The other's columns that it lacks are taken or dropped, which
// must follow by propagation.
type Reduction struct {
	Matrix     *matrix.Matrix
	Rows, Cols []int32 // the other's number for each, ascending
	IsTaken    []bool  // by the other's columns
}

// part is the supposition that a component has a cover below some cost.
type part struct {
	supposed Lit
	unit     int64
	born     Fact     // all later facts of its views are its own
	notBelow Fact     // otherwise, it has none
	blanks   [2]int64 // where that fact, and the first cutoff, have the bound
}

// Swap derives some swaps on the whole model.
func (l *Log) Swap(swaps []Swap) {
	for _, swap := range swaps {
		decided := l.Whole.Lit(swap.Col, swap.IsTaken)
		step := line("red").all([]Lit{decided}).word(":").assign(decided)
		for _, col := range swap.Others {
			step = step.assign(l.Whole.Lit(col, !swap.IsTaken))
		}
		l.derive(step)
	}
}

// Restate derives the rows of a reduction of the whole model, of which one may be seen to fail only then.
func (l *Log) Restate(r Reduction) {
	l.Whole.reduced(r, newScope(l))
}

// Part returns the view of a component of the whole model, whose costs are so many times the component's.
func (l *Log) Part(component Reduction, unit int64) *View {
	s := newScope(l)
	s.part = &part{unit: unit, born: l.last}
	v := l.Whole.reduced(component, s)
	s.supposed = l.newVariable()
	var terms []Term
	for col, cost := range v.matrix.Cost {
		terms = append(terms, Term{-cost, v.lits[col]})
	}
	define := func(side int, arrow string, made Lit) Fact {
		step := line("red").lit(s.supposed).word(arrow).terms(terms).word("")
		s.blanks[side] = l.written + int64(len(step))
		return l.derive(append(step, blankText...).word(":").assign(made))
	}
	s.Cutoff = define(0, "==>", s.supposed.Not())
	s.notBelow = define(1, "<==", s.supposed)
	return v
}

// Shrink returns the view of what is left by a residual's decisions, which must follow by propagation.
// This view, and all that was derived in it, is then of no more use.
func (v *View) Shrink(decided *matrix.Residual, rest Reduction) *View {
	defer v.lock()()
	var lits []Lit
	for _, col := range decided.Trail() {
		lits = append(lits, v.Lit(col, decided.State(col) == matrix.Taken))
	}
	s := newScope(v.log)
	s.part, s.condition = v.part, v.supposed
	s.decided = v.log.derive(line("rup").given(v.supposed).all(lits))
	v.end()
	next := v.reduced(rest, s)
	cols, costs := positive(v.matrix.Cost)
	s.Cutoff = next.restrict(v, rest, side{fact: v.Cutoff, cols: cols, amounts: costs, isMost: true})
	v.log.forget(append(v.ownFacts(next), s.decided)...)
	const farSmaller, fewRows = 20, 200
	if rest.Matrix.Entries() < v.log.model.Matrix.Entries()/farSmaller && rest.Matrix.NumRows() < fewRows {
		s.rows = s.rows.facts(slices.Concat([]Fact{s.Cutoff}, next.needs, next.mosts,
			slices.Sorted(maps.Keys(s.alive))))
	}
	return next
}

// ownFacts returns those of a view's rows and cutoff that neither the model nor another view has.
func (v *View) ownFacts(next *View) []Fact {
	isKept := map[Fact]bool{}
	if next != nil {
		for _, fact := range slices.Concat(next.needs, next.mosts, []Fact{next.Cutoff}) {
			isKept[fact] = true
		}
	}
	return slices.DeleteFunc(slices.Concat(v.needs, v.mosts, []Fact{v.Cutoff}), func(fact Fact) bool {
		return fact <= v.born || isKept[fact]
	})
}

// reduced derives the rows of a reduction.
func (v *View) reduced(r Reduction, s *scope) *View {
	m := r.Matrix
	rows := m.NumRows() + len(m.Limits)
	next := &View{s, m, v.Lits(r.Cols), make([]Fact, rows), make([]Fact, rows)}
	for row := range int32(rows) {
		old := int32(len(v.mosts)-rows) + row // limits come last, also as rows
		if int(row) < m.NumRows() {
			old = r.Rows[row]
		}
		var before side
		before.cols, before.amounts = entriesOf(v.matrix, old)
		before.kept, before.keptAmounts = entriesOf(m, row)
		need, most := rangeOf(m, row)
		if need > 0 {
			before.fact, before.isClause = v.needs[old], need == 1
			next.needs[row] = next.restrict(v, r, before)
		}
		if most != matrix.NoMost {
			before.fact, before.isClause, before.isMost = v.mosts[old], false, true
			next.mosts[row] = next.restrict(v, r, before)
		}
		if need > most { // propagation would not see that
			var both Sum
			both.Add(next.needs[row], 1)
			both.Add(next.mosts[row], 1)
			s.derive(both.step())
		}
	}
	return next
}

// side is a need or a most before a reduction, and its entries after that.
type side struct {
	fact                 Fact
	cols, kept           []int32
	amounts, keptAmounts []int64
	isMost, isClause     bool
}

// restrict derives what a reduction leaves of a side: it takes out the columns that are decided, and then saturates
// and divides as far as the amounts have changed.
func (v *View) restrict(old *View, r Reduction, s side) Fact {
	var gone, against []Lit // the latter make it harder to meet
	var largest int64
	for k, col := range s.cols {
		if _, isKept := slices.BinarySearch(r.Cols, col); isKept {
			continue
		}
		gone = append(gone, old.lits[col])
		if r.IsTaken[col] == s.isMost {
			against, largest = append(against, old.Lit(col, s.isMost)), max(largest, s.amounts[k])
		}
	}
	divisor, hasChanged := s.divisor(r.Cols)
	switch {
	case len(gone) == 0 && !hasChanged:
		return s.fact
	case s.isClause:
		return v.follow(line("rup").given(v.condition).atLeast(1, v.Lits(s.kept)), s.fact)
	}
	var sum Sum
	sum.Add(s.fact, 1)
	if len(against) > 0 {
		decided := v.follow(line("rup").given(v.condition).all(against), s.fact)
		defer v.log.forget(decided)
		sum.Add(decided, largest)
	}
	for _, lit := range gone {
		sum.weaken(lit)
	}
	if hasChanged && !s.isMost {
		sum.Saturate()
	}
	sum.Divide(divisor)
	return v.log.derive(sum.step())
}

// follow derives a step by propagation. After a shrinking, the checker needs to look only at its decisions and one row.
func (v *View) follow(step line, row Fact) Fact {
	if v.decided != 0 {
		step = step.word(": ~").number(int64(v.decided)).number(int64(row))
	}
	return v.log.derive(step)
}

// divisor returns what the kept amounts have been divided by. Those that were saturated have fallen further.
func (s *side) divisor(origin []int32) (divisor int64, hasChanged bool) {
	at := 0
	for k, col := range s.kept {
		for s.cols[at] != origin[col] {
			at++
		}
		hasChanged = hasChanged || s.amounts[at] != s.keptAmounts[k]
		if ratio := s.amounts[at] / s.keptAmounts[k]; k == 0 || ratio < divisor {
			divisor = ratio
		}
	}
	return divisor, hasChanged
}

// End proves that no cover of the view's part costs less than a bound, in the part's own terms. That must be no more
// than the cutoff, or than what Proved comes to there.
func (v *View) End(bound int64) {
	defer v.lock()()
	l := v.log
	if best := v.bestArgument(); best != nil {
		best.finish()
	}
	refuted := l.derive(line("rup").all([]Lit{v.supposed.Not()}))
	var sum Sum
	sum.Add(v.notBelow, 1)
	sum.Add(refuted, bound)
	l.bounds.Add(l.derive(sum.step()), v.unit)
	v.end()
	l.forget(append(v.ownFacts(nil), v.notBelow, refuted)...)
	l.blanks = append(l.blanks, blank{v.blanks[0], 1 - bound}, blank{v.blanks[1], 1 - bound})
}
