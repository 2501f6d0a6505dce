// Package cli is the minic command: it parses flags, calls the library, and prints.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/app/memory"
	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/text"
)

// The exit codes.
const (
	exitOK = iota
	exitFailure
	exitUsage
	exitInfeasible
	exitStopped
)

// usageError is a fault in the command line.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errStopped means that the run ended with nothing to print.
var errStopped = errors.New("stopped")

// app is one run of the command.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	began          time.Time
	quiet, verbose bool
	stdinTaken     bool
	notes          answer.Notes // for an answer in JSON
	noting         sync.Mutex
	formatRead     string // ends the line that says what was read, where no names show it
	call           *call  // if the run is one of many in this process
}

// Main runs the command on the process's arguments, and returns its exit code.
func Main() int {
	a, limit := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, began: time.Now()}, memory.Find()
	if limit == nil {
		return a.run(context.Background())
	}
	code, supervised, err := limit.Supervise()
	if err != nil {
		a.print("%v", err)
		return exitFailure
	} else if supervised {
		return code
	}
	ctx, stop := limit.Watch(context.Background())
	defer stop()
	a.stderr = os.Stderr // supervision has changed it
	return a.run(ctx)
}

// run takes a context that ends only if memory runs short.
func (a *app) run(whileMemoryLasts context.Context) int {
	ctx, stop := signal.NotifyContext(whileMemoryLasts, os.Interrupt, syscall.SIGTERM)
	defer stop()
	if os.Getenv("MINIC_STOP_WITH_INPUT") != "" { // so that a run never outlives the program that started it
		go func() { _, _ = io.Copy(io.Discard, os.Stdin); stop() }()
	}
	command, err := a.execute(ctx, whileMemoryLasts, os.Args[1:])
	if err == nil {
		return exitOK
	}
	message := err.Error()
	if unsure, ok := errors.AsType[*doubt.Error](err); ok {
		message = unsure.Commands(err, append([]string{command.Root().Name()}, os.Args[1:]...))
	}
	a.print("%s", strings.ReplaceAll(strings.TrimSpace(message), "\n\t", "\n  "))
	if exitCode(err) == exitUsage {
		fmt.Fprintf(a.stderr, "Run '%s --help' for usage.\n", command.CommandPath())
	}
	return exitCode(err)
}

// execute runs the command that some arguments name, and returns it.
func (a *app) execute(ctx, whileMemoryLasts context.Context, args []string) (*cobra.Command, error) {
	root, ran := a.rootCommand(args), false
	root.SetArgs(args)
	root.PersistentPreRun = func(*cobra.Command, []string) { ran = true }
	command, err := root.ExecuteContextC(ctx)
	switch shortage := context.Cause(whileMemoryLasts); {
	case err != nil && !ran:
		err = usageError{err}
	case shortage != nil && errors.Is(err, errStopped):
		err = shortage
	case shortage != nil && err == nil:
		a.warn("stopped early: %v", shortage)
	}
	return command, err
}

func exitCode(err error) int {
	_, badUsage := errors.AsType[usageError](err)
	switch {
	case badUsage || errors.Is(err, minic.ErrInvalidOptions):
		return exitUsage
	case errors.Is(err, minic.ErrProofNotWritten):
		return exitFailure
	case errors.Is(err, minic.ErrInfeasible):
		return exitInfeasible
	case errors.Is(err, errStopped):
		return exitStopped
	}
	return exitFailure
}

func (a *app) rootCommand(args []string) *cobra.Command {
	root := &cobra.Command{
		Use:           "minic",
		Short:         "Find the cheapest choice of sets that covers every element, and prove it",
		Example:       "  minic solve examples/stations.sets\n  minic solve --time-limit 30s --json problem.hgr",
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE:          func(*cobra.Command, []string) error { return usagef("expected a command, such as solve") },
	}
	root.PersistentFlags().BoolVarP(&a.quiet, "quiet", "q", false, "print no progress and no warnings")
	root.PersistentFlags().BoolVarP(&a.verbose, "verbose", "v", false, "print the problem's size and every improvement")
	root.SetFlagErrorFunc(suggestFlag)
	commands := map[string]func() *cobra.Command{
		"solve": a.solveCommand, "curve": a.curveCommand, "all": a.allCommand, "verify": a.verifyCommand,
		"info":    a.infoCommand,
		"convert": a.convertCommand, "logic": a.logicCommand, "deck": a.deckCommand, "worker": a.workerCommand,
		"searches": a.searchesCommand, "serve": a.serveCommand,
	}
	if a.call.hasSolver() {
		commands["open"], commands["relax"] = a.openCommand, a.relaxCommand
	}
	for name, build := range commands {
		// Building the other commands' flags would show in the time of a tiny run.
		if len(args) == 0 || args[0] == name || commands[args[0]] == nil {
			root.AddCommand(build())
		}
	}
	return root
}

// version is set by the linker for an archive.
var version string

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// arguments requires one argument for each name.
func arguments(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) != len(names) {
			return usagef("expected %s, found %d arguments", strings.Join(names, " and "), len(args))
		}
		return nil
	}
}

// print writes a message to standard error, with nothing in it that a terminal would act on.
func (a *app) print(format string, args ...any) {
	fmt.Fprintln(a.stderr, "minic: "+text.Visible(fmt.Sprintf(format, args...)))
}

// noted returns what has been read and warned of so far.
func (a *app) noted() answer.Notes {
	a.noting.Lock()
	defer a.noting.Unlock()
	return answer.Notes{ReadAs: a.notes.ReadAs, Warnings: append([]string{}, a.notes.Warnings...)}
}

// sayWhatWasRead prints the reader's line before a search, unless the input has no names to mistake.
func (a *app) sayWhatWasRead(isNeeded bool) {
	if isNeeded && !a.quiet {
		a.print("%s%s", a.notes.ReadAs, a.formatRead)
	}
}

func (a *app) warn(format string, args ...any) {
	const mostNoted = 100 // a worker may warn for weeks
	a.noting.Lock()
	if len(a.notes.Warnings) < mostNoted {
		a.notes.Warnings = append(a.notes.Warnings, fmt.Sprintf(format, args...))
	}
	a.noting.Unlock()
	if !a.quiet {
		a.print("warning: "+format, args...)
	}
}

func (a *app) detail(format string, args ...any) {
	if a.verbose && !a.quiet {
		a.print(format, args...)
	}
}
