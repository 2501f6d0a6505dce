package pieces

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/heap"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce"
)

// RuledRepair is Repair for a ruled core. It fixes most columns, and has all the engines look for a better cover in
// what that leaves. It draws its pieces in two ways.
//
// Near the LP, a column whose reduced cost is far from 0 is fixed as the LP's solution has it. That needs no cover to
// start from, and among a few long rows it leaves just the close calls (Balas and Zemel's core).
// Near the best cover, that is kept but for some related columns.
var RuledRepair = engine.Kind{
	Name: "repair", Role: engine.Improves, Accepts: engine.RuledRows, NeedsPrices: true,
	Suits: func(core *engine.Core) bool { return !core.IsNested() && core.Root.Branches != nil },
	Start: func(core *engine.Core) engine.Engine {
		r := &ruledRepair{Core: core, random: rand.New(rand.NewPCG(core.Seed, 6))}
		r.ways = []*way{
			{fix: r.fixNearLP, size: float64(min(2*core.NumRows()+20, core.NumCols()/2))},
			{fix: r.fixNearBest, size: 10},
		}
		if core.HasAmounts() {
			r.ways[1] = &way{fix: r.fixAroundRows, size: 60}
		}
		return r
	},
}

type ruledRepair struct {
	*engine.Core
	random   *rand.Rand
	residual *matrix.Residual
	top      int       // the length of its trail without a piece
	distance []float64 // by column: how far its reduced cost is from 0
	rounded  []int32   // by column: the LP's solution, or −1 for a fraction
	ways     []*way

	solved, proved int64
}

// way is one way to draw pieces.
type way struct {
	fix   func(size int, best []int32)
	size  float64
	used  work.Units
	finds int
}

// debt is lowest for the way that is next. One that has found covers gets more of the work.
func (w *way) debt() float64 { return float64(w.used) / float64(1+w.finds) }

func (r *ruledRepair) prepare(meter *work.Meter) {
	r.residual = matrix.NewResidual(r.Matrix)
	r.residual.Propagate()
	r.top, r.distance, r.rounded = len(r.residual.Trail()), r.Root.ReducedCosts(), make([]int32, r.NumCols())
	for col, reduced := range r.distance {
		r.distance[col] = math.Abs(reduced)
	}
	for _, branch := range r.Root.Branches {
		r.rounded[branch.Col] = branch.Floor + 1
		if branch.TakeGain > 0 {
			r.rounded[branch.Col] = -1
		}
	}
	meter.Spend(4 * r.Entries())
}

func (r *ruledRepair) Run(turn engine.Turn, meter *work.Meter) {
	if r.residual == nil {
		r.prepare(meter)
	}
	const effortShare = 50 // of all the work so far, which one piece may take
	effort := max(exactEffort, (turn.Proving+turn.Improving)/effortShare)
	for !meter.Exhausted() {
		next := r.ways[0]
		if r.Best.HasCover() {
			next = slices.MinFunc(r.ways, func(a, b *way) int { return cmp.Compare(a.debt(), b.debt()) })
		}
		before := meter.Used()
		r.repair(next, effort, meter)
		next.used += meter.Used() - before
	}
}

// repair solves one piece. Pieces grow while they are proved, and shrink when they are not.
func (r *ruledRepair) repair(w *way, effort work.Units, meter *work.Meter) {
	const growth, shrinkage, leastSize = 1.3, 0.75, 3
	r.residual.Undo(r.top)
	w.fix(int(w.size), r.Counts(r.Best.Visible()))
	meter.SpendEach(r.NumCols(), 100)
	cutoff := r.Best.Cutoff()
	isProved := !r.residual.Propagate() || r.solveRest(effort, meter)
	meter.Spend(r.residual.TakeSteps())
	r.solved++
	if r.Best.Cutoff() < cutoff {
		w.finds++
	}
	if isProved {
		r.proved++
		w.size = min(w.size*growth, float64(r.NumCols()))
	} else {
		w.size = max(w.size*shrinkage, leastSize)
	}
}

// solveRest reports whether the residual is proved to have no better cover than the best one, as that is then.
func (r *ruledRepair) solveRest(effort work.Units, meter *work.Meter) bool {
	rest := reduce.Rest(r.residual, nil)
	best := r.Best.Through(rest)
	meter.SpendEach(rest.Matrix.Entries(), 20)
	if best.Cutoff() <= 0 {
		return true
	}
	cover, bound := r.Solve(engine.Piece{Matrix: rest.Matrix, Effort: effort, Ceiling: best.Cutoff()}, meter)
	if cover != nil {
		best.Offer(cover)
	}
	return bound >= best.Cutoff()
}

