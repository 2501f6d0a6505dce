package plain_test

import (
	"testing"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/run"
)

// Only MaxSAT is there to prove, and that takes no core but a plain one.
func TestASpecialistProvesAProblemWithAFewNeeds(t *testing.T) {
	for seed := range covertest.Seeds(200) {
		random := covertest.Random(seed)
		m := covertest.Meshes(random, 1, 6)
		needs := m.AllNeeds()
		for _, row := range random.Perm(m.NumRows())[:3] {
			needs[row] = min(2+random.Int32N(2), m.Rows.Size(int32(row)))
		}
		m.SetNeeds(needs)
		checkAgainstTree(t, seed, m, func(got, want run.Standing) bool {
			return got.Cost == want.Cost && got.Bound == want.Cost
		})
	}
}

func TestItsBoundHoldsWhereRowsMayBeMissed(t *testing.T) {
	for seed := range covertest.Seeds(200) {
		sets := covertest.Meshes(covertest.Random(seed), 1, 6)
		q := &matrix.Question{Sets: sets, Needs: sets.AllNeeds(), Limit: int64(1 + seed%3)}
		for row := range q.Needs {
			q.Weights = append(q.Weights, int64(1+row%2))
		}
		checkAgainstTree(t, seed, q.Pose(), func(got, want run.Standing) bool {
			return got.Bound <= want.Cost && got.Bound > 0
		})
	}
}

func checkAgainstTree(t *testing.T, seed int, m *matrix.Matrix, isRight func(got, want run.Standing) bool) {
	t.Helper()
	pick := func(names ...string) []*engine.Kind { return catalog.Pick(names) }
	known, want := run.Solve(t.Context(), m, run.Config{Threads: 1, Engines: pick("tree")})
	witness := audit.New(m, known, func() {})
	config := run.Config{
		Threads: 1, Engines: pick("plain", "maxsat"), Witness: witness, Allowance: 1000 * work.Millisecond,
	}
	cover, got := run.Solve(t.Context(), m, config)
	if witness.Err() != nil || !m.IsCover(cover) || !isRight(got, want) {
		t.Fatalf("seed %d: %+v and %v, want %+v", seed, got, witness.Err(), want)
	}
}
