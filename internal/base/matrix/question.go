package matrix

import "slices"

// Question is a problem as a user asks it, and as it is stored: sets, and rows with a need and a weight.
type Question struct {
	Sets *Matrix // plain, with what each set spends as its cost

	Needs   []int32 // by row
	Weights []int64 // by row, or Must
	// IsBudget says that the spending is limited, and the missed weight is to be least. If not, it is the reverse.
	IsBudget bool
	Limit    int64
}

// Pose returns the question's matrix. Its sets keep their numbers. If any row may be missed, or there is a budget,
// a miss follows for each row in order; that of a row which needs none, or is gone, is an empty column.
//
// Rows with the same sets and the same need are covered together, so they become one, with the sum of their weights.
func (q *Question) Pose() *Matrix {
	sets := q.Sets.NumCols()
	if !q.IsBudget && !slices.ContainsFunc(q.Weights, func(weight int64) bool { return weight != Must }) {
		m := *q.Sets
		m.SetNeeds(q.Needs)
		return &m
	}
	firsts, weights := MergeTwins(&q.Sets.Rows, q.Needs, q.Weights)
	spending, missing := make([]int64, sets+len(q.Needs)), make([]int64, sets+len(q.Needs))
	copy(spending, q.Sets.Cost)
	rows := MakeLists(len(firsts), q.Sets.Rows.EntriesOf(firsts)+len(firsts))
	var cols []int32
	for i, row := range firsts {
		cols = append(cols[:0], q.Sets.Rows.At(row)...)
		if miss := int32(sets) + row; weights[i] != Must {
			missing[miss] = weights[i]
			cols = append(cols, slices.Repeat([]int32{miss}, int(q.Needs[row]))...)
		}
		rows.AddRepeating(cols)
	}
	cost, use := spending, missing
	if q.IsBudget {
		cost, use = missing, spending
	}
	m := FromRows(rows, cost)
	m.SetNeeds(AppendMapped(nil, firsts, q.Needs))
	m.Limits, m.Misses, m.IsBudget = []Limit{{use, q.Limit}}, len(q.Needs), q.IsBudget
	return m
}

// MergeTwins returns the first of each group of rows with the same sets and need, and the group's weight.
func MergeTwins(rows *Lists, needs []int32, weights []int64) (firsts []int32, sums []int64) {
	colours := make([]int64, len(needs))
	for row, need := range needs {
		colours[row] = int64(need)
	}
	firsts, groups := rows.Twins(colours, nil)
	sums = make([]int64, len(firsts))
	for i, group := range groups {
		for _, row := range group {
			if weights[row] == Must {
				sums[i] = Must
				break
			}
			sums[i] += weights[row]
		}
	}
	return firsts, sums
}
