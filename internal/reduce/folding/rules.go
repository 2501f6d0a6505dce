package folding

import (
	"slices"
)

// reduceLowDegree has the rules that hold with any weights.
func (g *graph) reduceLowDegree(v int32) {
	const mostSummed = 8
	if g.degree[v] > mostSummed {
		return
	}
	near, around := g.neighbours(v), int64(0)
	for _, other := range near {
		around += g.weight[other]
	}
	switch {
	case around <= g.weight[v]: // they can stand in for it
		g.known.trade(near, v)
		g.take(near...)
		g.remove(v)
	case len(near) == 1, len(near) == 2 && g.areNeighbours(near[0], near[1]):
		g.passOnWeight(v, slices.Clone(near))
	case len(near) == 2 && g.weight[v] >= max(g.weight[near[0]], g.weight[near[1]]):
		g.foldPath(v, near[0], near[1])
	case len(near) == 2 && g.weight[v] >= min(g.weight[near[0]], g.weight[near[1]]):
		g.foldSlope(v, near[0], near[1])
	}
}

func (g *graph) areNeighbours(a, b int32) bool {
	if g.degree[a] > g.degree[b] {
		a, b = b, a
	}
	return slices.Contains(g.neighbours(a), b)
}

// passOnWeight removes a vertex whose neighbours are all one another's. Those that are no dearer can stand in
// for it. A cover lacks at most one of the rest, and needs the vertex just then: so each is that much cheaper.
func (g *graph) passOnWeight(v int32, near []int32) {
	if at := slices.IndexFunc(near, func(other int32) bool { return g.weight[other] <= g.weight[v] }); at >= 0 {
		g.takeInPlaceOf(near[at], v)
		return
	}
	for _, other := range near {
		g.weight[other] -= g.weight[v]
		g.paid += g.weight[v]
	}
	g.steps = append(g.steps, step{test: near, otherwise: []int32{v}})
	g.remove(v)
}

// takeInPlaceOf takes a vertex that can stand in for a neighbour in a cover that lacks it.
func (g *graph) takeInPlaceOf(v, neighbour int32) {
	if g.known != nil && !g.known.has(v) {
		g.known.trade([]int32{v}, neighbour)
	}
	g.take(v)
}

// foldPath is for the dearest of three in a path. Some cheapest cover has either it or both ends, so the ends become
// one.
func (g *graph) foldPath(v, kept, merged int32) {
	if g.degree[kept] < g.degree[merged] {
		kept, merged = merged, kept
	}
	g.remove(v)
	others := g.neighbours(merged)
	g.remove(merged)
	g.join(kept, others)
	g.known.fillIf([]int32{merged}, kept)
	g.paid, g.weight[kept] = g.paid+g.weight[v], g.weight[kept]+g.weight[merged]-g.weight[v]
	g.steps = append(g.steps, step{test: []int32{kept}, then: []int32{merged}, otherwise: []int32{v}})
}

// foldSlope is for the middle of a path whose weights rise. A cover that has the middle
// and the dear end could have both ends instead. So the cheap end is left out only with the dear one, and gets its
// neighbours.
func (g *graph) foldSlope(v, cheap, dear int32) {
	if g.weight[cheap] > g.weight[dear] {
		cheap, dear = dear, cheap
	}
	g.remove(v)
	g.join(cheap, g.neighbours(dear))
	g.known.fillIf([]int32{dear}, cheap)
	g.paid, g.weight[dear] = g.paid+g.weight[v], g.weight[dear]-g.weight[v]
	g.steps = append(g.steps, step{test: []int32{cheap, dear}, otherwise: []int32{v}},
		step{test: []int32{cheap}, spare: []int32{dear}})
}

// takeIfUnconfined supposes that every cheapest cover lacks v, and gathers others that they must then lack. A neighbour
// that is no cheaper than those that it touches could trade places with them, unless the cover lacks enough of its
// other neighbours. If there are not enough, the supposition is false. The weighted form is by Xiao, Huang, Zhou and
// Chen.
func (g *graph) takeIfUnconfined(v int32) {
	const mostGathered = 12
	var gathered, pivots [mostGathered]int32
	border, around := g.marks[0].reset(), g.around[:0]
	for next, count := v, 0; next >= 0 && count < mostGathered; count++ {
		border.add(next)
		for _, other := range g.neighbours(next) {
			if !border.has(other) {
				border.add(other)
				around, g.slack[other] = append(around, other), g.weight[other]
			}
			g.slack[other] -= g.weight[next]
		}
		gathered[count], g.around = next, around
		next = -1
		for _, u := range around {
			if g.slack[u] < 0 {
				continue
			}
			heaviest, rest := g.outside(u, border, g.slack[u])
			if rest > g.slack[u] {
				continue
			}
			next, pivots[count] = heaviest, u
			if heaviest < 0 || rest+g.weight[heaviest] <= g.slack[u] {
				g.confine(gathered[:], pivots[:count+1])
				g.take(v)
				return
			}
		}
	}
}

