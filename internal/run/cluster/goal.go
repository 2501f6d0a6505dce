package cluster

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// goal is what a search looks for: the cheapest cover of a matrix. Covers travel without their misses.
type goal struct {
	matrix *matrix.Matrix
	// A question is stored as it was asked: the matrix of its sets, and what it adds. Otherwise that is nil.
	sets  *matrix.Matrix
	asked *asked
}

// asked is what a question adds to the matrix of its sets.
type asked struct {
	Needs    []int32 `json:"needs"`
	Weights  []int64 `json:"weights"`
	Budgeted bool    `json:"budgeted"`
	Limit    int64   `json:"limit"`
}

func goalOf(m *matrix.Matrix, q *matrix.Question) goal {
	if q == nil {
		return goal{matrix: m, sets: m}
	}
	return goal{m, q.Sets, &asked{q.Needs, q.Weights, q.IsBudget, q.Limit}}
}

// pose returns the goal for a stored question, or false if that does not fit its sets.
func (a *asked) pose(sets *matrix.Matrix) (goal, bool) {
	if len(a.Needs) != sets.NumRows() || len(a.Weights) != sets.NumRows() || a.Limit < 0 || a.Limit > 2*maxCost {
		return goal{}, false
	}
	var total int64
	for row, weight := range a.Weights {
		total += max(weight, 0)
		isWeight := weight >= matrix.Must && weight <= maxCost && total <= maxCost
		if !isWeight || a.Needs[row] < 1 || a.Needs[row] > sets.Rows.Size(int32(row)) {
			return goal{}, false
		}
	}
	q := &matrix.Question{Sets: sets, Needs: a.Needs, Weights: a.Weights, IsBudget: a.Budgeted, Limit: a.Limit}
	return goalOf(q.Pose(), q), true
}

func (g goal) costOf(cols []int32) int64 { return g.matrix.CostOf(g.matrix.WithMisses(cols)) }

func (g goal) isMetBy(cols []int32) bool { return g.matrix.IsCover(g.matrix.WithMisses(cols)) }

func (g goal) equals(other goal) bool {
	areSetsEqual := g.sets.Rows.Equal(&other.sets.Rows) && slices.Equal(g.sets.Cost, other.sets.Cost)
	areRulesEqual := reflect.DeepEqual(rulesOf(g.sets), rulesOf(other.sets))
	return areSetsEqual && areRulesEqual && reflect.DeepEqual(g.asked, other.asked)
}

// identify names the search. A question's gap only ends it sooner, and so is no part of that.
func (g goal) identify(config *run.Config) searchID {
	name := fmt.Appendln(nil, checkpoint.FingerprintOfMatrix(g.sets), config.Offset, config.Gap, config.RelativeGap)
	if g.asked != nil {
		name = fmt.Appendln(name, *g.asked)
	}
	return searchID(digest(name))
}
