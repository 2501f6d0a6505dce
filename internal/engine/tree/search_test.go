package tree

import (
	"math/rand/v2"
	"testing"

	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/enginetest"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
	"github.com/minic-solver/minic/internal/relax/bound"
)

// setups force each of the search's ways on small problems.
var setups = map[string]limits{
	"all ways":        defaultLimits,
	"tableau":         {simplexRows: 1 << 10, tableauBytes: 1 << 20, savedBytes: 1 << 20},
	"revised simplex": {simplexRows: 1 << 10, savedBytes: 1 << 20},
	"ascent":          {},
	"each in turn":    {simplexRows: 25, tableauBytes: 3 << 10, savedBytes: 1 << 20},
	"nothing stored":  {simplexRows: 1 << 10, tableauBytes: 1 << 20},
}

// solve runs the search alone, from the cover of all columns, in short slices.
// It checks after each that the bound has not passed the optimum, if that is known.
func solve(t *testing.T, m *matrix.Matrix, known Setup, setup limits, threads int, optimum int64) (cost, nodes int64) {
	t.Helper()
	best := incumbent.New(m, matrix.Identity(m.NumCols()))
	known.Open, known.Ascent = engine.Root(), bound.NewAscent(m, nil)
	s := New(m, best, known)
	s.limits = setup
	for slice := 1; s.Bound() < best.Cutoff(); slice++ {
		if slice&(slice-1) == 0 { // as a checkpoint does
			known.Open, nodes = s.Frontier(), nodes+s.Nodes()
			s = New(m, best, known)
			s.limits = setup
		}
		s.Run(1+(slice/5+threads)%threads, work.NewMeter(5*work.Microsecond))
		if s.Bound() > optimum {
			t.Fatalf("the bound %d is above the optimum %d", s.Bound(), optimum)
		}
	}
	cover, cost := best.Best()
	if !m.IsCover(cover) || m.CostOf(cover) != cost {
		t.Fatalf("%v is not a cover of cost %d", cover, cost)
	}
	return cost, nodes + s.Nodes()
}

func TestAgreesWithBruteForce(t *testing.T) {
	for name, setup := range setups {
		t.Run(name, func(t *testing.T) {
			const cases = 1000
			var allNodes int64
			for seed := range cases {
				m := covertest.Matrix(covertest.Random(seed), 50, 22)
				want := covertest.Optimum(m)
				got, nodes := solve(t, m, Setup{}, setup, 1+seed%3, want)
				allNodes += nodes
				if got != want {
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
	for seed := range covertest.Seeds(40) {
		m := covertest.Matrix(covertest.Random(seed), 110, 70)
		want, _ := solve(t, m, Setup{}, defaultLimits, 1, covertest.NoCover)
		for name, setup := range setups {
			if got, _ := solve(t, m, Setup{}, setup, 1+seed%4, want); got != want {
				t.Fatalf("seed %d, %s: cost %d, want %d", seed, name, got, want)
			}
		}
	}
}

// trueCuts returns random inequalities that hold, tightly, for every cover. Some list a column twice.
func trueCuts(random *rand.Rand, m *matrix.Matrix) []matrix.Cut {
	var cuts []matrix.Cut
	for range random.IntN(6) {
		counting := matrix.Matrix{Rows: m.Rows, Cols: m.Cols, Cost: make([]int64, m.NumCols())}
		var cut matrix.Cut
		for col := range int32(m.NumCols()) {
			for counting.Cost[col] < 2 && random.IntN(3) > int(counting.Cost[col]) {
				counting.Cost[col]++
				cut.Cols = append(cut.Cols, col)
			}
		}
		cut.Need = int32(covertest.Optimum(&counting))
		if cut.Need > 0 {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

func TestOrbitsAndCutsKeepTheOptimum(t *testing.T) {
	for name, setup := range setups {
		t.Run(name, func(t *testing.T) {
			for seed := range 1500 {
				random := covertest.Random(seed)
				m, _ := covertest.SymmetricWithCosts(random, 22)
				var known Setup
				if seed%4 > 0 {
					group := new(symmetry.Finder).Find(m, m.Cost, work.NewMeter(work.Unlimited))
					known.Symmetry = Symmetry{
						Orbits: group.Orbits, Generators: group.Generators,
						Effort: work.Units(seed%4) * 20 * work.Microsecond,
					}
				}
				if seed%3 > 0 {
					known.Cuts = trueCuts(random, m)
				}
				want := covertest.Optimum(m)
				if got, _ := solve(t, m, known, setup, 1+seed%2, want); got != want {
					t.Fatalf("seed %d: cost %d, want %d", seed, got, want)
				}
			}
		})
	}
}

func TestEngineAgreesWithBruteForceUnderTheAudit(t *testing.T) {
	enginetest.CheckProver(t, &Kind, 2000, func(seed int) *matrix.Matrix {
		if seed%3 == 0 {
			return enginetest.Small(seed)
		}
		m, _ := covertest.SymmetricWithCosts(covertest.Random(seed), 22)
		return m
	})
}
