package folding

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

const (
	// mostTotal is what the costs of any matrix may add up to.
	mostTotal = 1 << 53
	// longestDetour is the most steps for an attempt that may come to nothing: a second or so, in which no cover
	// improves.
	longestDetour = 100_000_000
)

// step is how to undo a rule. If a cover has all of the test, it gets the first vertices, and otherwise it gets the
// second and loses the spare ones.
type step struct{ test, then, otherwise, spare []int32 }

// undo returns the cover of the first vertices, from which ones a cover has after some steps.
func undo(steps []step, has []bool, vertices int) []int32 {
	lacks := func(v int32) bool { return !has[v] }
	for _, s := range slices.Backward(steps) {
		chosen := s.then
		if slices.ContainsFunc(s.test, lacks) {
			chosen = s.otherwise
			for _, v := range s.spare {
				has[v] = false
			}
		}
		for _, v := range chosen {
			has[v] = true
		}
	}
	return slices.DeleteFunc(matrix.Identity(vertices), lacks)
}

// graph keeps removed vertices in their neighbours' lists until those are next read.
type graph struct {
	size  int // before any vertex was added
	paid  int64
	steps []step
	known known

	lists   [][]int32
	degree  []int32
	weight  []int64
	removed []bool
	total   int64 // no less than the sum of the weights

	queue  []int32 // the vertices whose neighbours have changed
	queued []bool

	meter                *work.Meter
	spent, budget        int64
	entries, mostEntries int // two for each edge
	flowedAt             int // the steps when the LP last had its say, plus 1

	// The rules' scratch.
	marks   [2]marks
	choices choices
	place   []uint8 // among the neighbours whose choices are listed
	around  []int32 // the neighbours of those that are gathered
	slack   []int64 // by how much each of them outweighs the gathered ones that it touches
}

// marks is a set that is emptied in one step.
type marks struct {
	stamps []int64
	now    int64
}

func (m *marks) has(v int32) bool { return m.stamps[v] == m.now }

func (m *marks) add(vertices ...int32) {
	for _, v := range vertices {
		m.stamps[v] = m.now
	}
}

func (m *marks) reset(vertices ...int32) *marks {
	m.now++
	m.add(vertices...)
	return m
}

// Fold applies the rules until none applies, their budget is spent, or the meter is stopped. It then ventures
// on structions that only rearrange, and that give equal vertices weights. Mostly those just add edges, and are given
// up.
func Fold(m *matrix.Matrix, witness *audit.Witness, meter *work.Meter) *Kernel {
	const stepsPerEntry, ventureSteps, worthwhile = 600, 200, 0.7
	g := graphOf(m, meter)
	g.known = knownOf(witness)
	defer func() { meter.Charge(work.Units(4*g.spent) + work.For(m.Entries(), 30)) }()
	g.budget = stepsPerEntry * int64(m.Entries())
	g.drain()
	g.settleByFlow() // while a bipartite graph is still one
	if m.IsUnicost() {
		g.exhaust(g.takeIfUnconfined, g.foldTwin, g.foldFunnel)
	} else {
		g.exhaust(g.shrinkByStruction, g.takeIfUnconfined)
	}
	safe := g.kernel(witness)
	g.budget = min(g.budget, g.spent+min(ventureSteps*int64(safe.Entries()), longestDetour))
	g.mostEntries = safe.Entries() + safe.Entries()/2
	g.exhaust(g.shrinkByStruction, g.takeIfUnconfined, g.rearrangeByStruction)
	if float64(g.entries) < worthwhile*float64(safe.Entries()) {
		return g.kernel(witness)
	}
	return safe
}

func graphOf(m *matrix.Matrix, meter *work.Meter) *graph {
	n := m.NumCols()
	g := &graph{
		size: n, lists: make([][]int32, n), degree: make([]int32, n), weight: slices.Clone(m.Cost),
		removed: make([]bool, n),
		total:   m.CostOf(matrix.Identity(n)), meter: meter, mostEntries: math.MaxInt,
		queued: make([]bool, n), marks: [2]marks{{stamps: make([]int64, n)}, {stamps: make([]int64, n)}},
		place: make([]uint8, n), slack: make([]int64, n),
	}
	for v := range int32(n) {
		seen := g.marks[0].reset(v)
		g.lists[v] = make([]int32, 0, m.Cols.Size(v))
		for _, row := range m.Cols.At(v) {
			if other := m.Rows.At(row)[0] + m.Rows.At(row)[1] - v; !seen.has(other) {
				seen.add(other)
				g.lists[v] = append(g.lists[v], other)
			}
		}
		g.entries += len(g.lists[v])
		g.degree[v] = int32(len(g.lists[v]))
		g.touch(v)
	}
	return g
}

