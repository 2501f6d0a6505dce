package cluster

import (
	"context"
	"crypto/rand"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// Worker works for every search on a server, in turn.
type Worker struct {
	*Server
	Threads  int           // at least 1
	Slice    time.Duration // the longest time on a task
	IdleExit time.Duration // if not 0, Run returns after so long with no task
	// Note, if not nil, is told when the worker joins a search, and when that ends.
	Note func(format string, args ...any)

	standIn  func(helper) helper // for benchmarks of the cluster itself
	id       string
	busyWith atomic.Value // a searchID
	jobs     map[searchID]*job
	last     searchID // that it has served
	listedAt time.Time
}

// Run works until the context ends. It then hands back its task.
func (w *Worker) Run(ctx context.Context) error {
	w.id, w.jobs = rand.Text(), map[searchID]*job{}
	w.busyWith.Store(searchID(""))
	ctx, cancel := context.WithCancel(ctx)
	var beating sync.WaitGroup
	beating.Go(func() { w.beat(ctx) })
	defer beating.Wait()
	defer cancel()
	for workedAt := time.Now(); ctx.Err() == nil && (w.IdleExit == 0 || time.Since(workedAt) < w.IdleExit); {
		if err := w.closed(); err != nil {
			return err
		}
		j, message := w.next(ctx)
		if message == nil {
			w.busyWith.Store(searchID(""))
			continue
		}
		w.last = j.search
		w.busyWith.Store(j.search)
		j.handle(ctx, message)
		workedAt = time.Now()
	}
	return nil
}

func (w *Worker) beat(ctx context.Context) {
	for gone := false; ; gone = !pause(ctx, w.tick) {
		search, _ := w.busyWith.Load().(searchID)
		data, err := encode(heartbeat{Worker: w.id, Search: search, Gone: gone}, maxUnpackedBytes)
		if err == nil && w.conn.IsConnected() {
			_ = w.conn.Publish(heartbeatSubject, data) // another follows
		}
		if gone {
			return
		}
	}
}

func (w *Worker) note(format string, args ...any) {
	if w.Note != nil {
		w.Note(format, args...)
	}
}

// next returns a task, or nil after a short wait. The searches take turns. The one served
// last comes last and is waited for, since the rest of its task is about to be queued.
func (w *Worker) next(ctx context.Context) (*job, jetstream.Msg) {
	began := time.Now()
	since := time.Since(w.listedAt)
	if w.conn.IsConnected() && (since >= 2*w.tick || len(w.jobs) == 0 && since >= w.tick/2) {
		w.findSearches(ctx)
	}
	searches := slices.Sorted(maps.Keys(w.jobs))
	after := slices.Index(searches, w.last) + 1
	for i, search := range slices.Concat(searches[after:], searches[:after]) {
		if j := w.jobs[search]; w.conn.IsConnected() && time.Now().After(j.shunnedUntil) {
			if message := j.fetch(ctx, i == len(searches)-1); message != nil {
				return j, message
			}
		}
	}
	pause(ctx, w.tick/4-time.Since(began))
	return nil, nil
}

// findSearches brings the jobs up to date. If the server fails, they stay as they are.
func (w *Worker) findSearches(ctx context.Context) {
	ctx, cancel := request(ctx)
	defer cancel()
	w.listedAt = time.Now()
	listed := map[searchID]bool{}
	names := w.js.StreamNames(ctx, jetstream.WithStreamListSubject(searchID("*").taskSubject("*")))
	for name := range names.Name() {
		id, isQueue := strings.CutPrefix(name, queuePrefix)
		listed[searchID(id)] = isQueue
	}
	if names.Err() != nil {
		return
	}
	for search, j := range w.jobs {
		if !listed[search] {
			delete(w.jobs, search)
			if j.helper != nil {
				w.note("search %s has ended; this worker took %d tasks and %d nodes", search, j.tasks, j.nodes)
			}
		}
	}
	for search, isQueue := range listed {
		if !isQueue || w.jobs[search] != nil {
			continue
		}
		if consumer, err := w.js.Consumer(ctx, search.queue(), consumerName); err == nil {
			w.jobs[search] = &job{Worker: w, search: search, consumer: consumer}
		}
	}
}
