// Package cuts tightens the LP with {0,½} cuts (Caprara and Fischetti) or, for a ruled matrix, with rounding cuts.
package cuts

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lp"
)

const (
	// A round adds one cut for so many rows at most, and none with less than this share of the best one's efficacy.
	rowsPerCut, leastShare = 24, 0.1
	fewestCuts             = 10
	// sweeps is how many times patches are drawn before a solution counts as violating no cut.
	sweeps = 4
)

// Pool is an LP that gains cuts round by round. Those that it has no more use for wait outside it, in case they are
// violated again.
type Pool struct {
	plain       *matrix.Matrix
	guess       *bound.Ascent
	factory     *lp.Factory
	certificate *bound.Certificate
	random      *rand.Rand

	view *proof.View // or nil

	active     []matrix.Cut
	waiting    []candidate
	residual   *matrix.Residual // of the rows and the active cuts
	relaxation lp.Relaxation

	Standing
}

// Standing is the outcome of the last round.
type Standing struct {
	Rounds  int
	Value   float64      // the LP's, as certified
	Bound   int64        // no cover costs less
	Binding []matrix.Cut // the cuts that the value rests on
	// Basis is optimal for the rows followed by those cuts. A factory may adopt it, once.
	Basis lp.Relaxation
}

// NewPool returns a pool without cuts. The guess is at the LP's prices. The view may be nil.
func NewPool(m *matrix.Matrix, cutoff int64, guess *bound.Ascent, view *proof.View) *Pool {
	return &Pool{
		plain: m, guess: guess, factory: lp.NewFactory(m, cutoff, 0), certificate: bound.NewCertificate(m),
		random: rand.New(rand.NewPCG(0, 0)), residual: matrix.NewResidual(m), view: view,
	}
}

// Advance works on a round: it solves the LP, and adds cuts. It reports whether there is more to do.
func (p *Pool) Advance(meter *work.Meter) bool {
	if p.relaxation == nil {
		p.relaxation = p.factory.New(p.residual, func() *bound.Ascent { return p.guess }, meter)
	}
	if status := p.relaxation.Solve(math.Inf(1), meter); status != lp.Optimal {
		return status == lp.Unfinished
	}
	multipliers, plainRows := p.relaxation.AppendMultipliers(nil), p.plain.NumRows()
	meter.Spend(p.certificate.Prove(p.view, p.residual, multipliers))
	p.Rounds, p.Value, p.Bound, p.Binding = p.Rounds+1, p.certificate.Value(), max(p.Bound, p.certificate.Bound()), nil
	kept := matrix.Identity(plainRows)
	for _, multiplier := range multipliers {
		if cut := int(multiplier.Row) - plainRows; cut >= 0 {
			kept, p.Binding = append(kept, multiplier.Row), append(p.Binding, p.active[cut])
		}
	}
	value := make([]float64, p.plain.NumCols())
	for _, used := range p.relaxation.AppendBranches(nil, meter) {
		value[used.Col] = min(used.Value, 1)
	}
	added, newRow := p.violatedBy(value, meter), matrix.Invert(nil, kept, p.residual.NumRows())
	p.relaxation.Renumber(newRow, matrix.Identity(p.plain.NumCols()))
	p.Basis = p.relaxation.Clone(p.residual, meter)
	if len(added) == 0 {
		return false
	}
	for cut, row := range newRow[plainRows:] {
		if row == matrix.Gone {
			p.waiting = append(p.waiting, candidate{Cut: p.active[cut]})
		}
	}
	p.waiting = p.waiting[max(len(p.waiting)-plainRows, 0):]
	p.activate(added)
	p.relaxation.Follow(p.residual, meter)
	meter.Spend(10 * p.residual.Entries())
	return true
}

// activate makes the LP's cuts the binding ones and some more.
func (p *Pool) activate(added []candidate) {
	p.active = slices.Clone(p.Binding)
	for _, c := range added {
		p.active = append(p.active, c.Cut)
	}
	m := p.plain.WithCuts(p.active)
	p.residual = matrix.NewResidual(m)
	for i, c := range added {
		if c.reason != nil {
			c.reason.Divide(2)
			c.reason.Saturate()
			p.view.Cut(m, int32(m.NumRows()-len(added)+i), func() proof.Fact { return p.view.Derive(c.reason) })
		}
	}
}

// violatedBy returns the best of the new cuts and the waiting ones.
func (p *Pool) violatedBy(value []float64, meter *work.Meter) (cuts []candidate) {
	var found []candidate
	s := newSeparator(p.residual.Matrix, value, meter)
	s.view = p.view.With(p.residual.Matrix)
	for sweep := 0; sweep < sweeps && len(found) == 0; sweep++ {
		found = s.separate(p.random)
	}
	p.waiting = slices.DeleteFunc(p.waiting, func(c candidate) bool {
		c.efficacy = efficacyOf(c.Cut, value)
		meter.Spend(2 * len(c.Cols))
		if c.efficacy > 0 {
			found = append(found, c)
		}
		return c.efficacy > 0
	})
	slices.SortStableFunc(found, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.efficacy, a.efficacy), slices.Compare(a.Cols, b.Cols))
	})
	found = slices.CompactFunc(found, func(a, b candidate) bool {
		return a.Need == b.Need && slices.Equal(a.Cols, b.Cols)
	})
	for _, c := range found {
		if len(cuts) < fewestCuts+p.plain.NumRows()/rowsPerCut && c.efficacy >= leastShare*found[0].efficacy {
			cuts = append(cuts, c)
		} else {
			p.waiting = append(p.waiting, c)
		}
	}
	return cuts
}
