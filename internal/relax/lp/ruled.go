package lp

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lu"
	"github.com/minic-solver/minic/internal/relax/simplex"
)

// A ruled matrix always gets the revised simplex. Each row is scaled so that its largest amount is 1, and one that has
// only a most is negated.

// ruledNumbers perturbs the costs for covers that cost about so much. There may be no cutoff to go by.
func ruledNumbers(m *matrix.Matrix, estimate float64) numbers {
	const noise = 1e-11 // of a reduced cost, as a share of a typical cost
	n := numbers{cutoff: max(estimate, 1)}
	n.perturbation = perturbationLoss / n.cutoff
	least, free := n.cutoff, int64(0)
	for col, cost := range m.Cost {
		if cost > 0 {
			least = min(least, float64(cost))
		} else {
			free += int64(m.Rules.Repeat[col])
		}
	}
	n.tolerance = n.perturbation * least * tieBreakShare
	if free > 0 {
		n.token = perturbationLoss / 4 / float64(free)
		n.tolerance = min(n.tolerance, n.token*tieBreakShare)
	}
	n.tolerance = max(n.tolerance, noise*min(meanOfPositive(m.Cost), n.cutoff))
	return n
}

func (s *revised) loadRuled(m *matrix.Matrix, meter *work.Meter) {
	s.scales, s.Width, s.Repeat = s.scales[:0], s.Width[:0], m.Rules.Repeat
	for row := range int32(m.NumRows()) {
		_, amounts := m.Row(row)
		scale, need, most := 1.0, float64(m.Rules.Need[row]), float64(m.Rules.Most[row])
		if m.HasAmounts() && len(amounts) > 0 {
			scale /= float64(slices.Max(amounts))
		}
		demand, width := need*scale, (most-need)*scale
		if need == 0 && m.Rules.Most[row] != matrix.NoMost {
			scale, demand, width = -scale, -width, width+1
		}
		s.scales, s.Demand, s.Width = append(s.scales, scale), append(s.Demand, demand), append(s.Width, width)
	}
	s.Cols.Grow(m.Entries())
	for col := range int32(m.NumCols()) {
		rows, amounts := m.Col(col)
		for k, row := range rows {
			s.Cols.Push(row, float64(amounts[k])*s.scales[row])
		}
		s.Cols.Add()
		s.Cost = append(s.Cost, s.cost(m, col))
	}
	meter.Spend(3 * m.Entries())
	s.Load(meter)
}

// appendSigned is AppendMultipliers for a ruled matrix.
func (s *revised) appendSigned(multipliers []bound.Multiplier) []bound.Multiplier {
	var prices []lu.Entry
	if s.status == Infeasible {
		prices, _ = s.Ray(0)
	} else {
		prices = s.Prices()
	}
	for _, price := range prices {
		multipliers = append(multipliers,
			bound.Multiplier{Row: price.Index, Value: price.Value * s.scales[price.Index]})
	}
	return multipliers
}

// Root is the LP of a whole ruled matrix, as far as it has been solved. It is never changed.
type Root struct {
	Matrix      *matrix.Matrix // its rows may be followed by cuts
	Estimate    float64        // of its value
	Multipliers []bound.Multiplier
	Branches    []Branch // its solution; nil until that is optimal
	basis       simplex.Basis
}

// Guess returns the root of an LP that has not been begun. Each column shares its cost among the needs that it serves,
// and a row's price is the lowest of its shares.
func Guess(m *matrix.Matrix) *Root {
	sizes, prices := make([]float64, m.NumRows()), slices.Repeat([]float64{math.Inf(1)}, m.NumRows())
	for row := range int32(m.NumRows()) {
		_, amounts := m.Row(row)
		sizes[row] = meanOfPositive(amounts)
	}
	for col := range int32(m.NumCols()) {
		rows, amounts := m.Col(col)
		var served float64
		for k, row := range rows {
			served += float64(min(m.Rules.Need[row], 1)*amounts[k]) / sizes[row]
		}
		for _, row := range rows {
			prices[row] = min(prices[row], float64(m.Cost[col])/max(served, 1e-9)/sizes[row])
		}
	}
	root := &Root{Matrix: m}
	for row, price := range prices {
		if need := m.Rules.Need[row]; need > 0 && !math.IsInf(price, 1) {
			root.Estimate += price * float64(need)
			root.Multipliers = append(root.Multipliers, bound.Multiplier{Row: int32(row), Value: price})
		}
	}
	return root
}

