package plain

import (
	"cmp"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// A choice that misses some rows becomes a cover of the relaxation with the cheapest set of each. So it spends no less
// than the relaxation's bound, less the cost of those sets.

// mostMissed is how many rows a choice may miss for that to say much. A large core may miss one in rowsPerMiss.
const mostMissed, rowsPerMiss = 3, 1000

// savings says, for each number of missed rows from 0 up, the most that they save and the least that they weigh.
type savings struct {
	*matrix.Matrix
	saved, weight []int64
}

func savingsOf(m *matrix.Matrix) *savings {
	spending := m.Spending()
	bySpending := func(a, b int32) int { return cmp.Compare(spending[a], spending[b]) }
	var cheapest, weights []int64
	for row := range int32(m.NumRows()) {
		if sets, weight := m.SetsOf(row), m.WeightOf(row); len(sets) > 0 && weight != matrix.Must {
			cheapest = append(cheapest, spending[slices.MinFunc(sets, bySpending)])
			weights = append(weights, weight)
		}
	}
	slices.Sort(weights)
	slices.Sort(cheapest)
	slices.Reverse(cheapest)
	return &savings{m, runningTotals(cheapest), runningTotals(weights)}
}

// runningTotals stop rising once they are past any total of costs.
func runningTotals(amounts []int64) []int64 {
	totals := make([]int64, len(amounts)+1)
	for i, amount := range amounts {
		totals[i+1] = min(totals[i]+amount, 1<<54)
	}
	return totals
}

// missable returns how many rows can be missed within a weight.
func (s *savings) missable(weight int64) int {
	tooMany, _ := slices.BinarySearch(s.weight, weight+1)
	return max(tooMany-1, 0)
}

// areFew reports whether the choices within some caps miss only a few rows.
func (s *savings) areFew(caps matrix.Totals) bool {
	return s.missable(caps.Missed) <= max(mostMissed, s.NumRows()/rowsPerMiss)
}

// bound turns one on the relaxation into one on the core.
func (s *savings) bound(relaxed int64) int64 {
	most := s.Limits[0].Most
	if !s.IsBudget {
		return max(relaxed-s.saved[s.missable(most)], 0)
	}
	fewest, _ := slices.BinarySearch(s.saved, relaxed-most)
	return s.weight[min(fewest, len(s.weight)-1)]
}
