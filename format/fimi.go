package format

import (
	"fmt"
	"io"
	"strconv"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// readFIMI reads a line of elements for each set, as in the data sets of frequent itemset mining.
func (r *reader) readFIMI() (*model.Problem, error) {
	var builder model.Builder
	renumbered := false
	err := r.eachLine(func(number int, line string) error {
		if line[0] == '#' {
			return nil
		}
		set := builder.Sets.Len() + 1
		if set != number && !renumbered {
			renumbered = true
			r.warn("line %d is set %d: blank lines and comments are not counted", number, set)
		}
		if err := builder.StartSet(strconv.Itoa(set), decimal.Whole(1)); err != nil {
			return err
		}
		return text.EachWord(withoutBrackets(line), builder.AddMember)
	})
	return buildSets(&builder, err)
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
