package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/problem/model"
)

// Listing describes a table that gives a number for each of some names: the costs of sets, or the weights or needs of
// elements.
type Listing struct {
	Heading  string                 // of the numbers
	Suggests func(cell string) bool // reports whether another heading may be theirs
	IsName   func(name string) bool
	Column   string   // the heading of the numbers, if the user has named one and the table has it
	Aside    []string // as in Hints. With such a column, the table may lack the numbers
}

// Decide returns the reading of such a table, whose title has been taken off. The numbers are its Cost.
func (l *Listing) Decide(t *table.Table) (*Reading, error) {
	first, hints := t.Head[0], Hints{Aside: l.Aside}
	r := &Reading{
		Shape: Pairs, Width: 2, Set: 0, Cost: 1, Weight: None, Element: None, Distance: None, Mark: None, Amount: None,
	}
	named := (&Reading{Header: first}).Find(l.Column)
	if l.Column == "" {
		named = None
	}
	hasAside := slices.ContainsFunc(first.Cells, hints.SetsAside)
	second := strings.TrimSuffix(first.Cell(1), "%")
	if !hasAside && named == None && !l.Suggests(second) &&
		(l.IsName(first.Cell(0)) || isValue(second) && second != "") {
		return r, nil
	}
	r.Header, r.Width = first, max(first.Width(), 2)
	if at := columnOf(first, l.Heading); at >= 0 || named != None {
		r.Cost = cmp.Or(named+1, at+1) - 1
	} else if hasAside || first.Width() > 2 {
		r.Cost = slices.IndexFunc(first.Cells, func(cell string) bool {
			return l.Suggests(cell) && (!hints.SetsAside(cell) || SuggestsPrice(cell))
		})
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
	isSure := named != None || columnOf(first, l.Heading) >= 0 || r.Cost == None && hasAside
	return r, l.accountForOthers(r, t.Head[1:], isSure)
}

// accountForOthers names the other columns of numbers. If the listing's own could as well be one of them, it asks.
func (l *Listing) accountForOthers(r *Reading, body []table.Row, isSure bool) error {
	hints := Hints{Aside: l.Aside}
	var choices []doubt.Choice
	var others []string
	for at, heading := range r.Header.Cells {
		c := describe(body, at)
		if at == r.Set || heading == "" || !c.isNumbers() || rolesOf(heading)&indexRole != 0 ||
			hints.SetsAside(heading) {
			continue
		}
		choices = append(choices, doubt.To("they are in "+r.Describe(at), "--"+l.Heading+"-column", r.Name(at)))
		if at != r.Cost {
			others = append(others, heading)
		}
	}
	isOpen := !isSure && (r.Cost == None || l.Heading == "weight" && others != nil)
	switch {
	case isOpen && len(choices) > 0 && (l.Heading == "cost" || l.Heading == "weight"):
		return doubt.New(fmt.Sprintf("no heading says which column holds the %ss", l.Heading), choices...)
	case isOpen:
		return fmt.Errorf(`expected two columns, or one named %q, found %d`, l.Heading, r.Width)
	case others != nil:
		r.Warnings = append(r.Warnings, "ignored the numbers under "+model.ListSome(others, len(others)))
	}
	return nil
}
