package tree

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// frontier holds the open subproblems that no worker has. A worker that finds
// it empty waits, and a busy one answers by giving up its largest open branch.
type frontier struct {
	wanted atomic.Bool // some worker waits for a subproblem
	paused atomic.Bool // the workers should return

	deepestFirst bool

	mutex   sync.Mutex
	changed sync.Cond
	open    []subproblem
	workers int
	waiting int
}

func newFrontier(open []subproblem, deepestFirst bool) *frontier {
	f := &frontier{open: open, deepestFirst: deepestFirst}
	f.changed.L = &f.mutex
	return f
}

// resume prepares for a run with so many workers.
func (f *frontier) resume(workers int) {
	f.workers = workers
	f.paused.Store(false)
}

func (f *frontier) pause() {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.paused.Store(true)
	f.changed.Broadcast()
}

func (f *frontier) put(one subproblem) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.open = append(f.open, one)
	f.wanted.Store(f.waiting > len(f.open))
	f.changed.Signal()
}

// get waits for the subproblem that is next. It fails when the run is
// paused, or when every worker waits.
func (f *frontier) get() (subproblem, bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.waiting++
	for len(f.open) == 0 && !f.paused.Load() && f.waiting < f.workers {
		f.wanted.Store(true)
		f.changed.Wait()
	}
	f.waiting--
	if len(f.open) == 0 {
		f.wanted.Store(false)
		return subproblem{}, false
	}
	next := 0
	for i, other := range f.open {
		isAhead := other.bound <= f.open[next].bound
		if f.deepestFirst {
			isAhead = len(other.decisions) >= len(f.open[next].decisions)
		}
		if isAhead {
			next = i
		}
	}
	one := f.open[next]
	f.open = slices.Delete(f.open, next, next+1)
	f.wanted.Store(f.waiting > len(f.open))
	return one, true
}

// bound returns the lowest bound of an open subproblem. No worker may be running.
func (f *frontier) bound() int64 {
	lowest := int64(math.MaxInt64)
	for _, one := range f.open {
		lowest = min(lowest, one.bound)
	}
	return lowest
}

// lowest is bound for a worker that is running. It also returns how many subproblems are open.
func (f *frontier) lowest() (bound int64, open int) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.bound(), len(f.open)
}
