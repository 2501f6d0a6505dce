package cluster

import (
	"maps"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

// roster counts the workers that a search has or could have. No proof depends on it.
type roster struct {
	subscription *nats.Subscription
	patience     time.Duration

	mutex   sync.Mutex
	heardAt map[string]time.Time
}

func (s *Server) watchWorkers(search searchID) (*roster, error) {
	const missedBeats, maxBeatBytes = 3, 1 << 10
	r := &roster{patience: missedBeats * s.tick, heardAt: map[string]time.Time{}}
	var err error
	r.subscription, err = s.conn.Subscribe(heartbeatSubject, func(message *nats.Msg) {
		var beat heartbeat
		if decode(message.Data, &beat, maxBeatBytes) != nil {
			return
		}
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.heardAt[beat.Worker] = time.Now()
		if beat.Gone || beat.Search != "" && beat.Search != search {
			delete(r.heardAt, beat.Worker)
		}
	})
	return r, err
}

func (r *roster) count() int {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	oldest := time.Now().Add(-r.patience)
	maps.DeleteFunc(r.heardAt, func(_ string, at time.Time) bool { return at.Before(oldest) })
	return len(r.heardAt)
}

func (r *roster) close() { _ = r.subscription.Unsubscribe() } // it fails only if the connection is gone
