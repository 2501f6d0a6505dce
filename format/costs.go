package format

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/minic-solver/minic/internal/file/coverage"
	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// amount is a kind of number that a file may give for each of some names.
type amount struct {
	noun, owner, form string
	suggests          func(heading string) bool
}

const (
	anyAmount     = "a number of zero or more such as 2.5"
	amountOrShare = "a number such as 2, or a share such as 30%"
)

var costAmount = amount{"cost", "set", anyAmount, layout.SuggestsCost}

// costList gathers the costs of a problem's sets from a file of their own, or another amount for its elements.
type costList struct {
	amount
	sets         *model.Names
	stems        map[string]int // in a folder, the set of each file name without its extension; -1 if there are several
	costs        []decimal.Decimal
	line         []int // where each set got its cost, or 0
	isShare      []bool
	unknown      []table.Row
	columns      setColumns // that rules name
	column       string     // that the user has named, or ""
	heading      string     // of the column that was read, or ""
	hasOnlyThose bool
	notation     *table.Notation
}

func newCostList(kind amount, names *model.Names) *costList {
	return &costList{
		amount: kind, sets: names, costs: make([]decimal.Decimal, names.Len()), line: make([]int, names.Len()),
		isShare: make([]bool, names.Len()),
	}
}

// withCosts returns the problem with the costs in r.Costs.
func (r *reader) withCosts(ctx context.Context, p *model.Problem) (*model.Problem, error) {
	list := newCostList(costAmount, &p.Sets)
	list.columns, list.column = r.rules.columns, r.CostColumn
	if r.Format == Dir {
		list.findStems()
	}
	source := &reader{Options: Options{DecimalMark: r.DecimalMark, Name: r.CostsName}}
	if err := source.open(ctx, r.Costs); err != nil {
		return nil, err
	}
	if err := list.read(ctx, source); err != nil {
		return nil, err
	}
	r.warnings, r.usedColumns = append(r.warnings, source.warnings...), append(r.usedColumns, source.usedColumns...)
	if list.hasOnlyThose {
		return p, nil
	}
	r.account.details = append(r.account.details, "with the costs in "+cmp.Or(r.CostsName, "another file"))
	var lacking []string
	for set, line := range list.line {
		if line == 0 {
			lacking, list.costs[set] = append(lacking, p.Sets.At(set)), p.Scale.Decimal(p.Cost(set))
		}
	}
	switch name := cmp.Or(r.CostsName, "the costs"); {
	case lacking != nil && list.unknown != nil:
		stranger := list.unknown[0]
		return nil, errorAt(stranger.Line, "no set is named %q; the nearest name without a cost is %q",
			stranger.Cells[0], model.Nearest(stranger.Cells[0], lacking))
	case lacking != nil && p.Units == nil:
		return nil, fmt.Errorf("expected a cost for every set, found none for %s",
			model.ListSome(lacking, len(lacking)))
	case lacking != nil:
		r.warn("%s keep their own costs, since %s lacks them", model.ListSome(lacking, len(lacking)), name)
	case list.unknown != nil:
		r.warn("ignored %d names in %s that are not sets, such as %q", len(list.unknown), name,
			list.unknown[0].Cells[0])
	}
	priced := *p
	var err error
	priced.Costs, err = model.NewCosts(list.costs)
	return &priced, err
}

func (c *costList) findStems() {
	c.stems = make(map[string]int)
	for set := range c.sets.Len() {
		stem := strings.TrimSuffix(c.sets.At(set), path.Ext(c.sets.At(set)))
		if _, taken := c.stems[stem]; taken {
			c.stems[stem] = -1
		} else {
			c.stems[stem] = set
		}
	}
}

func (c *costList) find(name string) (int, bool) {
	// macOS decomposes the accents in the names of files.
	for _, spelling := range []string{name, norm.NFC.String(name), norm.NFD.String(name)} {
		if set, found := c.sets.Find(spelling); found {
			return set, true
		}
		if set, found := c.stems[spelling]; found && set >= 0 {
			return set, true
		}
	}
	return 0, false
}

func (c *costList) read(ctx context.Context, source *reader) error {
	if source.workbook == nil {
		head, err := source.head()
		if err != nil {
			return err
		}
		if len(head) > 0 && c.noun == costAmount.noun {
			kind := coverage.KindOf(strings.TrimSpace(head[0].text))
			if kind == coverage.XML || kind == coverage.JSON && isGoTestEvent(head[0].text) {
				return c.readTimes(source, kind)
			}
		}
		if len(head) > 0 && objectStart.MatchString(head[0].text) {
			return c.readObject(source)
		}
		if len(head) > 0 && !slices.ContainsFunc(head, func(l line) bool { return !c.isSpaced(l.text) }) {
			c.notation = new(table.Table).Notation(source.DecimalMark)
			return source.eachLine(c.readSpaced)
		}
	}
	return c.readTable(ctx, source)
}

