package layout

import (
	"errors"
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/file/doubt"
)

// asMatrix proposes a matrix with names in one column, and one with none.
func (s *survey) asMatrix() (all []*proposal) {
	names, leading := s.findNames()
	if s.Set != NoneWord && (s.Shape != Matrix || s.Header != "no" || s.named.set != None || !s.fits(&s.columns[0])) {
		p := s.matrixOf(names, leading)
		c := &s.columns[names]
		p.misfit = p.misfit || !c.isUnique() ||
			c.isMeasures() && !c.has(setRole|indexRole) && s.header.Cell(names) != ""
		p.flags = append(p.flags, "--set-column", p.Name(names))
		all = append(all, p)
	}
	if c := &s.columns[0]; s.named.set == None &&
		(s.Set == NoneWord || leading > 0 && (s.fits(c) || c.isNumbers()) && (s.header.Line == 0 || c.heading != "")) {
		p := s.matrixOf(None, 0)
		p.meaning, p.flags = p.meaning+", whose rows have no names", append(p.flags, "--set-column", NoneWord)
		p.points--
		if s.looksLikeIDs(c) {
			p.points -= 5
		}
		if s.Set == "" && s.Header != "no" {
			p.warn("took the table for a matrix whose rows have no names, and numbered them from 1")
		}
		all = append(all, p)
	}
	return all
}

// fits reports whether a column could be one of a matrix's cells.
func (s *survey) fits(c *column) bool {
	if s.hasNumericCells() {
		return c.numbers+c.farAway == c.filled
	}
	return c.isMarks()
}

func (s *survey) looksLikeIDs(c *column) bool {
	isBeyondTheCells := !slices.ContainsFunc(s.columns[1:], func(other column) bool { return other.most >= c.least })
	isHeaded := c.has(setRole|elementRole|indexRole) || slices.ContainsFunc(wordsOf(c.heading), func(word string) bool {
		return word == "id" || word == "code"
	})
	return c.wholes == c.filled && c.isUnique() && (isHeaded || c.filled > 2 && (c.counts || isBeyondTheCells))
}

// findNames returns the column of a matrix's names, among those that come before its cells, and how many those are.
func (s *survey) findNames() (names, leading int) {
	isLabel := func(at int) bool {
		c := &s.columns[at]
		isSerial := c.ascends && c.filled > 2 && c.most-c.least == float64(c.filled-1)
		isID := (c.has(setRole) || isSerial) && c.wholes == c.filled && c.isUnique() && c.most > 1 &&
			s.isIndex(0) && at == 1
		return c.ignored || isID || c.isText() && (2*c.filled > len(s.body) || c.has(notesRole))
	}
	for leading = 1; leading < len(s.columns)-1 && s.header.Line > 0 && isLabel(leading); {
		leading++
	}
	if s.named.set != None {
		return s.named.set, leading
	}
	if first := &s.columns[0]; s.header.Cell(0) != "" && s.fits(first) && !s.looksLikeIDs(first) && leading == 1 {
		// They may come after some cells.
		later := s.spare(func(_ int, c *column) bool {
			return c.isText() && c.isUnique() && c.filled == len(s.body) && !c.has(notesRole)
		})
		if len(later) == 1 && len(s.columns) > 3 {
			return later[0], 0
		}
	}
	for at := range leading {
		if c := &s.columns[at]; s.isSpare(at) && c.isUnique() && !c.has(notesRole) && (!s.isIndex(at) || leading == 1) {
			return at, leading
		}
	}
	return 0, leading
}

func (s *survey) matrixOf(names, leading int) *proposal {
	p := s.propose(Matrix, "a matrix")
	p.Set, p.points, p.Transpose = names, 4, s.Transpose
	if s.header.Line > 0 {
		p.Width = max(s.header.Width(), names+1)
	}
	for at := range p.Width {
		switch c := &s.columns[at]; {
		case at == names || c.ignored || s.isNamed(at) || at < leading && s.isIndex(at):
		case at < leading:
			p.warn("ignored %s", p.Describe(at))
			p.points -= 2
		case s.header.Line == 0 || !s.setAside(p, at):
			p.Cells = append(p.Cells, at)
		}
	}
	s.weighCells(p)
	corner := &s.columns[max(names, 0)]
	if names != None && corner.roles&(setRole|elementRole) == elementRole && !s.Transpose && p.Cost == None {
		p.warn("took the rows, headed %q, for the sets; if the columns are the sets, give --transpose", corner.heading)
	}
	return p
}

