package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/answer"
	"github.com/minic-solver/minic/internal/matrix"
	"github.com/minic-solver/minic/internal/model"
	"github.com/minic-solver/minic/internal/presolve"
	"github.com/minic-solver/minic/internal/work"
)

type infoFlags struct {
	input       inputFlags
	constraints constraintFlags
	output      outputFlags
}

func (a *app) infoCommand() *cobra.Command {
	flags := new(infoFlags)
	command := &cobra.Command{
		Use:     "info FILE",
		Short:   "Describe a problem, and what reduction leaves of it",
		Example: "  minic info examples/stations.sets",
		Args:    arguments("FILE"),
		RunE:    func(command *cobra.Command, args []string) error { return a.info(command.Context(), args[0], flags) },
	}
	flags.input.addTo(command)
	flags.constraints.addTo(command)
	flags.output.addTo(command, answer.Text, answer.JSON)
	return command
}

type size struct {
	Sets     int `json:"sets"`
	Elements int `json:"elements"`
	Entries  int `json:"entries"`
}

func sizeOf(m *matrix.Matrix) size { return size{m.NumCols(), m.NumRows(), m.Entries()} }

func (s size) text() string {
	return fmt.Sprintf("%d sets, %d elements, %d entries", s.Sets, s.Elements, s.Entries)
}

type description struct {
	Format format.Format `json:"format"`
	size
	LeastCost   json.Number `json:"least_cost"`
	MostCost    json.Number `json:"most_cost"`
	Uncoverable []string    `json:"uncoverable"`
	Taken       int         `json:"taken_sets"`
	TakenCost   json.Number `json:"taken_cost"`
	Reduced     size        `json:"reduced"`
	Components  int         `json:"components"`
	Largest     size        `json:"largest_component"`
}

func (a *app) info(ctx context.Context, path string, flags *infoFlags) error {
	if err := flags.output.prepare(path, flags.input.elements); err != nil {
		return err
	}
	in, err := a.readProblem(ctx, path, &flags.input)
	if err != nil {
		return err
	}
	var options minic.Options
	if err := a.constrain(ctx, in, &flags.constraints, &options); err != nil {
		return err
	}
	meter, release := work.Until(ctx)
	defer release()
	d := describe(in, in.Instance(options.Include, options.Exclude), meter)
	if meter.Stopped() {
		return errStopped
	}
	return a.write(flags.output.path, func(out io.Writer) error {
		if flags.output.form == answer.JSON {
			return answer.WriteJSON(out, d)
		}
		d.writeText(out)
		return nil
	})
}

func describe(in *input, instance *model.Instance, meter *work.Meter) *description {
	number := func(units int64) json.Number { return json.Number(in.Scale.Format(units)) }
	costs := in.Units
	if costs == nil {
		costs = []int64{1}
	}
	reduction := presolve.Reduce(instance.Matrix, meter)
	d := &description{
		Format: in.format, size: size{in.Sets.Len(), in.Elements.Len(), in.Holders.Entries()},
		LeastCost: number(slices.Min(costs)), MostCost: number(slices.Max(costs)),
		Uncoverable: in.Elements.Pick(instance.Uncoverable),
		Taken:       len(instance.Included) + len(reduction.Taken),
		TakenCost:   number(instance.Paid + instance.Matrix.CostOf(reduction.Taken)),
		Reduced:     sizeOf(reduction.Matrix),
	}
	for _, component := range presolve.Split(reduction.Matrix) {
		if d.Components++; component.Matrix.Entries() > d.Largest.Entries {
			d.Largest = sizeOf(component.Matrix)
		}
	}
	return d
}

func (d *description) writeText(out io.Writer) {
	fmt.Fprintf(out, "format: %s\nsets: %d\nelements: %d\nentries: %d\n", d.Format, d.Sets, d.Elements, d.Entries)
	if d.LeastCost == d.MostCost {
		fmt.Fprintf(out, "costs: all %s\n", d.LeastCost)
	} else {
		fmt.Fprintf(out, "costs: %s to %s\n", d.LeastCost, d.MostCost)
	}
	fmt.Fprintf(out, "uncoverable: %d", len(d.Uncoverable))
	if len(d.Uncoverable) > 0 {
		fmt.Fprintf(out, " (%s)", model.ListSome(d.Uncoverable, len(d.Uncoverable)))
	}
	fmt.Fprintf(out, "\nreduction takes: %d sets, at cost %s\nreduction leaves: %s\n", d.Taken, d.TakenCost, d.Reduced.text())
	fmt.Fprintf(out, "components: %d\n", d.Components)
	if d.Components > 1 {
		fmt.Fprintf(out, "largest component: %s\n", d.Largest.text())
	}
}
