package format_test

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/file/doubt"
)

// readEveryWay reads an input as the detector would have it, or else by each suggestion. It returns how many readings
// there were. None may end in another cost without a warning.
func readEveryWay(t *testing.T, path string, options format.Options, want float64) (readings int) {
	t.Helper()
	options.SpeakOfFlags = true
	ways := []format.Options{options}
	_, err := format.ReadFile(t.Context(), path, options)
	if unsure, isUnsure := errors.AsType[*doubt.Error](err); isUnsure {
		ways = nil
		for _, choice := range unsure.Choices {
			ways = append(ways, withFlags(t, options, choice.Flags))
		}
	} else if err != nil {
		t.Log(err)
		return 0
	}
	for _, way := range ways {
		file, err := format.ReadFile(t.Context(), path, way)
		if err != nil {
			t.Errorf("%s: a suggestion ends in %v", path, err)
			continue
		}
		result, _ := minic.Solve(t.Context(), file.Problem, minic.Options{Threads: 1})
		if result.Cost != want && len(file.Warnings) == 0 {
			t.Errorf("%s costs %v, and not %v, with no warning: %s", path, result.Cost, want, file.ReadAs)
		} else if result.Cost != want {
			t.Logf("%s costs %v: %s", path, result.Cost, file.Warnings)
		}
	}
	return len(ways)
}

func TestWhatOtherToolsWriteIsReadRightlyOrRefused(t *testing.T) {
	const folder = "testdata/written"
	listed, err := os.ReadFile(filepath.Join(folder, "cases.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	cases, read := strings.Split(strings.TrimSpace(string(listed)), "\n"), 0
	for _, line := range cases {
		cells := strings.Split(line, "\t")
		want, _ := strconv.ParseFloat(cells[2], 64)
		options := withFlags(t, format.Options{}, strings.Fields(cells[1]))
		read += min(readEveryWay(t, filepath.Join(folder, cells[0]), options, want), 1)
	}
	if read < len(cases)/2 {
		t.Errorf("only %d of %d files can be read", read, len(cases))
	}
}

func TestWhatMinicWritesIsDetected(t *testing.T) {
	file, err := format.ReadFile(t.Context(), "testdata/written/pandas-marks.csv", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, to := range format.Writable() {
		path := filepath.Join(t.TempDir(), "written")
		_, err := format.WriteFile(path, file.Problem, to)
		isNeverDetected := to == format.WCNF || to == format.OPB || to == format.FIMI
		if err == nil && !isNeverDetected && readEveryWay(t, path, format.Options{}, 3) == 0 {
			t.Errorf("%s is not read back", to)
		}
	}
}

func TestBranchesOfJavaScript(t *testing.T) {
	for folder, isSteady := range map[string]bool{"nyc": true, "c8": false} {
		file, err := format.ReadFile(t.Context(), "testdata/written/"+folder, format.Options{Branches: true})
		if err != nil || isSteady != (len(file.Warnings) == 0) || !strings.Contains(file.ReadAs, "branches") {
			t.Errorf("%s: %v, %v", folder, file, err)
		}
	}
}
