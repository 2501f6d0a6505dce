package maxsat

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine/enginetest"
)

func TestAgreesWithBruteForce(t *testing.T) { enginetest.CheckProver(t, &Kind, 3000, enginetest.Small) }

func TestAuditNamesAClauseThatRulesOutTheWitness(t *testing.T) {
	var rows matrix.Lists
	rows.Add(0, 1)
	core := enginetest.Core(matrix.FromRows(rows, []int64{1, 1}), []int32{0})
	f := newFormula(core, work.NewTask(nil))
	taken, left := f.define(true), f.define(false)
	f.add("the rows", taken, left)
	if core.Witness.Err() != nil {
		t.Fatal(core.Witness.Err())
	}
	f.add("hardening", taken.Not())
	if !strings.HasPrefix(fmt.Sprint(core.Witness.Err()), "maxsat, hardening") {
		t.Errorf("the audit says %v", core.Witness.Err())
	}
}

// puzzle states a random formula: a pair of columns for each variable, and a row for each clause.
func puzzle(random *rand.Rand, variables int32, clauses int) *matrix.Matrix {
	var rows matrix.Lists
	for v := range variables {
		rows.Add(2*v, 2*v+1)
	}
	for range clauses {
		row := []int32{random.Int32N(2 * variables), random.Int32N(2 * variables), random.Int32N(2 * variables)}
		rows.Add(slices.Compact(slices.Sorted(slices.Values(row)))...)
	}
	return matrix.FromRows(rows, slices.Repeat([]int64{1}, int(2*variables)))
}

func TestTightWandersToAModel(t *testing.T) {
	for seed := range 5 {
		m := puzzle(covertest.Random(seed), 2000, 7400) // far past the reach of clause learning
		cost, bound := enginetest.Run(t, &Tight, enginetest.Core(m, nil), 1, 2000*work.Millisecond)
		if cost != 2000 || bound != cost {
			t.Errorf("seed %d: cost %d and bound %d", seed, cost, bound)
		}
	}
}

func TestTightIsRightAboutItsPartition(t *testing.T) {
	cases, proved := covertest.Seeds(3000), 0
	for seed := range cases {
		random := covertest.Random(seed)
		m := enginetest.Graph(random, 2+random.IntN(17), random.Float64()/2)
		if seed%2 == 1 {
			m = puzzle(random, 2+random.Int32N(7), random.IntN(50))
		}
		for col := range m.Cost {
			m.Cost[col] = 3
		}
		cost, bound := enginetest.Run(t, &Tight, enginetest.Core(m, nil), 1, work.Unlimited)
		if want := covertest.Optimum(m); bound > want {
			t.Fatalf("seed %d: cost %d and bound %d, want %d", seed, cost, bound, want)
		} else if bound == want {
			proved++
		}
	}
	if proved < cases*7/10 {
		t.Errorf("only %d of %d bounds were the optimum", proved, cases)
	}
}
