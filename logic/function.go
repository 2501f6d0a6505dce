package logic

import (
	"errors"
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// Function is a switching function with one or more outputs, and perhaps don't-cares.
// It is immutable, and may be solved from many goroutines at once.
type Function struct {
	space *cube.Space
	// A point of both on and dontCare is a don't-care. One that is not listed is off,
	// unless listsOff: then it is a don't-care.
	on, dontCare, off cube.Cover
	listsOff          bool

	inputNames []string         // of the binary inputs, or nil
	valueNames map[int][]string // of any other variable's values; the outputs are the last variable
	phase      string           // "", or for each output 0 if the covers are those of its complement, and else 1
	asClauses  bool             // a sum is to be written as the product that is its complement
	warnings   []string
}

// Warnings says what had to be assumed or left out when the function was read.
func (f *Function) Warnings() []string { return slices.Clone(f.warnings) }

func (f *Function) isComplemented(output int) bool { return f.phase != "" && f.phase[output] == '0' }

// FromMinterms returns the function of the named variables, at most 64, that is 1 on some
// minterms, either on others, and 0 on the rest. The first variable is a minterm's top bit.
func FromMinterms(variables []string, on, dontCare []uint64) (*Function, error) {
	if len(variables) == 0 || len(variables) > 64 {
		return nil, fmt.Errorf("expected 1 to 64 variables, found %d", len(variables))
	}
	if err := checkNames(variables); err != nil {
		return nil, err
	}
	f := &Function{space: cube.NewSpace(len(variables), nil, 1), inputNames: slices.Clone(variables)}
	on, dontCare = slices.Sorted(slices.Values(on)), slices.Sorted(slices.Values(dontCare))
	for _, minterm := range dontCare {
		if _, isOn := slices.BinarySearch(on, minterm); isOn {
			return nil, fmt.Errorf("minterm %d is both on and a don't-care", minterm)
		}
	}
	var errOn, errDontCare error
	f.on, errOn = f.points(slices.Compact(on))
	f.dontCare, errDontCare = f.points(slices.Compact(dontCare))
	if err := errors.Join(errOn, errDontCare); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *Function) points(minterms []uint64) (points cube.Cover, err error) {
	inputs := f.space.Inputs
	for _, minterm := range minterms {
		if minterm>>inputs != 0 {
			return nil, fmt.Errorf("expected a minterm of %d variables, from 0 to %d, found %d", inputs,
				uint64(1)<<inputs-1, minterm)
		}
		point := f.space.Empty()
		for input := range inputs {
			point.Set(2*input + int(minterm>>(inputs-1-input)&1))
		}
		point.Set(f.space.OutputBit(0))
		points = append(points, point)
	}
	return points, nil
}

// checkNames requires names that differ, and that a PLA can hold and a terminal can show.
func checkNames(names []string) error {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		switch {
		case name == "" || name[0] == '#' || text.IsUnsafe(name) || slices.ContainsFunc([]rune(name), isBlank):
			return fmt.Errorf("expected a name with no blank or control character and no # in front, found %s",
				text.Excerpt(name))
		case seen[name]:
			return fmt.Errorf("expected different names, found %s twice", text.Excerpt(name))
		}
		seen[name] = true
	}
	return nil
}
