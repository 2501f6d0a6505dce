package format

import (
	"errors"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// isGMT reports whether each line has a name and then a web address, or the word that stands for none.
func isGMT(content []line) bool {
	isOther := func(l line) bool {
		cells := strings.SplitN(l.text, "\t", 3)
		return len(cells) < 3 || cells[1] == "" || lookOf(cells[1]) != addressLook && cells[1] != "na"
	}
	isLong := func(l line) bool { return strings.Count(strings.TrimSpace(l.text), "\t") > 2 }
	return !slices.ContainsFunc(content, isOther) && slices.ContainsFunc(content, isLong)
}

func (r *reader) readGMT() (*model.Problem, error) {
	var builder model.Builder
	r.account.sets, r.account.elements = "gene sets", "genes"
	r.account.details = append(r.account.details, "without the descriptions in the second cells")
	return buildSets(&builder, r.eachLine(func(_ int, line string) error {
		cells := strings.Split(line, "\t")
		if line[0] == '#' {
			return nil
		}
		if !strings.Contains(r.text.Text, "\t") {
			return errors.New("expected a name, a description and genes, between tabs, found no tab")
		}
		err := builder.StartSet(strings.TrimSpace(cells[0]), decimal.Whole(1))
		for _, cell := range cells[min(len(cells), 2):] {
			gene, _, _ := strings.Cut(strings.TrimSpace(cell), ",") // Enrichr may add a grade of membership
			if gene != "" && err == nil {
				err = builder.AddMember(gene)
			}
		}
		return err
	}))
}
