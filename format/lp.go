package format

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/problem/model"
)

// lpReader parses the CPLEX LP format. It keeps its first fault, and from then on sees the end of the file.
type lpReader struct {
	linear
	scanner   lpScanner
	token     lpToken
	fault     error
	declaring bool // the section lists integers
}

func (r *reader) readLP() (*model.Problem, error) {
	l := new(lpReader)
	l.scanner = lpScanner{lines: r.lines(), comment: l.aliases.readComment, isVariable: l.isVariable}
	l.take()
	l.maximise = l.token.text == "maximize"
	if l.token.kind != lpKeyword || !l.maximise && l.token.text != "minimize" {
		l.expected("Minimize or Maximize")
	}
	l.take()
	l.readObjective()
	for l.token.kind == lpKeyword && l.token.text != "end" {
		l.declaring = l.token.text == "general" || l.token.text == "binary"
		l.readSection(l.take().text)
	}
	if l.token.kind != lpKeyword {
		l.expected("a section or End")
	}
	l.take()
	if l.token.kind != lpEOF {
		l.expected("the end of the file after End")
	}
	if err := r.text.Err(); err != nil {
		return nil, &Error{Line: r.text.Number, Err: err}
	} else if l.fault != nil {
		return nil, l.fault
	}
	return r.covering(&l.linear)
}

func (l *lpReader) take() lpToken {
	taken := l.token
	if l.fault == nil {
		l.token = l.scanner.next()
	}
	return taken
}

func (l *lpReader) check(line int, err error) {
	if err != nil && l.fault == nil {
		l.fault, l.token = &Error{Line: line, Err: err}, lpToken{}
	}
}

func (l *lpReader) expected(what string) {
	l.check(l.token.line, fmt.Errorf("expected %s, found %v", what, l.token))
}

// isVariable reports whether a word that could be a keyword is a variable: one that the model has, and that a list of
// integers has yet to name.
func (l *lpReader) isVariable(word string, alone bool) bool {
	index, found := l.sets.Find(word)
	return found && (!alone || l.declaring && !l.variables[index].integer)
}

func (l *lpReader) readSection(section string) {
	for l.token.kind != lpKeyword && l.token.kind != lpEOF {
		switch section {
		case "subject to", "lazy constraints":
			l.readConstraint()
		case "bounds":
			l.readBound()
		case "general", "binary":
			if v := l.takeVariable(); v >= 0 {
				l.variables[v].integer = true
				if section == "binary" {
					l.variables[v].lower = max(l.variables[v].lower, 0)
					l.variables[v].upper = min(l.variables[v].upper, 1)
				}
			}
		default:
			l.check(l.token.line, fmt.Errorf("expected a covering model, found the section %q", section))
		}
	}
}

// takeVariable returns -1 if there is none.
func (l *lpReader) takeVariable() int32 {
	if l.token.kind != lpName {
		l.expected("a variable")
		return -1
	}
	name := l.take()
	index, err := l.variable(name.text, name.line)
	l.check(name.line, err)
	return index
}

// takeCoefficient reads signs and a number, each of which may be missing.
func (l *lpReader) takeCoefficient() (written string, value float64, hasNumber bool) {
	negative := false
	for l.token.kind == lpSign {
		negative = negative != (l.take().text == "-")
	}
	written, hasNumber = "1", l.token.kind == lpNumber
	if hasNumber {
		written = l.token.text
	}
	if negative {
		written = "-" + written
	}
	value, err := parseNumber(written)
	l.check(l.token.line, err)
	if hasNumber {
		l.take()
	}
	return written, value, hasNumber
}

func (l *lpReader) takeNumber() float64 {
	_, value, hasNumber := l.takeCoefficient()
	if !hasNumber {
		l.expected("a number")
	}
	return value
}

// readTerms hands visit each term with a variable, and returns the sum of the others.
func (l *lpReader) readTerms(
	visit func(variable int32, written string, value float64) error,
) (constant float64, variables int) {
	for first := true; l.token.kind == lpSign ||
		first && (l.token.kind == lpNumber || l.token.kind == lpName); first = false {
		written, value, hasNumber := l.takeCoefficient()
		if line := l.token.line; hasNumber && l.token.kind != lpName {
			constant += value
		} else if v := l.takeVariable(); v >= 0 {
			variables++
			l.check(line, visit(v, written, value))
		}
	}
	return constant, variables
}

func (l *lpReader) readObjective() {
	if l.token.kind == lpLabel {
		l.take()
	}
	constant, _ := l.readTerms(func(v int32, written string, _ float64) error { return l.setCost(v, written) })
	l.constant = constant != 0
	if l.token.kind != lpKeyword {
		l.expected("+ or - and a linear term, or Subject To")
	}
}

