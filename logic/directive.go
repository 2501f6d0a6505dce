package logic

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// words is what is left of a line of directives.
type words []string

func (w *words) take() (word string) {
	if len(*w) == 0 || (*w)[0][0] == '#' {
		return ""
	}
	word, *w = (*w)[0], (*w)[1:]
	return word
}

func (w *words) number(what string, least, most int) (int, error) {
	word := w.take()
	n, err := strconv.Atoi(word)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("expected %s, from %d to %d, found %s", what, least, most, found(word))
	}
	return n, nil
}

func found(word string) string {
	if word == "" {
		return "the end of the line"
	}
	return text.Excerpt(word)
}

func (r *reader) readDirectives(line words) error {
	for directive := line.take(); directive != ""; {
		if err := r.readDirective(strings.ToLower(directive), &line); err != nil {
			return fmt.Errorf("%s: %w", text.Excerpt(directive), err)
		}
		next := line.take()
		if next != "" && next[0] != '.' {
			return fmt.Errorf("%s: expected the end of the line, found %s", text.Excerpt(directive), text.Excerpt(next))
		}
		directive = next
	}
	return nil
}

func (r *reader) readDirective(directive string, line *words) (err error) {
	switch directive {
	case ".i", ".o":
		return r.readSize(directive, line)
	case ".mv":
		return r.readSizes(line)
	case ".type":
		return r.readType(line.take())
	case ".p":
		r.declaredRows, err = line.number("the number of rows", 0, 1<<31-1)
		return err
	case ".e", ".end":
		r.ended = true
		return nil
	case ".ilb", ".ob", ".olb", ".label", ".phase":
		if r.space == nil {
			return errors.New("expected .i and .o, or .mv, before it")
		}
		return r.readLabels(directive, line)
	}
	return errors.New(
		"this directive is not supported; those that are: .i .o .mv .ilb .ob .olb .label .type .phase .p .e .end")
}

var errRepeated = errors.New("this was already given")

func (r *reader) readSize(directive string, line *words) (err error) {
	switch {
	case r.space != nil, directive == ".i" && r.inputs >= 0, directive == ".o" && r.outputs > 0:
		return errRepeated
	case directive == ".i":
		r.inputs, err = line.number("the number of inputs", 0, maxRowWidth/2)
	default:
		r.outputs, err = line.number("the number of outputs", 1, maxRowWidth/2)
	}
	if err == nil && r.inputs >= 0 && r.outputs > 0 {
		r.space, r.width = cube.NewSpace(r.inputs, nil, r.outputs), r.inputs+r.outputs
	}
	return err
}

func (r *reader) readSizes(line *words) error {
	if r.space != nil || r.inputs >= 0 || r.outputs > 0 {
		return errRepeated
	}
	variables, err := line.number("the number of variables", 1, maxRowWidth)
	if err != nil {
		return err
	}
	binary, err := line.number("the number of binary variables", 0, variables-1)
	values := make([]int, variables-binary)
	r.width = binary
	for i := 0; i < len(values) && err == nil; i++ {
		if len(*line) > 0 && (*line)[0][0] == '-' {
			return errors.New("symbolic variables, which have a negative size, are not supported")
		}
		values[i], err = line.number(fmt.Sprint("the size of variable ", binary+i), 1, maxRowWidth-r.width)
		r.width += values[i]
	}
	if err == nil {
		r.space = cube.NewSpace(binary, values[:len(values)-1], values[len(values)-1])
	}
	return err
}

func (r *reader) readType(kind string) error {
	switch {
	case r.kind != "":
		return errRepeated
	case r.rows > 0:
		return errors.New("expected it before the first row")
	case !slices.Contains([]string{"f", "r", "fd", "fr", "dr", "fdr"}, strings.ToLower(kind)):
		return fmt.Errorf("expected f, r, fd, fr, dr or fdr, found %s", found(kind))
	}
	r.kind = strings.ToLower(kind)
	return nil
}

func (r *reader) readLabels(directive string, line *words) (err error) {
	s := r.space
	variable := s.Inputs
	switch directive {
	case ".phase":
		return r.readPhase(line)
	case ".ilb":
		if r.inputNames != nil {
			return errRepeated
		}
		r.inputNames, err = r.readNames(line, s.Binary, "x")
		return err
	case ".label":
		word := line.take()
		variable, err = strconv.Atoi(strings.TrimPrefix(word, "var="))
		if err != nil || !strings.HasPrefix(word, "var=") || variable < s.Binary || variable > s.Inputs {
			return fmt.Errorf("expected var=N, with N from %d to %d, found %s", s.Binary, s.Inputs, found(word))
		}
	}
	if r.valueNames[variable] != nil {
		return errRepeated
	}
	first, end := s.Bits(variable)
	prefix := "f"
	if variable < s.Inputs {
		prefix = fmt.Sprint("x", variable, "_")
	}
	r.valueNames[variable], err = r.readNames(line, end-first, prefix)
	return err
}

func (r *reader) readPhase(line *words) error {
	if r.phase != "" {
		return errRepeated
	}
	for len(r.phase) < r.space.Outputs && len(*line) > 0 && (*line)[0][0] != '#' {
		r.phase += line.take()
	}
	if len(r.phase) != r.space.Outputs || strings.Trim(r.phase, "01") != "" {
		return fmt.Errorf("expected a 0 or 1 for each of %d outputs, found %s", r.space.Outputs, found(r.phase))
	}
	return nil
}

// readNames reads so many names. They may run on over lines that do not look like anything else,
// and the missing ones are numbered. (espresso takes the rows that follow for them.)
func (r *reader) readNames(line *words, count int, prefix string) (names []string, err error) {
	began := r.lines.Number
	for len(names) < count {
		if name := line.take(); name != "" {
			names = append(names, name)
			continue
		}
		if !r.lines.Next() {
			break
		}
		*line = strings.Fields(r.lines.Text)
		if len(*line) > 0 && (*line)[0][0] != '#' && ((*line)[0][0] == '.' || looksLikeRow(r.lines.Text)) {
			*line, r.unread = nil, true
			break
		}
	}
	if err := checkNames(names); err != nil {
		r.lines.Number = began
		return nil, err
	}
	if len(names) < count {
		r.warn("line %d: expected %d names, found %d; the rest are numbered", began, count, len(names))
	}
	for given := slices.Clone(names); len(names) < count; {
		name := fmt.Sprint(prefix, len(names))
		for slices.Contains(given, name) {
			name += "_"
		}
		names = append(names, name)
	}
	return names, nil
}
