package gains

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/kernel"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/descent"
)

// shared is the core as bits, for all threads.
type shared struct {
	whole     *table
	holdersOf []bitset.Set // by row
}

type search struct {
	*engine.Core
	*descent.Pace
	bits kernel.Bits
	*shared
	cheapest   int64
	unicost    bool
	take, drop []int32
	levels     []*level
	skimmer    *skimmer // if it is one's

	// Scratch, which no node needs once it has branched.
	gains, places, order, tally []int32
	last                        ending
}

// level is what a node keeps while its branches are searched.
type level struct {
	table
	all, mask []uint32
	gains     []int32
}

func newSearch(core *engine.Core, whole *shared) *search {
	s := &search{
		Core: core, bits: kernel.AvailableBits()[0], shared: whole, cheapest: slices.Min(core.Cost),
		tally: make([]int32, core.NumRows()+1),
	}
	s.unicost = s.cheapest == slices.Max(core.Cost)
	for _, buffer := range []*[]int32{&s.gains, &s.places, &s.order, &s.last.gains, &s.last.places} {
		*buffer = make([]int32, padded(core.NumCols()))
	}
	s.last.holders = bitset.New(core.NumCols())
	for i := range s.last.masks {
		s.last.masks[i] = make([]uint32, s.whole.planes)
	}
	return s
}

func (s *search) level(depth int) *level {
	if depth == len(s.levels) {
		s.levels = append(s.levels, &level{mask: make([]uint32, s.whole.planes)})
	}
	return s.levels[depth]
}

func (s *search) explore(sub engine.Subproblem, pace *descent.Pace) {
	s.Pace, s.take, s.drop = pace, append(s.take[:0], sub.Take...), append(s.drop[:0], sub.Drop...)
	l := s.level(0)
	l.resize(s.whole.rows, len(s.whole.cols))
	copy(l.words, s.whole.words)
	l.cols, l.rowAt = s.whole.cols, s.whole.rowAt
	l.all = l.table.all(l.all)
	for _, col := range sub.Take {
		l.without(l.all, l.all, col)
	}
	for _, col := range sub.Drop {
		l.drop(col)
	}
	s.visit(1, &l.table, l.all, count(l.all), s.CostOf(sub.Take))
}

func (s *search) offer(more ...int32) { s.Best.Offer(slices.Concat(s.take, more)) }

// visit searches for covers of so many open rows of a table.
func (s *search) visit(depth int, t *table, mask []uint32, open int32, spent int64) {
	budget := s.Best.Cutoff() - 1 - spent
	if open == 0 && budget >= 0 {
		s.offer()
	}
	s.Visit(20 + len(t.words)/8)
	if open == 0 || budget < s.cheapest {
		return
	}
	picks, gains := int32(min(budget/s.cheapest, int64(open))), s.gains[:padded(len(t.cols))]
	most := s.bits.Overlaps(t.words, mask, gains)
	shortfall := int64(open) - int64(picks-1)*int64(most) // the least gain of a column in a cover
	if shortfall > int64(most) {
		return
	}
	if picks <= 3 {
		s.finish(t, mask, open, picks, most, budget)
		return
	}
	order := s.sorted(t, s.places[:s.bits.Above(s.places, gains, int32(max(shortfall-1, 0)))], most, budget)
	branches := s.countBranches(t, order, open, picks, budget)
	s.Spend(4 * len(order))
	if branches == 0 {
		return
	}
	order, branches = s.preferShortRow(t, order, mask, picks, branches)
	if branches == 0 {
		return
	}
	l := s.level(depth)
	l.fill(&s.bits, t, order, mask, open)
	l.nameRows(t, mask)
	l.all, l.gains = l.table.all(l.all), matrix.AppendMapped(l.gains[:0], order[:branches], gains)
	s.Spend(len(order)*(2+t.planes) + int(open))
	if s.skimmer != nil {
		s.skimmer.skim(depth, l, spent, picks == 4)
	} else {
		s.branch(depth, l, spent)
	}
}

func (s *search) branch(depth int, l *level, spent int64) {
	taken, dropped, skipped := len(s.take), len(s.drop), int32(s.Skips(len(l.gains)))
	for i, gain := range l.gains {
		at, col := int32(i), l.cols[i]
		mask := l.without(l.mask, l.all, at)
		l.drop(at)
		if at >= skipped {
			rest := l.from(at)
			s.take = append(s.take, col)
			if s.IsPaused() {
				s.leave()
			} else {
				s.visit(depth+1, &rest, mask, l.rows-gain, spent+s.Cost[col])
			}
			s.take = s.take[:taken]
		}
		s.drop = append(s.drop, col)
		if at >= skipped && i < len(l.gains)-1 && s.Pauses() && (depth > 1 || !s.Peels()) {
			s.leave()
			break
		}
	}
	s.drop = s.drop[:dropped]
}

func (s *search) leave() {
	s.Leave(func() engine.Subproblem {
		return engine.Subproblem{Take: slices.Clone(s.take), Drop: slices.Clone(s.drop)}
	})
}
