package logic

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minic-solver/minic/logic/internal/cube"
)

// Sum is a sum of products: terms, each of which feeds some outputs. It comes from [Solve] or [All].
type Sum struct {
	function *Function
	terms    cube.Cover
	rows     []string // the text of each term
}

// newSum puts the terms in the order of their rows, with 0 before 1 before a dash.
func newSum(function *Function, terms cube.Cover) Sum {
	type row struct {
		text string
		term cube.Cube
	}
	rows := make([]row, len(terms))
	for i, term := range terms {
		rows[i] = row{strings.ReplaceAll(function.space.Text(term), "-", "2"), term}
	}
	slices.SortFunc(rows, func(a, b row) int { return strings.Compare(a.text, b.text) })
	sum := Sum{function: function, rows: []string{}}
	for _, r := range rows {
		sum.terms, sum.rows = append(sum.terms, r.term), append(sum.rows, strings.ReplaceAll(r.text, "2", "-"))
	}
	return sum
}

// Terms returns the number of terms. One that feeds several outputs counts once.
func (s Sum) Terms() int { return len(s.terms) }

// Literals returns the number of inputs that each term depends on, added up.
func (s Sum) Literals() (literals int) {
	for _, term := range s.terms {
		literals += s.function.space.Literals(term)
	}
	return literals
}

// WrittenLiterals is [Sum.Literals] with each term counted for every output that it feeds, as the equations show it.
func (s Sum) WrittenLiterals() (literals int) {
	for _, term := range s.terms {
		space := s.function.space
		literals += space.Literals(term) * space.Values(term, space.Inputs)
	}
	return literals
}

// Cubes returns the terms as the rows of a PLA, such as "1-0 10".
func (s Sum) Cubes() []string { return slices.Clone(s.rows) }

// Phase returns "" if the terms are those of the function. Otherwise it has a character
// for each output: 0 where they are those of the complement, as .phase asked, and else 1.
func (s Sum) Phase() string {
	if s.function == nil {
		return ""
	}
	return s.function.phase
}

// write buffers what fill writes.
func (s Sum) write(out io.Writer, fill func(out io.Writer)) error {
	if err := checkArguments(s.function, 0); err != nil {
		return err
	}
	buffer := bufio.NewWriter(out)
	fill(buffer)
	return buffer.Flush()
}

// WritePLA writes the sum as a PLA. Outputs that are complemented are marked by comments, since
// .phase would ask the next reader to complement them again.
func (s Sum) WritePLA(out io.Writer) error {
	return s.write(out, func(out io.Writer) {
		f := s.function
		f.writeHeader(out)
		if f.phase != "" {
			fmt.Fprintf(out, "# These terms are the complement of each output that has phase 0.\n#.phase %s\n", f.phase)
		}
		fmt.Fprintln(out, ".p", len(s.rows))
		for _, row := range s.rows {
			fmt.Fprintln(out, row)
		}
		fmt.Fprintln(out, ".e")
	})
}

func (f *Function) writeHeader(out io.Writer) {
	s := f.space
	if s.Binary == s.Inputs {
		fmt.Fprintf(out, ".i %d\n.o %d\n", s.Inputs, s.Outputs)
	} else {
		fmt.Fprintf(out, ".mv %d %d", s.Inputs+1, s.Binary)
		for variable := s.Binary; variable <= s.Inputs; variable++ {
			fmt.Fprint(out, " ", s.Values(s.Full, variable))
		}
		fmt.Fprintln(out)
	}
	if f.inputNames != nil {
		fmt.Fprintln(out, ".ilb", strings.Join(f.inputNames, " "))
	}
	for variable := s.Binary; variable < s.Inputs; variable++ {
		if names := f.valueNames[variable]; names != nil {
			fmt.Fprintf(out, ".label var=%d %s\n", variable, strings.Join(names, " "))
		}
	}
	if names := f.valueNames[s.Inputs]; names != nil {
		fmt.Fprintln(out, ".ob", strings.Join(names, " "))
	}
}
