package cluster

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

const slice = 20 * time.Millisecond

func TestWorkersJoinAndLeave(t *testing.T) {
	r := newRig(t)
	s := r.solve(usual(), run.Config{})
	s.awaitMidway()
	r.worker(slice)
	r.worker(slice)
	s.requireOptimum()
	r.requireCleared()
	if r.hasWarned("") {
		t.Errorf("warnings: %q", r.warnings)
	}
}

// takeTask takes a task from the queue, as a worker would.
func (s *solving) takeTask(client *Server) (message jetstream.Msg, t task) {
	consumer, err := client.js.Consumer(s.ctx, s.search.queue(), consumerName)
	s.must(err)
	message, err = consumer.Next()
	s.must(err)
	s.must(decode(message.Data(), &t, maxUnpackedBytes))
	return message, t
}

func (s *solving) send(client *Server, subject string, value any) {
	data, isRaw := value.([]byte)
	if !isRaw {
		var err error
		data, err = client.encodeMessage(value)
		s.must(err)
	}
	_, err := client.js.Publish(s.ctx, subject, data)
	s.must(err)
}

func TestKilledWorker(t *testing.T) {
	r := newRig(t)
	s := r.solve(usual(), run.Config{})
	victim := r.worker(time.Hour)
	consumer, err := r.connect().js.Consumer(r.ctx, s.search.queue(), consumerName)
	r.must(err)
	r.await("a task to be taken", func() bool {
		info, err := consumer.Info(r.ctx)
		return err == nil && info.NumAckPending > 0
	})
	victim.kill()
	r.worker(slice)
	s.requireOptimum()
}

func TestKilledCoordinator(t *testing.T) {
	r := newRig(t)
	for range 3 {
		s := r.solve(usual(), run.Config{})
		s.awaitMidway()
		s.kill()
	}
	// Reports also pile up while there is none.
	client, search := r.connect(), goalOf(usual().Matrix, nil).identify(&run.Config{})
	r.worker(time.Millisecond)
	r.await("the queue to drain", func() bool {
		queue, err := client.js.Stream(r.ctx, search.queue())
		return err == nil && queue.CachedInfo().State.Msgs == 0
	})
	r.solve(usual(), run.Config{}).requireOptimum()
	r.requireCleared()
}

func TestCoordinatorCarriesOnWhereItStood(t *testing.T) {
	r := newRig(t)
	var states [2]*checkpoint.State
	for i := range states {
		s := r.solve(usual(), run.Config{Save: func(state func() *checkpoint.State, _ bool) { states[i] = state() }})
		if i == 0 {
			s.awaitMidway()
			s.awaitProgress("the worker to be gone", func() bool { return s.workers == 0 })
			time.Sleep(2 * testTiming.snapshot) // so that a snapshot is likely, and not only reports
		}
		s.stop()
	}
	if !reflect.DeepEqual(states[0], states[1]) {
		t.Errorf("it stopped at\n%+v\nand went on from\n%+v", states[0].Parts[0].Open, states[1].Parts[0].Open)
	}
	// The same state is a checkpoint for a local run.
	_, standing := run.Solve(r.ctx, usual().Matrix, run.Config{Threads: 1, Resume: states[1]})
	if !states[1].Fits(usual().Matrix) || standing.Cost != usual().optimum || standing.Bound != standing.Cost {
		t.Errorf("resumed locally: %+v", standing)
	}
}

func TestRestartedServer(t *testing.T) {
	for name, wipe := range map[string]bool{"with its data": false, "empty": true} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			s := r.solve(usual(), run.Config{})
			s.awaitMidway()
			r.worker(time.Millisecond)
			r.stopServer()
			if wipe {
				r.options.StoreDir = t.TempDir()
			}
			r.await("the loss to be seen", func() bool { return r.hasWarned("lost") })
			r.startServer()
			s.requireOptimum()
			r.requireCleared()
		})
	}
}

func TestWorkDeliveredTwice(t *testing.T) {
	r := newRig(t)
	s := r.solve(usual(), run.Config{})
	s.awaitMidway()
	client := r.connect()
	for range 3 {
		message, copied := s.takeTask(client)
		s.send(client, s.search.taskSubject(copied.ID), message.Data())
		r.must(message.Nak())
	}
	r.worker(slice)
	r.worker(slice)
	s.requireOptimum()
}

func TestAnEmptyQueueProvesNothing(t *testing.T) {
	r := newRig(t)
	s := r.solve(usual(), run.Config{})
	queue, err := r.connect().js.Stream(r.ctx, s.search.queue())
	r.must(err)
	r.must(queue.Purge(r.ctx))
	r.await("the tasks to be queued again", func() bool {
		info, err := queue.Info(r.ctx)
		return err == nil && info.State.Msgs > 0
	})
	s.awaitMidway()
	r.worker(slice)
	s.requireOptimum()
}

