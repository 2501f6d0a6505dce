package explain_test

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/problem/explain"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
)

func TestRolesAgreeWithBruteForce(t *testing.T) {
	for seed := range 300 {
		m := covertest.Matrix(covertest.Random(seed), 8, 8)
		p := &model.Problem{
			Sets: model.Numbered(m.NumCols(), 1), Elements: model.Numbered(m.NumRows(), 1), Holders: m.Rows,
		}
		var covers []uint64
		inEveryCover := ^uint64(0)
		covertest.EachCover(m, func(cols uint64, _ int64) {
			covers = append(covers, cols)
			inEveryCover &= cols
		})
		var sets []int
		for _, col := range covertest.Columns(covers[seed%len(covers)]) {
			sets = append(sets, int(col))
		}
		for i, role := range explain.Cover(&model.Asked{Problem: p}, sets, nil, nil).Roles {
			open := verify.Choose(p, slices.Delete(slices.Clone(sets), i, i+1)).Missed
			if !slices.Equal(role.Only, open) || role.Required() != (inEveryCover>>role.Set&1 == 1) {
				t.Fatalf("seed %d: %+v, but its loss opens %v, and every cover has %b", seed, role, open, inEveryCover)
			}
		}
	}
}
