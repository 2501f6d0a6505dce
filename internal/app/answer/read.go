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
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
)

// Cover is a choice of sets that was read from an answer.
type Cover struct {
	Sets    []int    // each as often as it is taken
	Cost    string   // what the answer claims, or ""
	Status  string   // likewise
	Gone    []string // the names of no set, if those are allowed
	Warning string
}

// line is a line of an answer that is not blank.
type line struct {
	number int
	text   string
}

type reader struct {
	problem    *model.Problem
	allowsGone bool
	lines      []line
	cover      Cover
}

// Read reads a cover of p in the given form or, if that is "", in whichever it has.
func Read(ctx context.Context, source io.Reader, p *model.Problem, form Form) (Cover, error) {
	return (&reader{problem: p}).read(ctx, source, form)
}

// ReadEarlier is Read for the answer to an earlier form of the problem, some of whose sets may be gone.
func ReadEarlier(ctx context.Context, source io.Reader, p *model.Problem) (Cover, error) {
	return (&reader{problem: p, allowsGone: true}).read(ctx, source, "")
}

func (r *reader) read(ctx context.Context, source io.Reader, form Form) (Cover, error) {
	raw := bufio.NewReader(source)
	if magic, _ := raw.Peek(len(table.WorkbookMagic)); string(magic) == table.WorkbookMagic || form == XLSX {
		return r.readSheet(ctx, raw)
	}
	input, err := text.Decode(ctx, raw)
	if err != nil {
		return Cover{}, err
	}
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

func (r *reader) readSheet(ctx context.Context, source io.Reader) (Cover, error) {
	t, err := table.ReadWorkbook(ctx, source, "1")
	if err != nil {
		return Cover{}, err
	} else if len(t.Head) == 0 || !strings.EqualFold(t.Head[0].Cell(0), "set") {
		return Cover{}, errors.New(`line 1: expected the heading "set"`)
	}
	for row, err := range t.Rows() {
		if err == nil && row.Line != t.Head[0].Line {
			err = r.addRecord(row.Line, t.Head[0].Cells, row.Cells)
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
	asNames.allowsGone = false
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
	uncovered := verify.Choose(r.problem, rest).Missed
	if len(slices.DeleteFunc(uncovered, r.problem.IsUncoverable)) > 0 {
		form = Names
	}
	r.cover.Warning = fmt.Sprintf("the first number could be a count (pace) or a set (names); read as %s", form)
	return form
}

func (r *reader) add(lineNumber int, name string) error {
	set, found := r.problem.Sets.Find(name)
	if !found && r.allowsGone {
		r.cover.Gone = append(r.cover.Gone, name)
		return nil
	}
	if !found {
		return fmt.Errorf("line %d: %w", lineNumber,
			&minic.UnknownSetError{Name: name, Nearest: r.problem.Sets.Nearest(name)})
	}
	r.cover.Sets = append(r.cover.Sets, set)
	return nil
}

func (r *reader) addTimes(lineNumber int, name, count string) error {
	times, err := strconv.Atoi(strings.TrimSpace(count))
	switch {
	case err != nil || times < 0 || times > matrix.MaxRepeat || len(r.cover.Sets)+times > model.MaxEntries:
		return fmt.Errorf("line %d: expected how often set %q is taken, found %s", lineNumber, name,
			text.Excerpt(count))
	case times > 1 && r.problem.Repeats == nil:
		return fmt.Errorf("line %d: set %q is taken %d times, and no set may repeat; --repeat allows that",
			lineNumber, name, times)
	}
	for i := 0; i < times && err == nil; i++ {
		err = r.add(lineNumber, name)
	}
	return err
}

func (r *reader) addRecord(lineNumber int, header, record []string) error {
	cells, count := table.Row{Cells: record}, "1"
	if strings.EqualFold(strings.TrimSpace(table.Row{Cells: header}.Cell(countColumn)), countHeading) {
		count = cells.Cell(countColumn)
	}
	return r.addTimes(lineNumber, text.FromCell(cells.Cell(0)), count)
}

// readCounted reads names, each of which may have its count.
func (r *reader) readCounted(lines []line) error {
	for _, l := range lines {
		name, count := l.text, "1"
		_, isSet := r.problem.Sets.Find(text.Unquote(name))
		if at := strings.LastIndex(name, timesMark); at > 0 && (!isSet || r.problem.Repeats != nil) {
			name, count = l.text[:at], l.text[at+len(timesMark):]
		}
		if err := r.addTimes(l.number, text.Unquote(name), count); err != nil {
			return err
		}
	}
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
		case "status":
			r.cover.Status = strings.TrimSpace(value)
		case "cost":
			r.cover.Cost = strings.TrimSpace(value)
		case "sets":
			count, err := strconv.Atoi(strings.TrimSpace(value))
			rest := r.lines[i+1:]
			if err != nil || count < 0 || count > len(rest) || count < len(rest) && !startsSection(rest[count].text) {
				return fmt.Errorf("line %d: expected the number of sets that follow, found %s", l.number,
					text.Excerpt(l.text))
			}
			return r.readCounted(rest[:count])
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
	var header []string
	for _, l := range r.lines {
		records := csv.NewReader(strings.NewReader(l.text))
		records.Comma = separator
		record, err := records.Read()
		if err != nil {
			return fmt.Errorf("line %d: %w", l.number, errors.Unwrap(err))
		}
		switch {
		case header == nil:
			header = record
		case strings.TrimSpace(strings.Join(record, "")) != "":
			err = r.addRecord(l.number, header, record)
		}
		if err != nil {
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
		Counts  []json.Number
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
	if stored.Counts == nil {
		stored.Counts = slices.Repeat([]json.Number{"1"}, len(*stored.Sets))
	}
	if len(stored.Counts) != len(*stored.Sets) {
		return fmt.Errorf("expected a count for each of the %d sets, found %d", len(*stored.Sets), len(stored.Counts))
	}
	r.cover.Cost, r.cover.Status = stored.Cost.String(), stored.Status
	for i, name := range *stored.Sets {
		if err := r.addTimes(r.lines[0].number, name, stored.Counts[i].String()); err != nil {
			return err
		}
	}
	return nil
}
