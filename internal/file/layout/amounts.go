package layout

import (
	"errors"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
)

// withAmounts says what the other columns of pairs are. It proposes a reading for each that could be the distances.
func (s *survey) withAmounts(p *proposal) (all []*proposal) {
	others := s.spare(func(at int, _ *column) bool { return at != p.Set && at != p.Element && !s.isIndex(at) })
	p.Distance = s.named.distance
	if s.Radius == nil || p.Distance != None {
		if p.Distance != None && s.Radius == nil {
			p.lacks = doubt.New("--distance-column needs a radius",
				doubt.To("for example", "--radius", s.example(p.Distance)))
		}
		s.explain(p, others)
		return []*proposal{p}
	}
	candidates := s.distanceCandidates(others)
	if len(candidates) == 0 {
		p.misfit = true
		p.lacks = errors.New("expected a column of distances, since --radius is given; name it with --distance-column")
		return []*proposal{p}
	}
	for _, at := range candidates {
		one := *p
		one.Distance, one.Warnings = at, slices.Clone(p.Warnings)
		one.meaning += ", with the distances in " + p.Describe(at)
		one.flags = append(slices.Clone(p.flags), "--distance-column", p.Name(at))
		if c := &s.columns[at]; c.has(distanceRole) {
			one.points += 2
		} else if len(others) > 1 {
			one.warn("took %s for the distances", p.Describe(at))
		}
		if s.contradicts(&one) {
			one.points -= 8
		}
		s.explain(&one, slices.DeleteFunc(slices.Clone(others), func(other int) bool { return other == at }))
		all = append(all, &one)
	}
	return all
}

// contradicts reports whether some pair comes twice, with two distances.
func (s *survey) contradicts(p *proposal) bool {
	distances := map[[2]string]string{}
	for _, row := range s.body {
		pair := [2]string{row.Cell(p.Set), row.Cell(p.Element)}
		if known, isSeen := distances[pair]; isSeen && known != row.Cell(p.Distance) {
			return true
		}
		distances[pair] = row.Cell(p.Distance)
	}
	return false
}

// distanceCandidates returns the columns that fit the first test that any does.
func (s *survey) distanceCandidates(others []int) []int {
	for _, fits := range []func(c *column) bool{
		func(c *column) bool { return strings.EqualFold(c.heading, "distance") },
		func(c *column) bool { return c.has(distanceRole) && !c.isText() },
		func(c *column) bool { return c.isNumbers() && !c.has(priceRole|detailRole) },
		func(c *column) bool { return len(others) == 1 && !c.has(detailRole) },
	} {
		found := slices.DeleteFunc(slices.Clone(others), func(at int) bool { return !fits(&s.columns[at]) })
		if len(found) > 0 {
			return found[:min(len(found), 4)]
		}
	}
	return nil
}

// explain gives a meaning to each of some columns of pairs, or warns that it has none.
func (s *survey) explain(p *proposal, others []int) {
	isGiven := s.named.set != None && s.named.element != None
	if at := slices.IndexFunc(others, func(at int) bool {
		return IsCostLabel(s.columns[at].heading)
	}); at >= 0 && p.Cost == None && s.wantsCosts() {
		p.Cost = others[at]
	}
	for _, at := range others {
		c := &s.columns[at]
		isThird := len(others) == 1 && p.Distance == None && p.Amount == None && !isGiven
		switch {
		case at == p.Cost:
		case p.Mark == None && s.saysWhetherCovered(p, at, isThird):
			p.Mark = at
		case p.Mark == None && p.Amount == None && s.Radius == nil && c.has(amountRole) && c.isNumbers() &&
			!s.isBySet(p, at):
			p.Mark, p.HasCounts = at, true
			p.warn("took any amount above 0 in %s to cover; --amount-column counts the amounts, and --at-least sets "+
				"a floor", p.Describe(at))
		case c.has(distanceRole) && c.isNumbers() && p.Distance == None && !s.Graph && s.isEveryPair(p) &&
			!s.isBySet(p, at):
			p.lacks = s.needsMeaning(p, at, "lists a distance for every pair")
		case isGiven && !c.has(distanceRole) &&
			(!c.isNumbers() || c.has(indexRole|notesRole) || c.has(priceRole) && !s.wantsCosts()):
		case isGiven && !c.has(distanceRole):
			p.warn("ignored %s", p.Describe(at))
		case p.Cost == None && s.wantsCosts() && !isGiven &&
			(c.has(priceRole) || c.has(costRole) && s.isBySet(p, at) || isThird && c.heading == ""):
			p.Cost, p.misfit = at, p.misfit || c.isText()
		case p.Cost == None && s.wantsCosts() && isThird && c.isNumbers() && s.isBySet(p, at) &&
			!c.has(distanceRole|detailRole):
			p.Cost = at
			p.warn("took the column %q for the costs; --unicost ignores them", c.heading)
		case isThird && c.isNumbers() && !s.Graph && !s.isBySet(p, at) &&
			(s.wantsCosts() && !c.has(detailRole) || c.least == 0):
			p.lacks = s.needsMeaning(p, at, "cannot be the costs, since it differs within a set")
		case c.has(priceRole|costRole) && !s.wantsCosts():
		default:
			p.warn("ignored %s", p.Describe(at))
			if !c.has(notesRole | detailRole | distanceRole) {
				p.points--
			}
			if c.isText() && c.isUnique() && at < min(p.Set, p.Element) && !c.has(notesRole) && !isGiven {
				// A table starts with what it is about.
				p.points -= 3
			}
		}
	}
}

