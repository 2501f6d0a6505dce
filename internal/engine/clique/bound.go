package clique

import (
	"math/bits"
	"slices"
)

// class is mutual neighbours, of which a clique has at most one. Each vertex that is bounded
// has its weight spread over classes, so no clique of those outweighs all the classes.
type class[W words] struct {
	members W
	weight  int64
}

// forcing is a class with one member left, which a clique must then have to gain its weight.
type forcing[W words] struct {
	class  int
	vertex int
	barred W // before it
}

// bounder is the scratch of the bound.
type bounder[W words] struct {
	loaded         []int32
	classes, saved []class[W]
	residue        []int64
	running        []interval
	shared         []W
	trail          []forcing[W]
	open, involved []int
	steps          int
}

// unbounded returns candidates without which no clique of them weighs more than the room.
func (l *layer[W]) unbounded(candidates *W, room int64) W {
	if l.usesTimetable {
		return l.overdue(*candidates, room)
	}
	l.steps = 0
	_, left := l.colour(candidates, room)
	if !l.uniform && size(&left) > 0 { // a vertex with only some of its weight in classes starts afresh
		for c := range l.classes {
			for i := range len(left) {
				l.classes[c].members[i] &^= left[i]
			}
		}
	}
	failures := 64 // that it puts up with. With weights, each is dear, and the next seldom fares better
	if !l.uniform {
		failures = 2
	}
	for i := 0; i < len(left) && failures > 0; i++ {
		for word := left[i]; word != 0 && len(l.classes) > 0 && failures > 0; word &= word - 1 {
			if l.absorb(i<<6 + bits.TrailingZeros64(word)) {
				left[i] &^= word & -word
			} else {
				failures--
			}
		}
	}
	l.Visit(40 + l.steps*(2+len(left)))
	return left
}

// colour fills the room with classes. It returns what is left of that, and the vertices that have weight outside them.
func (l *layer[W]) colour(candidates *W, room int64) (_ int64, left W) {
	left, l.classes = *candidates, l.classes[:0]
	if l.uniform {
		return l.colourAlike(left, room)
	}
	for i := range len(left) {
		for word := left[i]; word != 0; word &= word - 1 {
			v := i<<6 + bits.TrailingZeros64(word)
			l.residue[v] = l.weight[v]
		}
	}
	for size(&left) > 0 && room > 0 {
		members, least := l.nextClass(left), room
		for i := range len(members) {
			for word := members[i]; word != 0; word &= word - 1 {
				least = min(least, l.residue[i<<6+bits.TrailingZeros64(word)])
			}
		}
		for i := range len(members) {
			for word := members[i]; word != 0; word &= word - 1 {
				v := i<<6 + bits.TrailingZeros64(word)
				l.residue[v] -= least
				if l.residue[v] == 0 {
					left[i] &^= word & -word
				}
				l.steps += 2
			}
		}
		l.classes, room = append(l.classes, class[W]{members, least}), room-least
	}
	return room, left
}

func (l *layer[W]) colourAlike(left W, room int64) (int64, W) {
	l.steps += size(&left)
	for weight := l.graph.weight[0]; room >= weight && size(&left) > 0; room -= weight {
		members := l.nextClass(left)
		for i := range len(left) {
			left[i] &^= members[i]
		}
		l.classes = append(l.classes, class[W]{members, weight})
	}
	if l.groups != nil && l.nextClass(left) == left {
		// A clique needs one of every class, so the smallest may be the branches.
		for c := range l.classes {
			if members := &l.classes[c].members; size(members) < size(&left) {
				left, *members = *members, left
			}
		}
	}
	return room, left
}

// nextClass takes each vertex in turn that is a neighbour of all those before it.
func (l *layer[W]) nextClass(open W) (members W) {
	for i := range len(open) {
		for word := open[i]; word != 0; {
			neighbours := &l.neighbours[i<<6+bits.TrailingZeros64(word)]
			members[i] |= word & -word
			word &= (*neighbours)[i]
			for k := i + 1; k < len(open); k++ {
				open[k] &= (*neighbours)[k]
			}
		}
	}
	return members
}

