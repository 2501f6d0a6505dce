// Package answer writes a result in each of the output forms, and reads a cover back from any of them.
package answer

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/explain"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/reply"
)

// Form is a way to write an answer.
type Form string

// The output forms.
const (
	Text  Form = "text"
	JSON  Form = "json"
	CSV   Form = "csv"
	PACE  Form = "pace"
	Names Form = "names"
	XLSX  Form = "xlsx"
	// GeoJSON is only for one answer about places on the globe.
	GeoJSON Form = "geojson"
	// HTML is the report, which package page writes.
	HTML Form = "html"
)

// Forms returns all the output forms.
func Forms() []Form { return []Form{Text, JSON, CSV, PACE, Names, XLSX} }

// version is that of the JSON form. The other forms carry no mark while they are at version 1.
const version = reply.Version

// Notes is what every answer in JSON says of its input.
type Notes = reply.Notes

// Answer is what is known about a problem.
type Answer struct {
	*model.Asked
	Status minic.Status
	reply.Figures
	Sets, Missed []int
	Counts       []int // of Sets, if the problem has repeats
	Uncoverable  []int
	Explanation  *explain.Explanation // or nil
	Seconds      float64
	Nodes        int64
	Notes        Notes
	Engines      []minic.EngineStats // if they are asked for
	Order        []int               // if not nil, Sets in the order in which they are to be written

	services func() []minic.Service // or nil
}

// Of returns the answer of a result.
func Of(asked *model.Asked, result minic.Result) Answer {
	a := Answer{
		Asked: asked, Status: result.Status, Sets: result.Sets, Missed: result.Missed, Uncoverable: result.Uncoverable,
		Counts: result.Counts, Nodes: result.Nodes, services: result.Services,
	}
	if result.Status == minic.Optimal || result.Status == minic.Feasible {
		a.Figures = reply.FiguresOf(asked.Goal, result)
	}
	a.CoveredTwice = result.ExactCoveredTwice()
	if result.HasRadius() {
		a.SetRadius(result.Radius, result.LeastRadius)
	}
	if asked.IsUnordered { // two recordings of a suite are to give the same file
		a.Order = slices.SortedFunc(slices.Values(a.Sets), func(x, y int) int {
			return cmp.Compare(asked.Sets.At(x), asked.Sets.At(y))
		})
	}
	return a
}

// inOrder returns the answer with all that goes by its sets in their Order.
func (a *Answer) inOrder() *Answer {
	if len(a.Order) != len(a.Sets) || a.Order == nil {
		return a
	}
	ordered := *a
	ordered.Sets, ordered.Counts, ordered.Order = a.Order, slices.Clone(a.Counts), nil
	if a.Explanation != nil {
		ordered.Explanation = &explain.Explanation{Allowed: a.Explanation.Allowed}
	}
	for i, set := range a.Order {
		at, _ := slices.BinarySearch(a.Sets, set)
		if a.Counts != nil {
			ordered.Counts[i] = a.Counts[at]
		}
		if a.Explanation != nil {
			ordered.Explanation.Roles = append(ordered.Explanation.Roles, a.Explanation.Roles[at])
		}
	}
	return &ordered
}

// Taken returns each set as often as it is taken.
func (a *Answer) Taken() []int { return model.Repeated(a.Sets, a.Counts) }

// Explain fills in the explanation, for a run that included and excluded some sets.
func (a *Answer) Explain(options *minic.Options) {
	a.Explanation = explain.Cover(a.Asked, a.Taken(), options.Include, options.Exclude)
}

// In text, timesMark stands between a name and its count. In a table, the counts are the third column.
const timesMark, countHeading, countColumn = " x ", "count", 2

// Total returns the weight of all elements, as a decimal.
func (a *Answer) Total() string { return a.Weights.Scale.Format(a.TotalWeight()) }

// Standing says how good the answer is, and could be, after the word "it".
func (a *Answer) Standing() string {
	if a.Radius != "" {
		return fmt.Sprintf("has the radius %s, and none is below %s", a.Radius, a.LeastRadius)
	}
	if a.Goal.IsBudgeted() {
		return fmt.Sprintf("covers %s, and the upper bound is %s", a.Covered, a.UpperBound)
	}
	return fmt.Sprintf("costs %s, and the lower bound is %s", a.Cost, a.LowerBound)
}

