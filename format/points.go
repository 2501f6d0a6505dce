package format

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/base/hugepage"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/geo"
	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// places are the rows of a table of points.
type places struct {
	names  model.Names
	points []model.Place
	costs  []decimal.Decimal
	from   string
}

// readPoints reads places, each of which is an element and, unless the sites are given apart, a set.
func (r *reader) readPoints(ctx context.Context, t *rows) (*model.Problem, error) {
	radius, err := r.straightRadius(t.OnGlobe)
	if err != nil {
		return nil, err
	}
	points, err := r.readPlaces(t, r.Sites == nil)
	if err != nil {
		return nil, err
	}
	sites := points
	if r.Sites != nil {
		sites, err = r.readSites(ctx, t.OnGlobe)
		if err != nil {
			return nil, locate(err, r.SitesName)
		}
	}
	r.account.sets, r.account.elements = sites.from, points.from
	r.account.details = append(r.account.details,
		strings.TrimSpace(fmt.Sprintf("at %s and %s, in reach within %s %s", t.Describe(t.North), t.Describe(t.East),
			r.radiusText(), r.RadiusUnit)))
	p := &model.Problem{Sets: sites.names, Elements: points.names}
	p.Places = &model.Places{
		Sites: sites.points, Points: points.points, OnGlobe: t.OnGlobe, Radius: *r.Radius,
		RadiusText: strings.TrimSpace(r.radiusText() + " " + r.RadiusUnit),
	}
	if t.OnGlobe {
		p.Places.Radius *= r.radiusUnit().Size
	}
	p.Costs, err = model.NewCosts(sites.costs)
	if err != nil || r.LeastRadius {
		p.Holders = matrix.Group(nil, nil, p.Elements.Len())
		return p, err
	}
	p.Holders, err = holdersWithin(ctx, p.Places, radius)
	return p, err
}

// holdersWithin lists the sites that reach each point.
func holdersWithin(ctx context.Context, places *model.Places, radius float64) (matrix.Lists, error) {
	points := make([]geo.Point, len(places.Points))
	for i, place := range places.Points {
		points[i] = geo.At(place, places.OnGlobe)
	}
	index := geo.NewIndex(points, radius)
	var holders, members []int32
	for site, place := range places.Sites {
		members = index.AppendNear(hugepage.Grow(members, 1024), geo.At(place, places.OnGlobe))
		for holders = hugepage.Grow(holders, len(members)-len(holders)); len(holders) < len(members); {
			holders = append(holders, int32(site))
		}
		if err := cmp.Or(work.Ended(ctx), model.CheckLimits(0, 0, len(members))); err != nil {
			return matrix.Lists{}, err
		}
	}
	return matrix.Group(members, holders, len(points)), nil
}

// straightRadius returns the radius as package geo measures it.
func (r *reader) straightRadius(onGlobe bool) (float64, error) {
	unit, number := r.radiusUnit(), r.radiusText()
	switch {
	case r.LeastRadius:
		return 0, nil
	case onGlobe && (unit.Size == 0 || unit.IsTime):
		return 0, doubt.New("with latitudes and longitudes, the radius needs a unit of length",
			doubt.To("kilometres", "--radius", number+"km"), doubt.To("metres", "--radius", number+"m"),
			doubt.To("miles", "--radius", number+"mi"))
	case onGlobe:
		return geo.Chord(*r.Radius * unit.Size), nil
	case unit.Size != 0:
		choices := []doubt.Choice{doubt.To("they are in "+unit.Name, "--radius", number)}
		if unit.Size > 1 && !unit.IsTime {
			choices = append(choices,
				doubt.To("they are in metres", "--radius", strconv.FormatFloat(*r.Radius*unit.Size, 'f', -1, 64)))
		}
		return 0, doubt.New(
			`x and y have no unit, so the radius can have none (if they are degrees, head them "lon" and "lat")`,
			choices...)
	}
	return *r.Radius, nil
}

