package treewidth

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// A greedy plan is improved by simulated annealing, as Kalachev, Panteleev and Yung do for networks of tensors. A move
// turns the joins (a b) c into a (b c). That changes one boundary alone, and so costs no more than reading two.

// hottest is the share by which a move may, with even odds, raise the effort of its two joins at first.
const hottest = 0.2

// anneal returns a plan that has had so many moves for each join, or nil if the task is abandoned.
func (p *plan) anneal(m *matrix.Matrix, sweeps int, random *rand.Rand, task *work.Task) *plan {
	regions, columns := slices.Clone(p.regions), m.NumCols()
	for i := columns; i < len(regions); i++ {
		regions[i].boundary = slices.Clone(regions[i].boundary)
	}
	var scratch []edge
	for sweep := range sweeps {
		heat, steps := 1+float64(hottest*float64(sweeps-sweep))/float64(sweeps), 0
		for i := columns; i < len(regions); i++ {
			top, draw := &regions[i], random.Uint64()
			inner, outer := top.left, top.right
			if int(inner) < columns || int(outer) >= columns && draw>>63 != 0 {
				inner, outer = outer, inner
			}
			if int(inner) < columns {
				continue
			}
			middle := &regions[inner]
			rising, staying := middle.left, middle.right
			if draw>>62&1 != 0 {
				rising, staying = staying, rising
			}
			a, b, c := regions[rising].boundary, regions[staying].boundary, regions[outer].boundary
			scratch, steps = joinBoundaries(scratch, b, c, m), steps+40+3*(len(b)+len(c))
			if len(scratch) > maxWidth {
				continue
			}
			allowed := joinEffort(a, b, middle.boundary) + joinEffort(middle.boundary, c, top.boundary)
			for range bits.TrailingZeros64(draw) {
				allowed *= heat
			}
			if joinEffort(b, c, scratch)+joinEffort(a, scratch, top.boundary) <= allowed {
				middle.boundary, scratch = scratch, middle.boundary
				middle.left, middle.right, top.left, top.right = staying, outer, rising, inner
			}
		}
		if !task.Spend(steps) {
			return nil
		}
	}
	return planOf(m, inOrder(regions, columns))
}

// inOrder lists the joins of a forest so that each comes soon after its parts, which keeps few tables waiting.
func inOrder(regions []region, columns int) (joins [][2]int32) {
	isPart, number := make([]bool, len(regions)), matrix.Invert(nil, matrix.Identity(columns), len(regions))
	for _, r := range regions[columns:] {
		isPart[r.left], isPart[r.right] = true, true
	}
	pending := slices.DeleteFunc(matrix.Identity(len(regions)), func(i int32) bool {
		return isPart[i] || int(i) < columns
	})
	for len(pending) > 0 {
		switch last := pending[len(pending)-1]; int32(matrix.Gone) {
		case number[regions[last].left]:
			pending = append(pending, regions[last].left)
		case number[regions[last].right]:
			pending = append(pending, regions[last].right)
		default:
			number[last], pending = int32(columns+len(joins)), pending[:len(pending)-1]
			joins = append(joins, [2]int32{number[regions[last].left], number[regions[last].right]})
		}
	}
	return joins
}
