package sat

const (
	// The search restarts when the recent glue is this much above its long average, but not within leastRun conflicts.
	restartMargin, leastRun = 1.1, 300
	// Reductions are firstReduction conflicts apart at first, and each waits reductionGrowth longer.
	firstReduction, reductionGrowth = 2000, 100
)

// schedule decides when to restart and when to delete clauses.
type schedule struct {
	conflicts, lastRestart int
	recentGlue, usualGlue  float64
	earlier                int // conflicts of the solver whose lessons it has
	nextReduction, gap     int
}

func newSchedule() schedule { return schedule{nextReduction: firstReduction, gap: firstReduction} }

// resumeAt goes on as after so many conflicts, but for the averages.
func (s *schedule) resumeAt(conflicts int) {
	s.earlier = min(conflicts, 1<<30)
	for passed := s.gap; passed < s.earlier; passed += s.gap {
		s.gap += reductionGrowth
	}
	s.nextReduction = s.conflicts + s.gap
}

func (s *schedule) noteGlue(glue int32) {
	s.recentGlue += (float64(glue) - s.recentGlue) / float64(min(s.conflicts, 32))
	s.usualGlue += (float64(glue) - s.usualGlue) / float64(min(s.conflicts, 8192))
}

func (s *schedule) restartIsDue() bool {
	due := s.conflicts >= s.nextReduction ||
		s.conflicts >= s.lastRestart+leastRun && s.recentGlue > restartMargin*s.usualGlue
	if due {
		s.lastRestart = s.conflicts
	}
	return due
}

func (s *Solver) reduceIfDue() {
	if s.conflicts >= s.nextReduction {
		s.reduce()
		s.gap += reductionGrowth
		s.nextReduction = s.conflicts + s.gap
	}
}
