package logic

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/base/work"
)

// ProductOfSums returns the function in the form for which [Solve] and [All] give a product of the fewest
// sums, or clauses. Each is a term of the complement with its literals negated, so a [Sum]'s cubes are where
// the function is 0, and its phase is 0 for every output. Equations and Verilog are written as products.
func (f *Function) ProductOfSums(ctx context.Context) (*Function, error) {
	if err := checkArguments(f, 0); err != nil {
		return nil, err
	} else if f.phase != "" || f.space.Binary < f.space.Inputs {
		return nil, fmt.Errorf("%w: a product of sums needs binary inputs, and no .phase", minic.ErrInvalidProblem)
	}
	meter, release := work.Until(ctx)
	defer release()
	complement := *f
	complement.phase, complement.asClauses = strings.Repeat("0", f.space.Outputs), true
	var err error
	complement.on, complement.off = f.off, f.on
	if !f.listsOff {
		complement.on, err = f.complement(f.on, f.space.Full, meter)
		complement.off = nil
	}
	return &complement, cmp.Or(ctx.Err(), err)
}

// ReadAs says in one line what the function's inputs and outputs are.
func (f *Function) ReadAs() string {
	some := func(noun string, count int, names []string) string {
		const shown = 8
		if count != 1 {
			noun += "s"
		}
		if len(names) > shown {
			names = append(names[:shown:shown], "…")
		}
		return strings.TrimSuffix(fmt.Sprintf("%d %s (%s)", count, noun, strings.Join(names, ", ")), " ()")
	}
	return "read " + some("input", f.space.Inputs, f.inputNames) + " and " +
		some("output", f.space.Outputs, f.valueNames[f.space.Inputs])
}