// limit narrows lower and upper by "relation side", or by "side relation" if it is mirrored.
func limit(lower, upper *float64, relation string, side float64, mirrored bool) {
	if relation == "=" || relation == ">" != mirrored {
		*lower = side
	}
	if relation == "=" || relation == "<" != mirrored {
		*upper = side
	}
}

func (l *lpReader) takeRelation() string {
	if l.token.kind != lpRelation {
		l.expected("+, -, >=, <= or =")
	}
	return l.take().text
}

// readConstraint reads "name: terms >= number", or a range such as "1 <= terms <= 3".
func (l *lpReader) readConstraint() {
	line, name := l.token.line, "row "+strconv.Itoa(len(l.rows)+1) // no label has a space
	if l.token.kind == lpLabel {
		name = l.take().text
	}
	row, err := l.addRow(l.freshRowName(name), line)
	l.check(line, err)
	addTerm := func(v int32, _ string, value float64) error { return l.addTerm(row, v, value) }
	left, variables := l.readTerms(addTerm)
	relation, bounds := l.takeRelation(), &l.rows[row]
	if variables > 0 {
		limit(&bounds.lower, &bounds.upper, relation, l.takeNumber()-left, false)
		return
	}
	right, _ := l.readTerms(addTerm)
	limit(&bounds.lower, &bounds.upper, relation, left-right, true)
	if l.token.kind == lpRelation {
		relation = l.takeRelation()
		limit(&bounds.lower, &bounds.upper, relation, l.takeNumber()-right, false)
	}
}

// readBound reads "l <= x <= u", either half of it, "x = t" or "x free".
func (l *lpReader) readBound() {
	var side float64
	var before string
	if l.token.kind != lpName {
		side = l.takeNumber()
		before = l.takeRelation()
	}
	index := l.takeVariable()
	if index < 0 {
		return
	}
	v := &l.variables[index]
	if before != "" {
		limit(&v.lower, &v.upper, before, side, true)
	}
	switch {
	case before == "" && strings.EqualFold(l.token.text, "free"):
		v.lower, v.upper = math.Inf(-1), math.Inf(1)
		l.take()
	case before == "" || l.token.kind == lpRelation:
		relation := l.takeRelation()
		limit(&v.lower, &v.upper, relation, l.takeNumber(), false)
	}
}

// writeLP keeps its lines short, since some readers limit their length.
func writeLP(out io.Writer, p *model.Problem) error {
	return writeAskedLP(out, &model.Asked{Problem: p})
}

func writeAskedLP(out io.Writer, asked *model.Asked) error {
	if asked.Elements.Len() == 0 {
		return errors.New("it has no elements, and an LP file needs a constraint")
	}
	const lineBytes = 72
	w, used := newWritten(out, `\`, asked), 0
	put := func(words string) {
		used += 1 + len(words)
		if used > lineBytes {
			fmt.Fprint(out, "\n  ")
			used = 3 + len(words)
		}
		fmt.Fprint(out, " ", words)
	}
	startLine := func(start string) { fmt.Fprint(out, start); used = len(start) }
	putSum := func(start string, ofWeight bool) {
		startLine(start)
		for variable, amount := range w.amounts(ofWeight) {
			put("+ " + amount + " " + variable)
		}
	}
	isBudgeted := w.Goal.IsBudgeted()
	putSum(map[bool]string{false: "Minimize", true: "Maximize"}[isBudgeted]+"\n "+objectiveName+":", isBudgeted)
	startLine("\nSubject To")
	for element, row := range w.rows {
		startLine("\n " + row + ":")
		for _, set := range w.Holders.At(int32(element)) {
			put("+ " + w.variables[set])
		}
		if w.IsUncoverable(element) {
			put("0 " + w.variables[0])
		}
		if w.limit == "" {
			put(fmt.Sprint(">= ", w.Need(element)))
		} else {
			put(fmt.Sprint("- ", w.Need(element), " ", w.coverOf(element), " >= 0"))
		}
	}
	binaries := slices.Clone(w.variables[:w.Sets.Len()])
	if w.limit != "" {
		putSum("\n "+w.limit+":", !isBudgeted)
		put(map[bool]string{false: ">= ", true: "<= "}[isBudgeted] + w.limitText())
		startLine("\nBounds")
		for element := range w.rows {
			if w.isWhole(element) {
				binaries = append(binaries, w.coverOf(element))
			} else {
				startLine("\n " + w.coverOf(element) + map[bool]string{false: " <= 1", true: " = 1"}[w.Must(element)])
			}
		}
	}
	startLine("\nBinaries\n")
	for _, variable := range binaries {
		put(variable)
	}
	startLine("\nEnd\n")
	return nil
}
