package proof

import (
	"bufio"
	"fmt"
	"io"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// This file writes the model that a proof is about. The checker takes that model on trust.

// Model is a question as a problem in variables of 0 or 1. Column i is the variable x(i+1).
type Model struct {
	// Matrix is ruled, and no column repeats. Under a budget or a share, its last row is the limit.
	Matrix *matrix.Matrix
	// Misses is how many of the last columns leave an element uncovered. Their variables say that it is covered.
	Misses int
	// IsBudget says that the misses have the costs. The objective is then the covered weight, with a minus sign.
	IsBudget bool
}

func (m *Model) isMiss(col int32) bool { return int(col) >= m.Matrix.NumCols()-m.Misses }

// Offset returns what the objective is more than a cover's cost.
func (m *Model) Offset() int64 {
	if m.IsBudget {
		return -m.Matrix.TotalCost()
	}
	return 0
}

// sides reports whether a row has a need, and a most. Each is one constraint, in that order.
func sides(m *matrix.Matrix, row int32) (hasNeed, hasMost bool) {
	need, most := rangeOf(m, row)
	return need > 0, most != matrix.NoMost
}

// Write writes the model in the format OPB, with a comment on each variable and each row.
func (m *Model) Write(to io.Writer, colName, rowName func(int32) string) error {
	out, constraints := bufio.NewWriter(to), 0
	for row := range int32(m.Matrix.NumRows()) {
		hasNeed, hasMost := sides(m.Matrix, row)
		if hasNeed {
			constraints++
		}
		if hasMost {
			constraints++
		}
	}
	fmt.Fprintf(out, "* #variable= %d #constraint= %d\n", max(m.Matrix.NumCols(), 1), constraints)
	for col := range int32(m.Matrix.NumCols()) {
		fmt.Fprintf(out, "* x%d: %s\n", col+1, colName(col))
	}
	fmt.Fprint(out, "min: ")
	m.writeTerms(out, matrix.Identity(m.Matrix.NumCols()), m.Matrix.Cost, 1)
	fmt.Fprintln(out, ";")
	for row := range int32(m.Matrix.NumRows()) {
		fmt.Fprintf(out, "* %s\n", rowName(row))
		cols, amounts := m.Matrix.Row(row)
		hasNeed, hasMost := sides(m.Matrix, row)
		if hasNeed {
			constant := m.writeTerms(out, cols, amounts, 1)
			fmt.Fprintf(out, ">= %d ;\n", m.Matrix.Rules.Need[row]-constant)
		}
		if hasMost {
			constant := m.writeTerms(out, cols, amounts, -1)
			fmt.Fprintf(out, ">= %d ;\n", -m.Matrix.Rules.Most[row]-constant)
		}
	}
	return out.Flush()
}

// writeTerms writes some columns' amounts with a sign. A miss is 1 less its variable, so it returns the constant that
// is left over.
func (m *Model) writeTerms(out io.Writer, cols []int32, amounts []int64, sign int64) (constant int64) {
	isEmpty := true
	for k, col := range cols {
		amount := sign * amounts[k]
		if m.isMiss(col) {
			constant, amount = constant+amount, -amount
		}
		if amount != 0 {
			fmt.Fprintf(out, "%+d x%d ", amount, col+1)
			isEmpty = false
		}
	}
	if isEmpty { // the format wants a term
		fmt.Fprint(out, "+0 x1 ")
	}
	return constant
}
