package cli

import (
	"context"
	"errors"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/problem/model"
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
		Short:   "List every best answer",
		Example: "  minic all examples/stations.sets --irredundant\n  minic all --count --up-to-symmetry queens8.txt",
		Args:    arguments("FILE"),
		RunE:    func(command *cobra.Command, args []string) error { return a.all(command.Context(), args[0], flags) },
	}
	flags.searchFlags.addTo(command)
	flags.problemFlags.addTo(command, answer.Forms()...)
	flags.question.addTo(command)
	command.Flags().Lookup("max-sets").Usage += "; with --irredundant, list only the covers of at most N sets"
	command.Flags().Var(gap{&flags.options.Gap, &flags.options.RelativeGap}, "gap",
		"list all answers that are this close to the best, as 2 or 5%")
	addCheckpoint(command, &flags.options)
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
	var maxSets *int
	if flags.irredundant && flags.question.limits() == 1 {
		maxSets, flags.question.MaxSets = flags.question.MaxSets, nil
	}
	in, err := a.open(ctx, path, &flags.problemFlags, &flags.options, flags.symmetry, flags.options.Checkpoint)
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
		Irredundant: flags.irredundant, UpToSymmetry: flags.upToSymmetry, MaxSets: maxSets, Question: o.Question,
		LowerNeeds: o.LowerNeeds, Gap: o.Gap, RelativeGap: o.RelativeGap,
		Checkpoint: o.Checkpoint, CheckpointEvery: o.CheckpointEvery,
	}
	if in.format == format.DLX && in.Units == nil && in.asked.Goal == model.CoverAll && o.Gap+o.RelativeGap == 0 {
		options.Irredundant = true // it has no costs to go by
	}
	a.sayWhatWasRead(in.needsTelling)
	if o.SkipUncoverable {
		a.warnOfSkipped(in, in.Instance(o.Include, o.Exclude).Uncoverable)
	}

	ctx, cancel = leavingTimeToAnswer(ctx, in.Problem)
	defer cancel()
	summary, err := a.writeListing(ctx, in, options, flags)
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
