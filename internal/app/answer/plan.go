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
	"github.com/minic-solver/minic/internal/file/geo"
	"github.com/minic-solver/minic/internal/problem/model"
)

// Service is how an answer serves one element.
type Service struct {
	Element   int
	Sets      []int // the chosen ones that hold it, the nearest first; valid until the next
	IsCovered bool
}

// Services lists every element that counts.
func (a *Answer) Services() iter.Seq[Service] {
	return func(yield func(Service) bool) {
		isChosen := make([]bool, a.Problem.Sets.Len())
		for _, set := range a.Sets {
			isChosen[set] = true
		}
		var s Service
		for s.Element = range a.Elements.Len() {
			s.Sets = s.Sets[:0]
			for _, set := range a.Holders.At(int32(s.Element)) {
				if isChosen[set] {
					s.Sets = append(s.Sets, int(set))
				}
			}
			if a.Places != nil {
				slices.SortStableFunc(s.Sets, func(x, y int) int {
					return cmp.Compare(geo.Distance(a.Places, x, s.Element), geo.Distance(a.Places, y, s.Element))
				})
			}
			need := int(a.Need(s.Element))
			s.IsCovered = len(s.Sets) >= need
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
	if a.NeedsSeveral() {
		question += fmt.Sprintf(" Some %s count as covered only when several of the chosen %s reach them.",
			w.Elements, w.Sets)
	}
	return question
}

func (a *Answer) whole() string {
	if a.IsWeighted() {
		return "a total weight of " + Grouped(a.Total())
	}
	return Grouped(a.Total()) + " " + a.Words().Elements
}

// Verdict returns the answer in plain words, and then how sure it is.
func (a *Answer) Verdict() (answer, assurance string) {
	answer = "Choose " + counted(len(a.Sets), a.Words().Sets)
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
