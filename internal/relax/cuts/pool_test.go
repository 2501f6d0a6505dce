package cuts

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/relax/bound"
)

func checkCuts(t *testing.T, seed int, m *matrix.Matrix, cuts []matrix.Cut) {
	t.Helper()
	covertest.EachCover(m, func(cols uint64, _ int64) {
		for _, cut := range cuts {
			need := cut.Need
			for _, col := range cut.Cols {
				need -= int32(cols >> col & 1)
			}
			if need > 0 {
				t.Fatalf("seed %d: the cover %b violates %v", seed, cols, cut)
			}
		}
	})
}

func exhaust(m *matrix.Matrix, eachRound func(*Pool)) *Pool {
	pool := NewPool(m, m.CostOf(matrix.Identity(m.NumCols())), bound.NewAscent(m, nil), nil)
	for more := true; more && pool.Rounds < 50; eachRound(pool) {
		more = pool.Advance(work.NewMeter(work.Unlimited))
	}
	return pool
}

func TestRoundsKeepEveryCoverAndCloseMostGaps(t *testing.T) {
	gaps, closed := 0, 0
	for seed := range 1000 {
		m := covertest.Sparse(covertest.Random(seed), 12, 8)
		for col := range m.Cost {
			m.Cost[col] = 10 + m.Cost[col]%3
		}
		optimum, first := covertest.Optimum(m), int64(0)
		pool := exhaust(m, func(p *Pool) {
			checkCuts(t, seed, m, p.active)
			if p.Rounds == 1 {
				first = p.Bound
			}
		})
		if pool.Bound > optimum {
			t.Fatalf("seed %d: the bound %d is above the optimum %d", seed, pool.Bound, optimum)
		}
		if first < optimum {
			gaps++
			if pool.Bound == optimum {
				closed++
			}
		}
	}
	if gaps < 200 || closed < gaps*9/10 {
		t.Errorf("%d gaps of %d were closed", closed, gaps)
	}
}

// The simplex's values may be off, so no cut may rest on them. These also round many columns down.
func TestCutsHoldWhateverTheValues(t *testing.T) {
	found := 0
	for seed := range 500 {
		random := covertest.Random(seed)
		m := covertest.Sparse(random, 12, 8)
		value := make([]float64, m.NumCols())
		for col := range value {
			value[col] = []float64{0, 0.2, 0.5, 0.6, 0.9, 1}[random.IntN(6)]
		}
		var cuts []matrix.Cut
		for range 3 { // the later sweeps add up earlier cuts too
			for _, c := range newSeparator(m.WithCuts(cuts), value, work.NewMeter(work.Unlimited)).separate(random) {
				cuts = append(cuts, c.Cut)
			}
		}
		checkCuts(t, seed, m, cuts)
		found += len(cuts)
	}
	if found < 1000 {
		t.Errorf("only %d cuts were found", found)
	}
}

func TestPatchesFindEveryOddRingOfALargeMatrix(t *testing.T) {
	const rings, length = 500, 7
	rows, order := matrix.MakeLists(0, 0), rand.New(rand.NewPCG(1, 1)).Perm(rings*length)
	for _, i := range order {
		next := i/length*length + (i+1)%length
		rows.Add(int32(min(i, next)), int32(max(i, next)))
	}
	pool := exhaust(matrix.FromRows(rows, slices.Repeat([]int64{1}, rings*length)), func(*Pool) {})
	if pool.Bound != rings*(length+1)/2 {
		t.Errorf("a bound of %d after %d rounds", pool.Bound, pool.Rounds)
	}
}
