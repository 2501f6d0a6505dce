package format_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/ruledtest"
)

// rulesOf returns each row with its need and its most, the repeats, the locks and the warnings; or the error.
func rulesOf(file *format.File, err error) string {
	if err != nil {
		return err.Error()
	}
	p := model.Open(file.Problem)
	rows := slices.Clone(p.Sides)
	for element := p.Elements.Len() - 1; element >= 0; element-- {
		row := model.Side{
			Name: p.Elements.At(element), Row: p.Row(element), Scale: p.ScaleOf(element), Need: p.Need(element),
			Most: p.Most(element),
		}
		rows = slices.Insert(rows, 0, row)
	}
	var parts []string
	for _, row := range rows {
		part := row.Name + ":"
		for k, set := range row.Sets {
			part += " " + row.Scale.Format(row.Amount(k)) + p.Sets.At(int(set))
		}
		part += " ≥" + row.Scale.Format(row.Need)
		if row.Most != matrix.NoMost {
			part += " ≤" + row.Scale.Format(row.Most)
		}
		parts = append(parts, part)
	}
	if p.Repeats != nil {
		parts = append(parts, fmt.Sprint("repeats ", p.Repeats))
	}
	if p.LockedIn != nil {
		parts = append(parts, fmt.Sprint("locks ", p.LockedIn, p.LockedOut))
	}
	return strings.Join(append(parts, file.Warnings...), "; ")
}

const ruledLP = "Minimize / a + b / Subject To / r: 2 a + 3 b >= 7 / s: a + b <= 3 / General / a b / End"

func TestModelsWithRules(t *testing.T) {
	lp := func(rows, rest string) string {
		return "Minimize / a + b + c / Subject To / r: " + rows + " / " + rest + " / a b c / End"
	}
	const endless = "2147483647"
	for _, c := range [][2]string{
		{lp("a + b = 1", "Binary"), "r: 1a 1b ≥1 ≤1"},
		{lp("a + b <= 1", "Binary"), "r: 1a 1b ≥0 ≤1"},
		{lp("1 <= a + b + c <= 2", "Binary"), "r: 1a 1b 1c ≥1 ≤2"},
		{lp("a + 2.5 b + 1 >= 3.1", "Binary"), "r: 1a 2.5b ≥2.1"},
		{lp("a + b + a >= 2", "Binary"), "r: 2a 1b ≥2"},
		{lp("a + b - a + c >= 2", "Binary"), "r: 1b 1c ≥2"},
		{lp("- 2 a - 3 b >= -4", "Binary"), "r: 2a 3b ≥0 ≤4"},
		{lp("2 a + 2 b = 3", "Binary"), "r: 1a 1b ≥2 ≤1"},
		{lp("a + b <= -1", "Binary"), "r: 1a 1b ≥0 ≤-1"},
		{lp("a + b >= 1 / s: a + b <= 2 / t: a - b <= 1", "General"), "r: 1a 1b ≥1"},
		{lp("a + b >= 2", "Bounds / a <= 3.5 / General"), "r: 1a 1b ≥2; repeats [3 " + endless + " " + endless + "]"},
		{lp("a + b >= 1", "Bounds / a >= 2 / General"), `…the count of "a": 1a ≥2; repeats`},
		{lp("9007199254740991 a + b >= 9007199254740992", "Binary"), "r: 9007199254740991a 1b ≥9007199254740992"},
		{lp("0.3333333333 a + 0.3333333333 b + 0.3333333333 c >= 1", "Binary"), "…r: 1a 1b 1c ≥3; took the long"},
		{lp("0.1234567891 a + 0.5 b >= 0.6", "Binary"), "r: 0.1234567891a 0.5b ≥0.6"},
		{lp("a + b >= 1 / s: a - b >= 0 / t: d >= 1", "Binary"), `…line 5: expected covering rows`},
		{lp("a + b >= 1 / s: a + d >= 1 / t: a - b >= 0", "Binary"), `…line 5: row "s": expected whole variables`},
		{strings.Replace(fixedMPS, " G  HILL", " E  HILL", 1), "…HILL: 1SITE A 1SITE B ≥1 ≤1"},
		{strings.Replace(fixedMPS, "BOUNDS", "RANGES\n    R   HILL   0.5\nBOUNDS", 1), "…HILL: 1SITE A 1SITE B ≥1 ≤1"},
	} {
		file, err := readAsCommand(t.Context(), strings.NewReader(lines(c[0])), format.Options{})
		checkOutcome(t, c[0], rulesOf(file, err), c[1])
	}
}

