package cli

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
)

func (a *app) readStart(ctx context.Context, path string, in *input) ([]int, error) {
	start, err := a.readCover(ctx, path, in, "")
	if err != nil {
		return nil, err
	}
	choice := verify.Choose(in.Problem, start.Sets)
	uncovered := slices.DeleteFunc(choice.Missed, func(element int) bool {
		return in.IsUncoverable(element) || !in.asked.Must(element)
	})
	if fault := verify.Limit(in.asked, choice); fault != nil {
		a.warn("%s is not an answer, and may be set aside: %v", path, fault)
	} else if len(uncovered) > 0 {
		a.warn("%s is not a cover, and will be completed: it misses %s", path, in.Elements.ListSome(uncovered))
	}
	return start.Sets, nil
}

// readWitness reads the cover to audit against. The result is not nil.
func (a *app) readWitness(ctx context.Context, path string, in *input) ([]int, error) {
	witness, err := a.readCover(ctx, path, in, "")
	return append([]int{}, witness.Sets...), err
}

// concludeAudit says what an audit that found no fault has shown.
func (a *app) concludeAudit(path string, in *input, witness []int, result minic.Result) {
	known, found := verify.Choose(in.Problem, witness), verify.Choose(in.Problem, result.Taken())
	isBudgeted := in.asked.Goal.IsBudgeted()
	if isBudgeted && found.Covered > known.Covered || !isBudgeted && found.Cost < known.Cost {
		a.warn("the cover in %s is not optimal, so the audit could follow it only until a better one was found", path)
	} else if !a.quiet {
		a.print("audit: no step contradicts the cover in %s", path)
	}
}

// readKept reads the answer to stay near. The result is not nil.
func (a *app) readKept(ctx context.Context, path string, in *input) ([]int, error) {
	kept, err := readFrom(ctx, a, path, func(name string, source io.Reader) (answer.Cover, error) {
		cover, err := answer.ReadEarlier(ctx, source, in.Problem)
		if err != nil {
			err = fmt.Errorf("%s: %w", name, err)
		}
		return cover, err
	})
	if kept.Gone != nil && err == nil {
		a.warn("%s names what is no longer a set: %s", path, model.ListSome(kept.Gone, len(kept.Gone)))
	}
	return append([]int{}, kept.Sets...), err
}
