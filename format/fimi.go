package format

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// readFIMI reads a line of elements for each set, as in the data sets of frequent itemset mining.
func (r *reader) readFIMI() (*model.Problem, error) {
	var builder model.Builder
	renumbered := false
	var first []string
	err := r.eachLine(func(number int, line string) error {
		if line[0] == '#' {
			return nil
		}
		set := builder.Sets.Len() + 1
		if set == 1 {
			first = strings.Fields(line)
		}
		if set != number && !renumbered {
			renumbered = true
			r.warn("line %d is set %d: blank lines and comments are not counted", number, set)
		}
		if err := builder.StartSet(strconv.Itoa(set), decimal.Whole(1)); err != nil {
			return err
		}
		return text.EachWord(withoutBrackets(line), builder.AddMember)
	})
	if err == nil && announces(first, builder.Sets.Len()-1) {
		if r.Graph != "" {
			return nil, doubt.New("the first line counts the others, and so is no set",
				doubt.To("it is a header of METIS", "--format", string(METIS)))
		}
		r.object("took the first line for a set, though it seems to count the %d others", builder.Sets.Len()-1)
	}
	return buildSets(&builder, err)
}

// announces reports whether some words could be a header of a few sizes, among them the number of lines after it.
func announces(words []string, lines int) bool {
	const mostSizes, fewestLines = 3, 3
	isCount := func(word string) bool { return word == strconv.Itoa(lines) || word == strconv.Itoa(lines-1) }
	return len(words) <= mostSizes && lines >= fewestLines && slices.ContainsFunc(words[:min(len(words), 2)], isCount)
}

func writeFIMI(out io.Writer, p *model.Problem) error {
	members := p.BySet()
	for set := range int32(p.Sets.Len()) {
		if members.Size(set) == 0 {
			return fmt.Errorf("set %q has no elements", p.Sets.At(int(set)))
		}
	}
	for set := range int32(p.Sets.Len()) {
		writeNumbers(out, "", members.At(set), "")
	}
	return nil
}
