package format

import (
	"cmp"
	"fmt"

	"github.com/minic-solver/minic/internal/base/hugepage"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// relation collects a problem from pairs of a set and an element, in any order.
type relation struct {
	sets, elements   model.Names
	holders, members []int32 // the two sides of each pair
	costs            []decimal.Decimal

	setSpellings, elementSpellings spellings // in a table
}

func (r *relation) add(set, element int32) error {
	r.holders, r.members = append(hugepage.Grow(r.holders, 1), set), append(hugepage.Grow(r.members, 1), element)
	return model.CheckLimits(r.sets.Len(), r.elements.Len(), len(r.holders))
}

func (r *relation) addNamed(set, element string) error {
	return cmp.Or(r.add(r.sets.Intern(set), r.elements.Intern(element)), model.CheckName(cmp.Or(set, element)),
		model.CheckName(element))
}

func (r *relation) transpose() {
	r.sets, r.elements, r.holders, r.members = r.elements, r.sets, r.members, r.holders
}

func (r *relation) build() (*model.Problem, error) {
	costs, err := model.NewCosts(r.costs)
	holders := matrix.Group(r.members, r.holders, r.elements.Len())
	return &model.Problem{Sets: r.sets, Elements: r.elements, Holders: holders, Costs: costs},
		cmp.Or(err, model.CheckLimits(r.sets.Len(), r.elements.Len(), 0))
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
