package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/lu"
)

// Where columns far outnumber rows, only the promising ones take part in the
// pivots. The others are priced when those are done, and the best are let in.

// siftedPerRow is how many columns for each row take part at first. More means fewer rounds, of dearer pivots.
const siftedPerRow = 3

func (v *variable) isFree() bool { return v.low < v.high }

// sift starts over with the columns of least reduced cost.
func (s *Simplex) sift() {
	free, limit, perRow := 0, math.Inf(1), siftedPerRow
	if s.leading != nil { // those prices are rough
		perRow *= 2
	}
	for col := range s.numCols {
		if s.variables[col].isFree() {
			free++
		}
	}
	if wanted := perRow*len(s.basics) + 200; free > 2*wanted {
		sample := []float64{0}
		for col, stride := int32(0), int32(1+free/256); col < s.numCols; col += stride {
			if v := &s.variables[col]; v.isFree() {
				sample = append(sample, v.reduced)
			}
		}
		slices.Sort(sample)
		limit = max(sample[matrix.Area(len(sample), wanted)/int64(free)], 0)
	}
	for col := range s.numCols {
		v := &s.variables[col]
		s.sifted[col] = v.isFree() && (v.reduced <= limit || v.position >= 0)
	}
}

// settle lets in the columns of most negative reduced cost, and puts each
// variable that takes part on the bound that its sign asks for.
func (s *Simplex) settle(isNew bool, meter *work.Meter) {
	waiting := s.candidates[:0]
	for col := range s.numCols {
		if v := &s.variables[col]; v.reduced < -4*s.Tolerance && !s.sifted[col] {
			waiting = append(waiting, candidate{Index: col, Key: v.reduced})
		}
	}
	if len(waiting) > 0 || isNew {
		s.admit(waiting, meter)
	}
	for i := range s.variables {
		v := &s.variables[i]
		if v.reduced*float64(v.side) >= 0 || i < int(s.numCols) && !s.sifted[i] {
			continue
		}
		if math.Abs(v.reduced) > 4*s.Tolerance {
			v.side = -v.side
		} else {
			v.reduced = 0
		}
	}
	s.priced = true
	s.computeValues(meter)
}

// admitForRow lets in columns that can repair the row in rho, and reports whether there were any.
func (s *Simplex) admitForRow(meter *work.Meter) bool {
	s.spreadRho()
	waiting := s.candidates[:0]
	for col := range s.numCols {
		if v := &s.variables[col]; !s.sifted[col] && v.side != 0 {
			if toward := lu.Dot(s.Cols.At(col), s.dense); toward > leastPivot {
				waiting = append(waiting, candidate{Index: col, Key: v.reduced / toward})
			}
		}
	}
	clear(s.dense)
	meter.Spend(s.Cols.Entries())
	if len(waiting) > 0 {
		s.admit(waiting, meter)
		s.priced = false
	}
	return len(waiting) > 0
}

// admit lets in the columns of lowest ratio, and lists by rows all that take part.
func (s *Simplex) admit(waiting []candidate, meter *work.Meter) {
	// A solution may have far more columns at their upper bound than there are rows.
	most := max(10+len(s.basics)/4, s.countHigh())
	if len(waiting) > most {
		meter.SpendEach(len(waiting), 100)
		slices.SortFunc(waiting, func(a, b candidate) int { return cmp.Compare(a.Key, b.Key) })
		waiting = waiting[:most]
	}
	for _, one := range waiting {
		s.sifted[one.Index] = true
	}
	for col := range s.sifted {
		s.sifted[col] = s.sifted[col] && s.variables[col].isFree()
	}
	s.Cols.Transpose(&s.siftedRows, len(s.basics), s.sifted)
	meter.Spend(4*len(s.sifted) + 4*s.siftedRows.Entries())
}

func (s *Simplex) admitAll(meter *work.Meter) {
	for col := range s.sifted {
		s.sifted[col] = true
	}
	s.settle(true, meter)
}

// countHigh returns how many free columns are at their upper bound.
func (s *Simplex) countHigh() (count int) {
	for col := range s.numCols {
		if s.variables[col].side < 0 {
			count++
		}
	}
	return count
}
