// Package verify checks a cover against the problem as it was stated. It uses
// nothing of the solver, so that a fault there cannot hide itself here.
package verify

import (
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/problem/model"
)

// Taken is how often a choice takes each set.
type Taken []int32

// Count returns that for a list of sets. Unless the problem has repeats, a set counts once however often it is listed.
func Count(p *model.Problem, sets []int) Taken {
	taken := make(Taken, p.Sets.Len())
	for _, set := range sets {
		if taken[set] == 0 || p.Repeats != nil {
			taken[set]++
		}
	}
	return taken
}

// Total returns what a row gets.
func (t Taken) Total(row model.Row) (total int64) {
	for k, set := range row.Sets {
		if t[set] > 0 {
			total = Add(total, row.Amount(k), t[set])
		}
	}
	return total
}

// Add returns total + amount × times, or else something far above every limit that does not overflow.
func Add(total, amount int64, times int32) int64 {
	const ceiling = 1 << 61
	if times > 1 && amount > ceiling/int64(times) {
		return ceiling
	}
	return min(total+amount*int64(times), ceiling)
}

// reaches reports whether a row gets so much.
func (t Taken) reaches(row model.Row, need int64) bool {
	var total int64
	for k := 0; k < len(row.Sets) && total < need; k++ {
		if times := t[row.Sets[k]]; times > 0 {
			total = Add(total, row.Amount(k), times)
		}
	}
	return total >= need
}

// Allowed returns the choice of every set, as often as it may be taken, but for some.
func Allowed(p *model.Problem, exclude []int) Taken {
	allowed := make(Taken, p.Sets.Len())
	for set := range allowed {
		allowed[set] = p.Repeat(set)
	}
	for _, set := range exclude {
		allowed[set] = 0
	}
	return allowed
}

// Choice is what some sets come to, in units.
type Choice struct {
	Cost, Covered int64
	Sets          int64 // with their repeats
	Missed        []int
	breach        error // the first most, repeat or side that they break
}

// Choose returns what some sets come to.
func Choose(p *model.Problem, sets []int) Choice {
	taken := Count(p, sets)
	c := Choice{Covered: p.TotalWeight(), breach: taken.breach(p)}
	for set, times := range taken {
		if times > 0 {
			c.Cost, c.Sets = Add(c.Cost, p.Cost(set), times), c.Sets+int64(times)
		}
	}
	for element := range p.Elements.Len() {
		if !taken.reaches(p.Row(element), p.Need(element)) {
			c.Missed, c.Covered = append(c.Missed, element), c.Covered-p.Weight(element)
		}
	}
	return c
}

func (t Taken) breach(p *model.Problem) error {
	for set, most := range p.Repeats {
		if t[set] > most {
			return fmt.Errorf("it takes set %q %d times, and the most allowed is %d", p.Sets.At(set), t[set], most)
		}
	}
	for element := 0; element < p.Elements.Len() && p.HasMosts(); element++ {
		if total, most, scale := t.Total(p.Row(element)), p.Most(element), p.ScaleOf(element); total > most {
			return fmt.Errorf("element %q gets %s, and the most allowed is %s", p.Elements.At(element),
				scale.Format(total), scale.Format(most))
		}
	}
	for _, side := range p.Sides {
		switch total, text := t.Total(side.Row), side.Scale.Format; {
		case total > side.Most:
			return fmt.Errorf("%s is %s, and the most allowed is %s", side.Name, text(total), text(side.Most))
		case total < side.Need:
			return fmt.Errorf("%s is %s, and the least allowed is %s", side.Name, text(total), text(side.Need))
		}
	}
	return nil
}

// Limit returns how a choice breaks a rule of the problem or the question's limit, or nil.
func Limit(a *model.Asked, c Choice) error {
	switch weights := a.Weights.Scale; {
	case c.breach != nil:
		return c.breach
	case a.Goal == model.WithinCost && c.Cost > a.Limit:
		return fmt.Errorf("it costs %s, and the budget is %s", a.Scale.Format(c.Cost), a.Scale.Format(a.Limit))
	case a.Goal == model.WithinSets && c.Sets > a.Limit:
		return fmt.Errorf("it has %d sets, and the most allowed is %d", c.Sets, a.Limit)
	case a.Goal == model.CoverSome && c.Covered < a.Limit:
		return fmt.Errorf("it covers %s, and %s is asked for", weights.Format(c.Covered), weights.Format(a.Limit))
	}
	return nil
}

// Rules are what an answer must keep to, beyond its question.
type Rules struct {
	Include, Exclude []int
	SkipUncoverable  bool
}

// Judge returns why some ascending sets are no answer, or else the elements that they may skip.
func (r *Rules) Judge(a *model.Asked, sets []int, c Choice) (skipped []int, fault error) {
	has := func(ascending []int, set int) bool {
		_, found := slices.BinarySearch(ascending, set)
		return found
	}
	excluded, allowed := slices.Compact(slices.Sorted(slices.Values(r.Exclude))), Allowed(a.Problem, r.Exclude)
	var missed []int
	for _, element := range c.Missed {
		if !a.Must(element) {
			continue
		}
		if allowed.reaches(a.Row(element), a.Need(element)) || !r.SkipUncoverable || a.IsNamed(element) {
			missed = append(missed, element)
		} else {
			skipped = append(skipped, element)
		}
	}
	if len(missed) > 0 {
		return nil, fmt.Errorf("not a cover: it leaves uncovered %s", a.Elements.ListSome(missed))
	}
	absent := slices.DeleteFunc(slices.Clone(r.Include), func(set int) bool { return has(sets, set) })
	if len(absent) > 0 {
		return nil, fmt.Errorf("the cover lacks the included %s", a.Sets.ListSome(absent))
	}
	if present := slices.DeleteFunc(excluded, func(set int) bool { return !has(sets, set) }); len(present) > 0 {
		return nil, fmt.Errorf("the cover has the excluded %s", a.Sets.ListSome(present))
	}
	if err := Limit(a, c); err != nil {
		return nil, fmt.Errorf("not an answer: %w", err)
	}
	return skipped, nil
}
