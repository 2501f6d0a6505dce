package model

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Pose applies two disjoint lists of sets to a question of any kind. Each other set is a column, and each element that
// the included sets leave short, and the allowed ones can cover, is a row.
func (a *Asked) Pose(include, exclude []int) *Instance {
	in := &Instance{Included: slices.Compact(slices.Sorted(slices.Values(include)))}
	for _, set := range in.Included {
		in.Paid += a.Spending(set)
	}
	if a.IsRuled() || a.IsListed {
		a.poseRuled(in, exclude)
	} else {
		a.poseCounted(in, exclude)
	}
	return in
}

// roomIn returns what an instance may spend or, under no budget, miss.
func (a *Asked) roomIn(in *Instance) int64 {
	switch {
	case a.Goal.IsBudgeted():
		return a.Limit - in.Paid
	case a.Goal == CoverSome:
		return in.InReach - a.Limit
	}
	return 0
}

// Within returns the matrix of an instance under a budget, with so much to spend.
func (in *Instance) Within(budget int64) *matrix.Matrix {
	m := *in.Matrix
	if !m.IsRuled() {
		m.Limits = []matrix.Limit{{Use: m.Limits[0].Use, Most: budget}}
		return &m
	}
	m.Rules = new(*m.Rules)
	m.Rules.Most = append(slices.Clone(m.Rules.Most[:m.NumRows()-1]), budget)
	return &m
}

// MostSpending returns what all the sets spend, each as often as it may be taken.
func (in *Instance) MostSpending() (total int64) {
	for col, spending := range in.Spending {
		total += spending * int64(in.Matrix.RepeatOf(int32(col)))
	}
	return total
}

// Spent returns what the sets among some columns spend.
func (in *Instance) Spent(cols []int32) (total int64) {
	for _, col := range cols {
		if int(col) < len(in.Sets) {
			total += in.Spending[col]
		}
	}
	return total
}

func (a *Asked) poseCounted(in *Instance, exclude []int) {
	const included, excluded = -2, matrix.Gone
	column := make([]int32, a.Sets.Len())
	for _, set := range in.Included {
		column[set] = included
	}
	for _, set := range exclude {
		column[set] = excluded
	}
	for set := range column {
		if column[set] == 0 {
			column[set] = int32(len(in.Sets))
			in.Sets, in.Spending = append(in.Sets, int32(set)), append(in.Spending, a.Spending(set))
		}
	}

	q := &matrix.Question{IsBudget: a.Goal.IsBudgeted()}
	rows := matrix.MakeLists(a.Holders.Len(), a.Holders.Entries())
	var cols []int32
	for element := range a.Holders.Len() {
		need, weight := int32(a.Need(element)), a.Weight(element)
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
	q.Sets, q.Limit = matrix.FromRows(rows, in.Spending), a.roomIn(in)
	in.Question, in.Matrix = q, q.Pose()
}
