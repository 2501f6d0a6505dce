package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// session is a coordinator's work over one unbroken connection.
type session struct {
	*coordination
	store       *store
	established bool

	unqueued     []taskID
	absent       map[taskID]bool // open, but not in the queue at the last look
	lastReport   uint64          // its place in the stream
	savedUpTo    uint64
	unsavedBytes int64     // of the reports since then
	heardAt      time.Time // when a report last came, or none was due
}

var (
	errReconnected = errors.New("the connection was broken")
	errNoDelivery  = errors.New("the stored reports do not arrive")
)

// run returns nil when the search is done.
func (s *session) run(ctx context.Context) (err error) {
	reconnects := s.conn.Stats().Reconnects
	s.store, err = s.createStore(ctx, s.search, &s.footing)
	if err != nil {
		return err
	}
	if err := s.publishPlan(ctx); err != nil {
		return err
	}
	reports, stop, err := s.subscribe(ctx)
	if err != nil {
		return err
	}
	defer stop()
	if err := s.catchUp(ctx, reports); err != nil {
		return err
	}
	s.established, s.heardAt = true, time.Now()
	progress, upkeep, saving := time.NewTicker(s.tick/callsPerTick), time.NewTicker(s.tick), time.NewTicker(s.snapshot)
	for err == nil && len(s.ledger.tasks) > 0 {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case message := <-reports:
			err = cmp.Or(s.receive(ctx, message), s.enqueue(), s.makeRoom(ctx))
		case <-progress.C:
			s.showProgress()
			if s.isDone() {
				return nil
			}
			s.askForWork()
			if s.isBrokenSince(reconnects) {
				return errReconnected
			}
		case <-upkeep.C:
			err = cmp.Or(s.shareCovers(ctx), s.restoreQueue(ctx), s.checkDelivery(ctx))
		case <-saving.C:
			err = s.save(ctx)
		}
	}
	return err
}

// publishPlan stores the plan, unless one is there. If that is another coordinator's, its search is taken up.
func (s *session) publishPlan(ctx context.Context) error {
	id, err := s.store.planID(ctx)
	if err != nil && !isMissing(err) {
		return err
	}
	if id != "" && id != s.ledger.id {
		if err := s.rejoin(ctx); !isMissing(err) {
			return err
		}
	}
	limited, cancel := request(ctx)
	defer cancel()
	if _, err := s.store.objects.GetInfo(limited, string(s.ledger.id)); id == s.ledger.id && !isMissing(err) {
		return err
	}
	if err := cmp.Or(s.store.putObject(ctx, string(s.ledger.id), s.ledger.stored), s.saveLedger(ctx)); err != nil {
		return err
	}
	limited, cancel = request(ctx)
	defer cancel()
	if id != "" { // it names a plan that is gone
		_, err = s.store.values.Put(limited, planKey, []byte(s.ledger.id))
	} else {
		_, err = s.store.values.Create(limited, planKey, []byte(s.ledger.id))
		if isConflict(err) {
			return s.rejoin(ctx)
		}
	}
	return err
}

// subscribe delivers every report that the server holds or gets, in order.
func (s *session) subscribe(ctx context.Context) (_ <-chan jetstream.Msg, stop func(), _ error) {
	limited, cancel := request(ctx)
	defer cancel()
	consumer, err := s.store.reports.OrderedConsumer(limited,
		jetstream.OrderedConsumerConfig{InactiveThreshold: time.Minute})
	if err != nil {
		return nil, nil, err
	}
	const readAhead = 32
	reports, stopped := make(chan jetstream.Msg), make(chan struct{})
	consuming, err := consumer.Consume(func(message jetstream.Msg) {
		select {
		case reports <- message:
		case <-stopped:
		}
	}, jetstream.PullMaxMessages(readAhead))
	return reports, func() {
		close(stopped)
		consuming.Stop()
	}, err
}

// catchUp takes in the reports from before this session, and then queues each open task that the queue lacks.
func (s *session) catchUp(ctx context.Context, reports <-chan jetstream.Msg) error {
	if err := s.shareCovers(ctx); err != nil {
		return err
	}
	for state := s.store.reports.CachedInfo().State; state.Msgs > 0 && s.lastReport < state.LastSeq; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(requestTimeout):
			return errNoDelivery
		case message := <-reports:
			if err := s.receive(ctx, message); err != nil {
				return err
			}
		}
	}
	s.unqueued, s.absent = nil, map[taskID]bool{}
	for id := range s.ledger.tasks {
		s.absent[id] = true
	}
	return s.restoreQueue(ctx)
}

