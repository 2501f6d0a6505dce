package model

import (
	"slices"
	"strconv"
	"testing"

	"github.com/minic-solver/minic/internal/problem/decimal"
)

func TestInstanceLeavesWhatForcedSetsDoNotSettle(t *testing.T) {
	var b Builder
	for i, elements := range [][]string{{"x", "y"}, {"y", "z"}, {"z"}, {"w"}} {
		if err := b.AddSet(string(rune('a'+i)), decimal.Whole(uint64(i+1)), elements); err != nil {
			t.Fatal(err)
		}
	}
	p, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	in := p.Instance([]int{0}, []int{3})
	if !slices.Equal(in.Sets, []int32{1, 2}) || in.Matrix.NumRows() != 1 || in.Paid != 1 ||
		!slices.Equal(p.Elements.Pick(in.Uncoverable), []string{"w"}) {
		t.Errorf("the instance is %+v", in)
	}
	if cover := in.HastyCover(p, nil); !slices.Equal(cover, []int{0, 1}) || p.Sets.Nearest("B") != "b" {
		t.Errorf("the hasty cover is %v", cover)
	}
}

func TestNumberedNamesAreTheirNumbers(t *testing.T) {
	const count = 300_000 // more than one block of digits
	names, all := Numbered(count, 1), make([]int, count)
	for i := range all {
		all[i] = i
	}
	for i, name := range names.Pick(all) {
		if at, found := names.Find(name); name != strconv.Itoa(i+1) || at != i || !found {
			t.Fatalf("name %d is %q", i, name)
		}
	}
}
