package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// markerReader reads a table with a row for each marker and a column for each sample.
type markerReader struct {
	*reader
	notation *table.Notation
	header   table.Row
	samples  []int // their columns
	cost     int   // its column, or layout.None
	markers  model.Markers
	names    model.Names
	costs    []decimal.Decimal
	renamed  int

	values   []int32
	seen     map[string]int32 // the values of the marker at hand
	doubtful string           // the first value that may mean "unknown"
}

func (r *reader) readMarkers(ctx context.Context, source io.Reader) (*model.Problem, error) {
	if r.Radius != nil || r.LeastRadius || r.Amounts || r.Graph != "" || r.Elements != nil || r.Header == NoHeader ||
		r.AtLeast+r.Split+r.Target != "" || r.Exactly || cmp.Or(r.Weights, r.Needs, r.Most) != nil {
		return nil, errors.New("--distinguish takes a table of markers with a header, and no flag that is about " +
			"elements")
	}
	t, err := r.openAnyTable(ctx, source)
	if err != nil {
		return nil, err
	}
	m := &markerReader{reader: r, cost: layout.None, seen: map[string]int32{}}
	// A title has one cell, and a header at least three.
	t.Head = t.Head[max(slices.IndexFunc(t.Head, func(row table.Row) bool { return row.Width() > 1 }), 0):]
	rows := t.Rows()
	if r.Transpose {
		rows = transposedRows(t)
	}
	r.Format, r.isTable, r.Transpose = Matrix, true, false
	for row, err := range rows {
		switch {
		case err != nil || layout.IsComment(row):
		case m.header.Cells == nil:
			err = m.readHeader(row.Clone())
			m.notation = t.Notation(r.DecimalMark, m.cost)
		default:
			err = m.readRow(row)
		}
		if _, isLocated := errors.AsType[*table.Error](err); err != nil && !isLocated {
			err = &Error{Line: row.Line, Err: err}
		}
		if err != nil {
			return nil, err
		}
	}
	return m.finish()
}

// transposedRows lists the columns of a table. They have no lines.
func transposedRows(t *table.Table) func(func(table.Row, error) bool) {
	return func(yield func(table.Row, error) bool) {
		var columns []table.Row
		for row, err := range t.Rows() {
			if columns == nil {
				columns = make([]table.Row, len(row.Cells))
			}
			if err == nil && row.Width() > len(columns) {
				err = fmt.Errorf("expected at most %d cells, found %d", len(columns), row.Width())
			}
			if err != nil {
				yield(row, err)
				return
			}
			for i := range columns {
				columns[i].Cells = append(columns[i].Cells, row.Cell(i))
			}
		}
		for _, column := range columns {
			if !yield(column, nil) {
				return
			}
		}
	}
}

func (m *markerReader) ignores(name string) bool {
	at := slices.IndexFunc(m.Ignore, func(other string) bool { return strings.EqualFold(name, other) })
	if at >= 0 {
		m.noteIgnored(m.Ignore[at])
	}
	return at >= 0
}

// addOwn adds a name, or else that name with its place.
func (m *markerReader) addOwn(names *model.Names, name, place string) error {
	for _, isTaken := names.Find(name); isTaken || name == ""; _, isTaken = names.Find(name) {
		name, m.renamed = strings.TrimSpace(name+" ("+place+")"), m.renamed+1
	}
	_, err := addNew(names, "name", name)
	return err
}

func (m *markerReader) readHeader(row table.Row) error {
	m.header = row
	for column := 1; column < row.Width(); column++ {
		switch name := text.FromCell(row.Cell(column)); {
		case m.ignores(name):
		case m.cost == layout.None &&
			(name == m.CostColumn && name != "" || m.CostColumn == "" && layout.IsCostLabel(name)):
			m.cost, m.usedColumns = column, append(m.usedColumns, m.CostColumn)
			m.account.details = append(m.account.details, "with the costs in column "+text.Excerpt(name))
		default:
			m.samples = append(m.samples, column)
			if err := m.addOwn(&m.markers.Samples, name, fmt.Sprint("column ", column+1)); err != nil {
				return err
			}
		}
	}
	if len(m.samples) < 2 {
		return errors.New("expected a column of markers, and two samples or more")
	}
	m.values = make([]int32, len(m.samples))
	return nil
}

func (m *markerReader) readRow(row table.Row) error {
	name := text.FromCell(row.Cell(0))
	if m.ignores(name) {
		return nil
	}
	if row.Width() > m.header.Width() {
		return fmt.Errorf("expected at most %d cells, found %d", m.header.Width(), row.Width())
	}
	clear(m.seen)
	var byLetter [256]int32 // spares most cells the map
	for sample, column := range m.samples {
		cell := row.Cell(column)
		if len(cell) == 1 && byLetter[cell[0]] > 0 {
			m.values[sample] = byLetter[cell[0]] - 1
			continue
		}
		if err := row.Fault(column); err != nil {
			return err
		}
		m.values[sample] = m.valueOf(cell)
		if len(cell) == 1 {
			byLetter[cell[0]] = m.values[sample] + 1
		}
	}
	m.markers.Add(m.values)
	if m.cost != layout.None {
		cost, err := costInCell(m.notation, name, row, m.cost)
		m.costs = append(m.costs, cost)
		if err != nil {
			return err
		}
	}
	return m.addOwn(&m.names, name, fmt.Sprint("marker ", m.names.Len()+1))
}

func (m *markerReader) valueOf(cell string) int32 {
	if cell == "" || cell == "NA" {
		return model.Unknown
	}
	cell = strings.TrimSuffix(cell, ".0") // pandas writes that in just the columns that have a gap
	value, isSeen := m.seen[cell]
	if !isSeen {
		value = int32(len(m.seen))
		m.seen[cell] = value
		blanks := []string{"?", "-", "--", ".", "./.", "na", "n/a", "nan", "null", "none", "nocall", "-9", "-1", "nn"}
		if m.doubtful == "" && len(cell) <= len("nocall") && slices.Contains(blanks, strings.ToLower(cell)) {
			m.doubtful = strings.Clone(cell)
		}
	}
	return value
}

func (m *markerReader) finish() (_ *model.Problem, err error) {
	if m.names.Len() == 0 {
		return nil, errors.New("expected a row for each marker, found none")
	}
	if m.renamed > 0 {
		m.warn("%d markers or samples have no name of their own, and are told apart by their places", m.renamed)
	}
	if m.doubtful != "" {
		m.warn("took %q for a value like the others; if it means unknown, write NA", m.doubtful)
	}
	p := &model.Problem{Sets: m.names}
	p.Markers, p.Words = &m.markers, model.Words{Sets: "markers", Elements: "pairs"}
	p.Costs, err = model.NewCosts(m.costs)
	m.Ignore = slices.DeleteFunc(slices.Clone(m.Ignore),
		func(name string) bool { return slices.Contains(m.ignored, name) })
	return p, err
}
