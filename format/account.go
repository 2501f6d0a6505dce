package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// account is what a reader says it has understood.
type account struct {
	sets, elements string // where their names come from, or ""
	details        []string
}

// line returns the account of a problem, as File.ReadAs has it.
func (a *account) line(p *model.Problem) string {
	return strings.Join(append([]string{
		"read " + someOf("set", &p.Sets, a.sets) + " and " + someOf("element", &p.Elements, a.elements),
	}, a.details...), ", ")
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
