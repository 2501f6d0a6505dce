package differ

import (
	"cmp"
	"slices"
	"testing"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestAgreesWithCBC(t *testing.T) {
	covertest.Program(t, "cbc")
	tester := &Tester{Peer: "cbc", Scratch: t.TempDir()}
	for seed := range covertest.Seeds(500) {
		if err := tester.Test(t.Context(), uint64(seed)); err != nil {
			t.Fatal(err)
		}
	}
	// It starts only when the tree has found a symmetry and no proof, which few trials are long enough for.
	for seed := uint64(500); tester.Ran["cycles"] == 0 && seed < 2000 && !testing.Short(); seed++ {
		if err := tester.Test(t.Context(), seed); err != nil {
			t.Fatal(err)
		}
	}
	if tester.Proved < tester.Trials/2 {
		t.Errorf("only %d of %d trials ended in a proof", tester.Proved, tester.Trials)
	}
	for _, name := range minic.Engines() {
		if tester.Ran[name] == 0 && !slices.Contains([]string{"plain", "dive", "backtrack"}, name) && !testing.Short() {
			t.Errorf("no trial ran %s", name)
		}
	}
}

func TestQuestionsAgreeWithCBC(t *testing.T) {
	covertest.Program(t, "cbc")
	tester := &Tester{Peer: "cbc", Scratch: t.TempDir(), PeerTime: 400 * time.Millisecond}
	for seed := range covertest.Seeds(60) {
		if err := tester.TestQuestion(t.Context(), uint64(seed)); err != nil {
			t.Fatal(err)
		}
	}
	if tester.Ran["plain"] == 0 && !testing.Short() {
		t.Error("no trial ran plain")
	}
	if tester.Problems < covertest.Seeds(60)/5 || tester.Proved < tester.Trials/2 ||
		tester.PeerBeaten > tester.Trials/20 {
		t.Errorf("of %d trials on %d problems, %d ended in a proof, and %d beat the peer", tester.Trials,
			tester.Problems, tester.Proved, tester.PeerBeaten)
	}
}

func TestRulesAgreeWithCBC(t *testing.T) {
	covertest.Program(t, "cbc")
	tester := &Tester{Peer: "cbc", Scratch: t.TempDir(), PeerTime: time.Second}
	for seed := range covertest.Seeds(200) {
		if err := tester.TestRules(t.Context(), uint64(seed)); err != nil {
			t.Fatal(err)
		}
	}
	if tester.WithoutAnswer == 0 || tester.Proved < tester.Trials/2 || tester.PeerBeaten > tester.Trials/20 {
		t.Errorf("%+v", tester)
	}
}

func TestVeriPBAcceptsEveryProof(t *testing.T) {
	covertest.Program(t, "veripb")
	tester := &Tester{Scratch: t.TempDir()}
	for seed := range covertest.Seeds(400) {
		if err := tester.TestProof(t.Context(), uint64(seed)); err != nil {
			t.Fatal(err)
		}
	}
	if tester.WithoutAnswer == 0 || tester.Proved == tester.Trials || tester.Proved < tester.Trials/3 {
		t.Errorf("some kind of conclusion is rare: %+v", tester)
	}
	for technique := range ProofSteps {
		if tester.Ran[technique] == 0 && !testing.Short() {
			t.Errorf("no proof has %s", technique)
		}
	}
}

func TestPeerCostsKeepTheOrderOfCovers(t *testing.T) {
	for seed := range 300 {
		random := covertest.Random(seed)
		p := draw(random)
		costs := p.peerCosts()
		a, b, difference := random.Perm(p.cols())[:5], random.Perm(p.cols())[:5], int64(0)
		for i := range a {
			difference += costs[a[i]] - costs[b[i]]
		}
		if cmp.Compare(difference, 0) != cmp.Compare(p.costOf(a), p.costOf(b)) {
			t.Fatalf("seed %d: the peer would rank %v and %v otherwise", seed, a, b)
		}
	}
}

func TestShrinkingLeavesOnlyWhatFails(t *testing.T) {
	p := &problem{major: make([]int64, 40), minor: make([]int64, 40)}
	p.rows = scattered(covertest.Random(1), 40, 60, 3, 6).rows
	small := shrink(p, func(p *problem) bool {
		return slices.ContainsFunc(p.rows, func(row []int) bool { return len(row) >= 5 })
	})
	if len(small.rows) != 1 || small.cols() != 5 {
		t.Errorf("left %v, of %d columns", small.rows, small.cols())
	}
}
