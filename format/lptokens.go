package format

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/minic-solver/minic/internal/file/text"
)

type lpKind int

const (
	lpEOF lpKind = iota
	lpKeyword
	lpLabel // a name and its colon
	lpName
	lpNumber
	lpSign
	lpRelation // "<", ">" or "="
	lpOther
)

type lpToken struct {
	kind lpKind
	text string
	line int
}

func (t lpToken) String() string {
	if t.kind == lpEOF {
		return "the end of the file"
	}
	return text.Excerpt(t.text)
}

// lpSection returns the one spelling of a section's keyword, which is given in lower case.
func lpSection(word string) (string, bool) {
	switch word {
	case "minimize", "minimise", "minimum", "min":
		return "minimize", true
	case "maximize", "maximise", "maximum", "max":
		return "maximize", true
	case "subject to", "such that", "s.t.", "st.", "st":
		return "subject to", true
	case "bounds", "bound":
		return "bounds", true
	case "general", "generals", "gen", "integer", "integers", "int":
		return "general", true
	case "binary", "binaries", "bin":
		return "binary", true
	case "semi-continuous", "semi", "semis", "sos", "lazy constraints", "user cuts", "general constraints", "end":
		return word, true
	}
	return "", false
}

// cutSection reads a keyword at the start of a line.
func cutSection(line string) (section, rest string, found bool) {
	const longest = 40
	trimmed := strings.TrimSpace(line)
	if trimmed == "" || !strings.ContainsRune("mMsSbBgGiIlLuUeE", rune(trimmed[0])) { // as all the keywords start
		return "", line, false
	}
	words := strings.Fields(trimmed[:min(len(trimmed), longest)])
	for count := min(len(words), 2); count > 0; count-- {
		section, found = lpSection(strings.ToLower(strings.Join(words[:count], " ")))
		if !found {
			continue
		}
		rest = trimmed
		for _, word := range words[:count] {
			rest = strings.TrimSpace(rest[len(word):])
		}
		isObjective := section == "minimize" || section == "maximize"
		return section, rest, rest == "" || count == 2 || isObjective && line[0] == trimmed[0] ||
			!strings.ContainsAny(rest[:1], ":<>=+-")
	}
	return "", line, false
}

// lpScanner cuts the lines of an LP file into tokens.
type lpScanner struct {
	lines      *text.Lines
	rest       string
	comment    func(string)
	isVariable func(word string, alone bool) bool
}

func (s *lpScanner) next() lpToken {
	for s.rest = strings.TrimLeftFunc(s.rest, unicode.IsSpace); s.rest == ""; {
		if !s.lines.Next() {
			return lpToken{lpEOF, "", s.lines.Number}
		}
		line, comment, _ := strings.Cut(s.lines.Text, `\`)
		if comment != "" {
			s.comment(comment)
		}
		if section, rest, found := cutSection(line); found && !s.namesVariable(line, section, rest) {
			s.rest = rest
			return lpToken{lpKeyword, section, s.lines.Number}
		}
		s.rest = strings.TrimSpace(line)
	}
	kind, length := scanLP(s.rest)
	// A label is all of a word up to its colon, though it has a hyphen.
	end := strings.IndexAny(s.rest[:min(len(s.rest), longestLabel)], ": \t")
	if kind == lpName && end > 0 && s.rest[end] == ':' {
		length = end
	}
	token := lpToken{kind, s.rest[:length], s.lines.Number}
	s.rest = s.rest[length:]
	switch after, labelled := strings.CutPrefix(strings.TrimLeftFunc(s.rest, unicode.IsSpace), ":"); {
	case labelled && (kind == lpName || kind == lpNumber):
		token.kind, s.rest = lpLabel, after
	case kind == lpRelation && token.text != "=":
		token.text = strings.Trim(token.text, "=")
	}
	return token
}

// namesVariable reports whether the keyword at the start of a line is a variable's name after all.
func (s *lpScanner) namesVariable(line, section, rest string) bool {
	words := strings.Fields(line[:min(len(line), 80)])
	if len(words) == 0 || strings.Contains(section, " ") && len(words[0]) > len("s.t.") {
		return false
	}
	isIndented := unicode.IsSpace(rune(line[0]))
	return s.isVariable(words[0], rest == "" || !isIndented) || isIndented && strings.EqualFold(rest, "free")
}

const longestLabel = 256

func scanLP(rest string) (kind lpKind, length int) {
	digitsFrom := func(at int) int {
		for at < len(rest) && (rest[at]-'0' <= 9 || rest[at] == '.') {
			at++
		}
		return at
	}
	switch first := rest[0]; {
	case first == '+' || first == '-':
		return lpSign, 1
	case first == '<' || first == '>' || first == '=':
		if len(rest) > 1 && slices.Contains([]string{"<=", ">=", "=<", "=>"}, rest[:2]) {
			return lpRelation, 2
		}
		return lpRelation, 1
	case digitsFrom(0) > 0:
		length = digitsFrom(0)
		if length+1 < len(rest) && rest[length]|0x20 == 'e' {
			start := length + 1
			if rest[start] == '+' || rest[start] == '-' {
				start++
			}
			if digitsFrom(start) > start {
				length = digitsFrom(start)
			}
		}
		return lpNumber, length
	case strings.ContainsRune(":*^[]", rune(first)):
		return lpOther, 1
	}
	depth := 0 // inside brackets, as in x[new-york], a sign is part of the name
	length = strings.IndexFunc(rest, func(r rune) bool {
		switch r {
		case '[', '(':
			depth++
		case ']', ')':
			depth--
		}
		return unicode.IsSpace(r) || r < utf8.RuneSelf && depth <= 0 && strings.ContainsRune("+-<>=:*^", r)
	})
	if length < 0 {
		length = len(rest)
	}
	if isInfinity(rest[:length]) {
		return lpNumber, length
	}
	return lpName, length
}
