package tree

import (
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/enginetest"
)

// The LP is off on each ring, and branching alone would multiply their trees.
func TestTheBoundOfTheCutsIsReported(t *testing.T) {
	const rings, length = 200, 5
	for threads := 1; threads <= 2; threads++ {
		random, rows, cost := covertest.Random(threads), matrix.MakeLists(0, 0), []int64(nil)
		var optimal []int32
		for ring := range int32(rings) {
			small, costs := matrix.MakeLists(0, 0), make([]int64, length)
			for i := range int32(length) {
				a, b := min(i, (i+1)%length), max(i, (i+1)%length)
				small.Add(a, b)
				rows.Add(ring*length+a, ring*length+b)
				costs[i] = 1000 + random.Int64N(200)
			}
			for _, col := range covertest.OptimalCover(matrix.FromRows(small, costs)) {
				optimal = append(optimal, ring*length+col)
			}
			cost = append(cost, costs...)
		}
		core := enginetest.Core(matrix.FromRows(rows, cost), optimal)
		core.Best.Offer(optimal)
		p, bound := Kind.Start(core), int64(0)
		for own := work.Units(0); own < 2000*work.Millisecond && bound < core.Best.Cutoff(); {
			meter, progress := work.NewMeter(10*work.Millisecond), engine.Progress{Own: own, Proving: own}
			p.Run(engine.Turn{Threads: threads, Progress: progress}, meter)
			own, bound = own+meter.Used()+1, p.Report(progress).Bound
		}
		p.Close()
		if bound != core.CostOf(optimal) || core.Witness.Err() != nil {
			t.Errorf("%d threads: a bound of %d, want %d; %v", threads, bound, core.CostOf(optimal), core.Witness.Err())
		}
	}
}
