package format

import "strings"

// Nearly all of a large model is terms such as "+ 3 x17". Reading those straight from the line, and not token by token,
// is several times quicker. Anything else is left to the tokens.

// takePlainTerms reads such terms for as long as the line has them. The current token must be the first one's sign.
func (l *lpReader) takePlainTerms(visit func(variable int32, coefficient number) error) (count int) {
	isNegative, rest := l.token.text == "-", l.scanner.rest
	for {
		coefficient, name, after := cutPlainTerm(rest)
		if name == "" {
			break
		}
		variable, err := l.variable(name, l.token.line)
		if err == nil {
			err = visit(variable, coefficient.negatedIf(isNegative))
		}
		count++
		l.check(l.token.line, err)
		if err != nil || len(after) < 2 || after[1] != '+' && after[1] != '-' {
			l.scanner.rest = after
			l.take()
			return count
		}
		isNegative, rest = after[1] == '-', after[2:]
	}
	l.scanner.rest, l.token.text = rest, "+"
	if isNegative {
		l.token.text = "-"
	}
	return count
}

// cutPlainTerm reads perhaps a short number, and then a name of letters, digits and underscores. It returns no name if
// the text starts otherwise, or if that could be a label or a number.
func cutPlainTerm(text string) (coefficient number, name, rest string) {
	text, coefficient = strings.TrimPrefix(text, " "), one
	end := 0
	for end < len(text) && (text[end]-'0' <= 9 || text[end] == '.') {
		end++
	}
	if end > 0 {
		if end == len(text) || text[end] != ' ' {
			return one, "", ""
		}
		if text[:end] != "1" {
			var err error
			if coefficient, err = parseNumber(text[:end]); err != nil {
				return one, "", ""
			}
		}
		text = text[end+1:]
	}
	for end = 0; end < len(text) && (text[end]|0x20-'a' < 26 || text[end] == '_' || end > 0 && text[end]-'0' <= 9); {
		end++
	}
	name, rest = text[:end], text[end:]
	isEnded := rest == "" || len(rest) > 1 && rest[0] == ' ' && rest[1] > ' ' && rest[1] != ':' && rest[1] < 0x80
	if !isEnded || isInfinity(name) {
		return one, "", ""
	}
	return coefficient, name, rest
}

func isInfinity(word string) bool {
	return len(word) == len("inf") && strings.EqualFold(word, "inf") ||
		len(word) == len("infinity") && strings.EqualFold(word, "infinity")
}
