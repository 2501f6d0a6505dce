// Package swaps is the local search for rows that need several sets, or may be missed.
//
// It holds a selection within the cap on cost. A move adds a column of a row that lacks some, and removes those that
// lose least for their cost until the cap holds again. Where the row may be missed, the move stands or is undone as in
// simulated annealing. Where it must be covered, the move always stands, and such rows gain weight while they are open.
package swaps

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

const (
	// The temperature falls between these shares of what a typical selected column alone earns.
	hottest, coldest = 0.05, 0.001
	// An episode has so many steps for each selected column at first, and each later one more.
	firstEpisode, episodeGrowth = 10, 1.5
	// So many selected columns are looked at for the cheapest to remove, and so many of a row's for the best to add.
	mostRemovals, mostAdditions = 100, 20
	// A removed column stays out for up to so many steps.
	tenure = 3
	// rise is what an open row that must be covered gains in a step, as a share of the mean price.
	rise = 0.3
)

// heats are the factors of the temperature, of which each episode draws one.
var heats = [...]float64{1, 0.3, 3}

// Kind is the search. To users it is the walk, which serves the plain cores.
var Kind = engine.Kind{
	Name: "walk", Role: engine.Improves, Accepts: engine.CountedRows,
	Start: func(core *engine.Core) engine.Engine {
		return &search{core: core, random: rand.New(rand.NewPCG(core.Seed, 4)), length: firstEpisode}
	},
}

type search struct {
	selection
	core    *engine.Core
	random  *rand.Rand
	rise    float64 // of the penalty of an open row
	touched []int32
	moves   []int32 // of this step: a column that was added, or the complement of one that was removed

	step, episodeEnd     int64
	length               float64
	temperature, cooling float64
}

// begin gives each row that must be covered its price, in units of weight, as its first penalty.
func (s *search) begin(meter *work.Meter) {
	scale, mean, prices := 1.0, 1e-9, s.core.Ascent.Prices()
	if s.core.Misses > 0 && !s.core.IsBudget {
		scale = 1 / s.core.Ascent.Worth()
	}
	for _, price := range prices {
		mean += scale * price / float64(len(prices))
	}
	s.rise = rise * mean
	s.selection = newSelection(s.core.Matrix, func(row int) float64 { return scale*prices[row] + mean })
	meter.SpendEach(s.core.Entries(), 1)
}

func (s *search) Report(engine.Progress) engine.Report {
	return engine.Report{Prospect: engine.Even}
}

func (s *search) Follow(*engine.Core) bool { return false }

func (s *search) Close() engine.Counts { return engine.Counts{"steps": s.step} }

// beginEpisode selects some columns. With little heat the search stays close to them.
func (s *search) beginEpisode(cols []int32, heat float64) {
	for len(s.selected.items) > 0 {
		s.remove(s.selected.items[len(s.selected.items)-1])
	}
	typical := 0.0
	for _, col := range cols {
		s.add(col)
	}
	for _, col := range cols {
		typical += s.cols[col].loss / float64(len(cols))
	}
	steps := s.length * float64(len(cols)+1)
	s.episodeEnd, s.length = s.step+int64(steps), min(s.length*episodeGrowth, 1e6)
	s.temperature, s.cooling = heat*hottest*typical, math.Pow(coldest/hottest/heat, 1/steps)
}

func (s *search) Run(_ engine.Turn, meter *work.Meter) {
	if s.Matrix == nil {
		s.begin(meter)
	}
	var found []int32
	caps := s.CapsBelow(s.core.Best.Cutoff())
	for !meter.Exhausted() && caps.Spent >= 0 && caps.Missed >= 0 {
		if s.step >= s.episodeEnd {
			s.offer(found)
			found = nil
			s.beginEpisode(s.SetsAmong(s.core.Best.Visible()), heats[s.random.IntN(len(heats))])
		}
		s.step++
		s.temperature *= s.cooling
		s.shed(caps.Spent)
		if len(s.open[1].items) == 0 && s.totals.Within(caps) {
			found = append(make([]int32, 0, len(s.selected.items)), s.selected.items...)
			s.work += len(found)
			caps = s.CapsBelow(s.cost())
		} else {
			s.move(caps.Spent)
		}
		meter.Spend(s.work + 50)
		s.work, s.moves = 0, s.moves[:0]
	}
	s.offer(found)
}

// offer takes passes over the whole problem, and so waits for the last of a run of better answers.
func (s *search) offer(found []int32) {
	if found != nil {
		s.core.Best.Offer(found)
	}
}

// cost returns that of the selection's totals which is to be least.
func (s *search) cost() int64 {
	if s.IsBudget {
		return s.totals.Missed
	}
	return s.totals.Spent
}

func (s *search) anyOf(items []int32) int32 { return items[s.random.IntN(len(items))] }

func (s *search) move(budget int64) {
	s.moves = s.moves[:0]
	if musts := &s.open[1]; len(musts.items) > 0 {
		if col, _ := s.bestFor(s.anyOf(musts.items), budget); col >= 0 {
			s.swapIn(col, budget)
		}
		if len(musts.items) > 0 {
			r := &s.rows[s.anyOf(musts.items)]
			r.stake += s.rise
			s.revalue(r, s.rise)
		}
		return
	}
	if len(s.open[0].items) == 0 {
		return
	}
	before, tolerated := s.merit, -s.temperature*s.random.ExpFloat64()
	if col, promise := s.bestFor(s.anyOf(s.open[0].items), budget); col >= 0 && promise >= tolerated {
		s.swapIn(col, budget)
		s.fill(budget)
		if s.merit-before < tolerated {
			s.undo()
		}
	}
}

