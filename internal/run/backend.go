package run

import (
	"context"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// Backend is something that stands in for Solve, such as a cluster. An error may come with the cover so far.
type Backend interface {
	Solve(context.Context, *matrix.Matrix, Config) ([]int32, Standing, error)
}

// Sealed is a Backend with nothing exported. minic.Backend embeds it.
type Sealed struct{ backend Backend }

func (s *Sealed) unsealed() *Sealed { return s }

// Seal wraps a back end.
func Seal[T any, W interface {
	*T
	unsealed() *Sealed
}](backend Backend) *T {
	wrapper := new(T)
	W(wrapper).unsealed().backend = backend
	return wrapper
}

// Unseal returns the back end, or nil.
func Unseal(s Sealed) Backend { return s.backend }

// SolveBy runs a back end or, if there is none, Solve.
func SolveBy(ctx context.Context, s Sealed, m *matrix.Matrix, config Config) ([]int32, Standing, error) {
	if s.backend != nil {
		return s.backend.Solve(ctx, m, config)
	}
	cover, standing := Solve(ctx, m, config)
	return cover, standing, nil
}

// canHandOver reports whether other machines could now help: no part awaits its prices or its first cover, and there
// are several, or one that splits.
func (s *solver) canHandOver(open []*part, meter *work.Meter) bool {
	isUnready := func(p *part) bool { return p.awaitsPrices() || !p.best.HasCover() }
	return s.HandOverAfter > 0 && meter.Used() >= s.HandOverAfter &&
		!slices.ContainsFunc(open, isUnready) && (len(open) > 1 || !open[0].staysWhole())
}

// staysWhole reports whether engines that cannot share their work lead now, or have had most of the part's.
func (p *part) staysWhole() bool {
	var used work.Units
	for _, h := range p.provers.members {
		if h.kind.Role.KeepsWhole() && h.kind != &pricingKind && h.isActive() {
			used += h.used
			if h.report.Prospect >= engine.Likely {
				return true
			}
		}
	}
	return used > p.proving/2
}
