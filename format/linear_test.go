package format_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/covertest"
)

// fixedMPS has spaces in its names, a name left out and a comment in a field, as only the fixed form allows.
const fixedMPS = `NAME          SITES
ROWS
 N  COST
 G  OLD TOWN
 G  HILL
COLUMNS
    M1        'MARKER'                 'INTORG'
    SITE A    COST               2.5   OLD TOWN           1.0
              HILL               1.0   $ a comment
    SITE B    COST                 1   HILL                 1
    M2        'MARKER'                 'INTEND'
RHS
              OLD TOWN           1.0   HILL                 1
BOUNDS
 UP BND       SITE A               1
ENDATA`

func TestModelsThatAreCoveringProblems(t *testing.T) {
	model := func(objective, rows, rest string) string {
		return fmt.Sprintf("%s / Subject To / %s / %s / Binary / a b / End", objective, rows, rest)
	}
	const minimise, row = "Minimize / a + 2 b", "x: a + b >= 1"
	checkCases(t, []readCase{
		{text: fixedMPS, want: "SITE A=2.5{OLD TOWN|HILL} SITE B=1{HILL}"},
		{text: model(minimise, "a + b >= 1", ""), want: "a=1{row 1} b=2{row 1}"},
		{text: model("Maximize / - a - 2 b", row, ""), want: "…a=1{x} b=2{x}; the model maximises"},
		{text: model(minimise, row, "Bounds / a = 0 / b = 1"), want: "a=1{} b=2{x|b is fixed}"},
		{text: model(minimise, "x: a - b >= 0", ""), want: "…differ in sign"},
		{text: model(minimise, "x: a + c >= 1", ""), want: `…"c" is continuous`},
		{text: model("Minimize / a - b", row, ""), want: `…"b" gains 1`},
		{text: model("Minimize / a + [ b ^ 2 ]", row, ""), want: "…error: line 2"},
		{text: model(minimise, row, "SOS / s: S1:: a:1 b:2"), want: `…found the section "sos"`},
		{text: strings.TrimSuffix(model(minimise, row, ""), "End"), want: "…found the end of the file"},
		{text: strings.TrimSuffix(fixedMPS, "ENDATA"), want: "…expected ENDATA"},
	})
}

func TestModelsAsTheirWritersMeanThem(t *testing.T) {
	mps := func(before, rows, columns, bounds string) string {
		return fmt.Sprintf(
			"%s / ROWS /  N obj /  G x%s / COLUMNS /  M 'MARKER' 'INTORG' /  a obj 1 x 1 /  b obj 2 x 1%s /  M "+
				"'MARKER' 'INTEND' / RHS /  R x 1 / BOUNDS /  BV B a /  BV B b%s / ENDATA",
			before, rows, columns, bounds)
	}
	checkCases(t, []readCase{
		{text: "Minimize /  a + 2 b / Subject To /  x: a + b >= 1 /   Binary /  a b / End", want: "a=1{x} b=2{x}"},
		{
			text: "Minimize /  a + 2 b / Subject To /  x: a >= 1 /  x: b >= 1 / Binary /  a b / End",
			want: "…a=1{x} b=2{x",
		},
		{
			text: "Minimize /  a + 2 b / Subject To /  x: a + b >= 1 /  y: a >= 0 / Binary /  a b / End",
			want: "…a=1{x} b=2{x}",
		},
		{
			text: "Minimize /  a + 2 b + 7 / Subject To /  x: a + b >= 1 / Binary /  a b / End",
			want: "…the cost leaves out the constant",
		},
		{text: mps("NAME n / OBJNAME /  other", "", "", ""), want: `…"other"`},
		{text: mps("* OBJSENSE MAX is no card here / NAME n", "", "", ""), want: "a=1{x} b=2{x}"},
		{
			text: strings.Replace(mps("NAME n", " / LAZYCONS /  G y", " /  b y 1", ""), "R x 1", "R x 1 y 1", 1),
			want: "a=1{x} b=2{x|y}",
		},
	})
}

func optimum(t *testing.T, problem *minic.Problem) float64 {
	result, err := minic.Solve(t.Context(), problem, minic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Cost
}

func TestOtherSolversReadOurModelsAndWeTheirs(t *testing.T) {
	problem := mustRead(t,
		`"old town" (4.5): e1 "a b" 3 / e2 (2): 3 end / End (0.25): é "x>=1" / x1 (3): e1 end é / `+
			`a_name_longer_than_eight (2): "a b" "x>=1" / 7 (9): / QSECTION (1.23456789012345): 3 e1 far`)
	want := optimum(t, problem)
	folder := t.TempDir()
	for _, f := range []format.Format{format.LP, format.MPS} {
		if _, err := format.WriteFile(filepath.Join(folder, "ours."+string(f)), problem, f); err != nil {
			t.Fatal(err)
		}
	}
	objective := regexp.MustCompile(`(?:Objective value:|Objective: +obj =) +([\d.]+)`)
	for _, run := range []struct{ command, theirs string }{
		{"cbc ours.lp presolve off export cbc.mps solve", "cbc.mps"},
		{"cbc ours.mps presolve off export cbc.lp solve", "cbc.lp"},
		{"glpsol --lp ours.lp --wmps fixed.mps -o /dev/stdout", "fixed.mps"},
		{"glpsol --lp ours.lp --wfreemps free.mps -o /dev/stdout", "free.mps"},
		{"glpsol --freemps ours.mps --wlp glpk.lp -o /dev/stdout", "glpk.lp"},
	} {
		t.Run(run.theirs, func(t *testing.T) {
			words := strings.Fields(run.command)
			command := exec.Command(covertest.Program(t, words[0]), words[1:]...)
			command.Dir = folder
			printed, err := command.CombinedOutput()
			if found := objective.FindSubmatch(printed); err != nil || found == nil {
				t.Fatalf("error %v: %s", err, printed)
			} else if got, _ := strconv.ParseFloat(string(found[1]), 64); math.Abs(got-want) > 1e-5 {
				t.Errorf("their optimum is %v, and ours %v", got, want)
			}
			path := filepath.Join(folder, run.theirs)
			if _, err := os.Stat(path); err != nil {
				path += ".gz" // some builds of CBC pack what they export
			}
			file, err := readFileAsCommand(t.Context(), path, format.Options{})
			if err != nil {
				t.Fatal(err)
			} else if got := optimum(t, file.Problem); math.Abs(got-want) > 1e-5 {
				t.Errorf("their file has the optimum %v, and ours %v", got, want)
			}
		})
	}
}

func TestCoversRamos3(t *testing.T) {
	file, err := readFileAsCommand(t.Context(), covertest.DataFile(t, "mps/ramos3.mps"), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := minic.Solve(t.Context(), file.Problem, minic.Options{RelativeGap: 1})
	p := file.Problem
	if err != nil || p.NumSets() != 2187 || p.NumElements() != 2187 || result.Cost > 2*result.LowerBound {
		t.Errorf("%d sets, %d elements, cost %v, bound %v, error %v", p.NumSets(), p.NumElements(), result.Cost,
			result.LowerBound, err)
	}
}
