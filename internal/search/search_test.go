package search

import (
	"testing"

	"github.com/minic-solver/minic/internal/bound"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/incumbent"
	"github.com/minic-solver/minic/internal/matrix"
	"github.com/minic-solver/minic/internal/work"
)

// setups force each of the search's ways on small problems.
var setups = map[string]limits{
	"simplex":        defaultLimits,
	"ascent":         {tableauCols: 0},
	"ascent on top":  {tableauCols: 10, savedBytes: 1 << 20},
	"nothing stored": {tableauCols: 1 << 10, savedBytes: 0},
}

// solve runs the search alone, from the cover of all columns, in short slices.
// It checks after each that the bound has not passed the optimum, if that is known.
func solve(t *testing.T, m *matrix.Matrix, setup limits, threads int, optimum int64) (cost, nodes int64) {
	t.Helper()
	best := incumbent.New(m, matrix.Identity(m.NumCols()))
	s := New(m, best, bound.NewAscent(m))
	s.limits = setup
	for s.Bound() < best.Cutoff() {
		s.Run(threads, work.NewMeter(5*work.Microsecond))
		if s.Bound() > optimum {
			t.Fatalf("the bound %d is above the optimum %d", s.Bound(), optimum)
		}
	}
	cover, cost := best.Best()
	if !m.IsCover(cover) || m.CostOf(cover) != cost {
		t.Fatalf("%v is not a cover of cost %d", cover, cost)
	}
	return cost, s.Nodes()
}

func TestAgreesWithBruteForce(t *testing.T) {
	for name, setup := range setups {
		t.Run(name, func(t *testing.T) {
			const cases = 1000
			var allNodes int64
			for seed := range cases {
				m := covertest.Matrix(covertest.Random(seed), 50, 22)
				want := covertest.Optimum(m)
				got, nodes := solve(t, m, setup, 1+seed%3, want)
				if allNodes += nodes; got != want {
					t.Fatalf("seed %d: cost %d, want %d", seed, got, want)
				}
			}
			if allNodes < 3*cases {
				t.Errorf("%d nodes are too few to have tested the branching", allNodes)
			}
		})
	}
}

func TestWaysAgreePastBruteForce(t *testing.T) {
	for seed := range 40 {
		m := covertest.Matrix(covertest.Random(seed), 110, 70)
		want, _ := solve(t, m, defaultLimits, 1, covertest.NoCover)
		for name, setup := range setups {
			if got, _ := solve(t, m, setup, 1+seed%4, want); got != want {
				t.Fatalf("seed %d, %s: cost %d, want %d", seed, name, got, want)
			}
		}
	}
}
