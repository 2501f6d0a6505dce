package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// openTable reads the head of the input as a table.
func (r *reader) openTable(ctx context.Context) (t *table.Table, err error) {
	if r.workbook != nil {
		t, err = table.ReadWorkbook(ctx, r.workbook, r.Sheet)
	} else {
		t, err = r.openCSV()
	}
	if err != nil {
		return nil, err
	} else if len(t.Head) == 0 {
		return nil, errEmpty
	}
	r.warnings = append(r.warnings, t.Warnings...)
	return t, nil
}

func (r *reader) openCSV() (*table.Table, error) {
	separator := r.Separator
	if separator == 0 {
		head, err := r.head()
		if err != nil {
			return nil, err
		} else if len(head) == 0 {
			return nil, errEmpty
		}
		separator, err = table.FindSeparator(textsOf(head))
		if errors.Is(err, table.ErrNoSeparator) && r.Format != "" && len(firstWords(head[len(head)-1])) > 1 {
			separator = table.Spaces
		} else if err != nil {
			return nil, &Error{Line: head[0].number, Err: err}
		}
	}
	return table.ReadCSV(r.lines(), separator)
}

func (r *reader) hints() layout.Hints {
	hints := layout.Hints{
		Header: string(r.Header), Set: r.SetColumn, Element: r.ElementColumn, Cost: r.CostColumn,
		Distance: r.DistanceColumn, Weight: r.WeightColumn, Amount: r.AmountColumn, Amounts: r.Amounts,
		Ignore: r.Ignore, Split: r.Split, Transpose: r.Transpose, Unicost: r.Unicost, Graph: r.Graph != "",
		Radius: r.Radius, Aside: r.rules.columns.headings(),
	}
	hints.MayLackCost, hints.MayLackWeight = r.Costs != nil, r.Weights != nil
	if r.rules.least != nil {
		hints.AreScores, hints.Radius = true, new(r.rules.least.float())
		hints.Distance, hints.Amount = cmp.Or(r.AmountColumn, r.DistanceColumn), ""
	}
	if r.Format.isLayout() {
		hints.Shape = layout.Shape(r.Format)
	} else if r.Sites != nil {
		hints.Shape = layout.Points
	}
	if r.Sites != nil { // the flags for sets speak of that table
		hints.Set, hints.Element, hints.Cost = r.ElementColumn, "", ""
	}
	return hints
}

// readTable reads a table of any layout, from text or from a workbook.
func (r *reader) readTable(ctx context.Context) (*model.Problem, error) {
	t, err := r.openTable(ctx)
	if err != nil {
		return nil, err
	}
	p, err := r.readLaidOut(ctx, t, r.hints())
	if r.workbook != nil {
		r.Format = XLSX
	}
	return p, err
}

func (r *reader) readLaidOut(ctx context.Context, t *table.Table, hints layout.Hints) (*model.Problem, error) {
	rows, err := r.decide(t, hints)
	if err != nil {
		return nil, err
	}
	r.Format, r.isTable, r.Transpose = Format(rows.Shape), true, rows.Swap
	if err := r.watchWeights(rows); err != nil {
		return nil, err
	}
	if r.Sites == nil && (!rows.Swap || rows.Shape == layout.Points) {
		rows.watch(r.rules.columns)
	}
	r.accountForTable(rows)
	r.noteWords(rows)
	var p *model.Problem
	switch rows.Shape {
	case layout.Pairs:
		p, err = r.readPairs(rows)
	case layout.Matrix:
		p, err = r.readMatrix(rows)
	case layout.Lists:
		p, err = r.readLists(rows)
	case layout.Points:
		p, err = r.readPoints(ctx, rows)
	}
	if rows.Cost != layout.None && !r.Unicost && r.Costs == nil && r.Sites == nil {
		r.account.details = append(r.account.details, "with the costs in "+rows.Describe(rows.Cost))
	}
	return p, err
}

// rows is a table whose reading has been decided.
type rows struct {
	*layout.Reading
	table   *table.Table
	reader  *reader
	weights *weightColumn // or nil
	columns setColumns    // those that rules name, and that this table has
}

