// Package deck reads and punches the card decks of the 1978 programs, and prints their listing.
package deck

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
)

// The layout of a card.
const (
	cardColumns = 80
	dataColumns = 72 // the rest is for sequence numbers, except on cards of wideFields
	narrow      = 4  // columns in a field of a list
	broad       = 5  // and in a field of the (M,N) and PARAMETER cards
	listFields  = dataColumns / narrow
	wideFields  = cardColumns / narrow
	maxNarrow   = 9999
	maxBroad    = 99999
)

// Error is a fault in a card.
type Error struct {
	Line        int
	First, Last int // its columns, from 1, or 0 for the whole card
	Err         error
}

// Detail is the message without the line.
func (e *Error) Detail() error {
	if e.First == 0 {
		return e.Err
	}
	return fmt.Errorf("columns %d-%d: %w", e.First, e.Last, e.Err)
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Detail()) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// card is a line of a deck, without its trailing blanks.
type card struct {
	line    int
	columns []rune
}

// field is a number, and where it stood.
type field struct{ value, line, first, last int }

func (f field) errorf(format string, args ...any) error {
	return &Error{f.line, f.first, f.last, fmt.Errorf(format, args...)}
}

// span returns the text of the columns from first to last, padded with blanks.
func (c card) span(first, last int) string {
	held := c.columns[min(first-1, len(c.columns)):min(last, len(c.columns))]
	return string(held) + strings.Repeat(" ", last-first+1-len(held))
}

func (c card) isBlank() bool { return strings.TrimSpace(c.span(1, dataColumns)) == "" }

// numbers reads the first count fields, and requires the other data columns to be blank or zero.
func (c card) numbers(count, width int, what string) ([]field, error) {
	fields := make([]field, count)
	for i := range fields {
		f := field{line: c.line, first: i*width + 1, last: (i + 1) * width}
		if punched := c.span(f.first, f.last); strings.Trim(punched, " ") != "" {
			var err error
			f.value, err = strconv.Atoi(strings.TrimLeft(punched, " "))
			if err != nil {
				return nil, f.errorf("expected %s, as a right-justified whole number, found %q", what, punched)
			}
		}
		fields[i] = f
	}
	if first := count*width + 1; first <= dataColumns {
		if rest := c.span(first, dataColumns); strings.Trim(rest, " 0") != "" {
			return nil, field{0, c.line, first, dataColumns}.errorf("expected blanks after %s, found %s", what,
				text.Excerpt(strings.TrimSpace(rest)))
		}
	}
	return fields, nil
}

// hopper feeds cards.
type hopper struct {
	lines *text.Lines
	held  *card // one that was put back
}

// next returns the next card, or io.EOF.
func (h *hopper) next() (card, error) {
	if held := h.held; held != nil {
		h.held = nil
		return *held, nil
	}
	if !h.lines.Next() {
		if err := h.lines.Err(); err != nil {
			return card{}, &Error{Line: max(h.lines.Number, 1), Err: err}
		}
		return card{}, io.EOF
	}
	c := card{h.lines.Number, []rune(strings.TrimRight(strings.ReplaceAll(h.lines.Text, "\u00a0", " "), " \t"))}
	if len(c.columns) > cardColumns {
		return card{}, field{
			0, c.line, cardColumns + 1, len(c.columns),
		}.errorf("expected a card of at most %d columns", cardColumns)
	}
	return c, nil
}

// need returns the next card, which must exist.
func (h *hopper) need(what string) (card, error) {
	c, err := h.next()
	if errors.Is(err, io.EOF) {
		err = &Error{Line: h.lines.Number, Err: fmt.Errorf("expected %s, found the end of the file", what)}
	}
	return c, err
}

// numbers reads count fields, from as many cards as they need, and at least one if count is not 0.
func (h *hopper) numbers(count, perCard, width int, what string) ([]field, error) {
	var all []field
	for len(all) < count {
		c, err := h.need(what)
		if err != nil {
			return nil, err
		}
		fields, err := c.numbers(min(perCard, count-len(all)), width, what)
		if err != nil {
			return nil, err
		}
		all = append(all, fields...)
	}
	return all, nil
}

// closedList reads positive numbers up to the field that closes them, which it returns too.
func (h *hopper) closedList(what string) (list []field, closer field, err error) {
	for {
		fields, err := h.numbers(listFields, listFields, narrow, what)
		if err != nil {
			return nil, closer, err
		}
		for _, f := range fields {
			switch {
			case f.value > 0 && closer.line > 0:
				return nil, closer, f.errorf("expected nothing more after the list's end in columns %d-%d, found %d",
					closer.first, closer.last, f.value)
			case f.value > 0:
				list = append(list, f)
			case closer.line == 0:
				closer = f
			}
		}
		if closer.line > 0 {
			return list, closer, nil
		}
		if len(list) > maxNarrow {
			return nil, closer, fields[0].errorf("expected the end of the list, found more than %d numbers", maxNarrow)
		}
	}
}
