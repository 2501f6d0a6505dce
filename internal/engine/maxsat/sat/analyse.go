package sat

import "slices"

// mark is what the analysis of one conflict knows about a variable.
type mark uint8

const (
	unmarked mark = iota
	implied       // it is in the learned clause, or follows from what is
	needed        // it does not follow
)

type analysis struct {
	learnt    []Lit
	marked    []int32
	levelSeen []int // by level: the last conflict whose clause had it
}

func (s *Solver) setMark(v int32, m mark) {
	s.variables[v].mark = m
	s.marked = append(s.marked, v)
}

func (s *Solver) clearMarks() {
	for _, v := range s.marked {
		s.variables[v].mark = unmarked
	}
	s.work += 20 * len(s.marked)
	s.marked = s.marked[:0]
}

// learn derives the clause of the first unique implication point, jumps back, and asserts it.
func (s *Solver) learn(conflict clauseRef) {
	s.conflicts++
	s.resolve(conflict)
	glue := s.markLevels()
	rest := slices.DeleteFunc(s.learnt[1:], func(lit Lit) bool { return s.follows(lit.variable(), 0) })
	s.learnt = s.learnt[:1+len(rest)]
	if s.OnLearnt != nil {
		s.OnLearnt(s.learnt)
	}
	s.clearMarks()
	s.decay()
	s.noteGlue(glue)

	level := int32(0)
	for i, lit := range rest {
		if own := s.variables[lit.variable()].level; own > level {
			level, rest[0], rest[i] = own, lit, rest[0]
		}
	}
	s.backtrack(level)
	reason := noClause
	if len(rest) > 0 {
		reason = s.attach(s.learnt, glue)
	}
	s.assign(s.learnt[0], reason)
}

func (s *Solver) resolve(clause clauseRef) {
	const closeGlue = 6 // a clause this tight outlives one more reduction
	s.learnt = append(s.learnt[:0], 0)
	for open, next := 0, len(s.trail)-1; ; next-- {
		s.arena[clause+usedWord] = 1
		if s.arena[clause+glueWord] <= closeGlue {
			s.arena[clause+usedWord] = 2
		}
		for _, lit := range s.literals(clause) {
			v := &s.variables[lit.variable()]
			if v.mark != unmarked || v.level == 0 {
				continue
			}
			s.setMark(lit.variable(), implied)
			s.bump(lit.variable())
			if v.level == s.level() {
				open++
			} else {
				s.learnt = append(s.learnt, lit)
			}
		}
		for s.variables[s.trail[next].variable()].mark == unmarked {
			next--
		}
		open--
		if open == 0 {
			s.learnt[0] = s.trail[next].Not()
			return
		}
		clause = s.variables[s.trail[next].variable()].reason
	}
}

func (s *Solver) markLevels() (glue int32) {
	for len(s.levelSeen) <= int(s.level()) {
		s.levelSeen = append(s.levelSeen, 0)
	}
	for _, lit := range s.learnt {
		if level := s.variables[lit.variable()].level; s.levelSeen[level] != s.conflicts {
			s.levelSeen[level] = s.conflicts
			glue++
		}
	}
	return glue
}

// follows reports whether a variable's value follows from the other literals of the learned clause (Sörensson and
// Biere).
func (s *Solver) follows(index int32, depth int) bool {
	const maxDepth = 200
	v := &s.variables[index]
	switch {
	case depth > 0 && (v.level == 0 || v.mark != unmarked):
		return v.mark != needed
	case v.reason == noClause || s.levelSeen[v.level] != s.conflicts || depth == maxDepth:
		return false
	}
	result := implied
	for _, lit := range s.literals(v.reason) {
		if lit.variable() != index && !s.follows(lit.variable(), depth+1) {
			result = needed
			break
		}
	}
	if depth > 0 {
		s.setMark(index, result)
	}
	return result == implied
}

// collectFailed finds the assumptions that made some literals false.
func (s *Solver) collectFailed(literals []Lit) {
	markAll := func(literals []Lit) {
		for _, lit := range literals {
			if v := &s.variables[lit.variable()]; v.mark == unmarked && v.level > 0 {
				s.setMark(lit.variable(), implied)
			}
		}
	}
	markAll(literals)
	for _, lit := range slices.Backward(s.trail[s.levelStart[0]:]) {
		if v := &s.variables[lit.variable()]; v.mark != unmarked && v.reason == noClause {
			s.failed = append(s.failed, lit)
		} else if v.mark != unmarked {
			markAll(s.literals(v.reason))
		}
	}
	for _, v := range s.marked { // the next searches are about the same place
		s.bump(v)
	}
	s.decay()
	s.clearMarks()
}
