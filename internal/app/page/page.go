// Package page writes an answer as one HTML page that needs no other file, runs no script, and prints on A4.
package page

import (
	"cmp"
	"embed"
	"html/template"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/app/plot"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/explain"
	"github.com/minic-solver/minic/internal/problem/model"
)

//go:embed *.html
var templates embed.FS

// These keep the page of a large problem small enough to open at once.
const (
	mostRows      = 500
	mostOthers    = 4
	mostNamed     = 5
	mostNameRunes = 120
)

// instant is the time in seconds within which a proof has no story to tell.
const instant = 1

// Report is what the page shows.
type Report struct {
	Title   string
	Answer  *answer.Answer  // with its explanation
	History *History        // or nil
	Outline [][]model.Place // lines to draw under the map
}

// names is the start of a list of names.
type names struct {
	Shown []string
	More  int
}

type setRow struct {
	Name, Cost, Weight, AloneWeight string
	Count, Elements, Alone          int
	Required                        string // why, or ""
}

type elementRow struct {
	Name, Weight, Distance, Server string
	Need, Given                    string
	Others                         names
	Why                            string // it is missed
	units                          int64
}

// elementTable is the heaviest of some elements.
type elementTable struct {
	Rows  []elementRow
	Count int
}

// view is the report in the template's terms.
type view struct {
	*Report
	model.Words
	Verdict, Assurance string
	Proved             bool
	Map, Chart         template.HTML
	Chosen             []setRow
	AnyRequired        bool
	Served, Missed     elementTable
	Largest            []elementRow // of the missed
	Existing           int          // of the chosen
}

func execute(out io.Writer, name string, data any) error {
	parsed, err := template.New(name).Funcs(template.FuncMap{
		"name": shortName, "number": answer.Grouped, "count": func(count int) string {
			return answer.Grouped(strconv.Itoa(count))
		},
		"one":     model.Singular,
		"heading": heading,
	}).ParseFS(templates, "head.html", name)
	if err != nil {
		return err
	}
	return parsed.Execute(out, data)
}

// Write writes the page.
func (r *Report) Write(out io.Writer) error {
	a := r.Answer
	v := &view{Report: r, Words: a.Words(), Proved: a.Status == minic.Optimal, Map: mapOf(a, r.Outline)}
	v.Verdict, v.Assurance = a.Verdict()
	if r.History != nil && (!v.Proved || a.Seconds >= instant) {
		// Plot escapes its text.
		v.Chart = template.HTML(plot.Steps("The best answer, and its bound", r.History.series()))
	}
	v.addSets()
	v.addElements()
	if a.IsWeighted() {
		v.Largest = v.Missed.Rows[:min(len(v.Missed.Rows), mostNamed)]
	}
	return execute(out, "page.html", v)
}

func heading(word string) string { return strings.ToUpper(word[:1]) + word[1:] }

func shortName(name string) string {
	runes := []rune(text.Quote(name))
	if len(runes) > mostNameRunes {
		runes = append(runes[:mostNameRunes], '…')
	}
	return string(runes)
}

func firstNames(all *model.Names, indices []int, most int) names {
	shown := indices[:min(len(indices), most)]
	return names{all.Pick(shown), len(indices) - len(shown)}
}

// addSets lists first the sets whose loss would miss the most.
func (v *view) addSets() {
	a := v.Answer
	roles, reached, alone := slices.Clone(a.Explanation.Roles), map[int]int64{}, map[int]int64{}
	for s := range a.Services() {
		for _, set := range s.Sets {
			reached[set] += a.Weight(s.Element)
		}
	}
	for _, role := range roles {
		for _, element := range role.Only {
			alone[role.Set] += a.Weight(element)
		}
	}
	slices.SortStableFunc(roles, func(x, y explain.Role) int { return cmp.Compare(alone[y.Set], alone[x.Set]) })
	for _, role := range roles[:min(len(roles), mostRows)] {
		row := setRow{
			Name: a.Problem.Sets.At(role.Set), Cost: a.Scale.Format(a.Problem.Cost(role.Set)), Elements: role.Elements,
			Alone:  len(role.Only),
			Weight: a.Weights.Scale.Format(reached[role.Set]), AloneWeight: a.Weights.Scale.Format(alone[role.Set]),
		}
		if at, _ := slices.BinarySearch(a.Sets, role.Set); a.Counts != nil {
			row.Count = a.Counts[at]
		}
		if role.Included {
			row.Required, v.Existing = "it was asked for", v.Existing+1
			if a.Places != nil || a.Distances != nil {
				row.Required = "it exists already"
			}
		} else if role.Required() {
			row.Required = "nothing can stand in"
		}
		v.Chosen, v.AnyRequired = append(v.Chosen, row), v.AnyRequired || role.Required()
	}
}

func (v *view) addElements() {
	a := v.Answer
	for s := range a.Services() {
		table, units := &v.Missed, a.Weight(s.Element)
		if s.IsCovered {
			table = &v.Served
		}
		table.Count++
		if len(table.Rows) >= mostRows && units <= table.Rows[mostRows-1].units {
			continue
		}
		row := elementRow{
			Name: a.Elements.At(s.Element), Weight: a.Weights.Scale.Format(units),
			Distance: s.Distance, units: units,
		}
		row.Need, row.Given = a.ScaleOf(s.Element).Format(a.Need(s.Element)), a.ScaleOf(s.Element).Format(s.Given)
		if len(s.Sets) > 0 {
			row.Server, row.Others = a.Problem.Sets.At(s.Sets[0]), firstNames(&a.Problem.Sets, s.Sets[1:], mostOthers)
		}
		switch need := a.Need(s.Element); {
		case a.Explanation.Allowed[s.Element] == 0:
			row.Why = "nothing that is allowed reaches it"
		case a.Explanation.Allowed[s.Element] < need:
			row.Why = "too few that are allowed reach it"
		case need > 1 || a.HasAmounts():
			row.Why = "it has " + row.Given + " of the " + row.Need + " that it needs"
		}
		at, _ := slices.BinarySearchFunc(table.Rows, units, func(other elementRow, units int64) int {
			return cmp.Or(cmp.Compare(units, other.units), -1)
		})
		table.Rows = slices.Insert(table.Rows, at, row)[:min(len(table.Rows)+1, mostRows)]
	}
}
