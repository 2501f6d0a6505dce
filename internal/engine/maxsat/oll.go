// Package maxsat proves covers optimal from below, with a SAT solver.
//
// It is the algorithm OLL (Andres, Kaufmann, Matheis and Schaub; Morgado, Dodaro and
// Marques-Silva). Each column has a soft literal, which leaves it out. Of soft literals that
// cannot all hold, an unsatisfiable subset, one is paid for, and a new soft literal asks that
// no second one fails. A model in which all hold is an optimal cover. The subsets are local,
// so their bounds add up where a tree's branches would multiply. Papers call them cores,
// and the method core-guided; here a core is what is left of a component.
package maxsat

import (
	"cmp"
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/maxsat/sat"
)

// The conflicts that may go into dropping one soft literal from a subset, and into raising a new counter's limit.
var minimiseConflicts, exhaustConflicts = 100, 1000

// soft is a literal that costs its residual weight if it is false. That of a counter says that at most limit inputs are
// true.
type soft struct {
	lit      sat.Lit
	residual int64
	counter  *totalizer
	limit    int
	index    int32 // among the soft literals
	place    int32 // in the local order
}

// search keeps this true: every cover below the cutoff costs paid, plus the residual weights
// of the soft literals that it breaks, plus what the pending subsets have yet to ask.
// Paying adds at most as much to the weights as to paid, and ends at the cutoff, so no sum passes 2^55.
type search struct {
	engine.Straight
	formula *formula

	paid      int64
	softs     []*soft // first, one for each column
	softOf    map[sat.Lit]*soft
	pending   []subset
	threshold int64 // the least weight that is assumed
	journal

	subsets      int64
	older, newer reading
}

type subset struct {
	softs    []*soft
	residual int64
	paid     *payment
}

// prove searches until the bound reaches the cutoff, or the task is abandoned.
func (s *search) prove() {
	if !s.replay() {
		s.Kept, s.paid = nil, 0
		s.encode()
		s.payForCliques()
		s.payForRows()
		s.threshold = s.nextStratum(math.MaxInt64)
	}
	s.isOpened, s.digest, s.variables = true, s.formula.Digest(), s.formula.Variables()
	for s.paid < s.Best.Cutoff() && s.Task.SpendEach(len(s.softs), 10) {
		switch s.formula.Solve(s.assumptions(), math.MaxInt) {
		case sat.Unknown:
			return
		case sat.Unsatisfiable:
			if places := s.placesOf(s.minimise(slices.Clone(s.formula.Failed()))); len(places) > 0 {
				s.payForSubset(places)
			} else {
				s.paid = max(s.paid, s.Best.Cutoff())
			}
		case sat.Satisfiable:
			// Subsets are relaxed only now, so that those found together are disjoint (Berg and Järvisalo).
			s.offerModel()
			if len(s.pending) == 0 {
				s.threshold = s.nextStratum(s.threshold)
			}
			for len(s.pending) > 0 {
				s.relaxFirst(func(_ int, over sat.Lit) bool {
					return s.paid < s.Best.Cutoff() &&
						s.formula.Solve([]sat.Lit{over.Not()}, exhaustConflicts) == sat.Unsatisfiable
				})
			}
		}
	}
}

// encode starts from the rows, with nothing paid.
func (s *search) encode() {
	s.formula, s.softOf = newFormula(s.Core, s.Task), make(map[sat.Lit]*soft)
	s.paid, s.subsets, s.softs, s.pending, s.steps = 0, 0, nil, nil, nil
	for col, cost := range s.Cost {
		s.addSoft(&soft{lit: s.formula.define(s.Witness.Has(int32(col))).Not(), residual: cost})
	}
	for place, col := range localOrder(s.Matrix, s.Task) {
		s.softs[col].place = int32(place)
	}
	for _, col := range s.Best.Visible() {
		s.formula.Prefer(s.softs[col].lit.Not())
	}
	var clause []sat.Lit
	for row := int32(0); int(row) < s.NumRows() && s.Task.Spend(100); row++ {
		clause = clause[:0]
		for _, col := range s.Rows.At(row) {
			clause = append(clause, s.softs[col].lit.Not())
		}
		s.formula.add("the rows", clause...)
	}
}

func (s *search) addSoft(one *soft) {
	if known := s.softOf[one.lit]; known != nil {
		known.residual += one.residual
		return
	}
	one.index = int32(len(s.softs))
	s.softs, s.softOf[one.lit] = append(s.softs, one), one
}

// nextStratum returns a threshold that lets in the heaviest soft literals below the last, and those of over half their
// weight.
func (s *search) nextStratum(threshold int64) int64 {
	var heaviest int64
	for _, one := range s.softs {
		if one.residual < threshold {
			heaviest = max(heaviest, one.residual)
		}
	}
	return heaviest/2 + 1
}

