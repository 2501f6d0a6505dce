package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	mathrand "math/rand/v2"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// farewell is how long a worker that is told to stop may take to hand back its task.
const farewell = 500 * time.Millisecond

// helper searches the subproblems of a plan, as run.Helper describes.
type helper interface {
	Search(
		part int, open []checkpoint.Subproblem, meter *work.Meter, enough func() bool,
	) (remaining []checkpoint.Subproblem, nodes int64)
	Best(part int) []int32
	Offer(part int, cover []int32)
}

// job is a worker's share in one search.
type job struct {
	*Worker
	search       searchID
	consumer     jetstream.Consumer
	shunnedUntil time.Time

	// These come with the first task.
	store  *store
	plan   *plan
	helper helper

	tasks, nodes int64
}

// fetch takes one task, and no more: any other would wait here, with its deadline running.
func (j *job) fetch(ctx context.Context, wait bool) jetstream.Msg {
	var batch jetstream.MessageBatch
	var err error
	if wait {
		batch, err = j.consumer.Fetch(1, jetstream.FetchMaxWait(j.tick/2))
	} else {
		batch, err = j.consumer.FetchNoWait(1)
	}
	if err != nil {
		return nil
	}
	select {
	case message := <-batch.Messages():
		return message
	case <-ctx.Done():
		return nil
	}
}

// handle searches a task, and acknowledges it once the report is stored. After any fault the task is delivered again.
func (j *job) handle(ctx context.Context, message jetstream.Msg) {
	defer every(j.ackWait/4, func() { _ = message.InProgress() })() // if these are lost, the work is only done twice
	t, err := j.admit(ctx, message.Data())
	if err != nil {
		if ctx.Err() == nil && !isMissing(err) {
			j.warn("search %s: %v", j.search, err)
		}
		if errors.Is(err, errBadPlan) {
			j.shunnedUntil = time.Now().Add(time.Minute)
		}
		_ = message.NakWithDelay(j.tick)
		return
	}
	if t == nil {
		_ = message.Ack() // if it stood for a real task, the coordinator queues that again
		return
	}
	lingering, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(farewell, cancel) })()
	if j.publish(lingering, j.searchTask(ctx, t)) {
		limited, cancel := request(lingering)
		defer cancel()
		_ = message.DoubleAck(limited)
	}
}

// every calls a function at intervals, until the returned one is called.
func every(interval time.Duration, call func()) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var calling sync.WaitGroup
	calling.Go(func() {
		for pause(ctx, interval) {
			call()
		}
	})
	return func() {
		cancel()
		calling.Wait()
	}
}

// admit returns the task in a message, or nil if it holds none of this search.
func (j *job) admit(ctx context.Context, data []byte) (*task, error) {
	t := new(task)
	fault := decode(data, t, maxUnpackedBytes)
	// The plan comes first: under one of a newer version, the task is for other workers, and must stay.
	if j.plan == nil || t.Plan != j.plan.id {
		if err := j.load(ctx); err != nil {
			return nil, err
		}
	}
	if fault == nil && !j.plan.admits(t) {
		fault = errMisfit
	}
	if fault != nil {
		j.warn("search %s: dropped a task: %v", j.search, fault)
		return nil, nil
	}
	return t, nil
}

func (j *job) load(ctx context.Context) error {
	st, err := j.openStore(ctx, j.search)
	if err != nil {
		return err
	}
	id, err := st.planID(ctx)
	if err != nil || j.plan != nil && id == j.plan.id {
		return err
	}
	p, err := st.loadPlan(ctx, id)
	if err != nil {
		return err
	}
	j.store, j.plan, p.stored = st, p, nil
	j.helper = p.newHelper(j.Threads, mathrand.Uint64())
	if j.standIn != nil {
		j.helper = j.standIn(j.helper)
	}
	j.note("joined search %s: %d sets, %d elements", j.search, p.sets.NumCols(), p.sets.NumRows())
	return nil
}

// shareCover returns the cost of the helper's cover before the call. The server then holds one that is no dearer.
func (j *job) shareCover(ctx context.Context, part int) (int64, error) {
	own := j.helper.Best(part)
	best, err := j.store.shareCover(ctx, j.plan, part, own)
	j.helper.Offer(part, best)
	return j.plan.costOf(own), err
}

