package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/app/memory"
	"github.com/minic-solver/minic/logic"
)

type logicFlags struct {
	options   logic.Options
	timeLimit duration
	output    outputFlags

	functionFlags

	all, irredundant, upToSymmetry, count bool
	limit                                 uint64
	table                                 bool
	to                                    format.Format
	requireOptimal                        bool
}

func (a *app) logicCommand() *cobra.Command {
	flags := new(logicFlags)
	command := &cobra.Command{
		Use:   "logic FILE",
		Short: "Write a switching function as a minimum sum of products",
		Long: "Write a switching function as a sum of the fewest terms, proved, with as few literals as\n" +
			"can be found. Ctrl-C and the time limit print the best sum so far, and a lower bound.",
		Example: "  minic logic examples/segments.pla\n" +
			"  minic logic --vars a,b,c --on 1,2,3,6 --dont-care 4,5 --output-format equations\n" +
			"  minic logic --expr '(a | c) & ~b' --form pos --output-format equations\n" +
			"  minic logic --time-limit 30s --output-format verilog -o decoder.v decoder.pla",
		RunE: func(command *cobra.Command, args []string) error {
			if err := flags.check(command, args); err != nil {
				return err
			}
			return a.logic(command.Context(), args, flags)
		},
	}
	command.SetFlagErrorFunc(suggestForEspresso)
	flags.timeLimit.addTo(command)
	addThreadsAndSeed(command, &flags.options.Threads, &flags.options.Seed)
	flags.output.addTo(command, sumForms()...)
	flags.addTo(command)
	set := command.Flags()
	set.BoolVar(&flags.options.ProveLiterals, "prove-literals", false, "go on until the literals are proved fewest too")
	set.BoolVar(&flags.options.EachOutput, "each-output", false, "minimise each output by itself, and share no term")
	set.BoolVar(&flags.requireOptimal, "require-optimal", false, "print no sum unless its terms are proved fewest")
	set.BoolVar(&flags.all, "all", false, "list every sum of the fewest primes")
	set.BoolVar(&flags.irredundant, "irredundant", false, "list every sum of primes from which none can be dropped")
	set.BoolVar(&flags.upToSymmetry, "up-to-symmetry", false, "list one of each class of symmetric sums")
	set.BoolVar(&flags.count, "count", false, "print only how many sums there are")
	set.Uint64Var(&flags.limit, "limit", 0, "stop after `N` sums")
	set.BoolVar(&flags.table, "table", false, "write the covering problem, and do not solve it")
	addChoice(command, &flags.to, "to", "the format of --table (default sets)",
		slices.DeleteFunc(format.Writable(), func(f format.Format) bool { return f == format.Dir }))
	return command
}

func (f *logicFlags) lists() bool {
	return f.all || f.irredundant || f.upToSymmetry || f.count || f.limit > 0
}

func (f *logicFlags) check(command *cobra.Command, args []string) error {
	typed := command.Flags().Changed("vars") || f.expressions != nil
	switch {
	case f.table && len(args) == 2:
		return usagef("--table takes no file: write the table with -o FILE")
	case espressoForms[f.output.path] != "":
		return usagef("-o names a file, such as ./%s; for espresso's -o %[1]s, %s", f.output.path,
			espressoForms[f.output.path])
	case f.expressions != nil && f.listsMinterms():
		return usagef("expected --expr or minterms, found both")
	case !typed && (f.listsMinterms() || f.dontCare != nil):
		return usagef("--on, --off and --dont-care need --vars, such as --vars a,b,c")
	case typed && len(args) > 0:
		return usagef("expected FILE, --expr or --vars, found both")
	case !typed && len(args) != 1:
		return usagef("expected FILE, --expr or --vars, found %d arguments", len(args))
	case f.table && (f.lists() || f.output.form != ""):
		return usagef("--table writes the problem, in the format of --to, and no sums")
	case !f.table && f.to != "":
		return usagef("--to is for --table; sums take --output-format")
	case f.options.ProveLiterals && (f.table || f.lists()):
		return usagef("--prove-literals is for a single sum")
	case f.options.EachOutput && (f.table || f.lists()):
		return usagef("--each-output is for a single sum")
	case f.table && f.output.json:
		f.to = cmp.Or(f.to, format.JSON)
	}
	return f.output.prepare(args...)
}

func (a *app) logic(ctx context.Context, args []string, flags *logicFlags) error {
	ctx, cancel := a.withTimeLimit(ctx, flags.timeLimit)
	defer cancel()
	defer memory.PrepareHeapLater()()
	printer := &sumPrinter{form: flags.output.form, module: "minimised", notes: a.noted}
	function, err := a.function(ctx, args, &flags.functionFlags)
	if len(args) > 0 {
		printer.nameAfter(args[0])
	}
	switch {
	case err != nil:
		return err
	case flags.table:
		return a.writeTable(ctx, function, flags)
	case flags.lists():
		return a.listSums(ctx, function, flags, printer)
	}
	return a.minimise(ctx, function, flags, printer)
}

func (a *app) minimise(ctx context.Context, function *logic.Function, flags *logicFlags, printer *sumPrinter) error {
	shown, options := a.newProgress(), flags.options
	if !a.quiet {
		options.Progress = shown.update
	}
	result, err := logic.Solve(ctx, function, options)
	shown.finish()
	switch {
	case err != nil:
		return err
	case flags.requireOptimal && result.Status != minic.Optimal:
		return fmt.Errorf("%w before a proof: the best sum has %d terms, and the lower bound is %d", errStopped,
			result.Terms(), result.LowerBound)
	}
	return a.writeOrRescue(flags.output.path, func(out io.Writer) error {
		return printer.writeResult(out, result, a.seconds())
	})
}

func (a *app) writeTable(ctx context.Context, function *logic.Function, flags *logicFlags) error {
	problem, err := logic.Table(ctx, function)
	if err != nil {
		return stoppedIfEnded(ctx, err, "before the table was built")
	}
	warnings, err := a.writeProblem(ctx, flags.output.path, func(out io.Writer) ([]string, error) {
		return format.Write(out, problem, cmp.Or(flags.to, format.Sets))
	})
	for _, warning := range warnings {
		a.warn("%s", warning)
	}
	return err
}

func stoppedIfEnded(ctx context.Context, err error, when string) error {
	if err != nil && errors.Is(err, ctx.Err()) {
		return fmt.Errorf("%w %s", errStopped, when)
	}
	return err
}
