package sat

// propagate sets every literal that is the last hope of a clause, and returns a clause that is false, if any.
func (s *Solver) propagate() clauseRef {
	conflict := noClause
	for conflict == noClause && s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].Not()
		s.propagated++
		conflict = s.visitWatches(falsified)
	}
	return conflict
}

func (s *Solver) visitWatches(falsified Lit) clauseRef {
	watches, value := s.watches[falsified], s.value
	kept, steps := 0, 10+2*len(watches)
	conflict := noClause
	for i, w := range watches {
		watches[kept] = w
		kept++
		if value[w.blocker] == isTrue {
			continue
		}
		clause, last := -w.clause, w.blocker
		if w.clause > 0 {
			literals := s.literals(w.clause)
			clause, last = w.clause, literals[0]^literals[1]^falsified
			watches[kept-1].blocker = last
			steps += 10
			if value[last] == isTrue {
				continue
			}
			k := 2
			for k < len(literals) && value[literals[k]] == isFalse {
				k++
			}
			steps += k
			if k < len(literals) {
				literals[0], literals[1], literals[k] = last, literals[k], falsified
				s.watches[literals[1]] = append(s.watches[literals[1]], watch{clause, last})
				kept--
				continue
			}
		}
		if value[last] == isFalse {
			conflict = clause
			kept += copy(watches[kept:], watches[i+1:])
			break
		}
		s.assign(last, clause)
	}
	s.watches[falsified] = watches[:kept]
	s.work += steps
	return conflict
}
