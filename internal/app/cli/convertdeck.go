package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/classic"
	"github.com/minic-solver/minic/internal/classic/deck"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
	"github.com/minic-solver/minic/internal/run"
)

// writeDeck is convert for the cards of a 1978 program.
func (a *app) writeDeck(
	ctx context.Context, in *input, path string, program classic.Program, flags *convertFlags,
) error {
	d, err := deckOf(in, filepath.Base(path), program)
	if err != nil {
		return fmt.Errorf("cannot write a deck: %w", err)
	}
	if flags.groups != nil {
		d.Groups, err = solveGroups(ctx, d.Matrix, flags.groups)
		if err != nil {
			return err
		}
	}
	if program == classic.BS && d.HoldsPermutations() {
		const effort = 3000 * work.Millisecond
		meter, release := work.Until(ctx)
		defer release()
		d.Permutations = new(symmetry.Finder).Find(d.Matrix, d.Matrix.Cost, meter.Fork(effort)).Generators
	}
	if !in.Sets.IsNumbered() {
		a.warn("a deck has no names: sets and elements are numbered in the order of the input")
	}
	return a.write(flags.output.path, func(out io.Writer) error {
		d.Write(out)
		return nil
	})
}

func deckOf(in *input, title string, program classic.Program) (*deck.Deck, error) {
	if in.Scale > 0 && program == classic.BG {
		return nil, errors.New("COST cards hold whole numbers, and some costs have decimals")
	}
	costs := make([]int64, in.Sets.Len())
	for set := range costs {
		costs[set] = in.Cost(set)
	}
	if in.Scale > 0 {
		clear(costs) // units of 1 would pass for no costs
	}
	d, err := deck.ForMatrix(title, program, matrix.FromRows(in.Holders, costs))
	if err != nil {
		return nil, err
	}
	for _, set := range in.include {
		d.Fixed = append(d.Fixed, int32(set))
	}
	return d, nil
}

// solveGroups finds the optimum of each group's block with the modern engine.
func solveGroups(ctx context.Context, m *matrix.Matrix, ends []int) ([]classic.Group, error) {
	var groups []classic.Group
	for i, end := range ends {
		if end < 1 || i > 0 && end <= ends[i-1] || ends[len(ends)-1] != m.NumCols() || end > m.NumCols() {
			return nil, usagef("expected --groups to ascend and to end with the last set, %d", m.NumCols())
		}
		groups = append(groups, classic.Group{End: int32(end)})
		_, standing := run.Solve(ctx, classic.Block(m, groups, i), run.Config{Threads: 1})
		if ctx.Err() != nil {
			return nil, fmt.Errorf("%w while solving group %d", errStopped, i+1)
		}
		groups[i].Optimum = standing.Bound
	}
	return groups, nil
}
