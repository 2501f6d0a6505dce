// Package penalty is a local search for a ruled core. It keeps the cost just below the best cover's, and moves to
// whatever breaks the rules least. Each row has a weight on what it lacks or has too much, and that rises for as long
// as the row is broken, so the search cannot rest at a choice that is no cover. This is the row weighting of Gao, Yao,
// Weise and Li, with amounts.
//
// Only the columns whose reduced costs are near 0 move. The others stay as the LP's solution has them.
package penalty

import (
	"math"
	"math/rand/v2"

	"github.com/minic-solver/minic/internal/base/heap"
	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce"
)

// Kind is the search. To users it is the walk. Among equations, nearly every move breaks more than it mends.
var Kind = engine.Kind{
	Name: "walk", Role: engine.Improves, Accepts: engine.RuledRows, NeedsPrices: true,
	Suits: func(core *engine.Core) bool { return core.Root.Branches != nil },
	Pays:  func(core *engine.Core) bool { return !core.IsNested() && 4*core.Equations() < core.NumRows() },
	Start: func(core *engine.Core) engine.Engine {
		return &walker{core: core, random: rand.New(rand.NewPCG(core.Seed, 7)), length: firstEpisode}
	},
}

const (
	// An episode ends after so many steps without a better cover. The next is longer, and has other columns.
	firstEpisode, episodeGrowth = 2000, 1.3
	// So many columns move: some for each row, and some more.
	movingPerRow, leastMoving = 4, 300
)

type walker struct {
	core   *engine.Core
	random *rand.Rand
	best   *incumbent.Incumbent // as the episode sees it
	search *search

	length, idle    float64
	episodes, steps int64
}

func (w *walker) Run(_ engine.Turn, meter *work.Meter) {
	for !meter.Exhausted() {
		if w.search == nil || w.idle > w.length {
			w.begin(meter)
			continue
		}
		if cutoff := w.best.Cutoff(); w.search.isCover() && w.search.cost < cutoff {
			w.best.Offer(matrix.Listed(w.search.counts))
			meter.SpendEach(w.core.NumCols()+w.core.Entries()/4, 20)
			w.idle = 0
		}
		w.steps, w.idle = w.steps+1, w.idle+1
		if !w.search.step(w.best.Cutoff()) {
			w.search = nil
		}
		meter.Spend(100)
		if w.search != nil {
			meter.Spend(w.search.takeSteps())
		}
	}
}

// begin starts an episode from the best cover, or else from the LP's solution rounded down.
func (w *walker) begin(meter *work.Meter) {
	c := w.core
	w.episodes, w.idle, w.search = w.episodes+1, 0, nil
	w.length = min(w.length*episodeGrowth, math.MaxInt32)
	start, rounded, isFraction := c.Counts(c.Best.Visible()), make([]int32, c.NumCols()), make([]bool, c.NumCols())
	for _, branch := range c.Root.Branches {
		rounded[branch.Col], isFraction[branch.Col] = branch.Floor, branch.TakeGain > 0
		if !isFraction[branch.Col] {
			rounded[branch.Col]++
		}
	}
	if !c.Best.HasCover() || w.episodes%2 == 1 {
		start = rounded
	}
	moves, box := w.drawMoving(), matrix.NewResidual(c.Matrix)
	for col, count := range start {
		if !moves[col] && !isFraction[col] && count == rounded[col] {
			box.Narrow(int32(col), count, count)
		}
	}
	meter.SpendEach(c.Entries()+10*c.NumCols(), 12)
	if !box.Propagate() {
		return
	}
	rest := reduce.Rest(box, nil)
	w.best = c.Best.Through(rest)
	m := rest.Matrix
	if !m.IsRuled() {
		m = m.AsRuled()
	}
	prices := make([]float64, c.Root.Matrix.NumRows())
	for _, multiplier := range c.Root.Multipliers {
		_, amounts := c.Root.Matrix.Row(multiplier.Row)
		prices[multiplier.Row] = math.Abs(multiplier.Value) * meanOf(amounts)
	}
	var own []float64
	for _, row := range rest.Rows {
		own = append(own, prices[row])
	}
	w.search = newSearch(m, own, w.random)
	for col, count := range m.Counts(rest.Project(matrix.Listed(start))) {
		w.search.move(int32(col), min(count, m.Rules.Repeat[col]))
	}
}

func meanOf(amounts []int64) (mean float64) {
	for _, amount := range amounts {
		mean += float64(amount) / float64(len(amounts))
	}
	return mean
}

// drawMoving marks the columns whose reduced costs are nearest to 0, give or take some chance.
func (w *walker) drawMoving() []bool {
	reduced := w.core.Root.ReducedCosts()
	keys, moves := make([]heap.Item[float64], len(reduced)), make([]bool, len(reduced))
	for col, cost := range reduced {
		distance := math.Abs(cost) + 1e-3*float64(w.core.Cost[col]+1)
		keys[col] = heap.Item[float64]{Index: int32(col), Key: distance * (0.1 + w.random.ExpFloat64())}
	}
	count := (movingPerRow*float64(w.core.NumRows()) + leastMoving) * (0.5 + 1.5*w.random.Float64())
	for queue := heap.Of(keys); queue.Len() > max(len(keys)-int(count), 0); {
		moves[queue.Pop().Index] = true
	}
	return moves
}

func (w *walker) Report(engine.Progress) engine.Report { return engine.Report{Prospect: engine.Even} }

func (w *walker) Follow(*engine.Core) bool { return false }

func (w *walker) Close() engine.Counts {
	return engine.Counts{"episodes": w.episodes, "steps": w.steps}
}
