package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// What info shows of the reading itself.
const shownSets, shownColumns, shownRunes = 3, 10, 24

type firstSet struct {
	Name     string      `json:"name"`
	Cost     json.Number `json:"cost"`
	Size     int         `json:"size"`
	Elements []string    `json:"first_elements"`
}

func firstSets(p *model.Problem) []firstSet {
	sets := make([]firstSet, min(p.Sets.Len(), shownSets))
	for set := range sets {
		sets[set] = firstSet{Name: p.Sets.At(set), Cost: json.Number(p.Scale.Format(p.Cost(set))), Elements: []string{}}
	}
	for element := range p.Elements.Len() {
		for _, set := range p.Holders.At(int32(element)) {
			if set >= shownSets {
				break
			}
			sets[set].Size++
			if sets[set].Size <= shownColumns {
				sets[set].Elements = append(sets[set].Elements, p.Elements.At(element))
			}
		}
	}
	return sets
}

func shortened(words []string, all int) (shown []string) {
	for _, word := range words[:min(len(words), shownColumns)] {
		if runes := []rune(word); len(runes) > shownRunes {
			word = string(runes[:shownRunes]) + "…"
		}
		shown = append(shown, text.Quote(word))
	}
	if all > shownColumns {
		shown = append(shown, "…")
	}
	return shown
}

func (d *description) writeReading(out io.Writer) {
	fmt.Fprintln(out, "first sets:")
	for _, set := range d.FirstSets {
		fmt.Fprintf(out, "  %s (%s): %s\n", text.Quote(set.Name), set.Cost,
			strings.Join(shortened(set.Elements, set.Size), ", "))
	}
	if d.Roles == nil {
		return
	}
	fmt.Fprintln(out, "first rows, under each column's role:")
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{d.Roles}, d.FirstRows...) {
		fmt.Fprintln(columns, "  "+strings.Join(shortened(row, len(row)), "\t"))
	}
	_ = columns.Flush() // the caller's writer keeps the failure
}
