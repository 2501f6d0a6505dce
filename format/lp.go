package format

import (
	"fmt"
	"math"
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
func (l *lpReader) takeCoefficient() (value number, hasNumber bool) {
	negative := false
	for l.token.kind == lpSign {
		negative = negative != (l.take().text == "-")
	}
	if l.token.kind != lpNumber {
		return one.negatedIf(negative), false
	}
	value, err := parseNumber(l.token.text)
	l.check(l.token.line, err)
	l.take()
	return value.negatedIf(negative), true
}

func (l *lpReader) takeNumber() number {
	value, hasNumber := l.takeCoefficient()
	if !hasNumber {
		l.expected("a number")
	}
	return value
}

// readTerms hands visit each term with a variable, and returns the sum of the others.
func (l *lpReader) readTerms(visit func(variable int32, coefficient number) error) (constant number, variables int) {
	for first := true; l.token.kind == lpSign ||
		first && (l.token.kind == lpNumber || l.token.kind == lpName); first = false {
		if l.token.kind == lpSign {
			plain := l.takePlainTerms(visit)
			variables += plain
			if plain > 0 {
				continue
			}
		}
		value, hasNumber := l.takeCoefficient()
		if line := l.token.line; hasNumber && l.token.kind != lpName {
			constant = constant.plus(value)
		} else if v := l.takeVariable(); v >= 0 {
			variables++
			l.check(line, visit(v, value))
		}
	}
	return constant, variables
}

func (l *lpReader) readObjective() {
	if l.token.kind == lpLabel {
		l.take()
	}
	constant, _ := l.readTerms(l.setCost)
	l.constant = !constant.isZero()
	if l.token.kind != lpKeyword {
		l.expected("+ or - and a linear term, or Subject To")
	}
}

// limit narrows lower and upper by "relation side", or by "side relation" if it is mirrored.
func limit[T any](lower, upper *T, relation string, side T, mirrored bool) {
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
	addTerm := func(v int32, value number) error { return l.addTerm(row, v, value) }
	left, variables := l.readTerms(addTerm)
	relation, bounds := l.takeRelation(), &l.rows[row]
	if variables > 0 {
		limit(&bounds.lower, &bounds.upper, relation, l.takeNumber().plus(left.negated()), false)
		return
	}
	right, _ := l.readTerms(addTerm)
	limit(&bounds.lower, &bounds.upper, relation, left.plus(right.negated()), true)
	if l.token.kind == lpRelation {
		relation = l.takeRelation()
		limit(&bounds.lower, &bounds.upper, relation, l.takeNumber().plus(right.negated()), false)
	}
}

// readBound reads "l <= x <= u", either half of it, "x = t" or "x free".
func (l *lpReader) readBound() {
	var side float64
	var before string
	if l.token.kind != lpName {
		side = l.takeNumber().float()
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
		limit(&v.lower, &v.upper, relation, l.takeNumber().float(), false)
	}
}
