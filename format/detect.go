package format

import (
	"bufio"
	"bytes"
	"errors"
	"strings"

	"github.com/minic-solver/minic/internal/text"
)

var errEmpty = errors.New("expected a problem, found an empty file")

// detect returns the formats that the start of the input allows. Only the
// formats that are nothing but numbers cannot be told apart by their start.
func detect(input *bufio.Reader) ([]Format, error) {
	head, err := text.Peek(input, text.HeadBytes)
	if err != nil {
		return nil, err
	}
	var firstComment string // of the PACE kind; it may turn out to be a set whose name starts with c
	var commented int
	lines := text.NewLines(bytes.NewReader(head))
	for lines.Next() {
		line := strings.TrimSpace(lines.Text)
		content, _, _ := strings.Cut(line, " #")
		words := strings.Fields(strings.ToLower(content[:min(len(content), 80)]))
		switch {
		case len(words) == 0 || line[0] == '#':
		case words[0][0] == 'c':
			if commented == 0 {
				firstComment, commented = line, lines.Number
			}
		case strings.Contains(content, ":"):
			return []Format{Sets}, nil
		case len(words) > 1 && words[0] == "p" && words[1] == "ds":
			return []Format{GR}, nil
		case words[0] == "p":
			return []Format{HGR}, nil
		case commented > 0:
			return setsOrUnknown(firstComment, commented)
		case strings.Trim(words[0], "+-.0123456789") == "":
			return []Format{ORLib, Rail, Steiner}, nil
		default:
			return setsOrUnknown(line, lines.Number)
		}
	}
	switch {
	case lines.Err() != nil:
		return nil, lines.Err()
	case commented > 0:
		return setsOrUnknown(firstComment, commented)
	case len(head) == text.HeadBytes:
		return nil, errors.New("found only comments and blank lines at the start; name the format with --format")
	}
	return nil, errEmpty
}

func setsOrUnknown(line string, number int) ([]Format, error) {
	if strings.Contains(line, ":") {
		return []Format{Sets}, nil
	}
	return nil, errorAt(number, `expected the start of a known format (two sizes, "p hs", "p ds" or "name: elements"), found %s`,
		text.Excerpt(line))
}
