package model

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/hugepage"
	"github.com/minic-solver/minic/internal/base/matrix"
)

// Instance is the matrix that is left to solve once some sets are included and others excluded.
type Instance struct {
	Matrix      *matrix.Matrix // it has no empty row, and a plain one no empty column
	Sets        []int32        // the set of each column, ascending
	Elements    []int32        // the element of each row
	Included    []int          // ascending
	Paid        int64          // their cost
	Uncoverable []int          // the elements that too few allowed sets hold

	// Only if Pose has made it. Paid is then what the included sets spend, and there are no Elements.
	Question *matrix.Question // unless the matrix is ruled
	Spending []int64          // by column of a set
	InReach  int64            // the weight that all the allowed sets cover
	*ruling
}

// Instance applies two disjoint lists of sets to the problem.
func (p *Problem) Instance(include, exclude []int) *Instance {
	return p.InstanceUntil(include, exclude, nil)
}

// InstanceUntil is Instance. If it is stopped, the Matrix is nil.
func (p *Problem) InstanceUntil(include, exclude []int, stop matrix.Stop) *Instance {
	const unused, used, included, excluded = 0, 1, 2, 3
	role := make([]uint8, p.Sets.Len())
	instance := &Instance{Included: slices.Compact(slices.Sorted(slices.Values(include)))}
	for _, set := range instance.Included {
		role[set] = included
		instance.Paid += p.Cost(set)
	}
	for _, set := range exclude {
		role[set] = excluded
	}
	rows := hugepage.Make[int32](0, p.Holders.Len())
	for element := range int32(p.Holders.Len()) {
		holders := p.Holders.At(element)
		if p.Need(int(element)) == 0 ||
			len(include) > 0 && slices.ContainsFunc(holders, func(set int32) bool { return role[set] == included }) {
			continue
		}
		coverable := false
		for _, set := range holders {
			if role[set] != excluded {
				role[set], coverable = used, true
			}
		}
		if coverable {
			rows = append(rows, element)
		} else {
			instance.Uncoverable = append(instance.Uncoverable, int(element))
		}
	}

	// A header may announce far more sets than the file uses. Only the entries of
	// column that are written take up memory.
	column, most := make([]int32, len(role)), min(len(role), p.Holders.Entries())
	costs := hugepage.Make[int64](0, most)
	instance.Sets = hugepage.Make[int32](0, most)
	for set := range role {
		switch role[set] {
		case used:
			column[set] = int32(len(costs))
			instance.Sets, costs = append(instance.Sets, int32(set)), append(costs, p.Cost(set))
		case excluded:
			column[set] = matrix.Gone
		}
	}
	instance.Elements = rows
	m, finished := &matrix.Matrix{Rows: p.Holders, Cols: p.Members, Cost: costs}, true
	if len(rows) < m.NumRows() || len(costs) < len(role) {
		m.Cols = matrix.Lists{}
		m.Rows, finished = p.Holders.SelectUntil(rows, column, stop)
	}
	if finished && m.Cols.Len() < len(costs) {
		m.Cols, finished = m.Rows.TransposeUntil(len(costs), stop)
	}
	if finished {
		instance.Matrix = m
	}
	return instance
}

// HastyCover returns a cover without the Matrix: the included sets, those of start, and the
// cheapest set of each element that is still open. Those that turn out needless are dropped.
func (in *Instance) HastyCover(p *Problem, start []int) []int {
	const forbidden, allowed, chosen = 0, 1, 2
	role := make([]uint8, p.Sets.Len())
	for _, set := range in.Sets {
		role[set] = allowed
	}
	for _, col := range in.Columns(start) {
		role[in.Sets[col]] = chosen
	}
	for _, element := range in.Elements {
		holders, cheapest := p.Holders.At(element), int32(-1)
		if slices.ContainsFunc(holders, func(set int32) bool { return role[set] == chosen }) {
			continue
		}
		for _, set := range holders {
			if role[set] != forbidden && (cheapest < 0 || p.Cost(int(set)) < p.Cost(int(cheapest))) {
				cheapest = set
			}
		}
		role[cheapest] = chosen
	}
	few := Instance{
		Included: in.Included,
		Sets:     slices.DeleteFunc(slices.Clone(in.Sets), func(set int32) bool { return role[set] != chosen }),
	}
	costs := make([]int64, len(few.Sets))
	for col, set := range few.Sets {
		costs[col] = p.Cost(int(set))
	}
	rows, _ := p.Holders.SelectUntil(in.Elements, matrix.Invert(nil, few.Sets, len(role)), nil)
	return few.Cover(matrix.FromRows(rows, costs).Irredundant(matrix.Identity(len(costs))))
}

// Columns returns the columns of those sets that have one. In a ruled matrix, each comes as often as its set does, and
// their misses follow.
func (in *Instance) Columns(sets []int) []int32 {
	if in.ruling != nil {
		return in.ruledColumns(sets)
	}
	var cols []int32
	for _, set := range sets {
		if col, found := slices.BinarySearch(in.Sets, int32(set)); found {
			cols = append(cols, int32(col))
		}
	}
	slices.Sort(cols)
	return slices.Compact(cols)
}

// SetsOf returns the sets of the columns, ascending.
func (in *Instance) SetsOf(cols []int32) []int { return in.appendSets(nil, cols) }

// Cover returns the included sets and those of the columns, ascending.
func (in *Instance) Cover(cols []int32) []int {
	return in.appendSets(append(make([]int, 0, len(in.Included)+len(cols)), in.Included...), cols)
}

func (in *Instance) appendSets(sets []int, cols []int32) []int {
	if in.ruling != nil && len(in.twins) > 0 {
		sets, cols = in.appendTwins(sets, cols), nil
	}
	for _, col := range cols {
		if int(col) < len(in.Sets) { // the others are misses
			sets = append(sets, int(in.Sets[col]))
		}
	}
	slices.Sort(sets)
	return sets
}
