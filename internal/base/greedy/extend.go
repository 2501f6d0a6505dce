package greedy

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/heap"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// Extend adds sets to those among some columns of any matrix: first for the rows that must be covered, and then until
// the budget is spent or few enough are missed. It takes the set that earns most for what it spends or, once it is
// stopped, each as it comes. The result lists its misses, and is a cover unless the first step passes a budget.
func Extend(m *matrix.Matrix, start []int32, meter *work.Meter) []int32 {
	if m.IsRuled() {
		return fill(m, start, meter)
	}
	e := &extension{
		Matrix: m, spending: m.Spending(), weights: m.Weights(), isTaken: make([]bool, m.NumSets()),
		totals: m.TotalsOf(m.WithMisses(start)), caps: m.CapsBelow(math.MaxInt64),
		sets: slices.DeleteFunc(start, m.IsMiss),
	}
	if m.IsBudget {
		e.caps.Missed = 0
	}
	e.lacking = m.Lacking(e.sets)
	for _, col := range e.sets {
		e.isTaken[col] = true
	}
	if slices.Contains(e.weights, matrix.Must) {
		e.addSets(true, meter)
	}
	e.addSets(false, meter)
	return m.WithMisses(e.sets)
}

type extension struct {
	*matrix.Matrix
	spending, weights []int64
	sets              []int32
	isTaken           []bool
	lacking           []int32
	totals, caps      matrix.Totals
}

// addSets serves either the rows that must be covered, or the others.
func (e *extension) addSets(forMusts bool, meter *work.Meter) {
	isWanted := func() bool { return forMusts || e.totals.Missed > e.caps.Missed }
	var queue heap.Min[float64]
	for col := int32(0); int(col) < e.NumSets() && isWanted(); col++ {
		if merit := e.merit(col, forMusts, meter); merit > 0 && !e.isTaken[col] {
			queue.Push(col, -merit)
		}
	}
	for queue.Len() > 0 && isWanted() {
		top := queue.Top()
		merit := e.merit(top.Index, forMusts, meter)
		if merit > 0 && merit < -top.Key && !meter.Stopped() {
			queue.RaiseTop(-merit)
			continue
		}
		queue.Pop()
		isAffordable := forMusts || e.totals.Spent+e.spending[top.Index] <= e.caps.Spent
		if merit > 0 && isAffordable {
			e.take(top.Index)
		}
	}
}

// merit returns a set's share of the weight of the rows that are short, for each unit that it spends.
func (e *extension) merit(col int32, forMusts bool, meter *work.Meter) (merit float64) {
	for _, row := range e.Cols.At(col) {
		if weight := e.weights[row]; e.lacking[row] > 0 && forMusts == (weight == matrix.Must) {
			merit += math.Abs(float64(weight)) / float64(e.lacking[row])
		}
	}
	meter.Spend(30 + 2*int(e.Cols.Size(col)))
	return merit / (float64(e.spending[col]) + 1e-9)
}

func (e *extension) take(col int32) {
	e.sets, e.isTaken[col] = append(e.sets, col), true
	e.totals.Spent += e.spending[col]
	for _, row := range e.Cols.At(col) {
		e.lacking[row]--
		if e.lacking[row] == 0 {
			e.totals.Missed -= max(e.weights[row], 0)
		}
	}
}
