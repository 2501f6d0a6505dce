package format_test

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/file/doubt"
)

func TestMain(m *testing.M) { covertest.MainWithRapidSeed(m) }

func mustRead(t *testing.T, sample string) *minic.Problem {
	file, err := readAsCommand(t.Context(), strings.NewReader(lines(sample)), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file.Problem
}

// anyName is rich in what means something to some format.
var anyName = rapid.OneOf(
	rapid.StringMatching(`[a-c1-3]{1,2}`),
	rapid.StringMatching(`[a1 ,;:"'#()=+<>*\\\[{$.é\t\n-]{1,4}`),
	rapid.SampledFrom([]string{
		"set", "element", "cost", "sets", "End", "RHS", "obj", "x1", "r2", "e1", "inf", "p", "hs", "min", "mode: set",
		"SF:a", "sep=;", "\x1b[0m",
	}),
)

func anyProblem(t *rapid.T) *minic.Problem {
	var builder minic.Builder
	elements := rapid.SliceOfNDistinct(anyName, 1, 5, rapid.ID).Draw(t, "elements")
	weighted := rapid.Bool().Draw(t, "weighted")
	for _, name := range rapid.SliceOfNDistinct(anyName, 1, 5, rapid.ID).Draw(t, "sets") {
		cost := 1.0
		if weighted {
			cost = rapid.SampledFrom([]float64{0, 1, 2, 0.1, 1.125, 1250, 3e9}).Draw(t, "cost")
		}
		builder.AddSet(name, cost, rapid.SliceOfN(rapid.SampledFrom(elements), 0, 5).Draw(t, "members")...)
	}
	problem, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// essence writes out a problem, whatever the order of its elements, and perhaps without names or costs.
func essence(p *minic.Problem, names, costs bool) string {
	holders := make([][]string, p.NumElements())
	var facts []string
	for set := range p.NumSets() {
		name := fmt.Sprint(set)
		if names {
			name = p.SetName(set)
		}
		facts = append(facts, fmt.Sprintf("%q", name))
		if costs {
			facts[set] += fmt.Sprint("=", p.Cost(set))
		}
		for _, element := range p.Elements(set) {
			holders[element] = append(holders[element], name)
		}
	}
	for element, sets := range holders {
		slices.Sort(sets)
		if names {
			sets = append(sets, p.ElementName(element))
		}
		facts = append(facts, fmt.Sprintf("%q", sets))
	}
	slices.Sort(facts)
	return strings.Join(facts, " ")
}

func TestConversionsKeepTheProblemOrSayWhatTheyDrop(t *testing.T) {
	for _, f := range format.Writable() {
		if f == format.WCNF || f == format.OPB || f == format.Steiner || f == format.GR {
			continue // two are never read, and the others hold few problems
		}
		t.Run(string(f), func(t *testing.T) {
			kept := 0
			rapid.Check(t, func(r *rapid.T) {
				problem, path := anyProblem(r), filepath.Join(t.TempDir(), "problem")
				warnings, err := format.WriteFile(path, problem, f)
				if err != nil {
					return
				}
				said := strings.Join(warnings, " ")
				names := !strings.Contains(said, "drops the names") && !strings.Contains(said, "Go strings")
				costs := !strings.Contains(said, "drops the costs")
				var options format.Options
				if f == format.FIMI || f == format.ORLib || f == format.Rail {
					options.Format = f // small files of numbers fit several
				}
				file, err := readFileAsCommand(t.Context(), path, options)
				isDoubt := errors.As(err, new(*doubt.Error))
				if isDoubt && f == format.Matrix && problem.NumElements() <= 3 {
					// Its headings may be those of pairs.
					file, err = readFileAsCommand(t.Context(), path,
						format.Options{Format: f, Header: format.WithHeader, SetColumn: "1"})
				}
				if err != nil {
					r.Fatal(err)
				}
				got := essence(file.Problem, names, costs)
				want := essence(problem, names, costs)
				if got != want {
					r.Fatalf("read as %s: %s, want %s", file.Format, got, want)
				}
				kept++
			})
			if kept < 10 {
				t.Errorf("only %d problems could be written", kept)
			}
		})
	}
}

func TestASetNamedPIsNoGraph(t *testing.T) {
	if got, want := essence(mustRead(t, "p (0.5): 3 x"), true, true), `"p"=0.5 ["p" "3"] ["p" "x"]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWritesTheNarrowFormats(t *testing.T) {
	for _, c := range []struct {
		format        format.Format
		problem, want string
	}{
		{format.Steiner, "p hs 4 2 / 1 2 3 / 2 3 4", "4 2 / 1 2 3 / 2 3 4"},
		{format.GR, "p hs 3 3 / 1 2 / 1 2 3 / 2 3", "p ds 3 2 / 1 2 / 2 3"},
		{format.WCNF, "a (0.5): x y / b (2): y", "h 1 0 / h 1 2 0 / 5 -1 0 / 20 -2 0"},
		{format.Steiner, "a: x", ""},
		{format.GR, "a: x y / b: x", ""},
		{format.HGR, `{"sets": [], "elements": ["x"]}`, ""},
	} {
		var written bytes.Buffer
		_, err := format.Write(&written, mustRead(t, c.problem), c.format)
		refused := c.want == ""
		if refused != (err != nil) || !refused && written.String() != lines(c.want) || refused && written.Len() > 0 {
			t.Errorf("%s as %s: %q, error %v", c.problem, c.format, &written, err)
		}
	}
}
