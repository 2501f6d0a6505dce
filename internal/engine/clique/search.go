package clique

import (
	"math"
	"math/bits"
	"slices"

	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/descent"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
)

// words is a set of vertices. Each size has its own compiled search, which keeps its sets off the heap.
type words interface {
	[1]uint64 | [2]uint64 | [3]uint64 | [4]uint64 | [6]uint64 | [8]uint64 | [16]uint64 | [32]uint64 | [64]uint64
}

// search is one thread's. It moves to a narrower layer as its candidates become few.
type search struct {
	*descent.Pace
	*graph
	core   *engine.Core
	clique []int32
	held   int64 // its weight
	top    int   // its size in the subproblem
	layers []narrowing
	place  []int32 // scratch: each vertex's number in a layer

	finder        symmetry.Finder
	maySeekOrbits bool // at the next node
	logger
}

type narrowing struct {
	size  int
	enter func(vertices []int32)
}

func narrowingTo[W words](s *search) narrowing {
	l := &layer[W]{search: s}
	return narrowing{64 * len(*new(W)), l.enter}
}

func newSearch(core *engine.Core, g *graph) *search {
	s := &search{graph: g, core: core, place: make([]int32, len(g.neighbours))}
	s.layers = []narrowing{
		narrowingTo[[1]uint64](s), narrowingTo[[2]uint64](s), narrowingTo[[3]uint64](s), narrowingTo[[4]uint64](s),
		narrowingTo[[6]uint64](s),
		narrowingTo[[8]uint64](s), narrowingTo[[16]uint64](s), narrowingTo[[32]uint64](s), narrowingTo[[64]uint64](s),
	}
	return s
}

func (s *search) layerFor(vertices int) *narrowing {
	return &s.layers[slices.IndexFunc(s.layers, func(l narrowing) bool { return l.size >= vertices })]
}

// room returns the weight that candidates must exceed to complete a better clique.
func (s *search) room() int64 { return s.total - s.core.Best.Cutoff() - s.held }

func (s *search) explore(sub engine.Subproblem, pace *descent.Pace) {
	s.Pace, s.clique, s.held = pace, append(s.clique[:0], sub.Drop...), s.core.CostOf(sub.Drop)
	s.top, s.node = len(s.clique), sub.Node
	barred := bitset.New(len(s.neighbours))
	for _, v := range sub.Drop {
		barred.Join(s.neighbours[v])
	}
	if slices.ContainsFunc(sub.Drop, barred.Has) {
		return
	}
	for _, v := range slices.Concat(sub.Take, sub.Drop) {
		barred.Add(v)
	}
	candidates := slices.DeleteFunc(matrix.Identity(len(s.neighbours)), barred.Has)
	s.maySeekOrbits = s.group != nil && len(s.clique) < symmetricDepth
	s.layerFor(len(candidates)).enter(candidates)
}

// others returns the vertices that are neither in the clique nor among some more.
func (s *search) others(more []int32) []int32 {
	known := bitset.New(len(s.neighbours))
	for _, v := range slices.Concat(s.clique, more) {
		known.Add(v)
	}
	return slices.DeleteFunc(matrix.Identity(len(s.neighbours)), known.Has)
}

// layer is some vertices, numbered in the order for colouring.
type layer[W words] struct {
	*search
	vertices   []int32
	neighbours []W
	weight     []int64
	bounder[W]
}

// enter searches among some vertices, which it keeps.
func (l *layer[W]) enter(vertices []int32) {
	if !slices.Equal(vertices, l.loaded) { // as for each random path
		l.load(vertices)
	}
	all := firstOf[W](len(vertices))
	l.visit(&all)
}

