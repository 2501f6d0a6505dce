package clique_test

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/clique"
	"github.com/minic-solver/minic/internal/engine/enginetest"
)

// kinds are the search as it is, and as it is late in a run on a large graph.
var kinds = append([]*engine.Kind{&clique.Kind}, enginetest.Eager([]*engine.Kind{clique.Unaided()}, 10_000)...)

func TestAgreesWithBruteForce(t *testing.T) {
	enginetest.CheckProver(t, &clique.Kind, 2000, func(seed int) *matrix.Matrix {
		random := covertest.Random(seed)
		return enginetest.Graph(random, 2+random.IntN(17), random.Float64())
	})
}

// circulant draws a graph that rotations and reflections keep, with costs that some of those keep too.
func circulant(seed int) *matrix.Matrix {
	random := covertest.Random(seed)
	n, rows := 6+random.Int32N(13), matrix.MakeLists(0, 0)
	areNeighbours, cost := make([]bool, n), make([]int64, n)
	for distance := range areNeighbours {
		areNeighbours[distance] = distance == 1 || random.IntN(4) == 0
	}
	for v := range n {
		cost[v] = 2 + int64(v%2)*int64(seed%2)
		for other := range v {
			if areNeighbours[min(v-other, n-v+other)] {
				rows.Add(other, v)
			}
		}
	}
	return matrix.FromRows(rows, cost)
}

func TestOrbitsAgreeWithBruteForce(t *testing.T) {
	symmetric := 0
	for seed := range covertest.Seeds(600) {
		m := circulant(seed)
		core, want := enginetest.Core(m, covertest.OptimalCover(m)), covertest.Optimum(m)
		if cost, bound := enginetest.Run(t, kinds[1], core, 1+seed%3, work.Unlimited); cost != want || bound != want {
			t.Fatalf("seed %d: cost %d and bound %d, want %d", seed, cost, bound, want)
		}
		if core.Symmetric() {
			symmetric++
		}
	}
	if symmetric < covertest.Seeds(600)/2 {
		t.Errorf("symmetry was used on only %d", symmetric)
	}
}

// heaviestClique lists them all.
func heaviestClique(m *matrix.Matrix, areNeighbours map[[2]int32]bool, candidates []int32) (heaviest int64) {
	for i, v := range candidates {
		rest := slices.DeleteFunc(slices.Clone(candidates[i+1:]), func(other int32) bool {
			return areNeighbours[[2]int32{v, other}]
		})
		heaviest = max(heaviest, m.Cost[v]+heaviestClique(m, areNeighbours, rest))
	}
	return heaviest
}

func TestWideLayersAgreeWithAListOfAllCliques(t *testing.T) {
	for seed := range covertest.Seeds(40) {
		n := 60 + 6*seed
		m, areNeighbours := enginetest.Graph(covertest.Random(seed), n, 0.55+float64(seed)/200), map[[2]int32]bool{}
		for row := range int32(m.NumRows()) {
			areNeighbours[[2]int32(m.Rows.At(row))] = true
		}
		core := enginetest.Core(m, nil)
		want := m.CostOf(matrix.Identity(n)) - heaviestClique(m, areNeighbours, matrix.Identity(n))
		core.Fleeting = seed%4 < 2
		cost, bound := enginetest.Run(t, kinds[seed%2], core, 1+seed%3, work.Unlimited)
		if cost != want || bound != want {
			t.Fatalf("seed %d: cost %d and bound %d, want %d", seed, cost, bound, want)
		}
	}
}
