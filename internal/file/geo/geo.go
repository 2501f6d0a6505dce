// Package geo finds the points that lie within a radius of each site, through a grid of cells as wide as the radius.
package geo

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/minic-solver/minic/internal/problem/model"
)

// EarthRadius is the mean radius, in metres.
const EarthRadius = 6_371_008.8

// Point is a place in space. A plane is its last two coordinates.
type Point [3]float64

// OnPlane returns a point of the plane.
func OnPlane(x, y float64) Point { return Point{0, x, y} }

// OnGlobe returns a point of the sphere of radius 1, from degrees. In space, no pole or meridian is special.
func OnGlobe(latitude, longitude float64) Point {
	north, across := math.Sincos(latitude * math.Pi / 180)
	east, ahead := math.Sincos(longitude * math.Pi / 180)
	return Point{across * ahead, across * east, north}
}

// Chord returns the straight distance between two points of OnGlobe that are so many metres apart on a great circle.
func Chord(metres float64) float64 { return 2 * math.Sin(min(metres/EarthRadius, math.Pi)/2) }

// At returns the point of a place.
func At(place model.Place, onGlobe bool) Point {
	if onGlobe {
		return OnGlobe(place.North, place.East)
	}
	return OnPlane(place.East, place.North)
}

// Reach returns a closed ring, anticlockwise, of places at the radius from a set. Its longitudes stay within 180° of
// the set's.
func Reach(places *model.Places, set int) (ring []model.Place) {
	const corners, degree = 48, math.Pi / 180
	site := places.Sites[set]
	for corner := range corners {
		east, north := math.Sincos(-2 * math.Pi * float64(corner) / corners)
		if !places.OnGlobe {
			ring = append(ring,
				model.Place{East: site.East + east*places.Radius, North: site.North + north*places.Radius})
			continue
		}
		sinArc, cosArc := math.Sincos(min(places.Radius/EarthRadius, math.Pi))
		sinSite, cosSite := math.Sincos(site.North * degree)
		sinNorth := max(min(sinSite*cosArc+cosSite*sinArc*north, 1), -1)
		ring = append(ring,
			model.Place{
				East:  site.East + math.Atan2(east*sinArc*cosSite, cosArc-sinSite*sinNorth)/degree,
				North: math.Asin(sinNorth) / degree,
			})
	}
	return append(ring, ring[0])
}

type cell [3]int32

type entry struct {
	cell  cell
	index int32
	point Point
}

// Index holds points in the order of their cells.
type Index struct {
	entries []entry
	corner  Point
	width   float64
	squared float64 // the radius
}

// NewIndex prepares to find the points within a radius of others.
func NewIndex(points []Point, radius float64) *Index {
	const mostCells, rounding = 1 << 20, 1e-12
	x, extent, largest := &Index{entries: make([]entry, len(points))}, 0.0, 0.0
	for axis := 0; axis < len(x.corner) && len(points) > 0; axis++ {
		least, most := math.Inf(1), math.Inf(-1)
		for _, p := range points {
			least, most = min(least, p[axis]), max(most, p[axis])
		}
		x.corner[axis], extent, largest = least, max(extent, most-least), max(largest, -least, most)
	}
	// A point that is just at the radius, in decimals, is within it.
	radius += rounding*radius + 1e-15*largest
	x.width, x.squared = max(radius*1.000001, extent/mostCells, 1e-100), radius*radius
	for i, p := range points {
		x.entries[i] = entry{x.cellOf(p), int32(i), p}
	}
	slices.SortFunc(x.entries, func(a, b entry) int { return compare(a.cell, b.cell) })
	return x
}

func compare(a, b cell) int { return int(cmp.Or(a[0]-b[0], a[1]-b[1], a[2]-b[2])) }

func (x *Index) cellOf(p Point) (c cell) {
	const farOutside = 1 << 24
	for axis := range c {
		c[axis] = int32(min(max(math.Floor((p[axis]-x.corner[axis])/x.width), -farOutside), farOutside))
	}
	return c
}

// AppendNear appends the points within the radius of a site, in no order.
func (x *Index) AppendNear(near []int32, site Point) []int32 {
	own := x.cellOf(site)
	for offset := range int32(9) { // the three cells along the last axis are one run
		first := cell{own[0] + offset/3 - 1, own[1] + offset%3 - 1, own[2] - 1}
		last := cell{own[0] + offset/3 - 1, own[1] + offset%3 - 1, own[2] + 1}
		if first[0] < 0 {
			continue
		}
		at := sort.Search(len(x.entries), func(i int) bool { return compare(x.entries[i].cell, first) >= 0 })
		for ; at < len(x.entries) && compare(x.entries[at].cell, last) <= 0; at++ {
			e := &x.entries[at]
			if a, b, c := e.point[0]-site[0], e.point[1]-site[1], e.point[2]-site[2]; a*a+b*b+c*c <= x.squared {
				near = append(near, e.index)
			}
		}
	}
	return near
}
