package folding

import (
	"math/bits"
	"slices"
)

// The struction of Ebenegger, Hammer and de Werra, in the weighted form of Gellner, Lamm, Schulz, Strash and Zaválnij.
// A cover that has a vertex spares some of its neighbours, no two of them adjacent, and gains by that only if they
// outweigh it.
// So the vertex and its neighbours give way to one new vertex for each such choice, which weighs the excess and
// inherits the choice's other neighbours. The new ones are all adjacent, since a cover makes at most one choice.

// widestStruction is the most neighbours whose choices are listed.
const widestStruction = 64

// choices lists the sets of a vertex's neighbours that have no edge, and outweigh it.
type choices struct {
	weight   [widestStruction]int64
	adjacent [widestStruction]uint64
	found    []choice
	most     int
	patience int // the steps that are left
}

type choice struct {
	members uint64
	excess  int64
}

// extend returns false if there are too many, or they are too hard to list.
func (c *choices) extend(from choice, open uint64) bool {
	var left int64
	for word := open; word != 0; word &= word - 1 {
		left += c.weight[bits.TrailingZeros64(word)]
		c.patience--
	}
	for ; open != 0 && from.excess+left > 0; open &= open - 1 {
		i := bits.TrailingZeros64(open)
		next := choice{from.members | 1<<i, from.excess + c.weight[i]}
		left -= c.weight[i]
		if next.excess > 0 {
			c.found = append(c.found, next)
		}
		if len(c.found) > c.most || c.patience < 0 || !c.extend(next, open&(open-1)&^c.adjacent[i]) {
			return false
		}
	}
	return true
}

// listChoices reports whether a vertex has at most so many.
func (g *graph) listChoices(v int32, most int) bool {
	const patience = 2000
	near, c := g.neighbours(v), &g.choices
	known, hub := g.marks[1].reset(near...), 0
	for i, u := range near {
		g.place[u], c.weight[i], c.adjacent[i] = uint8(i), g.weight[u], 0
		if g.degree[u] > g.degree[near[hub]] {
			hub = i
		}
	}
	for i, u := range near {
		if i == hub { // the others name it
			continue
		}
		for _, other := range g.neighbours(u) {
			if known.has(other) {
				c.adjacent[i] |= 1 << g.place[other]
				c.adjacent[g.place[other]] |= 1 << i
			}
		}
	}
	c.found, c.most, c.patience = c.found[:0], most, patience
	areFew := c.extend(choice{excess: -g.weight[v]}, 1<<len(near)-1)
	g.spent += int64(patience - c.patience)
	return areFew
}

func (g *graph) shrinkByStruction(v int32)    { g.restructure(v, -1) }
func (g *graph) rearrangeByStruction(v int32) { g.restructure(v, 0) }

// restructure applies the struction to a vertex, if the graph then has at most so many more.
func (g *graph) restructure(v int32, growth int) {
	if g.degree[v] > widestStruction || !g.listChoices(v, int(g.degree[v])+1+growth) {
		return
	}
	near, change := slices.Clone(g.neighbours(v)), -g.weight[v]
	for _, u := range near {
		change -= g.weight[u]
	}
	for _, one := range g.choices.found {
		change += one.excess
		if g.total+change > mostTotal {
			return
		}
	}
	g.total, g.paid = g.total+change, g.paid-change-g.weight[v]
	g.remove(v)
	g.remove(near...)
	var added []int32
	var spared uint64 // by the witness
	for i, u := range near {
		if g.known != nil && !g.known.has(u) {
			spared |= 1 << i
		}
	}
	for _, one := range g.choices.found {
		heir, members := g.add(one.excess), []int32(nil)
		if one.members == spared {
			g.known.trade(nil, heir)
		}
		others := slices.Clone(added)
		for word := one.members; word != 0; word &= word - 1 {
			u := near[bits.TrailingZeros64(word)]
			members, others = append(members, u), append(others, g.lists[u]...)
		}
		g.spent += int64(len(others))
		g.join(heir, slices.DeleteFunc(others, func(u int32) bool { return g.removed[u] }))
		added, g.steps = append(added, heir), append(g.steps, step{test: []int32{heir}, spare: members})
	}
	g.steps = append(g.steps, step{test: added, then: near, otherwise: append(slices.Clip(near), v)})
}
