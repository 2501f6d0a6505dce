package table

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/text"
)

// Separators are the characters that can stand between cells, the least likely to be part of a name first.
const Separators = "\t;,"

// Two separators that are no character.
const (
	Spaces = ' ' // of plain columns: any run of spaces and tabs
	Digits = '0' // each digit is a cell
)

// mostQuotedBytes keeps an unclosed quote from swallowing a large file.
const mostQuotedBytes = 1 << 20

// ReadCSV reads lines of cells, quoted as in RFC 4180. Unlike encoding/csv, it can
// both allow spaces around quotes and refuse a quote that is never closed.
func ReadCSV(lines *text.Lines, separator byte) (*Table, error) {
	more := func() (string, bool) { ok := lines.Next(); return lines.Text, ok }
	var cells []string
	return New(separator, func() (Row, error) {
		for lines.Next() {
			if _, declares := declaredSeparator(lines.Text); declares && lines.Number == 1 ||
				separator == '|' && isRule(lines.Text) {
				continue
			}
			row := Row{Line: lines.Number}
			var err error
			cells, err = split(cells[:0], lines.Text, separator, more)
			row.Cells = cells
			if lines.Err() != nil {
				break
			} else if err != nil {
				return row, &Error{row.Line, err}
			}
			return row, nil
		}
		if lines.Err() != nil {
			return Row{}, &Error{lines.Number, lines.Err()}
		}
		return Row{}, io.EOF
	})
}

// split cuts a line into cells. A quoted cell may go on in more lines.
func split(cells []string, line string, separator byte, more func() (string, bool)) ([]string, error) {
	switch separator {
	case Spaces:
		return appendWords(cells, line)
	case Digits:
		return slices.AppendSeq(cells, strings.SplitSeq(strings.TrimSpace(line), "")), nil
	}
	if strings.IndexByte(line, '"') < 0 {
		start := 0
		for i := range len(line) {
			if line[i] == separator {
				cells, start = append(cells, trimmed(line[start:i])), i+1
			}
		}
		return append(cells, trimmed(line[start:])), nil
	}
	for {
		cell, rest, goesOn := strings.Cut(line, string(rune(separator)))
		if strings.HasPrefix(strings.TrimSpace(cell), `"`) {
			var err error
			cell, line, err = cutQuoted(line[strings.IndexByte(line, '"')+1:], more)
			if err != nil {
				return nil, err
			}
			var stray string
			stray, rest, goesOn = strings.Cut(line, string(rune(separator)))
			if strings.TrimSpace(stray) != "" {
				return nil, fmt.Errorf("expected %q after the quoted cell %s, found %s", separator, text.Excerpt(cell),
					text.Excerpt(stray))
			}
		}
		cells, line = append(cells, strings.TrimSpace(cell)), rest
		if !goesOn {
			return cells, nil
		}
	}
}

// appendWords takes quotes as R writes them.
func appendWords(cells []string, line string) ([]string, error) {
	if !strings.Contains(line, `"`) {
		return slices.AppendSeq(cells, strings.FieldsSeq(line)), nil
	}
	for line = strings.TrimSpace(line); line != ""; line = strings.TrimSpace(line) {
		word := line[:strings.IndexFunc(line+" ", unicode.IsSpace)]
		rest := line[len(word):]
		if line[0] == '"' {
			var err error
			word, rest, err = cutQuoted(line[1:], func() (string, bool) { return "", false })
			if err != nil {
				return nil, err
			}
		}
		cells, line = append(cells, word), rest
	}
	return cells, nil
}

// isRule reports whether a line is one such as |---|---|, which a printed table has under its headings.
func isRule(line string) bool {
	return strings.Contains(line, "--") && strings.ContainsAny(line, "|+") && strings.Trim(line, "|+-:= \t") == ""
}

// printedSeparator returns that of a table as Markdown, a database or R prints it, or 0.
func printedSeparator(lines []string) byte {
	switch {
	case len(lines) < 2:
	case slices.ContainsFunc(lines[:min(len(lines), 4)], isRule) && strings.Contains(lines[len(lines)/2], "|"):
		return '|'
	case strings.HasPrefix(lines[0], `"`) && strings.Contains(lines[0], `" "`) &&
		!strings.ContainsAny(lines[0], Separators+":"):
		return Spaces
	}
	return 0
}

// IsPrinted reports whether some first lines are those of such a table.
func IsPrinted(lines []string) bool { return printedSeparator(lines) != 0 }

