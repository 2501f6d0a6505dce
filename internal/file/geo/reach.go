package geo

import (
	"math"
	"slices"
	"strconv"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/model"
)

// Ruler measures from a problem's sets to its elements: by its table, or else as the crow flies. On the globe that is
// in
// kilometres.
type Ruler struct {
	problem       *model.Problem
	sites, points []Point
}

// NewRuler returns nil for a problem without distances.
func NewRuler(p *model.Problem) *Ruler {
	switch {
	case p.Distances != nil:
		return &Ruler{problem: p}
	case p.Places == nil || p.Places.IsOnlyMap:
		return nil
	}
	return &Ruler{p, pointsOf(p.Places.Sites, p.Places.OnGlobe), pointsOf(p.Places.Points, p.Places.OnGlobe)}
}

func pointsOf(places []model.Place, onGlobe bool) []Point {
	points := make([]Point, len(places))
	for i, place := range places {
		points[i] = At(place, onGlobe)
	}
	return points
}

// Unit returns that of the distances, or "" if it is not known.
func (r *Ruler) Unit() string {
	switch {
	case r.problem.Distances != nil:
		return r.problem.Distances.Unit
	case r.problem.Places.OnGlobe:
		return "km"
	}
	return ""
}

// Between returns a distance, which is infinite if the table has none within its radius.
func (r *Ruler) Between(set, element int) float64 {
	if table := r.problem.Distances; table != nil {
		from, _ := r.problem.Holders.Span(int32(element))
		if place, isHeld := slices.BinarySearch(r.problem.Holders.At(int32(element)), int32(set)); isHeld {
			return table.ByEntry[int(from)+place]
		}
		return math.Inf(1)
	}
	a, b := &r.sites[set], &r.points[element]
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	straight := math.Sqrt(float64(x*x) + float64(y*y) + float64(z*z))
	if r.problem.Places.OnGlobe {
		return 2 * EarthRadius / 1000 * math.Asin(min(straight/2, 1))
	}
	return straight
}

// Holders returns the sets that are no further from an element than a radius.
func (r *Ruler) Holders(element int, radius float64) (sets []int32) {
	if table := r.problem.Distances; table != nil {
		from, _ := r.problem.Holders.Span(int32(element))
		for place, set := range r.problem.Holders.At(int32(element)) {
			if table.ByEntry[int(from)+place] <= radius {
				sets = append(sets, set)
			}
		}
		return sets
	}
	for set := range r.sites {
		if r.Between(set, element) <= radius {
			sets = append(sets, int32(set))
		}
	}
	return sets
}

// Within returns the problem at another radius. It must have no amounts.
func (r *Ruler) Within(radius float64) *model.Problem {
	p, text := *r.problem, strconv.FormatFloat(Rounded(radius), 'f', -1, 64)
	p.Holders, p.Members, p.LacksRadius = matrix.Lists{}, matrix.Lists{}, false
	if r.Unit() != "" {
		text += " " + r.Unit()
	}
	if p.Distances != nil {
		p.Distances = &model.Distances{Unit: r.Unit(), Radius: radius, RadiusText: text}
	} else {
		p.Places = new(*p.Places)
		p.Places.Radius, p.Places.RadiusText = radius, text
		if p.Places.OnGlobe {
			p.Places.Radius *= 1000
		}
	}
	for element := range p.Elements.Len() {
		p.Holders.Add(r.Holders(element, radius)...)
		for i := 0; p.Distances != nil && i < int(p.Holders.Size(int32(element))); i++ {
			set := p.Holders.At(int32(element))[i]
			p.Distances.ByEntry = append(p.Distances.ByEntry, r.Between(int(set), element))
		}
	}
	return &p
}

// Rounded returns a distance without the noise of its last digits. As a radius, it still reaches that far.
func Rounded(distance float64) float64 {
	const digits = 13
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(distance, 'g', digits, 64), 64) // it was just written
	return rounded
}

// Nearest returns the nearest of some sets, of which there is one.
func (r *Ruler) Nearest(sets []int, element int) (nearest int, distance float64) {
	nearest, distance = sets[0], r.Between(sets[0], element)
	for _, set := range sets[1:] {
		if own := r.Between(set, element); own < distance {
			nearest, distance = set, own
		}
	}
	return nearest, distance
}
