package bound

import (
	"math"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestAnyMultipliersGiveAValidBound(t *testing.T) {
	wild := []float64{math.NaN(), math.Inf(1), math.Inf(-1), -3, 1e300, 1e18, 1e15, 1e-300}
	for seed := range 3000 {
		random := covertest.Random(seed)
		m := covertest.Matrix(random, 20, 12)
		var multipliers []Multiplier
		for row := range int32(m.NumRows()) {
			value := random.Float64() * float64(m.Cost[m.Rows.At(row)[0]]) / float64(1+seed%7)
			if random.IntN(20) == 0 {
				value = wild[random.IntN(len(wild))]
			}
			multipliers = append(multipliers, Multiplier{row, value})
		}
		certificate := NewCertificate(m)
		certificate.Evaluate(matrix.NewResidual(m), multipliers)
		if optimum := covertest.Optimum(m); certificate.Bound() > optimum {
			t.Fatalf("seed %d: the bound %d is above the optimum %d", seed, certificate.Bound(), optimum)
		}
	}
}

func TestFixingKeepsEveryCoverBelowTheCutoff(t *testing.T) {
	fixed := 0
	for seed := range 1000 {
		m := covertest.Matrix(covertest.Random(seed), 16, 11)
		cutoff := covertest.Optimum(m) + 1 + int64(seed%2)
		residual, ascent, certificate := matrix.NewResidual(m), NewAscent(m, nil), NewCertificate(m)
		ascent.Improve(residual, 0, 50, work.NewMeter(work.Unlimited))
		certificate.Evaluate(residual, ascent.AppendMultipliers(nil, m))
		certificate.Fix(residual, cutoff)
		fixed += len(residual.Trail())
		taken := covertest.Mask(residual.AppendCols(nil, matrix.Taken))
		dropped := covertest.Mask(residual.AppendCols(nil, matrix.Dropped))
		covertest.EachCover(m, func(cols uint64, cost int64) {
			if cost < cutoff && (cols&dropped != 0 || taken&^cols != 0) {
				t.Fatalf("seed %d: the cover %b, of cost %d, was lost", seed, cols, cost)
			}
		})
	}
	if fixed < 1000 {
		t.Errorf("only %d columns were fixed", fixed)
	}
}

func TestAscentReachesTheLPValue(t *testing.T) {
	// On a cycle of 9 edges, half of every vertex is optimal.
	var rows matrix.Lists
	var costs []int64
	for i := range int32(9) {
		rows.Add(i, (i+1)%9)
		costs = append(costs, 1000+int64(i))
	}
	m := matrix.FromRows(rows, costs)
	residual, ascent, certificate := matrix.NewResidual(m), NewAscent(m, nil), NewCertificate(m)
	ascent.Improve(residual, 0, 500, work.NewMeter(work.Unlimited))
	certificate.Evaluate(residual, ascent.AppendMultipliers(nil, m))
	if certificate.Bound() != 4518 {
		t.Errorf("bound %d, want 4518", certificate.Bound())
	}
}

func TestPackedMultipliersGiveAFairBoundBeforeAnyStep(t *testing.T) {
	var bounds, optima int64
	for seed := range 300 {
		m := covertest.Sparse(covertest.Random(seed), 18, 4)
		for col := range m.Cost {
			m.Cost[col] = 1 + m.Cost[col]%100
		}
		certificate := NewCertificate(m)
		certificate.Evaluate(matrix.NewResidual(m),
			NewPackedAscent(m, work.NewMeter(work.Unlimited)).AppendMultipliers(nil, m))
		bounds, optima = bounds+certificate.Bound(), optima+covertest.Optimum(m)
	}
	if bounds > optima || bounds < optima*2/3 {
		t.Errorf("the bounds add up to %d, and the optima to %d", bounds, optima)
	}
}

// The best cover so far may hold a costly column that the matrix has lost.
func TestACutoffFarAboveAllCostsFixesNothing(t *testing.T) {
	var rows matrix.Lists
	rows.Add(0, 1)
	m := matrix.FromRows(rows, []int64{2, 3})
	for cutoff := int64(6); cutoff <= 1<<53; cutoff += cutoff / 3 {
		residual, certificate := matrix.NewResidual(m), NewCertificate(m)
		certificate.Evaluate(residual, []Multiplier{{0, 2}})
		certificate.Fix(residual, cutoff)
		if len(residual.Trail()) > 0 {
			t.Fatalf("the cutoff %d fixes %v", cutoff, residual.Trail())
		}
	}
}

func TestPricesBoundQuestionsAndMeanSomething(t *testing.T) {
	wild := []float64{math.NaN(), math.Inf(1), -3, 1e300, 1e18, 1, 1e-300}
	positive, near := 0, 0
	for seed := range covertest.Seeds(1500) {
		q, _ := covertest.Question(seed)
		m := q.Pose()
		best, optimum := covertest.BestAnswer(q)
		residual, ascent, certificate := matrix.NewResidual(m), NewAscent(m, m.WithMisses(best)), NewCertificate(m)
		ascent.Improve(residual, optimum+1, 100, work.NewMeter(work.Unlimited))
		multipliers := ascent.AppendMultipliers(nil, m)
		certificate.Evaluate(residual, multipliers)
		fair := certificate.Bound()
		if len(multipliers) > 0 {
			multipliers[seed%len(multipliers)].Value = wild[seed%len(wild)]
		}
		certificate.Evaluate(residual, multipliers)
		if max(fair, certificate.Bound()) > optimum {
			t.Fatalf("seed %d: the bound %d or %d is above the optimum %d", seed, fair, certificate.Bound(), optimum)
		}
		if optimum > 0 {
			positive++
		}
		if optimum > 0 && 2*fair >= optimum {
			near++
		}
	}
	if 2*near < positive {
		t.Errorf("only %d bounds of %d reach half of the optimum", near, positive)
	}
}
