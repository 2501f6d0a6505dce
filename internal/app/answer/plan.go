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
	Distance  string // to the first of the sets, to three digits of the radius; or ""
}

// Services lists every element that counts.
func (a *Answer) Services() iter.Seq[Service] {
	return func(yield func(Service) bool) {
		taken, ruler, places := verify.Count(a.Problem, a.Taken()), geo.NewRuler(a.Problem), a.decimalPlaces()
		var s Service
		for s.Element = range a.Elements.Len() {
			s.Sets = s.Sets[:0]
			for _, set := range a.Holders.At(int32(s.Element)) {
				if taken[set] > 0 {
					s.Sets = append(s.Sets, int(set))
				}
			}
			s.Distance = ""
			if ruler != nil && len(s.Sets) > 0 {
				slices.SortStableFunc(s.Sets, func(x, y int) int {
					return cmp.Compare(ruler.Between(x, s.Element), ruler.Between(y, s.Element))
				})
				s.Distance = strconv.FormatFloat(geo.Rounded(ruler.Between(s.Sets[0], s.Element)), 'f', places, 64)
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

// decimalPlaces returns those of a distance. A table's keep their own, for which it returns −1.
func (a *Answer) decimalPlaces() int {
	if a.Places == nil || a.Distances != nil {
		return -1
	}
	radius := a.Places.Radius
	if a.Places.OnGlobe {
		radius /= 1000
	}
	return min(max(2-int(math.Floor(math.Log10(max(radius, 1e-9)))), 0), 9)
}

// HasDistances reports whether the services have.
func (a *Answer) HasDistances() bool {
	return a.Distances != nil || a.Places != nil && !a.Places.IsOnlyMap
}

// DistanceUnit returns theirs, or "".
func (a *Answer) DistanceUnit() string {
	switch {
	case a.Distances != nil:
		return a.Distances.Unit
	case a.HasDistances() && a.Places.OnGlobe:
		return "km"
	}
	return ""
}

func (a *Answer) radiusText() string {
	if a.Distances != nil {
		return a.Distances.RadiusText
	}
	return a.Places.RadiusText
}

// Words returns those of the user's headings, or else some that suit the problem.
func (a *Answer) Words() model.Words {
	own, usual := a.Problem.Words, model.Words{Sets: "sets", Elements: "elements"}
	if a.Places != nil || a.Distances != nil {
		usual = model.Words{Sets: "sites", Elements: "places"}
	}
	return model.Words{
		Sets: cmp.Or(own.Sets, usual.Sets), Elements: cmp.Or(own.Elements, usual.Elements),
		Weight: cmp.Or(own.Weight, "weight"),
	}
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
		plural = model.Singular(plural)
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
		most = "the most " + w.Weight
	}
	if a.Units != nil {
		best = "cheapest"
	}
	if a.Radius != "" {
		return fmt.Sprintf("With at most %s, how near can all %s be to one?",
			counted(int(min(a.Limit, model.MaxSets)), w.Sets), w.Elements)
	}
	if a.HasDistances() {
		reach = ", within " + a.radiusText()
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
	say(a.CoveredTwice != "", "Of those, which cover the most twice?")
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
		if weight := a.Words().Weight; strings.HasSuffix(weight, "s") || weight == "people" {
			return Grouped(a.Total()) + " " + weight
		}
		return "a total " + a.Words().Weight + " of " + Grouped(a.Total())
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
	switch {
	case a.Radius != "":
		answer += ". Then all are within " + a.radiusText() + "."
	case a.CoveredTwice != "":
		answer += fmt.Sprintf(". Of %s, that covers %s twice.", a.whole(), Grouped(a.CoveredTwice))
	case len(a.Missed) == 0:
		answer += ". That covers everything."
	default:
		answer += fmt.Sprintf(". That covers %s of %s, or %s, and misses %s.", Grouped(a.Covered), a.whole(),
			a.Share(), counted(len(a.Missed), a.Words().Elements))
	}
	switch isProved := a.Status == minic.Optimal; {
	case isProved && a.Radius != "":
		return answer, "This is proved best: no choice brings the farthest nearer."
	case a.Radius != "":
		return answer, "This is not proved best. Another choice may do better, but none better than " +
			Grouped(a.LeastRadius) + "."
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
