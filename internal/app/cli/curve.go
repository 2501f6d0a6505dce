package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/app/page"
	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/problem/model"
)

type curveFlags struct {
	problemFlags
	options   minic.Options
	timeLimit duration
	points    int
	pages     pageFlags
}

func (a *app) curveCommand() *cobra.Command {
	flags := new(curveFlags)
	command := &cobra.Command{
		Use:   "curve FILE",
		Short: "List the most weight covered, for each rising cost",
		Long: "List the trade-off: for rising cost, the most weight covered. It ends where all in reach is covered,\n" +
			"or at --budget. With --max-sets it goes by the number of sets. The points share the time limit.",
		Example: "  minic curve examples/stations.sets\n" +
			"  minic curve --radius 5km --weight-column people --max-sets 20 --report curve.html towns.csv",
		Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error {
			return a.curve(command.Context(), args[0], flags)
		},
	}
	flags.addTo(command, answer.Text, answer.JSON, answer.CSV, answer.XLSX, answer.HTML)
	flags.question.addTo(command)
	command.Flags().Lookup("cover").Hidden = true // it is known, so that the refusal can say why
	flags.timeLimit.addTo(command)
	addThreadsAndSeed(command, &flags.options.Threads, &flags.options.Seed)
	command.Flags().Var(gap{&flags.options.Gap, &flags.options.RelativeGap}, "gap",
		"leave a point once it is proved this close to the most weight, as 2 or 1%")
	command.Flags().IntVar(&flags.points, "points", 0, "try at most `N` budgets (default every step of cost, up to 50)")
	flags.pages.addTo(command)
	return command
}

func (a *app) curve(ctx context.Context, path string, flags *curveFlags) error {
	ctx, cancel := a.withTimeLimit(ctx, flags.timeLimit)
	defer cancel()
	if err := flags.pages.check(&flags.problemFlags, path); err != nil {
		return err
	}
	o := &flags.options
	flags.input.options.Weighed = true
	in, err := a.open(ctx, path, &flags.problemFlags, o)
	if err != nil {
		return err
	}
	a.sayWhatWasRead(in.needsTelling)
	asked := *in.asked
	if asked.Goal == model.CoverAll {
		asked.Goal = model.WithinCost
	}
	var points []answer.Answer // whole, for the copies
	curve := &answer.Curve{Form: flags.output.form}
	end := func(out io.Writer, written *answer.Curve) error {
		if written.Form == answer.HTML {
			return page.WriteCurve(out, flags.pages.titleOf(path), written.Points)
		}
		return written.End(out)
	}
	err = a.write(flags.output.path, func(out io.Writer) error {
		for point, err := range minic.Curve(ctx, model.Seal[minic.Problem](in.Problem), minic.CurveOptions{
			Question: o.Question, Points: flags.points, Threads: o.Threads, Seed: o.Seed, Gap: o.Gap,
			RelativeGap: o.RelativeGap, Include: o.Include, Exclude: o.Exclude,
		}) {
			if isStop := err != nil && errors.Is(err, ctx.Err()); isStop && len(curve.Points) > 0 {
				a.warn("stopped after %d points", len(curve.Points))
				break
			} else if isStop {
				return fmt.Errorf("%w before the first point", errStopped)
			} else if err != nil {
				return err
			}
			reply := answer.Of(&asked, point.Result)
			reply.Budget, reply.Seconds, reply.Notes = point.ExactBudget(), a.seconds(), a.noted()
			if err := curve.Add(out, reply); err != nil {
				return err
			}
			if flags.pages.copies != nil {
				points = append(points, reply)
			}
			_ = atomicfile.Flush(out) // the last flush reports a failure
		}
		return end(out, curve)
	})
	for i := 0; i < len(flags.pages.copies) && err == nil; i++ {
		file := flags.pages.copies[i]
		err = a.write(file, func(out io.Writer) error {
			saved := &answer.Curve{Form: (&outputFlags{path: file, forms: flags.output.forms}).implied()}
			for _, point := range points {
				if err := saved.Add(out, point); err != nil {
					return err
				}
			}
			return end(out, saved)
		})
	}
	if err != nil || flags.pages.report == "" {
		return err
	}
	curve.Form = answer.HTML
	return a.write(flags.pages.report, func(out io.Writer) error { return end(out, curve) })
}