func TestRulesFromTablesAndOptions(t *testing.T) {
	const sets, plain = "a: x y / b: y", "x: 1a ≥1; y: 1a 1b ≥1"
	const hours, base = `; the total of "hours": 2.5a 4b ≥0 ≤5`, `; the number of sets whose "base" is "N": 1a 1b ≥0 ≤1`
	ruled := format.Options{Cap: []string{"hours=5"}, PerGroup: []string{"base=1"}}
	for _, c := range []struct {
		text, costs, most string
		options           format.Options
		want              string
	}{
		{text: sets, options: format.Options{Exactly: true}, want: "x: 1a ≥1 ≤1; y: 1a 1b ≥1 ≤1"},
		{text: sets, most: "element,most / y,50%", want: plain + " ≤1"},
		{text: sets, options: format.Options{Repeat: 3, Target: "2"}, want: "x: 1a ≥2; y: 1a 1b ≥2; repeats [3 3]"},
		{text: sets, options: format.Options{Cap: []string{"sets=1"}}, want: "…; the number of sets: 1a 1b ≥0 ≤1"},
		{text: sets, costs: "duty,cost,base,hours / a,1,N,2.5 / b,2,N,4", options: ruled, want: plain + hours + base},
		{text: sets, costs: "hours;base;duty / 2,5;N;a / 4;N;b", options: ruled, want: plain + hours + base},
		{text: "duty,hours,x,y,base / a,2.5,1,1,N / b,4,0,1,N", options: ruled, want: plain + hours + base},
		{text: "set,element,hours,base / a,x,2.5,N / a,y,, / b,y,4,N", options: ruled, want: plain + hours + base},
		{text: "set,element,hours,base / a,x,2,N / a,y,3,N", options: ruled,
			want: `…line 3: column "hours": expected what`},
		{text: sets, costs: "duty,base,hours / a,N,2 / b,N,", options: ruled, want: `…found none for "b"`},
		{text: sets, costs: "duty,base,hours / a,N,2 / b,,2", options: ruled, want: `…"b" are in no group`},
		{text: sets, options: ruled, want: `…--cap: no column is headed "hours"`},
		{
			text: "plot,oak,cost,fen / a,1.5,7, / b,2.5,8,10", options: format.Options{Amounts: true, Target: "30%"},
			want: "oak: 1.5a 2.5b ≥1.2; fen: 10b ≥3",
		},
		{
			text: "plot,kind,ha / a,oak,1 / b,oak,2 / a,oak,0.5 / b,fen,0", options: format.Options{AmountColumn: "ha"},
			want: "oak: 1.5a 2b ≥1; fen: ≥1; added up the amounts of 1 rows that repeat a set and an element",
		},
		{text: "plot,oak / a,-1", options: format.Options{Amounts: true}, want: "…which is negative"},
		{
			text: "| a note / x 1:2|y | z / x z / y / y", options: format.Options{Name: "t.dlx.gz"},
			want: "x: 1x z ≥1 ≤1; y: 1y 1y (line 5) ≥1 ≤2; z: 1x z ≥0 ≤1",
		},
		{text: "x | z / x z:red", options: format.Options{Format: format.DLX}, want: "…line 2: expected an item"},
		{text: "x y / x w", options: format.Options{Format: format.DLX}, want: `…on the first line, found "w"`},
	} {
		if c.costs != "" {
			c.options.Costs = strings.NewReader(lines(c.costs))
		}
		if c.most != "" {
			c.options.Most = strings.NewReader(lines(c.most))
		}
		file, err := readAsCommand(t.Context(), strings.NewReader(lines(c.text)), c.options)
		checkOutcome(t, c.text+", with "+c.costs, rulesOf(file, err), c.want)
	}
}

