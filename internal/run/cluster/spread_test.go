package cluster

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/engine/maxsat"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

func TestWorkersTakeWholePartsAndPassOnTheirNotes(t *testing.T) {
	t.Parallel()
	r, m := newRig(t), covertest.Meshes(covertest.Random(1), 3, 14)
	_, alone := run.Solve(r.ctx, m, run.Config{Threads: 1})
	var longest atomic.Int64 // of the work of a prover whose notes came back
	s := r.solve(problem{m, alone.Cost},
		run.Config{Engines: []*engine.Kind{&maxsat.Kind}, Save: func(now func() *checkpoint.State, _ bool) {
			state := now()
			if !state.Fits(m) {
				t.Error("the ledger is no checkpoint")
			}
			for _, part := range state.Parts {
				for _, prover := range part.Provers {
					longest.Store(max(longest.Load(), int64(prover.Work)))
				}
			}
		}})
	atHandOver := longest.Load()
	r.worker(time.Millisecond)
	r.worker(time.Millisecond)
	s.requireOptimum()
	if longest.Load() <= atHandOver || r.hasWarned("") {
		t.Errorf("no notes came back, or there were warnings: %q", r.warnings)
	}
}

// drawQuestion returns a budget, a share or needs, with a tree of some hundred nodes.
func drawQuestion(seed int) *matrix.Question {
	const rows, cols = 100, 36
	random, p, lists := covertest.Random(seed), new(matrix.Question), matrix.MakeLists(0, 0)
	for range rows {
		for _, col := range slices.Sorted(slices.Values(random.Perm(cols)[:5])) {
			lists.Push(int32(col))
		}
		lists.Close()
		p.Needs, p.Weights = append(p.Needs, 1+random.Int32N(8)/7), append(p.Weights, 5+random.Int64N(5))
	}
	cost := make([]int64, cols)
	for col := range cost {
		cost[col] = 10 + random.Int64N(3)
	}
	p.Sets = matrix.FromRows(lists, cost)
	if seed%3 == 2 {
		p.Weights = slices.Repeat([]int64{matrix.Must}, rows)
	}
	p.IsBudget, p.Limit = seed%3 == 0, [...]int64{80, 70, 0}[seed%3]
	return p
}

func TestQuestionsSpreadAndResume(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for seed := range 9 {
		q := drawQuestion(seed)
		m := q.Pose()
		_, want := run.Solve(r.ctx, m, run.Config{Threads: 1})
		ctx, stop := context.WithCancel(r.ctx)
		var saved *checkpoint.State
		c := &Coordinator{Server: r.connect(), headStart: work.Microsecond, Observe: func(int, int) { stop() }}
		config := run.Config{Threads: 1, Question: q, Engines: catalog.Pick([]string{"tree"})}
		config.Save = func(state func() *checkpoint.State, _ bool) { saved = state() }
		config.Report = func(now run.Standing) {
			if now.Bound > want.Cost || now.Cost < want.Cost || now.Used > q.Limit {
				t.Errorf("seed %d: progress %+v, and the optimum is %d", seed, now, want.Cost)
			}
		}
		// No worker has joined yet, so the search cannot end before the hand-over is seen.
		if _, _, err := c.Solve(ctx, m, config); err != nil || ctx.Err() == nil || !saved.Fits(m) {
			t.Fatalf("seed %d: %v, or no hand-over, or no checkpoint", seed, err)
		}
		if _, resumed := run.Solve(r.ctx, m, run.Config{Threads: 1, Resume: saved}); resumed.Cost != want.Cost {
			t.Errorf("seed %d: from the checkpoint %+v, want %d", seed, resumed, want.Cost)
		}
		first, second := r.worker(2*time.Millisecond), r.worker(2*time.Millisecond)
		cols, got, err := c.Solve(r.ctx, m, config)
		cols = m.WithMisses(cols)
		if err != nil || !m.IsCover(cols) || m.CostOf(cols) != want.Cost || got.Bound != want.Cost {
			t.Errorf("seed %d: %+v and %v, want %d", seed, got, err, want.Cost)
		}
		stop()
		first.stop()
		second.stop()
	}
	r.requireCleared()
	if r.hasWarned("") {
		t.Errorf("warnings: %q", r.warnings)
	}
}
