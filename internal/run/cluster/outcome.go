package cluster

import (
	"crypto/rand"
	"errors"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// outcome is what a slice leaves of a task.
type outcome struct {
	task      *task
	remaining []checkpoint.Subproblem
	whole     *task // in place of those, what remains of a whole task
	split     bool  // other workers wait for some of it
	nodes     int64
}

// encode returns the report. While that is too large, the deeper half of the subproblems give way to one that holds
// them all.
func (o outcome) encode(cost int64, encode func(any) ([]byte, error)) ([]byte, error) {
	tasks := 1
	if o.split {
		tasks = FanOut
	}
	for remaining := slices.Clone(o.remaining); ; {
		r := report{Plan: o.task.Plan, Task: o.task.ID, Cost: cost, Nodes: o.nodes}
		if o.whole != nil {
			r.Remaining = []task{*o.whole}
			r.Remaining[0].ID = taskID(rand.Text())
		}
		for _, hand := range Deal(remaining, checkpoint.Subproblem.Depth, tasks) {
			r.Remaining = append(r.Remaining,
				task{Plan: r.Plan, ID: taskID(rand.Text()), Part: o.task.Part, Open: hand})
		}
		data, err := encode(r)
		if !errors.Is(err, errTooLarge) || len(remaining) <= 1 {
			return data, err
		}
		kept := (len(remaining) - 1) / 2
		remaining = append(remaining[:kept], ancestor(remaining[kept:]))
	}
}

// ancestor returns the subproblem with the decisions that some have in common.
func ancestor(subproblems []checkpoint.Subproblem) checkpoint.Subproblem {
	shared := func(cols, others []int32) []int32 {
		return slices.DeleteFunc(slices.Clone(cols), func(col int32) bool {
			_, found := slices.BinarySearch(others, col)
			return !found
		})
	}
	all := subproblems[0]
	for _, other := range subproblems[1:] {
		isOwn := func(r matrix.Range) bool { return !slices.Contains(other.Ranges, r) }
		all = checkpoint.Subproblem{
			Take: shared(all.Take, other.Take), Drop: shared(all.Drop, other.Drop), Bound: min(all.Bound, other.Bound),
			Ranges: slices.DeleteFunc(slices.Clone(all.Ranges), isOwn),
		}
	}
	return all
}
