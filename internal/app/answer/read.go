package answer

import (
	"bufio"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
)

// Cover is a choice of sets that was read from an answer.
type Cover struct {
	Sets    []int
	Cost    string // what the answer claims, or ""
	Warning string
}

// line is a line of an answer that is not blank.
type line struct {
	number int
	text   string
}

type reader struct {
	problem *model.Problem
	lines   []line
	cover   Cover
}

// Read reads a cover of p in the given form or, if that is "", in whichever it has.
func Read(ctx context.Context, source io.Reader, p *model.Problem, form Form) (Cover, error) {
	raw := bufio.NewReader(source)
	if magic, _ := raw.Peek(len(table.WorkbookMagic)); string(magic) == table.WorkbookMagic || form == XLSX {
		return readSheet(ctx, raw, p)
	}
	input, err := text.Decode(ctx, raw)
	if err != nil {
		return Cover{}, err
	}
	r := &reader{problem: p}
	lines := text.NewLines(input)
	for lines.Next() {
		if trimmed := strings.TrimSpace(lines.Text); trimmed != "" {
			r.lines = append(r.lines, line{lines.Number, trimmed})
		}
	}
	if lines.Err() != nil {
		return Cover{}, lines.Err()
	}
	if form == "" {
		form = r.detect()
	}
	switch form {
	case JSON:
		err = r.readJSON()
	case CSV:
		err = r.readCSV()
	case Text:
		err = r.readText()
	case PACE:
		err = r.readPACE()
	case Names:
		err = r.readNames(r.lines)
	}
	return r.cover, err
}

func readSheet(ctx context.Context, source io.Reader, p *model.Problem) (Cover, error) {
	t, err := table.ReadWorkbook(ctx, source, "1")
	if err != nil {
		return Cover{}, err
	} else if len(t.Head) == 0 || !strings.EqualFold(t.Head[0].Cell(0), "set") {
		return Cover{}, errors.New(`line 1: expected the heading "set"`)
	}
	r := &reader{problem: p}
	for row, err := range t.Rows() {
		if err == nil && row.Line != t.Head[0].Line {
			err = r.add(row.Line, text.FromCell(row.Cell(0)))
		}
		if err != nil {
			return Cover{}, err
		}
	}
	return r.cover, nil
}

func (r *reader) detect() Form {
	if len(r.lines) == 0 {
		return Names
	}
	first := strings.ToLower(r.lines[0].text)
	_, firstIsSet := r.problem.Sets.Find(text.Unquote(r.lines[0].text))
	asNames, asPACE := *r, *r
	fitsNames := asNames.readNames(r.lines) == nil
	switch {
	case asPACE.readPACE() == nil:
		if !fitsNames || r.problem.Sets.IsNumbered() && !slices.IsSorted(asNames.cover.Sets) {
			return PACE
		}
		return r.settle(asPACE.cover.Sets)
	case firstIsSet:
		return Names
	case first[0] == '{':
		return JSON
	case strings.HasPrefix(first, "status:"):
		return Text
	case csvSeparator(first) != 0:
		return CSV
	case isPACEComment(first) && r.problem.Sets.IsNumbered():
		return PACE
	}
	return Names
}

// settle decides whether the first number of an answer is a count or a set. A
// cover that minic wrote has no needless set, so if the rest is a cover, it is a count.
func (r *reader) settle(rest []int) Form {
	form := PACE
	_, uncovered := verify.Cover(r.problem, rest)
	if len(slices.DeleteFunc(uncovered, r.problem.IsUncoverable)) > 0 {
		form = Names
	}
	r.cover.Warning = fmt.Sprintf("the first number could be a count (pace) or a set (names); read as %s", form)
	return form
}

func (r *reader) add(lineNumber int, name string) error {
	set, found := r.problem.Sets.Find(name)
	if !found {
		return fmt.Errorf("line %d: %w", lineNumber,
			&minic.UnknownSetError{Name: name, Nearest: r.problem.Sets.Nearest(name)})
	}
	r.cover.Sets = append(r.cover.Sets, set)
	return nil
}

