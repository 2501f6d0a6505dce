package logic

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// expression is a variable or a constant, or an operator on its operands.
type expression struct {
	operator byte // one of & | ^ ~, or 0
	name     string
	operands []*expression
}

// The limits on an expression: how deep it nests, and the terms that a part of it multiplies out to.
const maxNesting, maxProducts = 500, 100_000

// namePattern is a name that needs no quotes, such as a, sel_1, d[3] or v.7<2>.
const namePattern = `[\pL_][\pL\pN_]*(?:\.\d+)?(?:\[\d+\]|<\d+>)?`

// expressionParser keeps its first fault, and from then on sees the end.
type expressionParser struct {
	tokens    []string
	depth     int
	variables []string
	given     bool // the variables
	fault     error
}

var spellings = map[string]string{
	"&&": "&", "*": "&", "·": "&", "∧": "&", ".": "&", "and": "&", "||": "|", "+": "|", "∨": "|", "or": "|",
	"⊕": "^", "xor": "^",
	"!": "~", "¬": "~", "not": "~", "’": "'", "true": "1", "false": "0", "1'b1": "1", "1'b0": "0",
}

// unknownOperators have no order that all agree on.
var unknownOperators = map[string]string{
	"nand": "~(a & b)", "nor": "~(a | b)", "xnor": "~(a ^ b)", "implies": "~a | b", "iff": "~(a ^ b)",
}

// FromExpression returns the function of an expression such as "(a | c) & ~b", or of equations such as "f = a ^ b; g =
// a & b".
// From the tightest, the operators are ~ (or ! or a ' after), & (or * or nothing), ^, and | (or +).
// With nil variables, they are those that the expression names, in alphabetical order.
func FromExpression(source string, variables []string) (*Function, error) {
	p := &expressionParser{variables: slices.Clone(variables), given: variables != nil}
	tokens := regexp.MustCompile(`"(?:[^"]|"")*"|` + namePattern + `|1'[bB][01]\b|\d+|&&|\|\||\S`)
	for _, token := range tokens.FindAllString(source, -1) {
		if spelt, isOperator := unknownOperators[strings.ToLower(token)]; isOperator &&
			!slices.Contains(variables, token) {
			return nil, fmt.Errorf("expected a variable, found the operator %q; write a %s b as %s, or quote the name",
				token, token, spelt)
		}
		p.tokens = append(p.tokens, cmp.Or(spellings[strings.ToLower(token)], token))
	}
	var names []string
	var outputs []*expression
	for more := true; more; more = p.takes(";") && len(p.tokens) > 0 {
		name := fmt.Sprint("f", len(names))
		if len(p.tokens) > 1 && p.tokens[1] == "=" {
			name, p.tokens = unquoted(p.tokens[0]), p.tokens[2:]
		} else if names == nil && !slices.Contains(p.tokens, ";") {
			name = "f"
		}
		names, outputs = append(names, name), append(outputs, p.parse(0))
	}
	if len(p.tokens) > 0 {
		p.expected("an operator")
	}
	if !p.given {
		slices.SortFunc(p.variables, compareNames)
	}
	if err := cmp.Or(p.fault, checkNames(p.variables), checkNames(names), p.checkProducts()); err != nil {
		return nil, err
	}
	f := &Function{
		space: cube.NewSpace(len(p.variables), nil, len(names)), inputNames: p.variables,
		valueNames: map[int][]string{len(p.variables): names},
	}
	for output, e := range outputs {
		region := f.space.Full.Clone()
		f.space.Assign(region, f.space.OutputBit(output))
		m := &multiplier{Function: f, region: region, known: map[side]cube.Cover{}}
		f.on = append(f.on, m.expand(e, true)...)
		if m.tooMany {
			return nil, fmt.Errorf("the expression multiplies out to more than %d terms", maxProducts)
		}
	}
	return f, nil
}

// compareNames puts x2 before x10.
func compareNames(a, b string) int {
	stemOf := func(name string) string { return strings.TrimRight(name, "0123456789[]") }
	return cmp.Or(strings.Compare(stemOf(a), stemOf(b)), len(a)-len(b), strings.Compare(a, b))
}

func unquoted(token string) string {
	name, _, quoted, _ := text.CutQuoted(token)
	if quoted {
		return name
	}
	return token
}

