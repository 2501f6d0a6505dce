package cluster

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/tree"
	"github.com/minic-solver/minic/internal/run"
)

// patience bounds every test. None comes near it unless it hangs.
const patience = 90 * time.Second

var testTiming = timing{
	tick: 40 * time.Millisecond, ackWait: 400 * time.Millisecond, leastSlice: 2 * time.Millisecond,
	snapshot: 100 * time.Millisecond,
}

// problem is a matrix, and its optimum as a local run finds it.
type problem struct {
	*matrix.Matrix
	optimum int64
}

// newProblem returns two components of random triples, each with a tree of thousands of nodes.
func newProblem(seed int) problem {
	const vertices = 54
	random := covertest.Random(seed)
	var rows matrix.Lists
	var costs []int64
	for component := range int32(2) {
		for range 9 * vertices {
			order, first := random.Perm(vertices), component*vertices
			rows.Add(first+int32(order[0]), first+int32(order[1]), first+int32(order[2]))
		}
		for range vertices {
			costs = append(costs, 30+3*random.Int64N(3))
		}
	}
	m := matrix.FromRows(rows, costs)
	_, standing := run.Solve(context.Background(), m, run.Config{Threads: 2})
	return problem{m, standing.Cost}
}

var usual = sync.OnceValue(func() problem { return newProblem(1) })

// treeAlone keeps a head start from asking that a part stay whole.
var treeAlone = []*engine.Kind{&tree.Kind}

// rig is a real server on loopback, and its clients.
type rig struct {
	testing.TB
	ctx       context.Context
	options   server.Options
	server    *server.Server
	url       string // if not "", the way in that clients take
	replicas  int
	timing    timing
	isGuarded bool // the coordinator and the workers are users of their own

	mutex    sync.Mutex
	warnings []string
}

func newRig(t testing.TB, configure ...func(*server.Options)) *rig {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	r := &rig{
		TB: t, ctx: ctx, timing: testTiming, options: server.Options{
			Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: t.TempDir(), NoSigs: true,
		},
	}
	for _, change := range configure {
		change(&r.options)
	}
	r.startServer()
	t.Cleanup(func() {
		cancel()
		r.stopServer()
	})
	return r
}

func (r *rig) startServer() {
	var err error
	r.server, err = server.NewServer(r.options.Clone())
	if err != nil {
		r.Fatal(err)
	}
	r.server.Start()
	if !r.server.ReadyForConnections(patience) {
		r.Fatal("the server does not start")
	}
	r.options.Port = r.server.Addr().(*net.TCPAddr).Port
}

func (r *rig) stopServer() {
	r.server.Shutdown()
	r.server.WaitForShutdown()
}

func (r *rig) address() string { return fmt.Sprint("127.0.0.1:", r.options.Port) }

func (r *rig) warn(format string, args ...any) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.warnings = append(r.warnings, fmt.Sprintf(format, args...))
}

func (r *rig) hasWarned(part string) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.ContainsFunc(r.warnings, func(warning string) bool { return strings.Contains(warning, part) })
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) await(what string, holds func() bool) {
	r.Helper()
	for !holds() {
		if !pause(r.ctx, 2*time.Millisecond) {
			r.Fatalf("waited in vain for %s", what)
		}
	}
}

func (r *rig) connect() *Server { return r.connectAs("coordinator") }

func (r *rig) connectAs(user string) *Server {
	access := Access{URL: cmp.Or(r.url, r.address())}
	if r.isGuarded {
		access.User, access.Password = user, secret
	}
	s, err := Connect(r.ctx, access, r.warn)
	r.must(err)
	s.timing = r.timing
	r.Cleanup(s.Close)
	return s
}

// process stands for one: it can be told to stop, or killed.
type process struct {
	server *Server
	cancel func()
	ended  chan struct{}
}

func (r *rig) spawn(user string, run func(context.Context, *Server)) *process {
	ctx, cancel := context.WithCancel(r.ctx)
	p := &process{server: r.connectAs(user), cancel: cancel, ended: make(chan struct{})}
	go func() {
		defer close(p.ended)
		run(ctx, p.server)
	}()
	r.Cleanup(p.kill)
	return p
}

func (p *process) stop() {
	p.cancel()
	<-p.ended
}

// kill cuts the connection first, so that no last word gets out.
func (p *process) kill() {
	p.server.Close()
	p.stop()
}

func (r *rig) worker(slice time.Duration) *process {
	return r.spawn("worker", func(ctx context.Context, s *Server) {
		_ = (&Worker{Server: s, Threads: 1, Slice: slice}).Run(ctx)
	})
}

// solving is a coordinator at work.
type solving struct {
	*process
	*rig
	problem problem
	search  searchID

	seen     sync.Mutex
	workers  int // -1 until they have taken over
	standing run.Standing
	cover    []int32
	err      error
}

func (r *rig) solve(p problem, config run.Config) *solving {
	s := &solving{rig: r, problem: p, search: goalOf(p.Matrix, nil).identify(&config), workers: -1}
	workers := -1
	if config.Engines == nil {
		config.Engines = treeAlone
	}
	config.Threads, config.Report = 1, func(now run.Standing) {
		s.seen.Lock()
		defer s.seen.Unlock()
		s.standing, s.workers = now, workers
		if now.Bound > p.optimum || now.Cost < p.optimum {
			r.Errorf("progress %+v, and the optimum is %d", now, p.optimum)
		}
	}
	s.process = r.spawn("coordinator", func(ctx context.Context, server *Server) {
		c := &Coordinator{
			Server: server, Replicas: r.replicas, headStart: 1, Observe: func(count, _ int) { workers = count },
		}
		var last run.Standing
		s.cover, last, s.err = c.Solve(ctx, p.Matrix, config)
		config.Report(last)
	})
	s.awaitProgress("the hand-over", func() bool { return s.workers >= 0 })
	return s
}

func (s *solving) awaitProgress(what string, holds func() bool) {
	s.Helper()
	s.await(what, func() bool {
		s.seen.Lock()
		defer s.seen.Unlock()
		return holds()
	})
}

// awaitMidway lets a worker do a part of the search, and stops it.
func (s *solving) awaitMidway() {
	s.Helper()
	s.seen.Lock()
	before := s.standing.Nodes
	s.seen.Unlock()
	worker := s.worker(5 * time.Millisecond)
	s.awaitProgress("some nodes", func() bool { return s.standing.Nodes > before+500 })
	worker.stop()
	select {
	case <-s.ended:
		s.Fatal("the problem is too easy for this test")
	default:
	}
}

func (s *solving) requireOptimum() {
	s.Helper()
	<-s.ended
	if s.err != nil || !s.problem.IsCover(s.cover) || s.problem.CostOf(s.cover) != s.problem.optimum ||
		s.standing.Bound != s.problem.optimum {
		s.Fatalf("got %+v and %v, want %d; warned of %q", s.standing, s.err, s.problem.optimum, s.warnings)
	}
}

func (r *rig) requireCleared() {
	r.Helper()
	info, err := r.connect().js.AccountInfo(r.ctx)
	r.must(err)
	if info.Streams > 0 {
		r.Errorf("%d streams are left", info.Streams)
	}
}