func (j *job) searchTask(ctx context.Context, t *task) outcome {
	var hungry atomic.Bool
	hear := func(call *nats.Msg) {
		if chance, err := strconv.ParseFloat(string(call.Data), 64); err != nil || mathrand.Float64() < chance {
			// An older coordinator names none.
			hungry.Store(true)
		}
	}
	if subscription, err := j.conn.Subscribe(j.search.hungerSubject(), hear); err == nil {
		defer func() { _ = subscription.Unsubscribe() }()
	}
	searching, cancel := context.WithCancel(ctx)
	share := func() {
		if _, err := j.shareCover(searching, t.Part); err != nil && j.isOver(searching) {
			cancel()
		}
	}
	share()
	defer every(j.tick, share)()
	defer cancel()
	meter, release := work.Until(searching)
	defer release()
	result, began := outcome{task: t}, time.Now()
	if whole, serves := j.helper.(*run.Helper); serves && t.IsWhole {
		j.searchWhole(whole, &result, meter)
	} else {
		result.remaining, result.nodes = j.helper.Search(t.Part, t.Open, meter, func() bool {
			return time.Since(began) >= j.Slice || hungry.Load() && time.Since(began) >= j.leastSlice
		})
		result.split = hungry.Load()
	}
	j.tasks, j.nodes = j.tasks+1, j.nodes+result.nodes
	return result
}

// searchWhole takes a slice that grows with the work so far, since not all that the engines know goes into a message.
// If their notes are too large for one, it keeps the task.
func (j *job) searchWhole(whole *run.Helper, result *outcome, meter *work.Meter) {
	const workPerSlice = 4
	t := *result.task
	from := j.plan.progressOf(&t)
	solo := whole.Solo(t.Part, from)
	defer solo.Close()
	// In work, so that a slow worker too gets past the notes.
	least := (from.Effort.Proving + from.Effort.Improving) / workPerSlice
	for slice := j.Slice; ; slice *= 2 {
		end := time.Now().Add(slice)
		progress, nodes := solo.Search(meter, func() bool { return time.Now().After(end) && meter.Used() >= least })
		result.nodes += nodes
		if progress == nil {
			return
		}
		progress.Region = checkpoint.Region{}
		t.Open, t.Progress = []checkpoint.Subproblem{{Bound: progress.Bound}}, progress
		_, err := j.encodeMessage(report{Remaining: []task{t, {Plan: t.Plan, ID: t.ID}}})
		if err == nil || meter.Stopped() {
			result.whole = &t
			if err != nil {
				t.Progress = result.task.Progress
			}
			return
		}
	}
}

// publish reports an outcome. It waits out a lost connection, and gives up if the server refuses or the search is gone.
func (j *job) publish(ctx context.Context, result outcome) bool {
	id := rand.Text() // the server drops a second copy, sent because an answer was lost
	for ready := true; ready && j.closed() == nil; ready = pause(ctx, j.tick/4) {
		if !j.conn.IsConnected() {
			continue
		}
		err := j.send(ctx, result, id)
		if err == nil || j.isOver(ctx) {
			return err == nil
		}
		if j.refusal(err) != nil || errors.Is(err, errTooLarge) {
			j.warn("search %s: cannot report: %v", j.search, err)
			return false
		}
	}
	return false
}

// send stores the cover that an outcome rests on, and then its report.
func (j *job) send(ctx context.Context, result outcome, id string) error {
	cost, err := j.shareCover(ctx, result.task.Part)
	if err != nil {
		return err
	}
	data, err := result.encode(cost, j.encodeMessage)
	if err != nil {
		return err
	}
	ctx, cancel := request(ctx)
	defer cancel()
	_, err = j.js.Publish(ctx, j.search.reportSubject(), data, jetstream.WithMsgID(id))
	return err
}

func (j *job) isOver(ctx context.Context) bool {
	ctx, cancel := request(ctx)
	defer cancel()
	_, err := j.js.Consumer(ctx, j.search.queue(), consumerName)
	return isMissing(err)
}
