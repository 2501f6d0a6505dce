package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/problem/model"
)

// column is what the first rows show of one column.
type column struct {
	heading string
	roles   role
	ignored bool

	filled, distinct int
	marks, denials   int // the second are the marks that say no
	numbers, wholes  int // times and amounts with units are numbers, but not wholes
	farAway          int
	least, most      float64
	ascends          bool // it is whole numbers, each above the last
	isCodes          bool // some number has a leading zero
	counts           bool // and they are consecutive, from 0 or 1
}

func (c *column) isMarks() bool    { return c.marks == c.filled }
func (c *column) isNumbers() bool  { return c.numbers+c.farAway == c.filled && c.numbers > 0 }
func (c *column) isText() bool     { return c.filled > 0 && c.marks+c.numbers+c.farAway == 0 }
func (c *column) isUnique() bool   { return c.distinct == c.filled }
func (c *column) has(r role) bool  { return c.roles&r != 0 }
func (c *column) isMeasures() bool { return c.isNumbers() && c.wholes < c.numbers && !c.isCodes }

// survey is the evidence about a table, with its first row taken for headings or not.
type survey struct {
	*Hints
	header       table.Row
	body         []table.Row
	columns      []column
	whole        bool // the body is all of the table
	headerPoints int
	named        struct{ set, element, cost, distance, weight, amount int }
	ignored      []string
}

func newSurvey(t *table.Table, headed bool, hints *Hints) (*survey, error) {
	s, first := &survey{Hints: hints, whole: t.IsWhole()}, t.Head[0]
	if headed {
		s.header = first
	}
	width := s.header.Width()
	for i, row := range t.Head {
		isHeader := i == 0 && headed || i > 0 && slices.Equal(row.Cells, first.Cells) && isPairsHeader(first)
		label, _ := Label(row)
		isIgnored := hints.Ignores(label) || hints.Ignores(row.Cell(0))
		if !isHeader && !isIgnored && !IsComment(row) {
			width = max(width, row.Width())
			if !isAside(row) {
				s.body = append(s.body, row)
			}
		}
	}
	s.columns = make([]column, max(width, 1)) // the flags may leave no row
	for i := range s.columns {
		s.columns[i] = describe(s.body, i)
		c := &s.columns[i]
		c.heading = s.header.Cell(i)
		if c.heading != "" && hints.Ignores(c.heading) {
			c.ignored, s.ignored = true, append(s.ignored, c.heading)
		}
		c.roles = rolesOf(c.heading)
		if hints.SetsAside(c.heading) && !c.has(priceRole) { // the costs may be capped too
			c.ignored = true
		}
	}
	if headed {
		s.headerPoints = s.weighHeader()
		if slices.ContainsFunc(s.header.Cells, hints.SetsAside) {
			s.headerPoints += certain
		}
	}
	return s, s.findNamed()
}

// Ignores reports whether a row or a column of some name is to be left out.
func (h *Hints) Ignores(name string) bool {
	return slices.ContainsFunc(h.Ignore, func(ignored string) bool { return strings.EqualFold(ignored, name) })
}

// SetsAside reports whether a heading is one of Aside.
func (h *Hints) SetsAside(heading string) bool {
	return slices.ContainsFunc(h.Aside, func(aside string) bool { return sameHeading(aside, heading) })
}

// hasNumericCells reports whether the cells of a matrix are numbers, and not marks.
func (h *Hints) hasNumericCells() bool { return h.Radius != nil || h.Amounts }

// IsComment reports whether a row is a line of text after a #.
func IsComment(row table.Row) bool { return len(row.Cells) == 1 && row.Cells[0][0] == '#' }

// Label returns the cell that names a row, and those after it. A number before it is taken for the row's index.
func Label(row table.Row) (string, []string) {
	cells := row.Cells[row.Indent():row.Width()]
	if len(cells) > 2 && cells[0][0]-'0' <= 9 && cells[1] != "" && cells[1][0]-'0' > 9 {
		cells = cells[1:]
	}
	return cells[0], cells[1:]
}

// AreAmounts reports whether each cell is a number, an error of a formula, or empty. A note may follow some numbers.
func AreAmounts(cells []string) bool {
	if last := len(cells) - 1; last > 0 && slices.ContainsFunc(cells[:last], table.IsNumber) {
		cells = cells[:last]
	}
	return !slices.ContainsFunc(cells, func(cell string) bool {
		return cell != "" && cell[0] != '#' && (!isValue(cell) || !hasDigit(cell))
	})
}

// isAside reports whether a row may be one of costs, weights or totals, which would blur what the columns hold.
func isAside(row table.Row) bool {
	name, rest := Label(row)
	return (SuggestsPrice(name) || SuggestsDetail(name) || SuggestsTotal(name)) && AreAmounts(rest)
}

