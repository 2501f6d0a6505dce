// Package work budgets the engines by what they do instead of by the clock, so
// that a run on one thread repeats exactly.
package work

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
)

// Units counts elementary steps. Each engine weighs its own so that one takes about a nanosecond.
type Units int64

// Amounts of work.
const (
	Microsecond Units = 1000
	Millisecond Units = 1000 * Microsecond
	Unlimited   Units = math.MaxInt64 / 2
)

// For returns so much work for each of some things. A count that grows with the input must be
// multiplied here, since the product may not fit an int of 32 bits. Units last a century.
func For(count int, each Units) Units { return Units(count) * each }

// Meter counts one goroutine's work against an allowance.
type Meter struct {
	used, limit Units
	stop        *atomic.Bool
	_           [40]byte // fills the cache line, which threads would otherwise fight over
}

// NewMeter returns a meter that is never stopped.
func NewMeter(allowance Units) *Meter { return &Meter{limit: allowance, stop: new(atomic.Bool)} }

// Until returns an unlimited meter that is stopped when the context ends, and a function that detaches it.
func Until(ctx context.Context) (*Meter, func() bool) {
	meter := NewMeter(Unlimited)
	meter.stop.Store(ctx.Err() != nil)
	return meter, context.AfterFunc(ctx, meter.Stop)
}

// Stop tells the whole run to end.
func (m *Meter) Stop() { m.stop.Store(true) }

// Fork returns a fresh meter that stops when this one is stopped.
func (m *Meter) Fork(allowance Units) *Meter { return &Meter{limit: allowance, stop: m.stop} }

// Within runs a job on an allowance of its own, and records and returns what it used.
func (m *Meter) Within(allowance Units, job func(*Meter)) Units {
	fork := m.Fork(allowance)
	job(fork)
	m.used += fork.used
	return fork.used
}

// Spend records steps of work. With ints of 32 bits, memory keeps a matrix under 2^29 entries,
// so 4 steps for each entry fit, and 40 for each row or column. More needs SpendEach.
func (m *Meter) Spend(steps int) { m.used += Units(steps) }

// SpendEach records so much work for each of some things.
func (m *Meter) SpendEach(count int, each Units) { m.used += For(count, each) }

// Charge records work that was counted elsewhere.
func (m *Meter) Charge(used Units) { m.used += used }

// Used returns the work recorded.
func (m *Meter) Used() Units { return m.used }

// Left returns the unused allowance.
func (m *Meter) Left() Units { return m.limit - m.used }

// Stopped reports whether the whole run has been told to end.
func (m *Meter) Stopped() bool {
	letTimersRun()
	return m.stop.Load()
}

// Ended is ctx.Err, for code that never waits.
func Ended(ctx context.Context) error {
	letTimersRun()
	return ctx.Err()
}

// Exhausted reports whether the engine should return to its caller.
func (m *Meter) Exhausted() bool { return m.used >= m.limit || m.Stopped() }

// Parallel runs job for each thread number below threads, and waits for all.
func Parallel(threads int, job func(thread int)) {
	var group sync.WaitGroup
	for thread := 1; thread < threads; thread++ {
		group.Go(func() { job(thread) })
	}
	job(0)
	group.Wait()
}

// Parallel runs job on so many threads, each with all that is left of the
// allowance, and records the work of all.
func (m *Meter) Parallel(threads int, job func(thread int, meter *Meter)) {
	var used atomic.Int64
	Parallel(threads, func(thread int) {
		fork := m.Fork(m.Left())
		job(thread, fork)
		used.Add(int64(fork.used))
	})
	m.used += Units(used.Load())
}

// Beside is Parallel for jobs that differ.
func (m *Meter) Beside(jobs ...func(*Meter)) {
	m.Parallel(len(jobs), func(i int, own *Meter) { jobs[i](own) })
}
