package format

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

type pairsReader struct {
	relation
	*rows
	notation  *table.Notation
	reach     *reach // or nil
	amountsIn *table.Notation
	distance  float64 // in the row at hand
	lastName  string
	lastSet   int32
	priced    []pricing // by set
}

// pricing is where a set got its cost.
type pricing struct {
	line int // or 0
	cell string
}

// readPairs reads rows of a set and an element, with perhaps the set's cost, their distance, an amount, or a
// mark.
func (r *reader) readPairs(t *rows) (*model.Problem, error) {
	p := &pairsReader{rows: t, notation: t.table.Notation(r.DecimalMark, t.Cost, t.Distance), lastSet: -1}
	r.account.sets, r.account.elements = t.Describe(t.Set), t.Describe(t.Element)
	if t.Mark != layout.None {
		r.account.details = append(r.account.details, "where "+t.Describe(t.Mark)+" says yes")
	}
	if t.Amount != layout.None {
		p.amountsIn = t.table.Notation(r.DecimalMark, t.Amount)
		r.account.details = append(r.account.details, "with the amounts in "+t.Describe(t.Amount))
	}
	p.reach = r.newReach(p.notation, t.Header.Cell(t.Distance))
	if p.reach != nil {
		r.account.details[len(r.account.details)-1] += " by " + t.Describe(t.Distance)
	}
	if err := t.each([]int{t.Set, t.Element, t.Cost, t.Distance, t.Mark, t.Amount}, p.readRow); err != nil {
		return nil, err
	}
	isPriced := func(set pricing) bool { return set.line > 0 }
	unpriced := slices.IndexFunc(p.priced, func(set pricing) bool { return !isPriced(set) })
	if unpriced >= 0 && slices.ContainsFunc(p.priced, isPriced) {
		return nil, fmt.Errorf("expected a cost for set %q, as for the others, found none", p.sets.At(unpriced))
	}
	if t.UnsureOfHeader && len(p.holders) > 0 && !slices.Contains(p.holders[1:], 0) &&
		!slices.Contains(p.members[1:], 0) {
		return nil, &Error{Line: t.table.Head[0].Line,
			Err: doubt.New(fmt.Sprintf("%q and %q could be headings or a pair, since neither occurs again",
				p.sets.At(0), p.elements.At(0)),
				doubt.To("they are headings", "--header", "yes"), doubt.To("they are a pair", "--header", "no"))}
	}
	return r.build(&p.relation)
}

func (p *pairsReader) readRow(row table.Row) error {
	if row.Cell(p.Set) == "" && p.List != p.Set {
		return fmt.Errorf("expected a set in column %d, found an empty cell", p.Set+1)
	}
	if p.List != p.Set {
		return p.readPairsOf(text.FromCell(row.Cell(p.Set)), row)
	}
	if member := row.Cell(p.Element); member != "" {
		if _, err := p.elementSpellings.intern(&p.elements, text.FromCell(member)); err != nil {
			return err
		}
	}
	return eachName(row.Cell(p.Set), p.Split, func(name string) error { return p.readPairsOf(name, row) })
}

func (p *pairsReader) readPairsOf(name string, row table.Row) (err error) {
	if name != p.lastName || p.lastSet < 0 { // most tables list a set's rows together
		p.lastSet, err = p.setSpellings.intern(&p.sets, name)
		if err != nil {
			return err
		}
		p.lastName = name
		if int(p.lastSet) == len(p.costs) {
			p.costs, p.priced = append(p.costs, decimal.Whole(1)), append(p.priced, pricing{})
		}
	}
	err = cmp.Or(p.readCost(p.lastSet, row), p.columns.readRow(p.sets.At(int(p.lastSet)), row))
	if err != nil || row.Cell(p.Element) == "" {
		return err
	}
	covers, err := p.covers(row)
	if err != nil {
		return err
	}
	addMember := func(member string) error {
		element, err := p.elementSpellings.intern(&p.elements, member)
		if err != nil || !covers {
			return err
		}
		if p.amountsIn != nil {
			return p.addAmountIn(p.amountsIn, row, p.Amount, p.lastSet, element)
		}
		if p.reach != nil {
			p.reader.measure(&p.relation, p.distance)
		}
		return p.add(p.lastSet, element)
	}
	if p.List != p.Element {
		return addMember(text.FromCell(row.Cell(p.Element)))
	}
	return eachName(row.Cell(p.Element), p.Split, addMember)
}

