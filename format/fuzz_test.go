package format_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/problem/model"
)

// A valid file of a few bytes can announce millions of sets, which only slows the fuzzer.
var hugeSize = regexp.MustCompile(`\d{6}|\d\.?[eE]\+?\d*[4-9]`)

func fuzzReader(f *testing.F, chosen format.Format, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	for _, sample := range samples {
		if chosen == "" || sample.format == chosen {
			f.Add([]byte(lines(sample.text)))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if hugeSize.Match(data[:min(len(data), 24)]) {
			t.Skip()
		}
		file, err := readAsCommand(t.Context(), bytes.NewReader(data), format.Options{Format: chosen})
		checkRead(t, file, err)
	})
}

// checkRead requires a located error, or a problem that can be solved.
func checkRead(t *testing.T, file *format.File, err error) {
	if err != nil {
		if located, ok := errors.AsType[*format.Error](err); !ok || located.Line < 0 {
			t.Fatalf("error %#v", err)
		}
	} else if _, err := minic.Solve(t.Context(), file.Problem,
		minic.Options{Threads: 1, SkipUncoverable: true, RelativeGap: 1}); err != nil && !isRuledOut(file, err) {
		t.Fatal(err)
	}
}

// isRuledOut reports whether a problem's rules may be why it has no answer, or is past the limits.
func isRuledOut(file *format.File, err error) bool {
	return model.Open(file.Problem).HasRules() &&
		(errors.Is(err, minic.ErrInfeasible) || errors.Is(err, minic.ErrInvalidOptions))
}

func FuzzDetect(f *testing.F)  { fuzzReader(f, "") }
func FuzzORLib(f *testing.F)   { fuzzReader(f, format.ORLib) }
func FuzzRail(f *testing.F)    { fuzzReader(f, format.Rail) }
func FuzzSteiner(f *testing.F) { fuzzReader(f, format.Steiner) }
func FuzzHGR(f *testing.F)     { fuzzReader(f, format.HGR) }
func FuzzGR(f *testing.F)      { fuzzReader(f, format.GR) }
func FuzzSets(f *testing.F)    { fuzzReader(f, format.Sets) }
func FuzzPairs(f *testing.F)   { fuzzReader(f, format.Pairs) }
func FuzzMatrix(f *testing.F)  { fuzzReader(f, format.Matrix) }
func FuzzJSON(f *testing.F)    { fuzzReader(f, format.JSON) }
func FuzzFIMI(f *testing.F)    { fuzzReader(f, format.FIMI, []byte("1 2 3\n2 4\n")) }
func FuzzMPS(f *testing.F)     { fuzzReader(f, format.MPS, []byte(fixedMPS)) }
func FuzzLP(f *testing.F)      { fuzzReader(f, format.LP, []byte(lines(ruledLP))) }
func FuzzDLX(f *testing.F)     { fuzzReader(f, format.DLX, []byte("a 1:2|b | c\na c\nb\n")) }

