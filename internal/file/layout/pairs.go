package layout

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/table"
)

// asPairs proposes each likely choice of two columns of names.
func (s *survey) asPairs() (all []*proposal) {
	const mostCompared = 4
	set, element := s.named.set, s.named.element
	if set == None && element == None && NamesSetAndElement(s.header) {
		set, element = columnOf(s.header, "set"), columnOf(s.header, "element")
		if s.Shape == "" && s.header.Cell(0) == "" && s.columns[set].isMarks() && s.columns[element].isMarks() &&
			s.columns[0].isUnique() &&
			s.columns[set].numbers == len(s.body) && (!s.isIndex(0) || len(s.body) > 4 || len(s.columns) > 4) {
			return nil // they are two of a matrix's elements
		}
	}
	if set != None && element != None {
		return s.pairsOf(set, element, true)
	}
	names := s.spare(func(at int, c *column) bool {
		isAmount := c.has(priceRole|costRole|distanceRole|detailRole) && !c.has(setRole|elementRole) && c.isNumbers()
		return len(s.columns) == 2 ||
			!s.isIndex(at) && !isAmount && !c.has(notesRole) && (!c.has(markRole) || !c.isMarks())
	})
	switch {
	case set != None || element != None:
		for _, other := range names[:min(len(names), mostCompared)] {
			all = append(all, s.pairsOf(cmp.Or(set+1, other+1)-1, cmp.Or(element+1, other+1)-1, true)...)
		}
		return all
	case s.header.Line == 0 || len(names) < 2 || len(s.columns) == 3 && names[1] == 1:
		names = slices.DeleteFunc([]int{0, 1, 2}, func(at int) bool {
			return at < len(s.columns) && (s.columns[at].ignored || s.isNamed(at))
		})
		names = s.withThirdNames(names)
	}
	for j, second := range names[:min(len(names), mostCompared)] {
		for _, first := range names[:j] {
			all = append(all, s.pairsOf(first, second, false)...)
		}
	}
	return all
}

// withThirdNames returns the first two columns, and the third if it holds names too.
func (s *survey) withThirdNames(first []int) []int {
	if len(first) == 3 && len(s.columns) > 2 && s.header.Line > 0 {
		c := &s.columns[2]
		if !c.has(notesRole|priceRole|markRole) &&
			(c.isText() || c.has(elementRole) && !c.has(detailRole) && s.Radius == nil) {
			return first
		}
	}
	return first[:min(len(first), 2)]
}

// pairsOf proposes two columns as the sets and the elements, in that order unless the hints swap them.
func (s *survey) pairsOf(first, second int, explicit bool) []*proposal {
	for len(s.columns) <= max(first, second) {
		s.columns = append(s.columns, column{})
	}
	p, a, b := s.propose(Pairs, ""), &s.columns[first], &s.columns[second]
	p.Set, p.Element, p.Swap = first, second, explicit && s.Transpose
	if !explicit && (s.Transpose || stem(b.heading) == "set" || stem(a.heading) == "element") {
		p.Set, p.Element = second, first
	} else if !explicit && !s.Graph && a.roles&(setRole|elementRole) == elementRole && b.has(setRole) {
		p.warn("took the column %q for the sets, and %q for the elements; --transpose swaps them", a.heading, b.heading)
	}
	p.meaning = fmt.Sprintf("pairs of a set in %s and an element in %s", p.Describe(p.Set), p.Describe(p.Element))
	if len(s.columns) > 2 && !s.Transpose {
		p.flags = append(p.flags, "--set-column", p.Name(p.Set), "--element-column", p.Name(p.Element))
	}
	p.points = 4 + s.weighPairNames(a, b, explicit)
	p.Width = cmp.Or(s.header.Width(), max(len(s.columns), 3))
	p.UnsureOfHeader = !s.whole && len(s.body) > 0 && s.header.Line == 0 && s.Header == "" &&
		isWordy(s.body[0].Cell(0)) &&
		isWordy(s.body[0].Cell(1)) && len(s.columns) == 2
	p.Width = max(p.Width, first+1, second+1)
	p.misfit = len(s.columns) > p.Width || s.header.Line == 0 && len(s.columns) > 3 && !explicit
	s.findList(p)
	if a.isUnique() && a.filled > 1 && p.List == None && !explicit { // each would hold one element
		p.points -= 4
	}
	s.warnOfGraph(p)
	return s.withAmounts(p)
}

