package format_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/file/doubt"
)

// plan is a problem with names, and each pair's distance. A set covers what is within the radius.
type plan struct {
	sets, elements []string
	costs          []float64 // or nil
	distance       [][]float64
	places         [][2]float64 // of the sets, if they are also the elements
}

const radius = 10

func drawPlan(random *rand.Rand) *plan {
	pick := func(kinds [][]string, count int) []string {
		kind := kinds[random.IntN(len(kinds))]
		names := slices.Clone(kind)
		for i := 0; len(kind) == 1 && i < count; i++ {
			names = append(names[:i], fmt.Sprintf(kind[0], i+1))
		}
		return names[:count]
	}
	p := &plan{
		sets: pick([][]string{
			{"S%d"}, {"test_%d"}, {"10%d"}, {"Ann", "Bob", "Zoë", "Dee Dee", "Lee, Jo", "Kim", "Ravi", "Ola"},
		}, 3+random.IntN(5)),
		elements: pick([][]string{
			{"e%d"}, {"a.go:%d"}, {"50%d"}, {"docks", "old town", "hill", "café", "mill", "ford", "green", "quay"},
		}, 3+random.IntN(5)),
	}
	for range p.sets {
		var row []float64
		for range p.elements {
			row = append(row, float64(1+random.IntN(40))/2)
		}
		row[random.IntN(len(row))] = 2
		p.distance, p.costs = append(p.distance, row), append(p.costs, float64(3+random.IntN(30))/2)
	}
	for element := range p.elements {
		p.distance[random.IntN(len(p.sets))][element] = 3.5
	}
	if random.IntN(2) == 0 {
		p.costs = nil
	}
	return p
}

