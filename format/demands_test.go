package format_test

import (
	"bytes"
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

// demands returns each element's weight and need, and the warnings; or the error.
func demands(file *format.File, err error) string {
	if err != nil {
		return err.Error()
	}
	var words []string
	for element := range file.Problem.NumElements() {
		words = append(words,
			fmt.Sprintf("%s=%v×%d", file.Problem.ElementName(element), file.Problem.Weight(element),
				file.Problem.Need(element)))
	}
	return strings.Join(append(words, file.Warnings...), " ")
}

func TestWeightsAndNeeds(t *testing.T) {
	const sets = "a: x y / b: y z"
	lp := func(row, kind string) string {
		return "Minimize /  a + b + c / Subject To /  r: " + row + " / " + kind + " /  a b c / End"
	}
	for _, c := range []struct {
		text, weights, needs string
		options              format.Options
		want                 string
	}{
		{text: sets, weights: "x 2.5 / y 0 / z 1e3", want: "x=2.5×1 y=0×1 z=1000×1"},
		{text: sets, weights: "village;people / z;1,5 / y;2 / x;3", want: "x=3×1 y=2×1 z=1.5×1"},
		{text: sets, weights: "id,name,weight,note / 1,x,4,- / 2,y,5,- / 3,z,6,-", want: "x=4×1 y=5×1 z=6×1"},
		{text: sets, weights: "x,0.5", want: `x=0.5×1 y=1×1 z=1×1 "y", "z" keep their own weights`},
		{
			text: sets, weights: "x,1 / y,2 / zz,3",
			want: `line 3: no element is named "zz"; the nearest name without a weight is "z"`,
		},
		{text: sets, weights: "x,1 / y,-2", want: `line 2: expected the weight of element "y"`},
		{text: sets, weights: "x,1 / x,2", want: `line 2: expected the weight that element "x" has on line 1`},
		{text: sets, needs: "element,need / y,2 / z,0", want: "x=1×1 y=1×2 z=0×0"},
		{text: sets, needs: "y 0.5", want: `line 1: expected the need of element "y", a number of sets`},
		{text: sets, needs: "y 1.5", want: "x=1×1 y=1×2 z=1×1"},
		{text: sets, needs: "y 60% / z 0%", want: "x=1×1 y=1×2 z=0×0"},
		{text: sets, needs: "y,101%", want: `line 1: expected the need of element "y" to be at most 100%`},
		{text: sets, weights: "x 7 / w 8", options: format.Options{Elements: []string{"w", "x"}}, want: "w=8×1 x=7×1"},
		{
			text: "site,town,people / a,x,10 / a,y,20 / b,y,20", options: format.Options{WeightColumn: "people"},
			want: "x=10×1 y=20×1",
		},
		{
			text: "site,town,people / a,x,10 / a,y,20 / b,y,21", options: format.Options{WeightColumn: "people"},
			want: `line 4: expected the weight that element "y" has on line 3`,
		},
		{
			text:    "site,town,people / a,x,10 / a,y,20 / b,y,20",
			options: format.Options{WeightColumn: "people", Ignore: []string{"x"}}, want: "y=20×1",
		},
		{
			text:    "town,people,a,b / Aue,10,1,0 / Bad,20,1,1",
			options: format.Options{WeightColumn: "people", Transpose: true}, want: "Aue=10×1 Bad=20×1",
		},
		{
			text:    "town,people,a,b / Aue,10,1,0 / Bad,20,1,1",
			options: format.Options{WeightColumn: "people", Weighed: true},
			want:    `expected a weight in column "people" for every element`,
		},
		{text: "name,x,y,weight / p,0,0,3 / q,5,0,4", options: within(1, ""), want: "p=3×1 q=4×1"},
		{
			text: "name,x,y,population / p,0,0,3 / q,5,0,4", options: format.Options{Radius: new(1.0), Weighed: true},
			want: "p=1×1 q=1×1 every element weighs 1; --weight-column population",
		},
		{text: lp("a + b + c >= 2", "Binary"), want: "r=1×2"},
		{text: lp("0.1 a + 0.1 b + 0.1 c >= 0.3", "Binary"), want: "r=1×3"},
		{text: lp("- 2 a - 2 b - 2 c <= -3", "Binary"), want: "r=1×2"},
	} {
		if c.weights != "" {
			c.options.Weights = strings.NewReader(lines(c.weights))
		}
		if c.needs != "" {
			c.options.Needs = strings.NewReader(lines(c.needs))
		}
		got := demands(readAsCommand(t.Context(), strings.NewReader(lines(c.text)), c.options))
		if !strings.Contains(got, c.want) {
			t.Errorf("%s, with %s%s:\n got %s\nwant %s", c.text, c.weights, c.needs, got, c.want)
		}
	}
}

func FuzzWeightsAndNeeds(f *testing.F) {
	f.Add("x 2.5\ny 0\n")
	f.Add("element,need\ny,2\nz,0\n")
	f.Fuzz(func(t *testing.T, amounts string) {
		file, err := readAsCommand(t.Context(), strings.NewReader("a: x y\nb: y z\n"),
			format.Options{Weights: strings.NewReader(amounts), Needs: strings.NewReader(amounts)})
		checkRead(t, file, err)
	})
}

func TestOtherSolversAnswerOurQuestions(t *testing.T) {
	problem := mustRead(t,
		`y1 (4.5): e1 "a b" limit / e2 (2): limit end / End (0.25): é far / x1 (3): e1 end é / `+
			`long_name_of_a_set (2): "a b" far / 7 (1): e1 far limit`)
	problem, err := problem.WithWeights([]float64{3, 1.5, 4, 1, 5, 9})
	if err != nil {
		t.Fatal(err)
	}
	objective := regexp.MustCompile(`(?:Objective value:|Objective: +obj =) +-?([\d.]+)`)
	for i, question := range []minic.Question{
		{Budget: new(3.25)}, {MaxSets: new(2), MustCover: []int{1}}, {CoverShare: new(0.8)}, {Times: 2},
		{Times: 2, MaxSets: new(3)}, {Times: 2, CoverWeight: new(12.0), MustCover: []int{3}},
	} {
		result, err := minic.Solve(t.Context(), problem, minic.Options{Question: question})
		want := map[bool]float64{false: result.Cost, true: result.Covered}[result.UpperBound > 0]
		for _, command := range []string{
			"cbc ours.lp solve", "cbc ours.mps solve", "glpsol --lp ours.lp -o /dev/stdout",
			"glpsol --freemps ours.mps -o /dev/stdout",
		} {
			var model bytes.Buffer
			words, name := strings.Fields(command), regexp.MustCompile(`ours\.\w+`).FindString(command)
			run := exec.Command(covertest.Program(t, words[0]), words[1:]...)
			run.Dir = t.TempDir()
			if err == nil {
				_, err = format.WriteQuestion(&model, problem, question, format.Format(filepath.Ext(name)[1:]))
			}
			if err != nil || os.WriteFile(filepath.Join(run.Dir, name), model.Bytes(), 0o600) != nil {
				t.Fatal(err)
			}
			printed, _ := run.CombinedOutput()
			if found := objective.FindSubmatch(printed); found == nil {
				t.Errorf("question %d, %s: %s", i, command, printed)
			} else if got, _ := strconv.ParseFloat(string(found[1]), 64); math.Abs(got-want) > 1e-5 {
				t.Errorf("question %d, %s: their optimum is %v, and ours %v", i, command, got, want)
			}
		}
	}
}
