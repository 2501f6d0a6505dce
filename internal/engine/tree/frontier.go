package tree

import (
	"cmp"
	"math"
	"slices"
	"sort"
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
	open    []subproblem // the next one last
	workers int
	waiting int
}

func newFrontier(open []subproblem, deepestFirst bool) *frontier {
	f := &frontier{deepestFirst: deepestFirst}
	f.changed.L = &f.mutex
	f.replace(open)
	return f
}

func (f *frontier) compare(a, b subproblem) int {
	if f.deepestFirst {
		return len(a.decisions) - len(b.decisions)
	}
	return cmp.Compare(b.bound, a.bound)
}

// replace gives up all that is open. No worker may be running.
func (f *frontier) replace(open []subproblem) {
	slices.SortStableFunc(open, f.compare)
	f.open = open
	f.wanted.Store(false)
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
	after := sort.Search(len(f.open), func(i int) bool { return f.compare(f.open[i], one) > 0 })
	f.open = slices.Insert(f.open, after, one)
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
	next := len(f.open) - 1
	one := f.open[next]
	f.open = slices.Delete(f.open, next, next+1)
	f.wanted.Store(f.waiting > len(f.open))
	return one, true
}

// bound returns the lowest bound of an open subproblem. No worker may be running.
func (f *frontier) bound() int64 {
	if len(f.open) > 0 && !f.deepestFirst {
		return f.open[len(f.open)-1].bound
	}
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
