package penalty

import (
	"math"
	"math/rand/v2"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// rise is what a broken row's weight gains in a step, as a share of the mean price.
const rise = 0.05

// search is one episode.
type search struct {
	*matrix.Matrix
	random *rand.Rand
	counts []int32
	cost   int64
	rows   []row
	cols   []column
	broken members // rows
	taken  members // columns
	clock  int64
	steps  int
}

type row struct {
	given, largest int64
	weight, rise   float64 // for a unit of amount
}

type column struct {
	gain, loss float64 // what the weighted breaches fall by with one more of it, and rise by with one less
	perCost    float64
	movedAt    int64
}

// members is a set of indices.
type members struct{ list, place []int32 }

func (m *members) set(index int32, isMember bool) {
	switch place := m.place[index]; {
	case isMember && place == matrix.Gone:
		m.place[index], m.list = int32(len(m.list)), append(m.list, index)
	case !isMember && place != matrix.Gone:
		last := m.list[len(m.list)-1]
		m.list[place], m.place[last] = last, place
		m.list, m.place[index] = m.list[:len(m.list)-1], matrix.Gone
	}
}

// newSearch takes no column. The prices are of each row's mean amount.
func newSearch(m *matrix.Matrix, prices []float64, random *rand.Rand) *search {
	s := &search{
		Matrix: m, random: random, counts: make([]int32, m.NumCols()), rows: make([]row, m.NumRows()),
		cols: make([]column, m.NumCols()), clock: 100,
	}
	s.broken.place, s.taken.place = matrix.Invert(nil, nil, m.NumRows()), matrix.Invert(nil, nil, m.NumCols())
	meanPrice, meanCost := 1e-9, meanOf(m.Cost)
	for _, price := range prices {
		meanPrice += price / float64(len(prices))
	}
	for col, cost := range m.Cost {
		s.cols[col].perCost = 1 / (float64(cost) + 1e-3*meanCost + 1e-9)
	}
	for i := range int32(m.NumRows()) {
		_, amounts := m.Row(i)
		r, unit := &s.rows[i], max(meanOf(amounts), 1)
		for _, amount := range amounts {
			r.largest = max(r.largest, amount)
		}
		r.weight, r.rise = (prices[i]+0.3*meanPrice)/unit, rise*meanPrice/unit
		s.book(i, r.weight)
		s.broken.set(i, s.breach(i, 0) > 0)
	}
	return s
}

func (s *search) isCover() bool { return len(s.broken.list) == 0 }

func (s *search) takeSteps() int {
	steps := s.steps
	s.steps = 0
	return steps
}

// breach returns what a row lacks, or has too much, if it gets so much.
func (s *search) breach(row int32, given int64) int64 {
	return max(s.Rules.Need[row]-given, 0) + max(max(given, 0)-s.Rules.Most[row], 0)
}

// changes returns what a row's breach falls by with an amount more, and rises by with an amount less.
func (s *search) changes(row int32, given, amount int64) (gain, loss float64) {
	now := s.breach(row, given)
	return float64(now - s.breach(row, given+amount)), float64(s.breach(row, given-amount) - now)
}

// book adds a row's part to the gains and losses of its columns, at some weight.
func (s *search) book(row int32, weight float64) {
	given := s.rows[row].given
	cols, amounts := s.Row(row)
	if s.rows[row].largest == 1 {
		gain, loss := s.changes(row, given, 1)
		s.spread(cols, weight*gain, weight*loss)
		return
	}
	need, most := s.Rules.Need[row], s.Rules.Most[row]
	if largest := s.rows[row].largest; given-largest >= need && given+largest <= most {
		return
	}
	for k, col := range cols {
		gain, loss := s.changes(row, given, amounts[k])
		s.cols[col].gain += float64(weight * gain)
		s.cols[col].loss += float64(weight * loss)
	}
	s.steps += 5 * len(cols)
}

func (s *search) spread(cols []int32, gain, loss float64) {
	if gain == 0 && loss == 0 {
		return
	}
	all := s.cols
	for _, col := range cols {
		c := &all[col]
		c.gain, c.loss = c.gain+gain, c.loss+loss
	}
	s.steps += 10 + len(cols)
}

// move takes a column so many times more.
func (s *search) move(col, times int32) {
	if times == 0 {
		return
	}
	s.counts[col] += times
	s.cost += int64(times) * s.Cost[col]
	s.cols[col].movedAt = s.clock
	s.taken.set(col, s.counts[col] > 0)
	rows, amounts := s.Col(col)
	for k, i := range rows {
		r := &s.rows[i]
		next := r.given + int64(times)*amounts[k]
		if r.largest == 1 {
			oldGain, oldLoss := s.changes(i, r.given, 1)
			gain, loss := s.changes(i, next, 1)
			s.spread(s.Rows.At(i), r.weight*(gain-oldGain), r.weight*(loss-oldLoss))
			r.given = next
		} else {
			s.book(i, -r.weight)
			r.given = next
			s.book(i, r.weight)
		}
		s.broken.set(i, s.breach(i, next) > 0)
	}
	s.steps += 15 * len(rows)
}

// step mends a broken row, brings the cost below the cutoff, and raises the weights. It reports whether it could move.
func (s *search) step(cutoff int64) bool {
	s.clock++
	if !s.isCover() {
		s.mend(s.broken.list[s.random.IntN(len(s.broken.list))])
	}
	for s.cost >= cutoff {
		if len(s.taken.list) == 0 {
			return false
		}
		s.move(s.cheapestToLose(s.taken.list), -1)
	}
	for _, i := range s.broken.list {
		s.rows[i].weight += s.rows[i].rise
		s.book(i, s.rows[i].rise)
	}
	return true
}

func (s *search) mend(row int32) {
	cols := s.Rows.At(row)
	if s.rows[row].given > s.Rules.Most[row] {
		if col := s.cheapestToLose(cols); col != matrix.Gone {
			s.move(col, -1)
		}
		return
	}
	best, highest, rested := int32(matrix.Gone), math.Inf(-1), s.clock-2-s.random.Int64N(3)
	for _, col := range cols {
		c := &s.cols[col]
		merit := c.gain * c.perCost
		isBetter := merit > highest || merit == highest && c.movedAt < s.cols[best].movedAt
		if isBetter && c.movedAt <= rested && s.counts[col] < s.Rules.Repeat[col] {
			best, highest = col, merit
		}
	}
	s.steps += 2 * len(cols)
	if best != matrix.Gone {
		s.move(best, 1)
	}
}

// cheapestToLose returns one of some columns that is taken, or matrix.Gone. Those that have just moved come last.
func (s *search) cheapestToLose(cols []int32) int32 {
	best, lowest := int32(matrix.Gone), math.Inf(1)
	for _, col := range cols {
		c := &s.cols[col]
		merit := c.loss * c.perCost
		if c.movedAt >= s.clock-1 {
			merit = math.MaxFloat64
		}
		if s.counts[col] > 0 && (merit < lowest || merit == lowest && c.movedAt < s.cols[best].movedAt) {
			best, lowest = col, merit
		}
	}
	s.steps += 3 * len(cols)
	return best
}
