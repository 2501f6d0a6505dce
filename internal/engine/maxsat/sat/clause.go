package sat

import (
	"cmp"
	"slices"
)

// clauseRef is where a clause starts in the arena: a header, and then its
// literals. The first two of those are watched.
type clauseRef int32

const noClause clauseRef = 0

// The words of a header.
const (
	sizeWord = iota
	glueWord // the number of levels that it spanned when it was learned, or original
	usedWord // how many more reductions it outlives unused
	headerWords
)

const original = 0

// keptGlue is the glue up to which a learned clause is kept for good (Audemard and Simon).
const keptGlue = 2

// watch names a clause, negated if it is binary, and another of its literals. If that one is true, the clause needs no
// visit.
type watch struct {
	clause  clauseRef
	blocker Lit
}

func (s *Solver) literals(c clauseRef) []Lit {
	return s.arena[c+headerWords:][:s.arena[c+sizeWord]]
}

func (s *Solver) attach(literals []Lit, glue int32) clauseRef {
	c := clauseRef(len(s.arena))
	s.arena = append(append(s.arena, Lit(len(literals)), Lit(glue), 1), literals...)
	if glue > keptGlue {
		s.learned = append(s.learned, c)
	}
	s.watchClause(c)
	return c
}

func (s *Solver) watchClause(c clauseRef) {
	literals := s.literals(c)
	if len(literals) == 2 {
		c = -c
	}
	s.watches[literals[0]] = append(s.watches[literals[0]], watch{c, literals[1]})
	s.watches[literals[1]] = append(s.watches[literals[1]], watch{c, literals[0]})
}

// reduce deletes the less promising half of the learned clauses that have not been used lately.
func (s *Solver) reduce() {
	const deleted, locked = -1, 3
	for _, lit := range s.trail {
		if reason := s.variables[lit.variable()].reason; reason != noClause {
			s.arena[reason+usedWord] = locked
		}
	}
	idle := slices.DeleteFunc(s.learned, func(c clauseRef) bool {
		used := s.arena[c+usedWord]
		s.arena[c+usedWord] = max(min(used, 2)-1, 0)
		return used > 0
	})
	slices.SortStableFunc(idle, func(a, b clauseRef) int {
		return cmp.Or(cmp.Compare(s.arena[b+glueWord], s.arena[a+glueWord]),
			cmp.Compare(s.arena[b+sizeWord], s.arena[a+sizeWord]))
	})
	for _, c := range idle[:len(idle)*3/4] {
		s.arena[c+glueWord] = deleted
		if s.OnUnlearnt != nil {
			s.OnUnlearnt(s.literals(c))
		}
	}

	// The rest move up in the arena, so their watches and the reasons are written anew.
	for lit := range s.watches {
		s.watches[lit] = s.watches[lit][:0]
	}
	s.learned = s.learned[:0]
	to := clauseRef(1)
	for next := to; int(next) < len(s.arena); {
		from, size := next, headerWords+clauseRef(s.arena[next+sizeWord])
		next += size
		if s.arena[from+glueWord] == deleted {
			continue
		}
		copy(s.arena[to:], s.arena[from:from+size])
		for _, lit := range s.literals(to)[:2] {
			if v := &s.variables[lit.variable()]; v.reason == from {
				v.reason = to
			}
		}
		s.watchClause(to)
		if s.arena[to+glueWord] > keptGlue {
			s.learned = append(s.learned, to)
		}
		to += size
	}
	s.work += 3*len(s.arena) + len(s.watches)
	s.arena = s.arena[:to]
}
