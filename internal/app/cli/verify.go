package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
)

type verifyFlags struct {
	problemFlags
	answerForm answer.Form
}

func (a *app) verifyCommand() *cobra.Command {
	flags := new(verifyFlags)
	command := &cobra.Command{
		Use:     "verify FILE ANSWER",
		Short:   "Check a cover, in any output form, and print its cost",
		Example: "  minic verify problem.hgr answer.json\n  minic solve problem.hgr | minic verify problem.hgr -",
		Args:    arguments("FILE", "ANSWER"),
		RunE: func(command *cobra.Command, args []string) error {
			return a.verify(command.Context(), args[0], args[1], flags)
		},
	}
	flags.addTo(command, answer.Text, answer.JSON)
	flags.question.addTo(command)
	addChoice(command, &flags.answerForm, "answer-format",
		"the answer's form, if it is not to be detected", answer.Forms())
	return command
}

func (a *app) verify(ctx context.Context, path, answerPath string, flags *verifyFlags) error {
	var options minic.Options
	flags.isOnDemand = flags.input.options.Distinguish
	in, err := a.open(ctx, path, &flags.problemFlags, &options, answerPath)
	if err != nil {
		return err
	}
	cover, err := a.readCover(ctx, answerPath, in, flags.answerForm)
	if err != nil {
		return err
	}
	slices.Sort(cover.Sets)
	if in.Markers != nil {
		result, err := minic.Verify(in.public, cover.Sets, options)
		if result.Problem() == nil {
			return err
		}
		in.follow(result, options.Question)
	}
	if cover.Status == minic.Optimal.String() && !a.quiet {
		a.print("%s claims to be optimal; verify does not check that", answerPath)
	}
	choice := verify.Choose(in.Problem, cover.Sets)
	sets := slices.Compact(cover.Sets)
	uncovered, cost := choice.Missed, in.Scale.Format(choice.Cost)
	covered, total := in.Weights.Scale.Format(choice.Covered), in.Weights.Scale.Format(in.TotalWeight())
	if claimed, err := decimal.Parse(cover.Cost); err == nil {
		if actual, _ := decimal.Parse(cost); claimed != actual {
			a.warn("%s claims the cost %s, but its sets cost %s", answerPath, cover.Cost, cost)
		}
	}
	rules := verify.Rules{Include: options.Include, Exclude: options.Exclude, SkipUncoverable: options.SkipUncoverable}
	skipped, verdict := rules.Judge(in.asked, sets, choice)
	a.warnOfSkipped(in, skipped)
	if verdict != nil && flags.output.form != answer.JSON {
		return verdict
	}
	err = a.write(flags.output.path, func(out io.Writer) error {
		if flags.output.form == answer.Text && in.asked.Goal != model.CoverAll {
			_, err := fmt.Fprintf(out, "valid answer\ncost: %s\ncovered: %s\ntotal weight: %s\nsets: %d\n", cost,
				covered, total, len(sets))
			return err
		} else if flags.output.form == answer.Text {
			_, err := fmt.Fprintf(out, "valid cover\ncost: %s\nsets: %d\n", cost, len(sets))
			return err
		}
		return answer.WriteJSON(out, struct {
			Valid     bool        `json:"valid"`
			Cost      json.Number `json:"cost"`
			Sets      int         `json:"sets"`
			Uncovered []string    `json:"uncovered"`
			Covered   json.Number `json:"covered"`
			Total     json.Number `json:"total_weight"`
			answer.Notes
		}{
			verdict == nil, json.Number(cost), len(sets), in.Elements.Pick(uncovered), json.Number(covered),
			json.Number(total), a.noted(),
		})
	})
	if err != nil {
		return err
	}
	return verdict
}