func (p *pairsReader) readCost(set int32, row table.Row) error {
	cell, known := row.Cell(p.Cost), &p.priced[set]
	if cell == "" || cell == known.cell {
		return nil
	}
	cost, err := costInCell(p.notation, p.sets.At(int(set)), row, p.Cost)
	switch {
	case err != nil:
		return err
	case known.line == 0:
		p.costs[set], *known = cost, pricing{row.Line, strings.Clone(cell)}
	case cost != p.costs[set]:
		return fmt.Errorf("expected the cost that set %q has on line %d, found %q", p.sets.At(int(set)),
			known.line, cell)
	}
	return nil
}

func (p *pairsReader) covers(row table.Row) (bool, error) {
	if cell := row.Cell(p.Mark); p.HasCounts {
		count, isCount := row.Estimate(p.Mark)
		if !isCount && !table.IsOutOfReach(cell) || count < 0 {
			return false, fmt.Errorf("%s: expected an amount, found %s", p.Describe(p.Mark), text.Excerpt(cell))
		}
		return count > 0, nil
	} else if p.Mark != layout.None {
		covers, isMark := table.Mark(cell)
		if count, isCount := row.Estimate(p.Mark); !isMark && (!isCount || count < 1) {
			return false, fmt.Errorf("%s: expected a mark such as 1 or 0, or a count, found %s", p.Describe(p.Mark),
				text.Excerpt(cell))
		} else if isMark && !covers {
			return false, nil
		}
	}
	if p.reach == nil {
		return true, nil
	}
	distance, covers, err := p.reach.covers(row, p.Distance)
	p.distance = distance
	return covers, err
}

// pairRows lists a header and the pairs. A set with no elements gets a row with an empty cell.
func pairRows(p *model.Problem, cell func(name string) string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		row, members := []string{"set", "element", "cost"}, p.BySet()
		// With its cost, a set named "set" cannot pass for a repeat of the header.
		if _, clashes := p.Sets.Find("set"); p.Units == nil && !clashes {
			row = row[:2]
		}
		more := yield(row)
		// Where no set or no element is in two rows, such a name would pass for a list. A repeated row settles that.
		hasDivider := func(name string) bool { return strings.ContainsAny(name, ";|,") }
		repeats := p.Holders.Entries() <= max(p.Sets.Len(), p.Elements.Len()) &&
			(anyName(&p.Sets, hasDivider) || anyName(&p.Elements, hasDivider))
		for set := 0; set < p.Sets.Len() && more; set++ {
			copy(row, []string{cell(p.Sets.At(set)), "", p.Scale.Format(p.Cost(set))})
			elements := members.At(int32(set))
			for i := 0; i < max(len(elements), 1) && more; i++ {
				if len(elements) > 0 {
					row[1] = cell(p.Elements.At(int(elements[i])))
				}
				more = yield(row)
				if repeats && more && len(elements) > 0 {
					more, repeats = yield(row), false
				}
			}
		}
	}
}

func writePairs(out io.Writer, p *model.Problem) error {
	for row := range pairRows(p, text.Cell) {
		table.WriteRow(out, row...)
	}
	return nil
}

func writeXLSX(out io.Writer, p *model.Problem) error {
	rows := 0
	for row := range pairRows(p, text.SheetCell) {
		rows++
		if rows > table.MostSheetRows || max(len(row[0]), len(row[1])) > table.MostCellBytes {
			return fmt.Errorf("a sheet has at most %d rows, and %d characters in a cell", table.MostSheetRows,
				table.MostCellBytes)
		}
	}
	return table.WriteWorkbook(out, table.Sheet{Name: "pairs", Rows: pairRows(p, text.SheetCell), Numbers: []int{2}})
}
