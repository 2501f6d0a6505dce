package format

import (
	"cmp"
	"fmt"

	"github.com/minic-solver/minic/internal/base/hugepage"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// relation collects a problem from pairs of a set and an element, in any order.
type relation struct {
	sets, elements   model.Names
	holders, members []int32 // the two sides of each pair
	costs            []decimal.Decimal
	amounts          []decimal.Decimal // by pair, or nil
	summed           int               // once it is built, how many amounts were added to another of the same pair

	setSpellings, elementSpellings spellings // in a table
}

func (r *relation) add(set, element int32) error {
	r.holders, r.members = append(hugepage.Grow(r.holders, 1), set), append(hugepage.Grow(r.members, 1), element)
	return model.CheckLimits(r.sets.Len(), r.elements.Len(), len(r.holders))
}

// addAmountIn adds a pair with the amount in a cell, which may be nothing.
func (r *relation) addAmountIn(notation *table.Notation, row table.Row, column int, set, element int32) error {
	amount, err := givenAmount.inCell(notation, r.elements.At(int(element)), row, column)
	if err != nil || amount.IsZero() {
		return err
	}
	r.amounts = append(r.amounts, amount)
	return r.add(set, element)
}

var givenAmount = amount{noun: "amount", owner: "element", form: anyAmount}

func (r *relation) addNamed(set, element string) error {
	return cmp.Or(r.add(r.sets.Intern(set), r.elements.Intern(element)), model.CheckName(cmp.Or(set, element)),
		model.CheckName(element))
}

func (r *relation) transpose() {
	r.sets, r.elements, r.holders, r.members = r.elements, r.sets, r.members, r.holders
}

func (r *relation) build() (*model.Problem, error) {
	costs, err := model.NewCosts(r.costs)
	p := &model.Problem{Sets: r.sets, Elements: r.elements, Costs: costs}
	err = cmp.Or(err, model.CheckLimits(r.sets.Len(), r.elements.Len(), 0))
	if r.amounts == nil || err != nil {
		p.Holders = matrix.Group(r.members, r.holders, r.elements.Len())
		return p, err
	}
	r.summed, err = p.SetEntries(model.Entries{Sets: r.holders, Elements: r.members, Amounts: r.amounts})
	return p, err
}

// addNew adds a name that must not be there yet.
func addNew(names *model.Names, noun, name string) (int32, error) {
	count := names.Len()
	if index := names.Intern(name); int(index) < count {
		return 0, fmt.Errorf("expected a new %s, found %q again", noun, name)
	}
	return int32(count), cmp.Or(model.CheckName(name), model.CheckLimits(names.Len(), 0, 0))
}

func parseCost(set, number string) (decimal.Decimal, error) { return costAmount.parse(set, number) }

func (a amount) parse(name, number string) (decimal.Decimal, error) {
	value, err := decimal.Parse(number)
	if err != nil {
		err = fmt.Errorf("expected the %s of %s %q, %s, found %s, which is %w", a.noun, a.owner, name, a.form,
			text.Excerpt(number), err)
	}
	return value, err
}
