package logic

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
)

// parse reads a PLA whose line breaks may be written " / ".
func parse(t testing.TB, pla string) *Function {
	t.Helper()
	function, err := ReadPLA(t.Context(), strings.NewReader(strings.ReplaceAll(pla, " / ", "\n")))
	if err != nil {
		t.Fatalf("%v in\n%s", err, pla)
	}
	return function
}

// methods are the limits under which each method of Solve runs.
var methods = map[string]limits{
	"table":         defaultLimits,
	"lazy":          {groupsWork: defaultLimits.groupsWork},
	"with no proof": {},
}

func mustSolve(t testing.TB, function *Function, method string) Result {
	t.Helper()
	result, err := solve(t.Context(), function, Options{Threads: 1}, methods[method])
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func sums(t *testing.T, function *Function, options AllOptions) (all []Sum) {
	t.Helper()
	for sum, err := range All(t.Context(), function, options) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, sum)
	}
	return all
}

func TestAgainstBruteForce(t *testing.T) {
	shapes := [][]int{
		{0, 2}, {2, 1}, {3, 1}, {4, 1}, {5, 1}, {3, 3}, {4, 2}, {2, 4}, {1, 3, 2}, {2, 4, 2},
		{0, 3, 4, 1}, {2, 1, 2, 3},
	}
	checked := 0
	for seed := range uint64(1500) {
		shape := shapes[int(seed)%len(shapes)]
		truth := randomTruthTable(rand.New(rand.NewPCG(seed, 0)), shape[0], shape[1:]...)
		want, ok := truth.bruteForce()
		if !ok {
			continue
		}
		checked++
		function := parse(t, truth.pla)
		for method := range methods {
			got := mustSolve(t, function, method)
			if fault := truth.check(got.Sum) + contradiction(got, want, method); fault != "" {
				t.Fatalf("seed %d, %s: %s for\n%s", seed, method, fault, truth.pla)
			}
		}
		minimum, irredundant := sums(t, function, AllOptions{}), sums(t, function, AllOptions{Irredundant: true})
		if len(minimum) != want.minimumSums || len(irredundant) != want.irredundantSums {
			t.Fatalf("seed %d: %d minimum and %d irredundant sums, want %+v for\n%s", seed, len(minimum),
				len(irredundant), want, truth.pla)
		}
		for _, sum := range irredundant {
			if fault := truth.check(sum); fault != "" {
				t.Fatalf("seed %d: %s", seed, fault)
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d functions were small enough", checked)
	}
}

func contradiction(got Result, want census, method string) string {
	switch {
	case got.LowerBound > want.terms, got.Status == minic.Optimal && got.Terms() != want.terms,
		got.LiteralsProved && got.Literals() != want.literals,
		method != "with no proof" && got.Status != minic.Optimal, method == "table" && !got.LiteralsProved:
		return fmt.Sprintf("%v, bound %d, %q, literals proved %v; want %+v", got.Status, got.LowerBound, got.Cubes(),
			got.LiteralsProved, want)
	}
	return ""
}

func TestMethodsAgreePastBruteForce(t *testing.T) {
	shapes := [][]int{{7, 1}, {6, 3}, {4, 5, 3}, {5, 7}}
	for seed := range uint64(60) {
		shape := shapes[int(seed)%len(shapes)]
		truth := randomTruthTable(rand.New(rand.NewPCG(seed, 1)), shape[0], shape[1:]...)
		function := parse(t, truth.pla)
		listed, lazy := mustSolve(t, function, "table"), mustSolve(t, function, "lazy")
		fault := truth.check(listed.Sum) + truth.check(lazy.Sum)
		if fault != "" || lazy.Status != minic.Optimal || lazy.Terms() != listed.Terms() {
			t.Fatalf("seed %d: %d terms from the table, and %d (%v) lazily; %s", seed, listed.Terms(), lazy.Terms(),
				lazy.Status, fault)
		}
	}
}

// Unused variables and values move the others across the boundaries of words.
func TestPaddingChangesNothing(t *testing.T) {
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 2))
		truth := randomTruthTable(random, 3, 5, 3)
		inputs, outputs := 24+random.IntN(10), []int{30, 62, 127}[random.IntN(3)]
		lines := strings.Split(truth.pla, "\n")
		lines[0] = fmt.Sprintf(".mv %d %d 5 %d", inputs+5, inputs+3, outputs+3)
		for i := 2; i < len(lines)-1; i++ {
			lines[i] = strings.Repeat("-", inputs) + lines[i][:10] + strings.Repeat("~", outputs) + lines[i][10:]
		}
		// The added outputs must be 0, whatever the type takes an unlisted point for.
		phase := map[bool]string{true: "1", false: "0"}[strings.Contains(lines[1], "f")]
		lines[len(lines)-1] = ".phase " + strings.Repeat(phase, outputs) +
			strings.TrimPrefix(lines[len(lines)-1], ".phase ")
		want := mustSolve(t, parse(t, truth.pla), "table").Terms()
		for _, method := range []string{"table", "lazy"} {
			got := mustSolve(t, parse(t, strings.Join(lines, "\n")), method)
			if got.Terms() != want || got.Status != minic.Optimal {
				t.Fatalf("seed %d, %s: %d terms (%v), want %d", seed, method, got.Terms(), got.Status, want)
			}
		}
	}
}

