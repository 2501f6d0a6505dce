package logic

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/file/doubt"
	sheets "github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// Missing says what a function is where its truth table has no row.
type Missing string

// The two answers. With neither, a table that lacks rows is refused, unless it lists only where the function is 1.
const (
	MissingZero     Missing = "zero"
	MissingDontCare Missing = "dont-care"
)

// ReadOptions steers [Read]. All of it is for truth tables.
type ReadOptions struct {
	Inputs  int // how many of the first columns are inputs, if the table does not show it
	Missing Missing
	Sheet   string // of a workbook, by name or by number from 1
}

// Read reads a PLA, or a truth table: CSV, xlsx or plain columns, with the inputs first. An empty column or a bar may
// stand before the outputs. Its errors are of type [*ReadError], and wrap the context's if that ends.
func Read(ctx context.Context, source io.Reader, options ReadOptions) (*Function, error) {
	t, pla, err := openTruthTable(ctx, source, options.Sheet)
	if pla != nil && options != (ReadOptions{}) {
		return nil, &ReadError{
			Err: errors.New("--inputs, --missing and --sheet are for truth tables, and this is a PLA"),
		}
	} else if pla != nil {
		return ReadPLA(ctx, pla)
	}
	var f *Function
	if err == nil {
		f, err = readTruthTable(ctx, t, options)
	}
	if inTable, ok := errors.AsType[*sheets.Error](err); ok {
		return nil, &ReadError{Line: inTable.Line, Err: inTable.Err}
	} else if _, located := errors.AsType[*ReadError](err); err != nil && !located {
		return nil, &ReadError{Err: err}
	}
	return f, err
}

// openTruthTable returns either a table, or the text of a PLA.
func openTruthTable(ctx context.Context, source io.Reader, sheet string) (_ *sheets.Table, pla io.Reader, _ error) {
	raw := bufio.NewReader(text.Cancellable(ctx, source))
	if magic, _ := raw.Peek(len(sheets.WorkbookMagic)); string(magic) == sheets.WorkbookMagic {
		t, err := sheets.ReadWorkbook(ctx, raw, sheet)
		return t, nil, err
	}
	decoded, err := text.Decode(ctx, raw)
	if err != nil {
		return nil, nil, err
	}
	start, err := text.Peek(decoded, text.HeadBytes)
	var head []string
	for lines := text.NewLines(bytes.NewReader(start)); lines.Next(); {
		if line := strings.TrimSpace(lines.Text); line != "" && line[0] != '#' {
			head = append(head, line)
		}
	}
	if err != nil || head == nil || slices.ContainsFunc(head, func(line string) bool { return line[0] == '.' }) {
		return nil, decoded, nil
	}
	separator, err := sheets.FindSeparator(head[:min(len(head), 200)])
	if errors.Is(err, sheets.ErrNoSeparator) || err == nil && !sheets.Splits(head[len(head)-1], separator) {
		separator = sheets.Spaces
	} else if err != nil {
		return nil, nil, err
	}
	t, err := sheets.ReadCSV(text.NewLines(decoded), separator)
	return t, nil, err
}

// valueRows is a truth table's rows, with 0, 1 or a dash for each value and a bar for each gap between them.
type valueRows struct {
	names  []string // likewise, or nil
	values []string
	lines  []int
}

const gap = "|"

func truthValue(cell string) (byte, bool) {
	switch strings.ToLower(cell) {
	case "0", "f", "false", "l", "no", "0.0":
		return '0', true
	case "1", "t", "true", "h", "yes", "1.0":
		return '1', true
	case "-", "x", "d", "?", "*", "–", "dc":
		return '-', true
	}
	return gap[0], strings.Trim(cell, "|:") == ""
}

// valuesOf returns the values of a row, or else the first cell that is none. In plain columns, a cell may be several
// bits.
func valuesOf(row sheets.Row, plain bool) (values string, odd int) {
	for i, cell := range row.Cells[:row.Width()] {
		if value, isValue := truthValue(cell); isValue {
			values += string(value)
		} else if plain && strings.Trim(cell, "01-|") == "" {
			values += cell
		} else {
			return "", i
		}
	}
	return values, -1
}

func (tt *valueRows) collect(t *sheets.Table) error {
	t.TrimMargin()
	isNumbered, count := hasRowNumbers(t.Head), 0
	for row, err := range t.Rows() {
		if err != nil {
			return err
		}
		isRule := strings.Trim(strings.Join(row.Cells, ""), "-=+|:") == "" &&
			strings.Contains(strings.Join(row.Cells, " "), "--") && tt.values == nil
		if isRule ||
			row.Cell(0) != "" && row.Cell(0)[0] == '#' && (len(row.Cells) == 1 || t.Separator == sheets.Spaces) {
			continue
		}
		if isNumbered {
			row.Cells = row.Cells[1:]
		}
		values, odd := valuesOf(row, t.Separator == sheets.Spaces)
		count += len(values)
		switch {
		case tt.values == nil && (odd >= 0 || strings.Trim(values, gap) == ""):
			// The last such row is the header, and any before it a title.
			tt.names = strings.Fields(strings.ReplaceAll(joinNames(row), gap, " "+gap+" "))
		case odd >= 0:
			return &sheets.Error{
				Line: row.Line,
				Err:  fmt.Errorf("expected 0, 1 or - in a truth table, found %s", text.Excerpt(row.Cell(odd))),
			}
		case count > maxWords:
			return fmt.Errorf("expected at most %d values, the limit, found more", maxWords)
		default:
			tt.values, tt.lines = append(tt.values, strings.Trim(values, gap)), append(tt.lines, row.Line)
		}
	}
	if tt.values == nil {
		return errors.New("expected a PLA, which starts with .i and .o, or a truth table of 0 and 1, found neither")
	}
	return nil
}

