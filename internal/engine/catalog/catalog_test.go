package catalog

import (
	"math"
	"testing"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/enginetest"
)

func TestProversAgreePastBruteForce(t *testing.T) {
	const cases = 150
	compared := 0
	for seed := range covertest.Seeds(cases) {
		m := covertest.Sparse(covertest.Random(seed), 90, 3+seed%6)
		cheapest, highest, proofs := int64(math.MaxInt64), int64(0), 0
		for _, kind := range All() {
			if core := enginetest.Core(m, nil); kind.Role != engine.Improves && kind.Serves(core) {
				cost, bound := enginetest.Run(t, kind, core, 1, 50*work.Millisecond)
				cheapest, highest = min(cheapest, cost), max(highest, bound)
				if cost == bound {
					proofs++
				}
				if highest > cheapest {
					t.Fatalf("seed %d: after %s, a bound of %d and a cover of %d", seed, kind.Name, highest, cheapest)
				}
			}
		}
		if proofs > 1 {
			compared++
		}
	}
	if compared < covertest.Seeds(cases)*3/4 {
		t.Errorf("only %d problems were proved twice", compared)
	}
}

func TestKindsOfOneNameServeDifferentRows(t *testing.T) {
	for _, name := range Names() {
		serving := map[engine.Rows]int{}
		for _, kind := range Pick([]string{name}) {
			serving[kind.Accepts]++
			if serving[kind.Accepts] > 1 || len(serving) > 1 && serving[engine.AnyRows]+serving[engine.OtherRows] > 0 {
				t.Errorf("%s names two kinds for the same rows", name)
			}
		}
	}
}

func TestBranchersBranch(t *testing.T) {
	for _, kind := range All() {
		e := kind.Start(enginetest.Modest(1))
		if _, branches := e.(engine.Brancher); branches != (kind.Role == engine.Branches) {
			t.Errorf("%s is listed wrongly", kind.Name)
		}
		e.Close()
	}
}