func TestAPercentageInAWorkbookIsAShare(t *testing.T) {
	book := excelize.NewFile()
	style, err := book.NewStyle(&excelize.Style{NumFmt: 9})
	err = errors.Join(err, book.SetSheetRow("Sheet1", "A1", &[]any{"oak", 0.5}))
	err = errors.Join(err, book.SetCellStyle("Sheet1", "B1", "B1", style))
	needs, errWrite := book.WriteToBuffer()
	if err := errors.Join(err, errWrite); err != nil {
		t.Fatal(err)
	}
	file, err := format.Read(t.Context(), strings.NewReader("plot,oak,fen\na,4,1\nb,6,1"),
		format.Options{Amounts: true, Needs: needs})
	checkOutcome(t, "50%", rulesOf(file, err), "…oak: 4a 6b ≥5;")
}

var marxanFiles = map[string]string{
	"input.dat":      "General parameters\r\nBLM 0.5\r\nINPUTDIR .\\in\r\nPUNAME pu.dat\r\nPUVSPRNAME amounts.dat\r\n",
	"in/PU.dat":      "id cost status\n1 2.125 2\n2 3 3\n1e+05 4 1\n",
	"in/spec.dat":    "id\tprop\ttarget\tname\n7\t0.5\t0\toak wood\n8\t0\t1.5\t\n",
	"in/amounts.dat": "species,pu,amount\n7,1,1.000\n7,100000,3\n8,2,2.5\n9,1,1\n",
}

func folderWith(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700),
			os.WriteFile(path, []byte(content), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestMarxan(t *testing.T) {
	const want = "…oak wood: 11 3100000 ≥2; 8: 2.52 ≥1.5; locks [0] [1]; left out the boundary penalty (BLM 0.5)"
	folder := folderWith(t, marxanFiles)
	for _, path := range []string{folder, filepath.Join(folder, "input.dat")} {
		checkOutcome(t, path, rulesOf(format.ReadFile(t.Context(), path, format.Options{})), want)
	}
	for _, c := range [][3]string{
		{"in/amounts.dat", "species,pu,amount\n7,5,1",
			`…amounts.dat: line 2: expected the id of a planning unit, found "5"`},
		{"in/PU.dat", "id,status\n1,4", "…line 2: expected a status from 0 to 3"},
		{"in/spec.dat", "name,prop\noak,1", `…line 1: expected a column "id"`},
		{"in/spec.dat", "id,prop\n7,30", "…expected a prop from 0 to 1"},
		{"in/spec.dat", "id,target,targetocc\n7,1,2", `…left out column "targetocc"`},
		{"input.dat", "PUNAME none.dat", "…expected Marxan's tables none.dat"},
	} {
		files := maps.Clone(marxanFiles)
		files[c[0]] = c[1]
		checkOutcome(t, c[1], rulesOf(format.ReadFile(t.Context(), folderWith(t, files), format.Options{})), c[2])
	}
}

func TestRulesSurviveAsModels(t *testing.T) {
	for seed := range covertest.Seeds(400) {
		problem, err := ruledtest.Draw(covertest.Random(seed), 4+seed%10).Build()
		if err != nil {
			t.Fatal(err)
		}
		want, _ := minic.Solve(t.Context(), problem, minic.Options{Threads: 1})
		var written bytes.Buffer
		if _, err := format.Write(&written, problem, []format.Format{format.LP, format.MPS}[seed%2]); err != nil {
			t.Fatal(err)
		}
		file, err := format.Read(t.Context(), &written, format.Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		got, _ := minic.Solve(t.Context(), file.Problem, minic.Options{Threads: 1})
		if got.Status != want.Status || got.Cost != want.Cost {
			t.Fatalf("seed %d: %v at %v comes back as %v at %v", seed, want.Status, want.Cost, got.Status, got.Cost)
		}
		if _, err := format.Write(&written, problem, format.Pairs); err == nil && model.Open(problem).HasRules() {
			t.Fatalf("seed %d: pairs dropped the rules", seed)
		}
	}
}
