package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// linear is a linear model, as the MPS and LP readers collect it: variables are sets, and rows are elements.
type linear struct {
	relation
	variables []variable
	rows      []linearRow
	maximise  bool
	constant  bool // the objective has one
	aliases   aliases
}

type variable struct {
	line         int
	cost         string // as written, or ""
	lower, upper float64
	integer      bool
}

// linearRow is lower ≤ terms ≤ upper. Of the coefficients, only what tells a covering row is kept.
type linearRow struct {
	line               int
	lower, upper       float64
	positive, negative float64 // sums
	least, most        float64 // of their sizes
	terms              int
}

func (l *linear) variable(name string, line int) (int32, error) {
	index := l.sets.Intern(name)
	if int(index) == len(l.variables) {
		l.variables = append(l.variables, variable{line: line, upper: math.Inf(1)})
	}
	return index, model.CheckName(name)
}

func (l *linear) addRow(name string, line int) (int32, error) {
	l.rows = append(l.rows, linearRow{line: line, lower: math.Inf(-1), upper: math.Inf(1), least: math.Inf(1)})
	return addNew(&l.elements, "row", name)
}

// freshRowName tells apart rows of one name, which an LP file may have.
func (l *linear) freshRowName(name string) string {
	for _, taken := l.elements.Find(name); taken; _, taken = l.elements.Find(name) {
		name += fmt.Sprint(" (row ", len(l.rows)+1, ")")
	}
	return name
}

func (l *linear) addTerm(row, variable int32, coefficient float64) error {
	if coefficient == 0 {
		return nil
	}
	r := &l.rows[row]
	r.positive += max(coefficient, 0)
	r.negative += min(coefficient, 0)
	r.least = min(r.least, math.Abs(coefficient))
	r.terms, r.most = r.terms+1, max(r.most, math.Abs(coefficient))
	return l.add(variable, row)
}

func (l *linear) setCost(index int32, cost string) error {
	if l.variables[index].cost != "" {
		return fmt.Errorf("expected %q once in the objective, found it again", l.sets.At(int(index)))
	}
	l.variables[index].cost = cost
	return nil
}

func parseNumber(word string) (float64, error) {
	number, err := strconv.ParseFloat(word, 64)
	if err != nil || math.IsNaN(number) || strings.ContainsAny(word, "xX_") {
		return 0, fmt.Errorf("expected a number, found %s", text.Excerpt(word))
	}
	return number, nil
}

// classify returns how many of its 0/1 variables a row asks for. If that is none, it always holds, or there is a
// reason.
func (r *linearRow) classify() (need int32, reason string) {
	bindsBelow, bindsAbove := r.lower > r.negative, r.upper < r.positive
	demand, wrongSign, limited := r.lower, r.negative < 0, bindsAbove
	if r.positive == 0 && (r.negative < 0 || bindsAbove) {
		demand, wrongSign, limited = -r.upper, false, bindsBelow
	}
	switch {
	case !bindsBelow && !bindsAbove:
		return 0, ""
	case wrongSign:
		return 0, "its coefficients differ in sign"
	case r.lower == r.upper && limited:
		return 0, "it is an equation"
	case limited:
		return 0, "it limits how many variables are 1"
	case r.least >= demand:
		return 1, ""
	case r.least < r.most:
		return 0, fmt.Sprintf("it asks for %v, and its variables give from %v to %v", demand, r.least, r.most)
	}
	const rounding = 1e-12 // so that 0.1 three times is 0.3
	return int32(min(math.Ceil(demand/r.least*(1-rounding)), model.MaxSets)), ""
}

// settleBounds makes bounds of the rows that only fix variables. It returns the variables that stand for no set:
// continuous ones that are fixed, or free of cost, and in no other row. Modelling tools write those for the objective's
// constant, or for what nothing uses.
func (l *linear) settleBounds() (constants []int) {
	isUsed, settled := make([]bool, len(l.variables)), make([]bool, len(l.rows))
	for i, set := range l.holders {
		row, v := &l.rows[l.members[i]], &l.variables[set]
		switch {
		case row.negative == 0 && row.upper == 0 && row.lower <= 0 ||
			row.positive == 0 && row.lower == 0 && row.upper >= 0:
			v.upper, settled[l.members[i]] = min(v.upper, 0), true
		case row.terms == 1 && !v.integer && row.lower == row.upper:
			v.lower = row.lower / (row.positive + row.negative)
			v.upper = row.lower / (row.positive + row.negative)
			settled[l.members[i]] = true
		case !math.IsInf(row.lower, -1) || !math.IsInf(row.upper, 1):
			isUsed[set] = true
		}
	}
	for i := range l.rows {
		if settled[i] {
			l.rows[i].lower, l.rows[i].upper = math.Inf(-1), math.Inf(1)
		}
	}
	for i, v := range l.variables {
		cost, _ := strconv.ParseFloat(cmp.Or(v.cost, "0"), 64)
		if !v.integer && !isUsed[i] && (v.lower == v.upper || cost == 0 && v.lower <= v.upper) {
			constants, l.constant = append(constants, i), l.constant || cost != 0 && v.lower != 0
		}
	}
	return constants
}

