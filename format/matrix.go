package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// matrixReader takes the rows for the sets, until all is read and the direction is known.
type matrixReader struct {
	relation
	*rows
	notation   *table.Notation
	reach      *reach // or nil
	hasCostRow bool
	blanks     int
	count      int    // of rows
	tick       string // the first of each, if there is one
	cross      string

	tallies   []layout.Tally // by element, of the rows that are surely sets
	costTally layout.Tally
	doubtful  []doubtfulRow
	last      doubtfulRow // until the next row shows that it is not the last
}

// doubtfulRow may sum up the others.
type doubtfulRow struct {
	table.Row
	set int32
}

// readMatrix reads a table with a row for each set and a column for each element, whose cells are marks, distances or
// amounts.
func (r *reader) readMatrix(t *rows) (*model.Problem, error) {
	m := &matrixReader{
		rows: t, notation: t.table.Notation(r.DecimalMark, append(slices.Clone(t.Cells), t.Cost)...),
		tallies: make([]layout.Tally, len(t.Cells)),
	}
	r.account.sets, r.account.elements = "rows", "columns"
	m.reach = r.newReach(m.notation, t.Header.Cell(t.Set))
	if r.Amounts {
		r.account.details = append(r.account.details, "with amounts in the cells")
	}
	if err := m.readHeader(); err != nil {
		return nil, &Error{Line: t.Header.Line, Err: err}
	}
	err := t.each([]int{t.Set}, m.readRow)
	if err != nil {
		return nil, err
	}
	totals, err := m.settleTotals()
	if err != nil {
		return nil, err
	}
	if m.tick != "" && m.cross != "" {
		return nil, fmt.Errorf(
			"expected one mark for yes, found both %q and %q; if the second means no, empty those cells",
			m.tick, m.cross)
	}
	if m.blanks > 0 && r.Radius != nil {
		r.warn("took %d empty cells to be out of reach", m.blanks)
	}
	return m.finish(totals)
}

func (m *matrixReader) finish(totals []int) (*model.Problem, error) {
	r, droppedSets, droppedElements := m.reader, totals, []int(nil)
	if m.Set == layout.None {
		m.sets = model.Numbered(m.count, 1)
	}
	if m.hasCostRow || m.Transpose && m.Cost == layout.None {
		m.transpose()
		r.account.sets, r.account.elements, droppedSets, droppedElements = "columns", "rows", nil, totals
	} else if m.Transpose {
		r.warn("ignored --transpose: the column of costs makes the rows the sets")
	}
	p, err := m.build()
	if err != nil {
		return nil, err
	}
	return p.Without(droppedSets, droppedElements), nil
}

func (m *matrixReader) readHeader() (err error) {
	if m.Header.Line == 0 {
		m.elements = model.Numbered(len(m.Cells), 1)
		return nil
	}
	for i := 0; i < len(m.Cells) && err == nil; i++ {
		switch column, name := m.Cells[i], m.Header.Cell(m.Cells[i]); {
		case name == "":
			err = fmt.Errorf("expected a name for column %d, since it has cells", column+1)
		case layout.IsCostLabel(name):
			err = errors.New("expected one column of costs, found two")
		default:
			_, err = addNew(&m.elements, "column", text.FromCell(name))
			err = cmp.Or(m.Header.Fault(column), err)
		}
	}
	return err
}

func (m *matrixReader) readRow(row table.Row) (err error) {
	name, set := text.FromCell(row.Cell(m.Set)), int32(m.count)
	if name == "" && m.Set != layout.None && layout.IsTotalLabel(row.Cell(row.Indent())) {
		name = row.Cell(row.Indent())
	}
	switch isAside := len(name) > 2 && (layout.SuggestsCost(name) || layout.SuggestsDetail(name)) &&
		m.holdsAmounts(row); {
	case layout.IsCostLabel(row.Cell(m.Set)) || isAside && layout.SuggestsPrice(name) && m.Cost == layout.None:
		return m.readCostRow(row)
	case isAside:
		m.reader.warn("ignored the row %q", name)
		return nil
	case m.Set != layout.None:
		_, err = addNew(&m.sets, "row", name)
		if err != nil {
			return err
		}
	}
	m.count++
	if m.Cost != layout.None {
		m.costs = append(m.costs, decimal.Whole(1))
	}
	if layout.SuggestsTotal(name) {
		m.doubtful = append(m.doubtful, doubtfulRow{row.Clone(), set})
		return nil
	}
	if err := m.flush(); err != nil {
		return err
	}
	row.Cells, m.last.Cells = append(m.last.Cells[:0], row.Cells...), nil
	m.last = doubtfulRow{row, set}
	return nil
}

