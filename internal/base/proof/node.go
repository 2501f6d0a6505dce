package proof

import (
	"math"
	"slices"
)

// Node is the covers of a view that agree with some decisions. A tree of them is an argument: once all below a node are
// closed, propagation shows that it holds no cover below the cutoff. Threads may hand nodes to one another.
// Without a proof a node is nil, and Child, Done and Abandon do nothing.
type Node struct {
	scope    *scope
	parent   *Node
	decision Lit   // or 0 for what its elder siblings leave
	others   []Lit // the decisions of those that were open when it was made, which it does not share
	open     []*Node
	facts    []Fact // its reasons, and the clauses of its closed children
	late     func() *Sum
	bound    int64
	isDone   bool // it gets no more reasons or children
}

// Argue returns the root of a new argument.
func (v *View) Argue() *Node {
	if v == nil {
		return nil
	}
	defer v.lock()()
	root := &Node{scope: v.scope}
	v.arguments = append(v.arguments, root)
	return root
}

// Bound is an argument without branches, from a sum that has the cutoff in it. Of such, only the best and the latest
// are kept.
func (v *View) Bound(sum *Sum, bound int64) {
	root := v.Argue()
	root.Because(sum, bound)
	unlock := v.lock()
	best, latest := v.best, v.latest
	if best == nil || bound >= best.bound {
		v.best = root
	}
	v.latest = root
	stale := slices.DeleteFunc([]*Node{best, latest}, func(n *Node) bool { return n == v.best })
	unlock()
	for _, n := range stale {
		n.Abandon()
	}
}

// Proved returns the highest bound that an argument has, for the covers below the cutoff.
func (v *View) Proved() int64 {
	defer v.lock()()
	if best := v.bestArgument(); best != nil {
		return best.lowest()
	}
	return 0
}

func (s *scope) bestArgument() (best *Node) {
	highest := int64(-1)
	for _, root := range s.arguments {
		if bound := root.lowest(); bound > highest {
			best, highest = root, bound
		}
	}
	return best
}

func (n *Node) lowest() int64 {
	if !n.isDone {
		return n.bound
	}
	lowest := int64(math.MaxInt64)
	for _, child := range n.open {
		lowest = min(lowest, child.lowest())
	}
	return lowest
}

// Because gives a reason: a sum from which propagation draws the node's bound and its fixings.
func (n *Node) Because(sum *Sum, bound int64) {
	step := sum.step()
	defer n.scope.lock()()
	n.facts, n.bound = append(n.facts, n.scope.derive(step)), max(n.bound, bound)
}

// Promise is Because for a reason that keeps changing. It is asked for only if the proof comes to rest on it.
func (n *Node) Promise(reason func() *Sum, bound int64) {
	defer n.scope.lock()()
	n.late, n.bound = reason, bound
}

// Child returns the covers that agree with a decision and with that of no earlier child. With 0, it returns all that
// the earlier ones leave.
func (n *Node) Child(decision Lit) *Node {
	if n == nil {
		return nil
	}
	defer n.scope.lock()()
	child := &Node{scope: n.scope, parent: n, decision: decision, bound: n.bound}
	for _, sibling := range n.open {
		child.others = append(child.others, sibling.decision)
	}
	n.open = append(n.open, child)
	return child
}

// Done says that, outside its children, propagation refutes the node. It closes when they all have.
func (n *Node) Done() {
	if n == nil {
		return
	}
	defer n.scope.lock()()
	for n.isDone = true; n != nil && n.isDone && len(n.open) == 0; n = n.parent {
		n.close()
	}
}

func (n *Node) close() {
	s, parent := n.scope, n.parent
	if parent != nil {
		parent.open = slices.DeleteFunc(parent.open, func(child *Node) bool { return child == n })
	}
	if parent != nil && n.decision == 0 && parent.isDone && len(parent.open) == 0 { // one clause does for both
		parent.facts = append(parent.facts, n.facts...)
		return
	}
	if n.late != nil {
		n.facts = append(n.facts, s.derive(n.late().step()))
	}
	step := append(make(line, 0, 256), "rup 1"...).lit(s.supposed.Not())
	for above := n; above != nil; above = above.parent {
		for _, lit := range above.others {
			step = step.word("1").lit(lit)
		}
		if above.decision != 0 {
			step = step.word("1").lit(above.decision.Not())
		}
	}
	clause := s.derive(n.withHints(step.word(">= 1")))
	s.forget(n.facts...)
	n.facts, n.late = nil, nil
	if parent != nil {
		parent.facts = append(parent.facts, clause)
	}
}

// withHints names the facts that the clause of a node below the root follows from, where those are few.
func (n *Node) withHints(step line) line {
	if n.scope.rows == nil || n.parent == nil {
		return step
	}
	step = step.word(": ~")
	for above := n; above != nil; above = above.parent {
		step = step.facts(above.facts)
	}
	return append(step, n.scope.rows...)
}

// finish closes a node whose open ends have bounds that refute the supposition.
func (n *Node) finish() {
	if n.isDone && len(n.open) == 0 {
		return
	}
	isBranched := n.isDone
	n.isDone = false // so that no child leaves its clause to this one
	for isBranched && len(n.open) > 0 {
		n.open[0].finish()
	}
	n.isDone, n.open = true, nil
	n.close()
}

// Abandon gives up the argument of which this is the root.
func (n *Node) Abandon() {
	if n == nil {
		return
	}
	defer n.scope.lock()()
	n.scope.arguments = slices.DeleteFunc(n.scope.arguments, func(root *Node) bool { return root == n })
	n.discard()
}

func (n *Node) discard() {
	n.scope.forget(n.facts...)
	for _, child := range n.open {
		child.discard()
	}
	n.facts, n.open = nil, nil
}
