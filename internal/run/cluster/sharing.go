package cluster

import (
	"slices"
	"time"
)

// How work is shared out. The simulation in bench follows the same rules.
const (
	// DefaultSlice is long beside the time to report and to take up a task, and short to lose.
	DefaultSlice = 5 * time.Second
	// LeastSlice is how long a worker keeps a task even if it is asked to split it.
	LeastSlice = 250 * time.Millisecond
	// AskEvery is the time between two calls for more tasks.
	AskEvery = 100 * time.Millisecond
	// FanOut is how many tasks one becomes when they are asked for. Otherwise it stays one, so that the tasks are never
	// many more than the workers.
	FanOut = 4
)

// Hunger returns the chance with which a call for more tasks is to make each busy worker split its own.
// A reserve in the queue keeps workers from waiting. If all split at once, the coordinator would drown in crumbs.
func Hunger(tasks, workers int) float64 {
	const reserve, callsUnderWay = 4, 2 // one task for so many workers; and the calls before the first of them shows
	lacking := float64(workers + workers/reserve - tasks)
	if lacking <= 0 || tasks == 0 {
		return 0
	}
	return min(max(lacking/(FanOut-1)/callsUnderWay, 1)/float64(tasks), 1)
}

// Deal shares subproblems among so many tasks or fewer, like cards, from the shallowest, which are likely the largest.
func Deal[S any](subproblems []S, depth func(S) int, tasks int) [][]S {
	slices.SortStableFunc(subproblems, func(a, b S) int { return depth(a) - depth(b) })
	hands := make([][]S, min(tasks, len(subproblems)))
	for i, one := range subproblems {
		hands[i%tasks] = append(hands[i%tasks], one)
	}
	return hands
}
