package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/base/hugepage"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// linear is a linear model, as the MPS and LP readers collect it: variables are sets, and rows are elements.
type linear struct {
	relation
	coefficients []number // by pair; those past its end are 1
	variables    []variable
	byEnding     []int32 // a guess at the variable whose name ends in a number, which is quicker than looking it up
	rows         []linearRow
	maximise     bool
	constant     bool // the objective has one
	aliases      aliases
}

type variable struct {
	line         int
	cost         number
	lower, upper float64
	hasCost      bool
	integer      bool
}

// linearRow is lower ≤ terms ≤ upper.
type linearRow struct {
	line         int
	lower, upper number
}

func (l *linear) variable(name string, line int) (int32, error) {
	ending := endingOf(name)
	if ending < len(l.byEnding) && l.sets.At(int(l.byEnding[ending])) == name {
		return l.byEnding[ending], nil
	}
	index := l.sets.Intern(name)
	if int(index) == len(l.variables) {
		l.variables = append(hugepage.Grow(l.variables, 1), variable{line: line, upper: math.Inf(1)})
	}
	if ending <= 2*len(l.variables) {
		l.byEnding = append(l.byEnding, make([]int32, max(ending+1-len(l.byEnding), 0))...)
		l.byEnding[ending] = index
	}
	return index, model.CheckName(name)
}

// endingOf returns the number in the last few digits of a name.
func endingOf(name string) (ending int) {
	for i, place := len(name)-1, 1; i >= 0 && name[i]-'0' <= 9 && place < 1e8; i, place = i-1, 10*place {
		ending += place * int(name[i]-'0')
	}
	return ending
}

func (l *linear) addRow(name string, line int) (int32, error) {
	l.rows = append(l.rows, linearRow{line: line, lower: infinity.negated(), upper: infinity})
	return addNew(&l.elements, "row", name)
}

// freshRowName tells apart rows of one name, which an LP file may have.
func (l *linear) freshRowName(name string) string {
	for _, taken := l.elements.Find(name); taken; _, taken = l.elements.Find(name) {
		name += fmt.Sprint(" (row ", len(l.rows)+1, ")")
	}
	return name
}

func (l *linear) addTerm(row, variable int32, coefficient number) error {
	if coefficient.isZero() {
		return nil
	}
	if coefficient != one {
		l.coefficients = hugepage.Grow(l.coefficients, len(l.holders)+1-len(l.coefficients))
		for len(l.coefficients) < len(l.holders) {
			l.coefficients = append(l.coefficients, one)
		}
		l.coefficients = append(l.coefficients, coefficient)
	}
	return l.add(variable, row)
}

func (l *linear) setCost(index int32, cost number) error {
	v := &l.variables[index]
	if v.hasCost {
		return fmt.Errorf("expected %q once in the objective, found it again", l.sets.At(int(index)))
	}
	v.cost, v.hasCost = cost, true
	return nil
}

func (l *linear) variableName(index int) string {
	return l.aliases.restore(variableAlias, l.sets.At(index))
}

// covering returns the model as a covering problem. A variable that is fixed at 0 is a set with no elements, and one
// that is at least 1 gets an element of its own.
func (r *reader) covering(l *linear) (*model.Problem, error) {
	rows, err := r.wholeRows(l)
	if err != nil {
		return nil, err
	}
	constants := l.settleBounds(rows)
	p := new(model.Problem)
	p.Repeats = l.repeats(rows)
	var elements []model.Side
	for i := range rows {
		row := &rows[i]
		binds, err := row.settle(l, &p.Rules)
		if binds && err == nil {
			_, err = addNew(&p.Elements, "row", row.Name)
			elements = append(elements, row.Side)
			p.Amounts.Rounded = p.Amounts.Rounded || row.isRounded
		}
		if err != nil {
			return nil, &Error{Line: l.rows[i].line, Err: err}
		}
	}
	forced, err := l.addSets(p, constants)
	if err != nil {
		return nil, err
	}
	p.SetElements(elements)
	r.accountFor(l, p)
	return p.Forcing(forced).Without(constants, nil), nil
}

func (r *reader) accountFor(l *linear, p *model.Problem) {
	if l.constant {
		r.warn("the cost leaves out the constant of the objective")
	}
	if l.maximise {
		r.warn("the model maximises; the cost is its objective with the sign changed")
	}
	r.account.sets, r.account.elements = "variables", "rows"
	var has []string
	for i, isThere := range []bool{p.HasAmounts(), p.HasMosts(), p.Repeats != nil} {
		if isThere {
			has = append(has, []string{"amounts", "mosts", "repeats"}[i])
		}
	}
	if has != nil {
		r.account.details = append(r.account.details, "with "+strings.Join(has, " and "))
	} else if p.NeedsSeveral() {
		r.account.details = append(r.account.details, "some of which need several sets")
	}
}

