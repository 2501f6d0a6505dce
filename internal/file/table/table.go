// Package table reads the rows of a spreadsheet, saved as CSV, TSV or xlsx, and the numbers in its cells.
package table

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
)

// Row is a row that is not empty. Its cells have no outer spaces.
type Row struct {
	Line  int // from 1
	Cells []string
	typed []stored // by column, in a workbook
}

// stored is what a workbook knows of a cell beyond the text that it shows.
type stored struct {
	number    string // with a decimal point, if the cell is one
	fault     string // why it has no value
	isPercent bool   // the number is shown as a percentage
}

func (r Row) stored(column int) stored {
	if column < 0 || column >= len(r.typed) {
		return stored{}
	}
	return r.typed[column]
}

// Fault returns why a cell of a workbook has no value, or nil. It matters only if the cell is read.
func (r Row) Fault(column int) error {
	if fault := r.stored(column).fault; fault != "" {
		return errors.New(fault)
	}
	return nil
}

// Clone returns a row that outlives the listing of the next.
func (r Row) Clone() Row {
	r.Cells = slices.Clone(r.Cells)
	return r
}

func (r *Row) trim(margin int) {
	r.Cells, r.typed = r.Cells[margin:], r.typed[min(margin, len(r.typed)):]
}

// Cell returns the cell in a column, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Indent returns the number of empty cells at the start.
func (r Row) Indent() int {
	return slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })
}

// Width returns the number of cells up to the last that is not empty.
func (r Row) Width() int {
	width := len(r.Cells)
	for width > 0 && r.Cells[width-1] == "" {
		width--
	}
	return width
}

// Table is a stream of rows, whose first few can be studied before it is read.
type Table struct {
	Head      []Row
	Separator byte // or 0 in a workbook
	Warnings  []string

	next   func() (Row, error) // io.EOF ends the rows
	margin int
	ended  bool
}

// The head is enough to tell a layout and a notation from, and takes little memory.
const leastHeadRows, mostHeadRows, mostHeadCells = 8, 2000, 200_000

// New returns the table of the rows that next returns. It may reuse their storage.
func New(separator byte, next func() (Row, error)) (*Table, error) {
	t := &Table{Separator: separator, next: next}
	for cells := 0; len(t.Head) < leastHeadRows || len(t.Head) < mostHeadRows && cells < mostHeadCells; {
		row, err := t.read()
		if errors.Is(err, io.EOF) {
			t.ended = true
			break
		} else if err != nil {
			return nil, err
		}
		t.Head, cells = append(t.Head, row.Clone()), cells+len(row.Cells)
	}
	return t, nil
}

func (t *Table) read() (Row, error) {
	for {
		row, err := t.next()
		switch {
		case err != nil:
			return Row{}, err
		case row.Width() == 0:
		case row.Indent() < t.margin:
			return Row{}, &Error{
				row.Line, fmt.Errorf("expected the table to start in column %d, as above, found %q before it",
					t.margin+1, row.Cell(row.Indent())),
			}
		default:
			row.trim(t.margin)
			return row, nil
		}
	}
}

// TrimMargin drops the columns at the left that are empty all through the head.
func (t *Table) TrimMargin() {
	if len(t.Head) == 0 {
		return
	}
	margin := slices.MinFunc(t.Head, func(a, b Row) int { return a.Indent() - b.Indent() }).Indent()
	for i := range t.Head {
		t.Head[i].trim(margin)
	}
	t.margin += margin
}

// IsWhole reports whether the head is all of the table.
func (t *Table) IsWhole() bool { return t.ended }

// Rows lists the head and then the rest, each valid until the next. An error is the last thing listed.
func (t *Table) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for _, row := range t.Head {
			if !yield(row, nil) {
				return
			}
		}
		for !t.ended {
			if row, err := t.read(); errors.Is(err, io.EOF) || !yield(row, err) || err != nil {
				return
			}
		}
	}
}

// Error is a fault on one line.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Set fills a cell. One that is a number has a decimal point, whatever the notation of the others.
func (r *Row) Set(column int, cell string, isNumber bool) {
	for len(r.Cells) <= column {
		r.Cells = append(r.Cells, "")
	}
	r.Cells[column] = cell
	if isNumber {
		r.typed = append(r.typed, make([]stored, max(column+1-len(r.typed), 0))...)
		r.typed[column].number = cell
	}
}

// Indented returns the row with an empty cell before the others.
func (r Row) Indented() Row {
	r.Cells = slices.Insert(slices.Clone(r.Cells), 0, "")
	if r.typed != nil {
		r.typed = slices.Insert(slices.Clone(r.typed), 0, stored{})
	}
	return r
}