func areDigits(lines []string) bool {
	isOther := func(line string) bool {
		digits := strings.TrimSpace(line)
		return strings.Trim(digits, "01") != "" || len(digits) != len(strings.TrimSpace(lines[0])) || len(digits) < 2
	}
	return len(lines) > 0 && !slices.ContainsFunc(lines, isOther)
}

func trimmed(cell string) string {
	if cell == "" || cell[0]-'!' < 0x5f && cell[len(cell)-1]-'!' < 0x5f { // visible ASCII
		return cell
	}
	return strings.TrimSpace(cell)
}

// SplitList returns the names in a cell that holds a list, perhaps in brackets and quotes, as Python prints one.
func SplitList(cell, divider string) (names []string) {
	inner, bracketed := text.CutBrackets(cell)
	for name := range strings.SplitSeq(inner, divider) {
		name = strings.TrimSpace(name)
		if unquoted, rest, quoted, _ := text.CutQuoted(name); bracketed && quoted && rest == "" {
			name = unquoted
		}
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

func cutQuoted(line string, more func() (string, bool)) (cell, rest string, err error) {
	for {
		part, after, closed := strings.Cut(line, `"`)
		cell += part
		switch {
		case len(cell) > mostQuotedBytes:
		case strings.HasPrefix(after, `"`):
			cell, line = cell+`"`, after[1:]
			continue
		case closed:
			return cell, after, nil
		default:
			var ok bool
			line, ok = more()
			if ok {
				cell += "\n"
				continue
			}
		}
		return "", "", fmt.Errorf("expected a closing quote, found none after %s", text.Excerpt(cell))
	}
}

// declaredSeparator reads the line "sep=;", which Excel understands.
func declaredSeparator(line string) (byte, bool) {
	line = strings.Trim(line, `" `)
	if len(line) == len("sep=;") && strings.EqualFold(line[:4], "sep=") && line[4] < 0x80 && line[4] != '"' {
		return line[4], true
	}
	return 0, false
}

// Splits reports whether a separator cuts a line into cells, rather than being stray space beside another.
func Splits(line string, separator byte) bool {
	cells, _ := split(nil, line, separator, func() (string, bool) { return `"`, true })
	row := Row{Cells: cells}
	if separator != '\t' {
		return len(cells) > 1
	}
	last := row.Cell(row.Width() - 1)
	if row.Width()-row.Indent() < 2 || row.Width() == 0 {
		return len(cells) > 1 && !strings.ContainsAny(last, ",;")
	}
	first := row.Cell(row.Indent())
	return !strings.ContainsAny(first[len(first)-1:]+last[:1], ",;")
}

// ErrNoSeparator means that no line has cells.
var ErrNoSeparator = errors.New(
	"expected cells between commas, semicolons or tabs, found none; name another separator with --separator")

// FindSeparator returns the separator that splits the most of some first lines.
func FindSeparator(lines []string) (byte, error) {
	if len(lines) > 0 {
		if separator, declared := declaredSeparator(lines[0]); declared {
			return separator, nil
		}
	}
	if separator := printedSeparator(lines); separator != 0 {
		return separator, nil
	}
	if areDigits(lines) {
		return Digits, nil
	}
	var best byte
	most := 0
	for _, separator := range []byte(Separators) {
		count := 0
		for _, line := range lines {
			if Splits(line, separator) {
				count++
			}
		}
		if count > most {
			best, most = separator, count
		} else if count == most && best == ';' && commasAlsoFit(lines) {
			return 0, doubt.New("both commas and semicolons could separate the cells",
				doubt.To("commas do", "--separator", "comma"), doubt.To("semicolons do", "--separator", "semicolon"))
		}
	}
	if most == 0 {
		return 0, ErrNoSeparator
	}
	return best, nil
}

// commasAlsoFit reports whether every line has a comma that is neither a decimal comma nor that of a phrase.
func commasAlsoFit(lines []string) bool {
	ordinary := regexp.MustCompile(`\d,\d|, `)
	for _, line := range lines {
		if Splits(line, ';') && !Splits(ordinary.ReplaceAllString(line, ""), ',') {
			return false
		}
	}
	return true
}

// WriteRow writes cells as a line of CSV. It also quotes those that hold another separator.
func WriteRow(out io.Writer, cells ...string) {
	var line []byte
	for _, cell := range cells {
		if strings.ContainsAny(cell, Separators+`":`) {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		line = append(append(line, cell...), ',')
	}
	fmt.Fprintf(out, "%s\n", line[:len(line)-1])
}
