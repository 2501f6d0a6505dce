package swaps

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// selection is some columns, and what each is worth to the rows.
type selection struct {
	*matrix.Matrix
	spending, weights []int64
	rows              []row
	holders           []int32 // for each row, from its start on: the selected columns
	cols              []column
	selected          pool
	open              [2]pool // the rows that lack columns: those that may be missed, and those that must not
	totals            matrix.Totals
	merit             float64 // the sum of all credits
	work              int
}

type row struct {
	stake       float64 // its weight or, if it must be covered, a penalty
	times, need int32
	start       int32
	isMust      bool
}

// credit returns what the row's nth column earns. Where only the full need counts, the last earns nearly all.
func (r *row) credit(nth int32) float64 {
	switch {
	case nth > r.need:
		return 0
	case nth == r.need || r.isMust:
		return r.stake
	}
	return r.stake / 8
}

type column struct {
	// Of a selected one: what removing it would lose, and as scratch, how much less after another is added.
	loss, relief float64
	cost         float64
	tabuUntil    int64
}

// pool is a set with quick insertion, removal and random choice.
type pool struct{ items, place []int32 }

func newPool(n int) pool { return pool{place: matrix.Invert(nil, nil, n)} }

func (p *pool) has(item int32) bool { return p.place[item] != matrix.Gone }

func (p *pool) add(item int32) { p.place[item], p.items = int32(len(p.items)), append(p.items, item) }

func (p *pool) remove(item int32) {
	last := p.items[len(p.items)-1]
	p.items[p.place[item]], p.place[last] = last, p.place[item]
	p.items, p.place[item] = p.items[:len(p.items)-1], matrix.Gone
}

func newSelection(m *matrix.Matrix, penalty func(row int) float64) selection {
	s := selection{
		Matrix: m, spending: m.Spending(), weights: m.Weights(),
		rows: make([]row, m.NumRows()), holders: make([]int32, m.Entries()), cols: make([]column, m.NumSets()),
		selected: newPool(m.NumSets()), open: [2]pool{newPool(m.NumRows()), newPool(m.NumRows())},
	}
	start := int32(0)
	for i, weight := range s.weights {
		r := &s.rows[i]
		*r = row{stake: float64(weight), need: m.NeedOf(int32(i)), start: start, isMust: weight == matrix.Must}
		if r.isMust {
			r.stake = penalty(i)
		}
		s.totals.Missed += max(weight, 0)
		s.openOf(r).add(int32(i))
		start += m.Rows.Size(int32(i))
	}
	for col, cost := range s.spending {
		s.cols[col].cost = float64(cost) + 1e-9
	}
	return s
}

func (s *selection) openOf(r *row) *pool {
	if r.isMust {
		return &s.open[1]
	}
	return &s.open[0]
}

func (s *selection) holdersOf(r *row) []int32 { return s.holders[r.start : r.start+r.times] }

func (s *selection) revalue(r *row, change float64) {
	if change != 0 {
		for _, holder := range s.holdersOf(r) {
			s.cols[holder].loss += change
		}
	}
}

func (s *selection) add(col int32) {
	loss := 0.0
	for _, i := range s.Cols.At(col) {
		r := &s.rows[i]
		if r.times <= r.need {
			credit := r.credit(r.times + 1)
			s.revalue(r, credit-r.credit(r.times))
			loss += credit
		}
		s.holders[r.start+r.times] = col
		r.times++
		if r.times == r.need {
			s.openOf(r).remove(i)
			s.totals.Missed -= max(s.weights[i], 0)
		}
	}
	s.selected.add(col)
	s.cols[col].loss, s.merit, s.totals.Spent = loss, s.merit+loss, s.totals.Spent+s.spending[col]
	s.work += 20 + 8*int(s.Cols.Size(col))
}

func (s *selection) remove(col int32) {
	for _, i := range s.Cols.At(col) {
		r := &s.rows[i]
		holders := s.holdersOf(r)
		holders[slices.Index(holders, col)] = holders[len(holders)-1]
		if r.times == r.need {
			s.openOf(r).add(i)
			s.totals.Missed += max(s.weights[i], 0)
		}
		r.times--
		if r.times <= r.need {
			credit := r.credit(r.times + 1)
			s.revalue(r, r.credit(r.times)-credit)
			s.merit -= credit
		}
	}
	s.selected.remove(col)
	s.totals.Spent -= s.spending[col]
	s.work += 20 + 10*int(s.Cols.Size(col))
}

// gain returns what adding a column would earn.
func (s *selection) gain(col int32) (gain float64) {
	for _, i := range s.Cols.At(col) {
		r := &s.rows[i]
		gain += r.credit(r.times + 1)
	}
	s.work += 2 * int(s.Cols.Size(col))
	return gain
}