func TestUsersMinterms(t *testing.T) {
	var allButEnds []uint64
	for minterm := range uint64(30) {
		allButEnds = append(allButEnds, minterm+1)
	}
	for _, test := range []struct {
		variables, cubes string
		on, dontCare     []uint64
		terms, minimum   int
		other            AllOptions
		otherSums        int
	}{
		{
			variables: "abc", on: []uint64{0, 1, 3, 4, 6, 7}, terms: 3, minimum: 2,
			other: AllOptions{Irredundant: true}, otherSums: 5,
		},
		{variables: "abcd", on: []uint64{1, 2, 3, 4, 5, 6, 8, 9, 11, 12, 14, 15}, terms: 5, minimum: 2, otherSums: 2},
		{
			variables: "abc", on: []uint64{1, 2, 3, 6}, dontCare: []uint64{4, 5}, terms: 2, minimum: 1, otherSums: 1,
			cubes: "0-1 1,-10 1",
		},
		{
			variables: "abcd", on: []uint64{3, 4, 5, 7, 9, 13, 14, 15}, terms: 4, minimum: 1, otherSums: 1,
			cubes: "010- 1,0-11 1,111- 1,1-01 1",
		},
		{
			variables: "abcde", on: allButEnds, terms: 5, minimum: 24,
			other: AllOptions{UpToSymmetry: true}, otherSums: 1,
		},
	} {
		function, err := FromMinterms(strings.Split(test.variables, ""), test.on, test.dontCare)
		if err != nil {
			t.Fatal(err)
		}
		got := mustSolve(t, function, "table")
		if got.Terms() != test.terms || test.cubes != "" && strings.Join(got.Cubes(), ",") != test.cubes {
			t.Errorf("%v: got %q", test.on, got.Cubes())
		}
		minimum := len(sums(t, function, AllOptions{}))
		other := len(sums(t, function, test.other))
		if minimum != test.minimum || other != test.otherSums {
			t.Errorf("%v: %d minimum sums, and %d with %+v", test.on, minimum, other, test.other)
		}
	}
}

func TestEndedContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	truth := randomTruthTable(rand.New(rand.NewPCG(3, 3)), 7, 3)
	function := parse(t, truth.pla)
	result, err := Solve(ctx, function, Options{})
	if err != nil || result.Status != minic.Feasible || result.LiteralsProved || truth.check(result.Sum) != "" {
		t.Errorf("got %v, %v, %s", result.Status, err, truth.check(result.Sum))
	}
	if _, err := Table(ctx, function); !errors.Is(err, context.Canceled) {
		t.Errorf("Table: %v", err)
	}
}

func TestBadArguments(t *testing.T) {
	if _, err := Solve(t.Context(), new(Function), Options{}); !errors.Is(err, minic.ErrInvalidProblem) {
		t.Errorf("an empty function: %v", err)
	}
	if _, err := Solve(t.Context(), parse(t, ".i 1 / .o 1"), Options{Threads: -1}); !errors.Is(err,
		minic.ErrInvalidOptions) {
		t.Errorf("negative threads: %v", err)
	}
}

func TestTheCheckRefusesOtherFunctions(t *testing.T) {
	o := newOracle(parse(t, ".i 3 / .o 2 / 11- 10 / 0-1 11 / 000 -0"), work.NewMeter(work.Unlimited))
	for rows, want := range map[string]bool{
		"11- 10 / 0-1 11": true, "11- 10 / 0-1 11 / 00- 10": true,
		"11- 10 / 0-1 10": false, "11- 11 / 0-1 11": false, "111 10 / 0-1 11": false, "11- 10 / 0-1 11 / 00- 11": false,
	} {
		if got := o.isSum(parse(t, ".i 3 / .o 2 / "+rows).on); got != want {
			t.Errorf("%s: %v", rows, got)
		}
	}
}

