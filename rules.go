package minic

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// AnyRepeat lets a set be taken as often as is of use.
const AnyRepeat = model.AnyRepeat

// Rules are what [Problem.WithRules] adds to a problem. The zero value adds none.
//
// A chosen set gives each of its elements an amount, which is 1 unless [Builder.SetAmount] says otherwise, as often as
// the set is taken. An element is covered once it gets its need. All these numbers are exact decimals, as costs are.
type Rules struct {
	// Exactly lets no element get more than it needs, unless it needs nothing and has a most.
	Exactly bool
	// Needs and Mosts are by element. One that needs 0 is only a limit.
	Needs, Mosts map[int]Quantity
	// Target, if not nil, is the need of each element that has none of its own.
	Target *Quantity

	// Repeat, if not 0, is how often each set may be taken, or [AnyRepeat]. Repeats, by set, goes before it.
	Repeat  int
	Repeats map[int]int

	Caps   []Cap
	Groups []Group
}

// Quantity is a need or a most.
type Quantity struct {
	Amount float64
	// IsShare says that Amount is a share of all that the sets hold of the element: 0.3 is 30%.
	IsShare bool
}

// Cap limits a total of the chosen sets, such as their hours. A set counts as often as it is taken.
type Cap struct {
	Name string    // what messages call the total
	Uses []float64 // by set; with nil, each uses 1
	Most float64
}

// Group limits how many of some sets are chosen. A set counts as often as it is taken.
type Group struct {
	Name        string // what messages call it
	Sets        []int
	Least, Most int
}

// WithRules returns the problem with more rules, or an error that matches [ErrInvalidProblem].
func (p *Problem) WithRules(rules Rules) (*Problem, error) {
	ruled := p.model().Copy()
	ruled.Exactly = ruled.Exactly || rules.Exactly
	err := cmp.Or(setQuantities(ruled, rules.Needs, ruled.SetNeed), setQuantities(ruled, rules.Mosts, ruled.SetMost),
		rules.setTarget(ruled), rules.setRepeats(ruled))
	for _, limit := range rules.Caps {
		err = cmp.Or(err, limit.addTo(ruled))
	}
	for _, group := range rules.Groups {
		err = cmp.Or(err, group.addTo(ruled))
	}
	if err != nil {
		return nil, invalidProblem(err)
	}
	return seal(ruled), nil
}

// Amount returns what a set gives an element each time that it is taken.
func (p *Problem) Amount(set, element int) float64 {
	row := p.model().Row(element)
	if place, isHeld := slices.BinarySearch(row.Sets, int32(set)); isHeld {
		return p.model().ScaleOf(element).Float(row.Amount(place))
	}
	return 0
}

func (q Quantity) exact() (model.Quantity, error) {
	number, err := decimal.FromFloat(q.Amount)
	exact := model.Quantity{Number: number.Rat(), IsShare: q.IsShare}
	if err != nil {
		return exact, fmt.Errorf("the amount %v is %w", q.Amount, err)
	}
	if exact.IsMoreThanAll() {
		return exact, fmt.Errorf("a share of %.10g%% is more than all", 100*q.Amount)
	}
	return exact, nil
}

func checkIndex(noun string, index, count int) error {
	if index < 0 || index >= count {
		return fmt.Errorf("%s %d is not from 0 to %d", noun, index, count-1)
	}
	return nil
}

func setQuantities(p *model.Problem, given map[int]Quantity, set func(element int, q model.Quantity)) error {
	for _, element := range slices.Sorted(maps.Keys(given)) {
		if err := checkIndex("element", element, p.Elements.Len()); err != nil {
			return err
		}
		exact, err := given[element].exact()
		if err != nil {
			return fmt.Errorf("element %q: %w", p.Elements.At(element), err)
		}
		set(element, exact)
	}
	return nil
}

func (r *Rules) setTarget(p *model.Problem) error {
	if r.Target == nil {
		return nil
	}
	exact, err := r.Target.exact()
	if err != nil {
		return fmt.Errorf("the target: %w", err)
	}
	p.SetTarget(exact)
	return nil
}

func (r *Rules) setRepeats(p *model.Problem) error {
	if err := model.CheckRepeat(cmp.Or(r.Repeat, 1)); err != nil {
		return err
	}
	for set := 0; set < p.Sets.Len() && r.Repeat != 0; set++ {
		p.SetRepeat(set, int32(r.Repeat))
	}
	for _, set := range slices.Sorted(maps.Keys(r.Repeats)) {
		if err := cmp.Or(checkIndex("set", set, p.Sets.Len()), model.CheckRepeat(r.Repeats[set])); err != nil {
			return err
		}
		p.SetRepeat(set, int32(r.Repeats[set]))
	}
	return nil
}

func (c *Cap) addTo(p *model.Problem) error {
	name := model.CapName(c.Name)
	most, err := decimal.FromFloat(c.Most)
	switch {
	case err != nil:
		return fmt.Errorf("%s: the most, %v, is %w", name, c.Most, err)
	case c.Uses != nil && len(c.Uses) != p.Sets.Len():
		return fmt.Errorf("%s: %d uses for %d sets", name, len(c.Uses), p.Sets.Len())
	}
	uses := slices.Repeat([]decimal.Decimal{decimal.Whole(1)}, p.Sets.Len())
	for set, use := range c.Uses {
		uses[set], err = decimal.FromFloat(use)
		if err != nil {
			return fmt.Errorf("%s: the use of set %q, %v, is %w", name, p.Sets.At(set), use, err)
		}
	}
	return p.AddCap(name, uses, most.Rat())
}

func (g *Group) addTo(p *model.Problem) error {
	name, sets := fmt.Sprintf("the number of sets in group %q", g.Name), make([]int32, len(g.Sets))
	for i, set := range g.Sets {
		if err := checkIndex("set", set, p.Sets.Len()); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		sets[i] = int32(set)
	}
	return p.AddGroup(name, sets, int64(g.Least), int64(g.Most))
}
