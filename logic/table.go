package logic

import (
	"context"
	"slices"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// maxEntries is the largest table that is built.
const maxEntries = 20_000_000

// table is a covering problem: any of its terms that cover all its rows are the function.
type table struct {
	terms  cube.Cover
	points cube.Cover // one for each row
	rowsOf [][]int    // for each term
}

// tabulator finds the rows of a table without listing the points.
//
// The signature of a point is the intersection of the terms that hold it (McGeer, Sanghavi,
// Brayton and Sangiovanni-Vincentelli). Whatever covers the point covers its whole signature.
// So rows are needed only until their signatures cover the on-set, and the fewer terms hold
// a point, the more of it that point answers for.
type tabulator struct {
	*oracle
	terms      *cube.Index
	signatures *cube.Index // after the don't-cares
	points     cube.Cover
	holders    [][]int32 // of each point
	entries    int

	at, near              []int32
	moves, entered, moved cube.Cube
}

// tabulate returns the table of some implicants that cover the function, with no row that
// another implies. It returns nil if that is too large, or the meter is exhausted.
func (o *oracle) tabulate(terms cube.Cover) *table {
	t := &tabulator{
		oracle: o, terms: o.NewIndex(terms), signatures: o.NewIndex(o.function.dontCare),
		moves: o.Empty(), entered: o.Empty(), moved: o.Empty(),
	}
	for _, region := range o.function.on {
		if o.Meter.Exhausted() || !o.Sweep(t.signatures, region, t.addRow) {
			return nil
		}
	}
	result := &table{terms: terms}
	var rows [][]int32
	for row, point := range t.points {
		if o.Meter.Exhausted() {
			return nil
		}
		t.at = t.signatures.AppendMeeting(t.at[:0], point)
		if len(t.at) == 1 {
			result.points, rows = append(result.points, point), append(rows, t.holders[row])
		}
	}
	result.rowsOf = transpose(rows, len(terms))
	return result
}

func transpose[T int | int32](rows [][]T, columns int) [][]int {
	counts, entries := make([]int, columns), 0
	for _, row := range rows {
		entries += len(row)
		for _, column := range row {
			counts[column]++
		}
	}
	rowsOf, flat := make([][]int, columns), make([]int, entries)
	for column, count := range counts {
		rowsOf[column], flat = flat[:0:count], flat[count:]
	}
	for i, row := range rows {
		for _, column := range row {
			rowsOf[column] = append(rowsOf[column], i)
		}
	}
	return rowsOf
}

// addRow makes a row of a point of a gap, after moving it for as long as that leaves terms and enters none.
func (t *tabulator) addRow(point cube.Cube) {
	t.Corner(point)
	signature := t.Empty()
	for moving := true; moving; {
		t.at, t.near = t.terms.AppendNear(t.at[:0], t.near[:0], point)
		t.Meter.Spend(2*t.terms.Effort() + 8*(len(t.at)+len(t.near)))
		clear(t.moves)
		signature.Load(t.Full)
		for _, id := range t.at {
			t.moves.Join(t.terms.Cubes[id])
			signature.Intersect(t.terms.Cubes[id])
		}
		moving = len(t.at) > 1 && t.move(point, t.moves.Remove(signature))
	}
	t.signatures.Add(signature)
	t.points, t.holders = append(t.points, point), append(t.holders, slices.Clone(t.at))
	t.entries += len(t.at) + len(point) + cubeOverhead
	if t.entries > maxEntries {
		t.Meter.Charge(t.Meter.Left())
	}
}

// move gives the point one of the given values, if one enters no term and keeps it on.
func (t *tabulator) move(point, values cube.Cube) bool {
	clear(t.entered)
	for _, id := range t.near {
		t.Entrances(t.entered, point, t.terms.Cubes[id])
	}
	for bit := range values.Remove(t.entered).Ones() {
		t.Assign(t.moved.Load(point), bit)
		if t.mustCover(t.moved) {
			point.Load(t.moved)
			return true
		}
	}
	return false
}

// dropIdle takes out the terms that cover no row.
func (t *table) dropIdle() *table {
	if t == nil {
		return nil
	}
	busy := &table{points: t.points}
	for term, rows := range t.rowsOf {
		if len(rows) > 0 {
			busy.terms, busy.rowsOf = append(busy.terms, t.terms[term]), append(busy.rowsOf, rows)
		}
	}
	return busy
}

// solve covers the rows at the least cost. With nil costs, each term costs 1.
func (t *table) solve(ctx context.Context, costs []float64, options minic.Options) (minic.Result, error) {
	problem, err := minic.FromIndices(len(t.points), t.rowsOf, costs)
	if err != nil {
		return minic.Result{}, err
	}
	return minic.Solve(ctx, problem, options)
}

func (t *table) pick(terms []int) cube.Cover {
	cover := make(cube.Cover, len(terms))
	for i, term := range terms {
		cover[i] = t.terms[term]
	}
	return cover
}

func (t *table) entries() (entries int) {
	for _, rows := range t.rowsOf {
		entries += len(rows)
	}
	return entries
}