// assumptions returns the soft literals from the threshold up. One that no cover below the cutoff can break becomes a
// clause.
func (s *search) assumptions() []sat.Lit {
	var lits []sat.Lit
	room := s.Best.Cutoff() - s.paid
	for _, one := range s.softs {
		if one.residual >= max(room, 1) && s.Proof == nil {
			s.harden(one)
		} else if one.residual >= s.threshold {
			lits = append(lits, one.lit)
		}
	}
	return lits
}

func (s *search) harden(one *soft) {
	s.formula.add("hardening", one.lit)
	one.residual = 0
	s.record(step{Harden: []int32{one.index}})
}

func (s *search) offerModel() {
	var cover []int32
	for col, one := range s.softs[:s.NumCols()] {
		if !s.formula.Holds(one.lit) {
			cover = append(cover, int32(col))
		}
	}
	s.Best.Offer(cover)
	s.Task.SpendEach(s.Entries(), 5)
}

// minimise tries the subset without each of its soft literals, the lightest first.
func (s *search) minimise(lits []sat.Lit) []sat.Lit {
	slices.SortStableFunc(lits, func(a, b sat.Lit) int {
		return cmp.Compare(s.softOf[a].residual, s.softOf[b].residual)
	})
	var needed []sat.Lit
	for len(lits) > 0 && len(lits)+len(needed) > 1 && s.Task.Spend(len(lits)) {
		tried, rest := lits[0], lits[1:]
		lits = rest
		if s.formula.Solve(slices.Concat(needed, rest), minimiseConflicts) != sat.Unsatisfiable {
			needed = append(needed, tried)
			continue
		}
		smaller := slices.Sorted(slices.Values(s.formula.Failed()))
		isOut := func(lit sat.Lit) bool {
			_, found := slices.BinarySearch(smaller, lit)
			return !found
		}
		needed, lits = slices.DeleteFunc(needed, isOut), slices.DeleteFunc(lits, isOut)
	}
	return append(needed, lits...)
}

// charge takes the least of some soft literals' weights from each, and returns it.
func (s *search) charge(softs []*soft) int64 {
	weight := slices.MinFunc(softs, func(a, b *soft) int { return cmp.Compare(a.residual, b.residual) }).residual
	for _, one := range softs {
		one.residual -= weight
	}
	return weight
}

func (s *search) placesOf(lits []sat.Lit) (places []int32) {
	for _, lit := range lits {
		places = append(places, s.softOf[lit].index)
	}
	return places
}

func (s *search) softsAt(places []int32) []*soft {
	softs := make([]*soft, len(places))
	for i, place := range places {
		softs[i] = s.softs[place]
	}
	return softs
}

func (s *search) payForSubset(places []int32) {
	s.formula.add("unsatisfiable subsets", s.pay(places)...)
	s.record(step{Subset: places})
}

// pay pays for a subset, and returns the clause that one of its soft literals fails.
func (s *search) pay(places []int32) []sat.Lit {
	c := subset{softs: s.softsAt(places)}
	c.residual = s.charge(c.softs)
	clause := make([]sat.Lit, len(places))
	for i, one := range c.softs {
		clause[i] = one.lit.Not()
	}
	c.paid = s.formula.log.pay(clause, c.residual)
	s.paid, s.pending, s.subsets = s.paid+c.residual, append(s.pending, c), s.subsets+1
	return clause
}

// relaxFirst adds the soft literals that the first pending subset leaves: that no second of its soft literals fails,
// and that none of its counters goes a further step over. While more than a limit are known to fail, it pays for one
// more.
func (s *search) relaxFirst(isSure func(limit int, over sat.Lit) bool) {
	c := s.pending[0]
	s.pending = s.pending[1:]
	// Neighbours share a branch of the counter, whose outputs then say what a region costs.
	slices.SortFunc(c.softs, func(a, b *soft) int {
		return cmp.Or(cmp.Compare(a.place, b.place), cmp.Compare(a.lit, b.lit))
	})
	broken := make([]sat.Lit, len(c.softs))
	for i, one := range c.softs {
		broken[i] = one.lit.Not()
		if one.counter != nil {
			s.askAtMost(one.counter, one.limit+1, c.residual, one.place)
		}
	}
	counter, limit := newTotalizer(broken, s.formula), 1
	counter.paid = c.paid
	for ; limit < len(counter.inputs); limit++ {
		over := counter.moreThan(s.formula, limit)
		if !isSure(limit, over) {
			break
		}
		s.formula.add("exhaustion", over)
		s.formula.log.pay([]sat.Lit{over}, c.residual)
		s.paid += c.residual
	}
	s.askAtMost(counter, limit, c.residual, c.softs[len(c.softs)/2].place)
	s.record(step{Relax: limit})
}

func (s *search) askAtMost(counter *totalizer, limit int, weight int64, place int32) {
	if limit < len(counter.inputs) {
		s.addSoft(&soft{
			lit: counter.moreThan(s.formula, limit).Not(), residual: weight, counter: counter,
			limit: limit, place: place,
		})
	}
}
