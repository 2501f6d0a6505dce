// Package docs_test runs the commands of the guides, and holds their output against the pages.
package docs_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/minic-solver/minic/internal/app/cli"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"minic": func() { os.Exit(cli.Main()) }})
}

// shellBlock matches commands, and their output if a plain block follows at once.
var shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```\n(?:\n```\n(.*?)```)?")

// follow runs each block of a guide in a folder, and returns all that they print.
func follow(t *testing.T, guide, folder string, tools ...string) string {
	for _, tool := range tools {
		covertest.Program(t, tool)
	}
	page, err := os.ReadFile(filepath.Join("guides", guide))
	blocks := shellBlock.FindAllStringSubmatch(string(page), -1)
	if err != nil || blocks == nil {
		t.Fatalf("no commands; error %v", err)
	}
	var all strings.Builder
	for _, block := range blocks {
		var messages strings.Builder
		command := exec.CommandContext(t.Context(), covertest.Program(t, "bash"), "-e", "-o",
			"pipefail", "-c", block[1])
		command.Dir, command.Stderr = folder, &messages
		printed, err := command.Output()
		if err != nil || block[2] != "" && string(printed) != block[2] {
			t.Fatalf("%s\nprinted\n%s%s\nerror %v", block[1], printed, &messages, err)
		}
		all.Write(printed)
	}
	return all.String()
}

func copyOf(t *testing.T, folder string) string {
	scratch := t.TempDir()
	if err := os.CopyFS(scratch, os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	return scratch
}

func requireFewer(t *testing.T, printed string) {
	var kept, all int
	_, report, _ := strings.Cut(printed, "kept")
	if _, err := fmt.Sscanf(report, "%d of %d", &kept, &all); err != nil || kept == 0 || kept >= all {
		t.Errorf("printed %s", printed)
	}
	t.Log(printed)
}

func TestTestSuiteGuide(t *testing.T) { requireFewer(t, follow(t, "tests.md", t.TempDir(), "go")) }
func TestFuzzingGuide(t *testing.T) {
	requireFewer(t, follow(t, "fuzzing.md", copyOf(t, "../examples/fuzzing"), "afl-cc"))
}
func TestPytestGuide(t *testing.T) {
	covertest.Python(t, "import coverage, pytest, pytest_cov, toolz.tests")
	requireFewer(t, follow(t, "pytest.md", t.TempDir()))
}
func TestSitesGuide(t *testing.T)   { follow(t, "sites.md", copyOf(t, "../examples")) }
func TestRulesGuide(t *testing.T)   { follow(t, "rules.md", copyOf(t, "../examples")) }
func TestListingGuide(t *testing.T) { follow(t, "listing.md", copyOf(t, "../examples")) }
func TestRefereeGuide(t *testing.T) { follow(t, "referee.md", copyOf(t, "../examples"), "veripb") }
func TestMarkersGuide(t *testing.T) { follow(t, "markers.md", t.TempDir()) }
func TestLogicGuide(t *testing.T)   { follow(t, "logic.md", copyOf(t, "../examples")) }
func TestLibraryGuide(t *testing.T) { follow(t, "library.md", "..", "go") }
