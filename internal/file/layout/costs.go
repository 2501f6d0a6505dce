package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/table"
)

// Listing describes a table that gives a number for each of some names: the costs of sets, or the weights or needs of
// elements.
type Listing struct {
	Heading  string                 // of the numbers
	Suggests func(cell string) bool // reports whether another heading may be theirs
	IsName   func(name string) bool
	Aside    []string // as in Hints. With such a column, the table may lack the numbers
}

// Decide returns the reading of such a table, whose title has been taken off. The numbers are its Cost.
func (l *Listing) Decide(t *table.Table) (*Reading, error) {
	first, hints := t.Head[0], Hints{Aside: l.Aside}
	r := &Reading{
		Shape: Pairs, Width: 2, Set: 0, Cost: 1, Weight: None, Element: None, Distance: None, Mark: None, Amount: None,
	}
	hasAside := slices.ContainsFunc(first.Cells, hints.SetsAside)
	second := strings.TrimSuffix(first.Cell(1), "%")
	if !hasAside && !l.Suggests(second) && (l.IsName(first.Cell(0)) || isValue(second) && second != "") {
		return r, nil
	}
	r.Header, r.Width = first, max(first.Width(), 2)
	if at := columnOf(first, l.Heading); at >= 0 {
		r.Cost = at
	} else if hasAside || first.Width() > 2 {
		r.Cost = slices.IndexFunc(first.Cells, func(cell string) bool {
			return l.Suggests(cell) && (!hints.SetsAside(cell) || SuggestsPrice(cell))
		})
	}
	if r.Cost == None && !hasAside {
		return nil, fmt.Errorf(`expected two columns, or one named %q, found %d`, l.Heading, first.Width())
	}
	if r.Cost == 0 {
		r.Set = 1
	}
	for at := r.Width - 1; at >= 0 && len(t.Head) > 1; at-- {
		// The first column that names sets, and does not just number the rows.
		isIndex := at == 0 && r.Width > 2 && first.Cell(0) == ""
		if at != r.Cost && !isIndex && !hints.SetsAside(first.Cell(at)) && l.IsName(t.Head[1].Cell(at)) {
			r.Set = at
		}
	}
	return r, nil
}
