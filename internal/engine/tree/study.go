package tree

import (
	"cmp"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
	"github.com/minic-solver/minic/internal/relax/blocks"
)

// The core's structure is studied before the search, and again each time that
// the search has gone on many times longer, for a share of that work.
const (
	firstStudy             = 30 * work.Millisecond
	secondStudy, lastStudy = 200 * work.Millisecond, 100_000 * work.Millisecond
	studyGrowth            = 8
	symmetryShare          = 4  // a study of symmetry gets one part in so many
	blockShare             = 40 // and one of blocks, where no symmetry hints at structure
)

// structure is what is known about a core beyond its rows.
type structure struct {
	symmetry   Symmetry
	blocks     []matrix.Cut
	blocksDone bool
	studyAt    work.Units
}

// isSymmetric need not count the orbits, since findSymmetry keeps only those that join some columns.
func (s *structure) isSymmetric() bool { return len(s.symmetry.Orbits) > 0 }

// study looks for symmetry and blocks, and starts a search that uses them.
func (p *prover) study(progress engine.Progress, meter *work.Meter) {
	if p.core.IsRuled() {
		p.studyAt = work.Unlimited
		p.restart(false)
		return
	}
	effort := max(max(progress.Proving, progress.Improving/2)/symmetryShare, firstStudy)
	moreSymmetry := p.findSymmetry(meter, effort)
	if !p.isSymmetric() {
		effort = progress.Proving / blockShare
	}
	moreBlocks := p.findBlocks(meter, effort)
	p.studyAt = max(studyGrowth*progress.Proving, secondStudy)
	if p.studyAt > lastStudy {
		p.studyAt = work.Unlimited
	}
	if p.search == nil || moreSymmetry || moreBlocks {
		p.restart(moreSymmetry) // orbits save most at the top of the tree
	}
}

// restart starts a search that uses all that is known. It goes on from the frontier, or if asked from the top, unless
// that is another's.
func (p *prover) restart(fromTop bool) {
	open := p.Frontier()
	if fromTop && !p.core.Resumed {
		open = engine.Root()
	}
	if fromTop && p.core.Proof != nil {
		open = p.core.Opening()
	}
	p.endSearch()
	m := p.core.Matrix
	if m.IsRuled() {
		m = p.core.Root.Matrix
	}
	p.search = New(m, p.core.Best, Setup{
		Open: open, Ascent: p.core.Ascent, Root: p.core.Root, Symmetry: p.symmetry,
		Cuts: slices.Concat(p.adopted.Binding, p.blocks), Witness: p.core.Witness, Proof: p.core.Proof,
		DeepestFirst: p.core.Fleeting,
	})
}

// findSymmetry reports whether it found larger orbits.
func (p *prover) findSymmetry(meter *work.Meter, effort work.Units) bool {
	core := p.core
	if core.Group == nil || !core.Group.Complete {
		core.Group, effort = symmetry.Study(core.Matrix, effort, meter)
	}
	if core.Group.Orbits.Merged() <= p.symmetry.Orbits.Merged() {
		return false
	}
	p.symmetry = SymmetryOf(core.Group, effort)
	return true
}

// findBlocks reports whether it found more blocks. The largest come first, up to twice the core's rows.
func (p *prover) findBlocks(meter *work.Meter, effort work.Units) bool {
	if p.core.IsNested() || !p.core.IsPlain() || p.blocksDone || p.core.Proof != nil {
		return false
	}
	var families []blocks.Family
	p.blocksDone = meter.Within(effort, func(meter *work.Meter) {
		families = blocks.Find(p.core.Matrix, p.core.Group.Generators, meter)
	}) < effort
	slices.SortStableFunc(families, func(a, b blocks.Family) int {
		return cmp.Compare(b.Matrix.NumCols(), a.Matrix.NumCols())
	})
	var rows []matrix.Cut
	meter.Within(4*effort, func(meter *work.Meter) {
		for _, family := range families {
			if len(rows)+len(family.Blocks) > 2*p.core.NumRows() || meter.Exhausted() {
				continue
			}
			fewest := p.fewestColumns(family.Matrix, meter)
			for i := 0; fewest > 1 && i < len(family.Blocks); i++ {
				rows = append(rows, matrix.Cut{Cols: family.Blocks[i], Need: fewest})
			}
		}
		p.blocksDone = p.blocksDone && !meter.Exhausted()
	})
	if totalDemand(rows) <= totalDemand(p.blocks) {
		return false
	}
	p.blocks = rows
	p.core.Witness.CheckCuts("tree, block cuts", rows)
	return true
}

func totalDemand(cuts []matrix.Cut) (total int) {
	for _, cut := range cuts {
		total += int(cut.Need)
	}
	return total
}

// fewestColumns returns a size that no cover of a block is below: the least, unless the meter runs out.
func (p *prover) fewestColumns(block *matrix.Matrix, meter *work.Meter) int32 {
	unicost := &matrix.Matrix{Rows: block.Rows, Cols: block.Cols, Cost: slices.Repeat([]int64{1}, block.NumCols())}
	_, fewest := p.core.Solve(engine.Piece{Matrix: unicost, Effort: meter.Left()}, meter)
	return int32(fewest)
}
