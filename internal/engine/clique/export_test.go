package clique

import (
	"math"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// Unaided returns the search without its walker, so that it has to find the best cover by itself.
func Unaided() *engine.Kind {
	kind := Kind
	kind.Start = func(core *engine.Core) engine.Engine {
		p := Kind.Start(core).(*prover)
		p.walker = &walker{step: math.MaxInt32, spent: work.Unlimited}
		return p
	}
	return &kind
}
