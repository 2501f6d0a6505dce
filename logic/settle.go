package logic

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// maxComplement is the most cubes of an on-set that a PLA gives only as a complement.
const maxComplement = 100_000

// settle turns the rows that were read into the on-set of the function to minimise, as .type and .phase say.
func (r *reader) settle(ctx context.Context) error {
	meter, release := work.Until(ctx)
	defer release()
	if err := cmp.Or(r.checkApart(r.on, r.onLines, "on-set", meter),
		r.checkApart(r.dontCare, r.dontCareLines, "don't-care set", meter)); err != nil {
		return err
	}
	s := r.space
	if len(r.on) >= largeOnSet {
		r.on = r.unabsorbed(r.on)
	}
	flipped := s.Full.Clone() // with the outputs whose complement is wanted
	kept := s.Full.Clone()
	for output := range s.Outputs {
		if r.isComplemented(output) {
			kept.Clear(s.OutputBit(output))
		} else {
			flipped.Clear(s.OutputBit(output))
		}
	}
	if !strings.Contains(r.phase, "0") {
		r.phase = ""
	}
	var err error
	switch on, off := r.on, r.off; r.kind {
	case "fr":
		r.listsOff = true
		r.on, r.off = append(r.within(on, kept), r.within(off, flipped)...),
			append(r.within(off, kept), r.within(on, flipped)...)
	case "r", "dr":
		r.on, err = r.complement(off, kept, meter)
		r.on, r.off = append(r.on, r.within(off, flipped)...), nil
	default:
		r.on, err = r.complement(on, flipped, meter)
		r.on, r.off = append(r.on, r.within(on, kept)...), nil
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return &ReadError{Err: err}
	}
	return nil
}

// checkApart requires that a cover does not meet the off-set.
func (r *reader) checkApart(cover cube.Cover, lines []int, name string, meter *work.Meter) error {
	off := r.space.NewIndex(r.off)
	for i := 0; i < len(cover) && !meter.Stopped(); i++ {
		if off.Meets(cover[i]) {
			met := off.AppendMeeting(nil, cover[i])[0]
			point := cover[i].Clone().Intersect(r.off[met])
			r.space.Corner(point)
			return &ReadError{Line: max(lines[i], r.offLines[met]), Err: fmt.Errorf(
				"the %s and the off-set overlap at %s, for output %s: line %d puts it in the one, and line "+
					"%d in the other",
				name, r.space.InputText(point), r.outputName(r.space.OutputPart(point).First()), lines[i],
				r.offLines[met])}
		}
	}
	return nil
}

// within returns the parts of a cover that lie in a region.
func (f *Function) within(cover cube.Cover, region cube.Cube) (parts cube.Cover) {
	for _, c := range cover {
		if part := c.Clone().Intersect(region); !f.space.IsVoid(part) {
			parts = append(parts, part)
		}
	}
	return parts
}

// complement returns cubes that miss a cover, and hold every other point of a region that is not a don't-care.
func (f *Function) complement(cover cube.Cover, region cube.Cube, meter *work.Meter) (cube.Cover, error) {
	if f.space.IsVoid(region) {
		return nil, nil
	}
	meter = meter.Fork(work.Unlimited)
	outside := newOracle(&Function{space: f.space, off: cover, listsOff: true}, meter)
	filled := f.space.NewIndex(cover, f.dontCare)
	before := len(filled.Cubes)
	finished := outside.Sweep(filled, region, func(gap cube.Cube) {
		filled.Add(outside.raise(gap).Intersect(region))
		if len(filled.Cubes)-before > maxComplement {
			meter.Charge(meter.Left())
		}
	})
	if !finished {
		return nil, fmt.Errorf("the complement of the function has more than %d terms", maxComplement)
	}
	return filled.Cubes[before:], nil
}