func joinNames(row sheets.Row) string {
	var names []string
	for _, cell := range row.Cells {
		names = append(names, strings.Join(strings.Fields(cell), "_"))
	}
	return strings.Join(names, " ")
}

// hasRowNumbers reports whether the first column holds numbers above 1, as one of minterms or of a data frame does.
func hasRowNumbers(head []sheets.Row) bool {
	return slices.ContainsFunc(head, func(row sheets.Row) bool { return row.Cell(0) == "2" }) &&
		slices.ContainsFunc(head, func(row sheets.Row) bool { return row.Cell(0) == "3" })
}

// inputs returns how many columns are inputs, and takes the gaps out of the rows.
func (tt *valueRows) inputs(given int) (int, error) {
	first := tt.values[0]
	runs := strings.FieldsFunc(first, func(r rune) bool { return r == rune(gap[0]) })
	for i, values := range tt.values {
		if strings.Map(blur, values) != strings.Map(blur, first) {
			return 0, &sheets.Error{
				Line: tt.lines[i],
				Err: fmt.Errorf("expected a value in each column that has one on line %d, and in no other",
					tt.lines[0]),
			}
		}
		tt.values[i] = strings.ReplaceAll(values, gap, "")
	}
	width := len(tt.values[0])
	switch {
	case width < 2 || width > maxRowWidth/2 || given < 0 || given >= width:
		return 0, fmt.Errorf("expected some columns of inputs and then some of outputs, found %d in all", width)
	case given > 0:
		return given, nil
	case len(runs) == 2:
		return len(runs[0]), nil
	}
	// The inputs are at least the columns that tell the rows apart. If the rows are all their combinations, they are
	// just those.
	least := 1 + sort.Search(width-2, func(count int) bool { return tt.areApart(count + 1) })
	if least == width-1 ||
		least < 31 && len(tt.values) == 1<<least && !slices.ContainsFunc(tt.values, func(v string) bool {
			return strings.Contains(v[:least], "-")
		}) {
		return least, nil
	}
	return 0, doubt.New("the table does not show where its outputs begin",
		doubt.To("the last column is the only output", "--inputs", strconv.Itoa(width-1)),
		doubt.To(fmt.Sprintf("the last %d are outputs", width-least), "--inputs", strconv.Itoa(least)))
}

func blur(value rune) rune {
	if value == rune(gap[0]) {
		return value
	}
	return '0'
}

func (tt *valueRows) areApart(inputs int) bool {
	rowOf := map[string]string{}
	for _, values := range tt.values {
		if other, seen := rowOf[values[:inputs]]; seen && other != values {
			return false
		}
		rowOf[values[:inputs]] = values
	}
	return true
}

func readTruthTable(ctx context.Context, t *sheets.Table, options ReadOptions) (*Function, error) {
	tt := new(valueRows)
	if err := tt.collect(t); err != nil {
		return nil, err
	}
	inputs, err := tt.inputs(options.Inputs)
	if err != nil {
		return nil, err
	}
	width := len(tt.values[0])
	r := &reader{
		width: width, kind: "fdr", Function: &Function{
			space: cube.NewSpace(inputs, nil, width-inputs), valueNames: map[int][]string{}, warnings: t.Warnings,
		},
	}
	if names := slices.DeleteFunc(tt.names, func(name string) bool { return name == gap }); len(names) == width {
		r.inputNames, r.valueNames[inputs], err = names[:inputs:inputs], names[inputs:], checkNames(names)
		if err != nil {
			return nil, err
		}
	} else if len(names) > 0 {
		r.warn("took %s for a title, since it does not name %d columns", text.Excerpt(strings.Join(names, " ")), width)
	}
	for i, values := range tt.values {
		r.row, r.rowLine = []byte(values), tt.lines[i]
		if err := r.addRow(); err != nil {
			return nil, err
		}
	}
	if err := r.settleMissing(ctx, options.Missing); err != nil {
		return nil, err
	}
	return r.Function, r.settle(ctx)
}

func (r *reader) settleMissing(ctx context.Context, missing Missing) error {
	meter, release := work.Until(ctx)
	defer release()
	switch {
	case missing == MissingZero ||
		r.space.NewSearcher(meter).Covers(r.space.NewIndex(r.on, r.dontCare, r.off), r.space.Full):
	case missing == MissingDontCare:
		r.kind = "fr"
	case missing != "":
		return fmt.Errorf("expected %s or %s for the missing rows, found %q", MissingZero, MissingDontCare, missing)
	case len(r.off) == 0:
		r.warn("took the function to be 0 where the table has no row")
	default:
		return doubt.New("the table has no row for some inputs",
			doubt.To("the outputs are 0 there", "--missing", string(MissingZero)),
			doubt.To("they may be either", "--missing", string(MissingDontCare)))
	}
	return nil
}
