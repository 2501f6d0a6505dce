package enumerate

import (
	"math/big"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/run"
)

// withShallowStack fails any recursion that is as deep as these inputs are long.
func withShallowStack(t *testing.T) {
	usual := debug.SetMaxStack(1 << 20)
	t.Cleanup(func() { debug.SetMaxStack(usual) })
}

func firstCovers(t *testing.T, m *matrix.Matrix, irredundant bool, wanted int) {
	t.Helper()
	var covers [][]int32
	err := Each(t.Context(), m, Config{Solver: run.Config{Threads: 1}, Irredundant: irredundant},
		func(cover []int32) bool {
			cover = slices.Sorted(slices.Values(cover))
			if !m.IsCover(cover) || slices.ContainsFunc(covers, func(other []int32) bool {
				return slices.Equal(other, cover)
			}) {
				t.Errorf("cover %d is none, or is listed again", len(covers))
			}
			covers = append(covers, cover)
			return len(covers) < wanted
		})
	if err != nil || len(covers) != wanted {
		t.Errorf("%d covers, and %v", len(covers), err)
	}
}

func TestManyPartsAreListedAndCountedWithoutRecursion(t *testing.T) {
	const parts = 20_000
	withShallowStack(t)
	var rows matrix.Lists
	for part := range int32(parts) { // two equal columns, and a triangle
		rows.Add(5*part, 5*part+1)
		rows.Add(5*part+2, 5*part+3)
		rows.Add(5*part+3, 5*part+4)
		rows.Add(5*part+2, 5*part+4)
	}
	m := matrix.FromRows(rows, slices.Repeat([]int64{1}, 5*parts))
	firstCovers(t, m, false, 5)
	firstCovers(t, m, true, 5)
	tally, err := Count(t.Context(), m, Config{Irredundant: true})
	want := new(big.Int).Exp(big.NewInt(6), big.NewInt(parts), nil)
	if err != nil || tally.Count().Cmp(want) != 0 || tally.Cost != 3*parts {
		t.Errorf("a count of %d bits at cost %d, and %v", tally.Count().BitLen(), tally.Cost, err)
	}
}

func TestALongCoverIsListedWithoutRecursion(t *testing.T) {
	const length = 20_000
	withShallowStack(t)
	var rows matrix.Lists
	for col := range int32(length) {
		rows.Add(col, (col+1)%length)
	}
	firstCovers(t, matrix.FromRows(rows, slices.Repeat([]int64{1}, length)), true, 3)
}
