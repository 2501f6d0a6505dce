package descent_test

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/descent"
	"github.com/minic-solver/minic/internal/engine/enginetest"
)

func TestEveryLeafIsVisitedOnceAndTheTreeIsForecast(t *testing.T) {
	const height, nodeWork = 12, 100
	for threads := 1; threads <= 4; threads++ {
		var visits [1 << height]atomic.Int32
		var visit func(sub engine.Subproblem, pace *descent.Pace)
		visit = func(sub engine.Subproblem, pace *descent.Pace) {
			pace.Visit(nodeWork)
			col, leaf := int32(len(sub.Take)+len(sub.Drop)), 0
			if col == height {
				for _, taken := range sub.Take {
					leaf |= 1 << taken
				}
				if !pace.IsSample() {
					visits[leaf].Add(1)
				}
				return
			}
			second := engine.Subproblem{Take: sub.Take, Drop: append(slices.Clip(sub.Drop), col)}
			if pace.Skips(2) == 0 {
				visit(engine.Subproblem{Take: append(slices.Clip(sub.Take), col), Drop: sub.Drop}, pace)
				if pace.Pauses() {
					pace.Leave(func() engine.Subproblem { return second })
					return
				}
			}
			visit(second, pace)
		}
		core := enginetest.Modest(1)
		p := descent.New("test", core, func() descent.Search { return visit })
		for len(p.Frontier()) > 0 {
			p.Run(engine.Turn{Threads: threads}, work.NewMeter(10*work.Microsecond))
		}
		for leaf := range visits {
			if got := visits[leaf].Load(); got != 1 {
				t.Fatalf("%d threads: leaf %d was visited %d times", threads, leaf, got)
			}
		}
		_, growth := p.Standing(work.Millisecond)
		if int(growth*float64(work.Millisecond)+0.5) != (2<<height-1)*nodeWork {
			t.Errorf("%d threads: a forecast of %v ms", threads, growth)
		}
	}
}
