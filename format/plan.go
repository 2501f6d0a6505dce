package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/problem/model"
)

// A plan to hand on needs more of a table than the solver does: the distances, the coordinates, the user's own words
// and columns. All are gathered by name, and given to the problem when its sets and elements are settled.

// measured is the pairs of a table that are in reach.
type measured struct {
	*relation
	distances []float64 // by pair
}

// measure notes the distance of the pair that a relation is about to get.
func (r *reader) measure(in *relation, distance float64) {
	if r.AtLeast == "" && r.AmountColumn == "" {
		r.measured.relation, r.measured.distances = in, append(r.measured.distances, distance)
	}
}

// of returns the distances for a problem that may have swapped the sides of the relation, or left some out.
func (m *measured) of(p *model.Problem, isSwapped bool) []float64 {
	pairs := *m.relation
	if isSwapped {
		pairs.transpose()
	}
	sets, elements := placesIn(&pairs.sets, &p.Sets), placesIn(&pairs.elements, &p.Elements)
	byEntry := slices.Repeat([]float64{math.Inf(1)}, p.Holders.Entries())
	for i, distance := range m.distances {
		set, element := sets[pairs.holders[i]], elements[pairs.members[i]]
		if set < 0 || element < 0 {
			continue
		}
		if place, isHeld := slices.BinarySearch(p.Holders.At(element), set); isHeld {
			from, _ := p.Holders.Span(element)
			byEntry[int(from)+place] = min(byEntry[int(from)+place], distance)
		}
	}
	return byEntry
}

// placesIn returns the index of each of some names among others, or −1.
func placesIn(names, others *model.Names) []int32 {
	places := make([]int32, names.Len())
	for i := range places {
		place, isThere := others.Find(names.At(i))
		places[i] = int32(place)
		if !isThere {
			places[i] = -1
		}
	}
	return places
}

func (r *reader) addPlan(ctx context.Context, p *model.Problem) error {
	if r.measured.relation != nil && r.Graph == "" {
		p.Distances = &model.Distances{
			ByEntry: r.measured.of(p, r.Transpose), Unit: r.distanceUnit, Radius: *r.Radius,
			RadiusText: strings.TrimSpace(r.radiusText() + " " + r.distanceUnit),
		}
	}
	p.LacksRadius, p.IsUnordered, p.Table = r.LeastRadius, r.Format == Coverage, r.setTable
	if r.LeastRadius && p.Distances == nil && p.Places == nil {
		return errors.New("--radius least needs coordinates or distances, and goes with neither --graph nor amounts")
	}
	if r.Transpose {
		r.words.Sets, r.words.Elements = r.words.Elements, r.words.Sets
	}
	p.Words = cmp.Or(p.Words, r.words)
	if r.Places == nil {
		return nil
	}
	if p.Places != nil {
		return errors.New("--places is for a problem that has no coordinates of its own")
	}
	return locate(r.addPlaces(ctx, p), r.PlacesName)
}

// addPlaces reads coordinates that serve only the map.
func (r *reader) addPlaces(ctx context.Context, p *model.Problem) error {
	source := &reader{Options: Options{DecimalMark: r.DecimalMark, Name: r.PlacesName}}
	t, err := source.openAnyTable(ctx, r.Places)
	if err != nil {
		return err
	}
	rows, err := source.decide(t, layout.Hints{Shape: layout.Points, Unicost: true, Radius: new(0.0)})
	if err != nil {
		return err
	}
	all, err := source.readPlaces(rows, true)
	if err != nil {
		return err
	}
	var lacking []string
	pick := func(names *model.Names) (picked []model.Place) {
		for i, place := range placesIn(names, &all.names) {
			if place < 0 {
				lacking = append(lacking, names.At(i))
			} else {
				picked = append(picked, all.points[place])
			}
		}
		return picked
	}
	p.Places = &model.Places{Sites: pick(&p.Sets), Points: pick(&p.Elements), OnGlobe: rows.OnGlobe, IsOnlyMap: true}
	p.Table = source.setTable
	if lacking != nil {
		return fmt.Errorf("expected a row for every set and element, found none for %s",
			model.ListSome(lacking, len(lacking)))
	}
	return nil
}

var (
	genericWords = []string{"set", "element", "name", "label", "key", "from", "source", "target", "origin", "weight"}
)

// wordFor returns a heading as a word for a report, or "" if it would not read as one.
func wordFor(heading string) string {
	word := strings.ToLower(strings.ReplaceAll(heading, "_", " "))
	word = strings.TrimSuffix(strings.TrimSuffix(word, " name"), " id")
	const shortest, longest = 3, 24
	isOdd := strings.ContainsFunc(word, func(r rune) bool { return r != ' ' && (r < 'a' || r > 'z') })
	if isOdd || len(word) < shortest || len(word) > longest ||
		slices.Contains(genericWords, strings.TrimSuffix(word, "s")) {
		return ""
	}
	return word
}

// noteWords takes the headings of a table for the words of its report.
func (r *reader) noteWords(t *rows) {
	plural := func(column int) string { return model.Plural(wordFor(t.Header.Cell(column))) }
	switch t.Shape {
	case layout.Pairs:
		r.words.Sets, r.words.Elements = plural(t.Set), plural(t.Element)
	case layout.Points:
		r.words.Elements = plural(t.Set)
	default:
	}
	r.words.Weight = wordFor(t.Header.Cell(t.Weight))
}

// keepRow keeps a site's own cells for the workbook, unless the sites are too many for one.
func (r *reader) keepRow(t *rows, name string, row table.Row) {
	const mostRows = 100_000
	own := func(cells table.Row) (kept []string) {
		for column := range t.Header.Width() {
			if column != t.Set && column != t.Cost {
				kept = append(kept, cells.Cell(column))
			}
		}
		return kept
	}
	if r.setTable == nil {
		r.setTable = &model.Table{Headings: own(t.Header), Rows: map[string][]string{}}
	}
	if len(r.setTable.Rows) == mostRows {
		*r.setTable = model.Table{}
	}
	if r.setTable.Rows != nil {
		r.setTable.Rows[name] = own(row)
	}
}