// checkProducts refuses a name such as ab if it may be a product, as it is in "ab + a'c".
func (p *expressionParser) checkProducts() error {
	for _, name := range p.variables {
		letters := strings.Split(name, "")
		isElsewhere := func(letter string) bool {
			return slices.ContainsFunc(p.variables, func(other string) bool {
				return other != name && strings.Contains(other, letter)
			})
		}
		areAllShort := !slices.ContainsFunc(p.variables, func(other string) bool {
			return len(other) > 3 || strings.ContainsAny(other, "0123456789_")
		})
		if !p.given && len(letters) > 1 && areAllShort &&
			(slices.ContainsFunc(letters, isElsewhere) || name == strings.ToUpper(name) && len(name) == 2) {
			apart := slices.Compact(slices.Sorted(strings.SplitSeq(strings.Join(p.variables, ""), "")))
			return doubt.New(fmt.Sprintf("%q could be one variable, or a product", name),
				doubt.To("each letter is a variable", "--vars", strings.Join(apart, ",")), doubt.To("each word is one",
					"--vars", strings.Join(p.variables, ",")))
		}
	}
	return nil
}

func (p *expressionParser) takes(token string) bool {
	found := len(p.tokens) > 0 && p.tokens[0] == token
	if found {
		p.tokens = p.tokens[1:]
	}
	return found
}

func (p *expressionParser) expected(what string) {
	found := "the end"
	if len(p.tokens) > 0 {
		found = text.Excerpt(strings.Join(p.tokens, " "))
	}
	p.fault, p.tokens = cmp.Or(p.fault, fmt.Errorf("expected %s in the expression, found %s", what, found)), nil
}

func (p *expressionParser) startsOperand() bool {
	if len(p.tokens) == 0 {
		return false
	}
	first, _ := utf8.DecodeRuneInString(p.tokens[0])
	return unicode.IsLetter(first) || strings.ContainsRune(`_(~01`, first) || first == '"' && len(p.tokens[0]) > 1
}

// parse reads operands joined by the operator of a level, from the loosest.
func (p *expressionParser) parse(level int) *expression {
	const operators = "|^&"
	if level == len(operators) {
		return p.operand()
	}
	e := &expression{operator: operators[level], operands: []*expression{p.parse(level + 1)}}
	for p.takes(operators[level:level+1]) || e.operator == '&' && p.startsOperand() {
		e.operands = append(e.operands, p.parse(level+1))
	}
	return e
}

func (p *expressionParser) operand() (e *expression) {
	p.depth++
	if p.depth > maxNesting {
		p.expected(fmt.Sprintf("at most %d levels", maxNesting))
	}
	defer func() { p.depth-- }()
	p.splitProduct()
	switch {
	case p.takes("~"):
		return &expression{operator: '~', operands: []*expression{p.operand()}}
	case p.takes("("):
		e = p.parse(0)
		if !p.takes(")") {
			p.expected(`")"`)
		}
	case p.startsOperand():
		e = p.variable()
	default:
		p.expected("a variable")
	}
	negated := false
	for p.takes("'") {
		negated = !negated
	}
	if negated {
		return &expression{operator: '~', operands: []*expression{e}}
	}
	return e
}

// splitProduct takes a word apart if it is no given variable, but starts with one.
func (p *expressionParser) splitProduct() {
	if !p.given || len(p.tokens) == 0 || slices.Contains(p.variables, p.tokens[0]) {
		return
	}
	for word, end := p.tokens[0], len(p.tokens[0])-1; end > 0; end-- {
		if slices.Contains(p.variables, word[:end]) && word[end]-'0' > 9 {
			p.tokens = append([]string{word[:end], word[end:]}, p.tokens[1:]...)
			return
		}
	}
}

func (p *expressionParser) variable() *expression {
	token := p.tokens[0]
	switch name := unquoted(token); {
	case token == "0" || token == "1":
		p.tokens = p.tokens[1:]
		return &expression{operator: "|&"[token[0]-'0']} // of no operands
	case slices.Contains(p.variables, name):
	case p.given || token[0]-'0' <= 9 || len(p.variables) == maxRowWidth/2:
		p.expected("one of the variables")
		return nil
	default:
		p.variables = append(p.variables, name)
	}
	p.tokens = p.tokens[1:]
	return &expression{name: unquoted(token)}
}
