package format

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// readSets reads lines of the form "name (cost): element element".
func (r *reader) readSets() (*model.Problem, error) {
	var builder model.Builder
	p, err := buildSets(&builder, r.eachLine(func(_ int, line string) error {
		if line[0] == '#' {
			return nil
		}
		name, cost, rest, err := cutSetHead(withColon(line))
		if err == nil {
			err = builder.StartSet(name, cost)
		}
		if err != nil {
			return err
		}
		return text.EachWord(withoutBrackets(rest), builder.AddMember)
	}))
	if err != nil {
		return nil, err
	}
	return r.withoutUniverse(p), nil
}

// withColon returns a line such as "a = {1, 2}" as "a: {1, 2}", and any other as it is.
func withColon(line string) string {
	at := strings.IndexAny(line, ":=")
	if at <= 0 || line[at] != '=' {
		return line
	}
	list := strings.TrimRight(line[at+1:], ";, \t")
	if _, isList := text.CutBrackets(strings.TrimSpace(list)); !isList {
		return line
	}
	return strings.TrimSpace(line[:at]) + ": " + strings.TrimSpace(list)
}

// withoutBrackets takes a list as Python or YAML writes it, perhaps before a comment.
func withoutBrackets(list string) string {
	uncommented, _, _ := strings.Cut(list, " #")
	for _, candidate := range []string{list, uncommented} {
		if inner, found := text.CutBrackets(candidate); found {
			return inner
		}
	}
	return list
}

// buildSets ends the reading of a format that goes set by set.
func buildSets(builder *model.Builder, err error) (*model.Problem, error) {
	if err != nil {
		return nil, err
	} else if builder.Sets.Len() == 0 {
		return nil, errEmpty
	}
	return builder.Build()
}

// cutSetHead reads a line up to its colon.
func cutSetHead(line string) (name string, cost decimal.Decimal, rest string, err error) {
	name, rest, quoted, err := text.CutQuoted(line)
	if err != nil {
		return "", cost, "", err
	}
	colon := headColon(rest, quoted)
	if colon < 0 {
		return "", cost, "", fmt.Errorf(`expected "name: elements", found no colon in %s`, text.Excerpt(line))
	}
	head, costText, hasCost := cutCost(strings.TrimRightFunc(rest[:colon], unicode.IsSpace), quoted)
	if !quoted {
		name = head
	} else if head != "" {
		return "", cost, "", fmt.Errorf("expected a cost or a colon after %q, found %s", name, text.Excerpt(head))
	}
	cost = decimal.Whole(1)
	if hasCost {
		cost, err = parseCost(name, costText)
	}
	return name, cost, rest[colon+1:], err
}

// headColon returns where a set's name and cost end. A colon before a space is
// preferred, so that names such as pkg::test need no quotes.
func headColon(line string, quoted bool) int {
	first, previous := -1, rune(0)
	for i, r := range line {
		switch space := unicode.IsSpace(r); {
		case r == ':' && quoted:
			return i
		case r == ':' && first < 0:
			first = i
		case space && previous == ':':
			return i - 1
		case space && first >= 0 && !strings.HasPrefix(strings.TrimLeftFunc(line[i:], unicode.IsSpace), "(") &&
			!strings.Contains(line[first:i], "::"):
			return first
		case r == '#' && unicode.IsSpace(previous):
			return first
		}
		previous = r
	}
	if previous == ':' {
		return len(line) - 1
	}
	return first
}

// cutCost splits "name (cost)". With no space before it, a bracket holds a cost
// only if it holds a number, so that f(x) is a name.
func cutCost(head string, quoted bool) (name, cost string, found bool) {
	open := strings.LastIndexByte(head, '(')
	if open < 0 {
		return strings.TrimSpace(head), "", false
	}
	name = strings.TrimSpace(head[:open])
	cost, closed := strings.CutSuffix(head[open+1:], ")")
	_, err := decimal.Parse(strings.TrimSpace(cost))
	spaced := quoted || len(name) < open
	switch isNumber := !errors.Is(err, decimal.ErrSyntax); {
	case closed && (spaced || isNumber):
		return name, strings.TrimSpace(cost), true
	case spaced && isNumber: // an unclosed cost, which the caller will refuse
		return name, head[open:], true
	}
	return strings.TrimSpace(head), "", false
}

func writeSets(out io.Writer, p *model.Problem) error {
	escapes := hasUnsafeName(p)
	word := func(name string) string {
		if escapes {
			name = text.Quote(name)
		}
		if strings.ContainsAny(name[:1], `[{*\`) { // at the start of a file, these suggest other formats
			return text.InQuotes(name)
		}
		return text.QuoteWord(name)
	}
	members := p.BySet()
	for set := range p.Sets.Len() {
		fmt.Fprint(out, word(p.Sets.At(set)))
		if p.Units != nil {
			fmt.Fprintf(out, " (%s)", p.Scale.Format(p.Cost(set)))
		}
		fmt.Fprint(out, ":")
		for _, element := range members.At(int32(set)) {
			fmt.Fprint(out, " ", word(p.Elements.At(int(element))))
		}
		fmt.Fprintln(out)
	}
	return nil
}
