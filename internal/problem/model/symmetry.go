package model

import (
	"fmt"
	"slices"
)

// Symmetry checks that a permutation of the sets maps every allowed cover to
// an allowed cover of the same cost, and returns what it does to the columns.
func (in *Instance) Symmetry(p *Problem, images []int) ([]int32, error) {
	if len(images) != p.Sets.Len() {
		return nil, fmt.Errorf("expected the images of %d sets, found %d", p.Sets.Len(), len(images))
	}
	seen := make([]bool, len(images))
	onColumns := make([]int32, 0, len(in.Sets))
	for set, image := range images {
		if image < 0 || image >= len(images) {
			return nil, fmt.Errorf("the image of set %q is not a set", p.Sets.At(set))
		}
		_, isColumn := slices.BinarySearch(in.Sets, int32(set))
		col, toColumn := slices.BinarySearch(in.Sets, int32(image))
		_, isIncluded := slices.BinarySearch(in.Included, set)
		_, toIncluded := slices.BinarySearch(in.Included, image)
		switch {
		case seen[image]:
			return nil, fmt.Errorf("set %q is the image of two sets", p.Sets.At(image))
		case p.Cost(set) != p.Cost(image):
			return nil, fmt.Errorf("it maps set %q to %q, which has another cost", p.Sets.At(set), p.Sets.At(image))
		case isColumn != toColumn || isIncluded != toIncluded:
			return nil, fmt.Errorf("it maps set %q to %q, and only one of them is included, excluded or of no use",
				p.Sets.At(set), p.Sets.At(image))
		case isColumn:
			onColumns = append(onColumns, int32(col))
		}
		seen[image] = true
	}
	if row := in.Matrix.BrokenRow(onColumns); row >= 0 {
		return nil, fmt.Errorf("it is not a symmetry: it maps some cover to sets that miss element %q",
			p.Elements.At(int(in.Elements[row])))
	}
	return onColumns, nil
}
