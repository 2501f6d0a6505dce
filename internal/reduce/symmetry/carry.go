package symmetry

import "github.com/minic-solver/minic/internal/base/matrix"

// Carry returns the image of some columns under a product of the generators that takes one column to another, or nil if
// there is none.
func Carry(generators [][]int32, cols []int32, from, to int32) []int32 {
	images := map[int32][]int32{from: append([]int32{}, cols...)}
	for queue := []int32{from}; len(queue) > 0; queue = queue[1:] {
		for _, generator := range generators {
			if next := generator[queue[0]]; images[next] == nil {
				images[next], queue = matrix.AppendMapped([]int32{}, images[queue[0]], generator), append(queue, next)
			}
		}
	}
	return images[to]
}
