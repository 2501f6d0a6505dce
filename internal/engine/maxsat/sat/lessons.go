package sat

import (
	"cmp"
	"slices"
)

// Lessons is what a solver has learnt, for another solver of the same clauses.
type Lessons struct {
	Clauses   [][]Lit `json:"clauses"` // the tightest first
	Glues     []int32 `json:"glues"`
	Phases    []Lit   `json:"phases"` // the most active first
	Conflicts int     `json:"conflicts"`
}

// Variables returns how many there are.
func (s *Solver) Variables() int { return len(s.variables) }

// Lessons returns those about the first so many variables. It may be called while the solver waits in spend.
func (s *Solver) Lessons(variables int) *Lessons {
	const mostLiterals = 200_000 // about half a megabyte, packed
	lessons := &Lessons{Conflicts: s.Conflicts()}
	isLater := func(lit Lit) bool { return int(lit.variable()) >= variables }
	for _, lit := range s.trail {
		if s.variables[lit.variable()].level == 0 && !isLater(lit) {
			lessons.Clauses, lessons.Glues = append(lessons.Clauses, []Lit{lit}), append(lessons.Glues, 1)
		}
	}
	var learnt []clauseRef
	for c := clauseRef(1); int(c) < len(s.arena); c += headerWords + clauseRef(s.arena[c+sizeWord]) {
		if s.arena[c+glueWord] != original && !slices.ContainsFunc(s.literals(c), isLater) {
			learnt = append(learnt, c)
		}
	}
	slices.SortStableFunc(learnt, func(a, b clauseRef) int {
		return cmp.Compare(s.arena[a+glueWord], s.arena[b+glueWord])
	})
	for room := mostLiterals; room > 0 && len(learnt) > 0; learnt = learnt[1:] {
		clause := s.literals(learnt[0])
		lessons.Clauses = append(lessons.Clauses, slices.Clone(clause))
		lessons.Glues = append(lessons.Glues, int32(s.arena[learnt[0]+glueWord]))
		room -= len(clause)
	}
	for _, v := range s.variables[:variables] {
		lessons.Phases = append(lessons.Phases, v.phase)
	}
	slices.SortStableFunc(lessons.Phases, func(a, b Lit) int {
		return cmp.Compare(s.activity[b.variable()], s.activity[a.variable()])
	})
	return lessons
}

// Learn takes in lessons, between two searches. It passes over those that are malformed.
func (s *Solver) Learn(lessons *Lessons) {
	if lessons == nil || len(lessons.Glues) != len(lessons.Clauses) {
		return
	}
	isForeign := func(lit Lit) bool { return lit < 0 || int(lit) >= len(s.value) }
	for i, clause := range lessons.Clauses {
		slices.Sort(clause)
		distinct := slices.CompactFunc(slices.Clone(clause), func(a, b Lit) bool {
			return a.variable() == b.variable()
		})
		if len(clause) == 0 || len(distinct) < len(clause) || slices.ContainsFunc(clause, isForeign) {
			continue
		}
		if s.OnLearnt != nil {
			s.OnLearnt(clause)
		}
		s.add(clause, max(lessons.Glues[i], 1))
	}
	for rank, lit := range lessons.Phases {
		if !isForeign(lit) {
			s.Prefer(lit)
			s.raise(lit.variable(), s.increment/float64(1+rank))
		}
	}
	s.resumeAt(max(lessons.Conflicts, 0))
}