func (c *costList) readTable(ctx context.Context, source *reader) error {
	t, err := source.openTable(ctx)
	if err != nil {
		return err
	}
	if _, warning := layout.TrimTitle(t, layout.Hints{}); warning != "" {
		source.warn("%s", warning)
	}
	listing := layout.Listing{Heading: c.noun, Suggests: c.suggests, Column: c.column, Aside: c.columns.headings()}
	listing.IsName = func(name string) bool {
		_, isSet := c.find(text.FromCell(name))
		return isSet
	}
	reading, err := listing.Decide(t)
	if err != nil {
		return &Error{Line: t.Head[0].Line, Err: err}
	}
	for _, warning := range reading.Warnings {
		source.warn("%s: %s", cmp.Or(source.Name, "the "+c.noun+"s"), warning)
	}
	if c.column != "" && reading.Find(c.column) != layout.None {
		source.usedColumns = append(source.usedColumns, c.column)
	}
	if reading.Header.Line > 0 {
		c.heading = reading.Header.Cell(reading.Cost)
		t.Head = t.Head[1:]
	}
	c.notation, c.hasOnlyThose = t.Notation(source.DecimalMark, reading.Cost), reading.Cost == layout.None
	all := &rows{Reading: reading, table: t, reader: source}
	all.watch(c.columns)
	return all.each([]int{reading.Set, reading.Cost}, func(row table.Row) error {
		name := text.FromCell(row.Cell(reading.Set))
		if set, isSet := c.find(name); isSet {
			if err := all.columns.readRow(c.sets.At(set), row); err != nil {
				return err
			}
		}
		if c.hasOnlyThose {
			return nil
		}
		return c.add(name, row, reading.Cost)
	})
}

// objectStart matches the first line of a JSON object.
var objectStart = regexp.MustCompile(`^\s*\{\s*($|\}|"([^"\\]|\\.)*"\s*:)`)

// readObject reads a JSON object with a number for each name.
func (c *costList) readObject(source *reader) error {
	file, err := source.loadJSON()
	if err != nil {
		return err
	}
	top, err := file.top()
	if err != nil {
		return err
	}
	if !top.isObject {
		return errorAt(1, "expected one JSON object, with a %s for each name, found several", c.noun)
	}
	c.notation = new(table.Table).Notation('.')
	for _, member := range top.parts {
		cell := string(member.raw)
		if strings.HasSuffix(cell, `%"`) {
			cell = strings.Trim(cell, `"`)
		}
		if err := c.add(member.key, table.Row{Line: file.lineOf(member), Cells: []string{cell}},
			0); err != nil {
			return file.fault(member, err)
		}
	}
	return nil
}

// isSpaced reports whether a line is a name, spaces and a cost, rather than cells.
func (c *costList) isSpaced(line string) bool {
	name, cost := text.CutLastWord(strings.TrimSpace(line))
	_, isSet := c.find(name)
	return name != "" && !strings.Contains(line, "\t") &&
		(isSet || !strings.ContainsAny(name, `,;"`) && (table.IsNumber(strings.TrimSuffix(cost, "%")) ||
			!strings.ContainsAny(cost, ",;"))) ||
		line[0] == '#'
}

func (c *costList) readSpaced(number int, line string) error {
	name, cost := text.CutLastWord(line)
	if _, isSet := c.find(name); !isSet && (line[0] == '#' || c.suggests(cost)) {
		return nil
	}
	return c.add(name, table.Row{Line: number, Cells: []string{cost}}, 0)
}

func (c *costList) add(name string, row table.Row, column int) error {
	line, cell := row.Line, row.Cell(column)
	cost, isShare, err := c.valueIn(name, row, column)
	switch set, found := c.find(name); {
	case name == "":
		return fmt.Errorf("expected the name of %s and its %s, found no name",
			map[string]string{"set": "a set", "element": "an element"}[c.owner], c.noun)
	case err != nil:
		return err
	case !found:
		c.unknown = append(c.unknown, table.Row{Line: line, Cells: []string{name}})
	case c.line[set] > 0 && (c.costs[set] != cost || c.isShare[set] != isShare):
		return fmt.Errorf("expected the %s that %s %q has on line %d, found %q", c.noun, c.owner, name,
			c.line[set], cell)
	default:
		c.costs[set], c.isShare[set], c.line[set] = cost, isShare, line
	}
	return nil
}

func (c *costList) valueIn(name string, row table.Row, column int) (value decimal.Decimal, isShare bool, err error) {
	fraction, isShare, err := c.notation.Share(row, column)
	switch {
	case !isShare || c.form != amountOrShare:
		value, err = c.inCell(c.notation, name, row, column)
		return value, false, err
	case err == nil:
		value, err = c.parse(name, fraction)
	}
	return value, true, err
}
