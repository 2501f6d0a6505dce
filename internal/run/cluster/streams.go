package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// streamRoom is the size of a stream where the account demands one. The objects get the plan's size on top.
const streamRoom = 16 << 20

const errCodeMaxBytesRequired jetstream.ErrorCode = 10113

// streams returns a search's four, the queue last. The buckets too are made as streams, since the client's own would
// set a window for duplicates that a server may forbid, and allow reads from a replica that lags.
func (id searchID) streams() []jetstream.StreamConfig {
	const messageLimit = maxMessageBytes + headerRoom
	bucket := id.bucket()
	return []jetstream.StreamConfig{
		{
			Name: "OBJ_" + bucket, Subjects: []string{"$O." + bucket + ".C.>", "$O." + bucket + ".M.>"},
			AllowRollup: true,
		},
		{
			Name: "KV_" + bucket, Subjects: []string{"$KV." + bucket + ".>"}, MaxMsgSize: messageLimit,
			MaxMsgsPerSubject: 1, AllowRollup: true, DenyDelete: true,
		},
		{Name: id.reports(), Subjects: []string{id.reportSubject()}, MaxMsgSize: messageLimit},
		{
			Name: id.queue(), Subjects: []string{id.taskSubject("*")}, MaxMsgSize: messageLimit,
			Retention: jetstream.WorkQueuePolicy,
		},
	}
}

// footing is how a search is kept.
type footing struct {
	replicas  int
	isChosen  bool // if not, the replicas follow those of the streams that exist
	planBytes int
}

// createStore makes whatever is missing of a search's streams. Those that exist keep all that an operator has set.
func (s *Server) createStore(ctx context.Context, search searchID, f *footing) (*store, error) {
	var streams []jetstream.Stream
	for i, config := range search.streams() {
		room := int64(streamRoom)
		if i == 0 {
			room += int64(f.planBytes)
		}
		stream, err := s.ensureStream(ctx, config, f, room)
		if err != nil {
			return nil, err
		}
		streams = append(streams, stream)
	}
	st, err := s.openStore(ctx, search)
	if err != nil {
		return nil, err
	}
	st.reports, st.queue = streams[2], streams[3]
	ctx, cancel := request(ctx)
	defer cancel()
	// By default, only 1,000 workers could hold a task, and 512 wait for one.
	const mostWaiting = 100_000
	_, err = st.queue.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: consumerName, AckPolicy: jetstream.AckExplicitPolicy, AckWait: s.ackWait, MaxAckPending: -1,
		MaxWaiting: mostWaiting,
	})
	return st, err
}

func (s *Server) ensureStream(
	ctx context.Context, config jetstream.StreamConfig, f *footing, room int64,
) (jetstream.Stream, error) {
	ctx, cancel := request(ctx)
	defer cancel()
	stream, err := s.js.Stream(ctx, config.Name)
	if err == nil {
		config = stream.CachedInfo().Config
		if f.isChosen && config.Replicas != f.replicas {
			config.Replicas = f.replicas
			return s.js.UpdateStream(ctx, config)
		}
		f.replicas = max(f.replicas, config.Replicas)
		return stream, nil
	} else if !isMissing(err) {
		return nil, err
	}
	// A full stream refuses what is new, and so never drops work.
	config.Replicas, config.Discard = f.replicas, jetstream.DiscardNew
	stream, err = s.js.CreateStream(ctx, config)
	if refusal, ok := errors.AsType[*jetstream.APIError](err); !ok || refusal.ErrorCode != errCodeMaxBytesRequired {
		return stream, err
	}
	account, err := s.js.AccountInfo(ctx)
	if err != nil {
		return nil, err
	}
	most := cmp.Or(account.Tiers[fmt.Sprint("R", max(f.replicas, 1))].Limits.StoreMaxStreamBytes,
		account.Limits.StoreMaxStreamBytes)
	config.MaxBytes = room
	if most > 0 {
		config.MaxBytes = min(room, most)
	}
	return s.js.CreateStream(ctx, config)
}

// clear deletes all that a search has on the server, the queue first, so that the workers leave.
func (s *Server) clear(ctx context.Context, search searchID) (failure error) {
	for _, config := range slices.Backward(search.streams()) {
		limited, cancel := request(ctx)
		err := s.js.DeleteStream(limited, config.Name)
		cancel()
		if !isMissing(err) {
			failure = cmp.Or(failure, err)
		}
	}
	return failure
}

// Search is one that a server holds, whole or in part.
type Search struct {
	ID       string    `json:"id"`
	Created  time.Time `json:"created"`
	Replicas int       `json:"replicas"`
	Tasks    uint64    `json:"tasks"` // that wait in the queue, or are being worked on
	Bytes    uint64    `json:"bytes"`
}

// Searches lists them, the oldest first.
func (s *Server) Searches(ctx context.Context) ([]Search, error) {
	ctx, cancel := request(ctx)
	defer cancel()
	found, listing := map[searchID]Search{}, s.js.ListStreams(ctx)
	for info := range listing.Info() {
		name := info.Config.Name
		id := searchID(name[strings.LastIndex(name, "-")+1:])
		isNamed := func(own jetstream.StreamConfig) bool { return own.Name == name }
		if !id.isValid() || !slices.ContainsFunc(id.streams(), isNamed) {
			continue
		}
		search := cmp.Or(found[id], Search{ID: string(id), Created: info.Created, Replicas: info.Config.Replicas})
		search.Replicas, search.Bytes = min(search.Replicas, info.Config.Replicas), search.Bytes+info.State.Bytes
		if name == id.queue() {
			search.Tasks = info.State.Msgs
		}
		found[id] = search
	}
	return slices.SortedFunc(maps.Values(found), func(a, b Search) int {
		return a.Created.Compare(b.Created)
	}), listing.Err()
}

// Abandon deletes a search. A coordinator that still runs would store it again.
func (s *Server) Abandon(ctx context.Context, id string) error {
	searches, err := s.Searches(ctx)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(searches, func(search Search) bool { return search.ID == id }) {
		return fmt.Errorf("%s holds no search %q", s.name, id)
	}
	return s.clear(ctx, searchID(id))
}
