package enumerate

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/reduce"
	"github.com/minic-solver/minic/internal/run"
)

// cacheColumns bounds the memory of a listing: how many columns of covers may be kept, to save listing a component
// again.
const cacheColumns = 1 << 22

// product is a matrix, taken apart. Its components are in the numbers of a matrix with one of each run of equal
// columns.
type product struct {
	*reduce.Components
	taken          []int32
	twins          [][]int32 // the whole's columns that each column stands for
	costs          []int64
	cover, choices []int32 // storage for listing twins
	first          []bool  // a cover of the kind that is wanted
	cost           int64   // of that cover, with taken
}

// takeApart returns nil if the context ends first.
func (l *lister) takeApart(m *matrix.Matrix) *product {
	keep := reduce.AllCheapest
	if l.Irredundant {
		keep = reduce.AllIrredundant
	}
	isEmpty := func(col int32) bool { return m.Cols.Size(col) == 0 }
	useful := slices.DeleteFunc(matrix.Identity(m.NumCols()), isEmpty)
	reduced := reduce.Restrict(m, matrix.Identity(m.NumRows()), useful, nil, l.meter.Stopped)
	// Where rows are long, the search sifts them sooner than presolve compares them.
	const sparsity = 4
	if !l.Irredundant || sparsity*int64(m.Entries()) < matrix.Area(m.NumRows(), m.NumCols()) {
		reduced = reduce.Presolve(m, keep, nil, l.meter)
	}
	if reduced == nil {
		return nil
	}
	cols, twins := reduced.Matrix.Cols.Twins(reduced.Matrix.Cost, l.meter.Stopped)
	merged := reduce.Restrict(reduced.Matrix, matrix.Identity(len(reduced.Rows)), cols, nil, l.meter.Stopped)
	if l.meter.Stopped() {
		return nil
	}
	for _, run := range twins {
		matrix.AppendMapped(run[:0], run, reduced.Cols)
	}
	first := l.firstCover(merged.Matrix)
	p := &product{
		Components: reduce.Split(merged.Matrix, l.meter.Stopped), taken: reduced.Taken, twins: twins,
		costs: merged.Matrix.Cost,
		first: make([]bool, len(cols)), cost: reduced.LiftCost(merged.Matrix.CostOf(first)),
	}
	for _, col := range first {
		p.first[col] = true
	}
	if work.Ended(l.ctx) != nil {
		return nil
	}
	return p
}

func (l *lister) firstCover(m *matrix.Matrix) []int32 {
	if l.Irredundant {
		return m.Irredundant(greedy.Complete(m, greedy.Cover(m, nil, l.meter)))
	}
	cover, _ := run.Solve(l.ctx, m,
		run.Config{Threads: l.Solver.Threads, Seed: l.Solver.Seed, NoSymmetry: l.Solver.NoSymmetry})
	return m.Irredundant(cover)
}

// appendFirst appends the first cover's columns in a component, ascending.
func (p *product) appendFirst(cover []int32, part int32) []int32 {
	for _, col := range p.Cols.At(part) {
		if p.first[col] {
			cover = append(cover, col)
		}
	}
	return cover
}

func (p *product) costOf(cover []int32) (cost int64) {
	for _, col := range cover {
		cost += p.costs[col]
	}
	return cost
}

// partJob returns the job of listing a component.
func (l *lister) partJob(p *product, part int32, visit visitor) (*job, *reduce.Problem) {
	component, first := p.Problem(part, nil), p.appendFirst(nil, part)
	j := l.newJob(component.Matrix, p.costOf(first)+1, nil)
	j.isWhole = p.Len() == 1 && !l.UpToSymmetry
	if l.Irredundant {
		j.cutoff, j.guide = anyCost, component.Project(first)
	}
	if visit != nil {
		var cover []int32
		j.visit = func(own []int32) bool {
			cover = matrix.AppendMapped(cover[:0], own, component.Cols)
			return visit(cover)
		}
	}
	return j, component
}

// eachOther lists a component's covers but for the first. Like all the listing functions, it reports whether it went to
// the end.
func (l *lister) eachOther(p *product, part int32, visit visitor) bool {
	if p.Cols.Size(part) == 1 {
		return true
	}
	// One irredundant cover lies within no other.
	isOther := func(col int32) bool { return !p.first[col] }
	j, _ := l.partJob(p, part, func(cover []int32) bool { return !slices.ContainsFunc(cover, isOther) || visit(cover) })
	return l.sweep(j)
}
