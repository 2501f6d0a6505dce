package format

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/minic-solver/minic/internal/file/coverage"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
)

var errEmpty = errors.New("expected a problem, found an empty file")

type line struct {
	number  int
	text    string
	initial byte // after any spaces
}

// head returns the first lines that are not blank, and consumes nothing. Only a first line that is very long may
// be cut short.
func (r *reader) head() (head []line, err error) {
	start, err := text.Peek(r.input, text.HeadBytes)
	if err != nil {
		return nil, err
	}
	if end := bytes.LastIndexAny(start, "\r\n"); len(start) == text.HeadBytes &&
		len(bytes.TrimSpace(start[:end+1])) > 0 {
		start = start[:end+1]
	}
	lines := text.NewLines(bytes.NewReader(start))
	head = make([]line, 0, bytes.Count(start, []byte("\n"))+1)
	for lines.Next() {
		if trimmed := strings.TrimSpace(lines.Text); trimmed != "" {
			head = append(head, line{lines.Number, lines.Text, trimmed[0]})
		}
	}
	return head, lines.Err()
}

func textsOf(lines []line) []string {
	const enough = 200
	var texts []string
	for _, l := range lines[:min(len(lines), enough)] {
		texts = append(texts, l.text)
	}
	return texts
}

// without drops the lines that start with a comment's mark.
func without(lines []line, mark byte) []line {
	isComment := func(l line) bool { return l.initial == mark }
	if !slices.ContainsFunc(lines, isComment) {
		return lines
	}
	return slices.DeleteFunc(slices.Clone(lines), isComment)
}

// firstWords returns the start of a line, in lower case. It has at least one word.
func firstWords(l line) []string {
	trimmed := strings.TrimSpace(l.text)
	return strings.Fields(strings.ToLower(trimmed[:min(len(trimmed), 80)]))
}

// detect returns the formats that the start of the input allows. Only those that are nothing
// but numbers, and the layouts of a table, cannot be told apart here. A layout may also be that of JSON.
func (r *reader) detect() ([]Format, error) {
	head, err := r.head()
	if err != nil {
		return nil, err
	}
	content, tables := without(head, '#'), []Format{Pairs}
	switch isWhole := r.input.Buffered() < text.HeadBytes; {
	case isJSON(head):
		return []Format{JSON}, nil
	case r.Format.isLayout():
		return tables, nil
	case len(content) > 0 && foreignGraph.MatchString(content[0].text):
		return nil, errors.New("found a graph in a format that minic does not read; save it as a list of edges")
	case r.Graph != "" && isMETIS(head, isWhole):
		return []Format{METIS}, nil
	case r.Graph != "" && r.Separator == 0 && isEdgeList(head):
		return []Format{Edges}, nil
	case isMPS(without(head, '*'), len(head)):
		return []Format{MPS}, nil
	case isLP(without(head, '\\'), len(head)):
		return []Format{LP}, nil
	case len(content) == 0 && isWhole:
		return nil, errEmpty
	case len(content) == 0:
		return nil, errors.New("found only comments and blank lines at the start; name the format with --format")
	case hasEnding(r.Name, "gmt") || isGMT(content):
		return []Format{GMT}, nil
	case kindOf(head) == coverage.LcovFile && slices.ContainsFunc(content, isLcovCount):
		return []Format{Coverage}, nil
	}
	if err := otherKind(head, content); err != nil {
		return nil, err
	} else if r.Separator != 0 || table.IsPrinted(textsOf(content)) {
		return tables, nil
	}
	if uncommented := without(content, 'c'); len(uncommented) > 0 && !strings.Contains(uncommented[0].text, ":") {
		switch words := firstWords(uncommented[0]); {
		case len(words) > 1 && words[0] == "p" && words[1] == "ds":
			return []Format{GR}, nil
		case len(words) > 1 && words[0] == "p" && words[1] == "hs":
			return []Format{HGR}, nil
		}
	}
	return detectByLines(content)
}

// hasEnding reports whether a file is named like x.dlx or x.dlx.gz. That tells the formats whose words could be those
// of any list.
func hasEnding(name, ending string) bool {
	return slices.Contains(strings.Split(strings.ToLower(filepath.Base(name)), ".")[1:], ending)
}

func isLcovCount(l line) bool {
	return strings.HasPrefix(l.text, "DA:") || strings.HasPrefix(l.text, "FN:") ||
		strings.TrimSpace(l.text) == "end_of_record"
}

// foreignGraph matches the start of DOT, GML, Pajek, graph6, sparse6 and LEDA.
var foreignGraph = regexp.MustCompile(
	`(?i)^\s*((strict\s+)?(di)?graph\b[^:,;]*[{[]\s*$|\*(vertices|network)\b|>>(graph|sparse)6<<|LEDA\.GRAPH)`)

func isGoTestEvent(line string) bool { return strings.Contains(line, `"Action":`) }

