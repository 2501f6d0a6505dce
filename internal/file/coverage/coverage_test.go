package coverage_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/minic-solver/minic/internal/file/coverage"
)

func TestLcovAddsWhatRanAndMissesNoEnd(t *testing.T) {
	var added []string
	lcov := &coverage.Lcov{Add: func(element string) error {
		added = append(added, element)
		return nil
	}}
	for line := range strings.FieldsSeq("SF:a.c DA:1,3 DA:2,0 BRDA:1,0,0,1 end_of_record SF:b.c DA:7,1") {
		if err := lcov.ReadLine(line); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(added, []string{"a.c:1", "b.c:7"}) || lcov.End() == nil {
		t.Errorf("added %q, and the end of a file that was cut short gives %v", added, lcov.End())
	}
}

func TestToolsSpellOneTestAlike(t *testing.T) {
	keys := coverage.Timed{Scope: "tests.test_a.TestB", Name: "test_c"}.Keys()
	want := coverage.TestKey("tests/test_a.py::TestB::test_c")
	if keys[0] != want || keys[len(keys)-1] != coverage.TestKey("test_c") {
		t.Errorf("%q, want %q first", keys, want)
	}
}
