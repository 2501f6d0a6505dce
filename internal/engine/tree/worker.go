package tree

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// worker is one thread's depth-first search.
type worker struct {
	*Search
	meter       *work.Meter
	factory     *lp.Factory
	certificate *bound.Certificate
	// The lowest bound of a node, and the widest gap of one whose whole subtree is closed.
	lowestValue, widestClosed float64
	tally

	// The current node.
	busy       bool
	holding    bool // it holds the audit's witness
	node       *proof.Node
	isLogged   bool // it has the last multipliers as a reason
	path       []decision
	levels     []*level
	depth      int // of the current level
	bound      int64
	relaxation lp.Relaxation // nil until the node is small enough to have one
	rebuiltAt  int64         // the number of the last node whose LP was built afresh; a node gets one such try

	orbits
	rounding
	gains    []gains // by the search's columns
	allGains gains
	// The branchings whose gains were tried, and the sum of those gains.
	halvings, halvingGains float64

	stack      []openBranch
	savedBytes int

	multipliers    []bound.Multiplier
	branches       []lp.Branch
	newRow, newCol []int32
}

// openBranch is a node that waits for its columns to be decided the other way.
type openBranch struct {
	orbit       []int32 // the columns to decide, in the numbers of its level
	floor       int32
	state       matrix.State
	childGap    float64 // of the first child, if that was branched on
	patience    int
	depth       int
	trailLength int
	pathLength  int
	bound       int64
	relaxation  lp.Relaxation
	node        *proof.Node
}

func (w *worker) level() *level { return w.levels[w.depth] }

func (w *worker) run(meter *work.Meter) {
	w.meter = meter
	for !meter.Exhausted() && !w.frontier.paused.Load() {
		if !w.busy {
			one, ok := w.frontier.get()
			if !ok {
				return
			}
			w.load(one)
		}
		began := meter.Used()
		switch w.evaluate() {
		case closed:
			w.nodes++
			w.node.Done()
			w.backtrack()
		case undecided:
			if w.wantsCuts() {
				w.cutNode()
				break
			}
			w.nodes++
			branch := w.choose()
			if len(w.orbitOf) == 0 { // orbits are in the numbers of this level
				branch = w.shrink(branch)
			}
			w.descend(branch)
		case interrupted:
		}
		meter.Spend(w.level().TakeSteps())
		w.searching += meter.Used() - began
		if len(w.stack) > 0 && w.frontier.wanted.Load() {
			w.donate()
		}
	}
}

func (w *worker) load(one subproblem) {
	if w.levels == nil {
		w.levels = []*level{{origin: matrix.Identity(w.matrix.NumCols())}}
		w.factory = w.newFactory()
		w.finder.Widespread = true
		w.certificate = bound.NewCertificate(w.matrix)
	}
	w.busy, w.depth, w.bound, w.node = true, 0, one.bound, one.node
	w.path = append(w.path[:0], one.decisions...)
	w.patience = 0
	if w.Symmetry.Orbits.Merged() > 0 {
		w.patience = symmetryPatience
	}
	root := w.level()
	root.Reset(w.matrix, 0)
	for _, d := range slices.Concat(w.path, one.implied) {
		root.Split(d.col, d.floor, d.state)
	}
	if one.relaxation != nil && w.factory.Adopt(one.relaxation) {
		w.relaxation = one.relaxation
	}
}

// newFactory returns nil for a search without LPs.
func (w *worker) newFactory() *lp.Factory {
	switch {
	case !w.matrix.IsRuled():
		return lp.NewFactory(w.matrix, w.goal.Cutoff(), w.limits.tableauBytes)
	case w.Root != nil:
		return lp.NewRuledFactory(w.matrix, w.Root)
	}
	return nil
}

