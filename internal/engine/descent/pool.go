package descent

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/minic-solver/minic/internal/engine"
)

// pool has a stack of subproblems for each thread. One whose own is empty takes the bottom of another's.
type pool struct {
	wanted atomic.Bool // the busy threads should unwind

	mutex   sync.Mutex
	changed sync.Cond
	stacks  [][]engine.Subproblem
	busy    int
	ended   bool // the turn
}

func (p *pool) resume(threads int) {
	for len(p.stacks) < threads {
		p.stacks = append(p.stacks, nil)
	}
	p.ended = false
	p.wanted.Store(false)
}

// get waits for a subproblem. It fails when the turn or the search is over.
func (p *pool) get(thread int) (next engine.Subproblem, found bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for !p.ended {
		if own := p.stacks[thread]; len(own) > 0 {
			next, p.stacks[thread], p.busy = own[len(own)-1], own[:len(own)-1], p.busy+1
			return next, true
		}
		other := slices.IndexFunc(p.stacks, func(stack []engine.Subproblem) bool { return len(stack) > 0 })
		if other >= 0 {
			next, p.stacks[other], p.busy = p.stacks[other][0], p.stacks[other][1:], p.busy+1
			return next, true
		}
		if p.busy == 0 {
			break
		}
		p.wanted.Store(true)
		p.changed.Wait()
	}
	return next, false
}

// put takes what a thread has left of its subproblem, the deepest first.
func (p *pool) put(thread int, left []engine.Subproblem, endsTurn bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, open := range slices.Backward(left) {
		p.stacks[thread] = append(p.stacks[thread], open)
	}
	p.busy, p.ended = p.busy-1, p.ended || endsTurn
	p.wanted.Store(p.ended)
	p.changed.Broadcast()
}

func (p *pool) size() (open int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, stack := range p.stacks {
		open += len(stack)
	}
	return open
}
