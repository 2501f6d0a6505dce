package logic

import (
	"fmt"
	"slices"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/base/work"
)

// FromZeros is [FromMinterms] for a function that is 0 on some minterms. If on is nil, it is 1 on all that are not
// listed. Otherwise those may be either.
func FromZeros(variables []string, off, on, dontCare []uint64) (*Function, error) {
	f, err := FromMinterms(variables, on, dontCare)
	if err != nil {
		return nil, err
	}
	off = slices.Compact(slices.Sorted(slices.Values(off)))
	for _, minterm := range slices.Concat(on, dontCare) {
		if _, isOff := slices.BinarySearch(off, minterm); isOff {
			return nil, fmt.Errorf("minterm %d is off, and also on or a don't-care", minterm)
		}
	}
	zeros, err := f.points(off)
	switch {
	case err != nil:
	case on != nil:
		f.off, f.listsOff = zeros, true
	default:
		f.on, err = f.complement(zeros, f.space.Full, work.NewMeter(work.Unlimited))
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

// WithDontCares returns the function of [FromExpression] with every output free on some minterms.
func (f *Function) WithDontCares(minterms []uint64) (*Function, error) {
	err := checkArguments(f, 0)
	if err == nil && (f.listsOff || f.space.Binary < f.space.Inputs || f.space.Inputs > 64) {
		err = fmt.Errorf("%w: minterms need at most 64 binary inputs, and no listed zeros", minic.ErrInvalidProblem)
	}
	if err != nil {
		return nil, err
	}
	points, err := f.points(minterms)
	for _, point := range points {
		for output := range f.space.Outputs {
			point.Set(f.space.OutputBit(output))
		}
	}
	freer := *f
	freer.dontCare = slices.Concat(f.dontCare, points)
	if err != nil {
		return nil, err
	}
	return &freer, nil
}

// Inputs returns the number of inputs.
func (f *Function) Inputs() int { return f.space.Inputs }