func (r *reader) readSites(ctx context.Context, onGlobe bool) (*places, error) {
	source := &reader{Options: Options{DecimalMark: r.DecimalMark, Radius: r.Radius, Ignore: r.Ignore,
		Name: r.SitesName}}
	t, err := source.openAnyTable(ctx, r.Sites)
	if err != nil {
		return nil, err
	}
	rows, err := source.decide(t,
		layout.Hints{
			Shape: layout.Points, Set: r.SetColumn, Cost: r.CostColumn, Ignore: r.Ignore, Unicost: r.Unicost,
			Radius: r.Radius, MayLackCost: r.Costs != nil, Aside: r.rules.columns.headings(),
		})
	if err != nil {
		return nil, err
	} else if rows.OnGlobe != onGlobe {
		return nil, errorAt(rows.Header.Line,
			`expected the sites and the points to have the same coordinates, found "x" and "y" in one file, `+
				`and "lat" and "lon" in the other`)
	}
	rows.watch(r.rules.columns)
	sites, err := source.readPlaces(rows, true)
	for _, warning := range source.warnings {
		r.warn("%s: %s", cmp.Or(r.SitesName, "the sites"), warning)
	}
	r.setTable = source.setTable
	r.ignored, r.usedColumns = append(r.ignored, source.ignored...), append(r.usedColumns, source.usedColumns...)
	return sites, err
}

func (r *reader) readPlaces(t *rows, withCosts bool) (*places, error) {
	p, costColumn, repeats := &places{from: "rows"}, t.Cost, 0
	if !withCosts {
		costColumn = layout.None
	}
	coordinates, costs := t.table.Notation(r.DecimalMark, t.North, t.East), t.table.Notation(r.DecimalMark, costColumn)
	err := t.each([]int{t.Set, t.North, t.East, costColumn}, func(row table.Row) (err error) {
		point, err := t.point(coordinates, row)
		p.points = append(p.points, point)
		if err != nil {
			return err
		}
		name := strconv.Itoa(len(p.points))
		if t.Set != layout.None {
			name = text.FromCell(row.Cell(t.Set))
			for _, taken := p.names.Find(name); taken || name == ""; _, taken = p.names.Find(name) {
				name, repeats = strings.TrimSpace(fmt.Sprintf("%s (line %d)", name, row.Line)), repeats+1
			}
			_, err = addNew(&p.names, "place", name)
		}
		if withCosts {
			r.keepRow(t, name, row)
		}
		if costColumn != layout.None && err == nil {
			var cost decimal.Decimal
			cost, err = costInCell(costs, name, row, costColumn)
			p.costs = append(p.costs, cost)
		}
		return cmp.Or(err, t.columns.readRow(name, row), model.CheckLimits(len(p.points), 0, 0))
	})
	if t.Set == layout.None {
		p.names = model.Numbered(len(p.points), 1)
	} else {
		p.from = t.Describe(t.Set)
		if repeats > 0 {
			r.warn("%d places have no name of their own, and are told apart by their lines", repeats)
		}
	}
	return p, err
}

func (t *rows) point(notation *table.Notation, row table.Row) (model.Place, error) {
	const farthest = 1e100 // so that squares are finite
	var values [2]float64
	for i, column := range []int{t.North, t.East} {
		limit, kind, sides := farthest, "a coordinate", ""
		if t.OnGlobe {
			limit = []float64{90, 360}[i]
			kind = []string{"a latitude, from -90 to 90", "a longitude, from -180 to 360"}[i]
			sides = []string{"NS", "EW"}[i]
		}
		number, err := notation.Coordinate(row, column, sides)
		if err != nil {
			return model.Place{}, fmt.Errorf("%s: %w", t.Describe(column), err)
		}
		values[i], err = strconv.ParseFloat(number, 64)
		if err != nil || !(math.Abs(values[i]) <= limit) {
			return model.Place{}, fmt.Errorf("%s: expected %s, found %s", t.Describe(column), kind,
				text.Excerpt(row.Cell(column)))
		}
	}
	return model.Place{East: values[1], North: values[0]}, nil
}
