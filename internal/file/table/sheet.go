package table

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
)

// The limits of a sheet, as Excel has them, and of the cells that its merged ranges may fill.
const (
	MostSheetRows    = 1 << 20
	mostSheetColumns = 1 << 14
	mostMergedCells  = 1 << 22
)

// sheet holds the cells that are not empty.
type sheet struct {
	*workbook
	rows          []sparseRow // ascending
	line, column  int         // of the last cell, for those that do not give their place
	merged        int
	hiddenRows    map[int]bool
	hiddenColumns [][2]int
}

type sparseRow struct {
	line  int
	cells []placed
}

type placed struct {
	column int
	text   string
	stored
}

func (s *sheet) visit(decoder *xml.Decoder, start xml.StartElement) error {
	attribute := func(name string) string {
		if at := slices.IndexFunc(start.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); at >= 0 {
			return start.Attr[at].Value
		}
		return ""
	}
	switch start.Name.Local {
	case "row":
		line, _ := strconv.Atoi(attribute("r")) // it is optional
		s.line, s.column = max(min(line, MostSheetRows), s.line+1), -1
		if isSet(attribute("hidden")) {
			if s.hiddenRows == nil {
				s.hiddenRows = map[int]bool{}
			}
			s.hiddenRows[s.line] = true
		}
	case "col":
		first, _ := strconv.Atoi(attribute("min"))
		last, _ := strconv.Atoi(attribute("max"))
		if isSet(attribute("hidden")) && len(s.hiddenColumns) < mostSheetColumns {
			s.hiddenColumns = append(s.hiddenColumns, [2]int{first - 1, last - 1})
		}
	case "mergeCell":
		return s.merge(attribute("ref"))
	case "c":
		var cell storedCell
		if err := decoder.DecodeElement(&cell, &start); err != nil {
			return err
		}
		if err := s.add(&cell); err != nil {
			return fmt.Errorf("cell %s: %w", cell.Place, err)
		}
	}
	return nil
}

func (s *sheet) add(cell *storedCell) (err error) {
	s.column++
	if cell.Place != "" {
		_, s.column, err = parsePlace(cell.Place)
		if err != nil {
			return err
		}
	}
	value, behind, err := s.valueOf(cell)
	value = strings.TrimSpace(value)
	if value == "" || err != nil {
		return err
	}
	if len(s.rows) == 0 || s.rows[len(s.rows)-1].line != s.line {
		s.rows = append(s.rows, sparseRow{line: s.line})
	}
	row := &s.rows[len(s.rows)-1]
	row.cells = append(row.cells, placed{s.column, value, behind})
	return nil
}

// parsePlace reads a place such as AB12. Columns count from 0.
func parsePlace(place string) (line, column int, err error) {
	digits := strings.TrimLeft(place, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	for _, letter := range place[:len(place)-len(digits)] {
		column = min(26*column+int(letter-'A'+1), mostSheetColumns+1)
	}
	line, err = strconv.Atoi(digits)
	if err != nil || column == 0 || column > mostSheetColumns {
		return 0, 0, fmt.Errorf("expected a place such as B2, found %q", place)
	}
	return line, column - 1, nil
}

// merge gives every cell of a merged range its value. A cell that is alone in its row is a title, and stays one cell.
func (s *sheet) merge(span string) error {
	from, to, isRange := strings.Cut(span, ":")
	if !isRange {
		return nil
	}
	top, left, errFrom := parsePlace(from)
	bottom, right, errTo := parsePlace(to)
	first, found := slices.BinarySearchFunc(s.rows, top, func(row sparseRow, line int) int { return row.line - line })
	if err := errors.Join(errFrom, errTo); err != nil || !found {
		return err
	}
	cells := s.rows[first].cells
	at := slices.IndexFunc(cells, func(cell placed) bool { return cell.column == left })
	if len(cells) == 1 {
		right = left
	}
	for i := first; at >= 0 && i < len(s.rows) && s.rows[i].line <= bottom; i++ {
		s.merged += 1 + max(right-left, 0)
		if s.merged > mostMergedCells {
			return fmt.Errorf("expected at most %d merged cells, the limit", mostMergedCells)
		}
		for column := left; column <= right; column++ {
			s.rows[i].cells = append(s.rows[i].cells, placed{column, cells[at].text, cells[at].stored})
		}
	}
	return nil
}

// hide leaves out the rows and columns that a spreadsheet does not show, and returns a warning for those that had
// cells.
func (s *sheet) hide() (warnings []string) {
	var isHidden [mostSheetColumns]bool
	for _, span := range s.hiddenColumns {
		for column := max(span[0], 0); column <= min(span[1], mostSheetColumns-1); column++ {
			isHidden[column] = true
		}
	}
	var before [mostSheetColumns + 1]int // how many columns are hidden
	for column, hidden := range isHidden {
		before[column+1] = before[column]
		if hidden {
			before[column+1]++
		}
	}
	var lines []int
	firstCell, shown := "", s.rows[:0]
	for _, row := range s.rows {
		if s.hiddenRows[row.line] {
			lines = append(lines, row.line)
			continue
		}
		kept := row.cells[:0]
		for _, cell := range row.cells {
			if column := min(cell.column, mostSheetColumns-1); isHidden[column] {
				firstCell = cmp.Or(firstCell, cell.text)
			} else {
				cell.column -= before[column]
				kept = append(kept, cell)
			}
		}
		if len(kept) > 0 {
			shown = append(shown, sparseRow{row.line, kept})
		}
	}
	s.rows = shown
	if lines != nil {
		warnings = append(warnings,
			fmt.Sprintf("left out the hidden rows, %d in all, from row %d; unhide them if they count",
				len(lines), lines[0]))
	}
	if firstCell != "" {
		warnings = append(warnings,
			fmt.Sprintf("left out the hidden columns, which start with %s; unhide them if they count",
				text.Excerpt(firstCell)))
	}
	return warnings
}

func (s *sheet) next() (Row, error) {
	if len(s.rows) == 0 {
		return Row{}, io.EOF
	}
	sparse := s.rows[0]
	last := slices.MaxFunc(sparse.cells, func(a, b placed) int { return a.column - b.column }).column
	// A row of a sheet never lacks a separator.
	row := Row{Line: sparse.line, Cells: make([]string, last+2), typed: make([]stored, last+1)}
	for _, cell := range sparse.cells {
		row.Cells[cell.column], row.typed[cell.column] = cell.text, cell.stored
	}
	s.rows = s.rows[1:]
	return row, nil
}
