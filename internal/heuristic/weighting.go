package heuristic

import (
	"math/rand/v2"

	"github.com/minic-solver/minic/internal/incumbent"
	"github.com/minic-solver/minic/internal/matrix"
	"github.com/minic-solver/minic/internal/work"
)

// removalSample is how many columns of a large cover are tried for removal in
// one step. More finds better moves, and fewer makes more of them.
const removalSample = 100

// Weighting is a local search in the manner of RWLS (Gao, Yao, Weise and Li).
// It holds a selection that is cheaper than the best cover, and swaps columns
// to cover the rows left open. A row gains weight for as long as it stays open,
// so the hard rows come to steer the search out of local optima.
type Weighting struct {
	matrix *matrix.Matrix
	best   *incumbent.Incumbent
	random *rand.Rand

	rows     []weightedRow
	cols     []weightedCol
	selected []int32
	open     []int32
	cost     int64
	step     int64
	work     int
}

type weightedRow struct {
	weight int64
	times  int32 // how many selected columns cover it
	owners int32 // their exclusive or, which names the column when there is one
	place  int32 // in open
}

type weightedCol struct {
	score   int64 // the weight that selecting it would cover, or that removing it would uncover
	perCost float64
	moved   int64 // the step at which it last moved
	place   int32 // in selected
	fresh   bool  // some row of it has changed since it was removed
}

// NewWeighting starts from as much of the best cover as m has. No row of m may be empty.
func NewWeighting(m *matrix.Matrix, best *incumbent.Incumbent, seed uint64) *Weighting {
	w := &Weighting{
		matrix: m, best: best, random: rand.New(rand.NewPCG(seed, 0)),
		rows: make([]weightedRow, m.NumRows()), cols: make([]weightedCol, m.NumCols()),
		open: matrix.Identity(m.NumRows()), step: 3,
	}
	for row := range w.rows {
		w.rows[row] = weightedRow{weight: 1, place: int32(row)}
	}
	for col := range int32(m.NumCols()) {
		w.cols[col] = weightedCol{score: int64(m.Cols.Size(col)), perCost: 1 / (float64(m.Cost[col]) + 1e-9), fresh: true}
	}
	for _, col := range Complete(m, best.Visible()) {
		w.add(col)
	}
	return w
}

// Run searches until the meter is exhausted.
func (w *Weighting) Run(meter *work.Meter) {
	for !meter.Exhausted() {
		w.move()
		meter.Spend(2*w.work + 30)
		w.work = 0
	}
}

func (w *Weighting) move() {
	w.step++
	if len(w.open) == 0 && w.cost < w.best.Cutoff() {
		w.best.Offer(w.selected)
		w.work += 10 * len(w.rows)
	}
	if len(w.open) > 0 {
		w.add(w.bestToAdd(w.open[w.random.IntN(len(w.open))]))
	}
	for cutoff := w.best.Cutoff(); w.cost >= cutoff && len(w.selected) > 0; {
		w.remove(w.bestToRemove())
	}
	for _, row := range w.open {
		w.rows[row].weight++
		cols := w.matrix.Rows.At(row)
		for _, col := range cols {
			w.cols[col].score++
		}
		w.work += 5 + len(cols)
	}
}

// bestToAdd returns the row's column that covers most weight for its cost, the longest unmoved on a tie.
func (w *Weighting) bestToAdd(row int32) int32 {
	cols := w.matrix.Rows.At(row)
	best, bestGain := int32(-1), -1.0
	for _, col := range cols {
		c := &w.cols[col]
		gain := float64(c.score) * c.perCost
		if gain >= bestGain && c.fresh && (gain > bestGain || c.moved < w.cols[best].moved) {
			best, bestGain = col, gain
		}
	}
	w.work += 2 * len(cols)
	if best < 0 {
		return cols[w.random.IntN(len(cols))]
	}
	return best
}

// bestToRemove returns the column that uncovers least weight for its cost, sparing the newest.
func (w *Weighting) bestToRemove() int32 {
	best, bestLoss := w.selected[0], 1e300
	tries := min(len(w.selected), removalSample)
	for i := range tries {
		if len(w.selected) > removalSample {
			i = w.random.IntN(len(w.selected))
		}
		col := w.selected[i]
		c := &w.cols[col]
		loss := float64(c.score) * c.perCost
		if loss <= bestLoss && c.moved < w.step && (loss < bestLoss || c.moved < w.cols[best].moved) {
			best, bestLoss = col, loss
		}
	}
	w.work += 2 * tries
	return best
}

func (w *Weighting) add(col int32) {
	c := &w.cols[col]
	score := c.score
	c.moved, c.place = w.step, int32(len(w.selected))
	w.selected = append(w.selected, col)
	w.cost += w.matrix.Cost[col]
	for _, row := range w.matrix.Cols.At(col) {
		r := &w.rows[row]
		switch r.times {
		case 0:
			last := w.open[len(w.open)-1]
			w.open[r.place], w.rows[last].place = last, r.place
			w.open = w.open[:len(w.open)-1]
			w.spread(row, -r.weight)
		case 1:
			w.cols[r.owners].score -= r.weight
		}
		r.times++
		r.owners ^= col
	}
	c.score = score
	w.work += 4 * int(w.matrix.Cols.Size(col))
}

func (w *Weighting) remove(col int32) {
	c := &w.cols[col]
	score, last := c.score, w.selected[len(w.selected)-1]
	w.selected[c.place], w.cols[last].place = last, c.place
	w.selected = w.selected[:len(w.selected)-1]
	w.cost -= w.matrix.Cost[col]
	for _, row := range w.matrix.Cols.At(col) {
		r := &w.rows[row]
		r.times--
		r.owners ^= col
		switch r.times {
		case 0:
			r.place = int32(len(w.open))
			w.open = append(w.open, row)
			w.spread(row, r.weight)
		case 1:
			w.cols[r.owners].score += r.weight
		}
	}
	c.score, c.moved, c.fresh = score, w.step, false
	w.work += 4 * int(w.matrix.Cols.Size(col))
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
