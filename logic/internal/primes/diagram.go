package primes

import (
	"math"

	"github.com/minic-solver/minic/internal/base/work"
)

// ref is a node of a diagram. Nodes are shared, so equal refs are equal functions, or equal sets of cubes.
type ref uint32

// none is the function with no output on, and the set with no cube.
const none ref = 0

// leaf is the level of a set of outputs. Its low holds the bits of 32 outputs, and its high the outputs after them.
const leaf = math.MaxInt32

// node is a decision on the variable of its level.
type node struct {
	level     int32
	low, high ref
}

type operation uint32

const (
	and operation = iota + 1
	or
	xor
	without
)

type cached struct {
	operation    operation
	a, b, result ref
}

// diagram holds two kinds of node. A function is a binary decision diagram (Bryant)
// whose leaves are sets of outputs. A set of cubes is a zero-suppressed one (Minato),
// with a level for each literal, whose leaves are the cubes' outputs.
type diagram struct {
	nodes  []node
	unique []ref // an open hash table, at most half full
	cache  []cached

	maxNodes int
	meter    *work.Meter
	failed   bool // too large, or out of time: every result is then meaningless
}

func newDiagram(maxNodes int, meter *work.Meter) *diagram {
	d := &diagram{nodes: []node{{level: leaf}}, unique: make([]ref, 128), maxNodes: maxNodes, meter: meter}
	d.grow()
	return d
}

func hash(a, b, c uint32) int {
	return int(((uint64(a)<<32|uint64(b))*0x9e3779b97f4a7c15 + uint64(c)*0xc2b2ae3d27d4eb4f) >> 34)
}

func (d *diagram) slot(n node) *ref {
	for i := hash(uint32(n.level), uint32(n.low), uint32(n.high)*0x85ebca6b); ; i++ {
		if slot := &d.unique[i&(len(d.unique)-1)]; *slot == none || d.nodes[*slot] == n {
			return slot
		}
	}
}

func (d *diagram) grow() {
	old := d.cache
	d.unique, d.cache = make([]ref, 4*len(d.unique)), make([]cached, len(d.unique))
	d.nodes = append(make([]node, 0, len(d.unique)/2), d.nodes...)
	for id, n := range d.nodes[1:] {
		*d.slot(n) = ref(id + 1)
	}
	for _, entry := range old {
		*d.cacheEntry(entry.operation, entry.a, entry.b) = entry
	}
}

func (d *diagram) intern(n node) ref {
	slot := d.slot(n)
	if *slot != none {
		return *slot
	}
	id := ref(len(d.nodes))
	*slot, d.nodes = id, append(d.nodes, n)
	d.failed = d.failed || len(d.nodes) >= d.maxNodes
	if 2*len(d.nodes) >= len(d.unique) && !d.failed {
		d.grow()
	}
	return id
}

func (d *diagram) cacheEntry(op operation, a, b ref) *cached {
	return &d.cache[hash(uint32(op), uint32(a)*0x85ebca6b, uint32(b))&(len(d.cache)-1)]
}

// step books one step of a recursion, and reports whether to go on.
func (d *diagram) step() bool {
	d.meter.Spend(30)
	d.failed = d.failed || d.meter.Exhausted()
	return !d.failed
}

// decide returns the function that is low or high, as a variable is 0 or 1.
func (d *diagram) decide(level int32, low, high ref) ref {
	if low == high || d.failed {
		return low
	}
	return d.intern(node{level, low, high})
}

// outputs returns the set of 32 outputs and the rest.
func (d *diagram) outputs(bits uint32, rest ref) ref {
	if bits == 0 && rest == none || d.failed {
		return none
	}
	return d.intern(node{leaf, ref(bits), rest})
}

// withLiteral returns the cubes of absent, and those of present with a literal added.
func (d *diagram) withLiteral(literal int32, absent, present ref) ref {
	if present == none || d.failed {
		return absent
	}
	return d.intern(node{literal, absent, present})
}

// apply combines two functions, output by output.
func (d *diagram) apply(op operation, a, b ref) ref {
	a, b = min(a, b), max(a, b)
	switch {
	case a == b && op == xor, a == none && op == and:
		return none
	case a == b, a == none:
		return b
	}
	if entry := d.cacheEntry(op, a, b); entry.a == a && entry.b == b && entry.operation == op {
		return entry.result
	}
	if !d.step() {
		return none
	}
	var result ref
	switch x, y := d.nodes[a], d.nodes[b]; {
	case x.level < y.level:
		result = d.decide(x.level, d.apply(op, x.low, b), d.apply(op, x.high, b))
	case x.level > y.level:
		result = d.decide(y.level, d.apply(op, a, y.low), d.apply(op, a, y.high))
	case x.level != leaf:
		result = d.decide(x.level, d.apply(op, x.low, y.low), d.apply(op, x.high, y.high))
	default:
		bits := [...]ref{and: x.low & y.low, or: x.low | y.low, xor: x.low ^ y.low}[op]
		result = d.outputs(uint32(bits), d.apply(op, x.high, y.high))
	}
	*d.cacheEntry(op, a, b) = cached{op, a, b, result}
	return result
}

// subtract returns the cubes of a that are not in b.
func (d *diagram) subtract(a, b ref) ref {
	x, y := d.nodes[a], d.nodes[b]
	for x.level > y.level {
		b, y = y.low, d.nodes[y.low]
	}
	switch {
	case a == b:
		return none
	case x.level == leaf || b == none:
		return a
	}
	if entry := d.cacheEntry(without, a, b); entry.a == a && entry.b == b && entry.operation == without {
		return entry.result
	}
	if !d.step() {
		return none
	}
	var result ref
	if x.level < y.level {
		result = d.withLiteral(x.level, d.subtract(x.low, b), x.high)
	} else {
		result = d.withLiteral(x.level, d.subtract(x.low, y.low), d.subtract(x.high, y.high))
	}
	*d.cacheEntry(without, a, b) = cached{without, a, b, result}
	return result
}