func (s *survey) wantsCosts() bool { return !s.Unicost && !s.Graph && s.Cost != NoneWord }

// saysWhetherCovered reports whether a column holds marks or counts, as in a matrix that has been melted into rows.
func (s *survey) saysWhetherCovered(p *proposal, at int, isThird bool) bool {
	c := &s.columns[at]
	if c.has(markRole) {
		return c.isMarks() || c.wholes == c.filled
	}
	isMarks := c.isMarks() && c.filled > 0 && !c.has(priceRole|costRole|distanceRole|detailRole|notesRole)
	return isMarks && (isThird && c.numbers == 0 || !s.isBySet(p, at))
}

func (s *survey) needsMeaning(p *proposal, at int, why string) error {
	named := slices.Concat(p.flags[:4], []string{"--set-column", p.Name(p.Set), "--element-column", p.Name(p.Element)})
	p.Swap = false
	if s.Transpose {
		named[5], named[7] = named[7], named[5]
	}
	choices := []doubt.Choice{
		doubt.To("it holds distances, for example",
			slices.Concat(named, []string{"--distance-column", p.Name(at), "--radius", s.example(at)})...),
		doubt.To("it holds amounts, and each element needs a share, for example",
			slices.Concat(named, []string{"--amount-column", p.Name(at), "--target", "30%"})...),
		doubt.To("it holds scores, for example",
			slices.Concat(named, []string{"--amount-column", p.Name(at), "--at-least", s.example(at)})...),
	}
	if s.columns[at].heading != "" {
		choices = append(choices, doubt.To("every row counts", "--ignore", s.columns[at].heading))
	} else {
		choices = append(choices, doubt.To("every row counts", named...))
	}
	return doubt.New(p.Describe(at)+" "+why, choices...)
}

// isBySet reports whether a column has one value for each set, where it has any.
func (s *survey) isBySet(p *proposal, at int) bool {
	values := map[string]float64{}
	for _, row := range s.body {
		value, isNumber := row.Estimate(at)
		if c := &s.columns[at]; c.isMarks() && c.numbers == 0 {
			value, _ = valueOf(row, at)
			isNumber = true
		}
		if known, seen := values[row.Cell(p.Set)]; isNumber && seen && known != value {
			return false
		} else if isNumber {
			values[row.Cell(p.Set)] = value
		}
	}
	return true
}

// isEveryPair reports whether the rows pair each set with each element, so that any one set would be a cover.
// A place is seldom paired with itself, and the head may end in the middle of a set.
func (s *survey) isEveryPair(p *proposal) bool {
	sets, elements := s.columns[p.Set].distinct, s.columns[p.Element].distinct
	missing := sets*elements - s.columns[p.Set].filled
	return missing <= 0 || sets == elements && missing <= sets && sets > 2 || !s.whole && missing < max(sets, elements)
}
