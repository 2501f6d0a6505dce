package cluster

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/run"
)

// documentedAccount returns the configuration that the manual gives to operators.
func documentedAccount() string {
	_, account, _ := strings.Cut(string(must(os.ReadFile("../../../docs/cluster.md"))), "```conf\n")
	account, _, _ = strings.Cut(account, "```")
	return fmt.Sprintf("COORDINATOR_PASSWORD: %q\nWORKER_PASSWORD: %[1]q\n%s", secret, account)
}

func newGuardedRig(t *testing.T, account string) *rig {
	t.Parallel()
	r := newRig(t, func(o *server.Options) {
		if err := o.ProcessConfigString(account); err != nil {
			t.Fatal(err)
		}
		o.JetStreamLimits.Duplicates = 10 * time.Second
	})
	r.isGuarded = true
	return r
}

func TestTheDocumentedAccountIsEnough(t *testing.T) {
	r := newGuardedRig(t, documentedAccount())
	s := r.solve(usual(), run.Config{})
	s.awaitMidway()
	s.stop()
	s = r.solve(usual(), run.Config{})
	r.worker(50 * time.Millisecond)
	s.requireOptimum()
	r.requireCleared()
	if r.hasWarned("iolation") {
		t.Error(r.warnings)
	}
}

func TestARefusalKeepsTheCoverAndLeavesNothing(t *testing.T) {
	for cause, change := range map[string][2]string{
		"maximum number of streams": {"max_streams: 16", "max_streams: 3"}, ".task.": {`"minic.*.task.*", `, ""},
	} {
		t.Run(cause, func(t *testing.T) {
			r := newGuardedRig(t, strings.Replace(documentedAccount(), change[0], change[1], 1))
			cover, standing, err := (&Coordinator{Server: r.connect(), headStart: 1}).Solve(r.ctx, usual().Matrix,
				run.Config{Threads: 1})
			if err == nil || !strings.Contains(err.Error(), cause) || !usual().IsCover(cover) ||
				standing.Bound > usual().optimum {
				t.Errorf("%+v and %v", standing, err)
			}
			r.requireCleared()
		})
	}
}

func TestListsAndAbandons(t *testing.T) {
	r := newRig(t)
	s, client := r.solve(usual(), run.Config{}), r.connect()
	s.stop()
	searches, err := client.Searches(r.ctx)
	if err != nil || len(searches) != 1 || searches[0].ID != string(s.search) || searches[0].Tasks == 0 {
		t.Fatalf("%+v and %v", searches, err)
	}
	r.must(client.Abandon(r.ctx, string(s.search)))
	r.requireCleared()
}

func freePort() int {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer func() { _ = listener.Close() }()
	return listener.Addr().(*net.TCPAddr).Port
}

func TestWebSocket(t *testing.T) {
	t.Parallel()
	port := freePort()
	r := newRig(t, func(o *server.Options) {
		o.Websocket = server.WebsocketOpts{Host: "127.0.0.1", Port: port, NoTLS: true}
	})
	r.url = fmt.Sprint("ws://127.0.0.1:", port)
	s := r.solve(usual(), run.Config{})
	r.worker(50 * time.Millisecond)
	s.requireOptimum()
}

// startThree starts a cluster of stock servers, and returns their processes by name.
func (r *rig) startThree(account string) map[string]*os.Process {
	program, processes := covertest.Program(r, "nats-server"), map[string]*os.Process{}
	var routes, addresses []string
	for range 3 {
		routes = append(routes, fmt.Sprint("127.0.0.1:", freePort()))
		addresses = append(addresses, fmt.Sprint("127.0.0.1:", freePort()))
	}
	for i, address := range addresses {
		name, folder := fmt.Sprint("server", i), r.TempDir()
		r.must(os.WriteFile(filepath.Join(folder, "conf"),
			fmt.Appendf(nil, `server_name: %s, listen: %q, jetstream { store_dir: %q }
			cluster { name: three, listen: %q, routes: ["nats://%s"] }
			%s`, name, address, folder, routes[i], strings.Join(routes, `", "nats://`), account), 0o600))
		command := exec.Command(program, "-c", filepath.Join(folder, "conf"))
		r.must(command.Start())
		r.Cleanup(func() { _, _ = command.Process.Kill(), command.Wait() })
		processes[name] = command.Process
	}
	r.url, r.isGuarded = strings.Join(addresses, ","), true
	r.await("the servers to elect a leader", func() bool {
		client, err := Connect(r.ctx, Access{URL: r.url, User: "coordinator", Password: secret}, r.warn)
		if err == nil {
			defer client.Close()
			_, err = client.createStore(r.ctx, "probe", &footing{replicas: 3, isChosen: true})
			err = errors.Join(err, client.clear(r.ctx, "probe"))
		}
		return err == nil
	})
	return processes
}

func TestThreeReplicasOutliveTheirLeader(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	processes := r.startThree(documentedAccount())
	r.replicas = 3
	s := r.solve(usual(), run.Config{})
	s.awaitMidway()
	s.stop()

	r.replicas = 0
	s, client := r.solve(usual(), run.Config{}), r.connect()
	if searches, err := client.Searches(r.ctx); err != nil || len(searches) != 1 || searches[0].Replicas != 3 {
		t.Fatalf("resumed as %+v, with %v", searches, err)
	}
	leader := must(client.js.Stream(r.ctx, s.search.queue())).CachedInfo().Cluster.Leader
	r.worker(50 * time.Millisecond)
	r.must(processes[leader].Kill())
	s.requireOptimum()
}
