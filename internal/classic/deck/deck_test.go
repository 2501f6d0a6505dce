package deck

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/classic"
)

func readFile(t testing.TB, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func example(t testing.TB, program classic.Program) string {
	return readFile(t, "..", "..", "..", "examples", "1978", string(program)+".deck")
}

// list runs a stream, and returns its listing up to the first error.
func list(t *testing.T, program classic.Program, cards string, limit int64) (string, error) {
	var out bytes.Buffer
	reader, listing := NewReader(strings.NewReader(cards), program), Listing{&out}
	for {
		d, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return out.String(), nil
		} else if err != nil {
			return out.String(), err
		}
		listing.Problem(d)
		if d.EmptyRow() >= 0 {
			continue
		}
		e, err := d.Start(t.Context())
		if err != nil {
			return out.String(), err
		}
		listing.Ending(e, e.Run(t.Context(), limit, listing.Observer(e, d.StatusEvery)), 0)
	}
}

func eachCard(cards string, change func(number int, card string) string) string {
	var changed strings.Builder
	for i, card := range strings.Split(strings.TrimSuffix(cards, "\n"), "\n") {
		changed.WriteString(change(i+1, card) + "\n")
	}
	return changed.String()
}

func TestSavedFormsReadAlike(t *testing.T) {
	forms := map[string]func(int, string) string{
		"padded": func(_ int, card string) string { return fmt.Sprintf("%-80s", card) },
		"CRLF":   func(_ int, card string) string { return card + "\r" },
		"numbered": func(number int, card string) string {
			if len(card) > dataColumns {
				return card
			}
			return fmt.Sprintf("%-72sMM%06d", card, 100*number)
		},
		"blank for zero": func(_ int, card string) string {
			return strings.TrimRight(strings.ReplaceAll(card, "   0", "    "), " ")
		},
		"blank around": func(_ int, card string) string { return strings.Replace(card, "END", "\nEND\n", 1) },
		"no END":       func(_ int, card string) string { return strings.TrimPrefix(card, "END") },
	}
	for _, program := range classic.Programs() {
		want, err := list(t, program, example(t, program), math.MaxInt64)
		if err != nil || !strings.Contains(want, "SEARCHED") {
			t.Fatalf("%s: %v in\n%s", program, err, want)
		}
		for name, form := range forms {
			if got, err := list(t, program, eachCard(example(t, program), form), math.MaxInt64); got != want ||
				err != nil {
				t.Errorf("%s, %s: %v in\n%s", program, name, err, got)
			}
		}
	}
}

func TestBadCardsAreLocated(t *testing.T) {
	const head, plain, path = "T/    2    3/", "    0  100    0    0    5/", "   1/   1   2/   2//"
	for _, test := range []struct {
		program     classic.Program
		cards, want string
	}{
		{"b", "", "line 1: expected a problem"},
		{"b", "T/2    3", "line 2: columns 1-5: expected M and N, as a right-justified whole number"},
		{"b", "T/    2    3    4", "line 2: columns 11-72: expected blanks"},
		{"b", head + "    0  1O0", `line 3: columns 6-10: expected the parameters`},
		{"b", head + "   -1", "line 3: columns 1-5: expected DVSN from 0"},
		{"bs", head + "    0  100    0    2", "line 3: columns 16-20: expected P3 from 0 to 1, found 2"},
		{
			"b", head + plain + "   2   1  -1",
			"line 4: columns 5-8: expected the rows of column 1 in ascending order, found 1 after 2",
		},
		{"b", head + plain + "   1/   1   3", "line 5: columns 5-8: expected a row from 1 to 2, found 3"},
		{"b", head + plain + "   1  -1   2", "line 4: columns 9-12: expected nothing more after the list's end"},
		{"b", head + plain + "\t1", "line 4: columns 1-4"},
		{"b", head + plain + "   1/END", "line 5: columns 1-4: expected the rows of column 2, or the blank card"},
		{
			"b", head + plain + "   1",
			"line 4: expected the rows of column 2, or the blank card that ends the matrix, found the end of the file",
		},
		{"b", head + plain + strings.Repeat("   1", 21), "line 4: columns 81-84"},
		{
			"b", head + "    0  100    0    2    5/" + path + "   4",
			"line 8: columns 1-4: expected a column to fix from 1 to 3",
		},
		{
			"b", head + "    0  100    0    1    5/" + path + "END",
			"line 8: columns 1-72: expected the CONTINUATION cards",
		},
		{"bg", head + plain + "   1  -2   1", "line 4: columns 5-8: expected the cost of column 2"},
		{"bs", head + "    0  100    0    0    1/   1   1   3", "line 4: columns 5-8: expected each column once"},
		{
			"bs", head + "    0  100    0    0    1/   2   1   3/" + path,
			"line 4: columns 1-12: permutation 1 is not symmetric",
		},
		{
			"ba", head + "    0  100    0    0    1/   2   1   3/" + path,
			"line 4: columns 1-12: permutation 1 is not symmetric",
		},
		{
			"bp", head + "    0  100    0    0    2/   2   2/",
			"line 4: columns 5-8: expected the last column of group 2 from 3",
		},
		{
			"bp", head + "    0  100    0    0    2/   2   3/   1   1/" + path,
			"line 5: columns 5-8: expected the optimum of group 2, which is 0, found 1",
		},
	} {
		_, err := list(t, test.program, strings.ReplaceAll(test.cards, "/", "\n")+"\n", 100)
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: error %v, want %s", test.cards, err, test.want)
		}
	}
}

