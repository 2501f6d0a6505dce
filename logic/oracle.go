package logic

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// oracle answers questions about a function from its cubes alone. It is for one goroutine.
type oracle struct {
	*cube.Searcher
	function     *Function
	listed       *cube.Index // the off-set, or all that is not off
	on, dontCare *cube.Index // on only where the off-set is listed
	added        cube.Cube
}

func newOracle(f *Function, meter *work.Meter) *oracle {
	s := f.space
	o := &oracle{Searcher: s.NewSearcher(meter), function: f, dontCare: s.NewIndex(f.dontCare), added: s.Empty()}
	if f.listsOff {
		o.listed, o.on = s.NewIndex(f.off), s.NewIndex(f.on)
	} else {
		o.listed = s.NewIndex(f.on, f.dontCare)
	}
	return o
}

// allows reports whether a cube is an implicant: whether none of its points is off.
// Once the meter is exhausted, it may say no in error.
func (o *oracle) allows(c cube.Cube) bool {
	if o.function.listsOff {
		o.Meter.Spend(o.listed.Effort())
		return !o.Meter.Exhausted() && !o.listed.Meets(c)
	}
	return !o.Meter.Exhausted() && o.Covers(o.listed, c)
}

// mustCover reports whether a point that is not off is on.
func (o *oracle) mustCover(point cube.Cube) bool {
	if o.function.listsOff {
		return o.on.Meets(point)
	}
	return !o.dontCare.Meets(point)
}

// canRaise reports whether an implicant stays one with a bit that it lacks.
func (o *oracle) canRaise(c cube.Cube, bit int) bool {
	o.Assign(o.added.Load(c), bit)
	return o.allows(o.added)
}

// raise makes an implicant prime, inputs first, and returns it.
func (o *oracle) raise(c cube.Cube) cube.Cube {
	for bit := range o.Full.Clone().Remove(c).Ones() {
		if o.canRaise(c, bit) {
			c.Set(bit)
		}
	}
	return c
}

// reach returns an implicant with each bit that could be raised alone. That holds every prime which holds the
// implicant.
func (o *oracle) reach(c cube.Cube) cube.Cube {
	reach := o.Full.Clone()
	for bit := range o.Full.Clone().Remove(c).Ones() {
		if !o.canRaise(c, bit) {
			reach.Clear(bit)
		}
	}
	return reach
}

// isSum reports whether a cover is the function. Once the meter is exhausted, it may say no in error.
func (o *oracle) isSum(cover cube.Cover) bool {
	for _, c := range cover {
		if !o.allows(c) {
			return false
		}
	}
	covered := o.NewIndex(cover, o.function.dontCare)
	for _, c := range o.function.on {
		if o.Meter.Exhausted() || !o.Covers(covered, c) {
			return false
		}
	}
	return true
}