func FuzzMarxan(f *testing.F) {
	f.Add(marxanFiles["input.dat"], marxanFiles["in/PU.dat"], marxanFiles["in/spec.dat"], marxanFiles["in/amounts.dat"])
	f.Fuzz(func(t *testing.T, settings, units, features, amounts string) {
		if strings.ContainsAny(settings, `./\`) && settings != marxanFiles["input.dat"] {
			t.Skip() // it could name any file
		}
		files := map[string]string{
			"input.dat": settings, "in/PU.dat": units, "in/spec.dat": features, "in/amounts.dat": amounts,
		}
		file, err := format.ReadFile(t.Context(), folderWith(t, files), format.Options{Format: format.Marxan})
		checkRead(t, file, err)
	})
}

// FuzzXLSX varies the sheet inside a valid archive, since a checksum would refuse any other change.
func FuzzXLSX(f *testing.F) {
	f.Add(
		`<worksheet><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>a</t></is></c><c r="B1"><v>1.5</v></c>` +
			`<c t="s"><v>0</v></c></row></sheetData></worksheet>`)
	archive := workbookOf(f, map[string][][]any{"data": {{"set", "element"}}})
	f.Fuzz(func(t *testing.T, sheet string) {
		var packed bytes.Buffer
		parts, _ := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
		repacked := zip.NewWriter(&packed)
		for _, part := range parts.File {
			if strings.Contains(part.Name, "worksheets/") {
				replaced, _ := repacked.CreateHeader(&zip.FileHeader{Name: part.Name})
				fmt.Fprint(replaced, sheet)
			} else if err := repacked.Copy(part); err != nil {
				t.Fatal(err)
			}
		}
		if err := repacked.Close(); err != nil {
			t.Fatal(err)
		}
		file, err := readAsCommand(t.Context(), &packed, format.Options{})
		checkRead(t, file, err)
	})
}

func FuzzDir(f *testing.F) {
	for _, seed := range []string{goProfile, lcovTrace, cobertura, contexts, "000012:1\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, trace string) {
		file, err := readFileAsCommand(t.Context(), folderOf(t, map[string]string{"a": trace}), format.Options{})
		checkRead(t, file, err)
	})
}

func FuzzCosts(f *testing.F) {
	f.Add("name;cost\na;1,5\nb;2\n")
	f.Add("a 1\nb 2\n")
	f.Add(junit)
	f.Add(lines(goTimes))
	f.Fuzz(func(t *testing.T, costs string) {
		file, err := readAsCommand(t.Context(), strings.NewReader("a: x\nb: x y"),
			format.Options{Costs: strings.NewReader(costs)})
		checkRead(t, file, err)
	})
}

func FuzzDistances(f *testing.F) {
	f.Add("km;x;y\na;1,5;7\nb;inf;2\n")
	f.Fuzz(func(t *testing.T, distances string) {
		file, err := readAsCommand(t.Context(), strings.NewReader(distances),
			format.Options{Format: format.Matrix, Radius: new(2.0)})
		checkRead(t, file, err)
	})
}

func fuzzWith(f *testing.F, options format.Options, seeds ...string) {
	for _, seed := range seeds {
		f.Add(lines(seed))
	}
	f.Fuzz(func(t *testing.T, input string) {
		if hugeSize.MatchString(input) {
			t.Skip()
		}
		file, err := readAsCommand(t.Context(), strings.NewReader(input), options)
		checkRead(t, file, err)
	})
}

func FuzzLists(f *testing.F) {
	fuzzWith(f, format.Options{Format: format.Lists, Split: ";"}, "a,p;q,r / b,q", "name,cost,1,2 / a,2,p,q")
}

func FuzzLayouts(f *testing.F) {
	fuzzWith(f, format.Options{Ignore: []string{"b"}},
		"Plan / #,set,p,q,Total,Notes / 0,a,1,0,1, / 1,b,x,x,2,new / ,Total,2,1,3", `[{"a": "p", "b": ["q"]}]`)
}

func FuzzMarkers(f *testing.F) {
	fuzzWith(f, format.Options{Distinguish: true}, "marker,cost,a,b,c\nm1,2,AA,AB,NA\nm2,1,0,0,1\n")
}

func FuzzPoints(f *testing.F) {
	fuzzWith(f, within(5, "km"), "name,lat,lon,cost / a,51.5 N,0°7'W,2 / b,51.5,-0.1,3", "a,b,km / p,q,3 km / p,r,0:20")
}

func FuzzEdges(f *testing.F) {
	fuzzWith(f, format.Options{Graph: format.VertexCover}, "p edge 3 2 / n 1 5 / e 1 2 / e 2 3",
		"%%MatrixMarket matrix coordinate real general / 3 3 1 / 2 1 0.5", "a b / b c")
}

func FuzzCoverage(f *testing.F) {
	fuzzWith(f, format.Options{Format: format.Coverage, Branches: true}, lcovSuite, contexts, mutants)
}
