package walk

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/heap"
	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// swapReach is the longest row whose columns are judged together with the removal that each allows.
const swapReach = 12

// Style is a way to choose moves. None is best on every kind of problem.
type Style struct {
	swaps       bool
	firstWeight int64 // against the 1 that a row gains in a step
	tenure      int   // the most further steps for which a new column has to stay
	barred      int64 // the further steps for which a removed one stays out
}

var (
	// Swapping judges a column by the best swap that it allows, and weights one open row a step.
	Swapping = Style{swaps: true, firstWeight: 1, tenure: 2, barred: 1}
	// Drifting is Swapping with weights that grow slowly. In a large problem, quick ones open rows all over it, which
	// never close together.
	Drifting = Style{swaps: true, firstWeight: 100, tenure: 8}
	// Sweeping judges a column by itself, bars it until its surroundings change, and weights every open row.
	Sweeping = Style{firstWeight: 1, tenure: 2, barred: 1}
)

// Weighting is a local search in the manner of RWLS (Gao, Yao, Weise and Li).
// It holds a selection that is cheaper than the best cover, and swaps columns
// to cover the rows left open. A row gains weight for as long as it stays open,
// so the hard rows come to steer the search out of local optima. A step costs
// only the neighbourhood that it touches.
type Weighting struct {
	// Alone makes it aim just below its own best cover, and not below the incumbent.
	Alone bool

	matrix *matrix.Matrix
	best   *incumbent.Incumbent
	random *rand.Rand
	style  Style

	rows     []weightedRow
	cols     []weightedCol
	removals heap.Min[uint64] // the selected columns that may be removed, by removalKey
	newest   []int32          // the selected columns that are too new to remove
	open     []int32
	cost     int64
	target   int64   // the selection stays below this
	found    bool    // a cover has yet to be offered
	since    []int32 // the columns that have moved since then, once for each move
	touched  []int32
	step     int64
	work     int
}

type weightedRow struct {
	weight int64
	times  int32 // how many selected columns cover it
	owners int32 // their exclusive or, which names the column when there is one
}

type weightedCol struct {
	score   int64 // the weight that selecting it would cover, or that removing it would uncover
	moved   int64 // the step at which it last moved
	perCost float32
	relief  float32 // scratch: the part of its score that a candidate would take over
	fresh   bool    // some row of it has changed since it was removed
}

// removalKey puts first the column that uncovers least weight for its cost, and the longest unmoved on a tie.
// Floats that are not negative are in the order of their bits. The step wraps round, which only upsets a tie.
func (c *weightedCol) removalKey() uint64 {
	return uint64(math.Float32bits(float32(c.score)*c.perCost))<<32 | uint64(uint32(c.moved))
}

// NewWeighting starts from some columns of m, which has no empty row.
func NewWeighting(m *matrix.Matrix, best *incumbent.Incumbent, start []int32, style Style, seed uint64) *Weighting {
	w := &Weighting{
		matrix: m, best: best, style: style, random: rand.New(rand.NewPCG(seed, 0)), target: math.MaxInt64, step: 10,
		rows: matrix.Resize[weightedRow](nil, m.NumRows()), cols: matrix.Resize[weightedCol](nil, m.NumCols()),
	}
	for col := range int32(m.NumCols()) {
		w.cols[col] = weightedCol{perCost: float32(1 / (float64(m.Cost[col]) + 1e-9))}
	}
	for row := range w.rows {
		w.rows[row] = weightedRow{weight: style.firstWeight}
	}
	w.MoveTo(start)
	return w
}

// MoveTo selects a cover that has some columns, and keeps the weights. Scoring it at once saves telling every column of
// every row.
func (w *Weighting) MoveTo(start []int32) {
	cover := greedy.Complete(w.matrix, start)
	w.removals, w.open, w.cost, w.step = heap.Min[uint64]{}, w.open[:0], 0, w.step+10
	w.removals.Track(len(w.cols))
	for col := range w.cols {
		w.cols[col].score, w.cols[col].fresh = 0, true
	}
	for row := range w.rows {
		w.rows[row].times, w.rows[row].owners = 0, 0
	}
	for _, col := range cover {
		w.cost += w.matrix.Cost[col]
		for _, row := range w.matrix.Cols.At(col) {
			w.rows[row].times++
			w.rows[row].owners ^= col
		}
	}
	for _, r := range w.rows {
		if r.times == 1 {
			w.cols[r.owners].score += r.weight
		}
	}
	w.newest = cover
	w.releaseNewest(math.MaxInt64)
}

// Run searches until the meter is exhausted, and reports whether it improved on its own best cover.
func (w *Weighting) Run(meter *work.Meter) bool {
	for !meter.Exhausted() {
		w.move()
		meter.Spend(2*w.work + 30)
		w.work = 0
	}
	// Offering takes a pass over the matrix, so it is done once for all the improvements of a run.
	if !w.found {
		return false
	}
	w.best.Offer(w.lastCover()) // parts of it may be of use, even if the whole is not
	w.found, w.since = false, w.since[:0]
	meter.SpendEach(len(w.rows), 10)
	return true
}

// lastCover undoes the moves since the last cover, on a copy. To copy each cover
// as it is found would cost far more than the moves between two covers of a large problem.
func (w *Weighting) lastCover() []int32 {
	selected := make([]bool, len(w.cols))
	for _, item := range w.removals.Items() {
		selected[item.Index] = true
	}
	for _, col := range slices.Concat(w.newest, w.since) {
		selected[col] = !selected[col]
	}
	cover := make([]int32, 0, w.removals.Len()+len(w.newest))
	for col, isSelected := range selected {
		if isSelected {
			cover = append(cover, int32(col))
		}
	}
	return cover
}

