package logic

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// Where the primes are too many to list, a sum is closed in from both sides.
// The best choice from a pool of primes is a sum. The fewest groups of some witnesses are a bound.
// The bound's groups, grown to primes, join the pool, and points that they miss join the witnesses.

const (
	// The work for each covering problem at first. It grows when a round finds no new witness.
	firstCoverWork = 50 * work.Millisecond
	// Once the groups are too many, no proof is in sight, and the search ends after so many rounds in vain.
	patience = 12
	// Each such round keeps this many of the newest primes for each term.
	poolPerTerm = 8
)

type lazySearch struct {
	*run
	witnesses             *witnesses
	pool                  *cube.Index
	chosen                []int // the best cover's places in the pool
	coverWork, groupsWork work.Units
	random                *rand.Rand
}

func (r *run) solveLazily(groupsWork work.Units) error {
	o := r.oracle
	r.grow()
	l := &lazySearch{
		run: r, witnesses: newWitnesses(o), pool: o.NewIndex(),
		coverWork: firstCoverWork, groupsWork: groupsWork, random: rand.New(rand.NewPCG(r.options.Seed, 0)),
	}
	l.chosen = l.admit(r.grown)
	var relaxed []int // the places in the pool of the last bound's primes
	hasProof := true
	for idle := 0; idle < patience; {
		t := l.tabulatePool()
		if t == nil {
			return nil
		}
		before := len(r.best)
		if err := l.choose(t); err != nil {
			return err
		}
		if hasProof && len(r.best) > r.bound {
			var err error
			relaxed, hasProof, err = l.raiseBound(t, relaxed)
			if err != nil {
				return err
			}
		}
		r.report()
		if len(r.best) == r.bound {
			return l.shorten(t)
		}
		if !hasProof {
			idle++
			if len(r.best) < before {
				idle = 0
			}
			l.regroup(t)
		}
	}
	return nil
}

// admit returns the places in the pool of some primes, and adds those that are new.
func (l *lazySearch) admit(primes cube.Cover) (places []int) {
	for _, prime := range primes {
		place := l.holderOf(prime)
		if place < 0 {
			place = len(l.pool.Cubes)
			l.pool.Add(prime)
		}
		places = append(places, place)
	}
	return places
}

// holderOf returns the place of a prime of the pool that contains c, or -1. One of the best cover is preferred.
func (l *lazySearch) holderOf(c cube.Cube) int {
	holder := -1
	if l.meter.Stopped() {
		return holder
	}
	for _, id := range l.pool.AppendMeeting(nil, c) {
		if l.pool.Cubes[id].Contains(c) && (holder < 0 || slices.Contains(l.chosen, int(id))) {
			holder = int(id)
		}
	}
	return holder
}

func (l *lazySearch) tabulatePool() *table {
	defer func() { l.oracle.Meter = l.meter }()
	l.oracle.Meter = l.meter.Fork(work.Unlimited)
	return l.oracle.tabulate(l.pool.Cubes)
}

func (l *lazySearch) cover(t *table, start []int) (minic.Result, error) {
	result, err := t.solve(l.ctx, nil,
		minic.Options{
			Threads: l.options.Threads, Seed: l.random.Uint64(), Start: start, WorkLimit: time.Duration(l.coverWork),
		})
	l.nodes += result.Nodes
	return result, err
}

// choose takes the best sum of the pool.
func (l *lazySearch) choose(t *table) error {
	result, err := l.cover(t, l.chosen)
	if err == nil {
		l.chosen = result.Sets
		l.offer(t.pick(l.chosen))
	}
	return err
}

