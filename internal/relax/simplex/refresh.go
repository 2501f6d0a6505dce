package simplex

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/lu"
)

// factorise sets up as much of a basis as is independent, and fills it with surpluses. It reports whether all was.
func (s *Simplex) factorise(basis Basis, meter *work.Meter) (whole bool) {
	open, cols := make([]bool, len(s.basics)), make([]int32, len(basis.Cols))
	for _, row := range basis.Tight {
		open[row] = true
	}
	for k, member := range basis.Cols {
		cols[k] = member.Index
	}
	for i := range s.basics {
		s.basics[i] = basic{variable: s.numCols + int32(i), norm: 1}
	}
	for _, member := range basis.Slack {
		s.basics[member.Index].norm = float64(member.Norm)
	}
	whole = true
	for k, position := range s.factors.Factorise(&s.Cols, cols, open) {
		if position == matrix.Gone {
			whole = false
		} else {
			s.basics[position] = basic{variable: cols[k], norm: float64(basis.Cols[k].Norm)}
		}
	}
	for v := range s.variables {
		s.variables[v].position = -1
	}
	for i := range s.basics {
		b := &s.basics[i]
		v := &s.variables[b.variable]
		v.position, v.side, b.low, b.high = int32(i), 0, v.low, v.high
	}
	meter.Spend(s.factors.TakeSteps() + 2*len(s.variables) + 15*len(s.basics))
	return whole
}

// refreshSteps is about what refresh costs beyond factorising.
func (s *Simplex) refreshSteps() int { return 5*len(s.variables) + 40*len(s.basics) }

// refresh factorises the basis afresh. If that is singular, it goes on from what is left.
func (s *Simplex) refresh(meter *work.Meter) {
	if s.factorise(s.Basis(), meter) {
		s.computeValues(meter)
		return
	}
	for v := range s.variables {
		if one := &s.variables[v]; one.position < 0 && one.side == 0 && one.low < one.high {
			one.side = 1
		}
	}
	s.price(meter)
	s.settle(false, meter)
}

func (s *Simplex) computeValues(meter *work.Meter) {
	s.objective, s.shifts, s.suspects = 0, s.shifts[:0], s.suspects[:0]
	for row, demand := range s.Demand {
		s.shifts = append(s.shifts, lu.Entry{Index: int32(row), Value: -demand})
	}
	for v := range int32(len(s.variables)) {
		if one := &s.variables[v]; one.position < 0 && one.level() != 0 {
			s.shifts = s.appendColumn(s.shifts, v, one.level())
			s.objective += float64(one.level() * s.cost(v))
		}
	}
	for i := range s.basics {
		s.basics[i].value, s.basics[i].suspect = 0, false
		s.suspect(int32(i))
	}
	s.applyShifts()
	for i := range s.basics {
		s.objective += float64(s.basics[i].value * s.cost(s.basics[i].variable))
	}
	meter.Spend(s.factors.TakeSteps() + 2*len(s.variables) + 10*len(s.basics))
}

// solvePrices sets rho to the prices at which the basic variables have no reduced cost.
func (s *Simplex) solvePrices() {
	s.other = s.other[:0]
	for i := range s.basics {
		if cost := s.cost(s.basics[i].variable); cost != 0 {
			s.other = append(s.other, lu.Entry{Index: int32(i), Value: cost})
		}
	}
	s.rho = s.factors.SolveTransposed(s.rho[:0], s.other)
}

// price computes the reduced costs from those.
func (s *Simplex) price(meter *work.Meter) {
	s.solvePrices()
	s.spreadRho()
	s.computeReduced(s.dense, meter)
	clear(s.dense)
	meter.Spend(s.factors.TakeSteps())
}

func (s *Simplex) spreadRho() {
	for _, entry := range s.rho {
		s.dense[entry.Index] = entry.Value
	}
}

func (s *Simplex) computeReduced(prices []float64, meter *work.Meter) {
	steps := 3 * len(s.variables)
	for col := range s.numCols {
		v := &s.variables[col]
		v.reduced = 0
		if v.side != 0 {
			entries := s.Cols.At(col)
			v.reduced = s.Cost[col] - lu.Dot(entries, prices)
			steps += 5 + len(entries)
		}
	}
	for row, price := range prices {
		v := &s.variables[int(s.numCols)+row]
		v.reduced = 0
		if v.side != 0 {
			v.reduced = -price
		}
	}
	meter.Spend(steps)
}
