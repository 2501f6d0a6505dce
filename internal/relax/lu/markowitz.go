package lu

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

const (
	// A pivot is at least this share of its column's largest entry. Less keeps the factors sparser, and more keeps them
	// accurate.
	pivotShare = 0.1
	// A column with no larger entry left depends on the others.
	singular = 1e-8
	// columnsSearched is how many of the shortest columns are searched for a pivot.
	columnsSearched = 3
)

// elimination is the scratch space of Factorise.
type elimination struct {
	columns  []activeColumn
	holders  [][]int32 // the columns with an entry in each row; finished ones may linger
	count    []int32   // how many are not finished
	byLength [][]int32 // columns, also under lengths that they no longer have
	lonely   []int32   // rows that have had a count of 1
	place    []int32   // of each row in the column that is being updated, plus 1
	work     int

	order       []int32 // the finished columns
	multipliers Sparse  // of each
	closedRows  int32   // their slots have no multipliers
}

type activeColumn struct {
	active, above []Entry // in the rows that have no pivot yet, and in the others
	finished      bool
	pivot         Entry
}

func emptied[T any](lists [][]T, n int) [][]T {
	lists = slices.Grow(lists[:0], n)[:n]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}

// Factorise makes B of some of the columns, which may take the positions of the open rows, by Markowitz's rule.
// It returns the position of each, or matrix.Gone for one that is left out as dependent.
func (f *Factors) Factorise(all *Sparse, cols []int32, open []bool) (positions []int32) {
	f.load(all, cols, open)
	positions = matrix.Invert(nil, nil, len(cols))
	for column, row := f.choosePivot(); column >= 0; column, row = f.choosePivot() {
		positions[column] = row
		f.eliminate(column, row)
	}
	f.assignSlots(open)
	f.fillSlots()
	f.work += 20*len(open) + 8*(f.lower.Entries()+f.upper.Entries())
	f.steps += f.work
	return positions
}

func (f *Factors) load(all *Sparse, cols []int32, open []bool) {
	f.multipliers.Reset()
	f.columns, f.order = slices.Grow(f.columns[:0], len(cols))[:len(cols)], f.order[:0]
	f.holders, f.byLength, f.lonely = emptied(f.holders, len(open)), emptied(f.byLength, len(open)+1), f.lonely[:0]
	f.count, f.place, f.work = matrix.Resize(f.count, len(open)), matrix.Resize(f.place, len(open)), 0
	clear(f.place)
	for i, col := range cols {
		c := &f.columns[i]
		*c = activeColumn{active: c.active[:0], above: c.above[:0]}
		for _, entry := range all.At(col) {
			if open[entry.Index] {
				c.active, f.holders[entry.Index] = append(c.active, entry), append(f.holders[entry.Index], int32(i))
			} else {
				c.above = append(c.above, entry)
			}
		}
		f.byLength[len(c.active)] = append(f.byLength[len(c.active)], int32(i))
		f.work += 50 + 5*len(all.At(col))
	}
	for row, holders := range f.holders {
		f.count[row] = int32(len(holders))
		if len(holders) == 1 {
			f.lonely = append(f.lonely, int32(row))
		}
	}
}

// assignSlots puts the closed rows first, then the pivots in their order, and last the open rows that got none.
func (f *Factors) assignSlots(open []bool) {
	size := len(open)
	f.row = f.row[:0]
	for row, isOpen := range open {
		if !isOpen {
			f.row = append(f.row, int32(row))
		}
	}
	f.closedRows = int32(len(f.row))
	for _, column := range f.order {
		row := f.columns[column].pivot.Index
		f.row, f.place[row] = append(f.row, row), 1
	}
	for row, isOpen := range open {
		if isOpen && f.place[row] == 0 {
			f.row = append(f.row, int32(row))
		}
	}
	f.rowSlot = matrix.Invert(f.rowSlot, f.row, size)
	f.position, f.positionSlot = append(f.position[:0], f.row...), append(f.positionSlot[:0], f.rowSlot...)
	blocks := (size+mostUpdates)/blockSize + 16 // flags are read eight at a time
	f.scratch, f.flags = matrix.Resize(f.scratch, blocks*blockSize), matrix.Resize(f.flags, blocks)
	clear(f.scratch)
	clear(f.flags)
}

