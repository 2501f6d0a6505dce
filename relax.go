package minic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// Relaxation is the cheapest cover if fractions of sets may be taken: the optimum of the linear program. Unlike a
// [Result], it is in floating point, and good to about six digits.
type Relaxation struct {
	Cost float64
	// Prices says, by element, what one more unit of its need would cost. Only a most can make one negative.
	// A new set can lower the Cost only if its elements' prices, times its amounts, come to more than its own.
	Prices []float64
	// Fractions says, by set, how much of it is taken.
	Fractions []float64
}

// ranges are how often each set may be taken, at least and at most.
type ranges [][2]int32

func (r ranges) Range(col int32) (low, high int32) { return r[col][0], r[col][1] }

// Relax solves that for the problem so far, starting from its last solution. If no fractions keep to the rules, the
// error matches [ErrInfeasible].
func (s *Solver) Relax(ctx context.Context) (Relaxation, error) {
	p, err := s.growing.Problem()
	if err != nil {
		return Relaxation{}, invalidProblem(err)
	}
	m, bounds := p.Relaxed(), make(ranges, p.Sets.Len())
	for set, repeat := range m.Rules.Repeat {
		bounds[set][1] = repeat
	}
	for _, set := range p.LockedIn {
		bounds[set][0] = 1
	}
	for _, set := range p.LockedOut {
		bounds[set][1] = 0
	}
	if err := checkRelaxed(p); err != nil {
		return Relaxation{}, err
	}
	meter, release := work.Until(ctx)
	defer release()
	optimum := lp.Optimise(m, bounds, s.optimum, true, meter)
	switch optimum.Status {
	case lp.Optimal:
		s.optimum = optimum
		return relaxationOf(p, optimum), nil
	case lp.Infeasible:
		return Relaxation{}, fmt.Errorf("%w, even of fractions of sets", ErrInfeasible)
	}
	s.optimum = lp.Optimum{}
	return Relaxation{}, cmp.Or(ctx.Err(), errors.New("rounding errors kept the simplex method from an optimum"))
}

// checkRelaxed names the elements that no set holds.
func checkRelaxed(p *model.Problem) error {
	var bare []int
	for element := range p.Elements.Len() {
		if p.Need(element) > p.Most(element) {
			return fmt.Errorf("%w: element %q needs more than its most", ErrInfeasible, p.Elements.At(element))
		}
		if p.Need(element) > 0 && p.IsUncoverable(element) {
			bare = append(bare, element)
		}
	}
	if bare != nil {
		return &UncoverableError{Elements: p.Elements.Pick(bare)}
	}
	return nil
}

func relaxationOf(p *model.Problem, optimum lp.Optimum) Relaxation {
	const noise = 1e-9
	r, unit := Relaxation{Prices: optimum.Prices[len(p.Sides):], Fractions: optimum.Values}, p.Scale.Float(1)
	for set, fraction := range r.Fractions {
		if math.Abs(fraction-math.Round(fraction)) < noise {
			r.Fractions[set] = math.Abs(math.Round(fraction))
		}
		r.Cost += r.Fractions[set] * p.Scale.Float(p.Cost(set))
	}
	for element, price := range r.Prices {
		r.Prices[element] = price * unit / p.ScaleOf(element).Float(1)
		if math.Abs(price*float64(max(p.Need(element), 1))) < noise {
			r.Prices[element] = 0
		}
	}
	return r
}
