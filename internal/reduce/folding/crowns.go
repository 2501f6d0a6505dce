package folding

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// A graph's LP has an optimum in halves, and some cheapest cover agrees with its zeros and ones (Nemhauser and
// Trotter).
// That optimum is a least cut between two copies of the vertices, a left and a right. The cut with the fewest
// halves, which Iwata, Oka and Yoshida find from the flow's strong components, also removes every crown.

// network is the two copies. Each left node has arcs without limit to its vertex's neighbours on the right.
// The nodes are numbered left first, and both copies of a vertex share its span of arcs.
type network struct {
	vertices int32
	first    []int32 // by vertex: its first arc
	head     []int32 // by arc: the neighbour
	mirror   []int32 // by arc: the one that comes back
	inflow   []int64 // by arc: from the neighbour's left node to the vertex's right one
	unused   []int64 // by node: of its vertex's weight
	level    []int32 // by node: its distance from a left node with weight unused, or −1
	next     []int32 // by node: the arc to try
	spent    int64
}

// settleByFlow takes the vertices that the LP takes whole, unless finding the flow takes too long.
func (g *graph) settleByFlow() {
	if g.flowedAt > len(g.steps) || !g.mayGoOn() {
		return
	}
	vertices := g.survivors()
	n := g.networkOf(vertices)
	for n.measureLevels() {
		before := n.spent
		for node := range n.vertices {
			n.drain(node)
		}
		g.spent += (n.spent-before)/2 + int64(len(n.head)/2)
		if n.spent > longestDetour || !g.mayGoOn() {
			g.flowedAt = math.MaxInt
			return
		}
	}
	isCut := n.widestCut()
	for i, v := range vertices {
		if isCut[i] && !isCut[i+len(vertices)] {
			g.known.trade(g.neighbours(v), v)
			g.take(g.neighbours(v)...)
			g.remove(v)
		}
	}
	g.flowedAt = len(g.steps) + 1
	g.drain()
}

func (g *graph) networkOf(vertices []int32) *network {
	count := len(vertices)
	n := &network{
		vertices: int32(count), first: make([]int32, count+1), unused: make([]int64, 2*count),
		level: make([]int32, 2*count), next: make([]int32, 2*count),
	}
	for i, v := range vertices {
		n.first[i+1], n.unused[i], n.unused[count+i] = n.first[i]+g.degree[v], g.weight[v], g.weight[v]
	}
	n.head = make([]int32, n.first[count])
	n.mirror = make([]int32, n.first[count])
	n.inflow = make([]int64, n.first[count])
	place, free := matrix.Invert(nil, vertices, len(g.lists)), slices.Clone(n.first)
	for i, v := range vertices {
		for _, other := range g.neighbours(v) {
			if j := place[other]; v < other {
				out, back := free[i], free[j]
				n.head[out], n.mirror[out], n.head[back], n.mirror[back] = j, back, int32(i), out
				free[i], free[j] = out+1, back+1
			}
		}
	}
	return n
}

func (n *network) isRight(node int32) bool { return node >= n.vertices }

func (n *network) arcsOf(node int32) (first, end int32) {
	if n.isRight(node) {
		node -= n.vertices
	}
	return n.first[node], n.first[node+1]
}

func (n *network) twin(node int32) int32 {
	if n.isRight(node) {
		return node - n.vertices
	}
	return node + n.vertices
}

// follow returns the node that an arc leads to, or −1 if it can carry no more.
func (n *network) follow(node, arc int32) int32 {
	switch {
	case !n.isRight(node):
		return n.head[arc] + n.vertices
	case n.inflow[arc] > 0:
		return n.head[arc]
	}
	return -1
}

