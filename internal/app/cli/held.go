package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/problem/model"
)

// solverCall is what a call has if it is of a Python Solver. The problem is read only if the solver is new.
type solverCall struct {
	IsNew     bool   `json:"new"`
	Steps     []step `json:"steps"`
	HasOracle bool   `json:"oracle"`
}

// step adds a set, an element or rules.
type step struct {
	Set      string             `json:"set"`
	Cost     float64            `json:"cost"`
	Elements []string           `json:"elements"`
	Amounts  map[string]float64 `json:"amounts"`

	Element string   `json:"element"`
	Need    float64  `json:"need"`
	Sets    []string `json:"sets"`

	Exactly bool `json:"exactly"`
	Repeat  int  `json:"repeat"`
}

func (s *step) applyTo(solver *minic.Solver) error {
	switch {
	case s.Set != "" && s.Amounts != nil:
		return solver.AddSetWithAmounts(s.Set, s.Cost, s.Amounts)
	case s.Set != "":
		return solver.AddSet(s.Set, s.Cost, s.Elements...)
	case s.Element != "":
		return solver.AddElement(s.Element, s.Need, s.Sets...)
	}
	return solver.AddRules(minic.Rules{Exactly: s.Exactly, Repeat: s.Repeat})
}

// heldSolver lasts from one call to the next.
type heldSolver struct {
	*minic.Solver
	first input // as it was read
	steps int
}

func (c *call) hasSolver() bool { return c != nil && c.Solver != nil }

// heldProblem returns the problem of the call's solver, after its steps. With the path "", that starts empty.
func (a *app) heldProblem(ctx context.Context, path string, flags *inputFlags) (*input, error) {
	s := a.call.server
	if s.held == nil {
		first := new(input)
		if path != "" {
			var err error
			first, err = a.readFile(ctx, path, flags)
			if err != nil {
				return nil, err
			}
		}
		s.held = &heldSolver{Solver: minic.NewSolver(first.public), first: *first}
	}
	for _, step := range a.call.Solver.Steps {
		s.held.steps++
		if err := step.applyTo(s.held.Solver); err != nil {
			return nil, err
		}
	}
	problem, err := s.held.Problem()
	if err != nil {
		return nil, err
	}
	in := s.held.first
	in.Problem, in.public, in.needsTelling = model.Open(problem), problem, false
	return &in, nil
}

// solveHeld asks the client about each choice, by the numbers of its sets.
func (c *call) solveHeld(ctx context.Context, in *input, options minic.Options) (minic.Result, error) {
	if c.Solver.HasOracle {
		options.MoreElements = func(names []string) ([][]string, error) {
			chosen, _ := in.public.Lookup(names...) // they are the solver's own
			c.server.send(map[string][]int{"chosen": append([]int{}, chosen...)})
			select {
			case elements := <-c.elements:
				named := make([][]string, len(elements))
				for i, sets := range elements {
					named[i] = in.Sets.Pick(sets)
				}
				return named, nil
			case <-c.ctx.Done():
				return nil, ctx.Err()
			}
		}
	}
	return c.server.held.Solve(ctx, options)
}

// heldCommand is one that only a solver has.
func (a *app) heldCommand(name string, reply func(context.Context, *input) (any, error)) *cobra.Command {
	flags := new(inputFlags)
	command := &cobra.Command{
		Use: name, Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error {
			in, err := a.heldProblem(command.Context(), args[0], flags)
			if err != nil {
				return err
			}
			found, err := reply(command.Context(), in)
			if err != nil {
				return err
			}
			return a.write("", func(out io.Writer) error { return answer.WriteJSON(out, found) })
		},
	}
	flags.addTo(command)
	command.Flags().Bool("json", true, "")
	return command
}

func allNames(names *model.Names) []string {
	all := make([]string, names.Len())
	for i := range all {
		all[i] = names.At(i)
	}
	return all
}

func (a *app) openCommand() *cobra.Command {
	return a.heldCommand("open", func(_ context.Context, in *input) (any, error) {
		return map[string]any{
			"sets": allNames(&in.Sets), "elements": allNames(&in.Elements), "warnings": a.noted().Warnings,
			"read_as": a.noted().ReadAs,
		}, nil
	})
}

func (a *app) relaxCommand() *cobra.Command {
	return a.heldCommand("relax", func(ctx context.Context, in *input) (any, error) {
		relaxed, err := a.call.server.held.Relax(ctx)
		return map[string]any{
			"cost": relaxed.Cost, "elements": allNames(&in.Elements), "prices": relaxed.Prices,
			"fractions": relaxed.Fractions,
		}, err
	})
}
