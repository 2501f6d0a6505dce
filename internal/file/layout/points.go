package layout

import (
	"errors"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
)

// coordinates returns the columns whose headings are one of some words, alone or with others such as "site_lat".
func (s *survey) coordinates(words ...string) []int {
	return s.spare(func(_ int, c *column) bool {
		own := wordsOf(c.heading)
		return len(own) <= 3 && !hasDigit(c.heading) && !c.isText() && slices.ContainsFunc(own, func(word string) bool {
			return slices.Contains(words, word)
		}) ||
			slices.Contains(words[:2], strings.ToLower(c.heading))
	})
}

// asPoints proposes a table of places, if its headings name coordinates.
func (s *survey) asPoints() []*proposal {
	p := s.propose(Points, "places with coordinates")
	north := s.coordinates("lat", "latitude", "breite", "latitud")
	east := s.coordinates("lon", "longitude", "lng", "long", "länge", "longitud")
	p.OnGlobe = len(north) > 0 && len(east) > 0
	if !p.OnGlobe {
		north, east = s.coordinates("y", "northing", "ycoord"), s.coordinates("x", "easting", "xcoord")
	}
	if len(north) != 1 || len(east) != 1 || north[0] == east[0] {
		if s.Shape != Points {
			return nil
		}
		p.misfit = true
		p.lacks = errors.New(`expected one column "lat" and one "lon", or "x" and "y"; leave out any others ` +
			`with --ignore`)
		return []*proposal{p}
	}
	p.North, p.East, p.points, p.Swap = north[0], east[0], 10, s.Transpose
	y, x := &s.columns[p.North], &s.columns[p.East]
	if s.Shape != Points && (s.Radius == nil && x.isMarks() && y.isMarks() || x.numbers == 0 || y.numbers == 0) {
		return nil
	}
	if !p.OnGlobe && (s.Radius == nil || s.header.Cell(0) == "" && !s.isIndex(0)) {
		// X and y may be a matrix's elements.
		p.points -= 4
	}
	s.explainPlaces(p)
	if s.Radius == nil {
		p.lacks = doubt.New("places need a radius",
			doubt.To("for example", "--radius", map[bool]string{true: "5km", false: "1"}[p.OnGlobe]))
	}
	return []*proposal{p}
}

// explainPlaces finds the names and the costs. A table of places often has more columns, which need no warning unless
// they are numbers.
func (s *survey) explainPlaces(p *proposal) {
	others := s.spare(func(at int, _ *column) bool { return at != p.North && at != p.East })
	p.Set = s.named.set
	if p.Set == None && s.Set != NoneWord {
		p.Set = s.placeNames(others)
	}
	for _, at := range others {
		switch c := &s.columns[at]; {
		case at == p.Set || s.isIndex(at):
		case stem(c.heading) == "weight" && p.Weight == None && c.numbers == len(s.body):
			p.Weight = at
		case c.has(priceRole) && p.Cost == None && s.wantsCosts() &&
			(IsCostLabel(c.heading) || columnOf(s.header, "cost") < 0):
			p.Cost = at
			if !IsCostLabel(c.heading) {
				p.warn("took the column %q for the costs; --unicost ignores them", c.heading)
			}
		case stem(c.heading) == "capacity" && c.isNumbers():
			p.warn("ignored %s: a site covers all in its reach, whatever its capacity", p.Describe(at))
		case c.has(distanceRole) && !c.has(costRole):
			p.points -= 6
		case c.isNumbers() && !c.has(detailRole|priceRole|setRole|indexRole):
			p.warn("ignored %s", p.Describe(at))
			if !p.OnGlobe && !isWordy(c.heading) {
				p.points -= 6 // x, y and z may be elements
			}
		}
	}
}

// placeNames returns the likeliest of some columns to name the places, or None.
func (s *survey) placeNames(columns []int) int {
	for _, fits := range []func(at int, c *column) bool{
		func(_ int, c *column) bool { return stem(c.heading) == "name" },
		func(_ int, c *column) bool {
			return c.numbers < c.filled && c.isUnique() && 10*c.filled >= 9*len(s.body) && !c.has(notesRole)
		},
		func(at int, c *column) bool {
			isFirst := at == 0 || at == 1 && s.isIndex(0)
			return c.isUnique() && c.wholes == c.filled && !s.isIndex(at) &&
				(c.has(setRole|elementRole|indexRole) || isFirst && c.roles == 0)
		},
		func(at int, c *column) bool { return at == 0 && (c.isText() || s.isIndex(at)) },
	} {
		if at := slices.IndexFunc(columns, func(at int) bool { return fits(at, &s.columns[at]) }); at >= 0 {
			return columns[at]
		}
	}
	return None
}
