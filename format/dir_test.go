package format_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/minic-solver/minic/format"
)

const (
	goProfile = "mode: count\np/a b.go:3.14,5.2 2 7\np/a b.go:6.1,7.2 1 0\n"
	lcovTrace = "TN:\nSF:src/a.c\nFN:3,f\nDA:3,1\nDA:4,0\nDA:5,2,checksum\nBRDA:3,0,0,-\nLH:2\nend_of_record\n"
)

func folderOf(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestReadsFolders(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"a=1{000001:1|000007:2} empty=1{} sub/b=1{000001:1}": {
			"a": "000001:1\n000007:2\n", "sub/b": "000001:1", "empty": "", ".DS_Store": "\x00", ".git/x": "y",
		},
		"…keep other files out of the folder": {"a.out": goProfile, "notes.txt": "hello"},
		"…a.out: line 2: expected a block":    {"a.out": "mode: set\nnonsense"},
		`…expected "end_of_record"`:           {"a.info": "SF:a.c\nDA:1,1\n"},
		"…afl-showmap":                        {"input": "\x00\x01\x02\x03junk"},
		"…empty folder":                       {},
	} {
		checkOutcome(t, want, outcome(readFileAsCommand(t.Context(), folderOf(t, files), format.Options{})), want)
	}
}

func TestCoverageGivesWhatRanHoweverSaved(t *testing.T) {
	for trace, want := range map[string]string{
		goProfile: "T.out=0.5{p/a b.go:3.14,5.2}", lcovTrace: "T.out=0.5{src/a.c:3|src/a.c:5}",
	} {
		for name, save := range savedForms {
			folder := folderOf(t, map[string]string{"T.out": save(trace)})
			checkOutcome(t, name,
				outcome(readFileAsCommand(t.Context(), folder, format.Options{Costs: strings.NewReader("T,0.5")})),
				want)
		}
	}
}

func TestFIMIIsReadOnlyWhenAskedFor(t *testing.T) {
	checkCases(t, []readCase{
		{"0 5 9 / 5\t7 ", format.Options{Format: format.FIMI}, "1=1{0|5|9} 2=1{5|7}"},
		{text: "0 5 9 / 5 7", want: "…error"},
	})
}

func TestBadJSONNamesThePlaceAndTheCause(t *testing.T) {
	checkCases(t, []readCase{
		{text: `{"a": ["x"], / "b": ["y",]}`, want: "…line 2: expected JSON"},
		{text: `{"a": ["x"], / "a": ["y"]}`, want: `…line 2: expected a new set, found "a" again`},
		{text: `{"a": / [["x"]]}`, want: "…line 2: expected a name"},
		{
			text: `{"sets": [{"name": "a", "elements": [], / "cost": -1}]}`,
			want: `…line 2: expected the cost of set "a"`,
		},
		{
			text: `{"sets": [{"name": "a", "elements": [], "weight": 2}]}`,
			want: `…expected the key "cost", found "weight"`,
		},
		{text: `{"sets": [{"name": "a", "elements": [], "cost": null}]}`, want: `…expected the cost of set "a"`},
		{text: `{"sets": [{"name": "a"}]}`, want: `…expected a set with a "name" and "elements"`},
	})
}