// setAside gives a meaning to a column of a matrix that holds no element's cells, and reports whether it is one.
func (s *survey) setAside(p *proposal, at int) bool {
	c := &s.columns[at]
	isAmounts := c.isNumbers() && (s.hasNumericCells() || !c.isMarks())
	switch {
	case c.heading == "" && c.filled == 0:
	case IsCostLabel(c.heading) && p.Cost == None && s.Cost == "":
		p.Cost = at
	case IsCostLabel(c.heading) && s.Cost != "", c.has(priceRole) && isAmounts && (s.Cost != "" || s.Unicost):
	case p.Cost == None && s.Cost == "" && isAmounts && columnOf(s.header, "cost") < 0 &&
		(c.has(priceRole) || c.has(costRole) && !s.hasNumericCells()):
		p.Cost = at
		p.warn("took the column %q for the costs; --unicost ignores them", c.heading)
	case c.isText() && at == p.Width-1 && len(p.Cells) > 1 && c.filled > 1 && c.distinct > 1 && s.hasNumericCells(),
		c.has(notesRole) && c.marks-c.denials+c.numbers == 0 && (c.filled > 0 || at == p.Width-1),
		c.has(detailRole|priceRole|costRole) && isAmounts:
		p.warn("ignored %s", p.Describe(at))
	case c.has(totalRole) &&
		(c.filled == 0 && at == p.Width-1 || isAmounts && !s.hasNumericCells() ||
			(isAmounts || IsTotalLabel(c.heading)) && s.summarises(p, at)):
		p.warn("ignored %s, which sums up the others", p.Describe(at))
	default:
		if c.has(totalRole) && at == p.Width-1 ||
			at == p.Width-1 && len(s.body) > 2 && s.summarises(p, at) && s.hasNumericCells() {
			p.warn("took %s for an element like the others; if it sums them up, give --ignore", p.Describe(at))
		}
		return false
	}
	return true
}

// summarises reports whether a column is, in each row, the same kind of summary of the other cells.
func (s *survey) summarises(p *proposal, at int) bool {
	possible := AnySummary
	for _, row := range s.body {
		var tally Tally
		for other := range s.columns {
			c := &s.columns[other]
			if other != p.Set && !c.has(totalRole|priceRole|notesRole|detailRole) && other != at && !c.ignored &&
				!s.isIndex(other) {
				tally.Add(row, other)
			}
		}
		possible &= tally.Matches(row, at)
	}
	return possible != 0 && len(s.columns) > 3
}

// weighCells judges the columns that a matrix has left.
func (s *survey) weighCells(p *proposal) {
	var all column
	for _, at := range p.Cells {
		c := &s.columns[at]
		all.filled += c.filled
		all.marks += c.marks
		all.denials += c.denials
		all.numbers += c.numbers
		all.farAway += c.farAway
	}
	isCornerBlank := s.header.Line > 0 && s.header.Cell(0) == ""
	switch {
	case isCornerBlank && (!s.isIndex(0) || all.isMarks() && s.Radius == nil && p.Set == 0) || len(p.Cells) > 2:
		p.points += 4
	case len(p.Cells) < 2:
		p.points -= 4
	}
	isVaried := all.denials > 0 || all.filled < len(p.Cells)*len(s.body)
	switch mostly := func(count int) bool { return 3*count >= 2*all.filled }; {
	case s.Amounts:
		p.misfit = !mostly(all.numbers + all.farAway)
	// A stray cell is better told by its place.
	case s.Radius == nil && mostly(all.marks) && all.marks >= all.numbers && isVaried:
		p.points += 2
	case s.Radius == nil && mostly(all.marks) && all.marks >= all.numbers:
	case s.Radius == nil && all.isNumbers():
		p.points -= 3
		p.meaning += " of distances, for example"
		p.flags = append(p.flags, "--radius", s.example(p.Cells...))
		p.lacks = s.notMarks(p)
	case s.Radius == nil || !mostly(all.numbers+all.farAway):
		p.misfit = s.Radius == nil || !all.isMarks()
	}
	if s.Radius != nil && !s.AreScores && all.isMarks() && all.filled > 1 && (*s.Radius >= 1 || all.numbers == 0) {
		p.lacks = errors.New("--radius is for distances, and the cells are marks such as 0 and 1; leave it out")
	}
	if s.header.Line == 0 {
		p.points -= 2
		if len(p.Cells) <= 2 && all.denials == 0 {
			p.points -= 3
		}
	}
}

// notMarks is the refusal of a matrix of numbers with no radius. If just a few columns are to blame, they may be no
// elements.
func (s *survey) notMarks(p *proposal) error {
	choices := []doubt.Choice{
		doubt.To("the cells are distances, for example", "--radius", s.example(p.Cells...)),
		doubt.To("they are amounts, and each element needs a share, for example", "--amounts", "--target", "30%"),
		doubt.To("they are scores, for example", "--at-least", s.example(p.Cells...)),
	}
	odd := slices.DeleteFunc(slices.Clone(p.Cells), func(at int) bool { return s.columns[at].isMarks() })
	if len(odd) == 1 && len(p.Cells) > 2 && s.header.Cell(odd[0]) != "" {
		name := p.Name(odd[0])
		choices = []doubt.Choice{
			doubt.To("it holds the costs", "--cost-column", name),
			doubt.To("it does not count", "--ignore", s.header.Cell(odd[0])),
		}
	}
	return doubt.New(fmt.Sprintf("expected marks such as 1 and 0, found other numbers in %s", p.Describe(odd[0])),
		choices...)
}
