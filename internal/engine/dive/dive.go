// Package dive looks for covers of a ruled core by rounding its LP: it takes the column that the LP's solution has
// most nearly whole, solves again, and goes on until no fraction is left. The LP keeps the rest in view, so this meets
// equations that a greedy choice cannot. Where a step fails, it tries the other way, and after a few failures it starts
// over with other choices.
package dive

import (
	"math/rand/v2"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// Kind is the dive.
var Kind = engine.Kind{
	Name: "dive", Role: engine.Improves, Accepts: engine.RuledRows, NeedsPrices: true,
	Start: func(core *engine.Core) engine.Engine {
		d := &diver{random: rand.New(rand.NewPCG(core.Seed, 5))}
		d.Straight = engine.NewStraight(core, d.diveOn)
		return d
	},
}

const (
	// A dive may fail so many times, and one more for each dive before it.
	firstFailures = 4
	// So many dives in a row may find nothing before the other improvers are more likely to.
	patience      = 3
	stepsPerOffer = 8
	// Among a few long rows, each step only moves the fraction to a like column, so a dive is cut short.
	stepsPerRow = 2
)

type diver struct {
	engine.Straight
	random     *rand.Rand
	residual   *matrix.Residual
	relaxation lp.Relaxation
	branches   []lp.Branch
	steps      []step
	noise      float64 // how far chance may move a fraction

	dives, lastFruitful int64
}

// step is a column that was taken, and what it takes to drop it instead.
type step struct {
	lp.Branch
	trailLength int
	relaxation  lp.Relaxation
}

func (d *diver) diveOn() {
	factory := lp.NewRuledFactory(d.Matrix, d.Root)
	d.residual = matrix.NewResidual(d.Root.Matrix)
	if !d.residual.Propagate() {
		return
	}
	for top := len(d.residual.Trail()); d.Task.Spend(d.residual.TakeSteps()); d.dives++ {
		d.residual.Undo(top)
		d.relaxation, d.steps = factory.From(d.Root, d.residual, d.Task.Meter()), d.steps[:0]
		if d.dives > 0 || d.Thread > 0 {
			d.noise = d.random.Float64() / 2
		}
		cutoff := d.Best.Cutoff()
		d.dive()
		d.relaxation.Release()
		if d.Best.Cutoff() < cutoff {
			d.lastFruitful = d.dives
		}
	}
}

func (d *diver) dive() {
	for failures := int64(0); failures <= firstFailures+d.dives; {
		if !d.solve() {
			failures++
			if !d.stepBack() {
				return
			}
			continue
		}
		d.branches = d.relaxation.AppendBranches(d.branches[:0], d.Task.Meter())
		branch, isFractional := d.choose()
		isOver := !isFractional || len(d.steps) > stepsPerRow*d.NumRows()
		if isOver || len(d.steps)%stepsPerOffer == 0 && !d.HasEquations() {
			d.offerRoundedUp()
		}
		if isOver {
			return
		}
		d.steps = append(d.steps, step{branch, len(d.residual.Trail()), d.relaxation})
		d.relaxation = d.relaxation.Clone(d.residual, d.Task.Meter())
		d.residual.Split(branch.Col, branch.Floor, matrix.Taken)
	}
}

// solve reports whether the LP of the residual has a solution below the cutoff.
func (d *diver) solve() bool {
	const margin = 0.01
	if !d.residual.Propagate() || !d.Task.Spend(d.residual.TakeSteps()) {
		return false
	}
	d.relaxation.Follow(d.residual, d.Task.Meter())
	for {
		status := d.relaxation.Solve(float64(d.Best.Cutoff()-1)+margin, d.Task.Meter())
		if !d.Task.Spend(0) || status != lp.Unfinished {
			return status == lp.Optimal
		}
	}
}

func (d *diver) stepBack() bool {
	if len(d.steps) == 0 {
		return false
	}
	last := d.steps[len(d.steps)-1]
	d.relaxation.Release()
	d.steps, d.relaxation = d.steps[:len(d.steps)-1], last.relaxation
	d.residual.Undo(last.trailLength)
	d.residual.Split(last.Col, last.Floor, matrix.Dropped)
	return true
}

func (d *diver) choose() (best lp.Branch, isFractional bool) {
	highest := 0.0
	for _, branch := range d.branches {
		if branch.TakeGain == 0 {
			continue
		}
		if score := branch.Value + d.noise*d.random.Float64(); score > highest {
			best, highest = branch, score
		}
	}
	return best, highest > 0
}

func (d *diver) offerRoundedUp() {
	cover := d.residual.AppendTaken(nil)
	for _, branch := range d.branches {
		low, _ := d.residual.Range(branch.Col)
		cover = matrix.AppendTimes(cover, branch.Col, branch.Floor+1-low)
	}
	d.Best.Offer(cover)
	d.Task.Meter().Spend(d.NumCols() + 100*len(cover) + 6*d.Cols.EntriesOf(cover))
}

func (d *diver) Report(engine.Progress) engine.Report {
	report := engine.Report{Done: d.Done, Prospect: engine.Even}
	switch {
	case d.dives == 0:
		report.Prospect = engine.Specialist
	case d.dives-d.lastFruitful > patience:
		report.Prospect = engine.Slight
	}
	return report
}

func (d *diver) Follow(*engine.Core) bool { return false }

func (d *diver) Close() engine.Counts {
	d.Task.Close()
	return engine.Counts{"dives": d.dives}
}