// covering returns the model as a covering problem. A variable that is fixed at
// 0 is a set with no elements, and one that is fixed at 1 gets an element of its own.
func (r *reader) covering(l *linear) (*model.Problem, error) {
	var result relation
	constants := l.settleBounds()
	elementOf, needs := make([]int32, len(l.rows)), []int32(nil)
	for row := range l.rows {
		need, reason := l.rows[row].classify()
		name := l.aliases.restore(rowAlias, l.elements.At(row))
		elementOf[row] = -1
		if reason != "" {
			return nil, errorAt(l.rows[row].line,
				"expected covering rows, such as x + y >= 1, found that row %q is not one: %s", name, reason)
		} else if need > 0 {
			elementOf[row] = result.elements.Intern(name)
			if int(elementOf[row]) == len(needs) {
				needs = append(needs, need)
			}
		}
	}
	var forced []int
	for i, v := range l.variables {
		name := l.aliases.restore(variableAlias, l.sets.At(i))
		if _, isConstant := slices.BinarySearch(constants, i); isConstant {
			v = variable{integer: true}
		}
		cost, err := v.costAsSet(name, l.maximise)
		if err == nil {
			_, err = addNew(&result.sets, "variable", name)
		}
		if err != nil {
			return nil, &Error{Line: v.line, Err: err}
		}
		result.costs = append(result.costs, cost)
		if v.lower > 0 {
			forced = append(forced, i)
		}
	}
	for i, set := range l.holders {
		if element := elementOf[l.members[i]]; element >= 0 && l.variables[set].upper >= 1 {
			result.holders, result.members = append(result.holders, set), append(result.members, element)
		}
	}
	if l.constant {
		r.warn("the cost leaves out the constant of the objective")
	}
	if l.maximise {
		r.warn("the model maximises; the cost is its objective with the sign changed")
	}
	p, err := result.build()
	if err != nil {
		return nil, err
	}
	if err := l.setNeeds(p, elementOf, needs); err != nil {
		return nil, err
	}
	r.account.sets, r.account.elements = "variables", "rows"
	if p.NeedsSeveral() {
		r.account.details = append(r.account.details, "some of which need several sets")
	}
	return p.Forcing(forced).Without(constants, nil), nil
}

// setNeeds also checks that no variable could count twice towards a need.
func (l *linear) setNeeds(p *model.Problem, elementOf, needs []int32) error {
	if !slices.ContainsFunc(needs, func(need int32) bool { return need > 1 }) {
		return nil
	}
	terms := make([]int32, len(needs))
	for i, set := range l.holders {
		row, v := l.members[i], &l.variables[set]
		if element := elementOf[row]; element >= 0 && needs[element] > 1 && v.upper >= 1 {
			terms[element]++
			if v.upper >= 2 {
				return errorAt(v.line,
					"expected variables of 0 or 1 in row %q, which asks for %d, found that %q may be more; "+
						"declare it binary", p.Elements.At(int(element)), needs[element], p.Sets.At(int(set)))
			} else if terms[element] > p.Holders.Size(element) {
				return errorAt(l.rows[row].line, "expected each variable once in row %q, which asks for %d",
					p.Elements.At(int(element)), needs[element])
			}
		}
	}
	for element, need := range needs {
		if need == 1 {
			needs[element] = model.Unstated
		}
	}
	p.Needs = needs
	return nil
}

// costAsSet also checks that the variable is 0 or 1. Any higher upper bound will do, since nothing is gained above 1.
func (v *variable) costAsSet(name string, maximise bool) (decimal.Decimal, error) {
	least, most := math.Ceil(v.lower), math.Floor(v.upper)
	switch {
	case least < 0 || least > 1 || most < least:
		return decimal.Decimal{}, fmt.Errorf("expected variables of 0 or 1, found %q from %v to %v", name,
			v.lower, v.upper)
	case !v.integer && (v.lower != v.upper || least != v.lower):
		return decimal.Decimal{},
			fmt.Errorf("expected variables of 0 or 1, found that %q is continuous; declare it binary", name)
	case v.cost == "":
		return decimal.Decimal{}, nil
	}
	size, negative := strings.CutPrefix(strings.TrimPrefix(v.cost, "+"), "-")
	cost, err := parseCost(name, size)
	if err == nil && negative != maximise && cost != (decimal.Decimal{}) {
		err = fmt.Errorf("expected an objective in which every variable costs, found that %q gains %s", name, size)
	}
	return cost, err
}
