package engine

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
)

// Holds reports whether there is a witness, and one of the subproblems holds it.
func Holds(open []Subproblem, witness *audit.Witness) bool {
	lacks := func(col int32) bool { return !witness.Has(col) }
	isOutside := func(r matrix.Range) bool { return witness.Count(r.Col) < r.Low || witness.Count(r.Col) > r.High }
	return witness != nil && slices.ContainsFunc(open, func(s Subproblem) bool {
		return !slices.ContainsFunc(s.Take, lacks) && !slices.ContainsFunc(s.Drop, witness.Has) &&
			!slices.ContainsFunc(s.Ranges, isOutside)
	})
}