func describe(rows []table.Row, at int) column {
	c, seen := column{ascends: true, least: math.Inf(1), most: math.Inf(-1)}, map[string]bool{}
	for _, row := range rows {
		cell := row.Cell(at)
		if cell == "" || row.Fault(at) != nil {
			c.ascends = false
			continue
		}
		c.filled, seen[cell] = c.filled+1, true
		if covers, isMark := table.Mark(cell); isMark {
			c.marks++
			if !covers {
				c.denials++
			}
		}
		value, isNumber := row.Estimate(at)
		isWhole := isNumber && strings.Trim(cell, "0123456789") == "" ||
			isNumber && value == math.Trunc(value) && strings.HasSuffix(cell, ".0")
		c.isCodes = c.isCodes || len(cell) > 1 && cell[0] == '0' && cell[1]-'0' <= 9 && !strings.Contains(cell, ":")
		c.ascends = c.ascends && isWhole && value > c.most
		switch {
		case isWhole:
			c.wholes++
			fallthrough
		case isNumber:
			c.numbers, c.least, c.most = c.numbers+1, min(c.least, value), max(c.most, value)
		case table.IsOutOfReach(cell):
			c.farAway++
		}
	}
	c.distinct, c.ascends = len(seen), c.ascends && c.filled > 0
	c.counts = c.ascends && c.least <= 1 && c.most-c.least == float64(c.filled-1)
	return c
}

// isIndex reports whether a column only numbers the rows, as pandas and R write one.
func (s *survey) isIndex(at int) bool {
	c := &s.columns[at]
	isHeaded := s.header.Line > 0 && (c.heading == "" || c.has(indexRole))
	return at == 0 && len(s.columns) > 2 && isHeaded && c.wholes == c.filled && c.filled > 0 && c.isUnique()
}

func (s *survey) isNamed(at int) bool {
	n := s.named
	return at == n.set || at == n.element || at == n.cost || at == n.distance || at == n.weight || at == n.amount
}

// isSpare reports whether a column has cells, or may have further down, and no flag has spoken of it.
func (s *survey) isSpare(at int) bool {
	return !s.columns[at].ignored && !s.isNamed(at) &&
		(s.columns[at].filled > 0 || s.columns[at].has(priceRole|distanceRole))
}

func (s *survey) spare(has func(at int, c *column) bool) (found []int) {
	for at := range s.columns {
		if s.isSpare(at) && has(at, &s.columns[at]) {
			found = append(found, at)
		}
	}
	return found
}

func (s *survey) findNamed() error {
	var taken []int
	for _, flag := range []struct {
		name, given string
		column      *int
	}{
		{"set", s.Set, &s.named.set}, {"element", s.Element, &s.named.element}, {"cost", s.Cost, &s.named.cost},
		{"distance", s.Distance, &s.named.distance}, {"weight", s.Weight, &s.named.weight},
		{"amount", s.Amount, &s.named.amount},
	} {
		at, err := s.find(flag.given)
		if err != nil && (flag.name == "cost" && s.MayLackCost || flag.name == "weight" && s.MayLackWeight) {
			err = nil
		}
		if err == nil && at != None && slices.Contains(taken, at) {
			err = errors.New("another flag names the same column")
		}
		if err != nil {
			return fmt.Errorf("--%s-column: %w", flag.name, err)
		}
		*flag.column, taken = at, append(taken, at)
	}
	return nil
}

// find knows a column by its heading, or else by its number.
func (s *survey) find(given string) (int, error) {
	given = strings.TrimSpace(given)
	if given == "" {
		return None, nil
	}
	if at := slices.Index(s.header.Cells, given); at >= 0 && !table.IsNumber(given) {
		return at, nil
	}
	if number, err := strconv.Atoi(given); err == nil && number >= 1 && number <= len(s.columns) {
		return number - 1, nil
	}
	if at := slices.IndexFunc(s.header.Cells, func(cell string) bool {
		return strings.EqualFold(cell, given)
	}); at >= 0 {
		return at, nil
	}
	if given == NoneWord {
		return None, nil
	}
	if s.header.Line == 0 {
		return None, fmt.Errorf("expected a number from 1 to %d, since the table has no headings, found %q",
			len(s.columns), given)
	}
	return None, fmt.Errorf("no column is headed %q; the headings are %s", given,
		model.ListSome(s.header.Cells, s.header.Width()))
}

// example returns a radius that would reach about half of the cells of some columns.
func (s *survey) example(columns ...int) string {
	type cell struct {
		text  string
		value float64
	}
	cells := []cell{}
	for _, row := range s.body[:min(len(s.body), 50)] {
		for _, at := range columns {
			if value, isNumber := row.Estimate(at); isNumber && value >= 0 {
				_, unit := table.CutUnit(row.Cell(at))
				cells = append(cells, cell{strconv.FormatFloat(value, 'f', -1, 64) + unit.Name, value})
			}
		}
	}
	if len(cells) == 0 {
		return "1"
	}
	slices.SortFunc(cells, func(a, b cell) int { return cmp.Compare(a.value, b.value) })
	return cells[len(cells)/2].text
}
