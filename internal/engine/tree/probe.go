package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// Reliability branching, after Achterberg, Koch and Martin, for the nodes of the
// revised simplex. Their estimates are poor and they are dear, so it pays to try
// both branches of a column until its record of gains can be relied on.
const (
	reliableAfter = 2  // trials of a column
	mostProbed    = 20 // columns at one node
	lookahead     = 6  // trials in a row that may fail to find a better column
	probePivots   = 40 // for one branch
	limitedPivots = 15 // and under a limit, whose row makes each pivot touch all the others
)

// gains is the record of a column: the rise in the bound for each unit that its value had to move.
type gains struct {
	take, drop float64
	trials     int
}

type rankedBranch struct {
	lp.Branch
	score      float64
	isTried    bool
	take, drop float64 // the gains
}

func product(take, drop float64) float64 {
	const least = 1e-4 // so that a branch that gains nothing does not hide the other
	return max(take, least) * max(drop, least)
}

// chooseByTrials returns the column whose two branches gain most, or −1 if none is fractional.
func (w *worker) chooseByTrials() lp.Branch {
	l := w.level()
	if w.gains == nil {
		w.gains = make([]gains, w.matrix.NumCols())
	}
	var ranked []rankedBranch
	for _, branch := range w.branches {
		record := w.gains[l.origin[branch.Col]]
		if record.trials == 0 {
			record = w.allGains
		}
		if trials := float64(max(record.trials, 1)); branch.TakeGain > 0 {
			ranked = append(ranked,
				rankedBranch{
					Branch: branch, score: product((1-branch.Value)*(record.take+1e-3)/trials,
						branch.Value*(record.drop+1e-3)/trials),
				})
		}
	}
	slices.SortStableFunc(ranked, func(a, b rankedBranch) int { return cmp.Compare(b.score, a.score) })
	best, objective, stale := rankedBranch{Branch: lp.Branch{Col: -1}}, w.relaxation.Objective(), 0
	for _, candidate := range ranked[:min(len(ranked), mostProbed)] {
		record := &w.gains[l.origin[candidate.Col]]
		if record.trials < reliableAfter && stale < lookahead && !w.meter.Stopped() {
			take := w.probe(candidate.Branch, matrix.Taken) - objective
			drop := w.probe(candidate.Branch, matrix.Dropped) - objective
			for _, g := range []*gains{record, &w.allGains} {
				*g = gains{
					g.take + max(take, 0)/(1-candidate.Value), g.drop + max(drop, 0)/candidate.Value, g.trials + 1,
				}
			}
			candidate.score, candidate.take, candidate.drop = product(take, drop), take, drop
			candidate.isTried, stale = true, stale+1
		}
		if candidate.score > best.score {
			best, stale = candidate, 0
		}
	}
	if best.isTried {
		w.halvings, w.halvingGains = w.halvings+1, w.halvingGains+math.Sqrt(max(best.take, 0)*max(best.drop, 0))
	}
	return best.Branch
}

// probe returns about how high the objective gets when a column is decided.
func (w *worker) probe(branch lp.Branch, state matrix.State) float64 {
	r, target := &w.level().Residual, float64(w.goal.Cutoff()-1)
	if r.IsRuled() { // there may be no cover yet, and one vast gain would drown a column's record
		const mostGain = 0.05
		target = min(target, 1+(1+mostGain)*w.relaxation.Objective())
	}
	defer r.Undo(len(r.Trail()))
	r.Split(branch.Col, branch.Floor, state)
	if !r.Propagate() {
		return target
	}
	pivots := probePivots
	if len(r.Limits) > 0 {
		pivots = limitedPivots
	}
	return min(lp.Try(w.relaxation, target, pivots, w.meter), target)
}
