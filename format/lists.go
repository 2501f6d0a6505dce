package format

import (
	"cmp"
	"slices"

	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// readLists reads rows of a name and then its elements.
func (r *reader) readLists(t *rows) (*model.Problem, error) {
	var result relation
	notation := t.table.Notation(r.DecimalMark, t.Cost)
	r.account.sets, r.account.elements = t.Describe(t.Set), "the rest of each row"
	err := t.each([]int{t.Set, t.Cost}, func(row table.Row) error {
		name := text.FromCell(row.Cell(t.Set))
		set, err := addNew(&result.sets, "row", name)
		err = cmp.Or(err, t.columns.readRow(name, row))
		if t.Cost != layout.None && err == nil {
			var cost decimal.Decimal
			cost, err = costInCell(notation, name, row, t.Cost)
			result.costs = append(result.costs, cost)
		}
		for column := 0; column < len(row.Cells) && err == nil; column++ {
			if !slices.Contains(t.Skipped, column) {
				err = cmp.Or(row.Fault(column), eachName(row.Cells[column], t.Split, func(name string) error {
					element, err := result.elementSpellings.intern(&result.elements, name)
					return cmp.Or(err, result.add(set, element))
				}))
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return r.build(&result)
}

// eachName hands visit the name in a cell, if it has one, or with a divider each name of its list.
func eachName(cell, divider string, visit func(name string) error) (err error) {
	if divider == "" && cell != "" {
		return visit(text.FromCell(cell))
	}
	for _, name := range table.SplitList(cell, divider) {
		if err == nil {
			err = visit(text.FromCell(name))
		}
	}
	return err
}
