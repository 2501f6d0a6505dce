// Package symmetry finds the permutations of a matrix's columns that map its rows onto its rows.
//
// The method is individualisation and refinement, as in McKay's nauty. Singling
// out one column after another, and refining, leads to an ordering of all
// columns. Another choice of columns that refines in the same way leads to
// another ordering, and the map between the two may be a symmetry. Each such
// map is checked against the matrix, so no digest is trusted.
package symmetry

import (
	"math/big"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/unionfind"
	"github.com/minic-solver/minic/internal/base/work"
)

// Group is a group of symmetries.
type Group struct {
	// Those generators that fix the first k columns of Base generate all that does.
	Generators [][]int32
	Base       []int32
	Orbits     unionfind.Classes
	Complete   bool // if not, the work ran out, and there may be more symmetries
	indices    []int32
}

// Order returns the number of symmetries or, if the group is not complete, at least how many there are.
func (g *Group) Order() *big.Int {
	order := big.NewInt(1)
	for _, index := range g.indices {
		order.Mul(order, big.NewInt(int64(index)))
	}
	return order
}

// widespreadShare is the part of the columns, one in so many, below which orbits are not worth a search's time.
const widespreadShare = 4

// Finder finds groups. Its zero value is ready, and it reuses its storage.
type Finder struct {
	// Widespread makes it report none where symmetries can move only a small share of the columns.
	Widespread bool

	partition
	meter   *work.Meter
	steps   []step
	digests []uint64
	leaf    []int32 // the ordering at the end of the first path
	image   []int32
	marks   []int32
	stack   []int32
	group   *Group
}

// step is one level of the first path.
type step struct {
	cell, col   int32
	splits      int // before it
	first, last int // its digests
}

// Study returns the widespread symmetries of m and its costs that it finds within an effort, and the work that took.
func Study(m *matrix.Matrix, effort work.Units, meter *work.Meter) (group *Group, used work.Units) {
	used = meter.Within(effort, func(meter *work.Meter) {
		group = (&Finder{Widespread: true}).Find(m, Colours(m), meter)
	})
	return group, used
}

// Colours returns a number for each column, which two share just if they cost the same and use the same.
func Colours(m *matrix.Matrix) []int64 {
	colours := m.Cost
	for _, limit := range m.Limits {
		numbers, finer := make(map[[2]int64]int64), make([]int64, len(colours))
		for col, colour := range colours {
			kind := [2]int64{colour, limit.Use[col]}
			if numbers[kind] == 0 {
				numbers[kind] = int64(len(numbers) + 1)
			}
			finer[col] = numbers[kind]
		}
		colours = finer
	}
	return colours
}

// Find returns the symmetries of m that keep each column's colour and each row's need, or as many as the meter allows.
// A ruled matrix may have mosts, but no amounts or repeats.
func (f *Finder) Find(m *matrix.Matrix, colours []int64, meter *work.Meter) *Group {
	f.meter, f.group = meter, &Group{Complete: true}
	f.reset(m, colours)
	f.refine(func(uint64) bool { return f.colCells < f.cols && !f.exhausted() })
	if merged := f.cols - f.colCells; merged > 0 && (!f.Widespread || merged >= f.cols/widespreadShare) {
		f.group.Orbits = unionfind.New(m.NumCols())
		f.followFirstPath()
		for level := len(f.steps) - 1; level >= 0 && !f.exhausted(); level-- {
			f.completeOrbit(level)
		}
		f.group.Complete = !f.exhausted()
	}
	meter.Spend(f.work)
	f.work = 0
	return f.group
}

func (f *Finder) exhausted() bool {
	f.meter.Spend(f.work)
	f.work = 0
	return f.meter.Exhausted()
}

