package treewidth

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// A join need not try every pair of states. Those of the left part that cover the same closing rows leave the right
// part the same ones to cover. For all of them, only the cheapest way to each set of the right part's staying rows
// counts, and few of those.

// half is a state as a join sees it: the rows that stay on the boundary, and those that close.
type half struct {
	staying, closing uint64
	cost             int64
	place            int32 // in its table
}

// spread moves each bit of covered to the place that its row has in another boundary, if it has one.
func spread(covered uint64, places []uint64) (result uint64) {
	for ; covered != 0; covered &= covered - 1 {
		result |= places[bits.TrailingZeros64(covered)]
	}
	return result
}

func halves(table []state, own, staying, closing []edge) []half {
	placesIn := func(boundary []edge) []uint64 {
		places := make([]uint64, len(own))
		for i, e := range own {
			if place := placeIn(boundary, e); place >= 0 {
				places[i] = 1 << place
			}
		}
		return places
	}
	stays, closes, result := placesIn(staying), placesIn(closing), make([]half, len(table))
	for i, s := range table {
		result[i] = half{spread(s.covered, stays), spread(s.covered, closes), s.cost, int32(i)}
	}
	return result
}

func placeIn(boundary []edge, e edge) int {
	return slices.IndexFunc(boundary, func(other edge) bool { return other.row == e.row })
}

// join returns the table of a region from those of its parts, or nil if it gives up.
func (p *programme) join(r *region, leftTable, rightTable []state) []state {
	leftRows, rightRows := p.plan.regions[r.left].boundary, p.plan.regions[r.right].boundary
	closing := slices.DeleteFunc(slices.Clone(leftRows), func(e edge) bool { return placeIn(r.boundary, e) >= 0 })
	left, right := halves(leftTable, leftRows, r.boundary, closing), halves(rightTable, rightRows, r.boundary, closing)
	slices.SortFunc(left, func(a, b half) int {
		return cmp.Or(cmp.Compare(a.closing, b.closing), int(a.place-b.place))
	})
	slices.SortFunc(right, func(a, b half) int {
		return cmp.Or(cmp.Compare(a.staying, b.staying), int(a.place-b.place))
	})
	closingPenalties, stayingPenalties, found := p.penaltiesOf(closing), p.penaltiesOf(r.boundary), &p.found
	defer func() { p.found, p.nextLeft = stateSet{}, 0 }()
	var champions, options []state
	for electAt := p.firstElection; p.nextLeft < len(left); {
		if len(found.states) >= electAt {
			champions, electAt = stayingPenalties.champions(found.states), 2*len(found.states)
		}
		alike := left[p.nextLeft:]
		if end := slices.IndexFunc(alike, func(a half) bool { return a.closing != alike[0].closing }); end >= 0 {
			alike = alike[:end]
		}
		options = closingPenalties.cheapestWays(options[:0], right, closingPenalties.all&^alike[0].closing)
		var steps int
		options, steps = stayingPenalties.thin(options, len(alike))
		steps += 50 + 2*len(right)
		for _, a := range alike {
			for _, b := range options {
				candidate := state{a.staying | b.covered, a.cost + b.cost, origin{a.place, b.right}}
				k := stayingPenalties.firstToBeat(champions, candidate.covered, candidate.cost)
				if k == len(champions) {
					found.offer(candidate)
					steps += 20
				}
			}
			p.nextLeft++
			if len(found.states) > maxCandidates || !p.Task.Spend(steps+8*len(options)) {
				return nil
			}
			steps = 0
		}
	}
	return p.unbeaten(slices.Clone(found.states), stayingPenalties)
}

// cheapestWays appends, for each set of staying rows, the half that is cheapest with the penalties for the needed rows
// that it lacks.
func (f *penalties) cheapestWays(ways []state, halves []half, needed uint64) []state {
	for i := 0; i < len(halves); {
		way := state{covered: halves[i].staying, cost: math.MaxInt64}
		for ; i < len(halves) && halves[i].staying == way.covered; i++ {
			if cost := halves[i].cost + f.of(needed&^halves[i].closing); cost < way.cost {
				way.cost, way.right = cost, halves[i].place
			}
		}
		ways = append(ways, way)
	}
	return ways
}

// thin removes the states that the likeliest ones beat, for as long as that repays so many uses of the rest.
func (f *penalties) thin(states []state, uses int) (_ []state, steps int) {
	const stepsPerUse = 8
	for kept, credit := 0, len(states); kept < len(states) && credit > 0; kept++ {
		best, least := kept, int64(math.MaxInt64)
		for i := kept; i < len(states); i++ {
			if merit := 2*states[i].cost - f.of(states[i].covered); merit < least {
				best, least = i, merit
			}
		}
		states[kept], states[best] = states[best], states[kept]
		champion, end := states[kept], kept+1
		for _, s := range states[end:] {
			states[end] = s
			if !f.beats(&champion, s.covered, s.cost) {
				end++
			}
		}
		pass := 3 * (len(states) - kept)
		credit, steps = min(credit+uses*stepsPerUse*(len(states)-end), 4*pass)-pass, steps+pass
		states = states[:end]
	}
	return states, steps
}
