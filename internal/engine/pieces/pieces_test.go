package pieces

import (
	"testing"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestKeepsACoverThatNeverGetsDearer(t *testing.T) {
	meter := work.NewMeter(work.Unlimited)
	for seed := range 300 {
		m := covertest.Matrix(covertest.Random(seed), 40, 20)
		s := New(m, uint64(seed))
		s.MoveTo(m.Irredundant(matrix.Identity(m.NumCols())))
		for range 10 {
			before := s.cost
			s.Redo(5, 1, func(piece *matrix.Matrix, _ []int32) []int32 { return greedy.Complete(piece, nil) }, meter)
			s.Repair(func(piece *matrix.Matrix) ([]int32, bool) { return covertest.OptimalCover(piece), true }, meter)
			if cover, cost := s.cover, s.cost; !m.IsCover(cover) || cost != m.CostOf(cover) || cost > before {
				t.Fatalf("seed %d: %v at cost %d, after %d", seed, cover, cost, before)
			}
		}
	}
}
