package minic

import (
	"cmp"
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/heap"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/file/geo"
	"github.com/minic-solver/minic/internal/problem/verify"
)

// Problem returns the problem that the result speaks of, or nil. That is the one that was given, but for the least
// radius, which it then has, and for elements that were found on demand.
func (r Result) Problem() *Problem {
	if r.asked == nil {
		return nil
	}
	return seal(r.asked.Frozen())
}

// Service says which of the chosen sets is nearest to an element.
type Service struct {
	Element, Set int
	// Distance is in the unit of the problem's table, or of x and y. Between latitudes and longitudes it is in
	// kilometres.
	Distance float64
}

// Services returns one for each element that a chosen set reaches, or nil if the problem has no distances.
func (r Result) Services() []Service {
	if r.asked == nil {
		return nil
	}
	ruler := geo.NewRuler(r.asked.Problem)
	if ruler == nil {
		return nil
	}
	services, taken := []Service{}, verify.Count(r.asked.Problem, r.Sets)
	var sets []int
	for element := range r.asked.Elements.Len() {
		sets = sets[:0]
		for _, set := range r.asked.Holders.At(int32(element)) {
			if taken[set] > 0 {
				sets = append(sets, int(set))
			}
		}
		if len(sets) > 0 {
			set, distance := ruler.Nearest(sets, element)
			services = append(services, Service{element, set, geo.Rounded(distance)})
		}
	}
	return services
}

// Ordered returns the sets in an order in which each next one adds the most weight for its cost. An element that needs
// more than the set gives counts by the share that it gets.
func (r Result) Ordered() []int {
	if r.asked == nil {
		return nil
	}
	a, members := r.asked, r.asked.BySet()
	lacking := make([]int64, a.Elements.Len())
	for element := range lacking {
		lacking[element] = a.Need(element)
	}
	// given returns what the set at a place adds to one of its elements.
	given := func(place, element int32) int64 {
		row, times := a.Row(int(element)), 1
		k, _ := slices.BinarySearch(row.Sets, int32(r.Sets[place]))
		if r.Counts != nil {
			times = r.Counts[place]
		}
		return min(verify.Add(0, row.Amount(k), int32(times)), lacking[element])
	}
	// Floats that are not negative are in the order of their bits.
	keyOf := func(place int32) uint64 {
		gain, cost := 0.0, float64(a.Cost(r.Sets[place]))
		for _, element := range members.At(int32(r.Sets[place])) {
			share := float64(given(place, element)) / float64(max(a.Need(int(element)), 1))
			gain += share * float64(a.Weight(int(element)))
		}
		if r.Counts != nil {
			cost *= float64(r.Counts[place])
		}
		return ^math.Float64bits(gain / (cost + 1e-30))
	}
	return r.inOrderOf(keyOf, func(place int32) {
		for _, element := range members.At(int32(r.Sets[place])) {
			lacking[element] -= given(place, element)
		}
	})
}

// inOrderOf takes the set with the least key, again and again. Keys only rise, so only the top needs a fresh look.
func (r Result) inOrderOf(keyOf func(place int32) uint64, take func(place int32)) (ordered []int) {
	var waiting heap.Min[uint64]
	places := matrix.Identity(len(r.Sets))
	if names := r.Names(); r.asked.IsUnordered {
		slices.SortFunc(places, func(a, b int32) int { return cmp.Compare(names[a], names[b]) })
	}
	for _, place := range places {
		waiting.Push(place, keyOf(place))
	}
	for waiting.Len() > 0 {
		top := waiting.Pop()
		if key := keyOf(top.Index); key != top.Key {
			waiting.Push(top.Index, key)
			continue
		}
		take(top.Index)
		ordered = append(ordered, r.Sets[top.Index])
	}
	return ordered
}