func (a *Answer) writeText(out io.Writer) {
	isPartial, total := a.Goal != model.CoverAll, ""
	covered := ""
	if isPartial {
		covered, total = a.Covered, a.Total()
	}
	for _, line := range [][2]string{
		{"status", a.Status.String()}, {"cost", a.Cost}, {"lower bound", a.LowerBound}, {"covered", covered},
		{"upper bound", a.UpperBound}, {"total weight", total}, {"covered twice", a.CoveredTwice},
		{"radius", a.Radius}, {"least radius", a.LeastRadius},
	} {
		if line[1] != "" {
			fmt.Fprintf(out, "%s: %s\n", line[0], line[1])
		}
	}
	fmt.Fprintln(out, "sets:", len(a.Sets))
	if a.Counts == nil {
		writeNames(out, "  ", &a.Problem.Sets, a.Sets)
	}
	for i, count := range a.Counts {
		fmt.Fprintf(out, "  %s%s%d\n", text.Quote(a.Problem.Sets.At(a.Sets[i])), timesMark, count)
	}
	if isPartial {
		const mostListed = 100 // they may be millions, which JSON has
		fmt.Fprintln(out, "missed:", len(a.Missed))
		if len(a.Missed) <= mostListed {
			writeNames(out, "  ", &a.Elements, a.Missed)
		}
	} else if len(a.Uncoverable) > 0 {
		fmt.Fprintln(out, "uncoverable:", len(a.Uncoverable))
		writeNames(out, "  ", &a.Elements, a.Uncoverable)
	}
	a.WriteExplanation(out)
}

// Write writes an answer to a buffered writer, whose Flush reports any failure.
// Only JSON can hold an answer that has no cover.
func (a *Answer) Write(out io.Writer, form Form) error {
	a = a.inOrder()
	switch form {
	case JSON:
		return a.writeJSON(out)
	case CSV:
		return csv.NewWriter(out).WriteAll(a.records(text.Cell))
	case XLSX:
		return a.writeWorkbook(out)
	case GeoJSON:
		return a.writeGeoJSON(out)
	case PACE:
		fmt.Fprintln(out, len(a.Taken()))
		writeNames(out, "", new(model.Numbered(a.Problem.Sets.Len(), 1)), a.Taken())
	case Names:
		writeNames(out, "", &a.Problem.Sets, a.Taken())
	case Text:
		a.writeText(out)
	}
	return nil
}

func writeNames(out io.Writer, indent string, names *model.Names, indices []int) {
	var line []byte
	for _, i := range indices {
		line = append(line[:0], indent...)
		if names.IsNumbered() {
			line = names.AppendNumber(line, i)
		} else {
			line = append(line, text.Quote(names.At(i))...)
		}
		line = append(line, '\n')
		_, _ = out.Write(line)
	}
}

func (a *Answer) writeJSON(out io.Writer) error {
	whole := reply.New[roleInJSON, engineInJSON](a.Problem, a.Status.String(), a.Figures, a.Sets,
		a.Missed, a.Uncoverable)
	whole.Counts, whole.Explanation, whole.Notes = a.Counts, a.explanationInJSON(), a.Notes
	whole.Stats.Seconds, whole.Stats.Nodes, whole.Stats.Engines = a.Seconds, a.Nodes, a.enginesInJSON()
	if a.services != nil && a.Budget == "" {
		for _, s := range a.services() {
			whole.ServedBy = append(whole.ServedBy, reply.Named(a.Problem, s.Element, s.Set, s.Distance))
		}
	}
	return WriteJSON(out, whole)
}

// WriteJSON writes a value as one line that is safe to show on a terminal.
func WriteJSON(out io.Writer, value any) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(out, text.SafeJSON(encoded))
	return err
}

// records returns a header and a row for each set, whose names a function makes cells of.
func (a *Answer) records(cell func(name string) string) [][]string {
	records := append([][]string{{"set", "cost"}}, recordsOf(a.Problem, a.Sets, cell)...)
	if a.Counts != nil {
		records[0] = append(records[0], countHeading)
	}
	for i, count := range a.Counts {
		records[i+1] = append(records[i+1], strconv.Itoa(count))
	}
	if a.Explanation != nil {
		a.explainRecords(records)
	}
	return records
}

func recordsOf(p *model.Problem, sets []int, cell func(name string) string, more ...string) [][]string {
	var records [][]string
	for _, set := range sets {
		records = append(records, append([]string{cell(p.Sets.At(set)), p.Scale.Format(p.Cost(set))}, more...))
	}
	return records
}

func isCount(line string, count int) bool { return strings.TrimSpace(line) == strconv.Itoa(count) }