// settleBounds makes bounds of the rows that only fix variables. It returns the variables that stand for no set:
// continuous ones that are fixed, or free of cost, and in no other row. Modelling tools write those for the objective's
// constant, or for what nothing uses.
func (l *linear) settleBounds(rows []wholeRow) (constants []int) {
	isUsed := make([]bool, len(l.variables))
	for i := range rows {
		row := &rows[i]
		switch stated := l.rows[i]; {
		case !row.isMixed && row.Need <= 0 && row.Most == 0 && (stated.upper.isZero() || stated.lower.isZero()):
			for _, set := range row.Sets {
				l.variables[set].upper = min(l.variables[set].upper, 0)
			}
			row.drop()
		case len(row.Sets) == 1 && !l.variables[row.Sets[0]].integer && stated.lower == stated.upper:
			v := &l.variables[row.Sets[0]]
			v.lower = float64(row.Need) / float64(row.Amount(0))
			v.upper = v.lower
			row.drop()
		case !stated.lower.isInfinite() || !stated.upper.isInfinite():
			for _, set := range row.Sets {
				isUsed[set] = true
			}
		}
	}
	for i, v := range l.variables {
		if !v.integer && !isUsed[i] && (v.lower == v.upper || v.cost.isZero() && v.lower <= v.upper) {
			constants, l.constant = append(constants, i), l.constant || !v.cost.isZero() && v.lower != 0
			l.variables[i] = variable{integer: true}
		}
	}
	return constants
}

// repeats returns how often each variable may be taken, or nil if a second time is of no use to any.
func (l *linear) repeats(rows []wholeRow) []int32 {
	isOfUse := slices.ContainsFunc(l.variables, func(v variable) bool { return v.lower > 1 })
	for i := 0; i < len(rows) && !isOfUse; i++ {
		row := &rows[i]
		for k := 0; k < len(row.Sets) && row.Need > 1 && !row.isMixed; k++ {
			isOfUse = isOfUse || row.Amount(k) < row.Need && l.variables[row.Sets[k]].upper >= 2
		}
	}
	if !isOfUse {
		return nil
	}
	repeats := slices.Repeat([]int32{model.AnyRepeat}, len(l.variables))
	for i, v := range l.variables {
		if v.upper <= matrix.MaxRepeat {
			repeats[i] = int32(max(v.upper, 1))
		}
	}
	return repeats
}

// addSets returns those that must be taken.
func (l *linear) addSets(p *model.Problem, constants []int) (forced []int, err error) {
	costs := make([]decimal.Decimal, len(l.variables))
	p.Sets = l.sets
	if l.aliases != nil {
		p.Sets = model.Names{}
	}
	for i, v := range l.variables {
		name := l.variableName(i)
		err := v.check(name, l.maximise)
		if err == nil && l.aliases != nil {
			_, err = addNew(&p.Sets, "variable", name)
		}
		if _, isConstant := slices.BinarySearch(constants, i); err == nil && !isConstant && v.lower > 1 {
			err = p.AddGroup("the count of "+strconv.Quote(name), []int32{int32(i)}, int64(math.Ceil(v.lower)),
				matrix.NoMost)
		} else if v.lower > 0 {
			forced = append(forced, i)
		}
		if err != nil {
			return nil, &Error{Line: v.line, Err: err}
		}
		costs[i] = v.cost.size
	}
	p.Costs, err = model.NewCosts(costs)
	return forced, cmp.Or(err, model.CheckLimits(p.Sets.Len(), 0, 0))
}

func (v *variable) isWhole() bool {
	return v.integer || v.lower == v.upper && v.lower == math.Ceil(v.lower)
}

func continuous(name string) error {
	return fmt.Errorf("expected whole variables, found that %q is continuous; declare it binary or integer", name)
}

// check returns an error unless the variable can be how often a set is taken.
func (v *variable) check(name string, maximise bool) error {
	least, most := math.Ceil(v.lower), math.Floor(v.upper)
	switch {
	case least < 0 || least > matrix.MaxRepeat || most < least:
		return fmt.Errorf("expected variables of 0 or more, found %q from %v to %v", name, v.lower, v.upper)
	case !v.isWhole():
		return continuous(name)
	case v.cost.isInfinite():
		return fmt.Errorf("expected the cost of %q, found an infinite one", name)
	case v.cost.isNegative != maximise && !v.cost.isZero():
		return fmt.Errorf("expected an objective in which every variable costs, found that %q gains %v", name,
			v.cost.size.Float())
	}
	return nil
}
