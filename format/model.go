package format

import (
	"fmt"
	"io"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/problem/model"
)

// WriteQuestion is [Write] for a question about a problem, as a model in the format [LP], [MPS] or [OPB].
// Each element that may be missed gets a variable, which says that it is covered. Such a model is for other solvers:
// [Read] refuses it.
func WriteQuestion(
	out io.Writer, problem *minic.Problem, question minic.Question, format Format,
) (warnings []string, err error) {
	if format == OPB {
		return nil, minic.WriteOPB(out, problem, minic.Options{Question: question})
	}
	asked, err := model.Open(problem).Unlocked().Ask(model.Question(question))
	switch {
	case err != nil:
		return nil, fmt.Errorf("%w: %w", minic.ErrInvalidOptions, err)
	case asked.Goal == model.CoverAll:
		return Write(out, model.Seal[minic.Problem](asked.Problem), format)
	case format != LP && format != MPS:
		return nil, fmt.Errorf("as %s: only lp, mps and opb hold a budget or a share", format)
	}
	unweighted := *asked.Problem
	unweighted.Weights = model.Costs{}
	warnings, err = losses(&unweighted, format)
	if err == nil {
		err = atomicfile.Buffered(out, func(out io.Writer) error {
			return map[Format]func(io.Writer, *model.Asked) error{LP: writeAskedLP, MPS: writeAskedMPS}[format](out,
				asked)
		})
	}
	if err != nil {
		return nil, fmt.Errorf("as %s: %w", format, err)
	}
	if format == MPS && asked.Goal.IsBudgeted() {
		warnings = append(warnings, "mps minimises, so its objective is the covered weight with the sign changed")
	}
	return warnings, nil
}
