package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/classic"
	"github.com/minic-solver/minic/internal/classic/deck"
	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/file/text"
)

type deckFlags struct {
	program    classic.Program
	punch      string
	iterations int64
	noESets    bool
	timeLimit  duration
	output     outputFlags
}

func (a *app) deckCommand() *cobra.Command {
	flags := new(deckFlags)
	command := &cobra.Command{
		Use:   "deck --program P FILE",
		Short: "Run a card deck of one of the five 1978 programs",
		Example: "  minic deck --program bs examples/1978/bs.deck\n" +
			"  minic deck --program b --punch next.cards big.deck",
		Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error {
			switch {
			case flags.program == "":
				return usagef("expected --program, one of %v", classic.Programs())
			case flags.iterations < 0:
				return usagef("expected --iterations of 0 or more, found %d", flags.iterations)
			case flags.iterations == 0 && command.Flags().Changed("iterations"):
				flags.iterations = math.MaxInt64
			}
			return a.runDecks(command.Context(), args[0], flags)
		},
	}
	addChoice(command, &flags.program, "program", "the program to run", classic.Programs())
	command.Flags().StringVar(&flags.punch, "punch", "",
		"write the CONTINUATION cards of stopped problems to `FILE`, not into the listing")
	command.Flags().Int64Var(&flags.iterations, "iterations", 0,
		"allow each problem `N` iterations in place of its P1; 0 is no limit")
	command.Flags().BoolVar(&flags.noESets, "no-e-sets", false, "leave out the E-sets, to see what they save")
	flags.timeLimit.addTo(command)
	flags.output.addTo(command)
	return command
}

// deckRun is the running of one stream.
type deckRun struct {
	*app
	*deckFlags
	name    string
	out     io.Writer
	punched bytes.Buffer
	faults  []error
}

func (a *app) runDecks(ctx context.Context, path string, flags *deckFlags) error {
	if flags.punch != "" && flags.punch == flags.output.path {
		return usagef("--punch and -o name the same file")
	}
	if err := errors.Join(flags.output.prepare(path), checkWritable(flags.punch, path)); err != nil {
		return err
	}
	ctx, cancel := a.withTimeLimit(ctx, flags.timeLimit)
	defer cancel()
	run := &deckRun{app: a, deckFlags: flags}
	stream, err := readFrom(ctx, a, path, func(name string, source io.Reader) (*deckStream, error) {
		return readDecks(ctx, name, source, flags.program)
	})
	if err != nil {
		return err
	}
	run.name = stream.name
	for _, warning := range stream.warnings {
		a.warn("%s: %s", run.name, warning)
	}
	err = a.write(flags.output.path, func(out io.Writer) error {
		run.out = out
		for i, d := range stream.decks {
			if i > 0 && ctx.Err() != nil {
				run.faults = append(run.faults,
					fmt.Errorf("%w before problem %d of %d", errStopped, i+1, len(stream.decks)))
				break
			}
			run.faults = append(run.faults, run.runOne(ctx, d))
			_ = atomicfile.Flush(out) // the last flush reports a failure
		}
		return nil
	})
	return a.gravest(append(run.faults, stream.fault, err))
}

// deckStream is the problems of a file, up to the first bad card.
type deckStream struct {
	name     string
	decks    []*deck.Deck
	fault    error
	warnings []string
}

func readDecks(ctx context.Context, name string, source io.Reader, program classic.Program) (*deckStream, error) {
	decoded, err := text.Decode(ctx, source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	stream, reader := &deckStream{name: name}, deck.NewReader(decoded, program)
	for {
		d, err := reader.Next()
		if errors.Is(err, io.EOF) {
			stream.warnings = reader.Warnings()
			return stream, nil
		} else if err != nil {
			stream.fault = fmt.Errorf("%s: %w", name, err)
			if len(stream.decks) == 0 {
				return nil, stream.fault
			}
			return stream, nil
		}
		stream.decks = append(stream.decks, d)
	}
}

func (r *deckRun) runOne(ctx context.Context, d *deck.Deck) error {
	d.NoESets = r.noESets
	for _, warning := range d.Warnings {
		r.warn("%s: %s", r.name, warning)
	}
	listing := deck.Listing{Out: r.out}
	listing.Problem(d)
	if row := d.EmptyRow(); row >= 0 {
		listing.Infeasible(row)
		return fmt.Errorf("%s: %q: %w: row %d is empty", r.name, d.Title, minic.ErrInfeasible, row+1)
	}
	e, err := d.Start(ctx)
	if err != nil && errors.Is(err, ctx.Err()) {
		return fmt.Errorf("%w while checking the optima of the groups", errStopped)
	} else if err != nil {
		return fmt.Errorf("%s: %w", r.name, err)
	}

	began, observer := time.Now(), listing.Observer(e, d.StatusEvery)
	printStatus := observer.Iterated
	observer.Iterated = func() {
		const iterationsPerFlush = 1 << 12
		printStatus()
		if e.Iterations%iterationsPerFlush == 0 {
			_ = atomicfile.Flush(r.out) // the last flush reports a failure
		}
	}
	ending := e.Run(ctx, cmp.Or(r.iterations, d.Iterations), observer)
	listing.Ending(e, ending, time.Since(began))
	if ending == classic.Searched {
		return nil
	}
	if ending == classic.LimitReached {
		r.warn(
			"%q stopped at its limit of iterations: go on from its CONTINUATION cards, or lift the limit with "+
				"--iterations 0", d.Title)
	}
	if err := r.punchCards(e); err != nil || e.Found > 0 {
		return err
	}
	return fmt.Errorf("%w before a cover of %q was found", errStopped, d.Title)
}

// punchCards adds a stopped problem's cards to the punch file. Without one, or if it fails, they go into the listing.
func (r *deckRun) punchCards(e *classic.Enumeration) (err error) {
	if r.punch != "" {
		deck.Punch(&r.punched, e)
		err = r.write(r.punch, func(out io.Writer) error {
			_, err := out.Write(r.punched.Bytes())
			return err
		})
	}
	if r.punch == "" || err != nil {
		deck.Punch(r.out, e)
		fmt.Fprintln(r.out)
	}
	return err
}

// gravest prints all the errors but the one that decides the exit code, and returns that one.
func (a *app) gravest(errs []error) error {
	errs = slices.DeleteFunc(errs, func(err error) bool { return err == nil })
	if len(errs) == 0 {
		return nil
	}
	slices.SortStableFunc(errs, func(x, y error) int { return exitCode(y) - exitCode(x) })
	for _, err := range errs[:len(errs)-1] {
		a.print("%v", err)
	}
	return errs[len(errs)-1]
}
