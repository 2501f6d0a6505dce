package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/answer"
	"github.com/minic-solver/minic/internal/model"
	"github.com/minic-solver/minic/internal/verify"
)

type solveFlags struct {
	searchFlags
	problemFlags
	start          string
	requireOptimal bool
}

func (a *app) solveCommand() *cobra.Command {
	flags := new(solveFlags)
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find a cheapest cover, with a lower bound",
		Long: "Find a cheapest cover and prove it. Ctrl-C and the time limit print the best\n" +
			"cover so far, and a lower bound. FILE may be - for standard input.",
		Example: "  minic solve examples/stations.sets\n" +
			"  minic solve --time-limit 30s --gap 1% -o answer.json --json crew.txt.gz\n" +
			"  minic solve --include north --exclude @closed.txt --output-format names sites.sets",
		Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error { return a.solve(command.Context(), args[0], flags) },
	}
	flags.searchFlags.addTo(command)
	flags.problemFlags.addTo(command, answer.Forms()...)
	command.Flags().Var(gap{&flags.options.Gap, &flags.options.RelativeGap}, "gap", "stop once the cover is proved this close to the optimum, as 2 or 1%")
	command.Flags().StringVar(&flags.start, "start", "", "begin from the cover in this `ANSWER`")
	command.Flags().StringVar(&flags.options.Checkpoint, "checkpoint", "", "save the search in `FILE`, and resume from it if it exists")
	flags.options.CheckpointEvery = time.Minute
	command.Flags().Var((*duration)(&flags.options.CheckpointEvery), "checkpoint-every", "the time between two saves")
	command.Flags().BoolVar(&flags.requireOptimal, "require-optimal", false, "print no cover unless it is proved optimal")
	return command
}

func (a *app) solve(ctx context.Context, path string, flags *solveFlags) error {
	ctx, cancel := a.withTimeLimit(ctx, flags.timeLimit)
	defer cancel()
	reply, err := a.findAnswer(ctx, path, flags)
	if errors.Is(err, errStopped) {
		// An earlier answer in the output file is worth more than this one.
		reply.Status, reply.Cost, reply.Sets, flags.output.path = minic.Unknown, "", nil, ""
	}
	withoutCover := errors.Is(err, errStopped) || errors.Is(err, minic.ErrInfeasible)
	if reply.Cost == "" && (!withoutCover || flags.output.form != answer.JSON) {
		return err
	}
	reply.Seconds = a.seconds()
	if failure := a.writeOrRescue(flags.output.path, func(out io.Writer) error { return reply.Write(out, flags.output.form) }); failure != nil {
		return failure
	}
	return err
}

// findAnswer returns as much of an answer as there is, also with an error.
func (a *app) findAnswer(ctx context.Context, path string, flags *solveFlags) (*answer.Answer, error) {
	reply := &answer.Answer{Problem: new(model.Problem)}
	in, err := a.open(ctx, path, &flags.problemFlags, &flags.options, flags.symmetry, flags.options.Checkpoint)
	if err != nil {
		return reply, err
	}
	options, explain, err := a.searchOptions(ctx, in, &flags.searchFlags)
	if err != nil {
		return reply, err
	}
	if flags.start != "" {
		if options.Start, err = a.readStart(ctx, flags.start, in); err != nil {
			return reply, err
		}
	}
	result, err := a.solveShowingProgress(ctx, in.public, options)
	*reply = answer.Answer{Problem: in.Problem, Status: result.Status, Sets: result.Sets, Uncoverable: result.Uncoverable, Nodes: result.Nodes}
	if result.Status != minic.Optimal && result.Status != minic.Feasible {
		return reply, explain(err)
	}
	reply.Cost, reply.LowerBound = result.Exact()
	a.detail("%s after %d nodes and %.3fs", result.Status, result.Nodes, a.seconds())
	a.warnOfSkipped(in, result.Uncoverable)
	if result.Status == minic.Optimal {
		return reply, err
	}
	if flags.requireOptimal {
		return reply, errors.Join(err, fmt.Errorf("%w before a proof: the best cover costs %s, and the lower bound is %s", errStopped, reply.Cost, reply.LowerBound))
	}
	if form := flags.output.form; form != answer.Text && form != answer.JSON {
		a.warn("the cover is not proved optimal: it costs %s, and the lower bound is %s", reply.Cost, reply.LowerBound)
	}
	return reply, err
}

func (a *app) solveShowingProgress(ctx context.Context, problem *minic.Problem, options minic.Options) (minic.Result, error) {
	if !a.quiet {
		shown := a.newProgress()
		defer shown.finish()
		options.Progress = shown.update
	}
	return minic.Solve(ctx, problem, options)
}

func (a *app) warnOfSkipped(in *input, uncoverable []int) {
	if len(uncoverable) > 0 {
		a.warn("left uncovered, since no allowed set holds them: %s", listSome(&in.Elements, uncoverable))
	}
}

func (a *app) readStart(ctx context.Context, path string, in *input) ([]int, error) {
	start, err := a.readCover(ctx, path, in, "")
	if err != nil {
		return nil, err
	}
	_, uncovered := verify.Cover(in.Problem, start.Sets)
	if uncovered = slices.DeleteFunc(uncovered, in.IsUncoverable); len(uncovered) > 0 {
		a.warn("%s is not a cover, and will be completed: it misses %s", path, listSome(&in.Elements, uncovered))
	}
	return start.Sets, nil
}