// absorb tries to bound one more vertex with the same classes. It joins those whose members are all its neighbours. For
// the rest of its weight, it needs sets of classes that no clique with it can all gain: each gives up weight for as
// much of its own.
func (l *layer[W]) absorb(v int) bool {
	if l.uniform {
		conflict := l.propagate(v)
		return conflict >= 0 && l.settleAlike(v, conflict)
	}
	need := l.weight[v]
	l.saved = append(l.saved[:0], l.classes...)
	for c := 0; c < len(l.classes) && need > 0; c++ {
		if k := &l.classes[c]; isInside(&k.members, &l.neighbours[v]) {
			k.members[v>>6] |= 1 << (v & 63)
			need -= k.weight
		}
	}
	for l.steps += len(l.classes); need > 0; {
		conflict := -1
		if l.maySpend() {
			conflict = l.propagate(v)
		}
		if conflict < 0 {
			l.classes, l.saved = l.saved, l.classes
			return false
		}
		least := need
		for _, c := range l.explain(v, conflict) {
			least = min(least, l.classes[c].weight)
		}
		for _, c := range l.involved {
			l.classes[c].weight -= least
		}
		l.dropSpent()
		need -= least
	}
	return true
}

func isInside[W words](set, other *W) bool {
	var outside uint64
	for i := range len(*set) {
		outside |= (*set)[i] &^ (*other)[i]
	}
	return outside == 0
}

// settleAlike spends no class where moving one vertex to another class makes a place for v. It reports whether v is
// bounded.
func (l *layer[W]) settleAlike(v, conflict int) bool {
	home := conflict
	if involved := l.explain(v, conflict); len(involved) > 1 {
		home = involved[1]
		moved := l.trail[slices.IndexFunc(l.trail, func(f forcing[W]) bool { return f.class == home })].vertex
		if len(involved) > 2 || !isInside(&l.classes[conflict].members, &l.neighbours[moved]) {
			if !l.maySpend() {
				return false
			}
			for _, c := range involved {
				l.classes[c].weight = 0
			}
			l.dropSpent()
			return true
		}
		l.classes[home].members[moved>>6] &^= 1 << (moved & 63)
		l.classes[conflict].members[moved>>6] |= 1 << (moved & 63)
	}
	l.classes[home].members[v>>6] |= 1 << (v & 63)
	return true
}

func (l *layer[W]) dropSpent() {
	for _, c := range l.involved {
		for c < len(l.classes) && l.classes[c].weight == 0 {
			last := len(l.classes) - 1
			l.classes[c], l.classes = l.classes[last], l.classes[:last]
		}
	}
}

// propagate supposes that a clique has v and gains every class. It returns a class that is then left empty, or −1.
func (l *layer[W]) propagate(v int) int {
	barred, classes, open := l.neighbours[v], l.classes, l.open[:0]
	for c := range classes {
		open = append(open, c)
	}
	l.trail, l.open = l.trail[:0], open
	for before := -1; before != len(open); {
		before = len(open)
		l.steps += before
		kept := 0
		for _, c := range open {
			count, members := 0, &classes[c].members
			for i := range len(barred) {
				count += bits.OnesCount64((*members)[i] &^ barred[i])
			}
			if count > 1 {
				open[kept] = c
				kept++
				continue
			} else if count == 0 {
				return c
			}
			i := 0
			for (*members)[i]&^barred[i] == 0 {
				i++
			}
			forced := i<<6 + bits.TrailingZeros64((*members)[i]&^barred[i])
			l.trail = append(l.trail, forcing[W]{c, forced, barred})
			for i := range len(barred) {
				barred[i] |= l.neighbours[forced][i]
			}
		}
		open = open[:kept]
	}
	return -1
}

// explain returns a class that was left empty, and then those whose forcing led to that.
func (l *layer[W]) explain(v, conflict int) []int {
	needed := l.classes[conflict].members
	l.involved = append(l.involved[:0], conflict)
	if isInside(&needed, &l.neighbours[v]) {
		return l.involved
	}
	for at := len(l.trail) - 1; at >= 0; at-- {
		f, barsNeeded := &l.trail[at], uint64(0)
		for i := range len(needed) {
			barsNeeded |= needed[i] & l.neighbours[f.vertex][i] &^ f.barred[i]
		}
		if barsNeeded != 0 {
			l.involved = append(l.involved, f.class)
			for i := range len(needed) {
				needed[i] |= l.classes[f.class].members[i] & f.barred[i]
			}
		}
	}
	return l.involved
}