func TestMalformedMessages(t *testing.T) {
	r := newRig(t)
	s := r.solve(usual(), run.Config{})
	client := r.connect()
	message, genuine := s.takeTask(client)
	stray := task{
		Plan: genuine.Plan, ID: "STRAY", Part: genuine.Part, Open: []checkpoint.Subproblem{{Take: []int32{1 << 30}}},
	}
	bomb, err := encode(string(make([]byte, maxUnpackedBytes/6+1)), maxObjectBytes)
	r.must(err)
	for _, junk := range [][]byte{nil, []byte("hello"), []byte("minic cluster 4\n"), message.Data()[:30], bomb} {
		s.send(client, s.search.reportSubject(), junk)
		s.send(client, s.search.taskSubject("JUNK"), junk)
		r.must(client.conn.Publish(heartbeatSubject, junk))
	}
	s.send(client, s.search.taskSubject(stray.ID), stray)
	s.send(client, s.search.reportSubject(),
		report{Plan: genuine.Plan, Task: genuine.ID, Cost: maxCost, Remaining: []task{stray}})
	s.send(client, s.search.reportSubject(), report{Plan: "another", Task: genuine.ID, Cost: maxCost})
	r.must(message.Ack())
	r.worker(slice)
	s.requireOptimum()
	for _, cause := range []string{
		"it is not a message of minic", "it has version 4", "it is damaged", "it is too large", "it does not fit",
	} {
		if !r.hasWarned("ignored a report: "+cause) || !r.hasWarned("dropped a task: "+cause) {
			t.Errorf("no warnings that %s, in %q", cause, r.warnings)
		}
	}
}

func TestFalseCover(t *testing.T) {
	r := newRig(t)
	s := r.solve(usual(), run.Config{})
	client := r.connect()
	message, genuine := s.takeTask(client)
	st, err := client.openStore(r.ctx, s.search)
	r.must(err)
	for _, cols := range [][]int32{{}, {0, 1, 70, 71}, {-1, 1 << 30}} {
		data, err := client.encodeMessage(cover{Plan: genuine.Plan, Cols: cols})
		r.must(err)
		for _, key := range []string{"cover.0", "cover.1"} {
			_, err = st.values.Put(r.ctx, key, data)
			r.must(err)
		}
		s.send(client, s.search.reportSubject(), report{Plan: genuine.Plan, Task: genuine.ID, Cost: 0})
		r.await("the cover to be replaced", func() bool {
			entry, err := st.values.Get(r.ctx, "cover.0")
			return err == nil && !bytes.Equal(entry.Value(), data)
		})
	}
	r.must(message.Ack())
	r.worker(slice)
	s.requireOptimum()
	if !r.hasWarned("it is not a cover") || !r.hasWarned("rests on a cover that has not been shown") {
		t.Errorf("warnings: %q", r.warnings)
	}
}

func TestTwoSearchesDoNotMix(t *testing.T) {
	r := newRig(t)
	// The last is the first again, from a second coordinator.
	searches := []*solving{
		r.solve(usual(), run.Config{}), r.solve(newProblem(2), run.Config{}), r.solve(usual(), run.Config{Seed: 7}),
	}
	r.worker(slice)
	r.worker(slice)
	for _, s := range searches {
		s.requireOptimum()
	}
	r.requireCleared()
}

func TestGap(t *testing.T) {
	r := newRig(t)
	const gap = 60
	s := r.solve(usual(), run.Config{Gap: gap})
	r.worker(slice)
	<-s.ended
	if s.err != nil || s.standing.Cost-s.standing.Bound > gap || !usual().IsCover(s.cover) ||
		usual().CostOf(s.cover) != s.standing.Cost {
		t.Errorf("got %+v, %v", s.standing, s.err)
	}
	r.requireCleared()
}

func TestSmallPayloadLimit(t *testing.T) {
	r := newRig(t, func(o *server.Options) { o.MaxPayload = headerRoom + 400 })
	s := r.solve(usual(), run.Config{})
	r.worker(slice)
	s.requireOptimum()
}

func TestAReportThatIsTooLargeLosesNoSubproblem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var remaining []checkpoint.Subproblem
	var path checkpoint.Subproblem
	for col := range int32(40) {
		remaining = append(remaining,
			checkpoint.Subproblem{
				Take: slices.Clone(path.Take), Drop: append(slices.Clone(path.Drop), col), Bound: random.Int64N(9),
			})
		path.Take = append(path.Take, col)
	}
	var sent report
	_, err := outcome{task: new(task), remaining: remaining}.encode(0, func(value any) ([]byte, error) {
		sent = value.(report)
		if len(sent.Remaining[0].Open) > 7 {
			return nil, errTooLarge
		}
		return nil, nil
	})
	for _, lost := range remaining {
		if err != nil || !slices.ContainsFunc(sent.Remaining[0].Open, func(kept checkpoint.Subproblem) bool {
			return reflect.DeepEqual(ancestor([]checkpoint.Subproblem{kept, lost}), kept)
		}) {
			t.Fatalf("%+v is not in %+v; error %v", lost, sent.Remaining, err)
		}
	}
}
