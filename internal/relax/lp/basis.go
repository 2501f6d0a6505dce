package lp

import (
	"math"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/simplex"
)

// revised is one goroutine's revised simplex. It holds the numbers of the basis last followed.
// Its first rows are the limits, and the matrix's follow.
type revised struct {
	simplex.Simplex
	numbers

	current  *basis
	loaded   *matrix.Matrix
	residual *matrix.Residual
	followed int // the length of the residual's trail
	status   Status
	scales   []float64 // by row of a ruled matrix: what its amounts are multiplied by
}

func (s *revised) limits() int32 { return int32(len(s.unit)) }

// rowOf returns the matrix's number for a row of the simplex, or the complement of a limit's.
func (s *revised) rowOf(row int32) int32 {
	if row < s.limits() {
		return ^row
	}
	return row - s.limits()
}

func (s *revised) load(m *matrix.Matrix, meter *work.Meter) {
	s.loaded, s.Cost, s.Demand = m, s.Cost[:0], s.Demand[:0]
	s.Cols.Reset()
	if m.IsRuled() {
		s.loadRuled(m, meter)
		return
	}
	for col := range int32(m.NumCols()) {
		for i, limit := range m.Limits {
			if limit.Use[col] > 0 {
				s.Cols.Push(int32(i), s.entry(i, limit.Use[col]))
			}
		}
		s.Cols.AddCounted(m.Cols.At(col), s.limits())
		s.Cost = append(s.Cost, s.cost(m, col))
	}
	for i, limit := range m.Limits {
		s.Demand = append(s.Demand, s.entry(i, limit.Most))
	}
	for row := range int32(m.NumRows()) {
		s.Demand = append(s.Demand, float64(m.NeedOf(row)))
	}
	meter.Spend(3 * m.Entries())
	s.Load(meter)
}

func (s *revised) start(b *basis, r *matrix.Residual, hint []float64, meter *work.Meter) {
	if s.loaded != r.Matrix {
		s.load(r.Matrix, meter)
	}
	s.follow(b, r)
	s.Start(b.stored, r, hint, meter)
}

func (s *revised) follow(b *basis, r *matrix.Residual) {
	s.current, s.residual, s.followed, b.outside = b, r, len(r.Trail()), r.Outside()
}

func (s *revised) fixNew() {
	for _, col := range s.residual.Trail()[s.followed:] {
		low, high := s.residual.Range(col)
		s.Narrow(col, low, high)
	}
}

// basis is the Relaxation of a node that is too large for a tableau.
type basis struct {
	*revised
	stored  simplex.Basis // out of date while it is the current one
	outside int64         // the cost of the columns that were taken outside the matrix
}

// begin starts from guessed prices. Under a budget, the rows whose price is near their weight are missed at first.
func (b *basis) begin(r *matrix.Residual, guess *bound.Ascent, meter *work.Meter) {
	var hint []float64
	for i := range r.Limits {
		hint = append(hint, guess.Toll(r.Matrix)*b.unit[i])
	}
	for row, price := range guess.Prices()[:r.OwnRows()] {
		miss := r.MissOf(int32(row))
		if miss == matrix.Gone || !r.IsBudget || !r.IsFree(miss) || !r.IsOpen(int32(row)) {
			continue
		}
		if 2*price*float64(r.NeedOf(int32(row))) > float64(r.Cost[miss]) {
			b.stored.Cols = append(b.stored.Cols, simplex.Member{Index: miss, Norm: 1})
			b.stored.Tight = append(b.stored.Tight, int32(row)+b.limits())
		}
	}
	b.start(b, r, append(hint, guess.Prices()...), meter)
}

func (b *basis) Follow(r *matrix.Residual, meter *work.Meter) {
	if b.current != b {
		b.start(b, r, nil, meter)
		return
	}
	b.fixNew()
	b.followed = len(r.Trail())
}

func (b *basis) Solve(target float64, meter *work.Meter) Status {
	b.status = b.Simplex.Solve(target-float64(b.outside), meter)
	return b.status
}

// Try returns about how high the objective gets, within so many pivots, under the residual's new decisions.
// The relaxation, which must be sparse, stays as it is.
func Try(relaxation Relaxation, target float64, pivots int, meter *work.Meter) float64 {
	b, _ := relaxation.(*basis)
	return b.Try(b.fixNew, target-float64(b.outside), pivots, meter) + float64(b.outside)
}

func (b *basis) store() {
	if b.current == b {
		b.stored = b.Basis()
	}
}

// Clone gives the factors to the copy, which is the one to be followed next.
func (b *basis) Clone(r *matrix.Residual, meter *work.Meter) Relaxation {
	b.store()
	meter.Spend(10 * r.NumRows())
	clone := new(*b) // the lists are replaced, never changed
	if b.current == b {
		b.current = clone
	}
	return clone
}

func (b *basis) Renumber(newRow, newCol []int32) {
	b.store()
	b.Release()
	b.stored = b.stored.Renumber(b.limits(), newRow, newCol)
	if b.current == nil {
		b.loaded = nil // the next matrix may lie in the same storage
	}
}

func (b *basis) Bytes() int { return b.stored.Bytes() }

func (b *basis) Release() {
	if b.current == b {
		b.current = nil
	}
}

func (b *basis) Objective() float64 { return b.Simplex.Objective() + float64(b.outside) }

func (b *basis) AppendMultipliers(multipliers []bound.Multiplier) []bound.Multiplier {
	if b.residual.IsRuled() {
		return b.appendSigned(multipliers)
	}
	var added []float64
	if b.status == Infeasible {
		direction, step := b.Ray(b.gainToClose(b.Objective()))
		added = make([]float64, len(b.Demand))
		for _, entry := range direction {
			added[entry.Index] = step * entry.Value
		}
	}
	for row := range int32(len(b.Demand)) {
		price := b.Price(row)
		if added != nil {
			price += added[row]
		}
		if price > 0 {
			multipliers = append(multipliers, b.multiplier(b.rowOf(row), price))
		}
	}
	return multipliers
}

// AppendBranches estimates each gain as the distance that the column must move, over the length of its row of B⁻¹.
func (b *basis) AppendBranches(branches []Branch, meter *work.Meter) []Branch {
	const fractional = 1e-6
	for col := range int32(len(b.Cost)) {
		value, length := b.Value(col)
		if value <= fractional || !b.residual.IsFree(col) {
			continue
		}
		low, high := b.residual.Range(col)
		floor := min(int32(math.Ceil(value-fractional))-1, high-1)
		if floor >= low {
			branch := newBranch(col, value-float64(floor), length, fractional)
			branch.Floor = floor
			branches = append(branches, branch)
		}
	}
	meter.Spend(3 * len(b.Cost))
	return branches
}
