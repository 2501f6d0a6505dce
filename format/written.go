package format

import (
	"io"
	"slices"
	"strconv"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// written is a question as a linear model. Its variables are the sets and then, under a budget or a share, one for each
// element, which says that it is covered.
type written struct {
	variables   []writtenVariable
	objective   terms
	maximises   bool
	constraints []constraint
}

type writtenVariable struct {
	name         string
	lower, upper int32 // the latter may be model.AnyRepeat
	isWhole      bool
}

// terms are variables with their coefficients.
type terms struct {
	model.Row
	scale decimal.Scale
}

func (t *terms) coefficient(place int) string { return signed(t.scale, t.Amount(place)) }

func signed(scale decimal.Scale, units int64) string {
	if units < 0 {
		return "-" + scale.Format(-units)
	}
	return scale.Format(units)
}

type constraint struct {
	name string
	terms
	relation string // ">=", "<=" or "="
	side     int64
}

// newWritten writes a comment for each name that needs an alias.
func newWritten(out io.Writer, comment string, asked *model.Asked) *written {
	w := &written{maximises: asked.Goal.IsBudgeted()}
	spending := terms{scale: asked.SpendingScale()}
	for set, name := range writeAliases(out, comment, variableAlias, &asked.Sets) {
		w.variables = append(w.variables, writtenVariable{name: name, upper: asked.Repeat(set), isWhole: true})
		spending.Sets = append(spending.Sets, int32(set))
		spending.Amounts = append(spending.Amounts, asked.Spending(set))
	}
	weight := terms{scale: asked.Weights.Scale}
	for element, name := range writeAliases(out, comment, rowAlias, &asked.Elements) {
		row := terms{asked.Row(element), asked.ScaleOf(element)}
		need, most := asked.Need(element), asked.Most(element)
		if asked.Goal == model.CoverAll {
			w.addRange(asked, name, row, need, most)
			continue
		}
		weight.Sets = append(weight.Sets, w.addCovered(asked, element, name, row))
		weight.Amounts = append(weight.Amounts, asked.Weight(element))
		if most != matrix.NoMost {
			w.addRange(asked, fresh(name+"_most", &asked.Elements), row, 0, most)
		}
	}
	for i, side := range asked.Sides {
		w.addRange(asked, fresh("rule"+strconv.Itoa(i+1), &asked.Elements), terms{side.Row, side.Scale}, side.Need,
			side.Most)
	}
	w.objective = spending
	limit := constraint{fresh("limit", &asked.Elements), weight, ">=", asked.Limit}
	if w.maximises {
		w.objective, limit.terms, limit.relation = weight, spending, "<="
	}
	if asked.Goal != model.CoverAll {
		w.constraints = append(w.constraints, limit)
	}
	return w
}

func fresh(name string, taken *model.Names) string {
	for _, found := taken.Find(name); found; _, found = taken.Find(name) {
		name += "_"
	}
	return name
}

// addRange writes a need and a most as two rows, since not every reader of LP files knows a range.
func (w *written) addRange(asked *model.Asked, name string, row terms, need, most int64) {
	switch {
	case need == most:
		w.constraints = append(w.constraints, constraint{name, row, "=", need})
	case most == matrix.NoMost:
		w.constraints = append(w.constraints, constraint{name, row, ">=", need})
	case need == 0:
		w.constraints = append(w.constraints, constraint{name, row, "<=", most})
	default:
		w.constraints = append(w.constraints, constraint{name, row, ">=", need},
			constraint{fresh(name+"_most", &asked.Elements), row, "<=", most})
	}
}

// addCovered returns a new variable, which can be 1 only if an element gets its need.
func (w *written) addCovered(asked *model.Asked, element int, name string, row terms) int32 {
	covered := writtenVariable{name: fresh("y"+strconv.Itoa(element+1), &asked.Sets), upper: 1}
	if asked.Must(element) {
		covered.lower = 1
	} else {
		covered.isWhole = asked.Need(element) > 1 // for a need of one, the sets see to that
	}
	index, amounts := int32(len(w.variables)), make([]int64, len(row.Sets), len(row.Sets)+1)
	for k := range amounts {
		amounts[k] = row.Amount(k)
	}
	amounts = append(amounts, -asked.Need(element))
	row.Sets, row.Amounts = append(slices.Clip(row.Sets), index), amounts
	w.variables = append(w.variables, covered)
	w.constraints = append(w.constraints, constraint{name, row, ">=", 0})
	return index
}
