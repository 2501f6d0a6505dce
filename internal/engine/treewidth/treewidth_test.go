package treewidth

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/enginetest"
)

func TestAgreesWithBruteForce(t *testing.T) { enginetest.CheckProver(t, &Kind, 3000, enginetest.Small) }

// Each long row joins over a hundred regions, which compares a third of a million pairs of them.
func TestPlanningReturnsWhenItsSliceEnds(t *testing.T) {
	const longRows, length = 20, 2 * maxWidth
	var rows matrix.Lists
	for row := range int32(longRows) {
		for col := range int32(length) {
			rows.Push(row*length + col)
		}
		rows.Close()
	}
	m := matrix.FromRows(rows, slices.Repeat([]int64{1}, longRows*length))
	task := work.NewTask(func(task *work.Task) { planBy(m, matrix.Identity(longRows), task) })
	defer task.Close()
	if meter := work.NewMeter(work.Millisecond); task.Run(meter) || meter.Used() > 2*work.Millisecond {
		t.Errorf("planning went on for %d units of work", meter.Used())
	}
}

func TestChampionsChangeNoOptimum(t *testing.T) {
	for seed := range covertest.Seeds(20) {
		random := covertest.Random(seed)
		m := covertest.Meshes(random, 1, 8)
		for col := range m.Cost {
			m.Cost[col] += random.Int64N(int64(1 + seed%3))
		}
		want, _ := enginetest.Run(t, &Kind, enginetest.Core(m, nil), 1, work.Unlimited)
		early := Kind
		early.Start = func(core *engine.Core) engine.Engine {
			p := Kind.Start(core).(*programme)
			p.firstElection = 8
			return p
		}
		cost, bound := enginetest.Run(t, &early, enginetest.Core(m, nil), 1, work.Unlimited)
		if cost != want || bound != want {
			t.Fatalf("seed %d: cost %d and bound %d, want %d", seed, cost, bound, want)
		}
	}
}

func TestAnnealingMakesAWholeAndCheaperPlan(t *testing.T) {
	task := work.NewTask(func(task *work.Task) {
		for seed := range 5 {
			random := covertest.Random(seed)
			m := covertest.Meshes(random, int32(1+seed%2), 14)
			greedy := planBy(m, eliminationOrder(m, random, task), task)
			if annealed := greedy.anneal(m, 300, random, task); annealed == nil || annealed.effort >= greedy.effort {
				t.Errorf("seed %d: no plan, or none below %.3g", seed, greedy.effort)
			}
		}
	})
	defer task.Close()
	task.Run(work.NewMeter(work.Unlimited))
}

func TestTheIndexAgreesWithAScan(t *testing.T) {
	const rows = 20
	for seed := range 6 {
		random, p := covertest.Random(seed), &programme{cheapest: matrix.Identity(rows)}
		p.Core = &engine.Core{Matrix: new(matrix.Matrix)}
		var boundary []edge
		for row := range int32(rows) {
			p.Cost, boundary = append(p.Cost, 2+random.Int64N(int64(1+seed%3))), append(boundary, edge{row: row})
		}
		f := p.penaltiesOf(boundary)
		known, states, beaten := newIndex(f), []state(nil), 0
		for _, covered := range random.Perm(1 << rows)[:3000] {
			s := state{covered: uint64(covered), cost: f.of(uint64(covered))/2 + random.Int64N(3)}
			want := f.firstToBeat(states, s.covered, s.cost) < len(states)
			if known.isBeaten(s) != want {
				t.Fatalf("seed %d: want %v for %+v", seed, want, s)
			} else if want {
				beaten++
			}
			known.add(s)
			states = append(states, s)
		}
		if beaten == 0 || beaten == len(states) {
			t.Errorf("seed %d: %d are beaten", seed, beaten)
		}
	}
}