func (w *Weighting) record(col int32) {
	if w.found {
		w.since = append(w.since, col)
	}
}

func (w *Weighting) move() {
	w.step++
	if !w.Alone {
		w.target = min(w.target, w.best.Cutoff())
	}
	if len(w.open) == 0 && w.cost < w.target {
		w.target, w.found, w.since = w.cost, true, w.since[:0]
	}
	w.releaseNewest(w.step - int64(w.random.IntN(w.style.tenure+1)))
	if len(w.open) > 0 {
		w.add(w.bestToAdd(w.open[w.random.IntN(len(w.open))]))
	}
	for w.cost >= w.target && w.removals.Len()+len(w.newest) > 0 {
		if w.removals.Len() == 0 {
			w.releaseNewest(math.MaxInt64)
		}
		w.remove(w.removals.Pop().Index)
	}
	open := w.open
	if w.style.swaps && len(open) > 1 {
		open = open[w.random.IntN(len(open)):][:1]
	}
	for _, row := range open {
		w.rows[row].weight++
		cols := w.matrix.Rows.At(row)
		for _, col := range cols {
			w.cols[col].score++
		}
		w.work += 5 + len(cols)
	}
}

// releaseNewest lets the columns that were selected before a step be removed.
func (w *Weighting) releaseNewest(step int64) {
	w.newest = slices.DeleteFunc(w.newest, func(col int32) bool {
		if w.cols[col].moved >= step {
			return false
		}
		w.removals.Push(col, w.cols[col].removalKey())
		return true
	})
}

// bestToAdd returns the row's column that covers most weight for its cost, the longest unmoved on a tie.
func (w *Weighting) bestToAdd(row int32) int32 {
	cols := w.matrix.Rows.At(row)
	best, bestGain := int32(-1), float32(math.Inf(-1))
	for _, col := range cols {
		c := &w.cols[col]
		if !w.style.swaps && !c.fresh || c.moved >= w.step-w.style.barred {
			continue
		}
		gain := float32(c.score) * c.perCost
		if w.style.swaps && len(cols) <= swapReach {
			gain -= w.leastLossAfter(col)
		}
		if gain > bestGain || gain == bestGain && c.moved < w.cols[best].moved {
			best, bestGain = col, gain
		}
	}
	w.work += 2 * len(cols)
	if best < 0 {
		return cols[w.random.IntN(len(cols))]
	}
	return best
}

// leastLossAfter returns what the best removal would lose if a column were selected first.
func (w *Weighting) leastLossAfter(col int32) float32 {
	if w.removals.Len() == 0 {
		return 0
	}
	touched, rows := w.touched[:0], w.matrix.Cols.At(col)
	for _, row := range rows {
		if r := &w.rows[row]; r.times == 1 {
			w.cols[r.owners].relief += float32(r.weight)
			touched = append(touched, r.owners)
		}
	}
	least := math.Float32frombits(uint32(w.removals.Top().Key >> 32))
	for _, owner := range touched {
		c := &w.cols[owner]
		if loss := (float32(c.score) - c.relief) * c.perCost; loss < least && w.removals.Has(owner) {
			least = loss
		}
		c.relief = 0
	}
	w.touched = touched
	w.work += len(rows) + 3*len(touched)
	return least
}

func (w *Weighting) add(col int32) {
	c := &w.cols[col]
	score := c.score
	w.record(col)
	w.newest = append(w.newest, col)
	w.cost += w.matrix.Cost[col]
	for _, row := range w.matrix.Cols.At(col) {
		r := &w.rows[row]
		switch r.times {
		case 0:
			w.spread(row, -r.weight)
		case 1:
			w.changeOwner(r, -r.weight)
		}
		r.times++
		r.owners ^= col
	}
	c.score, c.moved = score, w.step
	w.open = slices.DeleteFunc(w.open, func(row int32) bool { return w.rows[row].times > 0 })
	w.work += 2 * int(w.matrix.Cols.Size(col))
}

func (w *Weighting) remove(col int32) {
	c := &w.cols[col]
	score := c.score
	w.record(col)
	w.cost -= w.matrix.Cost[col]
	for _, row := range w.matrix.Cols.At(col) {
		r := &w.rows[row]
		r.times--
		r.owners ^= col
		switch r.times {
		case 0:
			w.open = append(w.open, row)
			w.spread(row, r.weight)
		case 1:
			w.changeOwner(r, r.weight)
		}
	}
	c.score, c.moved, c.fresh = score, w.step, false
	w.work += 20 + 2*int(w.matrix.Cols.Size(col))
}

func (w *Weighting) changeOwner(r *weightedRow, change int64) {
	owner := &w.cols[r.owners]
	owner.score += change
	if w.removals.Has(r.owners) {
		w.removals.Update(r.owners, owner.removalKey())
	}
	w.work += 10
}

// spread tells the columns of a row that it has opened or closed.
func (w *Weighting) spread(row int32, change int64) {
	cols := w.matrix.Rows.At(row)
	for _, col := range cols {
		c := &w.cols[col]
		c.score += change
		c.fresh = true
	}
	w.work += 5 + len(cols)
}
