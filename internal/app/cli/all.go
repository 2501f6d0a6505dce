package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/big"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/problem/reply"
)

type allFlags struct {
	searchFlags
	problemFlags
	count                     bool
	limit                     uint64
	upToSymmetry, irredundant bool
}

func (a *app) allCommand() *cobra.Command {
	flags := new(allFlags)
	command := &cobra.Command{
		Use:     "all FILE",
		Short:   "List every cheapest cover",
		Example: "  minic all examples/stations.sets --irredundant\n  minic all --count --up-to-symmetry queens8.txt",
		Args:    arguments("FILE"),
		RunE:    func(command *cobra.Command, args []string) error { return a.all(command.Context(), args[0], flags) },
	}
	flags.searchFlags.addTo(command)
	flags.problemFlags.addTo(command, answer.Forms()...)
	flags.question.addTo(command)
	command.Flags().Lookup("max-sets").Usage = "with --irredundant, list only the covers of at most N sets"
	for _, name := range []string{"budget", "cover", "times", "must-cover"} {
		// They are known, so that the refusal can say why.
		command.Flags().Lookup(name).Hidden = true
	}
	command.Flags().BoolVar(&flags.count, "count", false, "print only how many there are")
	command.Flags().Uint64Var(&flags.limit, "limit", 0, "stop after `N` covers")
	command.Flags().BoolVar(&flags.upToSymmetry, "up-to-symmetry", false, "list one of each class of symmetric covers")
	command.Flags().BoolVar(&flags.irredundant, "irredundant", false,
		"list every cover from which no set can be dropped, whatever its cost")
	return command
}

func (a *app) all(ctx context.Context, path string, flags *allFlags) error {
	ctx, cancel := a.withTimeLimit(ctx, flags.timeLimit)
	defer cancel()
	maxSets := flags.question.MaxSets
	flags.question.MaxSets = nil
	if flags.question.limits() > 0 || flags.question.Times > 1 || flags.question.mustCover != nil ||
		maxSets != nil && !flags.irredundant {
		return usagef(
			"minic all lists only covers of every element, once; it takes --max-sets with --irredundant, and no " +
				"other question")
	}
	in, err := a.open(ctx, path, &flags.problemFlags, &flags.options, flags.symmetry)
	if err != nil {
		return err
	}
	o, reword, err := a.searchOptions(ctx, in, &flags.searchFlags)
	if err != nil {
		return err
	}
	options := minic.AllOptions{
		Threads: o.Threads, Seed: o.Seed, Include: o.Include, Exclude: o.Exclude, SkipUncoverable: o.SkipUncoverable,
		NoSymmetry: o.NoSymmetry, Permutations: o.Permutations,
		Irredundant:  flags.irredundant || in.format == format.DLX && in.Units == nil, // it has no costs to go by
		UpToSymmetry: flags.upToSymmetry, MaxSets: maxSets,
	}
	a.sayWhatWasRead(in.needsTelling)
	if o.SkipUncoverable {
		a.warnOfSkipped(in, in.Instance(o.Include, o.Exclude).Uncoverable)
	}

	ctx, cancel = leavingTimeToAnswer(ctx, in.Problem)
	defer cancel()
	// An error inside leaves an earlier output file as it is.
	var summary answer.Summary
	err = a.write(flags.output.path, func(out io.Writer) (err error) {
		listing := &answer.Listing{Out: out, Form: flags.output.form, Problem: in.Problem, SummaryOnly: flags.count}
		summary, err = unlessLate(ctx, func(commit func() bool) (answer.Summary, error) {
			if flags.count && flags.limit == 0 {
				return countCovers(ctx, in.public, options)
			}
			return listCovers(minic.All(ctx, in.public, options), listing, flags.limit, commit)
		})
		switch {
		case err != nil && !errors.Is(err, ctx.Err()):
			return err
		case err != nil && summary.Count.Sign() == 0:
			return fmt.Errorf("%w before the first cover", errStopped)
		}
		summary.Notes = a.noted()
		return listing.End(summary)
	})
	withoutCover := errors.Is(err, errStopped) || errors.Is(err, minic.ErrInfeasible)
	if withoutCover && flags.output.form == answer.JSON {
		summary = answer.Summary{Status: answer.Stopped, Count: new(big.Int), Notes: a.noted()}
		if errors.Is(err, minic.ErrInfeasible) {
			summary.Status = minic.Infeasible.String()
		}
		if bare, ok := errors.AsType[*minic.UncoverableError](err); ok {
			summary.Uncoverable = bare.Elements
		}
		err = errors.Join(err, a.write("", func(out io.Writer) error { return answer.WriteJSON(out, summary) }))
	}
	if form := flags.output.form; err == nil && summary.Status == answer.Stopped && form != answer.Text &&
		form != answer.JSON {
		a.warn("stopped after %v covers; there may be more", summary.Count)
	}
	return reword(err)
}

func countCovers(ctx context.Context, problem *minic.Problem, options minic.AllOptions) (answer.Summary, error) {
	tally, err := minic.Count(ctx, problem, options)
	summary := answer.Summary{Status: answer.Complete, Cost: reply.NumberOrNull(tally.Exact()), Count: tally.Count}
	if err != nil {
		summary.Status = answer.Stopped
	}
	return summary, err
}

func listCovers(
	covers iter.Seq2[minic.Cover, error], listing *answer.Listing, limit uint64, commit func() bool,
) (summary answer.Summary, err error) {
	var writing sync.Mutex
	defer flushNowAndThen(listing.Out, &writing)()
	summary.Status = answer.Complete
	var count uint64
	var cheapest minic.Cover
	for cover, failure := range covers {
		if !commit() {
			break
		}
		err = failure
		if err == nil {
			count++
			if count == 1 || cover.Cost < cheapest.Cost {
				cheapest = cover
			}
			writing.Lock()
			err = listing.Add(cover.Exact(), cover.Sets)
			writing.Unlock()
		}
		if err != nil || count == limit {
			summary.Status = answer.Stopped
			break
		}
	}
	summary.Cost, summary.Count = reply.NumberOrNull(cheapest.Exact()), new(big.Int).SetUint64(count)
	return summary, err
}

// flushNowAndThen shows what is in a buffer without waiting for it to fill, until the returned function is called.
func flushNowAndThen(out io.Writer, writing *sync.Mutex) (stop func()) {
	ticker, done := time.NewTicker(100*time.Millisecond), make(chan struct{})
	go func() {
		for {
			select {
			case <-ticker.C:
				writing.Lock()
				atomicfile.Flush(out)
				writing.Unlock()
			case <-done:
				return
			}
		}
	}()
	return func() {
		ticker.Stop()
		done <- struct{}{}
	}
}
