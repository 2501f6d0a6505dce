package format

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/problem/model"
)

// WriteQuestion is [Write] for a question about a problem, as a model in the format [LP] or [MPS].
// Each element that may be missed gets a variable, which says that it is covered. Such a model is for other solvers:
// [Read] refuses it.
func WriteQuestion(
	out io.Writer, problem *minic.Problem, question minic.Question, format Format,
) (warnings []string, err error) {
	asked, err := model.Open(problem).Ask(model.Question(question))
	switch {
	case err != nil:
		return nil, fmt.Errorf("%w: %w", minic.ErrInvalidOptions, err)
	case asked.Goal == model.CoverAll:
		return Write(out, model.Seal[minic.Problem](asked.Problem), format)
	case format != LP && format != MPS:
		return nil, fmt.Errorf("as %s: only lp and mps hold a budget or a share", format)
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

// written is a question as a linear model. Its variables are the sets, and then one for each element that a limit
// weighs.
type written struct {
	*model.Asked
	variables, rows []string
	limit           string // the name of its row, or ""
}

func newWritten(out io.Writer, comment string, asked *model.Asked) *written {
	w := &written{
		Asked: asked, variables: writeAliases(out, comment, variableAlias, &asked.Sets),
		rows: writeAliases(out, comment, rowAlias, &asked.Elements),
	}
	if asked.Goal == model.CoverAll {
		return w
	}
	fresh := func(name string, taken *model.Names) string {
		for _, found := taken.Find(name); found; _, found = taken.Find(name) {
			name += "_"
		}
		return name
	}
	for element := range w.rows {
		w.variables = append(w.variables, fresh("y"+strconv.Itoa(element+1), &asked.Sets))
	}
	w.limit = fresh("limit", &asked.Elements)
	return w
}

// coverOf returns the variable that says that an element is covered.
func (w *written) coverOf(element int) string { return w.variables[w.Sets.Len()+element] }

// amounts lists each variable's part in the cost or the covered weight, whichever is asked for.
func (w *written) amounts(ofWeight bool) iter.Seq2[string, string] {
	return func(yield func(variable, amount string) bool) {
		for element := 0; ofWeight && element < len(w.rows); element++ {
			if !yield(w.coverOf(element), w.Weights.Scale.Format(w.Weight(element))) {
				return
			}
		}
		for set := 0; !ofWeight && set < w.Sets.Len(); set++ {
			if !yield(w.variables[set], w.SpendingScale().Format(w.Spending(set))) {
				return
			}
		}
	}
}

func (w *written) limitText() string {
	if w.Goal.IsBudgeted() {
		return w.SpendingScale().Format(w.Limit)
	}
	return w.Weights.Scale.Format(w.Limit)
}

// isWhole reports whether an element's variable must be declared 0 or 1. For a need of one set, the sets see to that.
func (w *written) isWhole(element int) bool { return w.Need(element) > 1 && !w.Must(element) }

func isLongCard(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return len(name) > 8 })
}
