package covertest

import (
	"math/bits"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Question draws a small budget, share or problem with needs, by the seed's remainder of 3. It also returns some
// sets that are an answer.
func Question(seed int) (*matrix.Question, []int32) {
	random := Random(seed)
	q := &matrix.Question{Sets: Matrix(random, 20, 11), IsBudget: seed%3 == 0}
	mostNeed, heaviest := 1+random.Int32N(3), []int64{2, 9, 1 << 40}[random.IntN(3)]
	var musts []int32
	for row := range int32(q.Sets.NumRows()) {
		cols := q.Sets.Rows.At(row)
		need, weight := 1+random.Int32N(min(int32(len(cols)), mostNeed)), random.Int64N(heaviest)
		if seed%3 == 2 || random.IntN(15) == 0 {
			weight, musts = matrix.Must, append(musts, cols[:need]...)
		}
		q.Needs, q.Weights = append(q.Needs, need), append(q.Weights, weight)
		q.Limit += max(weight, 0)
	}
	every := matrix.Identity(q.Sets.NumCols())
	if !q.IsBudget {
		q.Limit /= 2 + random.Int64N(15)
		return q, every
	}
	musts = Columns(Mask(musts))
	q.Limit = q.Sets.CostOf(musts) + q.Sets.CostOf(every)/(2+random.Int64N(4))
	return q, musts
}

// Value returns the total of some sets that is to be least, or NoCover if they are no answer.
func Value(q *matrix.Question, sets uint64) int64 {
	spent, missed := q.Sets.CostOf(Columns(sets)), int64(0)
	for row, mask := range RowMasks(q.Sets) {
		if bits.OnesCount64(mask&sets) >= int(q.Needs[row]) {
			continue
		}
		if q.Weights[row] == matrix.Must {
			return NoCover
		}
		missed += q.Weights[row]
	}
	least, limited := spent, missed
	if q.IsBudget {
		least, limited = missed, spent
	}
	if limited > q.Limit {
		return NoCover
	}
	return least
}

// BestAnswer tries every choice of sets, and returns the best with its Value.
func BestAnswer(q *matrix.Question) (sets []int32, least int64) {
	least = NoCover
	for mask := range uint64(1) << q.Sets.NumCols() {
		if value := Value(q, mask); value < least {
			sets, least = Columns(mask), value
		}
	}
	return sets, least
}
