package reduced

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce/folding"
)

// Fold rewires a sparse core by the rules of package folding.
var Fold = engine.Kind{
	Name: "fold", Role: engine.Delegates, Suits: canDelegate,
	Pays: func(core *engine.Core) bool {
		const highestDegree, fewColumns = 24, 200 // on average; and so few are solved before they could be folded
		if core.Entries()/highestDegree > core.NumCols() {
			return false
		}
		return core.IsGraph() || core.NumCols() > fewColumns && folding.HasFunnels(core.Matrix)
	},
	Start: func(core *engine.Core) engine.Engine { return start(core, fold) },
}

func fold(p *prover, meter *work.Meter) *folding.Kernel {
	rules, worthwhile := folding.Resolve, 0.8 // its rows grow, so it must leave fewer columns
	if p.IsGraph() {
		rules, worthwhile = folding.Fold, 0.9
	}
	kernel := rules(p.Matrix, p.Witness, meter)
	if float64(kernel.NumCols()) > worthwhile*float64(p.NumCols()) {
		return nil
	}
	return kernel
}
