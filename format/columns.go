package format

import (
	"fmt"
	"strings"

	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// setColumn gathers a column that a rule names, from a table that has a row for each set. Of several such tables, the
// last that has the column counts.
type setColumn struct {
	heading   string
	isNumeric bool

	found    *rows // the table that has it, or nil
	at       int
	notation *table.Notation
	sets     model.Names // those that have a cell
	cells    []pricing
	numbers  []decimal.Decimal
}

type setColumns []*setColumn

func (all setColumns) headings() (headings []string) {
	for _, c := range all {
		headings = append(headings, c.heading)
	}
	return headings
}

// watch has the table fill those of some columns that it has.
func (t *rows) watch(columns setColumns) {
	for _, c := range columns {
		if at := t.Find(c.heading); at != layout.None {
			*c = setColumn{heading: c.heading, isNumeric: c.isNumeric, found: t, at: at}
			c.notation = t.table.Notation(t.reader.DecimalMark, at)
			t.columns = append(t.columns, c)
		}
	}
}

func (all setColumns) readRow(set string, row table.Row) error {
	for _, c := range all {
		if err := c.readRow(set, row); err != nil {
			return fmt.Errorf("%s: %w", c.found.Describe(c.at), err)
		}
	}
	return nil
}

func (c *setColumn) readRow(set string, row table.Row) error {
	cell := row.Cell(c.at)
	if err := row.Fault(c.at); err != nil || cell == "" {
		return err
	}
	at := int(c.sets.Intern(set))
	isNew := at == len(c.cells)
	if !isNew && c.cells[at].cell == cell {
		return nil
	}
	var number decimal.Decimal
	if c.isNumeric {
		var err error
		number, err = amount{noun: "number", owner: "set", form: anyAmount}.inCell(c.notation, set, row, c.at)
		if err != nil {
			return err
		}
	}
	if isNew {
		c.cells, c.numbers = append(c.cells, pricing{row.Line, strings.Clone(cell)}), append(c.numbers, number)
	} else if !c.isNumeric || number != c.numbers[at] {
		return fmt.Errorf("expected what set %q has on line %d, found %q", set, c.cells[at].line, cell)
	}
	return nil
}
