package clique

import (
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine/enginetest"
)

func TestPicksFindAPlantedClique(t *testing.T) {
	const groups, size = 20, 11
	for seed := range 10 {
		random := covertest.Random(seed)
		name, rows, cost := random.Perm(groups*size), matrix.MakeLists(0, 0), make([]int64, groups*size)
		for v := range name {
			cost[v] = 7
			for other := range v {
				isPlanted := v%size == 0 && other%size == 0
				if v/size == other/size || !isPlanted && random.IntN(100) < 18 {
					rows.Add(int32(name[v]), int32(name[other]))
				}
			}
		}
		got, _ := enginetest.Run(t, &Picks, enginetest.Core(matrix.FromRows(rows, cost), nil), 1, 500*work.Millisecond)
		if got != 7*groups*(size-1) {
			t.Errorf("seed %d: cost %d, want %d", seed, got, 7*groups*(size-1))
		}
	}
}

func TestARandomGraphHasNoGroups(t *testing.T) {
	for seed := range 12 {
		m := enginetest.Graph(covertest.Random(seed), 250, 0.2+float64(seed)/100)
		if graphOf(m).regroup(m.Entries(), work.NewMeter(work.Unlimited)) {
			t.Errorf("seed %d: it was regrouped", seed)
		}
	}
}
