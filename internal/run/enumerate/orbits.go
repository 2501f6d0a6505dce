package enumerate

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/descent"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
)

// exactCovers is the search of a job whose matrix is exact.
type exactCovers struct {
	recursion
	searches    []*exactSearch
	images      []int
	seeksOrbits bool
}

func newExactCovers(j *job, threads int, mayUseSymmetry bool) *exactCovers {
	const memoBytes = 400 << 20
	e, root := &exactCovers{seeksOrbits: mayUseSymmetry && j.visit == nil}, rootBoard(j.Matrix)
	order := narrowOrder(j.Matrix)
	isNarrow := order != nil && j.visit == nil
	if isNarrow {
		e.seeksOrbits = false
	} else {
		order = matrix.Identity(j.NumRows())
	}
	e.recursion = newRecursion(j, func() descent.Search {
		own := counter{memo: map[string]memory{}, memoRoom: memoBytes / max(threads, 1), images: e.images}
		s := &exactSearch{harvest: j.newHarvest(), root: root, order: order, isNarrow: isNarrow, counter: own}
		e.searches = append(e.searches, s)
		return s.search
	})
	return e
}

// Run starts afresh on a few orbits, once the count has taken longer than finding those does.
func (e *exactCovers) Run(threads int, meter *work.Meter) {
	const patiencePerEntry = 1000
	if j := e.job; e.seeksOrbits && j.spent > work.For(j.Entries(), patiencePerEntry) {
		e.seeksOrbits = false
		meter.Within(2*j.spent, e.branchOnOrbits)
	}
	e.recursion.Run(threads, meter)
}

// branchOnOrbits looks for a row that takes one column, and that the symmetries keep. If they keep none, it makes do
// with those that keep the first.
func (e *exactCovers) branchOnOrbits(meter *work.Meter) {
	m := e.job.Matrix
	group, first := new(symmetry.Finder).Find(m, m.Cost, meter), slices.Index(m.Rules.Need, 1)
	if len(group.Generators) == 0 || first < 0 {
		return
	}
	leaders := fewestLeaders(m, group)
	if leaders == nil {
		colours := slices.Clone(m.Cost)
		for _, col := range m.Rows.At(int32(first)) {
			colours[col] = ^colours[col]
		}
		group = new(symmetry.Finder).Find(m, colours, meter)
		leaders = fewestLeaders(m, group)
	}
	if leaders == nil {
		return
	}
	e.images, e.job.tally = make([]int, m.NumCols()), Tally{}
	for col := range int32(m.NumCols()) {
		e.images[group.Orbits.Find(col)]++
	}
	for _, s := range e.searches {
		s.images = e.images
	}
	e.Replace(leaders)
}

// fewestLeaders returns a subproblem for each orbit of some row, if that saves a third of its columns.
func fewestLeaders(m *matrix.Matrix, group *symmetry.Group) (best []engine.Subproblem) {
	for row := int32(0); int(row) < m.NumRows() && len(group.Generators) > 0; row++ {
		var leaders []engine.Subproblem
		cols := m.Rows.At(row)
		for _, col := range cols {
			if group.Orbits.Find(col) == col {
				leaders = append(leaders, engine.Subproblem{Take: []int32{col}})
			}
		}
		isMovedBy := func(images []int32) bool {
			return !slices.Equal(slices.Sorted(slices.Values(matrix.AppendMapped(nil, cols, images))), cols)
		}
		isFewer := 3*len(leaders) <= 2*len(cols) && (best == nil || len(leaders) < len(best))
		if m.Rules.Need[row] == 1 && isFewer && !slices.ContainsFunc(group.Generators, isMovedBy) {
			best = leaders
		}
	}
	return best
}

func (c *counter) imagesOf(open engine.Subproblem) number {
	if c.images == nil || len(open.Take) == 0 {
		return number{small: 1}
	}
	return number{small: uint64(c.images[open.Take[0]])}
}
