package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

func isSeparator(r rune) bool { return r == ',' || unicode.IsSpace(r) }

// EachWord hands visit the names on a line. Spaces and commas separate them, quotes hold those, and # starts a comment.
func EachWord(rest string, visit func(name string) error) error {
	for {
		rest = strings.TrimLeftFunc(rest, isSeparator)
		if rest == "" || rest[0] == '#' {
			return nil
		}
		name, after, quoted, err := CutQuoted(rest)
		end := strings.IndexFunc(after, isSeparator)
		if end < 0 {
			end = len(after)
		}
		switch word := after[:end]; {
		case err != nil:
			return err
		case quoted && word != "":
			return fmt.Errorf("expected a space or a comma after %q, found %s", name, Excerpt(word))
		case strings.HasSuffix(word, ":"):
			return fmt.Errorf("expected a name, found %s: start each set on a new line, or put the name in quotes",
				Excerpt(word))
		case strings.Contains(word, ";"):
			return fmt.Errorf(
				"expected spaces or commas between names, found a semicolon in %s: replace it, or put the "+
					"name in quotes", Excerpt(word))
		case !quoted && isHalfBracketed(word):
			return fmt.Errorf(
				"expected a name, found %s, which opens a bracket: put a name that holds spaces or commas in quotes",
				Excerpt(word))
		case !quoted:
			name = word
		}
		if err := visit(name); err != nil {
			return err
		}
		rest = after[end:]
	}
}

// CutQuoted reads a quoted name, if the input starts with one. A doubled closing quote stands for itself.
func CutQuoted(input string) (name, rest string, quoted bool, err error) {
	opening, size := utf8.DecodeRuneInString(input)
	var closing string
	switch opening {
	case '"', '\'':
		closing = string(opening)
	case '“':
		closing = "”"
	default:
		return "", input, false, nil
	}
	var unquoted strings.Builder
	for rest = input[size:]; ; unquoted.WriteString(closing) {
		part, after, closed := strings.Cut(rest, closing)
		if !closed {
			return "", "", false, fmt.Errorf("expected a closing %s, found none in %s", closing, Excerpt(input))
		}
		unquoted.WriteString(part)
		var doubled bool
		rest, doubled = strings.CutPrefix(after, closing)
		if !doubled {
			return unquoted.String(), rest, true, nil
		}
	}
}

// QuoteWord returns a name as it can stand among others on a line.
func QuoteWord(name string) string {
	switch {
	case IsUnsafe(name):
		return strconv.Quote(name)
	case strings.ContainsFunc(name, isSeparator) || strings.ContainsAny(name, `"'“#:;()`) ||
		strings.ContainsAny(name[:min(len(name), 1)], openers):
		return InQuotes(name)
	}
	return name
}

// InQuotes undoes CutQuoted.
func InQuotes(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// CutBrackets returns what is inside one pair of brackets around a whole list, which a comma may follow. Otherwise it
// returns the list.
func CutBrackets(list string) (inner string, found bool) {
	trimmed := strings.TrimSuffix(strings.TrimSpace(list), ",")
	if len(trimmed) < 2 {
		return list, false
	}
	kind, inner := strings.IndexByte(openers, trimmed[0]), trimmed[1:len(trimmed)-1]
	if kind < 0 || trimmed[len(trimmed)-1] != closers[kind] {
		return list, false
	}
	closed := strings.IndexByte(inner, closers[kind])
	if closed >= 0 && !strings.Contains(inner[:closed], openers[kind:kind+1]) {
		return list, false // the first bracket closes early
	}
	return inner, true
}

const openers, closers = "[{(", "]})"

// isHalfBracketed reports whether a word opens a bracket that it does not close, as the first of a tuple does.
func isHalfBracketed(word string) bool {
	kind := strings.IndexByte(openers, word[0])
	return kind >= 0 && len(word) > 1 && strings.IndexByte(word, closers[kind]) < 0
}

// CutLastWord splits a line at its last space.
func CutLastWord(line string) (before, word string) {
	at := strings.LastIndexFunc(line, unicode.IsSpace)
	return strings.TrimSpace(line[:max(at, 0)]), strings.TrimSpace(line[max(at, 0):])
}
