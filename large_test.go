package minic_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minic-solver/minic"
)

// Problems this large take other paths: a cover before presolve, passes that stop halfway, the greedy in bands.
func TestLargeProblemGivesACoverWhereverItIsStopped(t *testing.T) {
	const elements, sets, size = 30_000, 60_000, 40
	random, members, costs := rand.New(rand.NewPCG(1, 1)), make([][]int, sets), make([]float64, sets)
	for set := range members {
		members[set], costs[set] = []int{set % elements}, float64(1+random.IntN(9))
		for range size {
			members[set] = append(members[set], random.IntN(elements))
		}
	}
	problem, err := minic.FromIndices(elements, members, costs)
	if err != nil {
		t.Fatal(err)
	}
	var last minic.Result
	for _, reports := range []int{0, 1, 2, 4} {
		ctx, cancel := context.WithCancel(t.Context())
		left := reports
		if left == 0 {
			cancel()
		}
		last, err = minic.Solve(ctx, problem,
			minic.Options{Threads: 1, Include: []int{3}, Exclude: []int{4}, Progress: func(minic.Progress) {
				left--
				if left == 0 {
					cancel()
				}
			}})
		cancel()
		if err != nil || last.Status != minic.Feasible || !slices.Contains(last.Sets, 3) ||
			slices.Contains(last.Sets, 4) {
			t.Fatalf("stopped at report %d: %v, %v", reports, last.Status, err)
		}
		times := make([]int, elements)
		for _, set := range last.Sets {
			for _, element := range problem.Elements(set) {
				times[element]++
			}
		}
		needless := func(set int) bool {
			return set != 3 &&
				!slices.ContainsFunc(problem.Elements(set), func(element int) bool { return times[element] == 1 })
		}
		if slices.Contains(times, 0) || slices.ContainsFunc(last.Sets, needless) {
			t.Fatalf("stopped at report %d: not an irredundant cover", reports)
		}
	}
	if last.LowerBound < last.Cost/5 {
		t.Errorf("the bound %v says little of the cost %v", last.LowerBound, last.Cost)
	}
}