// receive takes in a report. One that is wrong changes nothing, and its task is queued again in time.
func (s *session) receive(ctx context.Context, message jetstream.Msg) error {
	if metadata, err := message.Metadata(); err == nil {
		s.lastReport = metadata.Sequence.Stream
	}
	s.heardAt, s.unsavedBytes = time.Now(), s.unsavedBytes+int64(len(message.Data()))
	r := new(report)
	if err := decode(message.Data(), r, maxUnpackedBytes); err != nil {
		s.warn("ignored a report: %v", err)
		return nil
	}
	parent := s.ledger.tasks[r.Task]
	if r.Plan != s.ledger.id || parent == nil {
		return nil // another report came first
	}
	if r.Cost < s.ledger.costs[parent.Part] {
		if err := s.shareCover(ctx, parent.Part); err != nil {
			return err
		}
	}
	if err := s.ledger.apply(r); err != nil {
		s.warn("ignored a report: %v", err)
		return nil
	}
	s.nodes += min(max(r.Nodes, 0), math.MaxInt32)
	for _, child := range r.Remaining {
		s.unqueued = append(s.unqueued, child.ID)
	}
	return nil
}

func (s *session) shareCover(ctx context.Context, part int) error {
	best, err := s.store.shareCover(ctx, s.ledger.plan, part, s.ledger.covers[part])
	s.ledger.offer(part, best)
	return err
}

func (s *session) shareCovers(ctx context.Context) error {
	for part, bound := range s.ledger.bounds() {
		if bound < s.ledger.costs[part] {
			if err := s.shareCover(ctx, part); err != nil {
				return err
			}
		}
	}
	return nil
}

// enqueue queues the new tasks. The server drops a second coordinator's copies by their ids.
// It does not wait for an answer, since restoreQueue finds out which have not arrived, and why.
func (s *session) enqueue() error {
	for ; len(s.unqueued) > 0; s.unqueued = s.unqueued[1:] {
		id := s.unqueued[0]
		data, err := s.encodeTask(id)
		if err == nil {
			_, err = s.js.PublishAsync(s.search.taskSubject(id), data, jetstream.WithMsgID(string(id)))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *session) encodeTask(id taskID) ([]byte, error) {
	data, err := s.encodeMessage(s.ledger.tasks[id])
	if err != nil {
		return nil, fmt.Errorf("a task cannot be sent: %w", err)
	}
	return data, nil
}

// requeue sends a task with no id, which the server would remember from the first time.
func (s *session) requeue(ctx context.Context, id taskID) error {
	data, err := s.encodeTask(id)
	if err != nil {
		return err
	}
	ctx, cancel := request(ctx)
	defer cancel()
	_, err = s.js.Publish(ctx, s.search.taskSubject(id), data)
	return err
}

// restoreQueue queues each open task that the queue lacks for the second time running. The first time, its report may
// be on its way.
func (s *session) restoreQueue(ctx context.Context) error {
	limited, cancel := request(ctx)
	defer cancel()
	info, err := s.store.queue.Info(limited, jetstream.WithSubjectFilter(s.search.taskSubject("*")))
	if err != nil {
		return err
	}
	if info.State.Consumers == 0 {
		return jetstream.ErrConsumerNotFound
	}
	absent := map[taskID]bool{}
	for id := range s.ledger.tasks {
		switch {
		case info.State.Subjects[s.search.taskSubject(id)] > 0:
		case !s.absent[id]:
			absent[id] = true
		default:
			if err := s.requeue(ctx, id); err != nil {
				return err
			}
		}
	}
	s.absent = absent
	return nil
}

// checkDelivery fails if stored reports have long not arrived. Their consumer lives on one server, which may be gone.
func (s *session) checkDelivery(ctx context.Context) error {
	ctx, cancel := request(ctx)
	defer cancel()
	info, err := s.store.reports.Info(ctx)
	switch {
	case err != nil:
		return err
	case info.State.Msgs == 0 || info.State.LastSeq <= s.lastReport:
		s.heardAt = time.Now()
	case time.Since(s.heardAt) > requestTimeout:
		return errNoDelivery
	}
	return nil
}

// askForWork has some of the busy workers split their tasks, while those are few. The message is the chance, as text.
func (s *session) askForWork() {
	if chance := Hunger(len(s.ledger.tasks), s.roster.count()); chance > 0 {
		_ = s.conn.Publish(s.search.hungerSubject(), fmt.Append(nil, chance)) // it is repeated for as long as it holds
	}
}

func (s *session) saveLedger(ctx context.Context) error {
	stored, err := encode(s.ledger.snapshot(), maxObjectBytes)
	if err != nil {
		return err
	}
	return s.store.putObject(ctx, snapshotName, stored)
}

// makeRoom saves early if the stream of reports has a size, and is filling up.
func (s *session) makeRoom(ctx context.Context) error {
	if room := s.store.reports.CachedInfo().Config.MaxBytes; room > 0 && s.unsavedBytes > room/8 {
		return s.save(ctx)
	}
	return nil
}

// save stores the ledger, and only then deletes the reports that it stands in for.
func (s *session) save(ctx context.Context) error {
	if s.lastReport == s.savedUpTo {
		return nil
	}
	if err := s.saveLedger(ctx); err != nil {
		return err
	}
	s.savedUpTo, s.unsavedBytes = s.lastReport, 0
	ctx, cancel := request(ctx)
	defer cancel()
	return s.store.reports.Purge(ctx, jetstream.WithPurgeSequence(s.savedUpTo+1))
}
