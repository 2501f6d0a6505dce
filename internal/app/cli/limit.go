package cli

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/minic-solver/minic/internal/problem/model"
)

// grace is how far past the time limit a step may run that cannot be stopped.
const grace = 500 * time.Millisecond

func (a *app) withTimeLimit(ctx context.Context, limit duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, a.began.Add(time.Duration(limit)))
}

// leavingTimeToAnswer brings the time limit forward, so that a cover of a huge problem can be checked and printed
// within it.
func leavingTimeToAnswer(ctx context.Context, p *model.Problem) (context.Context, context.CancelFunc) {
	const perElement, perSetOfTheCover = 30 * time.Nanosecond, 150 * time.Nanosecond
	needed := perElement*time.Duration(p.Elements.Len()) +
		perSetOfTheCover*time.Duration(min(p.Sets.Len(), p.Elements.Len()))
	if deadline, limited := ctx.Deadline(); limited && needed > grace {
		return context.WithDeadline(ctx, deadline.Add(grace-needed))
	}
	return context.WithCancel(ctx)
}

// unlessLate runs a job, and gives it up if the time limit and its grace pass before the job has anything to lose.
// The job calls commit before it first has a result or an effect, and may go on only if that returns true.
func unlessLate[T any](ctx context.Context, job func(commit func() bool) (T, error)) (T, error) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return job(func() bool { return true })
	}
	var decide sync.Once
	var result T
	committed, done := false, make(chan error, 1)
	go func() {
		var err error
		result, err = job(func() bool {
			decide.Do(func() { committed = true })
			return committed
		})
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-time.After(time.Until(deadline) + grace):
	}
	decide.Do(func() {})
	if !committed {
		var none T
		return none, fmt.Errorf("%w: the time limit is too short for a first cover of a problem of this size",
			errStopped)
	}
	err := <-done
	return result, err
}
