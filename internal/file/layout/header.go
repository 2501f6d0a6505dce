package layout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/table"
)

// weighHeader returns the points for the first row's being headings, against its being a row like the others.
func (s *survey) weighHeader() int {
	first := s.header
	var unlike, alike, recurring, known, wordyAboveNumbered int
	for at := range s.columns {
		c, cell := &s.columns[at], first.Cell(at)
		_, isNumber := first.Estimate(at)
		_, isMark := table.Mark(cell)
		isValue := isNumber || isMark && c.isMarks() || table.IsOutOfReach(cell) && c.isNumbers()
		switch holdsValues := c.isNumbers() ||
			c.isMarks() && (c.denials > 0 || c.numbers > 0 || c.filled < len(s.body)); {
		case cell == "" || c.filled == 0:
		case holdsValues && isValue:
			alike++
		case holdsValues && cell[0]-'0' > 9: // a mistyped number is no heading
			unlike++
		case slices.ContainsFunc(s.body, func(row table.Row) bool { return row.Cell(at) == cell }):
			recurring++
		case isWordy(cell) && len(s.body) > 1 &&
			!slices.ContainsFunc(s.body, func(row table.Row) bool { return !hasDigit(row.Cell(at)) }):
			wordyAboveNumbered++
		}
		if c.roles&^endRole != 0 {
			known++
		}
	}
	switch {
	case isPairsHeader(first) || first.Cell(0) == "" ||
		s.Graph && SuggestsEnds(first.Cell(0), first.Cell(1)) && recurring == 0:
		return 12
	case unlike > 0 && recurring == 0 && alike <= unlike:
		return 8
	case alike > 0:
		return s.weighNumbersAsHeadings(unlike)
	case recurring > 0 && (len(s.columns) <= 3 || known < 2):
		return -12
	case isWordy(first.Cell(0)) && (known >= 2 || s.hasNumberedHeadings()):
		return 6
	case len(s.body) == 0:
		return -12
	}
	return s.weighWordsAsHeadings(wordyAboveNumbered)
}

// weighWordsAsHeadings is for a table of names alone, whose first row has nothing in common with the others.
func (s *survey) weighWordsAsHeadings(wordyAboveNumbered int) int {
	first, second := s.header.Cell(0), s.header.Cell(1)
	isWordyRow := isWordy(first) && isWordy(second)
	numberedAboveWordy := hasDigit(first) && hasDigit(second) && len(s.body) > 1 &&
		!slices.ContainsFunc(s.body, func(row table.Row) bool { return hasDigit(row.Cell(0)) || hasDigit(row.Cell(1)) })
	recurs := func(cell string) bool {
		return cell != "" && slices.ContainsFunc(s.body, func(row table.Row) bool {
			return slices.Contains(row.Cells, cell)
		})
	}
	switch {
	case slices.ContainsFunc(s.header.Cells, recurs):
		return -12
	case s.Shape == Lists && s.columns[0].roles == 0:
		return -3
	case isWordyRow && (wordyAboveNumbered > 0 || stem(first) == "set" || stem(second) == "element"):
		return 3
	case isWordyRow || numberedAboveWordy:
		return 0
	}
	return -12
}

// weighNumbersAsHeadings is for a first row with numbers above numbers. They may be a matrix's ids, which are whole and
// differ.
func (s *survey) weighNumbersAsHeadings(unlike int) int {
	var ids []table.Row
	for at := 1; at < len(s.columns); at++ {
		if _, isNumber := s.header.Estimate(at); isNumber || s.columns[at].isMarks() && !isWordy(s.header.Cell(at)) {
			ids = append(ids, table.Row{Cells: []string{s.header.Cell(at)}})
		}
	}
	c, corner := describe(ids, 0), s.header.Cell(0)
	_, cornerIsNumber := s.header.Estimate(0)
	areAllMarks := !slices.ContainsFunc(s.columns[1:], func(c column) bool { return !c.isMarks() })
	switch {
	case !c.isUnique() || c.wholes < c.numbers || c.filled < len(ids) || len(s.columns) <= 3 && cornerIsNumber:
		return -12
	case !areAllMarks && s.Radius == nil && s.repeatsMost(ids):
		return -12
	case areAllMarks && c.most > 1 && len(s.columns) > 3,
		s.columns[0].has(setRole|elementRole|distanceRole) && len(ids) > 1, unlike > 0 && len(ids) > 1:
		return 8
	case len(s.columns) <= 3 && (s.Radius == nil || !s.columns[0].isUnique() || len(ids) < 2):
		return -12
	case c.ascends && c.most-c.least == float64(c.filled-1) && c.filled > 2:
		return 6
	case c.ascends && !cornerIsNumber && !hasDigit(corner):
		return 1
	case cornerIsNumber:
		return -6
	}
	return -1
}

// hasNumberedHeadings reports whether the first row goes on as "skill 1, skill 2, …".
func (s *survey) hasNumberedHeadings() bool {
	prefix, _ := strings.CutSuffix(s.header.Cell(1), "1")
	for at := 1; at < s.header.Width(); at++ {
		if s.header.Cell(at) != prefix+strconv.Itoa(at) {
			return false
		}
	}
	return s.header.Width() > 2 && isWordy(prefix)
}

// repeatsMost reports whether most of some numbers are cells of the body too, as the members of lists are.
func (s *survey) repeatsMost(ids []table.Row) bool {
	cells, found := map[string]bool{}, 0
	for _, row := range s.body {
		for _, cell := range row.Cells[1:] {
			cells[cell] = true
		}
	}
	for _, id := range ids {
		if _, isMark := table.Mark(id.Cell(0)); cells[id.Cell(0)] && !isMark {
			found++
		}
	}
	return 2*found >= len(ids)
}
