package run

import (
	"encoding/json"
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// keptProvers returns the notes of the provers that have some.
func (p *part) keptProvers() (kept []checkpoint.Prover) {
	for _, h := range p.provers.members {
		keeper, keeps := h.Engine.(engine.Keeper)
		if !keeps || h.report.Done {
			continue
		}
		notes, err := json.Marshal(keeper.Keep())
		if err != nil || string(notes) == "null" {
			continue
		}
		prover := checkpoint.Prover{Name: h.kind.Name, Work: h.used, Notes: notes}
		if h.core != p.core {
			core := p.origin.Then(h.core.Problem)
			prover.Core, prover.CoreTaken = new(regionOf(core)), ascending(core.Taken)
		}
		kept = append(kept, prover)
	}
	return kept
}

// restoreProvers starts provers on their notes, each on the core that it began on. The witness is the whole part's.
func (p *part) restoreProvers(kept []checkpoint.Prover, witness *audit.Witness) {
	for _, prover := range kept {
		at := slices.IndexFunc(p.config.Engines, func(kind *engine.Kind) bool {
			return kind.Name == prover.Name && kind.Role.KeepsWhole()
		})
		p.startPricing()
		if at < 0 || p.solved() || p.provers.find(p.config.Engines[at]) != nil {
			continue
		}
		h := &member{kind: p.config.Engines[at], core: p.core, used: prover.Work}
		if prover.Core != nil {
			first := p.restricted(prover.Core, prover.CoreTaken)
			h.core = p.newCore(first, first.Follow(witness))
		}
		view := p.viewOf(h.core, &p.provers, h)
		view.Kept = prover.Notes
		if !h.kind.Serves(view) {
			continue
		}
		h.Engine = h.kind.Start(view)
		if h.core != p.core && !h.Follow(p.viewOf(p.core, &p.provers, h)) {
			h.Close()
			continue
		}
		p.provers.members = append(p.provers.members, h)
		p.poll(&p.provers, h)
	}
}