func (f *Finder) followFirstPath() {
	f.steps, f.digests = f.steps[:0], f.digests[:0]
	for cell := f.largestColumnCell(); cell >= 0 && !f.exhausted(); cell = f.largestColumnCell() {
		s := step{cell: cell, col: slices.Min(f.members(cell)), splits: len(f.splits), first: len(f.digests)}
		f.work += len(f.members(cell))
		f.single(s.col)
		f.refine(func(digest uint64) bool {
			f.digests = append(f.digests, digest)
			return true
		})
		s.last = len(f.digests)
		f.steps, f.group.Base = append(f.steps, s), append(f.group.Base, s.col)
	}
	f.leaf = append(f.leaf[:0], f.vertices...)
}

// completeOrbit looks for symmetries that fix the path above a level and move that level's column.
func (f *Finder) completeOrbit(level int) {
	s, orbits := f.steps[level], f.group.Orbits
	f.undo(s.splits)
	var failed []int32
	for _, col := range slices.Clone(f.members(s.cell)) {
		f.work += 5 + len(failed)
		known := func(other int32) bool { return orbits.Find(other) == orbits.Find(col) }
		if !known(s.col) && !slices.ContainsFunc(failed, known) && !f.match(level, col) {
			failed = append(failed, col)
		}
	}
	f.group.indices = append(f.group.indices, orbits.Size(s.col))
}

// match singles out col in place of the first path's column, and reports whether a symmetry lies below.
// It recurs once for each deeper level, and d levels have taken d² steps to find, so time keeps it shallow.
func (f *Finder) match(level int, col int32) bool {
	if f.exhausted() {
		return false
	}
	s := f.steps[level]
	defer f.undo(len(f.splits))
	f.single(col)
	expected := f.digests[s.first:s.last]
	alike := f.refine(func(digest uint64) bool {
		if len(expected) == 0 || digest != expected[0] {
			return false
		}
		expected = expected[1:]
		return true
	})
	switch {
	case !alike || len(expected) > 0:
		return false
	case level+1 == len(f.steps):
		return f.recordIfSymmetry()
	}
	next := f.steps[level+1]
	if f.info[f.vertices[next.cell]].cell != next.cell || len(f.members(next.cell)) == 1 {
		return false // two digests were equal by chance
	}
	// The first path's own column comes first, so that a symmetry moves no more than it must.
	base := len(f.stack)
	f.stack = append(f.stack, f.members(next.cell)...)
	defer func() { f.stack = f.stack[:base] }()
	if f.info[next.col].cell == next.cell {
		own := base + int(f.info[next.col].place-next.cell)
		f.stack[base], f.stack[own] = f.stack[own], f.stack[base]
	}
	for i, end := base, len(f.stack); i < end; i++ {
		if f.match(level+1, f.stack[i]) {
			return true
		}
	}
	return false
}

// recordIfSymmetry checks the map from the first ordering to the current one.
// It keeps colours, because no vertex ever leaves the run of its first cell.
func (f *Finder) recordIfSymmetry() bool {
	m := f.matrix
	f.image, f.marks = matrix.Resize(f.image, len(f.leaf)), matrix.Resize(f.marks, m.NumCols())
	for place, v := range f.leaf {
		f.image[v] = f.vertices[place]
	}
	clear(f.marks) // by column: how much more often one row lists it than the other's image does
	f.work += 3*m.Entries() + 5*len(f.leaf)
	for row := range int32(m.NumRows()) {
		own, target := m.Rows.At(row), m.Rows.At(f.image[f.cols+row]-f.cols)
		for _, col := range target {
			f.marks[col]++
		}
		for _, col := range own {
			f.marks[f.image[col]]--
			if f.marks[f.image[col]] < 0 {
				return false
			}
		}
		if len(own) != len(target) {
			return false
		}
	}
	generator := slices.Clone(f.image[:f.cols])
	f.group.Generators = append(f.group.Generators, generator)
	f.group.Orbits.Join(generator)
	f.work += 20 * len(generator) // this also bounds the generators' memory
	return true
}
