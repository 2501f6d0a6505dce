// Package conflict finds a few rules of a ruled matrix that already leave it no cover.
//
// It leaves rules out for as long as the rest are still proved to have no cover: Chinneck's deletion filter. It tries
// half of them at once, then quarters, and so on, so that a small conflict among many rules takes few runs.
package conflict

import (
	"context"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/run"
)

// Rule is the need of a row, or its most.
type Rule struct {
	Row    int32
	IsNeed bool
}

// The user waits for a refusal, so the work is limited: that of all the runs, and that of each.
const mostWork, mostWorkOfARun = 3000 * work.Millisecond, 300 * work.Millisecond

// Find returns some rules of a matrix that is proved to have no cover, and whether each is proved to be needed.
func Find(ctx context.Context, m *matrix.Matrix) (rules []Rule, isMinimal bool) {
	for row := range int32(m.NumRows()) {
		if m.Rules.Need[row] > 0 {
			rules = append(rules, Rule{row, true})
		}
		if m.Rules.Most[row] != matrix.NoMost {
			rules = append(rules, Rule{row, false})
		}
	}
	meter, release := work.Until(ctx)
	defer release()
	meter = meter.Fork(mostWork)
	for size := len(rules); ; {
		size, isMinimal = (min(size, len(rules))+1)/2, true
		for from := 0; from < len(rules); {
			if meter.Exhausted() {
				return rules, false
			}
			rest := slices.Concat(rules[:from], rules[min(from+size, len(rules)):])
			standing := run.Decide(keeping(m, rest, meter), mostWorkOfARun, meter)
			if standing.IsInfeasible {
				rules = rest
				continue
			}
			from, isMinimal = from+size, isMinimal && !standing.LacksCover
		}
		if size <= 1 {
			return rules, isMinimal
		}
	}
}

// keeping returns the matrix of some rules, in which nothing costs.
func keeping(m *matrix.Matrix, rules []Rule, meter *work.Meter) *matrix.Matrix {
	var rows matrix.RuledRows
	for len(rules) > 0 {
		row, need, most := rules[0].Row, int64(0), int64(matrix.NoMost)
		for ; len(rules) > 0 && rules[0].Row == row; rules = rules[1:] {
			if rules[0].IsNeed {
				need = m.Rules.Need[row]
			} else {
				most = m.Rules.Most[row]
			}
		}
		cols, amounts := m.Row(row)
		rows.Add(cols, amounts, need, most)
		meter.Spend(10 * len(cols))
	}
	meter.SpendEach(m.NumCols(), 10)
	return rows.Matrix(make([]int64, m.NumCols()), m.Rules.Repeat)
}