func TestFullCardsAndRowWiseDecksComeBack(t *testing.T) {
	for _, rows := range []int{17, 18, 19, 36, maxNarrow + 1} {
		var lists matrix.Lists
		for row := range int32(rows) {
			lists.Add(0, 1+row%40)
		}
		written, err := ForMatrix("END\nof the line", classic.BG,
			matrix.FromRows(lists, slices.Repeat([]int64{maxNarrow}, 42)))
		if err != nil {
			t.Fatal(err)
		}
		var cards bytes.Buffer
		written.Write(&cards)
		read, err := NewReader(&cards, classic.BG).Next()
		if err != nil || !read.Matrix.Rows.Equal(&lists) || !slices.Equal(read.Matrix.Cost, written.Matrix.Cost) ||
			read.Warnings != nil {
			t.Errorf("%d rows: %v", rows, err)
		}
	}
}

func TestWarnsOfLegacyTextAndOfCardsAfterEnd(t *testing.T) {
	reader := NewReader(strings.NewReader("CAF\xc9 "+example(t, classic.BG)+"MORE\n"), classic.BG)
	d, err := reader.Next()
	_, end := reader.Next()
	if err != nil || !errors.Is(end, io.EOF) || !strings.HasPrefix(d.Title, "CAFÉ") || len(reader.Warnings()) != 2 {
		t.Errorf("%v and %v, with the warnings %q", err, end, reader.Warnings())
	}
}

func TestStoredCardsStillContinue(t *testing.T) {
	for _, program := range classic.Programs() {
		got, err := list(t, program, readFile(t, "testdata", "v1", string(program)+".deck"), math.MaxInt64)
		want := readFile(t, "testdata", "v1", string(program)+".ending")
		if err != nil || !strings.HasSuffix(got, want) {
			t.Errorf("%s: %v in\n%s", program, err, got)
		}
	}
}

func TestForeignAndDamagedCardsAreRefused(t *testing.T) {
	stored := readFile(t, "testdata", "v1", "b.deck")
	header := strings.Index(stored, continuationWord)
	body := header + strings.IndexByte(stored[header:], '\n')
	for want, cards := range map[string]string{
		"belong to another problem": strings.Replace(stored, "\n    0", "\n    1", 1),
		"damaged":                   stored[:body+3] + " 1" + stored[body+3:],
		"needs a newer minic":       strings.Replace(stored, continuationWord+" 1", continuationWord+" 2", 1),
	} {
		if _, err := list(t, classic.B, cards, 100); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %s", err, want)
		}
	}
}

func FuzzReader(f *testing.F) {
	for i, program := range classic.Programs() {
		f.Add(example(f, program), uint8(i))
		f.Add(readFile(f, "testdata", "v1", string(program)+".deck"), uint8(i))
	}
	f.Fuzz(func(t *testing.T, cards string, program uint8) {
		_, err := list(t, classic.Programs()[program%5], cards, 50)
		if fault, ok := errors.AsType[*Error](err); err != nil && (!ok || fault.Line < 1) {
			t.Errorf("the error has no line: %v", err)
		}
	})
}