// outside returns the heaviest of a vertex's neighbours that a set lacks, or −1, and the others' weight. It stops once
// that is over a limit.
func (g *graph) outside(v int32, set *marks, limit int64) (heaviest int32, rest int64) {
	heaviest = -1
	for _, other := range g.lists[v] {
		g.spent++
		if g.removed[other] || set.has(other) {
			continue
		}
		if heaviest >= 0 {
			rest += min(g.weight[other], g.weight[heaviest])
		}
		if rest > limit {
			break
		}
		if heaviest < 0 || g.weight[other] > g.weight[heaviest] {
			heaviest = other
		}
	}
	return heaviest, rest
}

// foldTwin is for two vertices with the same three neighbours. Some cheapest cover has either the two or the three.
func (g *graph) foldTwin(v int32) {
	if g.degree[v] != 3 {
		return
	}
	near := slices.Clone(g.neighbours(v))
	slices.SortFunc(near, func(a, b int32) int { return int(g.degree[b] - g.degree[a]) })
	set := g.marks[1].reset(near...)
	at := slices.IndexFunc(g.neighbours(near[2]), func(other int32) bool {
		if other == v || g.degree[other] != 3 {
			return false
		}
		stranger, _ := g.outside(other, set, 0)
		return stranger < 0
	})
	if at < 0 {
		return
	}
	twin := g.lists[near[2]][at]
	if g.areNeighbours(near[0], near[1]) || g.areNeighbours(near[0], near[2]) || g.areNeighbours(near[1], near[2]) {
		g.known.trade(near, v, twin)
		g.take(near...)
		return
	}
	g.known.fillIf(near, near[0])
	g.remove(v, twin)
	others := slices.Concat(g.neighbours(near[1]), g.neighbours(near[2]))
	g.remove(near[1:]...)
	g.join(near[0], others)
	g.paid += 2 * g.weight[v]
	g.steps = append(g.steps, step{test: near[:1], then: near[1:], otherwise: []int32{v, twin}})
}

// foldFunnel is for a vertex whose neighbours, bar one, are all one another's. Some cheapest cover has just one of
// the vertex and that one, and all the neighbours of the other: so each neighbour of one is joined to each of the
// other.
func (g *graph) foldFunnel(v int32) {
	const widest = 8
	if g.degree[v] < 3 || g.degree[v] > widest {
		return
	}
	u := g.oddNeighbour(v)
	if u < 0 {
		return
	}
	beyond := g.marks[1].reset(g.neighbours(u)...)
	if shared := slices.IndexFunc(g.neighbours(v), beyond.has); shared >= 0 {
		g.takeInPlaceOf(g.lists[v][shared], v) // it has all the neighbours of v
		return
	}
	if added := int64(g.degree[v]-1) * int64(g.degree[u]-1); added > int64(g.degree[v]+g.degree[u]-1) {
		// More edges would only hide the structure.
		return
	}
	g.remove(v)
	far := g.neighbours(u)
	g.remove(u)
	near := slices.DeleteFunc(slices.Clone(g.lists[v]), func(other int32) bool { return other == u })
	g.known.fillIf([]int32{u}, near...)
	for _, other := range near {
		g.join(other, far)
	}
	g.paid, g.steps = g.paid+g.weight[v], append(g.steps, step{test: near, then: []int32{u}, otherwise: []int32{v}})
}

// oddNeighbour returns a neighbour of v without which the others are all one another's, or −1.
func (g *graph) oddNeighbour(v int32) int32 {
	near := g.neighbours(v)
	set, odd, mostMissing, allMissing := g.marks[1].reset(near...), int32(-1), -1, 0
	for _, u := range near {
		missing := len(near) - 1
		for _, other := range g.neighbours(u) {
			if set.has(other) {
				missing--
			}
		}
		allMissing += missing
		if missing > mostMissing {
			odd, mostMissing = u, missing
		}
	}
	if allMissing > 2*mostMissing {
		return -1
	}
	return odd
}
