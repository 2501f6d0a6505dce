package text

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// isUnsafe reports whether a terminal would act on a character instead of showing it.
func isUnsafe(r rune) bool {
	return unicode.IsControl(r) || r == utf8.RuneError || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) || r == '\ufeff'
}

// Quote returns a name as it is, if it can stand alone on a line and be read
// back, and otherwise as a Go string literal.
func Quote(name string) string {
	if strings.ContainsFunc(name, isUnsafe) || strings.HasPrefix(name, `"`) || name != strings.TrimSpace(name) {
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

// Escape writes with the given function each character, other than a line feed, that a terminal would act on.
func Escape(message string, escape func(rune) string) string {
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

// Excerpt quotes the start of some input, for an error message.
func Excerpt(input string) string {
	const most = 40
	if runes := []rune(input[:min(len(input), 4*most+4)]); len(runes) > most {
		return strconv.Quote(string(runes[:most]) + "…")
	}
	return strconv.Quote(input)
}
