package lp

import (
	"math"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/simplex"
)

// Optimum is the solution of an LP.
type Optimum struct {
	Status         Status
	Prices, Values []float64 // by row, for one unit of its amounts; and by column
	basis          simplex.Basis
}

// Optimise solves the LP of a ruled matrix within some bounds. It starts from the optimum of a matrix with fewer rows
// and columns, which may be the zero value. Perturbed costs get it near without stalling, and if it is to be
// exact, the true ones finish.
func Optimise(m *matrix.Matrix, bounds simplex.Bounds, earlier Optimum, isExact bool, meter *work.Meter) Optimum {
	const noise = 1e-11 // of a reduced cost, as a share of a typical cost
	s, o := new(revised), Optimum{basis: earlier.basis}
	passes := []numbers{ruledNumbers(m, Guess(m).Estimate)}
	if isExact {
		passes = append(passes, numbers{tolerance: noise * meanOfPositive(m.Cost)})
	}
	for _, s.numbers = range passes {
		s.Tolerance = s.tolerance
		s.load(m, meter)
		s.Start(o.basis, bounds, nil, meter)
		o.Status = s.Solve(math.Inf(1), meter)
		o.basis = s.Basis()
	}
	o.Prices, o.Values = make([]float64, m.NumRows()), make([]float64, m.NumCols())
	for _, price := range s.Prices() {
		o.Prices[price.Index] = price.Value * s.scales[price.Index]
	}
	for col := range o.Values {
		o.Values[col], _ = s.Value(int32(col))
	}
	return o
}
