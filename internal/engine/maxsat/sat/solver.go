// Package sat is an incremental SAT solver with conflict-driven clause learning.
//
// It is made for MaxSAT, which solves under thousands of
// assumptions. As Hickey and Bacchus propose, they all share decision level 1,
// so a restart does not set them again.
package sat

import (
	"math"
)

// mostQuiet is how many decisions in a row may pass without a conflict in a limited search. After
// that it is very likely on its way to a model, which costs a pass over the formula and is of no use.
const mostQuiet = 100

// Lit is a variable, doubled, plus 1 if it is negated.
type Lit int32

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

func (l Lit) variable() int32 { return int32(l >> 1) }

// The values of a literal.
const (
	isFalse int8 = iota - 1
	unset
	isTrue
)

// Answer is the outcome of Solve.
type Answer int

// The answers.
const (
	Unknown Answer = iota
	Satisfiable
	Unsatisfiable
)

// Solver holds a formula and what has been learned about it.
type Solver struct {
	// OnLearnt, if not nil, is shown each clause that is learned, and OnUnlearnt each of those that is deleted.
	OnLearnt, OnUnlearnt func(clause []Lit)

	spend func(steps int) bool
	work  int

	arena   []Lit // the clauses
	learned []clauseRef
	watches [][]watch // by literal: the clauses to look at when it becomes false

	value      []int8 // by literal
	variables  []variable
	trail      []Lit
	levelStart []int
	propagated int
	digest     uint64
	refuted    bool // the clauses alone have no model

	order
	analysis
	schedule
	wanderer            *Wanderer
	unmatched, wandered int // work that the wanderer has yet to match, and its turns

	model  []int8
	failed []Lit
}

type variable struct {
	reason clauseRef
	level  int32
	phase  Lit // the value to try first
	mark   mark
}

// New returns an empty formula. The solver reports its work to spend, and gives up when that returns false.
func New(spend func(steps int) bool) *Solver {
	return &Solver{spend: spend, arena: make([]Lit, 1), order: order{increment: 1}, schedule: newSchedule()}
}

// NewVariable returns the positive literal of a new variable, which is tried false first.
func (s *Solver) NewVariable() Lit {
	lit := Lit(len(s.value))
	s.value, s.watches = append(s.value, unset, unset), append(s.watches, nil, nil)
	s.variables = append(s.variables, variable{phase: lit.Not()})
	s.grow()
	return lit
}

// Prefer makes the search try a literal before its negation.
func (s *Solver) Prefer(lit Lit) { s.variables[lit.variable()].phase = lit }

// Add adds a clause of distinct variables.
func (s *Solver) Add(clause ...Lit) {
	const prime = 1099511628211
	for _, lit := range clause {
		s.digest = (s.digest ^ uint64(lit+1)) * prime
	}
	s.digest = s.digest>>29 ^ s.digest*prime
	s.add(clause, original)
}

// Digest stands for all the clauses that have been added, in their order. Lessons hold only where it is the same.
func (s *Solver) Digest() uint64 { return s.digest }

func (s *Solver) add(clause []Lit, glue int32) {
	open := s.learnt[:0]
	for _, lit := range clause {
		switch s.value[lit] {
		case isTrue:
			return
		case unset:
			open = append(open, lit)
		}
	}
	s.work += 30 + 5*len(clause)
	s.learnt = open
	switch len(open) {
	case 0:
		s.refuted = true
	case 1:
		s.assign(open[0], noClause)
	default:
		s.attach(open, glue)
	}
}

// Holds reports whether a literal is true in the last model.
func (s *Solver) Holds(lit Lit) bool { return s.model[lit] == isTrue }

// Failed returns, after Unsatisfiable, assumptions that cannot all hold. It is valid until the next Solve.
func (s *Solver) Failed() []Lit { return s.failed }

// Conflicts returns how many there have been.
func (s *Solver) Conflicts() int { return s.earlier + s.conflicts }

func (s *Solver) level() int32 { return int32(len(s.levelStart)) }

func (s *Solver) assign(lit Lit, reason clauseRef) {
	s.value[lit], s.value[lit.Not()] = isTrue, isFalse
	v := &s.variables[lit.variable()]
	v.reason, v.level = reason, s.level()
	s.trail = append(s.trail, lit)
}

func (s *Solver) backtrack(level int32) {
	if s.level() <= level {
		return
	}
	start := s.levelStart[level]
	for _, lit := range s.trail[start:] {
		s.value[lit], s.value[lit.Not()] = unset, unset
		s.variables[lit.variable()].phase = lit
		s.insert(lit.variable())
	}
	s.work += 8 * (len(s.trail) - start)
	s.trail, s.levelStart, s.propagated = s.trail[:start], s.levelStart[:level], start
}

// Solve looks for a model in which the assumptions hold, for at most so many conflicts. With math.MaxInt it has no
// limit.
func (s *Solver) Solve(assumptions []Lit, conflicts int) Answer {
	defer s.backtrack(0)
	s.failed = s.failed[:0]
	limited, quiet := conflicts < math.MaxInt, 0
	for !s.refuted {
		conflict := s.propagate()
		if conflict == noClause && s.level() == 0 && !s.assume(assumptions) {
			return Unsatisfiable
		}
		switch {
		case conflict == noClause && !s.decide():
			s.model = append(s.model[:0], s.value...)
			return s.unlessStopped(Satisfiable)
		case conflict == noClause:
			quiet++
			if limited && quiet > mostQuiet {
				return s.unlessStopped(Unknown)
			}
		case s.level() == 0:
			s.refuted = true
		case s.level() == 1:
			s.collectFailed(s.literals(conflict))
			return s.unlessStopped(Unsatisfiable)
		default:
			s.learn(conflict)
			quiet = 0
			conflicts--
			if conflicts < 0 || s.unlessStopped(Satisfiable) == Unknown {
				return Unknown
			}
		}
	}
	return Unsatisfiable
}

func (s *Solver) unlessStopped(answer Answer) Answer {
	work := s.work
	s.unmatched = min(s.unmatched+work, 1<<29)
	s.work = 0
	if !s.spend(work) {
		return Unknown
	}
	return answer
}

// assume opens level 1. It returns false, with those that failed, if propagation refutes the assumptions.
func (s *Solver) assume(assumptions []Lit) bool {
	s.levelStart = append(s.levelStart, len(s.trail))
	for _, lit := range assumptions {
		switch s.value[lit] {
		case isFalse:
			s.collectFailed([]Lit{lit})
			s.failed = append(s.failed, lit)
			return false
		case unset:
			s.assign(lit, noClause)
			if conflict := s.propagate(); conflict != noClause {
				s.collectFailed(s.literals(conflict))
				return false
			}
		}
	}
	return true
}

// decide opens a level on the most active variable. It returns false if all are set.
func (s *Solver) decide() bool {
	if s.restartIsDue() {
		s.backtrack(1)
		s.reduceIfDue()
		if s.wanderer != nil {
			const evenTurns = 40 // after so many, a model is likely to be out of its reach, or not there
			s.wander(s.unmatched / (1 + s.wandered/evenTurns))
			s.unmatched, s.wandered = 0, s.wandered+1
		}
	}
	for s.queue.Len() > 0 {
		s.work += 25
		if phase := s.variables[s.queue.Pop().Index].phase; s.value[phase] == unset {
			s.levelStart = append(s.levelStart, len(s.trail))
			s.assign(phase, noClause)
			return true
		}
	}
	return false
}
