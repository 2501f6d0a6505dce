package eject

import (
	"math"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// tour visits every column, so that each differs little from the last. Among sites on a map, the columns of one row
// then lie in a few stretches of it, and judging one after another takes only the rows that they gain and lose.
type tour struct {
	cols    []int32      // by stop
	stopsOf matrix.Lists // by row
	changes []int32      // the rows that each stop gains, and then the complements of those that it loses
	ends    []int        // by stop: of its changes
}

// newTour goes on to the most similar column each time. It returns nil if the columns are too unlike, or the meter is
// stopped.
func newTour(m *matrix.Matrix, meter *work.Meter) *tour {
	const trial, worthwhile = 100, 0.8 // stops; and changes for each of their entries
	t, g := new(tour), guide{Matrix: m, shared: make([]int32, m.NumCols()), isVisited: make([]bool, m.NumCols())}
	var last []int32
	for col, entries := int32(0), 0; int(col) < m.NumCols(); col = g.after(col, meter) {
		rows := m.Cols.At(col)
		t.changes = appendMissing(appendMissing(t.changes, rows, last, 0), last, rows, -1)
		t.cols, t.ends, last, entries = append(t.cols, col), append(t.ends, len(t.changes)), rows, entries+len(rows)
		isTried := len(t.cols) >= min(trial, m.NumCols())
		if isTried && float64(len(t.changes)) > worthwhile*float64(entries) || meter.Stopped() {
			return nil
		}
	}
	inOrder := new(matrix.Matrix)
	m.SubInto(inOrder, matrix.Identity(m.NumRows()), m.NumRows(), t.cols)
	t.stopsOf = inOrder.Rows
	meter.SpendEach(m.Entries(), 15)
	return t
}

// appendMissing appends the rows of one ascending list that another lacks, with some bits flipped.
func appendMissing(changes, rows, others []int32, flipped int32) []int32 {
	for _, row := range rows {
		for len(others) > 0 && others[0] < row {
			others = others[1:]
		}
		if len(others) == 0 || others[0] != row {
			changes = append(changes, row^flipped)
		}
	}
	return changes
}

type guide struct {
	*matrix.Matrix
	isVisited []bool
	first     int32   // no earlier column is unvisited
	shared    []int32 // scratch
}

// after visits a column, and returns the nearest unvisited one, by a sample of its rows. In the end that is the number
// of columns.
func (g *guide) after(col int32, meter *work.Meter) int32 {
	const sample = 48
	for g.isVisited[col] = true; int(g.first) < g.NumCols() && g.isVisited[g.first]; {
		g.first++
	}
	rows, nearest, best := g.Cols.At(col), g.first, int64(math.MinInt64)
	stride := 1 + len(rows)/sample
	for i := 0; i < len(rows); i += stride {
		for _, other := range g.Rows.At(rows[i]) {
			g.shared[other]++
		}
	}
	for i := 0; i < len(rows); i += stride {
		others := g.Rows.At(rows[i])
		for _, other := range others {
			if count := g.shared[other]; count > 0 {
				likeness := 2*int64(stride)*int64(count) - int64(g.Cols.Size(other))
				if likeness > best && !g.isVisited[other] {
					nearest, best = other, likeness
				}
				g.shared[other] = 0
			}
		}
		meter.Spend(10 + 2*len(others))
	}
	return nearest
}

// bestOnTour is bestFor. An overlap is kept 1 too high, so that it shows whether its slot is listed.
func (s *search) bestOnTour(stubborn int32) (best int32, bestGain int64) {
	best, bestGain = -1, math.MinInt64
	t, rows, slots, owners, last := s.tour, s.rows, s.slots, s.owners[:0], int32(-1)
	for _, stop := range t.stopsOf.At(stubborn) {
		col := t.cols[stop]
		if s.cols[col].barredUntil > s.step {
			continue
		}
		changes := s.matrix.Cols.At(col)
		if last >= 0 && t.ends[stop]-t.ends[last] < len(changes) {
			changes = t.changes[t.ends[last]:t.ends[stop]]
		} else {
			owners = s.forget(owners)
		}
		for _, change := range changes {
			lost := change >> 31
			r := &rows[change^lost]
			o := &slots[r.slot]
			if o.overlap == 0 {
				o.overlap, owners = 1, append(owners, r.slot)
			}
			o.overlap += r.penalty ^ int64(lost) - int64(lost)
		}
		gain := slots[openSlot].overlap - 1 - s.cols[col].cost
		for _, owner := range owners {
			if o := &slots[owner]; o.overlap-1 > max(o.profit, 0) {
				gain += o.overlap - 1 - o.profit
			}
		}
		last, s.work = stop, s.work+12+2*len(changes)+len(owners)
		if gain > bestGain {
			best, bestGain = col, gain
		}
	}
	s.forget(owners)
	return best, bestGain
}

func (s *search) forget(owners []int32) []int32 {
	for _, owner := range owners {
		s.slots[owner].overlap = 0
	}
	s.slots[openSlot].overlap, s.slots[sharedSlot].overlap = 1, 1
	return owners[:0]
}
