package checkpoint

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// answer is the search of a question as version 2 has it. Each answer that beats Best is matched by one that has the
// Taken sets, no others but Free ones, and agrees with an open subproblem. Those may also miss some rows and hit
// others.
type answer struct {
	Best  []int32 `json:"best"`
	Bound int64   `json:"bound"`
	Taken []int32 `json:"taken"`
	Free  []int32 `json:"free"`
	Open  []struct {
		Subproblem
		Miss []int32 `json:"miss"`
		Hit  []int32 `json:"hit"`
	} `json:"open"`
}

// part returns it as a cluster of that release stored it, with each row's miss numbered as matrix.Question does.
func (a *answer) part(m *matrix.Matrix) *Part {
	join := func(sets, rows []int32) []int32 {
		for _, row := range rows {
			sets = append(sets, int32(m.NumSets())+row)
		}
		slices.Sort(sets)
		return slices.Compact(sets)
	}
	part := &Part{Cover: a.Best, Bound: a.Bound, Core: Region{Cols: a.Free}, CoreTaken: a.Taken}
	for _, open := range a.Open {
		part.Open = append(part.Open,
			Subproblem{Take: join(open.Take, open.Miss), Drop: join(open.Drop, open.Hit), Bound: max(open.Bound, 0)})
	}
	return part
}

// Upgrade returns the State for a question's one part of version 2, which names no rows. It returns nil if that
// names sets which m lacks.
func Upgrade(old *Part, m *matrix.Matrix) *State {
	if !matrix.AscendBelow(old.CoreTaken, m.NumSets()) {
		return nil
	}
	part := *old
	part.Region = Region{Rows: matrix.Identity(m.NumRows()), Cols: matrix.Identity(m.NumCols())}
	part.Core.Rows, part.Open = nil, nil
	for row, lacking := range m.Lacking(part.CoreTaken) {
		if lacking > 0 && len(old.Open) > 0 {
			part.Core.Rows = append(part.Core.Rows, int32(row))
		}
	}
	for _, open := range old.Open {
		part.Open = append(part.Open, part.Trimmed(m, open))
	}
	return &State{Parts: []Part{part}}
}

// Trimmed returns a subproblem of version 2 without its decisions on what the part's core lacks. It only grows by that.
func (p *Part) Trimmed(m *matrix.Matrix, open Subproblem) Subproblem {
	isForeign := func(col int32) bool { return !p.mayDecide(m, col) }
	open.Take = slices.DeleteFunc(slices.Clone(open.Take), isForeign)
	open.Drop = slices.DeleteFunc(slices.Clone(open.Drop), isForeign)
	return open
}