// RootOf returns how the relaxation of a residual without decisions stands.
func RootOf(relaxation Relaxation, meter *work.Meter) *Root {
	b, _ := relaxation.(*basis)
	root := &Root{Matrix: b.loaded, Estimate: b.Objective(), Multipliers: b.AppendMultipliers(nil), basis: b.Basis()}
	if b.status == Optimal {
		root.Branches = b.AppendBranches([]Branch{}, meter)
	}
	return root
}

// Follow returns what the root is worth to a matrix of some of its rows and columns, which has paid so much. It must be
// solved again.
func (r *Root) Follow(smaller *matrix.Matrix, rows, cols []int32, paid int64) *Root {
	newRow, newCol := matrix.Invert(nil, rows, r.Matrix.NumRows()), matrix.Invert(nil, cols, r.Matrix.NumCols())
	next := &Root{Matrix: smaller, Estimate: r.Estimate - float64(paid), basis: r.basis.Renumber(0, newRow, newCol)}
	for _, multiplier := range r.Multipliers {
		if row := newRow[multiplier.Row]; row != matrix.Gone {
			next.Multipliers = append(next.Multipliers, bound.Multiplier{Row: row, Value: multiplier.Value})
		}
	}
	return next
}

// WithoutSlackCuts returns the same optimum, with only those cuts that it rests on. The first rows are no cuts.
func (r *Root) WithoutSlackCuts(own int) *Root {
	m, kept := r.Matrix, matrix.Identity(own)
	for _, row := range r.basis.Tight {
		if int(row) >= own {
			kept = append(kept, row)
		}
	}
	if len(kept) == m.NumRows() {
		return r
	}
	cols := matrix.Identity(m.NumCols())
	next := r.Follow(m.SubRuled(kept, matrix.Invert(nil, kept, m.NumRows()), cols, m.Rules.Repeat), kept, cols, 0)
	next.Branches = r.Branches
	return next
}

// WithMatrix returns the root for its matrix with more cuts. It must be solved again.
func (r *Root) WithMatrix(m *matrix.Matrix) *Root {
	return &Root{Matrix: m, Estimate: r.Estimate, Multipliers: r.Multipliers, basis: r.basis}
}

// ReducedCosts returns those of the matrix's columns, as estimates.
func (r *Root) ReducedCosts() []float64 {
	m := r.Matrix
	reduced := make([]float64, m.NumCols())
	for col, cost := range m.Cost {
		reduced[col] = float64(cost)
	}
	for _, multiplier := range r.Multipliers {
		cols, amounts := m.Row(multiplier.Row)
		for k, col := range cols {
			reduced[col] -= multiplier.Value * float64(amounts[k])
		}
	}
	return reduced
}

// NewRuledFactory is NewFactory for a ruled matrix.
func NewRuledFactory(m *matrix.Matrix, root *Root) *Factory {
	f := new(Factory)
	f.sparse.numbers = ruledNumbers(m, root.Estimate)
	f.sparse.Tolerance = f.sparse.tolerance
	return f
}

// From returns the relaxation of a propagated residual of a ruled matrix. It starts from that matrix's root or, with
// nil, afresh.
func (f *Factory) From(root *Root, r *matrix.Residual, meter *work.Meter) Relaxation {
	b := &basis{revised: &f.sparse}
	if root == nil {
		b.start(b, r, nil, meter)
		return b
	}
	if b.loaded != r.Matrix {
		b.load(r.Matrix, meter)
	}
	b.stored = root.basis
	if len(b.stored.Cols) > 0 {
		b.start(b, r, nil, meter)
		return b
	}
	prices := make([]float64, r.NumRows())
	for _, multiplier := range root.Multipliers {
		prices[multiplier.Row] = multiplier.Value / b.scales[multiplier.Row]
	}
	b.follow(b, r)
	b.CrossOver(prices, r, meter)
	return b
}
