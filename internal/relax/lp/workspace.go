package lp

import (
	"slices"
	"unsafe"

	"github.com/minic-solver/minic/internal/base/kernel"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

type tolerances[T kernel.Float] struct {
	noise      T // entries this small count as zero
	leastPivot T // entries this small are never pivoted on
	violated   T // values this far below zero are infeasible
}

var (
	singleTolerances = tolerances[float32]{noise: 1e-5, leastPivot: 1e-3, violated: 1e-3}
	doubleTolerances = tolerances[float64]{noise: 1e-13, leastPivot: 1e-7, violated: 1e-9}
)

// dampingPrices is the reduced cost, in row prices, at which a column counts half in a branch's estimate.
const dampingPrices = 4

// workspace holds what the tableaux of one goroutine share.
type workspace[T kernel.Float] struct {
	tolerances[T]
	kernels *kernel.Set[T]
	numbers
	damping   T
	isBounded bool // the columns need their upper bound of 1
	spare     []*tableau[T]

	terms             []kernel.Term[T]
	pivotColumn, dots []T
	weights, ones     []T
	places, moves     []int32
}

func newWorkspace[T kernel.Float](limits tolerances[T], m *matrix.Matrix, n numbers) *workspace[T] {
	return &workspace[T]{
		tolerances: limits, kernels: kernel.Best[T](), numbers: n, isBounded: len(m.Needs) > 0,
		damping: T(dampingPrices * n.cutoff / float64(m.NumRows())),
	}
}

func (w *workspace[T]) numberBytes() int { return int(unsafe.Sizeof(w.noise)) }

func (w *workspace[T]) bytesFor(r *matrix.Residual) int64 {
	return matrix.Area(padded(r.OpenRows()+len(r.Limits)), r.FreeCols()) * int64(w.numberBytes())
}

func padded(rows int) int { return max((rows+kernel.Lanes-1)/kernel.Lanes, 1) * kernel.Lanes }

// vectorWork returns the work of one pass over so many numbers.
func (w *workspace[T]) vectorWork(numbers int) int { return numbers * w.numberBytes() / 64 }

// allocate returns a tableau of the given size, with unspecified contents.
func (w *workspace[T]) allocate(basics, nonbasics int) *tableau[T] {
	var t *tableau[T]
	if last := len(w.spare) - 1; last >= 0 {
		t, w.spare = w.spare[last], w.spare[:last]
	} else {
		t = &tableau[T]{workspace: w}
	}
	t.height, t.isInfeasible = padded(basics), false
	t.table = alignedResize(t.table, t.height*nonbasics)
	t.value, t.norm = alignedResize(t.value, t.height), alignedResize(t.norm, t.height)
	t.basic, t.nonbasic = matrix.Resize(t.basic, basics), matrix.Resize(t.nonbasic, nonbasics)
	t.reduced = matrix.Resize(t.reduced, nonbasics)
	w.adopt(t)
	return t
}

func (w *workspace[T]) adopt(relaxation Relaxation) bool {
	t, ok := relaxation.(*tableau[T])
	if !ok {
		return false
	}
	t.workspace = w
	if len(w.dots) < t.height {
		w.pivotColumn, w.dots = alignedResize(w.pivotColumn, t.height), alignedResize(w.dots, t.height)
	}
	if width := len(t.nonbasic); len(w.terms) < width {
		w.terms, w.weights, w.ones = make([]kernel.Term[T], width), make([]T, width), slices.Repeat([]T{1}, width)
	}
	return true
}

// alignedResize is matrix.Resize onto the start of a cache line: the allocator
// aligns a block whose size is a power of two, or a multiple of its page.
func alignedResize[T kernel.Float](buffer []T, n int) []T {
	if n <= cap(buffer) {
		return buffer[:n]
	}
	const page = 8192
	room := kernel.Lanes
	for room < min(n, page) {
		room *= 2
	}
	return make([]T, n, max(room, n+n/8))
}

// start begins from the basis of all surplus variables, which is dual feasible
// because no cost is negative.
func (w *workspace[T]) start(r *matrix.Residual, meter *work.Meter) Relaxation {
	t := w.allocate(r.OpenRows()+len(r.Limits), r.FreeCols())
	clear(t.table)
	clear(t.value)
	rows, cols := r.AppendOpenRows(nil), r.AppendCols(nil, matrix.Free)
	place := matrix.Invert(nil, rows, r.NumRows())
	for i, row := range rows {
		t.basic[i], t.value[i] = surplusOf(row), -T(r.Need(row))
	}
	for limit := range r.Limits {
		i := len(rows) + limit
		t.basic[i], t.value[i] = slackOf(limit), -T(w.entry(limit, r.Room(limit)))
		for j, col := range cols {
			t.column(j)[i] = T(w.entry(limit, r.Limits[limit].Use[col]))
		}
	}
	for j, col := range cols {
		t.nonbasic[j] = variable(col)
		t.reduced[j] = T(w.cost(r.Matrix, col))
		column := t.column(j)
		for _, row := range r.Cols.At(col) {
			if place[row] != matrix.Gone {
				column[place[row]]++
			}
		}
	}
	t.objective, t.stale, t.stuck, t.pivots = float64(r.Spent()), true, false, 0
	meter.Spend(r.Entries() + w.vectorWork(len(t.table)))
	return t
}
