package format

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// wholeRow is a row of a linear model in whole units, with each variable once. If all its coefficients were negative,
// its signs are changed.
type wholeRow struct {
	model.Side
	isMixed   bool // its coefficients differ in sign
	isRounded bool // they have too many digits
}

func (r *reader) wholeRows(l *linear) ([]wholeRow, error) {
	byRow := matrix.Group(l.members, matrix.Identity(len(l.members)), len(l.rows))
	rows, sets := make([]wholeRow, len(l.rows)), make([]int32, 0, len(l.holders))
	var coefficients []number
	var unrounded []string
	for i, stated := range l.rows {
		row, start := &rows[i], len(sets)
		sets, coefficients = l.appendTerms(sets, coefficients[:0], byRow.At(int32(i)))
		row.Name, row.Sets = l.aliases.restore(rowAlias, l.elements.At(i)), slices.Clip(sets[start:])
		if undoRounding(coefficients, &stated) {
			unrounded = append(unrounded, row.Name)
		}
		rounded, err := row.scale(coefficients, stated)
		if err != nil {
			return nil, errorAt(stated.line, "the coefficients of row %q add up to more than the limit of 2^53",
				row.Name)
		}
		rows[i].isRounded = rounded
	}
	if unrounded != nil {
		r.warn("took the long decimals in %s for the fractions that they were rounded from, as 0.3333333333 for 1/3",
			model.ListSome(unrounded, len(unrounded)))
	}
	return rows, nil
}

// appendTerms lists some terms by ascending variable. Those of one variable add up. With no coefficients, all are 1.
func (l *linear) appendTerms(sets []int32, coefficients []number, terms []int32) ([]int32, []number) {
	isPlain := len(terms) == 0 || int(terms[0]) >= len(l.coefficients)
	start := len(sets)
	for _, term := range terms {
		sets = append(sets, l.holders[term])
	}
	slices.Sort(sets[start:])
	if isPlain && len(slices.Compact(sets[start:])) == len(terms) {
		return sets, coefficients
	}
	sets = sets[:start]
	slices.SortFunc(terms, func(a, b int32) int { return cmp.Compare(l.holders[a], l.holders[b]) })
	var sum number
	for k, term := range terms {
		if int(term) < len(l.coefficients) {
			sum = sum.plus(l.coefficients[term])
		} else {
			sum = sum.plus(one)
		}
		if isLast := k+1 == len(terms) || l.holders[terms[k+1]] != l.holders[term]; isLast && !sum.isZero() {
			sets, coefficients, sum = append(sets, l.holders[term]), append(coefficients, sum), number{}
		}
	}
	return sets, coefficients
}

// undoRounding multiplies a row by the denominator of its fractions, if all its long decimals were rounded from some.
func undoRounding(coefficients []number, row *linearRow) bool {
	factor, isLong := int64(1), false
	include := func(n number) bool {
		denominator := n.denominator()
		isLong = isLong || n.size.Places() >= leastRoundedPlaces
		for step := factor; denominator > 0 && factor%denominator != 0; {
			factor += step
		}
		return denominator > 0 && factor <= mostDenominator*mostDenominator
	}
	isOther := func(n number) bool { return !include(n) }
	if isOther(row.lower) || isOther(row.upper) || slices.ContainsFunc(coefficients, isOther) || !isLong {
		return false
	}
	row.lower, row.upper = row.lower.times(factor), row.upper.times(factor)
	for k := range coefficients {
		coefficients[k] = coefficients[k].times(factor)
	}
	return true
}

func (r *wholeRow) scale(coefficients []number, stated linearRow) (rounded bool, err error) {
	negatives := 0
	if len(coefficients) > 0 {
		sizes := make([]decimal.Decimal, len(coefficients))
		for k, coefficient := range coefficients {
			sizes[k] = coefficient.size
			if coefficient.isNegative {
				negatives++
			}
		}
		r.Amounts, r.Scale, rounded, err = decimal.ToUnits(sizes)
	}
	r.isMixed = negatives > 0 && negatives < len(coefficients)
	if negatives > 0 && !r.isMixed {
		stated.lower, stated.upper = stated.upper.negated(), stated.lower.negated()
	}
	for k := 0; k < len(r.Amounts) && r.isMixed; k++ {
		if coefficients[k].isNegative {
			r.Amounts[k] = -r.Amounts[k]
		}
	}
	_, r.Need = stated.lower.around(r.Scale)
	r.Most, _ = stated.upper.around(r.Scale)
	return rounded, err
}

// drop makes it a row that always holds.
func (r *wholeRow) drop() { r.Row, r.Need, r.Most = model.Row{}, 0, matrix.NoMost }

// settle makes the row an element's, as plain as it can be. It reports whether the row can fail at all.
func (r *wholeRow) settle(l *linear, rules *model.Rules) (binds bool, err error) {
	least, most := r.keepUsable(l, rules)
	if r.Most >= most {
		r.Most = matrix.NoMost
	}
	switch {
	case r.Need <= least && r.Most == matrix.NoMost:
		return false, nil
	case r.isMixed:
		return false, fmt.Errorf(
			"expected covering rows, such as x + 2 y >= 1, found that row %q is not one: its coefficients differ in "+
				"sign",
			r.Name)
	}
	for _, set := range r.Sets {
		if !l.variables[set].isWhole() {
			return false, fmt.Errorf("row %q: %w", r.Name, continuous(l.variableName(int(set))))
		}
	}
	r.Need = max(r.Need, 0)
	r.simplify()
	return true, nil
}

// keepUsable takes out the terms that can only be 0. It returns the range of the others' total, as far as totals go.
func (r *wholeRow) keepUsable(l *linear, rules *model.Rules) (least, most int64) {
	const beyond = 2 * decimal.MaxTotal
	kept := 0
	for k, set := range r.Sets {
		amount, times := r.Amount(k), int64(rules.Repeat(int(set)))
		if v := &l.variables[set]; v.upper < 1 && v.isWhole() || amount == 0 {
			continue
		}
		r.Sets[kept] = set
		if r.Amounts != nil {
			r.Amounts[kept] = amount
		}
		kept++
		reach := int64(beyond)
		if size := max(amount, -amount); times == 1 || size < beyond/times {
			reach = size * times
		}
		if amount < 0 {
			least = max(least-reach, -beyond)
		} else {
			most = min(most+reach, beyond)
		}
	}
	r.Sets, r.Amounts = r.Sets[:kept], r.Amounts[:min(kept, len(r.Amounts))]
	if r.Most > decimal.MaxTotal {
		r.Most = matrix.NoMost
	}
	return max(least, -decimal.MaxTotal-1), most
}

// simplify counts sets in place of amounts, where that says the same.
func (r *wholeRow) simplify() {
	unit := int64(1)
	if len(r.Amounts) > 0 {
		unit = slices.Min(r.Amounts)
	}
	switch {
	case r.Most < 0:
		r.Need, r.Most = 0, -1
	case r.Most == matrix.NoMost && unit >= r.Need:
		r.Need = 1
	case len(r.Amounts) == 0 || unit == slices.Max(r.Amounts):
		r.Need = matrix.CeilDiv(r.Need, unit)
		if r.Most != matrix.NoMost {
			r.Most /= unit
		}
	default:
		return
	}
	r.Amounts, r.Scale = nil, 0
}
