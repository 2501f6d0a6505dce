package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The test's own binary would not do: what matters is how this one starts, with cgo and without.
func TestUnderACapItAnswersOrRefusesInOneLine(t *testing.T) {
	huge := filepath.Join(t.TempDir(), "huge.gr")
	if err := os.WriteFile(huge, []byte("p ds 40000000 0\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, env := range [][]string{nil, {"CGO_ENABLED=0"}} {
		binary := filepath.Join(t.TempDir(), "minic")
		build := exec.CommandContext(t.Context(), "go", "build", "-o", binary, ".")
		build.Env = append(os.Environ(), env...)
		if output, err := build.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		under := func(limit string, args ...string) (string, error) {
			output, err := exec.CommandContext(t.Context(), "sh",
				append([]string{"-c", "ulimit " + limit + ` && exec "$0" "$@"`, binary}, args...)...).CombinedOutput()
			return string(output), err
		}
		for _, limit := range slices.Repeat([]string{"-v 1000000", "-v 1500000", "-d 1000000"}, 10) {
			if output, err := under(limit, "solve", "../../examples/stations.sets"); err != nil ||
				!strings.Contains(output, "cost: 13.5") {
				t.Fatalf("with %v, under ulimit %s: %v\n%.500s", env, limit, err, output)
			}
		}
		for _, command := range []string{"solve", "info", "all"} {
			if output, err := under("-v 1000000", command, huge); err == nil || strings.Count(output, "\n") != 1 ||
				!strings.Contains(output, "out of memory") {
				t.Errorf("with %v, %s: %v\n%.500s", env, command, err, output)
			}
		}
	}
}
