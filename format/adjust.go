package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/problem/model"
)

// adjust applies to a problem, whatever its format, the options that its reader has not.
func (r *reader) adjust(ctx context.Context, p *model.Problem) (_ *model.Problem, err error) {
	if r.Graph != "" && r.Format != Edges && r.Format != METIS {
		g, err := graphOf(p)
		if err != nil {
			return nil, err
		}
		p, err = r.problemOf(g)
		if err != nil {
			return nil, err
		}
	}
	if r.Transpose {
		p, err = r.transposed(p)
		if err != nil {
			return nil, err
		}
	}
	if r.weights != nil {
		p, err = r.withWeightColumn(p)
		if err != nil {
			return nil, err
		}
	}
	p, err = r.withoutIgnored(p)
	if err != nil {
		return nil, err
	}
	r.warnOfLookalikes("sets", &p.Sets)
	r.warnOfLookalikes("elements", &p.Elements)
	r.weighNames(p)
	if r.Costs != nil {
		p, err = r.withCosts(ctx, p)
		if err != nil {
			return nil, locate(err, r.CostsName)
		}
	}
	if r.Elements != nil {
		p = p.Requiring(r.Elements)
	}
	if r.Unicost {
		p = p.Unicost()
	}
	if p.Rounded {
		r.warn("the costs have too many digits to add up exactly, and were rounded to %d decimal places", p.Scale)
	}
	p = p.Copy()
	if err := r.setDemands(ctx, p); err != nil {
		return nil, err
	}
	return p, cmp.Or(r.checkColumnsWereFound(), r.setRules(p))
}

func (r *reader) transposed(p *model.Problem) (*model.Problem, error) {
	if p.Units != nil && r.Costs == nil && !r.Unicost {
		r.warn("--transpose drops the costs, since those sets are now the elements")
	}
	isStated := func(need int64) bool { return need >= 0 }
	if slices.ContainsFunc(p.Needs, isStated) || p.HasMosts() || p.Repeats != nil || p.Sides != nil {
		return nil, errors.New("--transpose would drop what the rows need")
	}
	r.include = nil
	r.account.sets, r.account.elements = r.account.elements, r.account.sets
	return p.Transposed()
}

func (r *reader) noteIgnored(name string) {
	if !slices.Contains(r.ignored, name) {
		r.ignored = append(r.ignored, name)
	}
}

// withoutIgnored leaves out the sets and the elements of those names that no row or column of a table has had.
func (r *reader) withoutIgnored(p *model.Problem) (*model.Problem, error) {
	var sets, elements []int
	for _, name := range r.Ignore {
		set, isSet := p.Sets.Find(name)
		element, isElement := p.Elements.Find(name)
		if isSet && isElement && p.Sets.IsNumbered() && r.Graph == "" {
			r.warn("--ignore %s leaves out both the set and the element of that number", name)
		}
		if isSet {
			sets = append(sets, set)
		}
		if isElement {
			elements = append(elements, element)
		}
		if !isSet && !isElement && !slices.ContainsFunc(r.ignored, func(other string) bool {
			return strings.EqualFold(name, other)
		}) {
			nearest := model.Nearest(name, []string{p.Sets.Nearest(name), p.Elements.Nearest(name)})
			return nil, fmt.Errorf("--ignore: no row or column is named %q; the nearest name is %q", name, nearest)
		}
	}
	if len(sets) > 0 && len(r.include) > 0 {
		return nil, errors.New("--ignore cannot leave a set out of a deck that fixes some; use --exclude")
	}
	return p.Without(sets, elements), nil
}

// checkOptions refuses an option that the format has no use for, since its user expects another problem than would be
// read.
func (r *reader) checkOptions() error {
	forTables := r.Radius != nil || r.Split != "" || r.Amounts || r.AtLeast != "" ||
		r.SetColumn+r.ElementColumn+r.DistanceColumn+r.AmountColumn != "" ||
		r.CostColumn != "" && r.Costs == nil || r.WeightColumn != "" && r.Weights == nil
	holdsNoGraph := []Format{ORLib, Rail, Steiner, HGR, Deck, MPS, LP, Dir, Coverage, DLX, Marxan}
	switch {
	case forTables && !r.isTable:
		return fmt.Errorf("--radius, --split, --amounts, --at-least and the flags for columns are for tables, and "+
			"this is %s",
			r.Format)
	case r.Graph != "" && (r.Amounts || r.AmountColumn != ""):
		return errors.New("--graph takes no amounts")
	case r.Sheet != "" && r.Format != XLSX:
		return fmt.Errorf("--sheet is for xlsx, and this is %s", r.Format)
	case r.Branches && r.Format != Dir && r.Format != Coverage:
		return fmt.Errorf("--branches is for coverage, and this is %s", r.Format)
	case r.Sites != nil && !r.isTable:
		return fmt.Errorf("--sites is for a table of points, and this is %s", r.Format)
	case r.Graph != "" && slices.Contains(holdsNoGraph, r.Format):
		return fmt.Errorf("--graph is for a graph, and this is %s", r.Format)
	}
	return nil
}

// checkColumnsWereFound is for the flags that may speak of the problem's table or of another.
func (r *reader) checkColumnsWereFound() error {
	for _, flag := range [][2]string{{"cost", r.CostColumn}, {"weight", r.WeightColumn}} {
		if flag[1] != "" && flag[1] != layout.NoneWord && !slices.Contains(r.usedColumns, flag[1]) {
			return fmt.Errorf("--%s-column: no table has a column %q", flag[0], flag[1])
		}
	}
	return nil
}

// universeNames are what people call the set of all elements.
var universeNames = []string{"universe", "elements", "u"}

// withoutUniverse takes a set that is named like the universe for the elements to cover, rather than for a set that
// covers them all.
func (r *reader) withoutUniverse(p *model.Problem) *model.Problem {
	for set := 0; set < p.Sets.Len() && p.Sets.Len() > 1; set++ {
		name := p.Sets.At(set)
		if len(name) > len("elements") || !slices.Contains(universeNames, strings.ToLower(name)) ||
			p.Cost(set) != int64(math.Pow10(int(p.Scale))) {
			continue
		}
		var outside []int
		for element := range p.Elements.Len() {
			if !slices.Contains(p.Holders.At(int32(element)), int32(set)) {
				outside = append(outside, element)
			}
		}
		if len(outside) == 0 && name != "u" || strings.EqualFold(name, "universe") {
			r.warn("took %q for the elements to cover, and not for a set; rename it if it is one", name)
			return p.Without([]int{set}, outside)
		}
	}
	return p
}