func (m *matrixReader) hasNumbers() bool { return m.reach != nil || m.reader.Amounts }

// holdsAmounts reports whether a row could be other than a set's: where the cells are marks, its own are not.
func (m *matrixReader) holdsAmounts(row table.Row) bool {
	return m.hasNumbers() || slices.ContainsFunc(m.Cells, func(column int) bool {
		_, isMark := table.Mark(row.Cell(column))
		return !isMark
	})
}

// flush reads the last row so far.
func (m *matrixReader) flush() error {
	if m.last.Line == 0 {
		return nil
	}
	return m.readCells(m.last)
}

// settleTotals returns the rows that sum up the others, and reads the rest.
func (m *matrixReader) settleTotals() (totals []int, _ error) {
	if m.last.Line > 0 && m.count > 2 && len(m.Cells) > 2 && m.doubtful == nil && m.Set != layout.None &&
		m.summary(m.last)&layout.SumOrLeast != 0 {
		m.reader.warn(
			"the last row, %q, is just the sum or the least of the others; if it is no set, leave it out "+
				"with --ignore", m.sets.At(int(m.last.set)))
	}
	if err := m.flush(); err != nil {
		return nil, err
	}
	var kept []doubtfulRow
	for _, row := range m.doubtful {
		name := m.sets.At(int(row.set))
		if m.isTotals(row, name) {
			m.reader.warn("left out the row %q, which sums up the others", name)
			totals = append(totals, int(row.set))
		} else {
			kept = append(kept, row)
			if layout.IsTotalLabel(name) || int(row.set) >= m.count-len(m.doubtful) {
				m.reader.warn("took %q for a name like the others; if it sums them up, leave it out with --ignore",
					name)
			}
		}
	}
	for _, row := range kept {
		if err := m.readCells(row); err != nil {
			return nil, err
		}
	}
	return totals, nil
}

// isTotals asks more of a row of marks, which any set could have.
func (m *matrixReader) isTotals(row doubtfulRow, name string) bool {
	sumsUp := m.count-len(m.doubtful) > 1 && m.summary(row) != 0
	if m.holdsAmounts(row.Row) {
		return sumsUp || layout.IsTotalLabel(name) && !m.hasNumbers()
	}
	return sumsUp && layout.IsTotalLabel(name) &&
		(row.Cell(m.Cost) == "" || m.costTally.Matches(row.Row, m.Cost)&layout.Sum != 0)
}

func (m *matrixReader) summary(row doubtfulRow) layout.Summary {
	ways := layout.AnySummary
	for element, column := range m.Cells {
		ways &= m.tallies[element].Matches(row.Row, column)
	}
	return ways
}

func (m *matrixReader) readCells(row doubtfulRow) (err error) {
	if m.Cost != layout.None {
		m.costTally.Add(row.Row, m.Cost)
		m.costs[row.set], err = costInCell(m.notation, row.Cell(m.Set), row.Row, m.Cost)
	}
	if m.columns != nil && err == nil {
		err = m.columns.readRow(m.nameOf(row.set), row.Row)
	}
	for element := 0; element < len(m.Cells) && err == nil; element++ {
		if m.reach == nil && row.Cell(m.Cells[element]) == "0" { // most cells of most matrices
			m.tallies[element].AddValue(0)
		} else if err = m.readCell(row, int32(element)); err != nil {
			err = fmt.Errorf("%s: %w", m.Describe(m.Cells[element]), err)
		}
	}
	if err != nil {
		return &Error{Line: row.Line, Err: err}
	}
	return nil
}

func (m *matrixReader) nameOf(set int32) string {
	if m.Set == layout.None {
		return strconv.Itoa(int(set) + 1)
	}
	return m.sets.At(int(set))
}

