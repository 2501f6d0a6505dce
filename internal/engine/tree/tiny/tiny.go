// Package tiny searches small unicost problems with nodes that cost next to nothing.
//
// A column is two words of bits, and the bound is that of the 1978 program B:
// the longest columns must at least add up to the open rows. Where the LP's bound
// is little better, many such nodes are cheaper than a few with a simplex.
package tiny

import (
	"math/bits"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// MaxRows is the most open rows that a problem may have.
const MaxRows = 128

type rowSet struct{ low, high uint64 }

func (s rowSet) count() int              { return bits.OnesCount64(s.low) + bits.OnesCount64(s.high) }
func (s rowSet) and(t rowSet) rowSet     { return rowSet{s.low & t.low, s.high & t.high} }
func (s rowSet) xor(t rowSet) rowSet     { return rowSet{s.low ^ t.low, s.high ^ t.high} }
func (s rowSet) without(t rowSet) rowSet { return rowSet{s.low &^ t.low, s.high &^ t.high} }
func (s rowSet) isEmpty() bool           { return s.low|s.high == 0 }

func (s rowSet) first() rowSet {
	if s.low != 0 {
		return rowSet{low: s.low & -s.low}
	}
	return rowSet{high: s.high & -s.high}
}

type column struct {
	rows  rowSet
	col   int32
	count int32
}

// Solver reuses its storage. The zero value is ready.
type Solver struct {
	stack []column
	bitOf []rowSet
	left  work.Units
}

// RulesOut reports whether it can show, within the meter's allowance, that no
// so many free columns cover the open rows of a residual. It ignores cuts.
func (s *Solver) RulesOut(r *matrix.Residual, most int, meter *work.Meter) bool {
	s.bitOf = matrix.Resize(s.bitOf, r.NumRows())
	clear(s.bitOf)
	open, next := rowSet{}, rowSet{low: 1}
	for row := range int32(r.OwnRows()) {
		if r.IsOpen(row) {
			s.bitOf[row], open, next = next, open.xor(next), rowSet{next.low << 1, next.high<<1 | next.low>>63}
		}
	}
	s.stack = s.stack[:0]
	for col := range int32(r.NumCols()) {
		if r.IsFree(col) {
			var rows rowSet
			for _, row := range r.Cols.At(col) {
				rows = rows.xor(s.bitOf[row])
			}
			s.stack = append(s.stack, column{rows: rows, col: col})
		}
	}
	s.left = meter.Left() - work.Units(r.Entries())
	ruledOut := s.rulesOut(s.stack, open, most)
	meter.Charge(meter.Left() - s.left)
	return ruledOut
}

func (s *Solver) rulesOut(candidates []column, open rowSet, most int) bool {
	if s.left -= work.Units(40 + 3*len(candidates)); s.left < 0 || open.isEmpty() {
		return false
	}
	base := len(s.stack)
	row := s.pushUseful(candidates, open, most)
	ruledOut := row.isEmpty() || s.branch(s.stack[base:], row, open, most)
	s.stack = s.stack[:base]
	return ruledOut
}

// pushUseful stacks the columns that are long enough to be among so many that
// cover the open rows. It returns a row that fewest of them have, or none if there is no cover.
func (s *Solver) pushUseful(candidates []column, open rowSet, most int) rowSet {
	var withCount [MaxRows + 1]int32
	longest := 0
	for i := range candidates {
		count := candidates[i].rows.and(open).count()
		candidates[i].count = int32(count)
		withCount[count]++
		longest = max(longest, count)
	}
	least := open.count() // what the last column must add to the others
	for count, others := longest, most-1; count > 0 && others > 0; count-- {
		used := min(int(withCount[count]), others)
		least, others = least-used*count, others-used
	}
	if least = max(least, 1); most == 0 || least > longest {
		return rowSet{}
	}

	// Each row's number of columns is added up in parallel, a binary digit a word.
	var digits [4]rowSet
	var overflow rowSet
	for _, c := range candidates {
		if int(c.count) < least {
			continue
		}
		c.rows = c.rows.and(open)
		s.stack = append(s.stack, c)
		carry := c.rows
		for i := range digits {
			digits[i], carry = digits[i].xor(carry), digits[i].and(carry)
		}
		overflow = overflow.xor(carry.without(overflow))
	}
	rarest := open
	for _, digit := range [...]rowSet{overflow, digits[3], digits[2], digits[1], digits[0]} {
		if fewer := rarest.without(digit); !fewer.isEmpty() {
			rarest = fewer
		}
	}
	return rarest.first()
}

// branch takes each column of the row in turn, the longest first, and leaves it out afterwards.
func (s *Solver) branch(candidates []column, row, open rowSet, most int) bool {
	rest := len(candidates)
	for i := rest - 1; i >= 0; i-- {
		if !candidates[i].rows.and(row).isEmpty() {
			rest--
			candidates[i], candidates[rest] = candidates[rest], candidates[i]
		}
	}
	for end := len(candidates); end > rest; end-- {
		longest := end - 1
		for i := rest; i < end; i++ {
			if candidates[i].rows.count() > candidates[longest].rows.count() {
				longest = i
			}
		}
		chosen := candidates[longest]
		candidates[longest] = candidates[end-1]
		if !s.rulesOut(candidates[:end-1], open.without(chosen.rows), most-1) {
			return false
		}
	}
	return true
}