// raiseBound makes witnesses of the rows that the last bound's primes miss, and returns the next
// bound's primes. It reports whether the groups could be listed.
func (l *lazySearch) raiseBound(t *table, relaxed []int) (_ []int, listed bool, _ error) {
	covered := make([]bool, len(t.points))
	for _, term := range relaxed {
		for _, row := range t.rowsOf[term] {
			covered[row] = true
		}
	}
	if !slices.Contains(covered, false) {
		l.coverWork = min(4*l.coverWork, work.Unlimited/4)
	}
	for row, point := range t.points {
		if !covered[row] && !l.meter.Stopped() && l.witnesses.pairs < maxEntries {
			l.witnesses.add(l.isolate(point.Clone()))
		}
	}
	if l.meter.Stopped() {
		return nil, false, nil
	}
	l.bound = max(l.bound, l.witnesses.countApart())
	if l.bound == len(l.best) {
		return nil, true, nil
	}
	if l.witnesses.pairs >= maxEntries {
		return nil, false, nil
	}
	l.oracle.Meter = l.meter.Fork(l.groupsWork)
	groups := l.witnesses.tabulateGroups()
	l.oracle.Meter = l.meter
	if groups == nil {
		return nil, false, nil
	}
	result, err := l.cover(groups, nil)
	l.bound = max(l.bound, int(result.LowerBound))
	var primes cube.Cover
	for _, group := range groups.pick(result.Sets) {
		if holder := l.holderOf(group); holder >= 0 {
			primes = append(primes, l.pool.Cubes[holder])
		} else {
			primes = append(primes, l.oracle.raise(group.Clone()))
		}
	}
	return l.admit(primes), true, err
}

// isolate moves a point, without entering another prime of the pool for its output, to where the fewest
// other outputs may be on. A term that could feed those would put the point in more groups.
func (l *lazySearch) isolate(point cube.Cube) cube.Cube {
	o := l.oracle
	holders := l.pool.AppendMeeting(nil, point)
	signature, anyOutput := o.Full.Clone(), point.Clone()
	for _, id := range holders {
		signature.Intersect(l.pool.Cubes[id])
	}
	o.OutputPart(anyOutput).Load(o.OutputPart(o.Full))
	ids := l.pool.AppendMeeting(nil, anyOutput)
	crowd, moved := len(ids), o.Empty()
	for improved := true; improved && crowd > len(holders); {
		improved = false
		for bit := range o.InputPart(signature).Ones() {
			if point.Has(bit) {
				continue
			}
			o.Assign(moved.Load(anyOutput), bit)
			ids = l.pool.AppendMeeting(ids[:0], moved)
			if len(ids) >= crowd {
				continue
			}
			less := len(ids)
			o.Assign(moved.Load(point), bit)
			ids = l.pool.AppendMeeting(ids[:0], moved)
			if len(ids) == len(holders) && o.mustCover(moved) {
				point.Load(moved)
				o.Assign(anyOutput, bit)
				crowd, improved = less, true
			}
		}
	}
	return point
}

// regroup starts a new pool from the best cover. Each term is cut down to the rows that only
// it covers, and grown again towards the others' such rows.
func (l *lazySearch) regroup(t *table) {
	o := l.oracle
	coverers := make([]int, len(t.points))
	for _, term := range l.chosen {
		for _, row := range t.rowsOf[term] {
			coverers[row]++
		}
	}
	var cores, own cube.Cover
	for _, term := range l.chosen {
		core := o.Empty()
		for _, row := range t.rowsOf[term] {
			if coverers[row] == 1 {
				core.Join(t.points[row])
				own = append(own, t.points[row])
			}
		}
		cores = append(cores, core)
	}
	l.random.Shuffle(len(own), func(i, j int) { own[i], own[j] = own[j], own[i] })
	kept := slices.Concat(t.pick(l.chosen), t.terms[max(len(t.terms)-poolPerTerm*len(l.chosen), 0):])
	l.pool = o.NewIndex()
	l.chosen = l.admit(kept)[:len(l.chosen)]
	for _, targets := range []*cube.Index{o.NewIndex(cores), o.NewIndex(own)} {
		for _, core := range cores {
			if !l.meter.Stopped() {
				l.admit(cube.Cover{o.grow(core.Clone(), targets)})
			}
		}
	}
}

// shorten takes the choice from the pool with the fewest literals. Primes outside it may have fewer.
func (l *lazySearch) shorten(t *table) error {
	chosen, _, err := l.fewestLiterals(t, l.chosen)
	l.offer(t.pick(chosen))
	return err
}