// descend decides a column one way, and leaves deciding its orbit the other way for later.
func (w *worker) descend(branch lp.Branch) {
	l, col := w.level(), branch.Col
	value := w.certificate.Value()
	w.lowestValue = min(w.lowestValue, value)
	if len(w.stack) > 0 && w.stack[len(w.stack)-1].childGap == 0 {
		w.stack[len(w.stack)-1].childGap = float64(w.goal.Cutoff()-1) - value
	}
	var reused []int32
	if len(w.stack) < cap(w.stack) {
		reused = w.stack[:len(w.stack)+1][len(w.stack)].orbit
	}
	open := openBranch{
		orbit: w.appendOrbit(reused[:0], col), patience: w.patience, depth: w.depth, trailLength: len(l.Trail()),
		pathLength: len(w.path), floor: branch.Floor, bound: w.bound, relaxation: w.relaxation,
	}
	first, second := matrix.Taken, matrix.Dropped
	if len(open.orbit) > 1 && w.takesMost() || w.dropsFirst(branch) {
		first, second = second, first
	}
	if len(open.orbit) > 1 {
		w.orbital++
		if w.holding {
			w.swapWitness(col, open.orbit, first)
		}
	}
	open.state, w.path = second, append(w.path, l.decision(col, branch.Floor, first))
	open.node = w.logBranch(w.path[len(w.path)-1])
	l.Split(col, branch.Floor, first)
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
	if w.hasStrayed() {
		w.donateAll()
	}
	if len(w.stack) == 0 {
		w.busy = false
		return
	}
	open := w.stack[len(w.stack)-1]
	w.stack, w.widestClosed = w.stack[:len(w.stack)-1], max(w.widestClosed, open.childGap)
	w.depth, w.bound, w.relaxation = open.depth, open.bound, open.relaxation
	w.node = open.node
	if w.relaxation != nil {
		w.savedBytes -= w.relaxation.Bytes()
	}
	l := w.level()
	l.Undo(open.trailLength)
	for _, col := range open.orbit {
		l.Split(col, open.floor, open.state)
	}
	w.path, w.patience = w.appendOpen(w.path[:open.pathLength], &open), open.patience
}

func (w *worker) appendOpen(decisions []decision, open *openBranch) []decision {
	for _, col := range open.orbit {
		decisions = append(decisions, w.levels[open.depth].decision(col, open.floor, open.state))
	}
	return decisions
}

// surrender gives all that the worker holds to the frontier.
func (w *worker) surrender() {
	if !w.busy {
		return
	}
	for i := range w.stack {
		w.forget(&w.stack[i])
	}
	w.donateAll()
	w.frontier.put(subproblem{decisions: slices.Clone(w.path), bound: w.bound, node: w.node})
	w.releaseRelaxation()
	w.busy = false
}

func (w *worker) subproblemOf(open *openBranch) subproblem {
	decisions := w.appendOpen(slices.Clone(w.path[:open.pathLength]), open)
	return subproblem{decisions: decisions, bound: open.bound, node: open.node}
}

func (w *worker) donateAll() {
	for len(w.stack) > 0 {
		w.donate()
	}
}

// donate gives the shallowest open branch, which is likely the largest, to the frontier.
func (w *worker) donate() {
	open := w.stack[0]
	w.stack = slices.Delete(w.stack, 0, 1)
	gift := w.subproblemOf(&open)
	gift.relaxation = open.relaxation
	if open.relaxation != nil {
		w.savedBytes -= open.relaxation.Bytes()
	}
	for depth := open.depth; depth >= 0; depth-- {
		l := w.levels[depth]
		trail := l.Trail()
		if depth == open.depth {
			trail = trail[:open.trailLength]
		}
		for i := 0; i < len(trail) && !l.IsRuled(); i++ { // a range may have narrowed further since
			gift.implied = append(gift.implied, l.decision(trail[i], 0, l.State(trail[i])))
		}
		if depth > 0 && open.relaxation != nil {
			open.relaxation.Renumber(l.rows, l.cols)
		}
	}
	w.frontier.put(gift)
}
