package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/problem/model"
)

func (a *app) infoCommand() *cobra.Command {
	flags := new(problemFlags)
	command := &cobra.Command{
		Use:     "info FILE",
		Short:   "Describe a problem, and what reduction leaves of it",
		Example: "  minic info examples/stations.sets",
		Args:    arguments("FILE"),
		RunE:    func(command *cobra.Command, args []string) error { return a.info(command.Context(), args[0], flags) },
	}
	flags.addTo(command, answer.Text, answer.JSON)
	return command
}

func sizeText(s minic.Size) string {
	return fmt.Sprintf("%d sets, %d elements, %d entries", s.Sets, s.Elements, s.Entries)
}

type description struct {
	Format format.Format `json:"format"`
	minic.Size
	LeastCost   json.Number  `json:"least_cost"`
	MostCost    json.Number  `json:"most_cost"`
	Uncoverable []string     `json:"uncoverable"`
	Taken       int          `json:"taken_sets"`
	TakenCost   json.Number  `json:"taken_cost"`
	Reduced     minic.Size   `json:"reduced"`
	Components  int          `json:"components"`
	Largest     minic.Size   `json:"largest_component"`
	Symmetry    symmetryInfo `json:"symmetry"`
	FirstSets   []firstSet   `json:"first_sets"`
	FirstRows   [][]string   `json:"first_rows,omitempty"` // of a table
	Roles       []string     `json:"roles,omitempty"`
	answer.Notes
}

func (a *app) info(ctx context.Context, path string, flags *problemFlags) error {
	var options minic.Options
	in, err := a.open(ctx, path, flags, &options)
	if err != nil {
		return err
	}
	info, err := minic.Describe(ctx, in.public, options)
	if ctx.Err() != nil {
		return errStopped
	} else if err != nil {
		return err
	}
	d := describe(in, &info)
	a.sayWhatWasRead(in.needsTelling)
	if in.NeedsSeveral() && !in.asked.IsRuled() {
		a.warn("some elements need several sets; the reduction and the symmetry are those of covering each once")
	}
	d.Notes = a.noted()
	return a.write(flags.output.path, func(out io.Writer) error {
		if flags.output.form == answer.JSON {
			return answer.WriteJSON(out, d)
		}
		d.writeText(out)
		return nil
	})
}

func describe(in *input, info *minic.Info) *description {
	number := func(units int64) json.Number { return json.Number(in.Scale.Format(units)) }
	costs, takenCost := in.Units, int64(0)
	if len(costs) == 0 {
		costs = []int64{1}
	}
	for _, set := range info.Taken {
		takenCost += in.Cost(set)
	}
	d := &description{
		Format: in.format, Size: info.Size, LeastCost: number(slices.Min(costs)), MostCost: number(slices.Max(costs)),
		Uncoverable: in.Elements.Pick(info.Uncoverable), Taken: len(info.Taken), TakenCost: number(takenCost),
		Reduced: info.Reduced, Components: info.Components, Largest: info.Largest,
		Symmetry: symmetryInfo{info.Symmetries, info.AllFound, [][]string{}},
	}
	d.FirstSets, d.FirstRows, d.Roles = firstSets(in.Problem), in.firstRows, in.roles
	for _, orbit := range info.Orbits {
		d.Symmetry.Orbits = append(d.Symmetry.Orbits, in.Sets.Pick(orbit))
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
	fmt.Fprintf(out, "\nreduction takes: %d sets, at cost %s\nreduction leaves: %s\n", d.Taken, d.TakenCost,
		sizeText(d.Reduced))
	fmt.Fprintf(out, "components: %d\n", d.Components)
	if d.Components > 1 {
		fmt.Fprintf(out, "largest component: %s\n", sizeText(d.Largest))
	}
	d.Symmetry.writeText(out)
	d.writeReading(out)
}

type symmetryInfo struct {
	Order    *big.Int   `json:"order"`
	Complete bool       `json:"complete"` // if not, there may be more symmetries
	Orbits   [][]string `json:"orbits"`   // those of more than one set
}

func (s *symmetryInfo) writeText(out io.Writer) {
	const mostDigits = 40
	order := s.Order.String()
	if len(order) > mostDigits {
		order = fmt.Sprintf("%s.%se%d", order[:1], order[1:4], len(order)-1)
	}
	if !s.Complete {
		order = "at least " + order
	}
	fmt.Fprintf(out, "symmetry group order: %s\norbits of more than one set: %d\n", order, len(s.Orbits))
	for _, orbit := range s.Orbits[:min(len(s.Orbits), model.MostListed)] {
		fmt.Fprintf(out, "  %d sets: %s\n", len(orbit), model.ListSome(orbit, len(orbit)))
	}
	if len(s.Orbits) > model.MostListed {
		fmt.Fprintln(out, "  (--json lists them all)")
	}
}