func (s *survey) weighPairNames(a, b *column, explicit bool) (points int) {
	switch {
	case explicit:
		return 12
	case arePairHeadings(a.roles, b.roles) || s.Graph && a.has(endRole) && b.has(endRole):
		points += 8
	case b.has(setRole | elementRole):
		points++
	}
	if !a.isUnique() {
		points += 3
	}
	for _, c := range []*column{a, b} {
		isYesOrNo := c.isMarks() && (c.denials > 0 && c.denials < c.filled || c.filled < len(s.body) && c.filled > 0)
		if isYesOrNo || c.isMeasures() {
			points -= 6
		} else if 4*c.filled < 3*len(s.body) && !c.has(setRole|elementRole) { // remarks leave gaps, and names seldom do
			points -= 5
		}
	}
	return points
}

// findList looks for cells that hold several names. They are suspected where their parts occur in other cells too.
func (s *survey) findList(p *proposal) {
	if s.Split == NoneWord {
		isBare := func(row table.Row) bool { return !strings.HasPrefix(row.Cell(p.Element), "[") }
		if len(s.body) > 0 && !slices.ContainsFunc(s.body, isBare) {
			p.warn("took each cell of %s for one name, though it is in the brackets of a list", p.Describe(p.Element))
		}
		return
	}
	first, second := min(p.Set, p.Element), max(p.Set, p.Element)
	if s.Split != "" {
		holds := func(at int) bool {
			return slices.ContainsFunc(s.body, func(row table.Row) bool {
				return strings.Contains(row.Cell(at), s.Split)
			})
		}
		p.Split, p.List = s.Split, p.Element
		if !holds(p.Element) && holds(p.Set) || p.Set == second && s.Transpose && holds(second) {
			p.List = p.Set
		}
		return
	}
	for _, side := range [][2]int{{second, first}, {first, second}} {
		list, isAlone := side[0], s.columns[side[1]].isUnique()
		for _, divider := range []string{";", "|", ",", "\n", "/", " "} {
			listed, shared := s.looksListed(list, divider, isAlone)
			if !listed {
				continue
			}
			asList := doubt.To("a cell holds a list", "--split", strings.ReplaceAll(divider, "\n", `\n`))
			if isAlone && (shared || !NamesSetAndElement(s.header)) {
				p.List, p.lacks = list, doubt.New(fmt.Sprintf("the cells of %s look like lists", p.Describe(list)),
					asList, doubt.To("each is one name", "--split", NoneWord))
			} else {
				p.warn("took each cell of %s for one name; if they are lists, give %s", p.Describe(list),
					doubt.Shell(asList.Flags))
			}
			return
		}
	}
}

// looksListed asks more of a divider that is common inside names, and of a column whose partner's names repeat.
func (s *survey) looksListed(at int, divider string, isAlone bool) (listed, sharesParts bool) {
	cellOf, wholes := map[string]string{}, map[string]bool{}
	for _, row := range s.body {
		wholes[row.Cell(at)] = true
	}
	divided, shared, standsAlone := 0, 0, false
	places := map[string]int{} // by part: 1 if it has been the last of several, and 2 if it has been another
	for cell := range wholes {
		parts := table.SplitList(cell, divider)
		if len(parts) > 1 {
			divided++
		}
		for i, part := range parts {
			places[part] |= min(len(parts)-i, 2)
			if other, seen := cellOf[part]; seen && other != cell {
				shared++
			}
			cellOf[part], standsAlone = cell, standsAlone || len(parts) > 1 && wholes[part]
		}
	}
	if divider == " " || divider == "/" || !isAlone {
		// Unlike those of a path, the parts of a list change their places.
		wanders := divider == "/" && slices.Contains(slices.Collect(maps.Values(places)), 3) && 2*shared > len(wholes)
		listed = isAlone && (wanders || divider == " " && shared > len(wholes)) ||
			standsAlone && (isAlone || divider != " " && divider != "/")
		return listed, wanders
	}
	return divided > 0 && (shared > 0 || divider != "," || strings.HasSuffix(s.columns[at].heading, "s")), shared > 0
}

// warnOfGraph speaks up if both columns draw on the same names, and no name is paired with itself.
func (s *survey) warnOfGraph(p *proposal) {
	a, b := &s.columns[p.Set], &s.columns[p.Element]
	areEnds := a.has(endRole) && b.has(endRole)
	if s.Graph || s.Radius != nil || !areEnds && a.wholes > 0 || NamesSetAndElement(s.header) {
		return
	}
	sets, shared := map[string]bool{}, ""
	for _, row := range s.body {
		sets[row.Cell(p.Set)] = true
		if row.Cell(p.Set) == row.Cell(p.Element) {
			return
		}
	}
	for _, row := range s.body {
		if sets[row.Cell(p.Element)] {
			shared = row.Cell(p.Element)
		}
	}
	if shared != "" || areEnds && s.header.Cell(p.Set) != "" {
		p.warn(
			"read the rows as pairs of a set and an element; if they are the edges of a graph, give --graph " +
				"dominating or --graph vertex-cover")
	}
}
