package cli_test

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/minic-solver/minic/internal/app/cli"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"minic": func() { os.Exit(cli.Main()) }})
}

func TestScripts(t *testing.T) {
	examples, err := filepath.Abs("../../../examples")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", examples)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "triples": triples, "await": await, "freeport": freePort,
		},
	})
}

// exits CODE COMMAND… runs a command and requires its exit code.
func exits(script *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := script.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			script.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		script.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// triples VERTICES FILE writes a random hitting set problem. With hundreds of vertices, it cannot be proved.
func triples(script *testscript.TestScript, _ bool, args []string) {
	vertices, err := strconv.Atoi(args[0])
	script.Check(err)
	random := covertest.Random(vertices)
	var text strings.Builder
	fmt.Fprintln(&text, "p hs", vertices, 8*vertices)
	for range 8 * vertices {
		order := random.Perm(vertices)
		fmt.Fprintln(&text, order[0]+1, order[1]+1, order[2]+1)
	}
	script.Check(os.WriteFile(script.MkAbs(args[1]), []byte(text.String()), 0o600))
}

// freeport sets $PORT to one that is free on loopback.
func freePort(script *testscript.TestScript, _ bool, _ []string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	script.Check(err)
	script.Setenv("PORT", strconv.Itoa(listener.Addr().(*net.TCPAddr).Port))
	script.Check(listener.Close())
}

// await FILE TEXT waits until a file holds the text.
func await(script *testscript.TestScript, _ bool, args []string) {
	for range 6000 {
		if content, _ := os.ReadFile(script.MkAbs(args[0])); strings.Contains(string(content), args[1]) {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	script.Fatalf("%s never held %s", args[0], args[1])
}
