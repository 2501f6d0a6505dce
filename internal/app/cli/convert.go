package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/classic"
	"github.com/minic-solver/minic/internal/problem/model"
)

type convertFlags struct {
	input       inputFlags
	output      outputFlags
	question    questionFlags
	constraints constraintFlags
	to          format.Format
	groups      []int
}

func (a *app) convertCommand() *cobra.Command {
	flags := new(convertFlags)
	command := &cobra.Command{
		Use:   "convert FILE --to FORMAT",
		Short: "Write a problem in another format",
		Example: "  minic convert coverage/ --costs seconds.csv --to lp -o model.lp\n" +
			"  minic convert sites.xlsx --radius 12 --to json\n" +
			"  minic convert stn27.txt --to deck --program bp --groups 9,18,27",
		Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error { return a.convert(command.Context(), args[0], flags) },
	}
	flags.input.addTo(command)
	flags.output.addTo(command)
	flags.question.addTo(command)
	flags.constraints.addTo(command)
	addChoice(command, &flags.to, "to", "the format to write", append(format.Writable(), format.Deck))
	command.Flags().IntSliceVar(&flags.groups, "groups", nil,
		"for a deck of program bp, the last set of each group, as `9,18,27`")
	return command
}

func (a *app) convert(ctx context.Context, path string, flags *convertFlags) error {
	if flags.to == "" {
		flags.to = map[string]format.Format{
			".csv": format.Pairs, ".json": format.JSON, ".xlsx": format.XLSX, ".lp": format.LP, ".mps": format.MPS,
			".opb": format.OPB,
		}[strings.ToLower(filepath.Ext(flags.output.path))]
	}
	program, toDeck := classic.Program(flags.input.options.Program), flags.to == format.Deck
	switch {
	case flags.to == "":
		return usagef("expected --to FORMAT")
	case flags.question.check() != nil:
		return flags.question.check()
	case flags.question.limits() > 0 && !slices.Contains([]format.Format{format.LP, format.MPS, format.OPB}, flags.to):
		return usagef("only lp, mps and opb hold a budget or a share")
	case flags.constraints.isGiven() && flags.to != format.OPB:
		return usagef("--include, --exclude, --skip-uncoverable and --lower-needs are for --to opb")
	case toDeck && program == "":
		return usagef("expected --program, one of %v", classic.Programs())
	case flags.groups != nil && (!toDeck || program != classic.BP):
		return usagef("--groups is for a deck of program bp")
	case flags.to == format.Dir && (flags.output.path == "" || flags.output.path == "-"):
		return usagef("--to dir needs -o and the name of a new folder")
	case toDeck && flags.input.options.Format != format.Deck:
		flags.input.options.Program = "" // it speaks of the output alone
	}
	if err := flags.output.prepare(append(flags.input.files(), path)...); err != nil {
		return err
	}
	flags.input.options.Weighed = flags.question.limits() > 0
	in, err := a.readProblem(ctx, path, &flags.input)
	if err == nil {
		err = in.list()
	}
	if err != nil {
		return err
	}
	question, err := a.ask(ctx, in, &flags.question)
	if err != nil {
		return err
	}
	switch {
	case flags.to == format.OPB:
		return a.writeOPB(ctx, in, minic.Options{Question: question}, flags)
	case toDeck && (in.NeedsSeveral() || slices.Contains(in.Needs, 0)):
		return errors.New("cannot write a deck: some element needs other than one set")
	case toDeck && (in.HasRules() || len(in.LockedIn)+len(in.LockedOut) > 0):
		return errors.New("cannot write a deck: it has no way to say the problem's rules")
	case toDeck:
		return a.writeDeck(ctx, in, path, program, flags)
	}
	problem := model.Seal[minic.Problem](in.Problem)
	if len(in.include) > 0 {
		a.warn("%s has no fixed sets: each gets an element of its own", flags.to)
		problem = model.Seal[minic.Problem](in.Forcing(in.include))
	}
	var warnings []string
	if flags.to == format.Dir {
		warnings, err = format.WriteFile(flags.output.path, problem, flags.to)
	} else {
		warnings, err = a.writeProblem(ctx, flags.output.path, func(out io.Writer) ([]string, error) {
			return format.WriteQuestion(out, problem, question, flags.to)
		})
	}
	for _, warning := range warnings {
		a.warn("%s", warning)
	}
	return err
}

func (a *app) writeOPB(ctx context.Context, in *input, options minic.Options, flags *convertFlags) error {
	if err := a.constrain(ctx, in, &flags.constraints, &options); err != nil {
		return err
	}
	_, err := a.writeProblem(ctx, flags.output.path, func(out io.Writer) ([]string, error) {
		if err := minic.WriteOPB(out, in.public, options); err != nil {
			return nil, fmt.Errorf("as opb: %w", err)
		}
		return nil, nil
	})
	return err
}

// writeProblem writes through a pipe, so that Ctrl-C ends a long conversion at once and leaves no file.
func (a *app) writeProblem(ctx context.Context, path string, write func(io.Writer) ([]string, error)) ([]string,
	error) {
	converted, sink := io.Pipe()
	defer converted.Close()
	warnings := make(chan []string, 1)
	go func() {
		dropped, err := write(sink)
		warnings <- dropped
		if err != nil {
			err = fmt.Errorf("the problem cannot be written %w", err)
		}
		sink.CloseWithError(err)
	}()
	defer context.AfterFunc(ctx, func() { sink.CloseWithError(errStopped) })()
	err := a.write(path, func(out io.Writer) error {
		_, err := io.Copy(out, converted)
		return err
	})
	if err != nil {
		return nil, err
	}
	return <-warnings, nil
}