// closest returns about so many of the columns whose reduced costs are nearest to 0, give or take some chance.
func (r *ruledRepair) closest(cols []int32, count int) []int32 {
	keys := make([]heap.Item[float64], len(cols))
	for i, col := range cols {
		keys[i] = heap.Item[float64]{Key: (r.distance[col] + 1e-9) * r.random.ExpFloat64(), Index: col}
		if r.solved == 0 {
			keys[i].Key = r.distance[col]
		}
	}
	queue := heap.Of(keys)
	closest := make([]int32, min(count, len(cols)))
	for i := range closest {
		closest[i] = queue.Pop().Index
	}
	return closest
}

func (r *ruledRepair) fixNearLP(size int, best []int32) {
	stays := r.Counts(r.closest(matrix.Identity(r.NumCols()), size))
	hasCover := r.Best.HasCover()
	for col, count := range r.rounded {
		if count >= 0 && stays[col] == 0 && (!hasCover || best[col] == count) {
			r.residual.Narrow(int32(col), count, count)
		}
	}
}

func (r *ruledRepair) fixNearBest(size int, best []int32) {
	const addedPerFreed = 50
	isFreed := r.related(size, best)
	for col, count := range best {
		if !isFreed[col] {
			r.residual.Narrow(int32(col), count, matrix.MaxRepeat)
		}
	}
	if !r.residual.Propagate() {
		return
	}
	others := slices.DeleteFunc(r.residual.AppendCols(nil, matrix.Free), func(col int32) bool {
		return isFreed[col] || !r.residual.Helps(col)
	})
	stays := r.Counts(r.closest(others, addedPerFreed*size))
	for _, col := range others {
		if stays[col] == 0 {
			r.residual.Narrow(col, 0, 0)
		}
	}
}

// fixAroundRows keeps the best cover but for the closest calls in a few rows that share columns. Where a cover has
// thousands of columns, and rows are few, those are the only ones whose exchange can pay.
func (r *ruledRepair) fixAroundRows(size int, best []int32) {
	const mostRows = 5
	var stays []int32
	row, rows := r.random.Int32N(int32(r.NumRows())), 1+r.random.IntN(mostRows)
	for range rows {
		near := r.closest(r.Rows.At(row), size/rows+1)
		if len(near) > 0 {
			others := r.Cols.At(near[r.random.IntN(len(near))])
			stays, row = append(stays, near...), others[r.random.IntN(len(others))]
		}
	}
	for col, times := range r.Counts(stays) {
		if times == 0 {
			r.residual.Narrow(int32(col), best[col], best[col])
		}
	}
}

// related marks so many of a cover's columns. Each shares a row with a promising column that shares one with an
// earlier one.
func (r *ruledRepair) related(size int, best []int32) (isFreed []bool) {
	const triesPerColumn, drawn = 30, 3
	isFreed = make([]bool, r.NumCols())
	cover := slices.Compact(matrix.Listed(best))
	if len(cover) == 0 {
		return isFreed
	}
	var holders matrix.Lists
	r.Cols.TransposeSome(&holders, cover, r.NumRows())
	anyOf := func(items []int32) int32 { return items[r.random.IntN(len(items))] }
	goodOf := func(cols []int32) int32 {
		good := anyOf(cols)
		for range drawn {
			if other := anyOf(cols); r.distance[other] < r.distance[good] {
				good = other
			}
		}
		return good
	}
	freed := []int32{anyOf(cover)}
	isFreed[freed[0]] = true
	for tries := 0; len(freed) < size && tries < triesPerColumn*size; tries++ {
		rows := r.Cols.At(anyOf(freed))
		if len(rows) == 0 {
			continue
		}
		held := holders.At(anyOf(r.Cols.At(goodOf(r.Rows.At(anyOf(rows))))))
		if len(held) == 0 {
			continue
		}
		if col := goodOf(held); !isFreed[col] {
			freed, isFreed[col] = append(freed, col), true
		}
	}
	return isFreed
}

func (r *ruledRepair) Report(engine.Progress) engine.Report {
	return engine.Report{Prospect: engine.Even}
}

func (r *ruledRepair) Follow(*engine.Core) bool { return false }

func (r *ruledRepair) Close() engine.Counts {
	return engine.Counts{"pieces": r.solved, "pieces proved": r.proved}
}
