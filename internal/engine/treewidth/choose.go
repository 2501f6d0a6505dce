package treewidth

import "math/rand/v2"

const (
	// maxEffort is the estimate past which a plan is not started. Annealing does not make up for a thousand times as
	// much.
	maxEffort, hopelessEffort = 1e12, 1e3 * maxEffort
	// Planning may take one part in so many of the best plan's effort.
	planningShare = 6
	// The work of a greedy plan for each entry, and of annealing for each move.
	greedyWork, moveWork = 3000, 100
)

// choosePlan draws greedy plans and anneals them, each for longer, until that has had its share.
func (p *programme) choosePlan() {
	const mostTries, triesInVain, fewSweeps, moreSweeps = 40, 2, 10, 200
	random, annealing := rand.New(rand.NewPCG(0, uint64(p.tries))), 0.0
	greedy, sweep := greedyWork*float64(p.Entries()), moveWork*float64(p.NumCols())
	isWorthATry := func() bool {
		if p.plan == nil || p.plan.effort > hopelessEffort {
			return p.tries < triesInVain
		}
		return p.tries < mostTries && planningShare*(annealing+float64(float64(p.tries+1)*greedy)) < p.plan.effort
	}
	for p.Task.Spend(0) && isWorthATry() {
		p.tries++
		drawn := planBy(p.Matrix, eliminationOrder(p.Matrix, random, p.Task), p.Task)
		p.plan = better(p.plan, drawn)
		if drawn == nil || drawn.effort > hopelessEffort {
			continue
		}
		if sweeps := min(p.plan.effort/(2*planningShare)/sweep, float64(moreSweeps*p.tries)); sweeps >= fewSweeps {
			p.plan = better(p.plan, drawn.anneal(p.Matrix, int(sweeps), random, p.Task))
			annealing += float64(sweeps * sweep)
		}
	}
}

func better(a, b *plan) *plan {
	if a == nil || b != nil && b.effort < a.effort {
		return b
	}
	return a
}
