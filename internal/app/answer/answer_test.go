package answer

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/reply"
)

func TestMain(m *testing.M) { covertest.MainWithRapidSeed(m) }

// ownElements returns a problem in which each set is the only one for its element.
func ownElements(names ...string) *model.Problem {
	var builder model.Builder
	for _, name := range names {
		_ = builder.AddSet(name, decimal.Whole(1), []string{name})
	}
	problem, _ := builder.Build()
	return problem
}

func TestAnyNamesComeBackAndStayText(t *testing.T) {
	awkward := rapid.SampledFrom([]string{
		"=1+1", "'=x", "'", "-", "@a", " a", `"q"`, "a\nb", "\x1b[2J", "\u009b", "a,b", "{", "status: x", "sets: 1",
		"c d", "\u202e",
	})
	rapid.Check(t, func(rt *rapid.T) {
		names := rapid.SliceOfNDistinct(rapid.OneOf(awkward, rapid.StringN(1, 6, -1)), 1, 5, rapid.ID).Draw(rt, "names")
		form := rapid.SampledFrom(Forms()).Draw(rt, "form")
		given := Answer{
			Asked: &model.Asked{Problem: ownElements(names...)}, Status: minic.Optimal,
			Figures: reply.Figures{Cost: "1", LowerBound: "1"},
		}
		for set := range names {
			given.Sets = append(given.Sets, set)
		}
		var written bytes.Buffer
		if err := given.Write(&written, form); err != nil {
			rt.Fatal(err)
		}
		for line := range strings.SplitSeq(written.String(), "\n") {
			if form != XLSX && strings.ContainsFunc(line, unicode.IsControl) ||
				form == CSV && strings.IndexAny(strings.TrimPrefix(line, `"`), "=+-@") == 0 {
				rt.Fatalf("%q is not plain text", line)
			}
		}
		if cover, err := Read(t.Context(), &written, given.Problem, ""); err != nil ||
			!slices.Equal(cover.Sets, given.Sets) {
			rt.Fatalf("read %v and %v", cover.Sets, err)
		}
	})
}

func TestTellsACountFromASet(t *testing.T) {
	for _, test := range []struct {
		problem, answer string
		want            []int
	}{
		{"p hs 5 2\n3\n5", "2\n3\n5", []int{2, 4}},
		{"p hs 5 3\n2\n3\n5", "2\n3\n5", []int{1, 2, 4}},
		{"p hs 5 3\n2\n3\n5", "c note\n2\n1\n5", []int{0, 4}},
		{"p hs 5 0", "0", nil},
	} {
		file, _ := format.Read(t.Context(), strings.NewReader(test.problem), format.Options{})
		cover, err := Read(t.Context(), strings.NewReader(test.answer), model.Open(file.Problem), "")
		if err != nil || !slices.Equal(cover.Sets, test.want) {
			t.Errorf("%q for %q: %v and %v", test.answer, test.problem, cover.Sets, err)
		}
	}
}

func TestStoredAnswersStillOpen(t *testing.T) {
	file, err := format.ReadFile(t.Context(), "testdata/v1/problem.sets", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, form := range Forms() {
		stored, err := os.ReadFile(filepath.Join("testdata", "v1", "answer."+string(form)))
		if err != nil {
			t.Fatal(err)
		}
		cover, err := Read(t.Context(), bytes.NewReader(stored), model.Open(file.Problem), "")
		if err != nil || !slices.Equal(cover.Sets, []int{0, 2, 3}) {
			t.Errorf("%s: %v and %v", form, cover.Sets, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"a\nb", "2\n1\n2", "set,cost\na,1", `{"sets":["a"]}`, "status: optimal\nsets: 1\n  a",
	} {
		f.Add([]byte(seed))
	}
	problem := ownElements("a", "b", "1")
	f.Fuzz(func(t *testing.T, data []byte) {
		cover, err := Read(t.Context(), bytes.NewReader(data), problem, "")
		if err == nil && slices.ContainsFunc(cover.Sets, func(set int) bool { return set < 0 || set > 2 }) {
			t.Errorf("read the sets %v", cover.Sets)
		}
	})
}