// otherKind knows the files that are no covering problem as they stand, and says which step makes one of them.
func otherKind(head, content []line) error {
	_, _, isBlock := coverage.CutBlock(content[min(len(content)-1, 1)].text)
	isSize := func(l line) bool { return slices.Contains([]string{".i", ".o", ".mv"}, firstWords(l)[0]) }
	switch kind := graphHeader(content); {
	case kindOf(head) == coverage.GoProfile && isBlock:
		return coverage.ErrOneRun
	case kindOf(head) == coverage.XML && slices.ContainsFunc(head, func(l line) bool {
		return strings.Contains(l.text, "<testsuite")
	}):
		return errors.New("found JUnit XML, which has times but no coverage; give it to --costs")
	case kindOf(head) == coverage.XML:
		return fmt.Errorf("found XML; if it is Cobertura's, then %w", coverage.ErrOneRun)
	case slices.ContainsFunc(content[:min(len(content), 5)], isSize):
		return errors.New("found a PLA, which is a switching function; give it to 'minic logic'")
	case strings.HasPrefix(head[0].text, "* #variable="):
		return errors.New("found a model in the format opb, which minic only writes; give it to VeriPB, with a proof")
	case kind == "cnf" || kind == "wcnf":
		return errors.New(
			"found a DIMACS formula; if no literal is negated, change its header to \"p hs\", and take the 0 off " +
				"the end of each clause")
	case isMatrixMarket(head[0].text) || kind != "" && kind != "ds" && kind != "hs":
		return graphDoubt("a graph")
	}
	return nil
}

func detectByLines(content []line) ([]Format, error) {
	first := content[0]
	uncommented, _, _ := strings.Cut(first.text, " #")
	isNumbers := strings.Trim(uncommented, "+-.0123456789 \t") == ""
	sets, rows := 0, 0
	for _, text := range textsOf(content) {
		switch {
		case isSetLine(text):
			sets++
		case table.Splits(text, ',') || table.Splits(text, ';') ||
			!isNumbers && table.Splits(strings.TrimSpace(text), '\t'):
			rows++
		}
	}
	switch words := firstWords(first); {
	case isSetLine(first.text) && sets >= rows:
		return []Format{Sets}, nil
	case rows > 0 && (!isNumbers || 2*rows >= len(textsOf(content))), isHeadedByNumbers(content):
		return []Format{Pairs}, nil
	case strings.Contains(uncommented, ":"):
		return []Format{Sets}, nil
	case strings.Trim(words[0], "+-.0123456789") == "":
		return []Format{ORLib, Rail, Steiner}, nil
	case slices.ContainsFunc(content, func(l line) bool { return firstWords(l)[0] == "p" }):
		return []Format{HGR}, nil
	}
	return nil, errorAt(first.number, "no format starts with %s. %s", text.Excerpt(first.text), knownLayouts)
}

// isSetLine tells "name: a, b" and "name:a,b" from rows such as "pkg::test,file.go:12".
func isSetLine(line string) bool {
	line = withColon(line)
	_, rest, quoted, err := text.CutQuoted(strings.TrimSpace(line))
	rest, _, _ = strings.Cut(rest, " #")
	colon := headColon(rest, quoted)
	switch {
	case err != nil || colon < 0:
		return false
	case quoted:
		return !strings.ContainsAny(strings.TrimLeft(rest, " \t")[:1], ",;") &&
			!strings.Contains(strings.TrimRight(rest[:colon], " \t"), "\t\"")
	case colon+1 == len(rest) || unicode.IsSpace(rune(rest[colon+1])):
		return !strings.Contains(rest[:colon], `,"`)
	}
	return !strings.ContainsAny(rest[:colon], table.Separators) && rest[colon+1] != ':'
}

func isJSON(head []line) bool {
	start := strings.Join(strings.Fields(strings.Join(textsOf(head[:min(len(head), 3)]), "")), "")
	isLines := start != "" && start[0] == '[' &&
		(json.Valid([]byte(head[0].text)) || len(head[0].text) > text.HeadBytes/2 &&
			!strings.Contains(head[0].text, "]"))
	return strings.HasPrefix(start, `{"`) || strings.HasPrefix(start, "[{") || strings.HasPrefix(start, "[[") ||
		isLines || start == "{}" || start == "[]" || len(head) > 0 && strings.TrimSpace(head[0].text) == "{"
}

// manyComments is so many lines that a head of nothing else tells its format by their mark.
const manyComments = 100

func isMPS(content []line, allLines int) bool {
	if len(content) == 0 {
		return allLines > manyComments
	}
	isRows := func(l line) bool { return slices.Equal(firstWords(l), []string{"rows"}) }
	return slices.Contains(mpsSections(), strings.ToUpper(firstWords(content[0])[0])) &&
		slices.ContainsFunc(content[:min(len(content), 6)], isRows)
}

func isLP(content []line, allLines int) bool {
	if len(content) == 0 {
		return allLines > manyComments
	}
	sectionOf := func(l line) string { section, _ := lpSection(firstWords(l)[0]); return section }
	startsConstraints := func(l line) bool {
		section, _, found := cutSection(l.text)
		return found && section == "subject to"
	}
	return strings.HasSuffix(sectionOf(content[0]), "imize") &&
		(len(firstWords(content[0])) == 1 ||
			strings.Contains(content[0].text, " + ") &&
				firstWords(content[0])[1][0] != '(' || slices.ContainsFunc(content, startsConstraints))
}

// isHeadedByNumbers reports whether the lines are a table with tabs, an empty corner, and names down its side.
func isHeadedByNumbers(content []line) bool {
	return len(content) > 1 && strings.HasPrefix(content[0].text, "\t") && strings.Contains(content[1].text, "\t") &&
		strings.ContainsFunc(firstWords(content[1])[0], unicode.IsLetter)
}