// canonical returns a problem in a form that no order of rows or columns changes.
func canonical(sets int, name func(int) string, cost func(int) float64, elements func(int) []string) string {
	var lines []string
	for set := range sets {
		if held := elements(set); len(held) > 0 {
			lines = append(lines, fmt.Sprint(name(set), "=", cost(set), slices.Sorted(slices.Values(held))))
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, " ")
}

func (p *plan) held(set int) (elements []string) {
	for element, distance := range p.distance[set] {
		if distance <= radius {
			elements = append(elements, p.elements[element])
		}
	}
	return elements
}

func (p *plan) String() string {
	return canonical(len(p.sets), func(set int) string { return p.sets[set] }, func(set int) float64 {
		if p.costs == nil {
			return 1
		}
		return p.costs[set]
	}, p.held)
}

func canonicalOf(problem *minic.Problem) string {
	return canonical(problem.NumSets(), problem.SetName, problem.Cost, func(set int) (names []string) {
		for _, element := range problem.Elements(set) {
			names = append(names, problem.ElementName(element))
		}
		return names
	})
}

// sheet is a table on its way to a file. A cell is a string or a number.
type sheet struct {
	rows    [][]any
	headed  bool
	options format.Options
}

func oneOf(random *rand.Rand, words ...string) string { return words[random.IntN(len(words))] }

// layOut writes a plan in one of the layouts, under headings that minic may or may not know.
func (p *plan) layOut(random *rand.Rand) *sheet {
	s := &sheet{headed: true}
	set := oneOf(random, "set", "Depot", "test name", "who")
	element := oneOf(random, "element", "village", "Line", "what")
	add := func(owner int, cells ...any) {
		if p.costs != nil && owner < 0 {
			cells = append(cells, oneOf(random, "cost", "Price", "Cost (EUR)"))
		} else if p.costs != nil {
			cells = append(cells, p.costs[owner])
		}
		s.rows = append(s.rows, cells)
	}
	yes, no, _ := strings.Cut(oneOf(random, "1 0", "x ", "yes no", "TRUE FALSE", "✓ ✗"), " ")
	kind := oneOf(random, "pairs", "distances", "marked pairs", "marks", "distance matrix", "list in a cell",
		"lists", "points")
	value := func(distance float64) any {
		if strings.HasPrefix(kind, "distance") {
			s.options.Radius = new(float64(radius))
			return distance
		}
		return map[bool]string{true: yes, false: no}[distance <= radius]
	}
	switch kind {
	case "pairs", "distances", "marked pairs":
		third := map[string][]any{
			"distances": {
				oneOf(random, "distance", "km", "Travel time"),
			}, "marked pairs": {oneOf(random, "covered", "ok")},
		}[kind]
		add(-1, append([]any{set, element}, third...)...)
		for i, row := range p.distance {
			for k, distance := range row {
				if third != nil {
					add(i, p.sets[i], p.elements[k], value(distance))
				} else if distance <= radius {
					add(i, p.sets[i], p.elements[k])
				}
			}
		}
	case "marks", "distance matrix":
		add(-1, append([]any{oneOf(random, set, "")}, cellsOf(p.elements)...)...)
		for i, row := range p.distance {
			cells := []any{p.sets[i]}
			for _, distance := range row {
				cells = append(cells, value(distance))
			}
			add(i, cells...)
		}
	case "list in a cell":
		add(-1, set, element+"s")
		for i := range p.sets {
			add(i, p.sets[i], strings.Join(p.held(i), "; "))
		}
		s.options.Split = oneOf(random, ";", "")
	case "lists":
		p.costs, s.headed, s.options.Format = nil, false, format.Format(oneOf(random, "lists", ""))
		for i := range p.sets {
			add(i, cellsOf(append([]string{p.sets[i]}, p.held(i)...))...)
		}
	case "points":
		p.scatter(random)
		add(-1, oneOf(random, set, "name"), "x", "y")
		for i, place := range p.places {
			add(i, p.sets[i], place[0], place[1])
		}
		s.options.Radius = new(float64(radius))
	}
	return s
}

func cellsOf(names []string) (cells []any) {
	for _, name := range names {
		cells = append(cells, name)
	}
	return cells
}

func (p *plan) scatter(random *rand.Rand) {
	p.elements = p.sets
	for range p.sets {
		p.places = append(p.places, [2]float64{float64(random.IntN(60)) / 2, float64(random.IntN(60)) / 2})
	}
	for i, a := range p.places {
		p.distance[i] = nil
		for _, b := range p.places {
			p.distance[i] = append(p.distance[i], math.Hypot(a[0]-b[0], a[1]-b[1]))
		}
	}
}

// clutter adds what people add.
func (s *sheet) clutter(random *rand.Rand) {
	sometimes := func() bool { return random.IntN(4) == 0 }
	if s.headed && sometimes() {
		totals := make([]any, len(s.rows[0]))
		for column := range totals {
			sum := 0.0
			for _, row := range s.rows[1:] {
				number, _ := row[column].(float64)
				sum += number
				if slices.Contains([]any{"1", "x", "yes", "TRUE", "✓"}, row[column]) {
					sum++
				}
			}
			totals[column] = ""
			if sum > 0 {
				totals[column] = sum
			}
		}
		s.rows, totals[0] = append(s.rows, totals), oneOf(random, "Total", "SUM")
	}
	if heading := oneOf(random, "Notes", "comment", "owner"); s.headed && sometimes() {
		for i := range s.rows {
			s.rows[i] = append(s.rows[i],
				map[bool]string{true: heading, false: oneOf(random, "", "", "ask again", "new")}[i == 0])
		}
	}
	if heading, first := oneOf(random, "", "#", "Unnamed: 0"), random.IntN(2); s.headed && sometimes() {
		for i := range s.rows {
			s.rows[i] = append([]any{map[bool]any{true: heading, false: float64(first + i - 1)}[i == 0]}, s.rows[i]...)
		}
	}
	if sometimes() {
		s.rows = slices.Insert(s.rows, 1+random.IntN(len(s.rows)), []any{})
	}
	if sometimes() {
		s.rows = append([][]any{{"Coverage plan for 2027"}, {}}, s.rows...)
	}
}

func (s *sheet) save(t *testing.T, random *rand.Rand) (content []byte, shown string) {
	var text strings.Builder
	writer := csv.NewWriter(&text)
	writer.Comma, writer.UseCRLF = []rune(",,;\t")[random.IntN(4)], random.IntN(2) == 0
	for _, row := range s.rows {
		var cells []string
		for _, cell := range row {
			cells = append(cells, fmt.Sprint(cell))
			if writer.Comma == ';' && reflect.TypeOf(cell).Kind() == reflect.Float64 {
				cells[len(cells)-1] = strings.Replace(fmt.Sprint(cell), ".", ",", 1)
			}
		}
		_ = writer.Write(cells) // a builder never fails
	}
	writer.Flush()
	switch random.IntN(24) {
	case 0:
		return workbookOf(t, map[string][][]any{"plan": s.rows}), text.String()
	case 1, 2:
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text.String())
		return []byte(wide), text.String()
	case 3, 4:
		return []byte("\ufeff" + text.String()), text.String()
	}
	return []byte(text.String()), text.String()
}

