package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// account is what a reader says it has understood.
type account struct {
	sets, elements string // where their names come from, or ""
	details        []string
	rows           [][]string
	roles          []string
}

// line returns the account of a problem, as File.ReadAs has it.
func (a *account) line(p *model.Problem) string {
	sides := someOf("set", &p.Sets, a.sets) + " and " + someOf("element", &p.Elements, a.elements)
	if p.Markers != nil {
		sides = someOf("marker", &p.Sets, "") + " and " + someOf("sample", &p.Markers.Samples, "")
	}
	return strings.Join(append([]string{"read " + sides}, a.details...), ", ")
}

func someOf(noun string, names *model.Names, from string) string {
	const shown, longest = 2, 40
	if names.Len() != 1 {
		noun += "s"
	}
	var some []string
	for i := 0; i < min(names.Len(), shown) && !names.IsNumbered(); i++ {
		name := names.At(i)
		if runes := []rune(name); len(runes) > longest {
			name = string(runes[:longest]) + "…"
		}
		some = append(some, text.Quote(name))
	}
	if len(some) > 0 && names.Len() > shown {
		some = append(some, "…")
	}
	inside := strings.Join(slices.DeleteFunc([]string{from, strings.Join(some, ", ")},
		func(part string) bool { return part == "" }), ": ")
	return strings.TrimSuffix(fmt.Sprintf("%d %s (%s)", names.Len(), noun, inside), " ()")
}

// accountForTable keeps the first rows, and the role of each column.
func (r *reader) accountForTable(t *rows) {
	const shown = 5
	width := t.Header.Width()
	if t.Header.Line > 0 {
		r.account.rows = [][]string{t.Header.Cells[:width]}
	}
	for _, row := range t.table.Head[:min(len(t.table.Head), shown)] {
		r.account.rows, width = append(r.account.rows, row.Cells[:row.Width()]), max(width, row.Width())
	}
	r.account.roles = slices.Repeat([]string{"ignored"}, width)
	give := func(role string, columns ...int) {
		for _, column := range columns {
			if column >= 0 && column < width {
				r.account.roles[column] = role
			}
		}
	}
	set, element := "set", "element"
	if t.Swap || t.Transpose && t.Cost == layout.None {
		set, element = element, set
	}
	switch t.Shape {
	case layout.Lists:
		r.account.roles = slices.Repeat([]string{element}, width)
		give("ignored", t.Skipped...)
	case layout.Points:
		set = "place"
		give("north", t.North)
		give("east", t.East)
	default:
		give(element, append([]int{t.Element}, t.Cells...)...)
	}
	for _, c := range t.columns {
		give("rule", c.at)
	}
	give(set, t.Set)
	give("cost", t.Cost)
	give("weight", t.Weight)
	give("amount", t.Amount)
	give("mark", t.Mark)
	give(map[bool]string{false: "distance", true: "score"}[r.AtLeast != ""], t.Distance)
}
