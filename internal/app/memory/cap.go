// Package memory fits the command to the memory that it may use.
//
// A Go program cannot recover from an allocation that fails, or from the system's killing it.
// So under a cap the command does three things: it collects garbage in time, it ends a search that
// is about to run out, and it does the work in a second process, whose death the first puts in one line.
package memory

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// Cap is a limit that the system puts on the process's memory.
type Cap struct {
	Bytes  int64
	Source string // as a user knows it
	room   int64  // what is left of it for the heap
}

// Err returns the error for a run that needs more.
func (c *Cap) Err() error {
	return fmt.Errorf("out of memory: this needs more than the limit of %d MB (%s)", c.Bytes>>20, c.Source)
}

// Watch keeps the heap under the cap for as long as it can. It returns a context that ends, with Err
// as its cause, while there is still room to write an answer.
func (c *Cap) Watch(ctx context.Context) (context.Context, context.CancelFunc) {
	const collectAt, stopAt, interval = 0.7, 0.65, 20 * time.Millisecond
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(collectAt * float64(c.room)))
	}
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for ticks := time.Tick(interval); ctx.Err() == nil; <-ticks {
			metrics.Read(live)
			if float64(live[0].Value.Uint64()) > stopAt*float64(c.room) {
				cancel(c.Err())
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}
