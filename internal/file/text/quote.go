package text

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// isUnsafe reports whether a terminal would act on a character instead of showing it.
func isUnsafe(r rune) bool {
	if r < utf8.RuneSelf {
		return unicode.IsControl(r)
	}
	return unicode.IsControl(r) || r == utf8.RuneError ||
		unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) || r == '\ufeff'
}

// IsUnsafe reports whether a name has a character that a terminal would act on.
func IsUnsafe(name string) bool { return strings.ContainsFunc(name, isUnsafe) }

// Quote returns a name as it is, if it can stand alone on a line and be read
// back, and otherwise as a Go string literal.
func Quote(name string) string {
	if IsUnsafe(name) || strings.HasPrefix(name, `"`) || name != strings.TrimSpace(name) {
		return strconv.Quote(name)
	}
	return name
}

// Unquote undoes Quote, and ignores spaces around the name.
func Unquote(line string) string {
	line = strings.TrimSpace(line)
	if strings.HasPrefix(line, `"`) {
		if name, err := strconv.Unquote(line); err == nil {
			return name
		}
	}
	return line
}

// formulaStarts are the characters with which a spreadsheet's formula can start, and the mark that defuses them.
const formulaStarts = "=+-@'"

// Cell returns a name as a CSV cell that a spreadsheet shows as text.
func Cell(name string) string { return Defuse(Quote(name)) }

// Defuse keeps a spreadsheet from taking a cell for a formula.
func Defuse(cell string) string {
	if cell != "" && strings.ContainsAny(cell[:1], formulaStarts) {
		return "'" + cell
	}
	return cell
}

// FromCell undoes Cell, and ignores spaces around the name. It leaves alone what Cell would not have written.
func FromCell(cell string) string {
	cell = strings.TrimSpace(cell)
	switch {
	case len(cell) < 2:
	case cell[0] == '\'' && strings.ContainsAny(cell[1:2], formulaStarts):
		return cell[1:]
	case cell[0] == '"' && Quote(Unquote(cell)) == cell:
		return Unquote(cell)
	}
	return cell
}

// escapeUnsafe writes with the given function each character, other than a line feed, that a terminal would act on.
func escapeUnsafe(message string, escape func(rune) string) string {
	var safe strings.Builder
	for _, r := range message {
		if r != '\n' && isUnsafe(r) {
			safe.WriteString(escape(r))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// SafeJSON escapes what a terminal would act on in encoded JSON.
func SafeJSON(encoded []byte) string {
	return escapeUnsafe(string(encoded), func(r rune) string {
		var escaped strings.Builder
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&escaped, `\u%04x`, unit)
		}
		return escaped.String()
	})
}

// JSON returns a name as a JSON string that is safe to show.
func JSON(name string) string {
	encoded, _ := json.Marshal(name) // a string cannot fail
	return SafeJSON(encoded)
}

// Visible returns a message with what a terminal would act on written as Go writes it.
func Visible(message string) string {
	return escapeUnsafe(message, func(r rune) string { return strings.Trim(strconv.QuoteRune(r), "'") })
}

// Excerpt quotes the start of some input, for an error message.
func Excerpt(input string) string {
	const most = 40
	if runes := []rune(input[:min(len(input), 4*most+4)]); len(runes) > most {
		return strconv.Quote(string(runes[:most]) + "…")
	}
	return strconv.Quote(input)
}

// SheetCell is Cell for a workbook, in which a cell of text needs no mark against formulas.
func SheetCell(name string) string {
	if FromCell(name) == name {
		return Quote(name)
	}
	return Cell(name)
}
