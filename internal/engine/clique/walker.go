package clique

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// walker is a tabu search for heavy cliques. Its one move adds a vertex and evicts its neighbours, as in Zhou, Hao
// and Goëffon's PUSH. The improvers pay for each edge, and come too late for a search that takes milliseconds.
type walker struct {
	*graph
	core      *engine.Core
	random    *rand.Rand
	clique    []int32
	held      int64
	gain      []int64 // of adding each vertex
	tabuUntil []int64
	step      int64
	spent     work.Units
}

func newWalker(core *engine.Core, g *graph) *walker {
	return &walker{
		graph: g, core: core, random: rand.New(rand.NewPCG(core.Seed, 1)), gain: slices.Clone(g.weight),
		tabuUntil: make([]int64, len(g.weight)),
	}
}

// catchUp walks for a start, and then for a share of the search's work.
func (w *walker) catchUp(searched work.Units, meter *work.Meter) {
	const share, firstSteps, restart = 16, 400, 2000
	start := int64(min(firstSteps, len(w.gain)*len(w.gain)/32))
	for (w.step < start || w.spent < searched/share) && !meter.Stopped() {
		w.step++
		v := w.best()
		if w.step%restart == 0 || v < 0 || w.random.IntN(100) == 0 {
			v = w.random.Int32N(int32(len(w.gain)))
		}
		steps := 40 + 2*len(w.gain) + w.push(v, w.step%restart == 0)
		meter.Spend(steps)
		w.spent += work.Units(steps)
	}
}

// best returns the vertex of the greatest gain that is not tabu, or −1. Of equals it takes the first from a random
// place.
func (w *walker) best() int32 {
	chosen, most, start := -1, int64(math.MinInt64), w.random.IntN(len(w.gain))
	for _, span := range [2][2]int{{start, len(w.gain)}, {0, start}} {
		for v := span[0]; v < span[1]; v++ {
			if w.gain[v] > most && w.tabuUntil[v] < w.step {
				chosen, most = v, w.gain[v]
			}
		}
	}
	return int32(chosen)
}

// push returns its work.
func (w *walker) push(v int32, alone bool) (steps int) {
	if slices.Contains(w.clique, v) {
		return 0
	}
	if w.gain[v] <= 0 && w.total-w.held < w.core.Best.Cutoff() { // it is about to leave a peak
		w.core.Best.Offer(slices.DeleteFunc(matrix.Identity(len(w.gain)), func(u int32) bool {
			return w.tabuUntil[u] == math.MaxInt64
		}))
		steps += w.core.Entries()
	}
	w.clique = slices.DeleteFunc(w.clique, func(u int32) bool {
		evicted := alone || w.neighbours[v].Has(u)
		if evicted {
			w.tabuUntil[u] = w.step + 4 + w.random.Int64N(8)
			steps += w.shift(u, -w.weight[u])
		}
		return evicted
	})
	w.clique, w.tabuUntil[v] = append(w.clique, v), math.MaxInt64
	return steps + w.shift(v, w.weight[v])
}

func (w *walker) shift(v int32, weight int64) (steps int) {
	w.held += weight
	for neighbour := range w.neighbours[v].All() {
		w.gain[neighbour] -= weight
	}
	return int(w.core.Cols.Size(v))
}
