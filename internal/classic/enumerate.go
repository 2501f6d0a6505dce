package classic

import (
	"context"
	"slices"

	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/work"
)

// Enumeration is a search, which can be stopped between two iterations and run on.
type Enumeration struct {
	*Problem
	Counters
	Best  int64   // ZBAR
	Cover []int32 // the last cover reported; it means something only if Found > 0

	rowBits, colBits []bitset.Set
	nodes            []*node // by level, less 1
	depth            int     // of the node whose iteration is next; −1 when all is searched
	eSets            []uint64
	meter            *work.Meter
	observer         Observer

	scratch, members []int32
	inOrbit          bitset.Set
}

// Observer is told of a run's events. Each function may be nil.
type Observer struct {
	FirstReduced func(rows, cols int)
	Found        func()
	Iterated     func() // after each iteration but the last of the search
}

// Ending says why Run returned.
type Ending int

// The endings of a run.
const (
	Searched Ending = iota
	LimitReached
	Interrupted
)

// New prepares the search of a problem that has no empty row, and whose groups and permutations have been checked.
func New(p *Problem) *Enumeration {
	m := p.Matrix
	e := &Enumeration{
		Problem: p, Best: NoCover, meter: work.NewMeter(work.Unlimited), inOrbit: bitset.New(m.NumCols()),
		rowBits: bitset.FromLists(&m.Rows, m.NumCols()), colBits: bitset.FromLists(&m.Cols, m.NumRows()),
	}
	if p.StartingBest > 0 {
		e.Best = p.StartingBest
	}
	root := &node{
		rows: newSide(m.NumRows(), m.Rows.Size), cols: newSide(m.NumCols(), m.Cols.Size),
		once: bitset.New(m.NumRows()), twice: bitset.New(m.NumRows()), openRows: m.NumRows(),
	}
	if p.Program == BS {
		root.permutations = p.Permutations
	}
	for _, col := range p.Fixed {
		e.fixToOne(root, col)
	}
	root.taken, root.cost = nil, 0 // fixed columns are neither listed nor counted
	e.nodes = []*node{root}
	e.limitGroups(root)
	return e
}

// Run does up to so many iterations. After Interrupted, only a new Enumeration can go on, from the Continuation.
func (e *Enumeration) Run(ctx context.Context, iterations int64, observer Observer) Ending {
	meter, release := work.Until(ctx)
	defer release()
	e.meter, e.observer = meter, observer
	for ; e.depth >= 0; iterations-- {
		if iterations == 0 {
			return LimitReached
		}
		if meter.Stopped() || !e.iterate() {
			return Interrupted
		}
		if e.depth >= 0 && observer.Iterated != nil {
			observer.Iterated()
		}
	}
	return Searched
}

// iterate deals with the current node, and moves to the next one that passes the
// check. It returns false, having counted nothing, if the run is stopped first.
func (e *Enumeration) iterate() bool {
	n := e.nodes[e.depth]
	if !e.reduce(n) {
		return false
	}
	if e.Iterations == 0 && e.observer.FirstReduced != nil {
		e.observer.FirstReduced(n.openRows, e.usefulColumns(n))
	}
	n.bound = e.lowerBound(n)
	alive, branched := !n.infeasible && n.openRows > 0 && !e.isHopeless(n.bound), false
	atLimit := alive && e.depth+1 == e.LevelLimit
	if atLimit && !e.complete(n) {
		return false
	}
	e.Iterations++
	switch {
	case atLimit && e.Transform:
		e.HeuristicRuns++
		e.record(e.transform(n.taken))
	case atLimit:
		e.HeuristicRuns++
		e.record(n.taken)
	case alive:
		e.branch(n)
		branched = e.startChild()
	case n.openRows == 0:
		e.record(n.taken)
	}
	for viable := branched; e.depth >= 0 && (!viable || !e.passesCheck()); viable = true {
		e.backtrack()
	}
	return true
}

func (e *Enumeration) usefulColumns(n *node) int {
	count := 0
	for col := range n.cols.live.All() {
		count += min(int(n.cols.size[col]), 1)
	}
	return count
}

func (e *Enumeration) passesCheck() bool {
	n := e.nodes[e.depth]
	if n.infeasible {
		return false
	}
	failed := e.failsCheck(n)
	if failed {
		e.ESetBacktracks++
	}
	return !failed
}

func (e *Enumeration) record(cover []int32) {
	cost := e.Matrix.CostOf(cover)
	if cost > e.Best || cost == e.Best && e.Program != BA {
		return
	}
	if cost < e.Best {
		e.EquallyGood = 0
	}
	e.Best, e.Cover = cost, slices.Clone(cover)
	e.Found++
	e.EquallyGood++
	if e.observer.Found != nil {
		e.observer.Found()
	}
}

// backtrack gives up the current node, and starts the next child of the nearest ancestor that has one.
func (e *Enumeration) backtrack() {
	e.Backtracks++
	for e.depth--; e.depth >= 0; e.depth-- {
		if !e.isHopeless(e.nodes[e.depth].bound) && e.startChild() {
			return
		}
	}
}

// startChild moves from a branched node to its next child, if one is worth starting.
func (e *Enumeration) startChild() bool {
	parent := e.nodes[e.depth]
	if parent.running >= 0 && !e.closeChild(parent) {
		return false
	}
	last := len(parent.waiting) - 1
	parent.running, parent.waiting = parent.waiting[last], parent.waiting[:last]
	parent.bests = append(parent.bests, e.Best)
	e.pushESets(parent, parent.running)
	e.depth++
	if e.depth == len(e.nodes) {
		e.nodes = append(e.nodes, new(node))
	}
	child := e.nodes[e.depth]
	child.copyFrom(parent)
	keepFixing(child, parent.running)
	e.fixToOne(child, parent.running)
	e.limitGroups(child)
	return true
}

// closeChild fixes the finished child's orbit to 0, bounds the parent again,
// and reports whether it has more to search.
func (e *Enumeration) closeChild(parent *node) bool {
	for _, col := range e.orbit(parent, parent.running) {
		e.fixToZero(parent, col)
		parent.finished = append(parent.finished, col)
	}
	e.limitGroups(parent)
	parent.waiting = slices.DeleteFunc(parent.waiting, func(col int32) bool { return !parent.cols.live.Has(col) })
	if parent.infeasible {
		return false
	}
	parent.bound = e.lowerBound(parent)
	if e.isHopeless(parent.bound) {
		e.Backtracks++
		return false
	}
	return true
}

// Waiting is an entry of the stack XX: a subproblem that has not started.
type Waiting struct {
	Col   int32
	Level int
}

// Status returns the stack XX from the bottom up, and XSL, the columns fixed to 1.
func (e *Enumeration) Status() (waiting []Waiting, taken []int32) {
	for depth, n := range e.nodes[:e.depth] {
		for _, col := range n.waiting {
			waiting = append(waiting, Waiting{col, depth + 2})
		}
	}
	return waiting, e.nodes[e.depth].taken
}
