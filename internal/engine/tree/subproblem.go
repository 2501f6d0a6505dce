package tree

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// decision takes a column more often than a floor, or drops it: takes it no more often than that. Unless the column
// may repeat, the floor is 0.
type decision struct {
	col, floor int32
	state      matrix.State
}

// subproblem is an open part of the search: the covers that agree with the
// decisions. What followed from them is left out, and is derived again.
type subproblem struct {
	decisions []decision
	bound     int64 // none of its covers below the cutoff costs less
	node      *proof.Node

	// A subproblem that goes straight to another thread brings these, to save deriving them.
	implied    []decision
	relaxation lp.Relaxation
}

func subproblemsOf(open []engine.Subproblem) []subproblem {
	own := make([]subproblem, len(open))
	for i, s := range open {
		var decisions []decision
		for _, col := range s.Take {
			decisions = append(decisions, decision{col, 0, matrix.Taken})
		}
		for _, col := range s.Drop {
			decisions = append(decisions, decision{col, 0, matrix.Dropped})
		}
		for _, r := range s.Ranges {
			decisions = append(decisions, decision{r.Col, r.Low - 1, matrix.Taken},
				decision{r.Col, r.High, matrix.Dropped})
		}
		own[i] = subproblem{decisions: decisions, bound: s.Bound, node: s.Node}
	}
	return own
}

func (s subproblem) shared(m *matrix.Matrix) engine.Subproblem {
	shared := engine.Subproblem{Bound: s.bound, Node: s.node}
	for _, d := range s.decisions {
		switch {
		case m.RepeatOf(d.col) > 1:
			shared.Ranges = withDecision(shared.Ranges, d, m.RepeatOf(d.col))
		case d.state == matrix.Taken:
			shared.Take = append(shared.Take, d.col)
		default:
			shared.Drop = append(shared.Drop, d.col)
		}
	}
	return shared
}

func withDecision(ranges []matrix.Range, d decision, repeat int32) []matrix.Range {
	at := slices.IndexFunc(ranges, func(r matrix.Range) bool { return r.Col == d.col })
	if at < 0 {
		at, ranges = len(ranges), append(ranges, matrix.Range{Col: d.col, High: repeat})
	}
	if r := &ranges[at]; d.state == matrix.Taken {
		r.Low = max(r.Low, d.floor+1)
	} else {
		r.High = min(r.High, d.floor)
	}
	return ranges
}
