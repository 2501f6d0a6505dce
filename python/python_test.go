// Package python_test runs the Python package's tests, against the command as it is now.
package python_test

import (
	"os"
	"os/exec"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/minic-solver/minic/internal/app/cli"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"minic": func() { os.Exit(cli.Main()) }})
}

func TestPackage(t *testing.T) {
	// Reading the sources tells Go's cache of tests that they matter.
	if err := os.CopyFS(t.TempDir(), os.DirFS(".")); err != nil {
		t.Fatal(err)
	}
	python := covertest.Python(t, "import sys, pytest; assert sys.version_info >= (3, 10); pytest.version_tuple")
	command := exec.CommandContext(t.Context(), python, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-rs")
	command.Dir = ".."
	command.Env = append(os.Environ(), "MINIC_BINARY="+covertest.Program(t, "minic"), "PYTHONDONTWRITEBYTECODE=1")
	if printed, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, printed)
	}
}
