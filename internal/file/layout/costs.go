package layout

import (
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/file/table"
)

// DecideCosts returns the reading of a table of sets and their costs, whose title has been taken off.
// Given another heading, and what suggests it, it does the same for elements and their weights or needs.
func DecideCosts(
	t *table.Table, heading string, suggests func(cell string) bool, isSet func(name string) bool,
) (*Reading, error) {
	first := t.Head[0]
	r := &Reading{Shape: Pairs, Width: 2, Set: 0, Cost: 1, Weight: None, Element: None, Distance: None, Mark: None}
	if !suggests(first.Cell(1)) && (isSet(first.Cell(0)) || isValue(first.Cell(1)) && first.Cell(1) != "") {
		return r, nil
	}
	r.Header, r.Width = first, max(first.Width(), 2)
	if at := columnOf(first, heading); at >= 0 || first.Width() > 2 {
		r.Cost = at
		if at < 0 {
			r.Cost = slices.IndexFunc(first.Cells, suggests)
		}
	}
	if r.Cost < 0 {
		return nil, fmt.Errorf(`expected two columns, or one named %q, found %d`, heading, first.Width())
	}
	if r.Cost == 0 {
		r.Set = 1
	}
	for at := r.Width - 1; at >= 0 && len(t.Head) > 1; at-- {
		// The first column that names sets, and does not just number the rows.
		isIndex := at == 0 && r.Width > 2 && first.Cell(0) == ""
		if at != r.Cost && !isIndex && isSet(t.Head[1].Cell(at)) {
			r.Set = at
		}
	}
	return r, nil
}
