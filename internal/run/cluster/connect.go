package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Access is the way to a server.
type Access struct {
	URL                   string // or several, between commas
	User, Password, Token string
	Credentials           string // a file
	CA, Certificate, Key  string // files
}

// timing is the pace of a cluster. Tests quicken it.
type timing struct {
	tick       time.Duration // between two heartbeats, looks at the cover, and checks of the queue
	ackWait    time.Duration // the silence after which a task goes to another worker
	leastSlice time.Duration // before a worker yields to one that has no work
	snapshot   time.Duration
}

const callsPerTick = 10

var defaultTiming = timing{
	tick: callsPerTick * AskEvery, ackWait: 10 * time.Second, leastSlice: LeastSlice, snapshot: 30 * time.Second,
}

const connectTimeout, requestTimeout = 3 * time.Second, 5 * time.Second

// Server is a connection to a server with JetStream. It is restored whenever it is lost.
type Server struct {
	conn *nats.Conn
	js   jetstream.JetStream
	name string // its address, with no secret
	warn func(format string, args ...any)
	timing

	// The last permission that the server refused, which shows in a request only as silence.
	denial atomic.Pointer[error]
}

// ErrBadURL means that the address of a server cannot be understood.
var ErrBadURL = errors.New(
	"expected a URL such as nats://host:4222, with any special character of a password percent-encoded")

// publicName returns the addresses without their secrets. It refuses those in which a secret could be taken for a host.
func publicName(addresses string) (string, error) {
	var names []string
	for address := range strings.SplitSeq(addresses, ",") {
		address = strings.TrimSpace(address)
		if !strings.Contains(address, "://") {
			address = "nats://" + address
		}
		parsed, err := url.Parse(address)
		if err != nil || parsed.Hostname() == "" || (parsed.User != nil) != strings.Contains(addresses, "@") ||
			strings.Contains(parsed.Path+parsed.RawQuery+parsed.Fragment, "@") ||
			!slices.Contains([]string{"nats", "tls", "ws", "wss"}, parsed.Scheme) {
			return "", ErrBadURL
		}
		names = append(names, parsed.Scheme+"://"+parsed.Host)
	}
	return strings.Join(names, ","), nil
}

func (a *Access) options() (options []nats.Option) {
	if a.User != "" {
		options = append(options, nats.UserInfo(a.User, a.Password))
	}
	if a.Token != "" {
		options = append(options, nats.Token(a.Token))
	}
	if a.Credentials != "" {
		options = append(options, nats.UserCredentials(a.Credentials))
	}
	if a.CA != "" {
		options = append(options, nats.RootCAs(a.CA))
	}
	if a.Certificate != "" {
		options = append(options, nats.ClientCert(a.Certificate, cmp.Or(a.Key, a.Certificate)))
	}
	return options
}

// Connect fails soon if the server is not there or will not do. Warn may be called from any goroutine.
func Connect(ctx context.Context, access Access, warn func(format string, args ...any)) (*Server, error) {
	name, err := publicName(access.URL)
	if err != nil {
		return nil, err
	}
	s := &Server{name: name, warn: warn, timing: defaultTiming}
	s.conn, err = s.dial(ctx, &access)
	if err != nil {
		return nil, fmt.Errorf("cannot connect to %s: %w", name, err)
	}
	if err := s.check(ctx); err != nil {
		s.Close()
		return nil, fmt.Errorf("cannot use %s: %w", name, err)
	}
	return s, nil
}

// dial returns when the context ends, which nats.Connect does not.
func (s *Server) dial(ctx context.Context, access *Access) (*nats.Conn, error) {
	type outcome struct {
		conn *nats.Conn
		err  error
	}
	dialled := make(chan outcome)
	go func() {
		conn, err := nats.Connect(access.URL, append(access.options(),
			nats.Name("minic"), nats.Timeout(connectTimeout), nats.MaxReconnects(-1),
			nats.ReconnectWait(500*time.Millisecond),
			nats.PingInterval(10*time.Second), nats.NoCallbacksAfterClientClose(),
			nats.DisconnectErrHandler(func(*nats.Conn, error) { s.warn("lost %s; trying to reconnect", s.name) }),
			nats.ReconnectHandler(func(*nats.Conn) { s.warn("reconnected to %s", s.name) }),
			nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
				if errors.Is(err, nats.ErrPermissionViolation) {
					s.denial.Store(&err)
				}
				s.warn("%s: %v", s.name, err)
			}),
		)...)
		select {
		case dialled <- outcome{conn, err}:
		case <-ctx.Done():
			conn.Close()
		}
	}()
	select {
	case result := <-dialled:
		return result.conn, result.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (s *Server) check(ctx context.Context) (err error) {
	var major, minor int
	if _, err := fmt.Sscanf(s.conn.ConnectedServerVersion(), "%d.%d", &major, &minor); err == nil &&
		major == 2 && minor < 9 {
		return fmt.Errorf("it is nats-server %d.%d, and minic needs 2.9 or later", major, minor)
	}
	s.js, err = jetstream.New(s.conn, jetstream.WithPublishAsyncTimeout(requestTimeout),
		jetstream.WithDefaultTimeout(requestTimeout))
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	_, err = s.js.AccountInfo(ctx)
	if errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
		return errors.New("JetStream is not enabled there; start nats-server with -js")
	} else if err != nil {
		return fmt.Errorf("JetStream does not answer: %w", cmp.Or(s.conn.LastError(), err))
	}
	return nil
}

// Close ends the connection.
func (s *Server) Close() { s.conn.Close() }

// closed returns why the connection will never be restored, as after credentials were revoked, or nil.
func (s *Server) closed() error {
	if !s.conn.IsClosed() {
		return nil
	}
	return fmt.Errorf("%s has closed the connection: %w", s.name, cmp.Or(s.conn.LastError(), nats.ErrConnectionClosed))
}

// refusal returns why a request failed, if the server means it and trying again will not help. Otherwise it returns
// nil.
func (s *Server) refusal(err error) error {
	// These come while a cluster of servers elects a leader.
	const notAvailable, notLeader jetstream.ErrorCode = 10008, 10009
	if denial := s.denial.Load(); denial != nil && err != nil {
		return *denial
	}
	answer, isAnswer := errors.AsType[*jetstream.APIError](err)
	isRefusal := isAnswer && !isMissing(err) && answer.ErrorCode != notAvailable && answer.ErrorCode != notLeader
	if isRefusal || errors.Is(err, errBadPlan) {
		return err
	}
	return nil
}

// isBrokenSince reports whether the connection has been lost since it had reconnected so many times.
func (s *Server) isBrokenSince(reconnects uint64) bool {
	return !s.conn.IsConnected() || s.conn.Stats().Reconnects != reconnects
}

// encodeMessage fails if the message is past our limits or the server's.
func (s *Server) encodeMessage(value any) ([]byte, error) {
	data, err := encode(value, maxUnpackedBytes)
	if len(data) > min(maxMessageBytes, int(s.conn.MaxPayload())-headerRoom) {
		return nil, errTooLarge
	}
	return data, err
}

// pause reports whether the context outlasted it.
func pause(ctx context.Context, duration time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return true
	}
}
