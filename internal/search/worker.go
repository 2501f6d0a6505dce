package search

import (
	"slices"

	"github.com/minic-solver/minic/internal/bound"
	"github.com/minic-solver/minic/internal/lp"
	"github.com/minic-solver/minic/internal/matrix"
	"github.com/minic-solver/minic/internal/work"
)

// worker is one thread's depth-first search.
type worker struct {
	*Search
	meter       *work.Meter
	factory     lp.Factory
	certificate *bound.Certificate
	nodes       int64

	// The current node.
	busy       bool
	path       []Decision
	levels     []*level
	depth      int // of the current level
	bound      int64
	relaxation lp.Relaxation // nil until the node is small enough to have one

	stack      []openBranch
	savedBytes int

	multipliers    []bound.Multiplier
	branches       []lp.Branch
	newRow, newCol []int32
}

// openBranch is a node that waits for its column to be dropped.
type openBranch struct {
	col         int32
	depth       int
	trailLength int
	pathLength  int
	bound       int64
	relaxation  lp.Relaxation
}

func (w *worker) level() *level { return w.levels[w.depth] }

func (w *worker) run(meter *work.Meter) {
	w.meter = meter
	for !meter.Exhausted() && !w.frontier.paused.Load() {
		if !w.busy {
			subproblem, ok := w.frontier.get()
			if !ok {
				return
			}
			w.load(subproblem)
		}
		switch w.evaluate() {
		case closed:
			w.nodes++
			w.backtrack()
		case undecided:
			w.shrink()
			w.nodes++
			w.descend(w.choose())
		case interrupted:
		}
		if len(w.stack) > 0 && w.frontier.wanted.Load() {
			w.donate()
		}
	}
}

func (w *worker) load(subproblem Subproblem) {
	if w.levels == nil {
		w.levels = []*level{{origin: matrix.Identity(w.matrix.NumCols())}}
		w.factory = lp.NewFactory(w.matrix, w.incumbent.Cutoff())
		w.certificate = bound.NewCertificate(w.matrix)
	}
	w.busy, w.depth, w.bound = true, 0, subproblem.Bound
	w.path = append(w.path[:0], subproblem.Decisions...)
	root := w.level()
	root.Reset(w.matrix, 0)
	for _, decision := range slices.Concat(w.path, subproblem.implied) {
		decision.apply(&root.Residual)
	}
	if w.factory.Adopt(subproblem.relaxation) {
		w.relaxation = subproblem.relaxation
	}
}

// descend takes a column, and leaves dropping it for later.
func (w *worker) descend(col int32) {
	l := w.level()
	open := openBranch{
		col: col, depth: w.depth, trailLength: len(l.Trail()), pathLength: len(w.path),
		bound: w.bound, relaxation: w.relaxation,
	}
	w.path = append(w.path, take(l.origin[col]))
	l.Take(col)
	if w.relaxation != nil {
		w.savedBytes += w.relaxation.Bytes()
		w.relaxation = w.relaxation.Clone(&l.Residual, w.meter)
	}
	w.stack = append(w.stack, open)
	// Over the budget, the branches that are resumed least often solve their LPs afresh.
	for i := 0; w.savedBytes > w.limits.savedBytes/len(w.workers); i++ {
		w.forget(&w.stack[i])
	}
}

func (w *worker) forget(open *openBranch) {
	if open.relaxation != nil {
		w.savedBytes -= open.relaxation.Bytes()
		open.relaxation.Release()
		open.relaxation = nil
	}
}

func (w *worker) releaseRelaxation() {
	if w.relaxation != nil {
		w.relaxation.Release()
		w.relaxation = nil
	}
}

// backtrack moves to the deepest open branch.
func (w *worker) backtrack() {
	w.releaseRelaxation()
	if len(w.stack) == 0 {
		w.busy = false
		return
	}
	open := w.stack[len(w.stack)-1]
	w.stack = w.stack[:len(w.stack)-1]
	w.depth, w.bound, w.relaxation = open.depth, open.bound, open.relaxation
	if w.relaxation != nil {
		w.savedBytes -= w.relaxation.Bytes()
	}
	l := w.level()
	l.Undo(open.trailLength)
	l.Drop(open.col)
	w.path = append(w.path[:open.pathLength], drop(l.origin[open.col]))
}

// donate gives the shallowest open branch, which is likely the largest, to the frontier.
func (w *worker) donate() {
	open := w.stack[0]
	w.stack = slices.Delete(w.stack, 0, 1)
	gift := Subproblem{
		Decisions: append(slices.Clone(w.path[:open.pathLength]), drop(w.levels[open.depth].origin[open.col])),
		Bound:     open.bound, relaxation: open.relaxation,
	}
	if open.relaxation != nil {
		w.savedBytes -= open.relaxation.Bytes()
	}
	for depth := open.depth; depth >= 0; depth-- {
		l := w.levels[depth]
		trail := l.Trail()
		if depth == open.depth {
			trail = trail[:open.trailLength]
		}
		for _, col := range trail {
			decision := drop(l.origin[col])
			if l.State(col) == matrix.Taken {
				decision = take(l.origin[col])
			}
			gift.implied = append(gift.implied, decision)
		}
		if depth > 0 && open.relaxation != nil {
			open.relaxation.Renumber(l.rows, l.cols)
		}
	}
	w.frontier.put(gift)
}