func (f *Factors) fillSlots() {
	f.lower.Reset()
	f.upper.Reset()
	f.sums.Reset()
	f.inverse, f.replaced, f.updateSteps = f.inverse[:0], f.replaced[:0], 0
	endSlot := func(pivot float64) {
		f.lower.Add()
		f.upper.Add()
		f.inverse = append(f.inverse, 1/pivot)
	}
	for range f.closedRows {
		endSlot(1)
	}
	for k, column := range f.order {
		c := &f.columns[column]
		for _, entry := range c.above {
			f.upper.Push(f.rowSlot[entry.Index], entry.Value)
		}
		for _, entry := range f.multipliers.At(int32(k)) {
			f.lower.Push(f.rowSlot[entry.Index], entry.Value)
		}
		endSlot(c.pivot.Value)
	}
	for len(f.inverse) < len(f.row) {
		endSlot(1)
	}
	f.lower.Transpose(&f.lowerRows, len(f.row), nil)
	f.upper.Transpose(&f.upperRows, len(f.row), nil)
}

// choosePivot returns a column and a row that cause little fill, or −1.
func (f *Factors) choosePivot() (column, row int32) {
	column, row = -1, -1
	least, searched := math.MaxInt, 0
	consider := func(candidate int32) {
		active, largest := f.columns[candidate].active, singular/pivotShare
		for _, entry := range active {
			largest = max(largest, math.Abs(entry.Value))
		}
		for _, entry := range active {
			fill := int(f.count[entry.Index]-1) * (len(active) - 1)
			if fill < least && math.Abs(entry.Value) >= pivotShare*largest {
				column, row, least = candidate, entry.Index, fill
			}
		}
		f.work += 10 + 6*len(active)
	}
	for len(f.lonely) > 0 && least > 0 {
		lonely := f.lonely[len(f.lonely)-1]
		f.lonely = f.lonely[:len(f.lonely)-1]
		at := slices.IndexFunc(f.holders[lonely], func(c int32) bool { return !f.columns[c].finished })
		if f.count[lonely] == 1 && at >= 0 {
			consider(f.holders[lonely][at])
		}
	}
	for length := 1; length < len(f.byLength); length++ {
		for i := len(f.byLength[length]) - 1; i >= 0; i-- {
			if least == 0 || column >= 0 && searched >= columnsSearched {
				return column, row
			}
			if list := f.byLength[length]; f.columns[list[i]].finished || len(f.columns[list[i]].active) != length {
				list[i], f.byLength[length] = list[len(list)-1], list[:len(list)-1]
			} else {
				consider(list[i])
				searched++
			}
		}
	}
	return column, row
}

func (f *Factors) eliminate(column, row int32) {
	c := &f.columns[column]
	c.finished, c.pivot = true, c.take(row)
	for _, entry := range c.active {
		f.multipliers.Push(entry.Index, entry.Value/c.pivot.Value)
	}
	f.multipliers.Add()
	multipliers := f.multipliers.At(int32(len(f.order)))
	f.order = append(f.order, column)
	for _, other := range f.holders[row] {
		if !f.columns[other].finished {
			f.update(other, row, multipliers)
		}
	}
	f.count[row] = 0
	for _, entry := range c.active {
		f.count[entry.Index]--
		if f.count[entry.Index] == 1 {
			f.lonely = append(f.lonely, entry.Index)
		}
	}
}

// take removes a row's entry from the active ones.
func (c *activeColumn) take(row int32) Entry {
	at := slices.IndexFunc(c.active, func(entry Entry) bool { return entry.Index == row })
	entry := c.active[at]
	c.active[at], c.active = c.active[len(c.active)-1], c.active[:len(c.active)-1]
	return entry
}

// update takes the multipliers, times its entry in the pivot's row, from a column.
func (f *Factors) update(column, row int32, multipliers []Entry) {
	c := &f.columns[column]
	if top := c.take(row); math.Abs(top.Value) > tiny {
		c.above = append(c.above, top)
		for i, entry := range c.active {
			f.place[entry.Index] = int32(i + 1)
		}
		for _, multiplier := range multipliers {
			if place := f.place[multiplier.Index]; place > 0 {
				c.active[place-1].Value -= multiplier.Value * top.Value
				continue
			}
			c.active = append(c.active, Entry{multiplier.Index, -multiplier.Value * top.Value})
			f.holders[multiplier.Index] = append(f.holders[multiplier.Index], column)
			f.count[multiplier.Index]++
		}
		for _, entry := range c.active {
			f.place[entry.Index] = 0
		}
	}
	f.byLength[len(c.active)] = append(f.byLength[len(c.active)], column)
	f.work += 30 + 3*len(c.active) + 4*len(multipliers)
}
