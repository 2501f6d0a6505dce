package eject

import (
	"math"
	"math/rand/v2"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// Money is scaled so that the mean price is meanPrice, and is capped at richest.
// A column has under 2^26 rows, so no sum of penalties reaches 2^63.
const meanPrice, richest = 1 << 14, 1 << 36

// The slots of a row that no column covers, and of one that several do. A row with one owner has that column's slot.
const openSlot, sharedSlot, firstColumnSlot = 0, 1, 2

// fullHeat is the heat at which penalties rise as their style says. Each cover cools a search.
const fullHeat = 1 << 10

// style is a way to search.
type style struct {
	perRow int     // how many columns of each row take part
	rise   float64 // by what share of a price the penalty of a stubborn row rises
	tenure int     // the most steps for which a removed column is barred
	// The least heat, or 0 for no cooling. Bold moves bring a first cover soon, and gentle ones a better.
	coldest int64
	forced  bool // the best move is made even at a loss
}

// search holds a selection that need not cover. It lowers the selection's cost plus the penalties of the open rows.
type search struct {
	style
	matrix *matrix.Matrix
	tour   *tour // or nil
	random *rand.Rand

	rows   []row
	books  []rowBook
	slots  []slot
	cols   []column
	open   []int32
	owners []int32 // scratch: slots

	cost, bestCost int64
	best           []int32
	step, heat     int64
	work           int
}

// row is what judging a move reads, and rowBook the rest.
type row struct {
	penalty int64
	slot    int32
	times   int32
}

type rowBook struct {
	price, rise int64
	owners      int32 // the exclusive or of the selected columns
	place       int32 // in open
}

type slot struct {
	profit  int64 // of a selected column: the penalties of the rows that it alone covers, less its cost
	overlap int64 // scratch: how much of that a candidate would take over
}

type column struct {
	cost        int64
	barredUntil int64
}

func newSearch(m *matrix.Matrix, prices []float64, how style, seed uint64) *search {
	s := &search{
		style: how, heat: fullHeat, matrix: m, random: rand.New(rand.NewPCG(seed, 2)), bestCost: math.MaxInt64,
		open: matrix.Identity(m.NumRows()),
		rows: make([]row, m.NumRows()), books: make([]rowBook, m.NumRows()), cols: make([]column, m.NumCols()),
		slots: make([]slot, firstColumnSlot+m.NumCols()), owners: make([]int32, m.Cols.Longest()+1),
	}
	total := 1e-9
	for _, price := range prices {
		total += price
	}
	scale := meanPrice * float64(len(prices)) / total
	for col, cost := range m.Cost {
		s.cols[col].cost = int64(min(float64(cost)*scale, richest/2))
	}
	for i, price := range prices {
		price = min(price*scale, richest/2)
		s.books[i] = rowBook{price: int64(price), rise: 1 + int64(how.rise*max(price/4, meanPrice)), place: int32(i)}
		s.rows[i].penalty = int64(price) + meanPrice/50
	}
	return s
}

// run searches until the meter is exhausted, and reports whether it improved on its own best cover.
func (s *search) run(meter *work.Meter) (improved bool) {
	for !meter.Exhausted() {
		if len(s.open) > 0 {
			s.move()
		} else {
			improved = s.keepIfBest() || improved
			s.relent()
			if s.coldest > 0 {
				s.heat = max(s.heat*4/5, s.coldest)
			}
		}
		meter.Spend(s.work + 30)
		s.work = 0
	}
	return improved
}

func (s *search) keepIfBest() bool {
	if s.cost >= s.bestCost {
		return false
	}
	s.best, s.bestCost = s.best[:0], s.cost
	for _, r := range s.rows {
		if r.slot >= firstColumnSlot && s.slots[r.slot].overlap == 0 {
			s.best, s.slots[r.slot].overlap = append(s.best, r.slot-firstColumnSlot), 1
		}
	}
	for _, col := range s.best {
		s.slots[firstColumnSlot+col].overlap = 0
	}
	s.work += 3 * len(s.rows)
	return true
}

// relent moves every penalty back towards its price, and removes the columns that no longer pay.
func (s *search) relent() {
	const keptTenths = 9
	for i := range s.rows {
		r := &s.rows[i]
		cut := (r.penalty-s.books[i].price)*(10-keptTenths)/10 + 1
		cut = min(cut, r.penalty-1)
		r.penalty -= cut
		s.slots[r.slot].profit -= cut
	}
	for i := range s.rows {
		s.removeIfUnprofitable(s.rows[i].slot)
	}
	s.work += 5 * len(s.rows)
}

func (s *search) move() {
	s.step++
	stubborn := s.open[s.random.IntN(len(s.open))]
	best, gain := s.bestFor(stubborn)
	if best >= 0 && (gain > 0 || s.forced) {
		for _, owner := range s.add(best) {
			s.removeIfUnprofitable(owner)
		}
		if !s.forced || len(s.open) == 0 {
			return
		}
		stubborn = s.open[s.random.IntN(len(s.open))]
	}
	r, book := &s.rows[stubborn], &s.books[stubborn]
	rise := book.rise + max(r.penalty-book.price, 0)>>8 // the last term reaches a column of any cost in the end
	r.penalty = min(r.penalty+max(rise*s.heat/fullHeat, 1), richest)
}

// bestFor returns the row's column that gains most, with the removals that it allows, or −1.
func (s *search) bestFor(stubborn int32) (best int32, bestGain int64) {
	if s.tour != nil {
		return s.bestOnTour(stubborn)
	}
	best, bestGain = -1, math.MinInt64
	rows, slots, owners := s.rows, s.slots, s.owners
	for _, col := range s.matrix.Rows.At(stubborn) {
		if s.cols[col].barredUntil > s.step {
			continue
		}
		own, count := s.matrix.Cols.At(col), 0
		slots[openSlot].overlap, slots[sharedSlot].overlap = 1, 1
		for _, i := range own {
			r := &rows[i]
			before := slots[r.slot].overlap
			slots[r.slot].overlap, owners[count] = before+r.penalty, r.slot
			if before == 0 {
				count++
			}
		}
		gain := slots[openSlot].overlap - 1 - s.cols[col].cost
		for _, owner := range owners[:count] {
			o := &slots[owner]
			gain, o.overlap = gain+max(o.overlap-o.profit, 0), 0
		}
		if gain > bestGain {
			best, bestGain = col, gain
		}
		s.work += 8 + 3*len(own)/2 + 2*count
	}
	return best, bestGain
}

// add selects a column, and returns the slots of those that it takes rows from.
func (s *search) add(col int32) []int32 {
	owners, profit := s.owners[:0], -s.cols[col].cost
	for _, i := range s.matrix.Cols.At(col) {
		r, book := &s.rows[i], &s.books[i]
		switch r.times {
		case 0:
			last := s.open[len(s.open)-1]
			s.open[book.place], s.books[last].place = last, book.place
			s.open, r.slot, profit = s.open[:len(s.open)-1], firstColumnSlot+col, profit+r.penalty
		case 1:
			s.slots[r.slot].profit -= r.penalty
			owners, r.slot = append(owners, r.slot), sharedSlot
		}
		r.times, book.owners = r.times+1, book.owners^col
	}
	s.slots[firstColumnSlot+col].profit = profit
	s.cost += s.matrix.Cost[col]
	s.work += 8 * int(s.matrix.Cols.Size(col))
	return owners
}

// removeIfUnprofitable also removes a free column that owns no row, so that each selected column owns one.
func (s *search) removeIfUnprofitable(owner int32) {
	col := owner - firstColumnSlot
	if col < 0 || s.slots[owner].profit > 0 {
		return
	}
	for _, i := range s.matrix.Cols.At(col) {
		r, book := &s.rows[i], &s.books[i]
		r.times, book.owners = r.times-1, book.owners^col
		switch r.times {
		case 0:
			r.slot, book.place, s.open = openSlot, int32(len(s.open)), append(s.open, i)
		case 1:
			r.slot = firstColumnSlot + book.owners
			s.slots[r.slot].profit += r.penalty
		}
	}
	s.slots[owner].profit = 1 // it may be listed again
	s.cols[col].barredUntil = s.step + 1 + int64(s.random.IntN(s.tenure))
	s.cost -= s.matrix.Cost[col]
	s.work += 8 * int(s.matrix.Cols.Size(col))
}
