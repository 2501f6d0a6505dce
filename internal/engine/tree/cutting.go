package tree

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/relax/cuts"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// Rounds of cuts at the root share the tree's turns with the search. Their gain is what about the later half of their
// work has added to the bound, over the gap that is left. The greater it is, the more of the turns they get.
const (
	weakGain, strongGain, decisiveGain = 0.03, 0.25, 1.0
	// firstRounds show what the cuts can do: one without any, and two with.
	firstRounds = 3
	// worthAdopting is the share of the search's gap that cuts must close, since they make every node dearer.
	worthAdopting = 0.15
	// With mostOfTheGap closed, the tree claims the lead.
	mostOfTheGap = 0.6
	// A search that looks set to grow less than smallGrowth hardly needs cuts. One past vastGrowth loses nothing by
	// starting over.
	smallGrowth, vastGrowth = 30, 1e3
)

// cutter is the rounds of cuts.
type cutter struct {
	pool *cuts.Pool
	// The first round has no cuts. The search has those of the adopted one.
	first, adopted, last cuts.Standing
	cutting              work.Units
	older, newer         reading
	isSpent              bool
}

// reading is the LP's value after some work. Two are kept, taken as the work grows by half.
type reading struct {
	used  work.Units
	value float64
}

// mayCut reports whether there may be more cuts. They would single out some images of a symmetric core, and so are left
// out there.
func (p *prover) mayCut() bool {
	return !p.isSpent && !p.isSymmetric() && !p.core.IsRuled() && p.core.NumRows() <= defaultLimits.simplexRows
}

// goesFirst reports whether the search is to wait for the pool's first LP, which it would otherwise solve again.
func (p *prover) goesFirst() bool {
	return p.last.Rounds == 0 && !p.isQuick() && len(p.core.Limits) == 0
}

// isQuick reports whether the search would use a tableau.
func (p *prover) isQuick() bool { return lp.IsQuick(p.core.Matrix) }

func (p *prover) gapAbove(value float64) float64 {
	return max(float64(p.core.Best.Cutoff()-1)-value, 0.01)
}

// closedAbove returns the share of the gap above a value that the cuts have closed.
func (p *prover) closedAbove(value float64) float64 {
	return (p.last.Value - value) / p.gapAbove(value)
}

// cutGain is 0 until it is known, and once the cuts are spent.
func (p *prover) cutGain() float64 {
	if !p.mayCut() || p.last.Rounds < 2 {
		return 0
	}
	return (p.last.Value - p.older.value) / p.gapAbove(p.last.Value)
}

// awaitsRounds reports whether the cuts have yet to show what they can do, on a core that is sparse enough to expect
// something.
func (p *prover) awaitsRounds() bool {
	return p.mayCut() && p.last.Rounds < firstRounds && p.isSparse()
}

func (p *prover) isSparse() bool {
	const short, rowsPerEntry = 8, 32 // of a column
	return p.core.Entries()/p.core.NumCols() <= max(short, p.core.NumRows()/rowsPerEntry)
}

// mayCloseByCuts reports whether the gap is so narrow that the first rounds deserve a hearing.
func (p *prover) mayCloseByCuts(progress engine.Progress) bool {
	const narrowGap, patience = 20, 500 * work.Millisecond
	return p.awaitsRounds() && progress.Own < patience &&
		p.core.Best.Cutoff()-progress.Bound <= progress.Bound/narrowGap
}

// cuttingOwed returns the work that the cuts have yet to get. Most problems are proved before they get any.
func (p *prover) cuttingOwed(progress engine.Progress) work.Units {
	// Cuts know nothing of a limit, and seldom close the gap that it makes.
	const headStart, limitedHeadStart = 60 * work.Millisecond, 300 * work.Millisecond
	searching, due := progress.Own-p.cutting, work.Units(0)
	switch gain := p.cutGain(); {
	case !p.mayCut():
	case p.goesFirst():
		due = work.Unlimited
	case progress.Proving < headStart, len(p.core.Limits) > 0 && searching < limitedHeadStart:
	case gain >= decisiveGain:
		due = 6 * searching
	case gain >= strongGain:
		due = 3 * searching / 2
	case p.awaitsRounds() && p.search.Growth() > smallGrowth:
		due = max(searching, progress.Proving/4)
	case gain >= weakGain && p.search.Growth() > vastGrowth:
		due = searching
	case p.awaitsRounds():
		due = searching / 8
	case p.isSparse():
		due = searching / 32
	default:
		due = searching / 256
	}
	return due - p.cutting
}

// cutWhileOwed works on rounds until they have had their due, and reports whether the search is to have the rest of the
// turn.
func (p *prover) cutWhileOwed(progress engine.Progress, meter *work.Meter) bool {
	for owed := p.cuttingOwed(progress); owed > 0; owed = p.cuttingOwed(progress) {
		before := meter.Used()
		meter.Within(min(max(owed, work.Millisecond), meter.Left()), p.cut)
		if meter.Exhausted() {
			return false
		}
		progress.Own += meter.Used() - before
	}
	return p.last.Bound < p.core.Best.Cutoff()
}

// cut works on one round.
func (p *prover) cut(meter *work.Meter) {
	if p.pool == nil {
		p.pool = cuts.NewPool(p.core.Matrix, p.core.Best.Cutoff(), p.core.Ascent, p.core.Proof)
	}
	before := meter.Used()
	p.isSpent = !p.pool.Advance(meter) || p.pool.Bound >= p.core.Best.Cutoff()
	if !p.goesFirst() {
		p.cutting += meter.Used() - before
	}
	if p.pool.Rounds == p.last.Rounds {
		return
	}
	p.last = p.pool.Standing
	p.core.Witness.CheckCuts("tree, zero-half cuts", p.last.Binding)
	switch now := (reading{p.cutting, p.last.Value}); {
	case p.last.Rounds == 1:
		p.first, p.older, p.newer = p.last, now, now
	case 2*now.used >= 3*p.newer.used:
		p.older, p.newer = p.newer, now
	}
}

// adoptCuts starts the search anew with the cuts, if they have closed much more of the gap. A large core's also gets
// the pool's basis.
func (p *prover) adoptCuts() {
	closed := p.closedAbove(max(p.adopted.Value, p.first.Value))
	lacksBasis := p.adopted.Rounds == 0 && p.last.Rounds > 0 && !p.isQuick() && p.search.Nodes() == 0
	if closed < worthAdopting && !lacksBasis || p.isSymmetric() {
		return
	}
	p.adopted = p.last
	if closed < worthAdopting {
		p.adopted = p.first
	}
	p.restart(closed >= 2*worthAdopting || p.search.Growth() > vastGrowth)
	if open := p.search.frontier.open; len(open) > 0 && !p.isQuick() {
		open[0].relaxation = p.adopted.Basis
	}
}
