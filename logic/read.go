package logic

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// The limits on a PLA: the characters of a row, and the words of memory for all rows.
const maxRowWidth, maxWords = 20_000, 1 << 25

// cubeOverhead is the words that a cube takes beyond its bits.
const cubeOverhead = 4

// ReadError is a fault in a PLA, or a failure to read it.
type ReadError struct {
	Line int // from 1, or 0 if the fault is on no one line
	Err  error
}

func (e *ReadError) Error() string {
	if e.Line == 0 {
		return e.Err.Error()
	}
	return fmt.Sprintf("line %d: %v", e.Line, e.Err)
}

// Unwrap returns the cause.
func (e *ReadError) Unwrap() error { return e.Err }

// ReadPLA reads a function in the Berkeley PLA format. Compression and the text encoding are
// told from the content. Its errors are of type [*ReadError], and wrap the context's if that ends.
func ReadPLA(ctx context.Context, source io.Reader) (*Function, error) {
	decoded, err := text.Decode(ctx, source)
	if err != nil {
		return nil, &ReadError{Err: err}
	}
	r := &reader{
		lines: text.NewLines(decoded), inputs: -1, declaredRows: -1,
		Function: &Function{valueNames: map[int][]string{}},
	}
	err = r.lines.Each(r.readLine)
	if err == nil {
		err = r.end()
	}
	if err != nil {
		return nil, &ReadError{Line: r.lines.Number, Err: err}
	}
	if err := r.settle(ctx); err != nil {
		return nil, err
	}
	return r.Function, nil
}

// reader fills in a Function.
type reader struct {
	*Function
	lines *text.Lines

	inputs, outputs int // as .i and .o gave them
	// The letters of .type: f, d and r say that the on-set, the don't-cares and the off-set are listed.
	kind         string
	declaredRows int
	ended        bool
	unread       bool // a directive has looked at the current line, and left it

	width             int    // of a row, in characters
	row               []byte // the characters of an unfinished row
	rowLine, rows     int
	onLines, offLines []int
	dontCareLines     []int
}

func isBlank(c rune) bool { return unicode.IsSpace(c) }

func looksLikeRow(line string) bool {
	line, _, _ = strings.Cut(line, "#")
	return strings.Trim(line, "01234-~| \t") == ""
}

func (r *reader) warn(format string, args ...any) {
	r.warnings = append(r.warnings, fmt.Sprintf(format, args...))
}

func (r *reader) readLine(number int, line string) error {
	switch {
	case line[0] == '#':
		return nil
	case r.ended:
		return fmt.Errorf("expected nothing after the end of the PLA, found %s", text.Excerpt(line))
	case line[0] == '.':
		if err := r.unfinishedRow("a directive"); err != nil {
			return err
		}
		if err := r.readDirectives(strings.Fields(line)); err != nil || !r.unread {
			return err
		}
		r.unread = false
		return r.readLine(r.lines.Number, strings.TrimSpace(r.lines.Text))
	case r.space != nil:
		return r.readRows(number, line)
	case r.inputs >= 0 || r.outputs > 0 || looksLikeRow(line) || r.warnings != nil:
		return fmt.Errorf("expected .i and .o, or .mv, before the rows, found %s", text.Excerpt(line))
	}
	r.warn("line %d: %s was taken for a title", number, text.Excerpt(line))
	return nil
}

func (r *reader) unfinishedRow(found string) error {
	if len(r.row) == 0 {
		return nil
	}
	r.lines.Number = r.rowLine
	return fmt.Errorf("expected a row of %d characters, found %d and then %s", r.width, len(r.row), found)
}

func (r *reader) end() error {
	if r.space == nil {
		return fmt.Errorf("expected .i and .o, or .mv, found the end of the file")
	}
	if r.declaredRows >= 0 && r.declaredRows != r.rows {
		r.warn(".p says %d rows, and there are %d", r.declaredRows, r.rows)
	}
	if warning := r.lines.Warning(); warning != "" {
		r.warn("%s", warning)
	}
	return r.unfinishedRow("the end of the file")
}

// readRows takes in the characters of a line. A row may run over lines, and a line may hold several
// rows, but not both at once: that is what a row with a character too many or too few looks like.
func (r *reader) readRows(number int, line string) error {
	line, _, _ = strings.Cut(line, "#")
	endedRow, apart := false, false
	for _, c := range line {
		if c == '|' || isBlank(c) {
			apart = true
			continue
		}
		if len(r.row) == 0 {
			if endedRow && (!apart || r.rowLine != number) {
				return r.misfit()
			}
			r.rowLine = number
		}
		if allowed := r.allowedAt(len(r.row)); !strings.ContainsRune(allowed, c) {
			return fmt.Errorf("expected one of %s as character %d of the row, found %s",
				strings.Join(strings.Split(allowed, ""), " "), len(r.row)+1, text.Excerpt(string(c)))
		}
		r.row, apart = append(r.row, byte(c)), false
		if len(r.row) == r.width {
			if err := r.addRow(); err != nil {
				return err
			}
			endedRow = true
		}
	}
	if endedRow && len(r.row) > 0 {
		return r.misfit()
	}
	return nil
}

func (r *reader) misfit() error {
	if end := r.lines.Number; end != r.rowLine {
		r.lines.Number = r.rowLine
		return fmt.Errorf("expected a row of %d characters, found a shorter one: it would end inside line %d", r.width,
			end)
	}
	return fmt.Errorf("expected a row of %d characters, found a longer one", r.width)
}

func (r *reader) allowedAt(place int) string {
	switch {
	case place < r.space.Binary:
		return "-012"
	case place < r.width-r.space.Outputs:
		return "01"
	}
	return "01-~234"
}

func (r *reader) addRow() error {
	s, row := r.space, r.row
	r.row, r.rows = r.row[:0], r.rows+1
	if r.rows*(len(s.Full)+cubeOverhead) > maxWords {
		return fmt.Errorf("expected at most %d rows of this width, found more", r.rows-1)
	}
	term := s.Empty()
	for place, c := range row[:r.width-s.Outputs] {
		switch {
		case place >= s.Binary && c == '0':
		case place >= s.Binary:
			term.Set(place + s.Binary)
		case c == '0' || c == '1':
			term.Set(2*place + int(c-'0'))
		default:
			term.Set(2 * place)
			term.Set(2*place + 1)
		}
	}
	add := func(letter byte, marks string, cover *cube.Cover, lines *[]int) {
		outputs := row[r.width-s.Outputs:]
		if strings.IndexByte(cmp.Or(r.kind, "fd"), letter) < 0 || !bytes.ContainsAny(outputs, marks) {
			return
		}
		c := term.Clone()
		for output, mark := range outputs {
			if mark == marks[0] || mark == marks[1] {
				c.Set(s.OutputBit(output))
			}
		}
		if !s.IsVoid(c) {
			*cover, *lines = append(*cover, c), append(*lines, r.rowLine)
		}
	}
	add('f', "14", &r.on, &r.onLines)
	add('d', "-2", &r.dontCare, &r.dontCareLines)
	add('r', "03", &r.off, &r.offLines)
	return nil
}
