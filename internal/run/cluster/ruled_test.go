package cluster

import (
	"context"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/run"
)

// ruledProblem has random triples that need 3, from columns that give 2 or 3 and may repeat, under one cap.
func ruledProblem() problem {
	const cols = 40
	random := covertest.Random(1)
	var rows matrix.RuledRows
	for range 6 * cols {
		for _, col := range slices.Sorted(slices.Values(random.Perm(cols)[:3])) {
			rows.Push(int32(col), min(2+random.Int64N(8), 3))
		}
		rows.Close(3, matrix.NoMost)
	}
	rows.Add(matrix.Identity(cols/2), slices.Repeat([]int64{1}, cols/2), 0, cols/2-6)
	var costs []int64
	for range cols {
		costs = append(costs, 30+random.Int64N(5))
	}
	m := rows.Matrix(costs, slices.Repeat([]int32{2}, cols))
	_, standing := run.Solve(context.Background(), m, run.Config{Threads: 2})
	return problem{m, standing.Cost}
}

func TestWorkersProveAProblemWithRules(t *testing.T) {
	r := newRig(t)
	s := r.solve(ruledProblem(), run.Config{})
	s.awaitMidway()
	s.kill()
	r.worker(slice)
	r.worker(slice)
	r.solve(s.problem, run.Config{}).requireOptimum()
}
