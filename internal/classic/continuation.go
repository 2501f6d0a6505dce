package classic

import (
	"errors"
	"slices"
)

// Continuation is what a stopped search needs to go on.
//
// It does not hold the subproblems, but retraces the way to the current one.
// That way depends only on the problem, on how many children each level has
// started, and on ZBAR at the start of each.
type Continuation struct {
	Counters
	Best  int64
	Cover []int32
	Path  [][]int64 // for each level, ZBAR when each of its children started
}

// Continuation returns the state of a search that has not ended.
func (e *Enumeration) Continuation() *Continuation {
	c := &Continuation{Counters: e.Counters, Best: e.Best, Cover: e.Cover}
	for _, n := range e.nodes[:e.depth] {
		c.Path = append(c.Path, slices.Clone(n.bests))
	}
	return c
}

var errAstray = errors.New("the continuation does not lead to a subproblem of this problem")

// Resume moves a new Enumeration to where a search of the same problem stopped.
func (e *Enumeration) Resume(c *Continuation) error {
	for level, bests := range c.Path {
		n := e.nodes[level]
		if len(bests) == 0 {
			return errAstray
		}
		e.Best = bests[0]
		e.reduce(n)
		if n.infeasible || n.openRows == 0 {
			return errAstray
		}
		n.bound = e.lowerBound(n)
		e.branch(n)
		for _, best := range bests {
			e.depth, e.Best = level, best
			if !e.startChild() {
				return errAstray
			}
		}
	}
	if c.Found > 0 && (!e.Matrix.IsCover(slices.Concat(e.Fixed, c.Cover)) || e.Matrix.CostOf(c.Cover) != c.Best) {
		return errors.New("the continuation's best solution is not a cover of its stated value")
	}
	e.Counters, e.Best, e.Cover = c.Counters, c.Best, c.Cover
	return nil
}
