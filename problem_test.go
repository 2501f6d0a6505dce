package minic_test

import (
	"errors"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/minic-solver/minic"
)

func TestBuilderRefuses(t *testing.T) {
	for want, add := range map[string]func(*minic.Builder){
		`set "b": the cost -1 is negative`:     func(b *minic.Builder) { b.AddSet("b", -1, "x") },
		`set "b": the cost NaN is not finite`:  func(b *minic.Builder) { b.AddSet("b", math.NaN(), "x") },
		`set "b": the cost +Inf is not finite`: func(b *minic.Builder) { b.AddSet("b", math.Inf(1), "x") },
		`found "a" again`:                      func(b *minic.Builder) { b.AddSet("a", 1, "y") },
		`found an empty one`:                   func(b *minic.Builder) { b.AddElements("") },
		`at most 65536 bytes`:                  func(b *minic.Builder) { b.AddSet(strings.Repeat("n", 65537), 1) },
		`2^53`:                                 func(b *minic.Builder) { b.AddSet("b", 1<<53, "x") },
	} {
		var builder minic.Builder
		builder.AddSet("a", 1, "x")
		add(&builder)
		if _, err := builder.Build(); !errors.Is(err, minic.ErrInvalidProblem) || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %s", err, want)
		}
	}
}

func TestFromIndicesRefuses(t *testing.T) {
	for _, test := range []struct {
		elements int
		sets     [][]int
		costs    []float64
	}{
		{-1, nil, nil}, {50_000_001, nil, nil}, {2, [][]int{{2}}, nil}, {2, [][]int{{-1}}, nil},
		{1, [][]int{{0}}, []float64{1, 2}}, {1, [][]int{{0}}, []float64{-1}},
	} {
		if _, err := minic.FromIndices(test.elements, test.sets, test.costs); !errors.Is(err, minic.ErrInvalidProblem) {
			t.Errorf("%v: error %v", test, err)
		}
	}
}

func TestBuiltProblemDoesNotChange(t *testing.T) {
	var builder minic.Builder
	builder.AddSet("a", 0.25, "y", "x", "y")
	first, _ := builder.Build()
	builder.AddSet("b", 1, "x", "z")
	second, _ := builder.Build()
	_, err := first.Lookup("b")
	if err == nil || first.NumSets() != 1 || first.NumElements() != 2 || second.NumSets() != 2 {
		t.Errorf("the first problem has %d sets and %d elements", first.NumSets(), first.NumElements())
	}
	if first.Cost(0) != 0.25 || !slices.Equal(second.Elements(1), []int{1, 2}) || second.ElementName(2) != "z" {
		t.Errorf("cost %v, elements %v", first.Cost(0), second.Elements(1))
	}
}

func TestEmptyProblemIsSolved(t *testing.T) {
	result, err := minic.Solve(t.Context(), new(minic.Problem), minic.Options{})
	if err != nil || result.Status != minic.Optimal || result.Cost != 0 || len(result.Sets) != 0 {
		t.Errorf("%+v and %v", result, err)
	}
}

func TestImportsOnlyTheStandardLibraryAndCPU(t *testing.T) {
	listed, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f",
		"{{if not .Standard}}{{.ImportPath}}{{end}}", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	for path := range strings.FieldsSeq(string(listed)) {
		if !strings.HasPrefix(path, "github.com/minic-solver/minic") && path != "golang.org/x/sys/cpu" {
			t.Errorf("the library depends on %s", path)
		}
	}
}
