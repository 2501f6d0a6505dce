package cluster

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// ledger accounts for the whole tree: each cover that would be of interest is matched by one in an open task.
type ledger struct {
	*plan
	covers [][]int32 // the best of each part
	costs  []int64
	tasks  map[taskID]*task
}

// newLedger returns the ledger of a search that no worker has touched.
func newLedger(p *plan) *ledger {
	l := &ledger{plan: p, tasks: map[taskID]*task{}}
	for i, part := range p.State.Parts {
		l.covers, l.costs = append(l.covers, part.Cover), append(l.costs, p.costOf(part.Cover))
		if part.StaysWhole && len(part.Open) > 0 {
			id := taskID(fmt.Sprint("P", i))
			l.tasks[id] = &task{
				Plan: p.id, ID: id, Part: i, Open: []checkpoint.Subproblem{{Bound: part.Bound}}, IsWhole: true,
			}
			continue
		}
		// Each is a task of its own, since a checkpoint may have more than a message holds.
		for j, open := range part.Open {
			id := taskID(fmt.Sprint("P", i, "S", j))
			open.Bound = max(open.Bound, 0)
			l.tasks[id] = &task{Plan: p.id, ID: id, Part: i, Open: []checkpoint.Subproblem{open}}
		}
	}
	return l
}

func (l *ledger) snapshot() *snapshot {
	s := &snapshot{Plan: l.id, Covers: l.covers}
	for _, t := range l.tasks {
		s.Tasks = append(s.Tasks, *t)
	}
	return s
}

// restore takes the place of a new ledger's tasks, unless the snapshot does not fit.
func (l *ledger) restore(s *snapshot) error {
	isForeign := func(t task) bool { return !l.admits(&t) }
	if s.Plan != l.id || len(s.Covers) != len(l.covers) || slices.ContainsFunc(s.Tasks, isForeign) {
		return errMisfit
	}
	for part, cols := range s.Covers {
		if !l.isCover(part, cols) {
			return errMisfit
		}
		l.offer(part, cols)
	}
	clear(l.tasks)
	for _, t := range s.Tasks {
		l.tasks[t.ID] = &t
	}
	return nil
}

// offer takes in a cover of a part that has been checked.
func (l *ledger) offer(part int, cols []int32) {
	if cost := l.costOf(cols); cost < l.costs[part] {
		l.covers[part], l.costs[part] = cols, cost
	}
}

// apply replaces an open task by what a report leaves of it.
func (l *ledger) apply(r *report) error {
	parent := l.tasks[r.Task]
	if r.Cost < l.costs[parent.Part] {
		return errors.New("it rests on a cover that has not been shown")
	}
	ids := map[taskID]bool{}
	for _, child := range r.Remaining {
		isWronglyWhole := child.IsWhole && (!parent.IsWhole || len(r.Remaining) > 1)
		isKnown := l.tasks[child.ID] != nil || ids[child.ID]
		if !l.admits(&child) || child.Part != parent.Part || isWronglyWhole || isKnown {
			return errMisfit
		}
		ids[child.ID] = true
	}
	delete(l.tasks, r.Task)
	for _, child := range r.Remaining {
		l.tasks[child.ID] = &child
	}
	return nil
}

// bounds returns, for each part, a cost that none of its covers is below.
func (l *ledger) bounds() []int64 {
	bounds := make([]int64, len(l.costs))
	for i, part := range l.State.Parts {
		bounds[i] = l.costs[i] - part.Slack
	}
	for _, t := range l.tasks {
		for _, open := range t.Open {
			bounds[t.Part] = min(bounds[t.Part], open.Bound)
		}
	}
	for i, part := range l.State.Parts {
		bounds[i] = max(bounds[i], part.Bound)
	}
	return bounds
}

// totals returns the cost of the parts' covers with the settled columns, and a bound on all covers.
func (l *ledger) totals() (cost, bound int64) {
	cost = l.matrix.CostOf(l.State.Taken)
	bound = cost
	for part, partBound := range l.bounds() {
		cost, bound = cost+l.costs[part], bound+partBound
	}
	return cost, bound
}

func (l *ledger) cover() []int32 { return append(slices.Concat(l.covers...), l.State.Taken...) }

func (l *ledger) subproblems() (count int) {
	for _, t := range l.tasks {
		count += len(t.Open)
	}
	return count
}

// state returns the ledger as a checkpoint.
func (l *ledger) state() *checkpoint.State {
	state := *l.State
	state.Parts = slices.Clone(state.Parts)
	for i, bound := range l.bounds() {
		state.Parts[i].Cover, state.Parts[i].Bound, state.Parts[i].Open = l.covers[i], bound, nil
	}
	for _, id := range slices.Sorted(maps.Keys(l.tasks)) {
		t := l.tasks[id]
		if part := &state.Parts[t.Part]; t.IsWhole {
			cover, bound := part.Cover, part.Bound
			*part = *l.progressOf(t)
			part.Cover, part.Bound = cover, bound
		} else {
			part.Open = append(part.Open, t.Open...)
		}
	}
	return &state
}
