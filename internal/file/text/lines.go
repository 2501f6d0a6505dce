package text

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// maxLineBytes keeps a small compressed file from filling the memory with one line.
const maxLineBytes = 128 << 20

// Lines reads decoded text line by line. LF, CRLF and CR all end a line.
type Lines struct {
	Number int    // of the current line, from 1
	Text   string // the current line

	legacy  int // the first line that was not UTF-8, or 0
	scanner *bufio.Scanner
	err     error
}

// NewLines returns a reader that stands before the first line.
func NewLines(input io.Reader) *Lines {
	scanner := bufio.NewScanner(input)
	scanner.Buffer(nil, maxLineBytes)
	searched := 0 // bytes that are known to hold no end of line
	scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		end := searched + lineLength(data[searched:])
		if !atEOF && (end == len(data) || end == len(data)-1 && data[end] == '\r') {
			searched = end
			return 0, nil, nil
		}
		searched = 0
		switch {
		case len(data) == 0:
			return 0, nil, nil
		case bytes.HasPrefix(data[end:], []byte("\r\n")):
			return end + 2, data[:end], nil
		}
		return min(end+1, len(data)), data[:end], nil
	})
	return &Lines{scanner: scanner}
}

// lineLength looks at a stretch at a time, so that a file with only one kind of line end is not searched whole for the
// other.
func lineLength(data []byte) int {
	const stretch = 256
	for from := 0; from < len(data); from += stretch {
		part := data[from:min(from+stretch, len(data))]
		feed := bytes.IndexByte(part, '\n')
		if feed >= 0 {
			part = part[:feed]
		}
		if end := bytes.IndexByte(part, '\r'); end >= 0 {
			return from + end
		} else if feed >= 0 {
			return from + feed
		}
	}
	return len(data)
}

// Next moves to the next line. When it returns false, see Err.
func (l *Lines) Next() bool {
	if l.err != nil {
		return false
	}
	// After a failed read the scanner would hand over a line that was cut short.
	if !l.scanner.Scan() || l.scanner.Err() != nil {
		l.err = l.scanner.Err()
		if errors.Is(l.err, bufio.ErrTooLong) {
			l.Number++
			l.err = fmt.Errorf("expected a line of at most %d MiB, found a longer one", maxLineBytes>>20)
		}
		return false
	}
	l.Number++
	line := l.scanner.Bytes()
	if bytes.IndexByte(line, 0) >= 0 {
		l.err = ErrBinary
		return false
	}
	if !utf8.Valid(line) {
		line, l.err = charmap.Windows1252.NewDecoder().Bytes(line)
		if l.legacy == 0 {
			l.legacy = l.Number
		}
	}
	// Joined files have a byte-order mark in the middle, and DOS ends a file with Ctrl-Z.
	l.Text = strings.TrimSuffix(strings.TrimPrefix(string(line), byteOrderMark), "\x1a")
	return l.err == nil
}

// Warning says what had to be assumed about the encoding so far, or is "".
func (l *Lines) Warning() string {
	if l.legacy == 0 {
		return ""
	}
	return fmt.Sprintf("line %d is not UTF-8, and was read as Windows-1252", l.legacy)
}

// Err returns what ended the reading, if it was not the end of the input.
func (l *Lines) Err() error { return l.err }

// Each hands visit each line that is not blank, trimmed. After an error, Number is its line.
func (l *Lines) Each(visit func(number int, line string) error) (err error) {
	for err == nil && l.Next() {
		if line := strings.TrimSpace(l.Text); line != "" {
			err = visit(l.Number, line)
		}
	}
	return cmp.Or(err, l.err)
}

// EachLine decodes a file, and visits its lines as Each does. Errors get the file's name and the line.
func EachLine(ctx context.Context, name string, source io.Reader, visit func(number int, line string) error) error {
	decoded, err := Decode(ctx, source)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	lines := NewLines(decoded)
	if err := lines.Each(visit); err != nil {
		return fmt.Errorf("%s: line %d: %w", name, lines.Number, err)
	}
	return nil
}
