package model

import (
	"slices"

	"github.com/minic-solver/minic/internal/matrix"
)

// Instance is the matrix that is left to solve once some sets are included and others excluded.
type Instance struct {
	Matrix      *matrix.Matrix // it has no empty row and no empty column
	Sets        []int32        // the set of each column, ascending
	Elements    []int32        // the element of each row
	Included    []int          // ascending
	Paid        int64          // their cost
	Uncoverable []int          // the elements that no allowed set holds
}

// Instance applies two disjoint lists of sets to the problem.
func (p *Problem) Instance(include, exclude []int) *Instance {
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
	rows := make([]int32, 0, p.Holders.Len())
	for element := range int32(p.Holders.Len()) {
		holders := p.Holders.At(element)
		if len(include) > 0 && slices.ContainsFunc(holders, func(set int32) bool { return role[set] == included }) {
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
	column := make([]int32, len(role))
	var costs []int64
	for set := range role {
		switch role[set] {
		case used:
			column[set] = int32(len(costs))
			instance.Sets, costs = append(instance.Sets, int32(set)), append(costs, p.Cost(set))
		case excluded:
			column[set] = matrix.Gone
		}
	}
	lists := p.Holders
	if len(rows) < lists.Len() || len(costs) < len(role) {
		lists = p.Holders.Select(rows, column)
	}
	instance.Matrix, instance.Elements = matrix.FromRows(lists, costs), rows
	return instance
}

// Columns returns the columns of those sets that have one.
func (in *Instance) Columns(sets []int) []int32 {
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
	for _, col := range cols {
		sets = append(sets, int(in.Sets[col]))
	}
	slices.Sort(sets)
	return sets
}
