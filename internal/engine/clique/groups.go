package clique

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// regroup looks for large sets of mutual neighbours, such as the values of one variable, which colouring
// in the order of degrees would tear apart. It reports whether they give a far better bound.
func (g *graph) regroup(entries int, meter *work.Meter) bool {
	const worthwhile, mostRounds = 0.85, 6
	n := len(g.neighbours)
	left, order := bitset.New(n), make([]int32, 0, n)
	for v := range int32(n) {
		left.Add(v)
	}
	groups := 0
	for round := 0; len(order) < n && !meter.Stopped(); round++ {
		var found [][]int32
		for v := range left.All() {
			found = append(found, g.groupOf(v, left, meter))
		}
		slices.SortStableFunc(found, func(a, b []int32) int { return len(b) - len(a) })
		for _, group := range found {
			isSmall := 4*len(group) < 3*len(found[0])
			isUsed := func(v int32) bool { return !left.Has(v) }
			if round < mostRounds && (isSmall || slices.ContainsFunc(group, isUsed)) {
				continue
			}
			if slices.ContainsFunc(group, left.Has) {
				groups++
			}
			for _, v := range group {
				if left.Has(v) {
					order = append(order, v)
					left.Remove(v)
				}
			}
		}
	}
	if len(order) < n || !exceedChance(n, entries, groups) ||
		float64(g.colour(order)) > worthwhile*float64(g.colour(g.sorted(matrix.Identity(n)))) {
		return false
	}
	g.groups, g.usesTimetable = matrix.Invert(nil, order, n), false
	return true
}

// exceedChance reports whether groups are far larger than a random graph's. There too they colour
// the root better than the order of degrees does, but every node below it worse.
func exceedChance(vertices, entries, groups int) bool {
	const margin = 2 // random graphs reach 1.3
	n := float64(vertices)
	return n/float64(groups) >= margin*math.Log(n)/math.Log(n*n/float64(entries))
}

// groupOf grows a set of mutual neighbours, each time by the vertex that leaves the most to choose from.
func (g *graph) groupOf(v int32, left bitset.Set, meter *work.Meter) (group []int32) {
	open := slices.Clone(left)
	for v >= 0 {
		group = append(group, v)
		open.Keep(g.neighbours[v])
		most := -1
		v = -1
		for other := range open.All() {
			if shared := open.CountShared(g.neighbours[other]); shared > most {
				v, most = other, shared
			}
			meter.Spend(4 + len(open))
		}
	}
	return group
}

// colour returns the bound of a greedy colouring: the sum of each class's greatest weight.
func (g *graph) colour(order []int32) (bound int64) {
	var admitted []bitset.Set
	var heaviest []int64
	for _, v := range order {
		class := slices.IndexFunc(admitted, func(open bitset.Set) bool { return open.Has(v) })
		if class < 0 {
			class = len(admitted)
			admitted = append(admitted, slices.Clone(g.neighbours[v]))
			heaviest = append(heaviest, 0)
		}
		admitted[class].Keep(g.neighbours[v])
		bound += max(g.weight[v]-heaviest[class], 0)
		heaviest[class] = max(heaviest[class], g.weight[v])
	}
	return bound
}

// sorted puts vertices in the order for colouring. The search branches on the last ones, so the
// vertex with the least to offer goes to the end, and so on among the others.
func (g *graph) sorted(vertices []int32) []int32 {
	if g.groups != nil {
		slices.SortFunc(vertices, func(a, b int32) int { return int(g.groups[a] - g.groups[b]) })
		return vertices
	}
	left, loss := bitset.New(len(g.neighbours)), make([]int64, len(g.neighbours))
	for _, v := range vertices {
		left.Add(v)
	}
	for _, v := range vertices {
		for neighbour := range left.Shared(g.neighbours[v]) {
			loss[v] += g.weight[neighbour]
		}
	}
	for last := len(vertices) - 1; last > 0; last-- {
		worst := last
		for i, v := range vertices[:last] {
			if loss[v] > loss[vertices[worst]] {
				worst = i
			}
		}
		v := vertices[worst]
		vertices[worst], vertices[last] = vertices[last], v
		left.Remove(v)
		for neighbour := range left.Shared(g.neighbours[v]) {
			loss[neighbour] -= g.weight[v]
		}
	}
	return vertices
}