func (r *reader) decide(t *table.Table, hints layout.Hints) (*rows, error) {
	reading, err := layout.Decide(t, hints)
	if err != nil {
		return nil, &Error{Line: t.Head[0].Line, Err: err}
	}
	r.warnings, r.ignored = append(r.warnings, reading.Warnings...), append(r.ignored, reading.Ignored...)
	for _, named := range []struct {
		heading string
		column  int
	}{{hints.Cost, reading.Cost}, {hints.Weight, reading.Weight}} {
		if _, err := strconv.Atoi(named.heading); named.column != layout.None &&
			(err == nil || reading.Find(named.heading) != layout.None) {
			r.usedColumns = append(r.usedColumns, named.heading)
		}
	}
	return &rows{Reading: reading, table: t, reader: r}, nil
}

// each hands visit the rows that count, and puts their lines on its errors. No cell in the given columns has a fault.
func (t *rows) each(columns []int, visit func(table.Row) error) error {
	var held table.Row // one that may be a last row of totals
	pass := func(row table.Row) (err error) {
		for i := 0; i < len(columns) && err == nil; i++ {
			if err = row.Fault(columns[i]); err != nil {
				err = fmt.Errorf("%s: %w", t.Describe(columns[i]), err)
			}
		}
		if err == nil {
			err = visit(row)
		}
		if err == nil && t.weights != nil {
			err = t.weights.readRow(t, row)
		}
		if _, located := errors.AsType[*Error](err); err != nil && !located {
			return &Error{Line: row.Line, Err: err}
		}
		return err
	}
	for row, err := range t.table.Rows() {
		if err == nil && t.skips(row) {
			continue
		}
		if err == nil && held.Line > 0 {
			err, held = pass(held), table.Row{}
		}
		err = cmp.Or(err, t.checkWidth(row))
		if err == nil && t.Shape != layout.Matrix && isTotals(row) {
			held = row.Clone()
		} else if err == nil {
			err = pass(row)
		}
		if err != nil {
			return err
		}
	}
	if held.Line == 0 {
		return nil
	}
	switch name, _ := layout.Label(held); {
	case t.Shape == layout.Lists && held.Width() > 2 ||
		held.Cell(t.Element) != "" && table.IsNumber(t.table.Head[0].Cell(t.Element)):
		// Its numbers may be names.
		t.reader.warn("took %q for a name like the others; if it sums them up, leave it out with --ignore", name)
		return pass(held)
	default:
		t.reader.warn("left out the last row, %q, which seems to sum up the others", name)
	}
	return nil
}

// isTotals reports whether a row is a word such as "Total", and then only numbers.
func isTotals(row table.Row) bool {
	label, rest := layout.Label(row)
	return layout.IsTotalLabel(label) && layout.AreAmounts(rest)
}

// skips reports whether a row is the header or a repeat of it, a comment, or one to ignore.
func (t *rows) skips(row table.Row) bool {
	if layout.IsComment(row) ||
		t.Header.Line > 0 && t.Shape != layout.Lists && slices.Equal(row.Cells, t.Header.Cells) && t.RepeatsHeader() {
		return true
	}
	for _, name := range t.reader.Ignore {
		if strings.EqualFold(name, row.Cell(t.Set)) ||
			t.Shape != layout.Matrix && strings.EqualFold(name, row.Cell(row.Indent())) {
			t.reader.noteIgnored(name)
			return true
		}
	}
	return false
}

func (t *rows) checkWidth(row table.Row) error {
	switch {
	case t.Shape == layout.Lists:
	case len(row.Cells) == 1:
		return errorAt(row.Line, "expected cells separated by %q, found only %s", t.table.Separator,
			text.Excerpt(row.Cells[0]))
	case row.Width() > t.Width:
		return errorAt(row.Line,
			"expected at most %d cells, found %d, the last %s; a name or a number with a comma in it needs quotes",
			t.Width, row.Width(), text.Excerpt(row.Cell(row.Width()-1)))
	}
	return nil
}

// costInCell reads a cost. A time counts in seconds.
func costInCell(notation *table.Notation, set string, row table.Row, column int) (decimal.Decimal, error) {
	return costAmount.inCell(notation, set, row, column)
}

func (a amount) inCell(notation *table.Notation, name string, row table.Row, column int) (decimal.Decimal, error) {
	number, unit, err := notation.Amount(row, column)
	if err == nil {
		err = notation.KeepUnit(unit, row.Cell(column))
	}
	if err != nil {
		return decimal.Decimal{}, err
	}
	return a.parse(name, number)
}
