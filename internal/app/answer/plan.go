package answer

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/file/geo"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
)

// Service is how an answer serves one element.
type Service struct {
	Element   int
	Sets      []int // the chosen ones that hold it, the nearest first; valid until the next
	Given     int64 // by those, in the element's unit
	IsCovered bool
}

// Services lists every element that counts.
func (a *Answer) Services() iter.Seq[Service] {
	return func(yield func(Service) bool) {
		taken := verify.Count(a.Problem, a.Taken())
		var s Service
		for s.Element = range a.Elements.Len() {
			s.Sets = s.Sets[:0]
			for _, set := range a.Holders.At(int32(s.Element)) {
				if taken[set] > 0 {
					s.Sets = append(s.Sets, int(set))
				}
			}
			if a.Places != nil {
				slices.SortStableFunc(s.Sets, func(x, y int) int {
					return cmp.Compare(geo.Distance(a.Places, x, s.Element), geo.Distance(a.Places, y, s.Element))
				})
			}
			need := a.Need(s.Element)
			s.Given = taken.Total(a.Row(s.Element))
			s.IsCovered = s.Given >= need
			if need > 0 && !a.IsFixed(s.Element) && !yield(s) {
				return
			}
		}
	}
}

// Distance returns that of a service's nearest set, to three digits, or "". On the globe it is in kilometres.
func (a *Answer) Distance(s Service) string {
	if a.Places == nil || len(s.Sets) == 0 {
		return ""
	}
	distance := geo.Distance(a.Places, s.Sets[0], s.Element)
	radius := a.Places.Radius
	if a.Places.OnGlobe {
		distance, radius = distance/1000, radius/1000
	}
	return strconv.FormatFloat(distance, 'f', min(max(2-int(math.Floor(math.Log10(max(radius, 1e-9)))), 0), 9), 64)
}

// Words are what a problem's sets and elements are called, in the plural.
type Words struct{ Sets, Elements string }

// Words returns those that suit the problem.
func (a *Answer) Words() Words {
	if a.Places != nil {
		return Words{"sites", "places"}
	}
	return Words{"sets", "elements"}
}

// Grouped puts commas into the whole part of a decimal.
func Grouped(decimal string) string {
	whole, _, _ := strings.Cut(decimal, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		decimal = decimal[:at] + "," + decimal[at:]
	}
	return decimal
}

func counted(count int, plural string) string {
	if count == 1 {
		plural = strings.TrimSuffix(plural, "s")
	}
	return Grouped(strconv.Itoa(count)) + " " + plural
}

// IsWeighted reports whether the elements differ from a weight of 1.
func (a *Answer) IsWeighted() bool { return a.Weights.Units != nil }

// Question returns what was asked, in plain words.
func (a *Answer) Question() string {
	w := a.Words()
	most, best, reach := "the most "+w.Elements, "fewest", ""
	if a.IsWeighted() {
		most = "the most weight"
	}
	if a.Units != nil {
		best = "cheapest"
	}
	if a.Places != nil {
		reach = ", within " + a.Places.RadiusText
	}
	question := map[model.Goal]string{
		model.CoverAll: fmt.Sprintf("Which are the %s %s that cover all %s", best, w.Sets, w.Elements),
		model.CoverSome: fmt.Sprintf("Which are the %s %s that cover at least %s of %s", best, w.Sets,
			Grouped(a.Weights.Scale.Format(a.Limit)), a.whole()),
		model.WithinCost: fmt.Sprintf("Which %s, at a cost of at most %s, cover %s", w.Sets,
			Grouped(a.Scale.Format(a.Limit)), most),
		model.WithinSets: fmt.Sprintf("With at most %s, which cover %s",
			counted(int(min(a.Limit, model.MaxSets)), w.Sets), most),
	}[a.Goal] + reach + "?"
	return strings.Join(append([]string{question}, a.conditions()...), " ")
}

// conditions returns a sentence for each kind of rule.
func (a *Answer) conditions() (sentences []string) {
	w := a.Words()
	say := func(holds bool, format string, args ...any) {
		if holds {
			sentences = append(sentences, fmt.Sprintf(format, args...))
		}
	}
	say(a.HasAmounts(), "The %s count as covered once the chosen %s give them the amount that they need.",
		w.Elements, w.Sets)
	say(a.NeedsSeveral() && !a.HasAmounts(),
		"Some %s count as covered only when several of the chosen %s reach them.", w.Elements, w.Sets)
	say(a.Exactly, "No %s may get more than they need.", w.Elements)
	say(a.Mosts != nil, "Some %s may get only so much.", w.Elements)
	say(a.Repeats != nil, "The %s may be taken several times.", w.Sets)
	say(a.Sides != nil, "The choice keeps to %s.", counted(len(a.Sides), "limits"))
	return sentences
}

// SideTotal is how an answer stands to a cap, or to a group's limits. A limit that there is not is "".
type SideTotal struct{ Name, Total, Least, Most string }

// SideTotals returns one for each side.
func (a *Answer) SideTotals() (totals []SideTotal) {
	taken := verify.Count(a.Problem, a.Taken())
	for _, side := range a.Sides {
		total := SideTotal{Name: side.Name, Total: side.Scale.Format(taken.Total(side.Row))}
		if side.Need > 0 {
			total.Least = side.Scale.Format(side.Need)
		}
		if side.Most != matrix.NoMost {
			total.Most = side.Scale.Format(side.Most)
		}
		totals = append(totals, total)
	}
	return totals
}

// ShowsAmounts reports whether it takes more than the sets that reach an element to tell what it gets.
func (a *Answer) ShowsAmounts() bool { return a.HasAmounts() || a.Repeats != nil }

func (a *Answer) whole() string {
	if a.IsWeighted() {
		return "a total weight of " + Grouped(a.Total())
	}
	return Grouped(a.Total()) + " " + a.Words().Elements
}

// Verdict returns the answer in plain words, and then how sure it is.
func (a *Answer) Verdict() (answer, assurance string) {
	answer = "Choose " + counted(len(a.Sets), a.Words().Sets)
	if taken := len(a.Taken()); taken > len(a.Sets) {
		answer += ", " + counted(taken, "times") + " in all"
	}
	if a.Units != nil {
		answer += ", at a cost of " + Grouped(a.Cost)
	}
	if len(a.Missed) == 0 {
		answer += ". That covers everything."
	} else {
		answer += fmt.Sprintf(". That covers %s of %s, or %s, and misses %s.", Grouped(a.Covered), a.whole(),
			a.Share(), counted(len(a.Missed), a.Words().Elements))
	}
	switch isProved := a.Status == minic.Optimal; {
	case isProved && a.Goal.IsBudgeted():
		return answer, "This is proved best: no choice within the limit covers more."
	case isProved && a.Units == nil:
		return answer, "This is proved best: fewer will not do."
	case isProved:
		return answer, "This is proved best: nothing cheaper will do."
	case a.Goal.IsBudgeted():
		return answer, "This is not proved best. Another choice may cover more, but none more than " +
			Grouped(a.UpperBound) + "."
	case a.Units == nil:
		return answer, "This is not proved best. Fewer may do, but no fewer than " + Grouped(a.LowerBound) + "."
	}
	return answer, "This is not proved best. Another choice may cost less, but none less than " +
		Grouped(a.LowerBound) + "."
}
