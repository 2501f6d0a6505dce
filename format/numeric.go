package format

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// readNumeric tries each candidate among the formats that are nothing but numbers.
func (r *reader) readNumeric(candidates []Format) (*model.Problem, error) {
	all, err := r.tokenize(false, func(t *tokens) int { return tokenLimit(t, 0, model.MaxSets) })
	if err != nil {
		return nil, err
	}
	var fitting []Format
	var faults []string // of the formats that read furthest
	furthest, firstFault := -1, error(nil)
	for _, format := range candidates {
		c := &cursor{tokens: all}
		c.parseNumeric(format)
		switch {
		case c.fault == nil:
			fitting = append(fitting, format)
		case c.at > furthest:
			furthest, faults, firstFault = c.at, nil, c.fault
			fallthrough
		case c.at == furthest:
			faults = append(faults, fmt.Sprintf("as %s, %v", format, c.fault))
		}
	}
	const headerTokens = 2
	switch {
	case fitting != nil:
		return r.buildNumeric(all, fitting)
	case len(candidates) == 1:
		return nil, &Error{Line: all.line(furthest), Err: firstFault}
	case furthest < headerTokens && len(all.odd) > 0 || all.announcesTooMany():
		faults = []string{firstFault.Error()}
	case !slices.ContainsFunc(candidates, all.areLikely):
		return nil, doubt.New("found lines of numbers that add up in no format", all.otherMeanings()...)
	default:
		return nil, errorAt(all.line(furthest), "%s", strings.Join(faults, "; "))
	}
	return nil, &Error{Line: all.line(furthest), Err: doubt.New(strings.Join(faults, "; "), all.otherMeanings()...)}
}

// areLikely reports whether enough adds up for a fault to be one in a file of this format.
func (t *tokens) areLikely(format Format) bool {
	const convincing = 4
	c := &cursor{tokens: t, skipsBadCosts: true}
	c.parseNumeric(format)
	return c.lists >= convincing || c.lists > 0 && c.lists >= c.lacking
}

func (t *tokens) announcesTooMany() bool {
	return slices.ContainsFunc(t.list[:min(len(t.list), 2)],
		func(size token) bool { return size&valueMask > model.MaxSets })
}

// closed notes a list that has been read, or has a fault.
func (c *cursor) closed(announced int) {
	if c.fault == nil {
		c.lists++
	}
	c.lacking = announced - c.lists
}

// buildNumeric returns the problem on which all the formats that fit agree.
func (r *reader) buildNumeric(all *tokens, fitting []Format) (first *model.Problem, err error) {
	r.Format = fitting[0]
	for i, format := range fitting {
		c := &cursor{tokens: all, use: newMemory}
		if i == len(fitting)-1 {
			c.use = inPlace
		}
		switch problem := c.parseNumeric(format); {
		case c.fault != nil:
			return nil, c.fault
		case first == nil:
			first = problem
		case !first.Same(problem):
			return nil, doubt.New(fmt.Sprintf("the file fits both %s and %s, with different meanings",
				r.Format, format),
				doubt.To("it is "+string(r.Format), "--format", string(r.Format)), doubt.To("it is "+string(format),
					"--format", string(format)))
		}
	}
	return first, nil
}

// otherMeanings returns what else lines of numbers may be, by how many each has.
func (t *tokens) otherMeanings() []doubt.Choice {
	widths, width := map[int]bool{}, 0
	for i, word := range t.list[:min(len(t.list), 100_000)] {
		if word&startsLine != 0 && i > 0 {
			widths[width], width = true, 0
		}
		width++
	}
	isMarks := !slices.ContainsFunc(t.list, func(word token) bool { return word&^startsLine > 1 })
	switch {
	case len(widths) == 1 && (isMarks || widths[1]):
		return []doubt.Choice{
			doubt.To("it is a matrix with a row for each set", "--format", "matrix", "--header", "no"),
		}
	case len(widths) == 1 && widths[2]:
		return []doubt.Choice{
			doubt.To("each line is a set and an element", "--format", "pairs"),
			doubt.To("it is a graph to dominate", "--graph", string(Dominating)),
			doubt.To("it is a graph whose edges are to be covered", "--graph", string(VertexCover)),
		}
	}
	return []doubt.Choice{
		doubt.To("it is a graph of METIS", "--format", string(METIS)),
		doubt.To("each line is the elements of a set", "--format", "fimi"),
		doubt.To("each line is the sets of an element", "--format", "fimi", "--transpose"),
	}
}

