package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// rules are those of the options, parsed.
type rules struct {
	target  *model.Quantity
	caps    []model.Cap
	groups  []model.Groups
	columns setColumns // one for each cap, then one for each of groups, and last the two of locks
	least   *number    // score
}

// countsSets is what a cap names to limit the number of sets.
const countsSets = "sets"

func (r *rules) parse(o *Options) error {
	if o.Target != "" {
		target, err := model.ParseQuantity(o.Target)
		if err != nil {
			return fmt.Errorf("--target: %w, found %q", err, o.Target)
		}
		r.target = &target
	}
	for _, given := range o.Cap {
		limit, err := model.ParseCap(given)
		if err != nil {
			return fmt.Errorf("--cap: %w, found %q", err, given)
		}
		r.caps, r.columns = append(r.caps, limit), append(r.columns, &setColumn{heading: limit.Column, isNumeric: true})
	}
	for _, given := range o.PerGroup {
		groups, err := model.ParseGroups(given)
		if err != nil {
			return fmt.Errorf("--per-group: %w, found %q", err, given)
		}
		r.groups, r.columns = append(r.groups, groups), append(r.columns, &setColumn{heading: groups.Column})
	}
	r.columns = append(r.columns, &setColumn{heading: cmp.Or(o.IncludeColumn, "locked_in")},
		&setColumn{heading: cmp.Or(o.ExcludeColumn, "locked_out")})
	if o.AtLeast != "" {
		least, err := parseNumber(o.AtLeast)
		if err != nil {
			return fmt.Errorf("--at-least: %w", err)
		}
		r.least = &least
	}
	if o.Repeat != 0 {
		return model.CheckRepeat(o.Repeat)
	}
	return nil
}

// setRules gives a problem those of the options.
func (r *reader) setRules(p *model.Problem) error {
	p.Exactly = p.Exactly || r.Exactly
	if r.rules.target != nil {
		p.SetTarget(*r.rules.target)
	}
	for set := 0; set < p.Sets.Len() && r.Repeat != 0; set++ {
		p.SetRepeat(set, int32(r.Repeat))
	}
	for i, limit := range r.rules.caps {
		if err := addCap(p, limit, r.rules.columns[i]); err != nil {
			return fmt.Errorf("--cap: %w", err)
		}
	}
	for i, groups := range r.rules.groups {
		if err := r.addGroups(p, groups, r.rules.columns[len(r.rules.caps)+i]); err != nil {
			return fmt.Errorf("--per-group: %w", err)
		}
	}
	if p.Amounts.Rounded {
		r.warn("some amounts have too many digits to add up exactly, and were rounded")
	}
	locks := r.rules.columns[len(r.rules.columns)-2:]
	return cmp.Or(r.lock(p, &p.LockedIn, locks[0], r.IncludeColumn != "", "in"),
		r.lock(p, &p.LockedOut, locks[1], r.ExcludeColumn != "", "out"))
}

// lock adds the sets that a column marks.
func (r *reader) lock(p *model.Problem, locked *[]int, column *setColumn, isNamed bool, way string) error {
	if column.found == nil && isNamed {
		return column.missing()
	}
	if column.found == nil {
		return nil
	}
	*locked = slices.Clip(*locked)
	for at, cell := range column.cells {
		isMarked, isMark := table.Mark(cell.cell)
		set, isSet := p.Sets.Find(column.sets.At(at))
		switch {
		case !isMark:
			return errorAt(cell.line, "column %q: expected a mark such as 1 or 0, found %s", column.heading,
				text.Excerpt(cell.cell))
		case isMarked && isSet:
			*locked = append(*locked, set)
		case isMarked && !slices.Contains(r.Ignore, column.sets.At(at)):
			return errorAt(cell.line, "column %q marks %q, which is no set", column.heading, column.sets.At(at))
		}
	}
	r.account.details = append(r.account.details,
		fmt.Sprintf("with %d locked %s by column %q", len(*locked), way, column.heading))
	return nil
}

func (c *setColumn) missing() error {
	return fmt.Errorf("no column is headed %q in a table with a row for each set: the problem's own, --sites or "+
		"--costs",
		c.heading)
}

func addCap(p *model.Problem, limit model.Cap, column *setColumn) error {
	name, uses := model.CapName(limit.Column), make([]decimal.Decimal, p.Sets.Len())
	var lacking []string
	for set := range uses {
		switch at, isListed := column.sets.Find(p.Sets.At(set)); {
		case isListed:
			uses[set] = column.numbers[at]
		case column.found != nil:
			lacking = append(lacking, p.Sets.At(set))
		case strings.EqualFold(limit.Column, countsSets):
			name, uses[set] = "the number of sets", decimal.Whole(1)
		case layout.IsCostLabel(limit.Column):
			uses[set] = p.Scale.Decimal(p.Cost(set))
		default:
			return column.missing()
		}
	}
	if lacking != nil {
		return fmt.Errorf("expected a number in column %q for every set, found none for %s", limit.Column,
			model.ListSome(lacking, len(lacking)))
	}
	return p.AddCap(name, uses, limit.Most)
}

func (r *reader) addGroups(p *model.Problem, groups model.Groups, column *setColumn) error {
	if column.found == nil {
		return column.missing()
	}
	var values model.Names
	var members [][]int32
	var alone []string
	for set := range p.Sets.Len() {
		at, isListed := column.sets.Find(p.Sets.At(set))
		if !isListed {
			alone = append(alone, p.Sets.At(set))
			continue
		}
		group := int(values.Intern(plainSpelling(column.cells[at].cell)))
		if group == len(members) {
			members = append(members, nil)
		}
		members[group] = append(members[group], int32(set))
	}
	if alone != nil {
		r.warn("%s are in no group, since they have nothing in column %q", model.ListSome(alone, len(alone)),
			groups.Column)
	}
	r.warnOfLookalikes("groups", &values)
	p.Sides = slices.Grow(p.Sides, len(members))
	for group, sets := range members {
		name := fmt.Sprintf("the number of sets whose %q is %q", groups.Column, values.At(group))
		if err := p.AddGroup(name, sets, groups.Least, groups.Most); err != nil {
			return err
		}
	}
	return nil
}
