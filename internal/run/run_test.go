package run

import (
	"context"
	"path/filepath"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// twoParts returns a problem of two components of random triples, which need a real search.
func twoParts(seed int, cols int32) *matrix.Matrix {
	random := covertest.Random(seed)
	var rows matrix.Lists
	for row := range 12 * cols {
		first := row % 2 * cols
		rows.Add(first+random.Int32N(cols), first+random.Int32N(cols), first+random.Int32N(cols))
	}
	costs := slices.Repeat([]int64{6}, int(2*cols))
	for col := range costs {
		costs[col] += 3 * random.Int64N(int64(1+seed%3))
	}
	return matrix.FromRows(rows, costs)
}

func TestStoppedAgainAndAgainEndsRight(t *testing.T) {
	path, resumedInTree := filepath.Join(t.TempDir(), "saved"), 0
	for seed := range 12 {
		m := twoParts(seed, 60)
		_, want := Solve(t.Context(), m, Config{Threads: 1})
		var state *checkpoint.State
		var got Standing
		for run := 0; run == 0 || got.Bound < got.Cost; run++ {
			ctx, cancel := context.WithCancel(t.Context())
			before, slicesLeft := got, 3*run
			_, got = Solve(ctx, m,
				Config{Threads: 1 + run%3, Resume: state, Save: func(now func() *checkpoint.State, _ bool) {
					slicesLeft--
					if slicesLeft < 0 {
						cancel()
					}
					state = now()
				}})
			cancel()
			if got.Bound > want.Cost || got.Bound < before.Bound {
				t.Fatalf("seed %d: %+v after %+v, with optimum %d", seed, got, before, want.Cost)
			}
			file := &checkpoint.File{Path: path, Problem: "problem", Matrix: m}
			err := file.Save(state)
			if err == nil {
				state, err = file.Load()
			}
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if slices.ContainsFunc(state.Parts, func(part checkpoint.Part) bool { return len(part.Open) > 1 }) {
				resumedInTree++
			}
		}
		if got.Cost != want.Cost {
			t.Errorf("seed %d: cost %d, want %d", seed, got.Cost, want.Cost)
		}
	}
	if resumedInTree < 12 {
		t.Errorf("only %d runs stopped inside the tree", resumedInTree)
	}
}

// With no local search, only the tree can find the optimum, so a subproblem that is lost shows.
func TestHelpersLoseNoSubproblem(t *testing.T) {
	foundInTree := 0
	for seed := range 16 {
		m := twoParts(seed, 50)
		_, want := Solve(t.Context(), m, Config{Threads: 1})
		ctx, cancel := context.WithCancel(t.Context())
		var state *checkpoint.State
		Solve(ctx, m, Config{Threads: 1, Save: func(now func() *checkpoint.State, _ bool) {
			state = now()
			cancel()
		}})
		helpers := []*Helper{
			NewHelper(m, Config{Threads: 1, Resume: state}), NewHelper(m, Config{Threads: 2, Resume: state}),
		}
		cost := m.CostOf(state.Taken)
		for part, saved := range state.Parts {
			for _, h := range helpers {
				h.parts[part].improving, h.parts[part].earned = 2*work.Millisecond, -work.Unlimited
			}
			for turn, open := 0, saved.Open; len(open) > 0; turn++ {
				h, share := helpers[turn%2], (len(open)+1)/2
				before := m.CostOf(h.Best(part))
				remaining, _ := h.Search(part, open[:share], work.NewMeter(work.Unlimited), func() bool { return true })
				if m.CostOf(h.Best(part)) < before && len(open[0].Take)+len(open[0].Drop) > 0 {
					foundInTree++
				}
				open = slices.Concat(open[share:], remaining)
				helpers[1-turn%2].Offer(part, h.Best(part))
			}
			cost += m.CostOf(helpers[0].Best(part))
		}
		if cost != want.Cost {
			t.Errorf("seed %d: cost %d, want %d", seed, cost, want.Cost)
		}
	}
	if foundInTree < 5 {
		t.Errorf("only %d covers were found in a subproblem that was passed on", foundInTree)
	}
}

func TestKeepersGoOnWhereTheyStood(t *testing.T) {
	for name, width := range map[string]int32{"maxsat": 13, "treewidth": 18} { // for proofs that outweigh their start
		var whole, halves work.Units
		for seed := range 6 {
			m := covertest.Meshes(covertest.Random(seed), 1, width)
			config := Config{Threads: 1, Engines: catalog.Pick([]string{name})}
			cover, want := Solve(t.Context(), m, config)
			config.Start = ascending(cover)
			spend := func(allowance work.Units) (Standing, work.Units) {
				meter := work.NewMeter(allowance)
				_, standing := newSolver(m, config).solve(meter, meter.Exhausted)
				return standing, meter.Used()
			}
			_, unbroken := spend(work.Unlimited)
			var state *checkpoint.State
			config.Save = func(now func() *checkpoint.State, _ bool) { state = now() }
			_, first := spend(unbroken / 2)
			config.Resume = state
			got, second := spend(work.Unlimited)
			whole, halves = whole+unbroken, halves+first+second
			if got.Bound != want.Cost {
				t.Errorf("%s, seed %d: %+v, want %d", name, seed, got, want.Cost)
			}
		}
		t.Logf("%s: %d in two halves, %d unbroken", name, halves, whole)
		if halves > whole*13/10 {
			t.Fail()
		}
	}
}

func TestADelegateGoesOnOnlyWithItsOwnNotes(t *testing.T) {
	config, m := &Config{Engines: catalog.All()}, twoParts(1, 60)
	first := config.delegate(engine.Job{Matrix: m}, true)
	defer first.Close()
	_, before := first.Advance(1, work.NewMeter(20*work.Millisecond))
	for _, other := range []*matrix.Matrix{m, twoParts(4, 60)} {
		second := config.delegate(engine.Job{Matrix: other, Kept: first.Keep()}, true)
		_, after := second.Advance(1, work.NewMeter(0))
		second.Close()
		if before.Done || (after.Bound == before.Bound) != (other == m) {
			t.Errorf("the bound was %d, and is %d", before.Bound, after.Bound)
		}
	}
}
