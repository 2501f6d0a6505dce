package layout

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/minic-solver/minic/internal/file/table"
)

func hasSeveralCells(row table.Row) bool { return row.Width()-row.Indent() > 1 }

// TrimTitle takes off the rows above a table and the columns at its left. It returns
// those rows, and a warning if they could have been part of the table.
func TrimTitle(t *table.Table, hints Hints) (title []table.Row, warning string) {
	if hints.Header != "no" && hints.Shape != Lists && lacksCorner(t.Head) {
		t.Head[0] = t.Head[0].Indented()
	}
	var count int
	if hints.Header == "no" || hints.Shape == Lists {
		count = max(slices.IndexFunc(t.Head, hasSeveralCells), 0)
		if hints.Shape == Matrix && count > 0 && isValue(t.Head[0].Cell(t.Head[0].Indent())) {
			count = 0 // it is a row with one mark
		}
	} else {
		count = titleRows(t.Head)
	}
	title, t.Head = t.Head[:count], t.Head[count:]
	if slices.ContainsFunc(title, hasSeveralCells) {
		warning = fmt.Sprintf("took all above line %d for a title", t.Head[0].Line)
	}
	t.TrimMargin()
	return title, warning
}

// lacksCorner reports whether the headings are one cell short, as R writes them above its row names. Those are then
// the rows' numbers, or the names of rows of values.
func lacksCorner(head []table.Row) bool {
	if len(head) < 3 || len(head[0].Cells) < 2 || slices.ContainsFunc(head[0].Cells, isValue) {
		return false
	}
	areNumbered, areValues := true, true
	for i, row := range head[1:] {
		if len(row.Cells) != len(head[0].Cells)+1 {
			return false
		}
		areNumbered = areNumbered && row.Cells[0] == strconv.Itoa(i+1)
		areValues = areValues && !slices.ContainsFunc(row.Cells[1:], func(cell string) bool { return !isValue(cell) })
	}
	return areNumbered || areValues
}

func isValue(cell string) bool {
	_, isMark := table.Mark(cell)
	number, _ := table.CutUnit(cell)
	return isMark || table.IsNumber(number)
}

// titleRows counts the rows above the table: those above a header that is plain to see, or else those of one cell.
func titleRows(head []table.Row) int {
	const mostTitleRows, mostLongRows = 20, 3
	widest := slices.MaxFunc(head, func(a, b table.Row) int { return a.Width() - b.Width() }).Width()
	longRows := 0
	for i, row := range head[:min(len(head), mostTitleRows)] {
		if i > 0 && longRows > 0 && row.Line == head[i-1].Line+1 && recurs(head[i-1], head[i:]) {
			break
		}
		isWide := row.Width() == widest && widest > 2 && hasSeveralCells(row)
		// Headings such as "test, line" could also be a pair, so only a blank line makes a title of what is above them.
		isSetApart := longRows == 0 || row.Line > head[i-1].Line+1
		if NamesSetAndElement(row) || isPairsHeader(row) && isSetApart ||
			isWide && (row.Cell(0) == "" || !isValue(row.Cell(widest-1))) && longRows <= mostLongRows {
			return i
		}
		if isWide {
			break
		} else if hasSeveralCells(row) {
			longRows++
		}
	}
	first := slices.IndexFunc(head, hasSeveralCells)
	if first > 0 && head[first-1].Indent() > head[first].Indent() {
		return first - 1 // the header of a matrix of one column
	}
	return max(first, 0)
}

// recurs reports whether the last cell of a row is also one of those below, as a title's would not be.
func recurs(row table.Row, below []table.Row) bool {
	last := row.Cell(row.Width() - 1)
	return !isValue(last) && slices.ContainsFunc(below[1:], func(other table.Row) bool {
		return slices.Contains(other.Cells, last)
	})
}