func (l *layer[W]) load(vertices []int32) {
	n, present := len(vertices), bitset.New(len(l.place))
	l.loaded = append(l.loaded[:0], vertices...)
	l.neighbours = matrix.Resize(l.neighbours, n)
	l.weight = matrix.Resize(l.weight, n)
	l.residue = matrix.Resize(l.residue, n)
	l.running = matrix.Resize(l.running, n)
	if l.usesTimetable {
		l.vertices, l.shared = l.lightestFirst(vertices), matrix.Resize(l.shared, n+1)
	} else {
		l.vertices = l.sorted(vertices)
		l.Spend(n * n / 2)
	}
	for i, v := range l.vertices {
		present.Add(v)
		l.place[v], l.weight[i] = int32(i), l.graph.weight[v]
	}
	var start W // each set of neighbours starts empty or full, whichever leaves fewer bits to flip
	var flip uint64
	if l.isDense {
		start, flip = firstOf[W](n), math.MaxUint64
	}
	flips := 0
	for i, v := range l.vertices {
		neighbours := start
		for k, word := range l.graph.neighbours[v] {
			for word = (word ^ flip) & present[k]; word != 0; word &= word - 1 {
				other := l.place[k<<6+bits.TrailingZeros64(word)]
				neighbours[other>>6] ^= 1 << (other & 63)
				flips++
			}
		}
		l.neighbours[i] = neighbours
	}
	l.Spend(300 + 6*flips)
}

// firstOf returns the set of the first n vertices.
func firstOf[W words](n int) (set W) {
	for i := 0; i<<6 < n; i++ {
		set[i] = math.MaxUint64 >> max((i+1)<<6-n, 0)
	}
	return set
}

func (l *layer[W]) list(set *W) []int32 { return l.appendListed(make([]int32, 0, size(set)), set) }

func (l *layer[W]) appendListed(vertices []int32, set *W) []int32 {
	for i := range len(*set) {
		for word := (*set)[i]; word != 0; word &= word - 1 {
			vertices = append(vertices, l.vertices[i<<6+bits.TrailingZeros64(word)])
		}
	}
	return vertices
}

func size[W words](set *W) (count int) {
	for i := range len(*set) {
		count += bits.OnesCount64((*set)[i])
	}
	return count
}

// visit searches for cliques that add some of the candidates. It may change those.
func (l *layer[W]) visit(candidates *W) {
	if l.room() < 0 {
		l.core.Best.Offer(l.others(nil))
	}
	branches := l.unbounded(candidates, max(l.room(), 0))
	count := size(&branches)
	if count == 0 {
		l.logClasses(l.node, 0)
		return
	}
	if l.maySeekOrbits {
		l.maySeekOrbits = false
		if l.branchOnOrbits(candidates, &branches) {
			return
		}
	}
	const manyBranches, deep = 20, 12 // only a large subtree repays the move
	if count >= manyBranches && (l.usesTimetable || l.room()/deep >= l.total/int64(len(l.place))) {
		if narrower := l.layerFor(size(candidates)); narrower.size < 64*len(branches) {
			narrower.enter(l.list(candidates))
			return
		}
	}
	l.logClasses(l.node, 0)
	skipped := l.Skips(count)
	for i := len(branches) - 1; i >= 0; i-- {
		for word := branches[i]; word != 0; skipped-- {
			bit := bits.Len64(word) - 1
			word, count = word&^(1<<bit), count-1
			(*candidates)[i] &^= 1 << bit
			if skipped > 0 {
				continue
			}
			l.descend(i<<6+bit, *candidates)
			if count > 0 && l.Pauses() && (len(l.clique) > l.top || !l.Peels()) {
				l.leave(*candidates)
				return
			}
		}
	}
}

func (l *layer[W]) descend(v int, candidates W) {
	for i := range len(candidates) {
		candidates[i] &^= l.neighbours[v][i]
	}
	l.clique, l.held = append(l.clique, l.vertices[v]), l.held+l.weight[v]
	parent := l.node
	if parent != nil {
		l.node = parent.Child(l.core.Proof.Lit(l.vertices[v], false))
	}
	if l.IsPaused() {
		l.leave(candidates)
	} else {
		l.visit(&candidates)
	}
	l.node.Done()
	l.node = parent
	l.clique, l.held = l.clique[:len(l.clique)-1], l.held-l.weight[v]
}

func (l *layer[W]) leave(candidates W) {
	l.Leave(func() engine.Subproblem {
		room, _ := l.colour(&candidates, l.total)
		rest := l.node.Child(0)
		l.logClasses(rest, room-l.held)
		return engine.Subproblem{
			Take: l.others(l.list(&candidates)), Drop: slices.Clone(l.clique), Bound: room - l.held, Node: rest,
		}
	})
}
