package enumerate

import (
	"iter"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// The covers of a product are listed as an odometer counts, with a wheel for each component. A wheel is
// built only when it first turns, so the first cover of a million components costs no listing at all.

// wheel runs through the covers of one component.
type wheel struct {
	cover    []int32 // the current one, or nil while that is the first
	turns    int32   // since the first
	cache    *matrix.Lists
	isCached bool // the cache holds all the others
	next     func() ([]int32, bool)
	stop     func()
}

// eachProduct lists the covers that are one choice from each component, and from each run of equal columns.
func (l *lister) eachProduct(p *product, visit visitor) bool {
	if p.Len() == 1 { // nothing needs to be kept for a second round
		withTwins := func(own []int32) bool { return l.eachChoiceOfTwins(p, own, visit) }
		return withTwins(p.appendFirst(nil, 0)) && l.eachOther(p, 0, withTwins)
	}
	var wheels []*wheel
	defer func() {
		for _, w := range wheels {
			if w.stop != nil {
				w.stop()
			}
		}
	}()
	l.cacheRoom = cacheColumns
	for own := []int32(nil); ; own = own[:0] {
		for part := range p.Len() {
			if int(part) < len(wheels) && wheels[part].cover != nil {
				own = append(own, wheels[part].cover...)
			} else {
				own = p.appendFirst(own, part)
			}
		}
		if !l.eachChoiceOfTwins(p, own, visit) {
			return false
		}
		for part, turned := int32(0), false; !turned; part++ {
			if l.meter.Stopped() || part == p.Len() {
				return !l.meter.Stopped()
			}
			if int(part) == len(wheels) {
				wheels = append(wheels, new(wheel))
			}
			turned = l.turn(wheels[part], p, part)
		}
	}
}

// turn moves a wheel to its next cover. It returns false if that is the first again.
func (l *lister) turn(w *wheel, p *product, part int32) bool {
	w.cover = nil
	switch {
	case !w.isCached:
		w.cover = l.listNext(w, p, part)
	case int(w.turns) < w.cache.Len():
		w.cover = w.cache.At(w.turns)
	}
	w.turns++
	if w.cover == nil {
		w.turns = 0
	}
	return w.cover != nil
}

func (l *lister) listNext(w *wheel, p *product, part int32) []int32 {
	if w.next == nil {
		w.cache = new(matrix.Lists)
		w.next, w.stop = iter.Pull(func(yield func([]int32) bool) { l.eachOther(p, part, yield) })
	}
	cover, found := w.next()
	switch {
	case !found:
		w.next, w.stop, w.isCached = nil, nil, w.cache != nil
	case w.cache != nil && len(cover) > l.cacheRoom:
		l.cacheRoom, w.cache = l.cacheRoom+w.cache.Entries(), nil
	case w.cache != nil:
		l.cacheRoom -= len(cover)
		w.cache.Add(cover...)
	}
	return cover
}

// eachChoiceOfTwins lists the covers that some merged columns stand for.
func (l *lister) eachChoiceOfTwins(p *product, own []int32, visit visitor) bool {
	p.cover = append(p.cover[:0], p.taken...)
	cover, hasTwins := p.cover, false
	for _, col := range own {
		cover, hasTwins = append(cover, p.twins[col][0]), hasTwins || len(p.twins[col]) > 1
	}
	p.cover = cover
	if !hasTwins {
		return !l.meter.Stopped() && visit(cover)
	}
	p.choices = matrix.Resize(p.choices, len(own))
	choice := p.choices
	clear(choice)
	for chosen := cover[len(p.taken):]; !l.meter.Stopped() && visit(cover); {
		for i, turned := len(own)-1, false; !turned; i-- {
			if i < 0 {
				return true
			}
			twins := p.twins[own[i]]
			choice[i]++
			if int(choice[i]) == len(twins) {
				choice[i] = 0
			}
			chosen[i], turned = twins[choice[i]], choice[i] > 0
		}
	}
	return false
}