func (m *matrixReader) readCostRow(row table.Row) error {
	if m.hasCostRow || m.Cost != layout.None {
		return errors.New("expected one row or one column of costs, found a second")
	}
	m.hasCostRow = true
	m.reader.account.details = append(m.reader.account.details,
		"with the costs in the row "+text.Excerpt(row.Cell(m.Set)))
	for element, column := range m.Cells {
		cost, err := costInCell(m.notation, m.elements.At(element), row, column)
		m.costs = append(m.costs, cost)
		if err != nil {
			return err
		}
	}
	return nil
}

func (m *matrixReader) readCell(row doubtfulRow, element int32) (err error) {
	column := m.Cells[element]
	if m.reader.Amounts {
		m.tallies[element].Add(row.Row, column)
		if row.Cell(column) == "" {
			return nil
		}
		return m.addAmountIn(m.notation, row.Row, column, row.set, element)
	}
	var value float64
	var covers bool
	if row.Cell(column) == "" {
		m.blanks++
	}
	if m.reach != nil {
		value, covers, err = m.reach.covers(row.Row, column)
	} else {
		covers, err = m.readMark(row.Row, column)
		if covers {
			value = 1
		}
	}
	if !math.IsInf(value, 1) {
		m.tallies[element].AddValue(value)
	}
	if covers && err == nil && m.reach != nil {
		m.reader.measure(&m.relation, value)
	}
	if covers && err == nil {
		return m.add(row.set, element)
	}
	return err
}

func (m *matrixReader) readMark(row table.Row, column int) (bool, error) {
	cell := row.Cell(column)
	covers, isMark := table.Mark(cell)
	switch {
	case !isMark && row.Fault(column) != nil:
		return false, row.Fault(column)
	case !isMark:
		reason := fmt.Sprintf(
			"expected a mark (1, x, yes, true; 0, no, false or nothing), found %s (distances need --radius, and "+
				"amounts --amounts)",
			text.Excerpt(cell))
		var choices []doubt.Choice
		for i, name := range []string{m.Header.Cell(column), row.Cell(m.Set)} {
			if name != "" {
				choices = append(choices,
					doubt.To([]string{"the column does not count", "the row does not count"}[i], "--ignore", name))
			}
		}
		return false, doubt.New(reason, choices...)
	case covers && m.tick == "" && table.IsTick(cell):
		m.tick = strings.Clone(cell)
	case covers && m.cross == "" && table.IsCross(cell):
		m.cross = strings.Clone(cell)
	}
	return covers, nil
}

func writeMatrix(out io.Writer, p *model.Problem) error {
	if int64(p.Sets.Len())*int64(p.Elements.Len()) > model.MaxEntries {
		return fmt.Errorf("it would have more than %d cells", model.MaxEntries)
	}
	for _, names := range []*model.Names{&p.Sets, &p.Elements} {
		for i := range names.Len() {
			if layout.IsCostLabel(text.Cell(names.At(i))) {
				return fmt.Errorf("the name %q would be read as the costs", names.At(i))
			}
		}
	}
	if p.Elements.Len() <= 3 && !anyName(&p.Sets, func(name string) bool { return !table.IsNumber(name) }) {
		var headings []string
		for element := range p.Elements.Len() {
			headings = append(headings, p.Elements.At(element))
		}
		if layout.NamesSetAndElement(table.Row{Cells: headings}) {
			return errors.New(`with numbered sets, and the elements "set" and "element", it would be read as pairs`)
		}
	}
	row := []string{""}
	if p.Units != nil || p.Elements.Len() < 2 || anyName(&p.Sets, layout.IsTotalLabel) {
		// A narrow table could pass for a title, and such a set for totals.
		row = append(row, "cost")
	}
	first, members := len(row), p.BySet()
	for element := range p.Elements.Len() {
		row = append(row, text.Cell(p.Elements.At(element)))
	}
	table.WriteRow(out, row...)
	for set := range p.Sets.Len() {
		row[0], row[1] = text.Cell(p.Sets.At(set)), p.Scale.Format(p.Cost(set))
		for column := first; column < len(row); column++ {
			row[column] = "0"
		}
		for _, element := range members.At(int32(set)) {
			row[first+int(element)] = "1"
		}
		table.WriteRow(out, row...)
	}
	return nil
}