func (s *search) swapIn(col int32, budget int64) {
	s.add(col)
	s.moves, s.cols[col].tabuUntil = append(s.moves, col), s.step+1+int64(s.random.IntN(2))
	s.touched = s.touched[:0]
	if len(s.selected.items) > mostRemovals {
		s.relieve(col, 0)
		for _, other := range s.touched {
			s.cols[other].relief = 0
		}
	}
	s.shed(budget)
}

func (s *search) undo() {
	for _, move := range slices.Backward(s.moves) {
		if move >= 0 {
			s.remove(move)
		} else {
			s.add(^move)
		}
		s.cols[max(move, ^move)].tabuUntil = 0
	}
}

// shed removes columns until the cap holds.
func (s *search) shed(budget int64) {
	for s.totals.Spent > budget {
		col := s.cheapest(float64(s.totals.Spent - budget))
		s.remove(col)
		s.moves, s.cols[col].tabuUntil = append(s.moves, ^col), s.step+2+int64(s.random.IntN(tenure))
	}
}

// cheapest returns a selected column that loses least for the cost that it frees, up to what is wanted.
func (s *search) cheapest(wanted float64) int32 {
	const tabuFactor, freedShare = 1e9, 0.3 // cost that is freed beyond what is wanted still has some use
	all := s.selected.items
	first := 0
	if len(all) > mostRemovals {
		first = s.random.IntN(len(all) - mostRemovals + 1)
	}
	best, least := all[0], math.Inf(1)
	for _, cols := range [2][]int32{all[first:min(first+mostRemovals, len(all))], s.touched} {
		for _, col := range cols {
			c := &s.cols[col]
			ratio := (c.loss + 1e-9) / min(c.cost, wanted+(c.cost-wanted)*(1-freedShare))
			if c.tabuUntil > s.step {
				ratio = (ratio + 1) * tabuFactor
			}
			if (ratio < least || ratio == least && c.tabuUntil < s.cols[best].tabuUntil) && s.selected.has(col) {
				best, least = col, ratio
			}
		}
		s.work += 4 * len(cols)
	}
	return best
}

// fill spends what a move has left of the cap, on columns of a few open rows.
func (s *search) fill(budget int64) {
	const rowsTried = 3
	for s.totals.Spent < budget && len(s.open[0].items) > 0 {
		best, most := int32(-1), 0.0
		for range rowsTried {
			for _, col := range s.someOf(s.anyOf(s.open[0].items)) {
				if s.totals.Spent+s.spending[col] <= budget && s.mayAdd(col) {
					if ratio := s.gain(col) / s.cols[col].cost; ratio > most {
						best, most = col, ratio
					}
				}
			}
		}
		if best < 0 {
			return
		}
		s.add(best)
		s.moves = append(s.moves, best)
	}
}

func (s *search) mayAdd(col int32) bool {
	return s.cols[col].tabuUntil <= s.step && !s.selected.has(col)
}

func (s *search) someOf(row int32) []int32 {
	cols := s.SetsOf(row)
	if len(cols) > mostAdditions {
		first := min(max(s.random.IntN(len(cols)+mostAdditions)-mostAdditions, 0), len(cols)-mostAdditions)
		cols = cols[first : first+mostAdditions]
	}
	s.work += 2 * len(cols)
	return cols
}

// relieve notes how much less each selected column would lose with one more, and returns what that earns.
// With an offset of 0 the column is selected already.
func (s *search) relieve(col, offset int32) (gain float64) {
	for _, i := range s.Cols.At(col) {
		r := &s.rows[i]
		after := r.times + offset
		if after > r.need+1 {
			continue
		}
		credit := r.credit(after)
		gain += credit
		if after > r.need {
			for _, holder := range s.holdersOf(r) {
				c := &s.cols[holder]
				if c.relief == 0 {
					s.touched = append(s.touched, holder)
				}
				c.relief += r.stake
			}
		}
	}
	s.work += 8 + 5*int(s.Cols.Size(col))
	return gain
}

// bestFor returns the row's column whose move promises most, and how much, or −1. Cost that must be
// freed is charged at the rate of the cheapest removal, less what the column's neighbours would save on that.
func (s *search) bestFor(row int32, budget int64) (best int32, most float64) {
	rate, spare := 0.0, float64(budget-s.totals.Spent)
	s.touched = s.touched[:0]
	if len(s.selected.items) > 0 {
		col := s.cheapest(math.MaxFloat32)
		rate = s.cols[col].loss / s.cols[col].cost
	}
	best, most = -1, math.Inf(-1)
	for _, col := range s.someOf(row) {
		if !s.mayAdd(col) || s.spending[col] > budget {
			continue
		}
		s.touched = s.touched[:0]
		promise := s.relieve(col, 1) - rate*max(s.cols[col].cost-spare, 0)
		for _, other := range s.touched {
			c := &s.cols[other]
			if saved := rate*c.cost - (c.loss - c.relief); saved > 0 && c.tabuUntil <= s.step {
				promise += saved
			}
			c.relief = 0
		}
		if promise > most || promise == most && s.cols[col].tabuUntil < s.cols[best].tabuUntil {
			best, most = col, promise
		}
	}
	return best, most
}
