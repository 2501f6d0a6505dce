package minic

import (
	"cmp"
	"math"
	"slices"
)

// member is an element, with how far it is from the nearest chosen set.
type member struct {
	element  int
	distance float64
}

// clusters returns the elements that each of some sets is nearest to, the farthest first, and the radius of all.
func (c *centres) clusters(chosen []int) (clusters [][]member, radius float64) {
	clusters = make([][]member, max(len(chosen), 1))
	for _, element := range c.wanted {
		place, own := 0, member{element, math.Inf(1)}
		for i, set := range chosen {
			if distance := c.ruler.Between(set, element); distance < own.distance {
				place, own.distance = i, distance
			}
		}
		clusters[place], radius = append(clusters[place], own), max(radius, own.distance)
		if cluster := clusters[place]; own.distance > cluster[0].distance {
			cluster[0], cluster[len(cluster)-1] = own, cluster[0]
		}
	}
	return clusters, radius
}

// centreOf returns the allowed set whose farthest member of a cluster is nearest.
func (c *centres) centreOf(cluster []member, centre int) int {
	least := cluster[0].distance
	for _, set := range c.allowed {
		var farthest float64
		for i := 0; i < len(cluster) && farthest < least; i++ {
			farthest = max(farthest, c.ruler.Between(set, cluster[i].element))
			if farthest >= least { // it is likely to rule out the next set too
				cluster[i], cluster[i/2] = cluster[i/2], cluster[i]
				cluster[0], cluster[i/2] = cluster[i/2], cluster[0]
			}
		}
		if farthest < least {
			centre, least = set, farthest
		}
	}
	return centre
}

// improve moves each set to the centre of its cluster for as long as that helps, and keeps the best choice.
func (c *centres) improve(chosen []int) (improved []int) {
	improved = chosen
	for before := math.Inf(1); len(chosen) <= c.most; {
		clusters, radius := c.clusters(chosen)
		if radius >= before {
			break
		}
		if radius < c.radius {
			c.best, c.radius = append([]int{}, slices.Compact(slices.Sorted(slices.Values(chosen)))...), radius
		}
		before, improved, chosen = radius, chosen, slices.Clone(chosen)
		for i, set := range chosen {
			if len(clusters[i]) > 0 && !slices.Contains(c.options.Include, set) {
				chosen[i] = c.centreOf(clusters[i], set)
			}
		}
	}
	return improved
}

// ask adds the farthest member of each cluster that is beyond a radius, but at most so many, and returns their sets.
func (c *centres) ask(solver *Solver, chosen []int, radius float64, most int) (missed [][]int32) {
	var farthest []member
	clusters, _ := c.clusters(chosen)
	for _, cluster := range clusters {
		if len(cluster) > 0 && cluster[0].distance > radius && !slices.Contains(c.asked, cluster[0].element) {
			farthest = append(farthest, cluster[0])
		}
	}
	slices.SortStableFunc(farthest, func(a, b member) int { return cmp.Compare(b.distance, a.distance) })
	for _, far := range farthest[:min(len(farthest), most)] {
		missed, c.asked = append(missed, c.ruler.Holders(far.element, radius)), append(c.asked, far.element)
		solver.growing.AddFound(missed[len(missed)-1])
	}
	return missed
}
