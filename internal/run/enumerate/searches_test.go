package enumerate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine/descent"
)

// results runs a search in the thinnest of slices, so that it pauses at nearly every node.
func results(m *matrix.Matrix, most int, isCount bool, threads int, start func(*job) search) (Tally, []string) {
	l := &lister{meter: work.NewMeter(work.Unlimited)}
	var covers []string
	j := l.newJob(m, anyCost, func(cover []int32) bool {
		covers = append(covers, fmt.Sprint(slices.Sorted(slices.Values(cover))))
		return true
	})
	j.most = most
	if isCount {
		j.visit = nil
	}
	for s, slice := start(j), work.Units(1); !s.isDone(); slice += 50 {
		j.spent += l.meter.Within(slice, func(own *work.Meter) { s.Run(threads, own) })
		l.deliver(j, j.gather(nil, nil))
	}
	slices.Sort(covers)
	return j.tally, covers
}

// checkAgainstTheTree holds some searches against the one that the tests of the library hold against brute force.
func checkAgainstTheTree(t *testing.T, seed int, m *matrix.Matrix, most int, starts ...func(*job) search) {
	t.Helper()
	wantTally, want := results(m, most, false, 1, func(j *job) search { return newBoundedSearch(j) })
	for i, start := range starts {
		tally, _ := results(m, most, true, 1+seed%3, start)
		_, got := results(m, most, false, 1+seed%2, start)
		if !slices.Equal(got, want) || tally != wantTally {
			t.Fatalf("seed %d, search %d: counted %v and listed %d, want %v", seed, i, tally, len(got), wantTally)
		}
	}
}

func TestTheSearchesForIrredundantCoversAgree(t *testing.T) {
	byRows := func(j *job) search {
		return newRecursion(j, func() descent.Search { return searchByMasks(j.newHarvest(), rowMasks(j.Matrix)) })
	}
	byColumns := func(j *job) search {
		return newRecursion(j, func() descent.Search { return newSparseSearch(j.newHarvest()).search })
	}
	for seed := range covertest.Seeds(240) {
		random := covertest.Random(seed)
		m := covertest.Matrix(random, 4+seed%30, 16)
		checkAgainstTheTree(t, seed, m, 1+random.IntN(9), byRows, byColumns)
		if seed%12 > 0 {
			continue
		}
		wide, most := covertest.Uniform(random, 30, 60+seed/2, 0.93), 2+random.IntN(3)
		wantTally, want := results(wide, most, false, 1, byColumns)
		tally, _ := results(wide, most, true, 2, byRows)
		if _, got := results(wide, most, false, 2, byRows); !slices.Equal(got, want) || tally != wantTally {
			t.Fatalf("seed %d: counted %v and listed %d, want %v", seed, tally, len(got), wantTally)
		}
	}
}

// exactMatrix has short columns among near rows, so that it falls apart. A mirrored one has the image of each column.
func exactMatrix(random *rand.Rand, rows, cols, mostNeed int, isMirrored bool) *matrix.Matrix {
	var columns matrix.Lists
	var costs []int64
	for len(costs) < cols {
		first, cost := random.IntN(rows), 1+random.Int64N(3)
		own := []int32{int32(first), int32(min(first+random.IntN(3), rows-1)), int32(min(first+random.IntN(2), rows-1))}
		columns.Add(own...)
		costs = append(costs, cost)
		if isMirrored {
			columns.Add(int32(rows-1)-own[0], int32(rows-1)-own[1], int32(rows-1)-own[2])
			costs = append(costs, cost)
		}
	}
	var ruled matrix.RuledRows
	byRow, kinds := columns.Transpose(rows), make([][2]int64, rows)
	for row := range rows {
		most := 1 + random.Int64N(int64(mostNeed))
		kinds[row] = [2]int64{most * min(random.Int64N(5), 1), most}
		if isMirrored && row > rows/2 {
			kinds[row] = kinds[rows-1-row]
		}
		for _, col := range byRow.At(int32(row)) {
			ruled.Push(col, 1)
		}
		ruled.Close(kinds[row][0], kinds[row][1])
	}
	return ruled.Matrix(costs, slices.Repeat([]int32{1}, len(costs)))
}

func TestExactCoversAgreeWithTheTree(t *testing.T) {
	var withOrbits int
	for seed := range covertest.Seeds(400) {
		random := covertest.Random(seed)
		m := exactMatrix(random, 3+seed%9, 8+seed%25, 1+seed%2, seed%3 == 0)
		if seed%40 == 0 {
			m = exactMatrix(random, 3, 200, 1, true)
		}
		if seed%10 == 1 {
			m = exactMatrix(random, 14, 44, 1+seed%3/2, false)
		}
		checkAgainstTheTree(t, seed, m, m.NumCols(), func(j *job) search {
			e := newExactCovers(j, 3, false)
			if j.visit == nil {
				e.branchOnOrbits(j.meter)
				withOrbits += min(len(e.images), 1)
			}
			return e
		})
	}
	if withOrbits == 0 {
		t.Error("no count used symmetry")
	}
}
