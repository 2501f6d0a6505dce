package logic

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// witnesses are points that every sum must cover. A group is some of them that one implicant holds.
// The fewest groups that hold them all are a lower bound on the terms, and need no list of primes.
type witnesses struct {
	*oracle
	points   *cube.Index
	reaches  cube.Cover
	partners [][]int32 // for each, those that it forms a group with
	pairs    int
	joined   cube.Cube
}

func newWitnesses(o *oracle) *witnesses {
	return &witnesses{oracle: o, points: o.NewIndex(), joined: o.Empty()}
}

// add takes in a point, unless it is there. If the meter runs out, the witnesses are no longer of use.
func (w *witnesses) add(point cube.Cube) {
	if w.points.Meets(point) {
		return
	}
	id, reach := int32(len(w.reaches)), w.reach(point)
	partners := slices.DeleteFunc(w.points.AppendMeeting(nil, reach), func(other int32) bool {
		return !w.reaches[other].Contains(point) || !w.canJoin(point, other)
	})
	for _, other := range partners {
		w.partners[other] = append(w.partners[other], id)
	}
	w.points.Add(point)
	w.pairs += len(partners)
	w.reaches, w.partners = append(w.reaches, reach), append(w.partners, partners)
}

func (w *witnesses) canJoin(c cube.Cube, witness int32) bool {
	return w.allows(w.joined.Load(c).Join(w.points.Cubes[witness]))
}

// countApart returns the size of a set of witnesses of which no two form a group.
func (w *witnesses) countApart() (count int) {
	order := matrix.Identity(len(w.partners))
	slices.SortStableFunc(order, func(a, b int32) int { return len(w.partners[a]) - len(w.partners[b]) })
	ruledOut := make([]bool, len(order))
	for _, witness := range order {
		if !ruledOut[witness] {
			count++
			for _, partner := range w.partners[witness] {
				ruledOut[partner] = true
			}
		}
	}
	return count
}

// tabulateGroups returns the table of the witnesses and their maximal groups, each as the
// smallest cube that holds it. It returns nil if the meter is exhausted.
func (w *witnesses) tabulateGroups() *table {
	t := &table{points: w.points.Cubes}
	for first, point := range t.points {
		earlier, _ := slices.BinarySearch(w.partners[first], int32(first))
		w.extend(t, point, w.partners[first][earlier:], w.partners[first][:earlier])
	}
	for _, group := range t.terms {
		var rows []int
		for _, row := range w.points.AppendMeeting(nil, group) {
			rows = append(rows, int(row))
		}
		w.Meter.Spend(w.points.Effort() + 100*len(rows)) // more than it takes, so as to bound the memory too
		t.rowsOf = append(t.rowsOf, rows)
		if w.Meter.Exhausted() {
			break
		}
	}
	if w.Meter.Exhausted() {
		return nil
	}
	return t
}

// extend adds the maximal groups that hold c and some candidates, and none of the barred. Each of both could join c
// alone.
// As in Bron and Kerbosch's search for cliques, the barred are kept to show that a group is not maximal.
func (w *witnesses) extend(t *table, c cube.Cube, candidates, barred []int32) {
	candidates, barred = slices.Clone(candidates), slices.Clip(barred)
	for !w.Meter.Exhausted() {
		whole, misfit := w.joinAll(c, candidates)
		if misfit < 0 {
			if !slices.ContainsFunc(barred, func(witness int32) bool { return w.canJoin(whole, witness) }) {
				t.terms = append(t.terms, whole)
			}
			return
		}
		witness := candidates[misfit]
		candidates = slices.Delete(candidates, misfit, misfit+1)
		larger := c.Clone().Join(w.points.Cubes[witness])
		if !slices.ContainsFunc(barred, func(other int32) bool { return larger.Contains(w.points.Cubes[other]) }) {
			w.extend(t, larger, w.joinable(larger, witness, candidates), w.joinable(larger, witness, barred))
		}
		barred = append(barred, witness)
	}
}

// joinAll joins candidates to c, up to the first that does not fit. It returns the place of that one, or -1.
func (w *witnesses) joinAll(c cube.Cube, candidates []int32) (whole cube.Cube, misfit int) {
	whole = c.Clone()
	for i, witness := range candidates {
		if point := w.points.Cubes[witness]; !whole.Contains(point) {
			if i > 0 && !w.canJoin(whole, witness) {
				return nil, i
			}
			whole.Join(point)
		}
	}
	return whole, -1
}

// joinable returns those of some witnesses that can join c, which holds the newest.
func (w *witnesses) joinable(c cube.Cube, newest int32, some []int32) (fitting []int32) {
	w.Meter.Spend(20 * len(some))
	for _, witness := range some {
		_, isPartner := slices.BinarySearch(w.partners[newest], witness)
		if isPartner && !c.Contains(w.points.Cubes[witness]) && w.canJoin(c, witness) {
			fitting = append(fitting, witness)
		}
	}
	return fitting
}
