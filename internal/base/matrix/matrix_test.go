package matrix_test

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestTwinsAreJustTheEqualListsOfOneColour(t *testing.T) {
	for seed := range 300 {
		m := covertest.Matrix(covertest.Random(seed), 5, 40)
		firsts, groups := m.Cols.Twins(m.Cost, nil)
		for col := range int32(m.NumCols()) {
			isTwin := func(other int32) bool {
				return m.Cost[other] == m.Cost[col] && slices.Equal(m.Cols.At(other), m.Cols.At(col))
			}
			want := slices.DeleteFunc(matrix.Identity(m.NumCols()), func(other int32) bool { return !isTwin(other) })
			if at, found := slices.BinarySearch(firsts, want[0]); !found || !slices.Equal(groups[at], want) {
				t.Fatalf("seed %d: the twins %v are not among %v", seed, want, groups)
			}
		}
	}
}

func TestResidualMatchesItsDecisionsAndUndoes(t *testing.T) {
	for seed := range 300 {
		random := covertest.Random(seed)
		m := covertest.Matrix(random, 20, 15)
		r := matrix.NewResidual(m)
		for _, col := range random.Perm(m.NumCols())[:m.NumCols()/3] {
			r.Decide(int32(col), matrix.State(1+random.IntN(2)))
		}
		taken := r.AppendCols(nil, matrix.Taken)
		open := slices.DeleteFunc(covertest.RowMasks(m), func(row uint64) bool {
			return row&covertest.Mask(taken) != 0
		})
		sub := m.Sub(r.AppendOpenRows(nil), matrix.Identity(m.NumCols()))
		if !slices.Equal(covertest.RowMasks(sub), open) || r.Spent() != m.CostOf(taken) {
			t.Fatalf("seed %d: wrong after taking %v", seed, taken)
		}
		r.Undo(0)
		if r.OpenRows() != m.NumRows() || r.Spent() != 0 || r.FreeCols() != m.NumCols() {
			t.Fatalf("seed %d: undoing left %d open rows", seed, r.OpenRows())
		}
	}
}