func (r *reader) readNames(lines []line) error {
	for _, l := range lines {
		if err := r.add(l.number, text.Unquote(l.text)); err != nil {
			return err
		}
	}
	return nil
}

func isPACEComment(line string) bool { return line == "c" || strings.HasPrefix(line, "c ") }

func (r *reader) readPACE() error {
	lines := slices.DeleteFunc(slices.Clone(r.lines), func(l line) bool { return isPACEComment(l.text) })
	if len(lines) == 0 {
		return errors.New("expected the number of sets, found the end of the file")
	}
	if !isCount(lines[0].text, len(lines)-1) {
		return fmt.Errorf("line %d: expected the number of sets that follow, %d, found %s", lines[0].number,
			len(lines)-1, text.Excerpt(lines[0].text))
	}
	for _, l := range lines[1:] {
		number, err := strconv.Atoi(l.text)
		if err != nil || number < 1 || number > r.problem.Sets.Len() {
			return fmt.Errorf("line %d: expected a set from 1 to %d, found %s", l.number, r.problem.Sets.Len(),
				text.Excerpt(l.text))
		}
		r.cover.Sets = append(r.cover.Sets, number-1)
	}
	return nil
}

func (r *reader) readText() error {
	for i, l := range r.lines {
		key, value, _ := strings.Cut(l.text, ":")
		switch strings.ToLower(key) {
		case "cost":
			r.cover.Cost = strings.TrimSpace(value)
		case "sets":
			count, err := strconv.Atoi(strings.TrimSpace(value))
			rest := r.lines[i+1:]
			if err != nil || count < 0 || count > len(rest) || count < len(rest) && !startsSection(rest[count].text) {
				return fmt.Errorf("line %d: expected the number of sets that follow, found %s", l.number,
					text.Excerpt(l.text))
			}
			return r.readNames(rest[:count])
		}
	}
	return errors.New(`expected a line "sets: COUNT", found the end of the file`)
}

func startsSection(line string) bool {
	return strings.HasPrefix(line, "uncoverable:") || strings.HasPrefix(line, "missed:") || line == explanationHeading
}

// csvSeparator returns what follows "set" in a header, or 0 if the line is not the header.
func csvSeparator(header string) rune {
	header = strings.ToLower(strings.NewReplacer(`"`, "", " ", "").Replace(header))
	for _, separator := range ",;\t" {
		if strings.HasPrefix(header, "set"+string(separator)+"cost") {
			return separator
		}
	}
	return 0
}

func (r *reader) readCSV() error {
	if len(r.lines) == 0 || csvSeparator(r.lines[0].text) == 0 {
		return errors.New(`line 1: expected the header "set,cost"`)
	}
	separator := csvSeparator(r.lines[0].text)
	for _, l := range r.lines[1:] {
		records := csv.NewReader(strings.NewReader(l.text))
		records.Comma = separator
		record, err := records.Read()
		if err != nil {
			return fmt.Errorf("line %d: %w", l.number, errors.Unwrap(err))
		}
		if strings.TrimSpace(strings.Join(record, "")) == "" {
			continue
		}
		if err := r.add(l.number, text.FromCell(record[0])); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readJSON() error {
	var joined strings.Builder
	for _, l := range r.lines {
		joined.WriteString(l.text + "\n")
	}
	var stored struct {
		Status  string
		Cost    json.Number
		Sets    *[]string
		Version float64
	}
	switch err := json.Unmarshal([]byte(joined.String()), &stored); {
	case err != nil:
		return fmt.Errorf("expected an answer in JSON: %w", err)
	case stored.Version > version:
		return fmt.Errorf("expected an answer of version %d, found version %v, which needs a newer minic",
			version, stored.Version)
	case stored.Sets == nil:
		return errors.New(`expected an answer in JSON, found no "sets"`)
	case len(*stored.Sets) == 0 &&
		(stored.Status == minic.Infeasible.String() || stored.Status == minic.Unknown.String()):
		return fmt.Errorf("expected a cover, found the status %q", stored.Status)
	}
	r.cover.Cost = stored.Cost.String()
	for _, name := range *stored.Sets {
		if err := r.add(r.lines[0].number, name); err != nil {
			return err
		}
	}
	return nil
}