func (c *cursor) parseNumeric(format Format) *model.Problem {
	switch format {
	case ORLib:
		return c.parseORLib()
	case Rail:
		return c.parseRail()
	default:
		return c.parseSteiner()
	}
}

func (c *cursor) parseORLib() *model.Problem {
	words := listing{
		"element", "a set", "sets",
		" (this format lists the sets of each element; rail lists the elements of each set)",
	}
	elements, sets := c.size("elements", model.MaxElements), c.size("sets", model.MaxSets)
	costs := make([]decimal.Decimal, 0, min(sets, len(c.list)))
	for len(costs) < sets && c.fault == nil {
		costs = append(costs, c.cost(len(costs)))
	}
	holders := c.newLists(elements)
	for holders.Len() < elements && c.fault == nil {
		c.countedItems(&holders, sets, words)
		c.closed(elements)
	}
	if !c.end(elements, "elements") {
		return nil
	}
	return c.finish(sets, holders, costs)
}

func (c *cursor) parseRail() *model.Problem {
	words := listing{
		"set", "an element", "elements",
		" (this format lists the elements of each set; orlib lists the sets of each element)",
	}
	elements, sets := c.size("elements", model.MaxElements), c.size("sets", model.MaxSets)
	costs, members := make([]decimal.Decimal, 0, min(sets, len(c.list))), c.newLists(sets)
	for len(costs) < sets && c.fault == nil {
		costs = append(costs, c.cost(len(costs)))
		c.countedItems(&members, elements, words)
		c.closed(sets)
	}
	if !c.end(sets, "sets") {
		return nil
	}
	problem := c.finish(sets, members.Transpose(elements), costs)
	problem.Members = members
	return problem
}

func (c *cursor) parseSteiner() *model.Problem {
	sets, elements := c.size("sets", model.MaxSets), c.size("elements", model.MaxElements)
	holders := c.newLists(elements)
	for holders.Len() < elements && c.fault == nil {
		c.lineItems(&holders, elements, 3, sets, listing{"element", "a set", "sets", ""})
		c.closed(elements)
	}
	if !c.end(elements, "elements") {
		return nil
	}
	return c.finish(sets, holders, nil)
}

func writeORLib(out io.Writer, p *model.Problem) error {
	fmt.Fprintln(out, p.Elements.Len(), p.Sets.Len())
	for set := range p.Sets.Len() {
		fmt.Fprintln(out, p.Scale.Format(p.Cost(set)))
	}
	for element := range int32(p.Elements.Len()) {
		fmt.Fprintln(out, p.Holders.Size(element)) // some readers want it on a line of its own
		writeNumbers(out, "", p.Holders.At(element), "")
	}
	return nil
}

func writeRail(out io.Writer, p *model.Problem) error {
	fmt.Fprintln(out, p.Elements.Len(), p.Sets.Len())
	members := p.BySet()
	for set := range int32(p.Sets.Len()) {
		writeNumbers(out, fmt.Sprint(p.Scale.Format(p.Cost(int(set))), " ", members.Size(set)), members.At(set), "")
	}
	return nil
}

func writeSteiner(out io.Writer, p *model.Problem) error {
	for element := range p.Elements.Len() {
		if count := p.Holders.Size(int32(element)); count != 3 {
			return fmt.Errorf("element %q is in %d sets, and not in 3", p.Elements.At(element), count)
		}
	}
	fmt.Fprintln(out, p.Sets.Len(), p.Elements.Len())
	writeHolders(out, p)
	return nil
}

func writeHolders(out io.Writer, p *model.Problem) {
	for element := range int32(p.Elements.Len()) {
		writeNumbers(out, "", p.Holders.At(element), "")
	}
}
