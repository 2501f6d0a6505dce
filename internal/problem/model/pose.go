package model

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Pose applies two disjoint lists of sets to a question of any kind. Each other set is a column, and each element that
// the included sets leave short, and the allowed ones can cover, is a row.
func (a *Asked) Pose(include, exclude []int) *Instance {
	const included, excluded = -2, matrix.Gone
	in := &Instance{Included: slices.Compact(slices.Sorted(slices.Values(include)))}
	column := make([]int32, a.Sets.Len())
	for _, set := range in.Included {
		column[set] = included
		in.Paid += a.Spending(set)
	}
	for _, set := range exclude {
		column[set] = excluded
	}
	var spending []int64
	for set := range column {
		if column[set] == 0 {
			column[set] = int32(len(spending))
			in.Sets, spending = append(in.Sets, int32(set)), append(spending, a.Spending(set))
		}
	}

	q := &matrix.Question{IsBudget: a.Goal.IsBudgeted()}
	rows := matrix.MakeLists(a.Holders.Len(), a.Holders.Entries())
	var cols []int32
	for element := range a.Holders.Len() {
		need, weight := a.Need(element), a.Weight(element)
		cols = cols[:0]
		for _, set := range a.Holders.At(int32(element)) {
			if column[set] == included {
				need--
			} else if column[set] != excluded {
				cols = append(cols, column[set])
			}
		}
		if int(need) > len(cols) {
			in.Uncoverable = append(in.Uncoverable, element)
			continue
		}
		in.InReach += weight
		if a.Must(element) {
			weight = matrix.Must
		}
		if need > 0 {
			rows.Add(cols...)
			q.Needs, q.Weights = append(q.Needs, need), append(q.Weights, weight)
		}
	}
	q.Sets = matrix.FromRows(rows, spending)
	if q.IsBudget {
		q.Limit = a.Limit - in.Paid
	} else if a.Goal == CoverSome {
		q.Limit = in.InReach - a.Limit
	}
	in.Question, in.Matrix = q, q.Pose()
	return in
}
