package run

import (
	"context"
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/reduce"
	"github.com/minic-solver/minic/internal/relax/bound"
)

// In a run with a proof, a part's bound is what the arguments in its log come to, whatever an engine says. It may
// therefore fall when a search starts over.

// logging is what such a run has besides.
type logging struct {
	log     *proof.Log
	model   *proof.Model
	isTaken []bool // by column of the model: presolve has taken it
}

// Prove is Solve for a model, with only the provers that can log. The config may have no offset, witness, focus or
// checkpoint. It returns the outcome that the log can be closed with.
func Prove(ctx context.Context, log *proof.Log, model *proof.Model, config Config) (proof.Outcome, Standing) {
	if config.Engines == nil {
		config.Engines = catalog.All()
	}
	config.Engines = slices.DeleteFunc(slices.Clone(config.Engines), func(kind *engine.Kind) bool {
		return kind.Role != engine.Improves && !kind.Logs
	})
	config.NoSymmetry, config.Permutations = true, nil
	config.logging = &logging{log, model, make([]bool, model.Matrix.NumCols())}
	cover, standing := Solve(ctx, model.Matrix, config)
	end := proof.Outcome{Bound: standing.Bound, Cover: cover, HasCover: !standing.LacksCover,
		IsInfeasible: standing.IsInfeasible}
	for col, isTaken := range config.logging.isTaken {
		if isTaken {
			end.Taken = append(end.Taken, int32(col))
		}
	}
	return end, standing
}

// keep returns what presolve is to keep, given what it would for a proof.
func (l *logging) keep(logged reduce.Keep) reduce.Keep {
	if l == nil {
		return reduce.OneCheapest
	}
	return logged
}

// presolved logs a reduction of the whole model.
func (l *logging) presolved(p *reduce.Problem) {
	if l == nil {
		return
	}
	l.log.Swap(p.Swaps)
	for _, col := range p.Taken {
		l.isTaken[col] = true
	}
	if p.IsRefuted {
		l.log.Restate(p.Reduction(l.isTaken))
	}
}

// viewOf returns that of a part.
func (l *logging) viewOf(origin *reduce.Problem) *proof.View {
	if l == nil {
		return nil
	}
	return l.log.Part(origin.Reduction(l.isTaken), origin.Unit())
}

// logShrinking returns the view of what is left of the core.
func (c *core) logShrinking(residual *matrix.Residual, smaller *reduce.Problem) *proof.View {
	if c.proof == nil {
		return nil
	}
	isTaken := make([]bool, c.Matrix.NumCols())
	for _, col := range smaller.Taken {
		isTaken[col] = true
	}
	return c.proof.Shrink(residual, smaller.Reduction(isTaken))
}

// refute closes a core that propagation shows to have no cover below the cutoff.
func (p *part) refute(technique string, c *core) {
	c.proof.Argue().Done()
	p.raiseBound(technique, c, math.MaxInt64)
}

// isRefutedBy reports whether an LP's ray shows that a ruled core has no cover.
func (c *core) isRefutedBy(ray []bound.Multiplier, residual *matrix.Residual, meter *work.Meter) bool {
	certificate := bound.NewCertificate(c.Matrix)
	if c.proof != nil {
		ray = certificate.Coarsen(residual, slices.Clone(ray))
	}
	isRefuted := certificate.Refutes(residual, ray, meter)
	if isRefuted && c.proof != nil {
		c.proof.Bound(certificate.Reason(c.proof.With(residual.Matrix), ray, true), math.MaxInt64)
	}
	return isRefuted
}

// logPrices proves the bound of the prices that a new core has inherited, since the old core's arguments are gone.
func (p *part) logPrices() {
	c := p.core
	if c.proof == nil {
		return
	}
	if c.known.Root != nil || c.known.Ascent != nil && !c.Matrix.IsRuled() {
		m, multipliers := c.priced()
		bound.NewCertificate(m).Prove(c.proof, matrix.NewResidual(m), multipliers)
	}
	p.raiseBound("prices", c, 0)
}

// endProof proves the part's bound.
func (p *part) endProof() {
	if p.core.proof != nil {
		p.core.proof.End(p.bound)
		p.core.proof = nil
	}
}