func (g *graph) mayGoOn() bool {
	return g.spent < g.budget && g.entries <= g.mostEntries && !g.meter.Stopped()
}

// exhaust tries some rules on every vertex, and the LP when they fail, until nothing changes.
func (g *graph) exhaust(rules ...func(int32)) {
	for before := -1; before != len(g.steps) && g.mayGoOn(); {
		before = len(g.steps)
		for _, rule := range rules {
			for v, count := int32(0), len(g.lists); int(v) < count && g.mayGoOn(); v++ {
				if !g.removed[v] {
					rule(v)
					g.drain()
				}
			}
		}
		if before == len(g.steps) {
			g.settleByFlow()
		}
	}
}

func (g *graph) drain() {
	for len(g.queue) > 0 && g.mayGoOn() {
		v := g.queue[len(g.queue)-1]
		g.queue, g.queued[v] = g.queue[:len(g.queue)-1], false
		if !g.removed[v] {
			g.reduceLowDegree(v)
		}
	}
}

func (g *graph) kernel(witness *audit.Witness) *Kernel {
	vertices, steps, size, made := g.survivors(), g.steps, g.size, len(g.lists)
	place, rows, cost := matrix.Invert(nil, vertices, made), matrix.MakeLists(0, 0), make([]int64, len(vertices))
	for i, v := range vertices {
		cost[i] = g.weight[v]
		for _, other := range g.neighbours(v) {
			if v < other {
				rows.Add(int32(i), place[other])
			}
		}
	}
	lift := func(cover []int32) []int32 {
		has := make([]bool, made)
		for _, v := range cover {
			has[vertices[v]] = true
		}
		return undo(steps, has, size)
	}
	m := matrix.FromRows(rows, cost)
	return &Kernel{Matrix: m, Paid: g.paid, Lift: lift, Witness: g.known.witnessOf(m, vertices, g.paid, witness)}
}

func (g *graph) isRemoved(v int32) bool { return g.removed[v] }

func (g *graph) survivors() []int32 {
	return slices.DeleteFunc(matrix.Identity(len(g.lists)), g.isRemoved)
}

func (g *graph) add(weight int64) int32 {
	g.lists = append(g.lists, nil)
	g.degree = append(g.degree, 0)
	g.weight = append(g.weight, weight)
	g.removed = append(g.removed, false)
	g.queued, g.place, g.slack = append(g.queued, false), append(g.place, 0), append(g.slack, 0)
	for i := range g.marks {
		g.marks[i].stamps = append(g.marks[i].stamps, 0)
	}
	if g.known != nil {
		g.known = append(g.known, true)
	}
	v := int32(len(g.lists) - 1)
	g.touch(v)
	return v
}

// neighbours returns a list that lasts until the next call for the same vertex.
func (g *graph) neighbours(v int32) []int32 {
	g.spent += int64(len(g.lists[v])) + 1
	if len(g.lists[v]) != int(g.degree[v]) {
		g.lists[v] = slices.DeleteFunc(g.lists[v], func(other int32) bool { return g.removed[other] })
	}
	return g.lists[v]
}

func (g *graph) touch(v int32) {
	if !g.queued[v] {
		g.queued[v], g.queue = true, append(g.queue, v)
	}
}

func (g *graph) remove(vertices ...int32) {
	for _, v := range vertices {
		for _, other := range g.neighbours(v) {
			g.degree[other]--
			g.entries -= 2
			g.touch(other)
		}
		g.removed[v] = true
	}
}

func (g *graph) take(vertices ...int32) {
	vertices = slices.Clone(vertices)
	for _, v := range vertices {
		g.paid += g.weight[v]
	}
	g.steps = append(g.steps, step{then: vertices})
	g.remove(vertices...)
}

// join makes a vertex a neighbour of some others.
func (g *graph) join(v int32, others []int32) {
	known := g.marks[0].reset(g.neighbours(v)...)
	for _, other := range others {
		if !known.has(other) {
			known.add(other)
			g.lists[v], g.lists[other] = append(g.lists[v], other), append(g.lists[other], v)
			g.degree[v]++
			g.degree[other]++
			g.entries += 2
		}
	}
}