// withFlags applies a doubt's choice as the command would.
func withFlags(t *testing.T, o format.Options, flags []string) format.Options {
	if at := slices.Index(flags, "--transpose"); at >= 0 {
		o.Transpose, flags = true, slices.Delete(slices.Clone(flags), at, at+1)
	}
	if at := slices.Index(flags, "--amounts"); at >= 0 {
		o.Amounts, flags = true, slices.Delete(slices.Clone(flags), at, at+1)
	}
	for ; len(flags) > 0; flags = flags[2:] {
		switch value := flags[1]; flags[0] {
		case "--radius":
			number, _ := strconv.ParseFloat(value, 64)
			o.Radius = &number
		case "--graph":
			o.Graph = format.Graph(value)
		case "--ignore":
			o.Ignore = append(slices.Clone(o.Ignore), value)
		case "--separator":
			o.Separator = map[string]byte{"comma": ',', "semicolon": ';'}[value]
		default:
			field, known := map[string]*string{
				"--format": (*string)(&o.Format), "--header": (*string)(&o.Header), "--split": &o.Split,
				"--set-column":     &o.SetColumn,
				"--element-column": &o.ElementColumn, "--cost-column": &o.CostColumn,
				"--distance-column": &o.DistanceColumn, "--amount-column": &o.AmountColumn, "--target": &o.Target,
				"--at-least": &o.AtLeast,
			}[flags[0]]
			if !known {
				t.Fatalf("a choice has the flag %s", flags[0])
			}
			*field = value
		}
	}
	return o
}

func TestClutteredTablesGiveTheCleanProblemOrSayWhyNot(t *testing.T) {
	const cases = 6000
	var atOnce, afterAChoice, faults int
	for seed := 0; seed < cases && faults < 6; seed++ {
		random := covertest.Random(seed)
		p := drawPlan(random)
		s := p.layOut(random)
		s.clutter(random)
		content, shown := s.save(t, random)
		// leadsThere follows the choices of doubts, and reports whether some way through them gives the plan.
		var leadsThere func(o format.Options, depth int) bool
		leadsThere = func(o format.Options, depth int) bool {
			file, err := readAsCommand(t.Context(), bytes.NewReader(content), o)
			if unsure, ok := errors.AsType[*doubt.Error](err); ok && depth < 3 {
				return slices.ContainsFunc(unsure.Choices, func(c doubt.Choice) bool {
					return leadsThere(withFlags(t, o, c.Flags), depth+1)
				})
			}
			return err == nil && canonicalOf(file.Problem) == p.String()
		}
		switch file, err := readAsCommand(t.Context(), bytes.NewReader(content), s.options); {
		case err == nil && canonicalOf(file.Problem) == p.String():
			atOnce++
		case err == nil:
			faults++
			t.Errorf("seed %d: %s, with %q, from\n%s", seed, file.ReadAs, file.Warnings, shown)
		case leadsThere(s.options, 0):
			afterAChoice++
		}
	}
	if atOnce < cases*8/10 || atOnce+afterAChoice < cases*97/100 {
		t.Errorf("of %d tables, %d were read at once, and %d after a choice", cases, atOnce, afterAChoice)
	}
}
