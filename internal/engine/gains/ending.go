package gains

import (
	"math/bits"

	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/matrix"
)

// worthASieve is how many pairs of picks repay its making.
const worthASieve = 60

// ending is the scratch of finish.
type ending struct {
	strong        table
	gains, places []int32
	holders       bitset.Set
	masks         [4][]uint32
	sieve         sieve
	tried         int   // the pairs of first picks so far
	lastFloor     int32 // the last of three picks has a greater gain
}

// finish searches the last three picks, which are nearly all of the tree, with no sorting. The first of three covers
// a third of the open rows, and the second half of the rest. Few columns are strong enough to be either.
func (s *search) finish(t *table, mask []uint32, open, picks, most int32, budget int64) {
	if most == open {
		s.takeLast(t, mask, budget)
	}
	if picks == 1 {
		return
	}
	e, floor := &s.last, (open-1)/picks
	if picks == 3 {
		e.lastFloor = max(open-2*most-1, 0)
		floor = min(floor, max(open-most-1, 0)/2)
	}
	strong := s.places[:s.bits.Above(s.places, s.gains[:padded(len(t.cols))], floor)]
	s.Spend(len(t.cols)/4 + len(strong)*(4+t.planes))
	if picks == 3 {
		e.strong.fill(&s.bits, t, strong, mask, open)
		e.masks[0], e.sieve.isReady, e.tried = e.strong.all(e.masks[0]), false, 0
	}
	for i, first := range strong {
		rest := open - s.gains[first]
		if s.gains[first]*picks < open || rest == 0 {
			continue
		}
		if picks == 3 {
			s.finishTwo(t, mask, strong, int32(i), rest, budget)
		} else {
			s.takeLast(t, t.without(e.masks[2], mask, first), budget, first)
		}
	}
}

// finishTwo goes on from one of the strong columns, which leaves so many rows open, and then drops it.
func (s *search) finishTwo(t *table, mask []uint32, strong []int32, first, open int32, budget int64) {
	e, gains := &s.last, s.last.gains[:padded(len(strong))]
	most := s.bits.Overlaps(e.strong.words, e.strong.without(e.masks[1], e.masks[0], first), gains)
	e.strong.drop(first)
	s.Visit(20 + len(e.strong.words)/8)
	if 2*most < open {
		return
	}
	seconds := e.places[:s.bits.Above(e.places, gains, (open-1)/2)]
	e.tried += len(seconds)
	if e.tried > worthASieve && !e.sieve.isReady {
		lasts := s.order[:s.bits.Above(s.order, s.gains[:padded(len(t.cols))], e.lastFloor)]
		e.sieve.lasts.fill(&s.bits, t, lasts, mask, e.strong.rows)
		e.sieve.prepare()
		s.Spend(500 + len(lasts)*(10+t.planes))
	}
	mask = t.without(e.masks[2], mask, strong[first])
	if most == open {
		s.takeLast(t, mask, budget, strong[first])
	}
	left := firstRows(e.masks[1], e.strong.planes, 1)
	s.Spend(10 * len(seconds))
	for _, second := range seconds {
		if gains[second] < open && e.sieve.passes(left&^firstRows(e.strong.column(second), e.strong.planes, lanes)) {
			s.takeLast(t, t.without(e.masks[3], mask, strong[second]), budget, strong[first], strong[second])
		}
	}
}

// takeLast offers some columns of a table with each column of the core that covers all that they leave open, if the
// budget allows.
func (s *search) takeLast(t *table, mask []uint32, budget int64, places ...int32) {
	for _, at := range places {
		budget -= s.Cost[t.cols[at]]
	}
	s.Spend(20 + 2*len(s.last.holders))
	if budget < s.cheapest || !s.findHolders(t, mask) {
		return
	}
	for col := range s.last.holders.All() {
		s.Spend(10)
		if s.Cost[col] <= budget {
			cover := append(matrix.AppendMapped(nil, places, t.cols), col)
			if s.CostOf(cover)+s.CostOf(s.take) < s.Best.Cutoff() {
				s.offer(cover...)
			}
		}
	}
}

// findHolders intersects the rows of a mask, which is not empty, four at a time. It reports whether any column is left.
func (s *search) findHolders(t *table, mask []uint32) bool {
	var batch [4]bitset.Set
	holders, filled := s.last.holders, 0
	from := bitset.Set(nil)
	for plane, word := range mask {
		for ; word != 0; word &= word - 1 {
			batch[filled&3] = s.holdersOf[t.rowAt[plane<<5+bits.TrailingZeros32(word)]]
			filled++
			if filled == 1 {
				from = batch[0]
			} else if filled&3 == 0 {
				if !holders.Intersect(from, &batch) {
					return false
				}
				from = holders
			}
		}
	}
	for i := filled; i < len(batch); i++ {
		batch[i] = from
	}
	return holders.Intersect(from, &batch)
}
