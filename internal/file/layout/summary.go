package layout

import (
	"math"

	"github.com/minic-solver/minic/internal/file/table"
)

// Summary is a set of ways to sum up some cells.
type Summary uint8

// AnySummary is all of them: the sum, the least, the most, the mean, and the count.
const AnySummary Summary = 1<<5 - 1

// Sum is the first of them.
const Sum Summary = 1

// SumOrLeast is the ways in which a row would cover all that the others do.
const SumOrLeast Summary = 1<<2 - 1

// Tally sums up cells in each way. A mark counts as 1 or 0.
type Tally struct {
	sum, least, most float64
	count            int
}

func valueOf(row table.Row, column int) (float64, bool) {
	cell := row.Cell(column)
	if covers, isMark := table.Mark(cell); covers {
		return 1, true
	} else if isMark {
		return 0, cell == "0" || !table.IsOutOfReach(cell)
	}
	return row.Estimate(column)
}

// Add takes in a cell.
func (t *Tally) Add(row table.Row, column int) {
	if value, isNumber := valueOf(row, column); isNumber {
		t.AddValue(value)
	}
}

// AddValue takes in a number.
func (t *Tally) AddValue(value float64) {
	if t.count == 0 || value < t.least {
		t.least = value
	}
	if value > t.most {
		t.most = value
	}
	t.sum, t.count = t.sum+value, t.count+1
}

// Matches returns the ways in which a cell sums up those that were taken in. One that cannot be read matches all.
func (t *Tally) Matches(row table.Row, column int) (ways Summary) {
	value, _ := valueOf(row, column)
	if row.Fault(column) != nil {
		return AnySummary
	}
	const rounding = 0.005 // of a mean, and of a sum of rounded numbers
	for way, want := range [...]float64{t.sum, t.least, t.most, t.sum / float64(max(t.count, 1)), float64(t.count)} {
		tolerance := [...]float64{1e-3, 1e-9, 1e-9, rounding, 0}[way]
		if math.Abs(value-want) <= tolerance*max(want, 10) {
			ways |= 1 << way
		}
	}
	return ways
}
