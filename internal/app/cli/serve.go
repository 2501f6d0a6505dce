package cli

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/text"
)

// The Python package keeps one process for many calls, since starting one takes ten times as long as a small solve.
// Each line in either direction is JSON. A call's lines are those that the command prints, those of the types below,
// and last an ending. The package and the command come together, so this is no format that anyone stores.

// request is a line from the client. It has one of its fields.
type request struct {
	Call     *call    `json:"call"`
	Elements *[][]int `json:"elements"` // answers "chosen"
	Stop     bool     `json:"stop"`     // ends the call at hand, as Ctrl-C does
}

// call is one run of the command.
type call struct {
	Args     []string          `json:"args"`
	Folder   string            `json:"folder"` // the working one
	Files    map[string]string `json:"files"`  // small ones, in place of those on disk
	Progress bool              `json:"progress"`
	Solver   *solverCall       `json:"solver"` // or nil

	ctx      context.Context
	stop     context.CancelFunc
	elements chan [][]int
	server   *server
}

// ending is a call's last line.
type ending struct {
	Exit    int    `json:"exit"`
	Message string `json:"message,omitempty"`
	Hints   []hint `json:"hints,omitempty"`
	// UnknownFlag is the name of one that the command does not have.
	UnknownFlag string `json:"unknown_flag,omitempty"`
	Steps       int    `json:"steps,omitempty"` // that the solver has had in all
}

// hint is one way to settle a doubt.
type hint struct {
	Meaning string   `json:"meaning"`
	Flags   []string `json:"flags"`
}

type server struct {
	sending sync.Mutex
	out     *bufio.Writer
	folder  string
	held    *heldSolver // of the last call
}

func (a *app) serveCommand() *cobra.Command {
	return &cobra.Command{
		Use: "serve", Short: "Take the calls of the Python package", Hidden: true, Args: arguments(),
		RunE: func(command *cobra.Command, _ []string) error { return a.serve(command.Context()) },
	}
}

// serve ends when its input does, and so with its client.
func (a *app) serve(ctx context.Context) error {
	const ballastBytes = 16 << 20 // never touched: it only keeps the collector from running every few calls
	defer runtime.KeepAlive(make([]byte, ballastBytes))
	s, calls, failure := &server{out: bufio.NewWriter(a.stdout)}, make(chan *call), make(chan error, 1)
	go func() {
		defer close(calls)
		failure <- s.listen(ctx, a.stdin, calls)
	}()
	for ctx.Err() == nil {
		select {
		case next, isOpen := <-calls:
			if !isOpen {
				return <-failure
			}
			s.run(ctx, next)
		case <-ctx.Done():
		}
	}
	return nil
}

func (s *server) listen(ctx context.Context, in io.Reader, calls chan<- *call) error {
	current := &call{stop: func() {}}
	defer func() { current.stop() }()
	for lines := bufio.NewReader(in); ; {
		line, err := lines.ReadBytes('\n')
		if err != nil {
			return nil //nolint:nilerr // the client has gone
		}
		var r request
		if err := json.Unmarshal(line, &r); err != nil {
			return err
		}
		switch {
		case r.Call != nil:
			current = r.Call
			current.ctx, current.stop = context.WithCancel(ctx)
			current.elements, current.server = make(chan [][]int, 1), s
			calls <- current
		case r.Stop:
			current.stop()
		case r.Elements != nil:
			select {
			case current.elements <- *r.Elements:
			default: // it comes too late
			}
		}
	}
}

func (s *server) run(whileMemoryLasts context.Context, c *call) {
	defer c.stop()
	if c.Solver == nil || c.Solver.IsNew {
		s.held = nil
	}
	var err error
	if c.Folder != s.folder {
		err, s.folder = os.Chdir(c.Folder), c.Folder
	}
	if err == nil {
		a := &app{
			stdin: new(bytes.Buffer), stdout: &wholeLines{server: s}, stderr: remarks{s}, began: time.Now(), call: c,
		}
		_, err = a.execute(c.ctx, whileMemoryLasts, c.Args)
	}
	end := endingOf(err)
	if s.held != nil {
		end.Steps = s.held.steps
	}
	s.send(end)
}

func endingOf(err error) ending {
	if err == nil {
		return ending{}
	}
	end := ending{Exit: exitCode(err), Message: err.Error()}
	if unsure, ok := errors.AsType[*doubt.Error](err); ok {
		end.Message = unsure.Within(err)
		for _, choice := range unsure.Choices {
			end.Hints = append(end.Hints, hint(choice))
		}
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		end.UnknownFlag = unknown.GetSpecifiedName()
	}
	end.Message = text.Visible(end.Message)
	return end
}

// send writes a line at once. If that fails the client has gone, and the input ends too.
func (s *server) send(message any) {
	s.sending.Lock()
	defer s.sending.Unlock()
	_ = json.NewEncoder(s.out).Encode(message)
	_ = s.out.Flush()
}

// wholeLines passes on a call's output, but for a line that is not yet whole.
type wholeLines struct {
	*server
	rest []byte
}

func (w *wholeLines) Write(more []byte) (int, error) {
	w.sending.Lock()
	defer w.sending.Unlock()
	w.rest = append(w.rest, more...)
	end := bytes.LastIndexByte(more, '\n')
	if end < 0 {
		return len(more), nil
	}
	_, _ = w.out.Write(w.rest[:len(w.rest)-len(more)+end+1]) // Flush reports a failure
	w.rest = append(w.rest[:0], more[end+1:]...)
	return len(more), w.out.Flush()
}

// remarks passes on what the command has for standard error.
type remarks struct{ *server }

func (r remarks) Write(said []byte) (int, error) {
	r.send(map[string]string{"said": string(said)})
	return len(said), nil
}

// tell passes on the state of a run, if there is a client that wants it.
func (c *call) tell(now minic.Progress, isBudgeted bool) {
	if c == nil || !c.Progress {
		return
	}
	state := map[string]any{"seconds": now.Elapsed.Seconds(), "nodes": now.Nodes}
	value, bound := "cost", "lower_bound"
	state[value], state[bound] = now.Cost, now.LowerBound
	if isBudgeted {
		delete(state, bound)
		state["covered"], state["upper_bound"] = now.Covered, now.UpperBound
	}
	if now.LacksAnswer {
		delete(state, value)
		delete(state, "covered")
	}
	c.server.send(map[string]any{"progress": state})
}