// TestSuite holds the results against the known minima and, where they are completely specified, has ABC compare the
// functions.
func TestSuite(t *testing.T) {
	list, err := os.ReadFile(covertest.DataFile(t, "pla.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(list)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		name := strings.TrimSuffix(filepath.Base(fields[0]), ".pla")
		if slices.Contains([]string{"ex1010", "test2", "test3"}, name) {
			continue // no proof is known
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			pla, err := os.ReadFile(covertest.DataFile(t, fields[0]))
			if err != nil {
				t.Fatal(err)
			}
			function := parse(t, string(pla))
			want, _ := strconv.Atoi(fields[1])
			if name == "newxcpla1" {
				want = 41 // espresso's 39 is of 40 rows: it takes the other three for the names that .ob lacks
			}
			got := mustSolve(t, function, "table")
			if got.Status != minic.Optimal || want != 0 && got.Terms() != want {
				t.Fatalf("%d terms, %v; want %d", got.Terms(), got.Status, want)
			}
			if len(function.on) < 130 && name != "lin.rom" {
				if lazy := mustSolve(t, function, "lazy"); lazy.LowerBound > got.Terms() || lazy.Terms() < got.Terms() {
					t.Errorf("lazily, from %d to %d terms; from the table, %d", lazy.LowerBound,
						lazy.Terms(), got.Terms())
				}
			}
			if len(function.dontCare) == 0 {
				compareWithABC(t, oneRowALine(string(pla), function), got.Sum)
			}
		})
	}
}

// oneRowALine rewrites a PLA's text as ABC needs it, without the reader's help.
func oneRowALine(pla string, f *Function) string {
	var characters, out strings.Builder
	for line := range strings.Lines(pla) {
		line, _, _ = strings.Cut(line, "#")
		if !strings.HasPrefix(line, ".") {
			characters.WriteString(
				strings.Join(strings.Fields(strings.NewReplacer("|", "", "2", "-", "~", "0").Replace(line)), ""))
		}
	}
	f.writeHeader(&out)
	for row := range slices.Chunk([]byte(characters.String()), f.space.Inputs+f.space.Outputs) {
		fmt.Fprintf(&out, "%s %s\n", row[:f.space.Inputs], row[f.space.Inputs:])
	}
	return out.String() + ".e\n"
}

func compareWithABC(t *testing.T, pla string, sum Sum) {
	t.Helper()
	abc, folder := covertest.Program(t, "berkeley-abc"), t.TempDir()
	var asPLA, asVerilog bytes.Buffer
	if err := errors.Join(sum.WritePLA(&asPLA), sum.WriteVerilog(&asVerilog, "sum")); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string][]byte{
		"given.pla": []byte(pla), "sum.pla": asPLA.Bytes(), "sum.v": asVerilog.Bytes(),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.CommandContext(t.Context(), abc, "-c", "cec -n given.pla sum.pla; cec -n sum.pla sum.v")
	command.Dir = folder
	if printed, err := command.CombinedOutput(); err != nil ||
		bytes.Count(printed, []byte("Networks are equivalent")) != 2 {
		t.Errorf("ABC: %v\n%s", err, printed)
	}
}

func TestEachOutputAgainstBruteForce(t *testing.T) {
	for seed := range uint64(200) {
		const outputs = 3
		truth := randomTruthTable(rand.New(rand.NewPCG(seed, 0)), 3, outputs)
		got, err := Solve(t.Context(), parse(t, truth.pla), Options{Threads: 1, EachOutput: true})
		var want census
		for output := range outputs {
			alone := *truth
			alone.marks = slices.Clone(truth.marks)
			for i, point := range truth.points {
				if point[len(point)-1] != 1<<output {
					alone.marks[i] = '0'
				}
			}
			part, _ := alone.bruteForce()
			want.terms += part.terms
			want.literals += part.literals
		}
		fault := truth.check(got.Sum) + contradiction(got, want, "table")
		if err != nil || fault != "" || got.WrittenLiterals() != got.Literals() {
			t.Fatalf("seed %d: %s, %v for\n%s", seed, fault, err, truth.pla)
		}
	}
}
