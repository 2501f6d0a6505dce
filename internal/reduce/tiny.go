package reduce

import (
	"math"
	"math/bits"
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/work"
)

// A component of so few columns and rows is searched outright, in less time than an engine takes to start.
const tinyCols, tinyRows = 10, 64

// IsTiny reports whether AppendOptimum serves a component.
func (c *Components) IsTiny(part int32) bool {
	needsSeveral := func(row int32) bool { return c.matrix.NeedOf(row) > 1 }
	isSmall := c.Cols.Size(part) <= tinyCols && c.Rows.Size(part) <= tinyRows
	return isSmall && !c.matrix.IsRuled() && !slices.ContainsFunc(c.Rows.At(part), needsSeveral)
}

// tinySearch holds rows and columns as a bit each.
type tinySearch struct {
	rowsOf   [tinyCols]uint64
	colsOf   [tinyRows]uint16
	cost     [tinyCols]int64
	best     uint16
	bestCost int64
	nodes    int
}

// AppendOptimum appends a cheapest cover of a tiny component.
func (c *Components) AppendOptimum(cover []int32, part int32, witness *audit.Witness, meter *work.Meter) []int32 {
	s, cols, known := tinySearch{bestCost: math.MaxInt64}, c.Cols.At(part), int64(0)
	for i, col := range cols {
		s.cost[i] = c.matrix.Cost[col]
		if witness.Has(col) {
			known += s.cost[i]
		}
		for _, row := range c.matrix.Cols.At(col) {
			s.rowsOf[i] |= 1 << c.place[row]
			s.colsOf[c.place[row]] |= 1 << i
		}
	}
	s.extend(math.MaxUint64>>(tinyRows-c.Rows.Size(part)), 0, 0, 0)
	meter.Spend(100 + 10*s.nodes)
	if witness != nil && s.bestCost > known {
		witness.Fail("tiny components", "it calls %d optimal where the known cover costs %d", s.bestCost, known)
	}
	for taken := s.best; taken != 0; taken &= taken - 1 {
		cover = append(cover, cols[bits.TrailingZeros16(taken)])
	}
	return cover
}

func (s *tinySearch) extend(open uint64, taken, barred uint16, cost int64) {
	s.nodes++
	if cost >= s.bestCost {
		return
	}
	if open == 0 {
		s.best, s.bestCost = taken, cost
		return
	}
	for choices := s.colsOf[bits.TrailingZeros64(open)] &^ barred; choices != 0; choices &= choices - 1 {
		col := bits.TrailingZeros16(choices)
		s.extend(open&^s.rowsOf[col], taken|1<<col, barred, cost+s.cost[col])
		barred |= 1 << col
	}
}
