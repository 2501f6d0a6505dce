package cluster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// The names on the server.
const (
	heartbeatSubject = "minic.workers"
	queuePrefix      = "minic-tasks-"
	consumerName     = "workers"
	planKey          = "plan"
	snapshotName     = "ledger"
)

func (id searchID) queue() string   { return queuePrefix + string(id) }
func (id searchID) reports() string { return "minic-reports-" + string(id) }
func (id searchID) bucket() string  { return "minic-" + string(id) }

func (id searchID) taskSubject(task taskID) string {
	return "minic." + string(id) + ".task." + string(task)
}
func (id searchID) reportSubject() string { return "minic." + string(id) + ".report" }
func (id searchID) hungerSubject() string { return "minic." + string(id) + ".hunger" }

// store is one search's place on the server.
type store struct {
	*Server
	search         searchID
	queue, reports jetstream.Stream // only a coordinator has these
	values         jetstream.KeyValue
	objects        jetstream.ObjectStore
}

// request limits one request. The client's own limit holds only for a context with no deadline, however far.
func request(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, requestTimeout)
}

// openStore returns the buckets of a search.
func (s *Server) openStore(ctx context.Context, search searchID) (*store, error) {
	ctx, cancel := request(ctx)
	defer cancel()
	values, errValues := s.js.KeyValue(ctx, search.bucket())
	objects, errObjects := s.js.ObjectStore(ctx, search.bucket())
	return &store{Server: s, search: search, values: values, objects: objects}, cmp.Or(errValues, errObjects)
}

func isMissing(err error) bool {
	return errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrBucketNotFound) ||
		errors.Is(err, jetstream.ErrConsumerNotFound) ||
		errors.Is(err, jetstream.ErrKeyNotFound) || errors.Is(err, jetstream.ErrObjectNotFound)
}

// isConflict reports whether a compare-and-set has lost to another.
func isConflict(err error) bool {
	return errors.Is(err, jetstream.ErrKeyExists) || errors.Is(err, jetstream.ErrKeyRevisionMismatch)
}

// putObject gives up in a time that suits the size, since a server that is lost on the way shows only as silence.
func (st *store) putObject(ctx context.Context, name string, data []byte) error {
	const slowestByte = 10 * time.Microsecond
	ctx, cancel := context.WithTimeout(ctx, requestTimeout+time.Duration(len(data))*slowestByte)
	defer cancel()
	go func(reconnects uint64) {
		for pause(ctx, st.tick) {
			if st.isBrokenSince(reconnects) {
				cancel()
			}
		}
	}(st.conn.Stats().Reconnects)
	chunk := min(128<<10, st.conn.MaxPayload()-headerRoom)
	_, err := st.objects.Put(ctx,
		jetstream.ObjectMeta{
			Name: name, Opts: &jetstream.ObjectMetaOptions{ChunkSize: uint32(chunk)},
		}, bytes.NewReader(data))
	return err
}

// getObject asks the stream's leader for one chunk after another. The client's own Get makes a consumer,
// which a cluster may place on a server that it has just lost, and then waits for ever.
func (st *store) getObject(ctx context.Context, name string) (data []byte, _ error) {
	limited, cancel := request(ctx)
	defer cancel()
	info, err := st.objects.GetInfo(limited, name)
	if err != nil {
		return nil, err
	}
	stream, err := st.js.Stream(limited, "OBJ_"+st.search.bucket())
	if err != nil {
		return nil, err
	}
	subject := jetstream.WithGetMsgSubject("$O." + st.search.bucket() + ".C." + info.NUID)
	for next := uint64(1); uint64(len(data)) < min(info.Size, maxObjectBytes); {
		limited, cancel := request(ctx)
		chunk, err := stream.GetMsg(limited, next, subject)
		cancel()
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			return nil, jetstream.ErrObjectNotFound
		} else if err != nil {
			return nil, err
		}
		data, next = append(data, chunk.Data...), chunk.Sequence+1
	}
	return data, nil
}

func (st *store) planID(ctx context.Context) (planID, error) {
	ctx, cancel := request(ctx)
	defer cancel()
	entry, err := st.values.Get(ctx, planKey)
	if err != nil {
		return "", err
	}
	return planID(entry.Value()), nil
}

// errBadPlan means that a stored plan cannot be used, and trying again will not help.
var errBadPlan = errors.New("the search on the server cannot be used")

func (st *store) loadPlan(ctx context.Context, id planID) (*plan, error) {
	stored, err := st.getObject(ctx, string(id))
	if err != nil {
		return nil, err
	}
	p, err := decodePlan(stored, id)
	if err != nil {
		return nil, fmt.Errorf("%w: bucket %s: %w", errBadPlan, st.search.bucket(), err)
	}
	return p, nil
}

// shareCover compares a cover of a part with the server's, leaves the cheaper there, and returns it.
// What is on the server counts only if it is a cover.
func (st *store) shareCover(ctx context.Context, p *plan, part int, own []int32) ([]int32, error) {
	ctx, cancel := request(ctx)
	defer cancel()
	for key := fmt.Sprint("cover.", part); ; {
		entry, err := st.values.Get(ctx, key)
		if err != nil && !errors.Is(err, jetstream.ErrKeyNotFound) {
			return own, err
		}
		if shared := st.checkedCover(entry, p, part); shared != nil && p.costOf(shared) <= p.costOf(own) {
			return shared, nil
		}
		data, err := st.encodeMessage(cover{Plan: p.id, Cols: own})
		switch {
		case err != nil:
			return own, fmt.Errorf("a cover cannot be sent: %w", err)
		case entry == nil:
			_, err = st.values.Create(ctx, key, data)
		default:
			_, err = st.values.Update(ctx, key, data, entry.Revision())
		}
		if !isConflict(err) {
			return own, err
		}
	}
}

func (st *store) checkedCover(entry jetstream.KeyValueEntry, p *plan, part int) []int32 {
	if entry == nil {
		return nil
	}
	var shared cover
	err := decode(entry.Value(), &shared, maxUnpackedBytes)
	if err == nil && (shared.Plan != p.id || !p.isCover(part, shared.Cols)) {
		err = errors.New("it is not a cover")
	}
	if err != nil {
		st.warn("replaced the cover on the server: %v", err)
		return nil
	}
	return append([]int32{}, shared.Cols...) // an answer may be empty
}