// measureLevels begins a phase of Dinic's method, and reports whether the flow can grow.
func (n *network) measureLevels() (canGrow bool) {
	var queue []int32
	for node := range int32(len(n.level)) {
		n.level[node] = -1
		n.next[node], _ = n.arcsOf(node)
		if !n.isRight(node) && n.unused[node] > 0 {
			n.level[node], queue = 0, append(queue, node)
		}
	}
	for at := 0; at < len(queue); at++ {
		node := queue[at]
		canGrow = canGrow || n.isRight(node) && n.unused[node] > 0
		first, end := n.arcsOf(node)
		for arc := first; arc < end; arc++ {
			if to := n.follow(node, arc); to >= 0 && n.level[to] < 0 {
				n.level[to], queue = n.level[node]+1, append(queue, to)
			}
		}
		n.spent += int64(end - first)
	}
	return canGrow
}

// drain sends what it can of a left node's weight along rising levels.
func (n *network) drain(source int32) {
	for path := append(make([]int32, 0, 64), source); len(path) > 0 && n.unused[source] > 0; n.spent++ {
		node := path[len(path)-1]
		if n.isRight(node) && n.unused[node] > 0 {
			n.augment(path)
			path = path[:1]
		} else if _, end := n.arcsOf(node); n.next[node] == end {
			n.level[node], path = -1, path[:len(path)-1]
		} else if to := n.follow(node, n.next[node]); to >= 0 && n.level[to] == n.level[node]+1 {
			path = append(path, to)
		} else {
			n.next[node]++
		}
	}
}

// augment is for a path that goes from left to right and back in turn, and ends on the right.
func (n *network) augment(path []int32) {
	last := len(path) - 1
	amount := min(n.unused[path[0]], n.unused[path[last]])
	for i := 1; i < last; i += 2 {
		amount = min(amount, n.inflow[n.next[path[i]]])
	}
	for i := 0; i < last; i += 2 {
		n.inflow[n.mirror[n.next[path[i]]]] += amount
		if i > 0 {
			n.inflow[n.next[path[i-1]]] -= amount
		}
	}
	n.unused[path[0]] -= amount
	n.unused[path[last]] -= amount
}

// widestCut returns the source's side of a least cut. It starts from what the last levels reached, and adds each strong
// component that leads nowhere else and brings no node together with its twin. Tarjan's method meets a component after
// all that it leads to.
func (n *network) widestCut() []bool {
	const placed = math.MaxInt32
	isCut, order, low := make([]bool, len(n.level)), make([]int32, len(n.level)), make([]int32, len(n.level))
	for node, level := range n.level {
		if level >= 0 { // its twin leads to the sink
			isCut[node], order[node], order[n.twin(int32(node))] = true, placed, placed
		}
	}
	var path, pending []int32
	count := int32(0)
	enter := func(node int32) {
		count++
		order[node], low[node], path, pending = count, count, append(path, node), append(pending, node)
	}
	for root := range int32(len(order)) {
		if order[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			node := path[len(path)-1]
			if _, end := n.arcsOf(node); n.next[node] < end {
				if to := n.follow(node, n.next[node]); to >= 0 && order[to] == 0 {
					enter(to)
					continue // and looks at this arc again
				} else if to >= 0 && order[to] != placed {
					low[node] = min(low[node], low[to])
				}
				n.next[node]++
			} else {
				path = path[:len(path)-1]
				if low[node] == order[node] {
					at := len(pending) - 1
					for order[node] = placed; pending[at] != node; at-- {
						order[pending[at]] = placed
					}
					n.cutIfClosed(pending[at:], isCut)
					pending = pending[:at]
				}
			}
		}
	}
	return isCut
}

func (n *network) cutIfClosed(component []int32, isCut []bool) {
	for _, node := range component {
		isCut[node] = true
	}
	spoils := func(node int32) bool {
		for arc, end := n.arcsOf(node); arc < end; arc++ {
			if to := n.follow(node, arc); to >= 0 && !isCut[to] {
				return true
			}
		}
		return isCut[n.twin(node)]
	}
	if slices.ContainsFunc(component, spoils) {
		for _, node := range component {
			isCut[node] = false
		}
	}
}
