package logic

import (
	"slices"

	"github.com/minic-solver/minic/logic/internal/cube"
)

// expand returns primes that hold a cover, each grown so as to swallow others of its cubes.
// If the meter runs out, the remaining cubes stay as they are.
func (o *oracle) expand(cover cube.Cover) (grown cube.Cover) {
	cover = slices.Clone(cover)
	slices.SortStableFunc(cover, func(a, b cube.Cube) int { return b.Count() - a.Count() })
	waiting, swallowed := o.NewIndex(cover), make([]bool, len(cover))
	for id, c := range cover {
		if swallowed[id] {
			continue
		}
		if !o.Meter.Exhausted() {
			c = o.grow(c.Clone(), waiting)
			for _, other := range waiting.AppendMeeting(nil, c) {
				swallowed[other] = c.Contains(cover[other])
				if swallowed[other] {
					waiting.Disable(int(other))
				}
			}
		}
		grown = append(grown, c)
	}
	return grown
}

// grow makes an implicant prime, by way of the nearest targets that it can hold, and returns it.
func (o *oracle) grow(c cube.Cube, targets *cube.Index) cube.Cube {
	type target struct {
		cube     cube.Cube
		distance int
	}
	var near []target
	reach, joined := o.reach(c), o.Empty()
	for _, id := range targets.AppendMeeting(nil, reach) {
		if other := targets.Cubes[id]; reach.Contains(other) {
			near = append(near, target{other, joined.Load(other).Remove(c).Count()})
		}
	}
	slices.SortStableFunc(near, func(a, b target) int { return a.distance - b.distance })
	for _, t := range near {
		if !c.Contains(t.cube) && o.allows(joined.Load(c).Join(t.cube)) {
			c.Load(joined)
		}
	}
	for bit := range reach.Remove(c).Ones() {
		if o.canRaise(c, bit) {
			c.Set(bit)
		}
	}
	return c
}
