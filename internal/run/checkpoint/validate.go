package checkpoint

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// Fits reports whether a state is consistent with m, so that resuming it cannot
// go astray. That its open subproblems are all there are rests on the checksum.
func (s *State) Fits(m *matrix.Matrix) bool {
	if m.IsRuled() {
		return s.fitsRules(m)
	}
	allRows, allCols := matrix.Identity(m.NumRows()), matrix.Identity(m.NumCols())
	if !within(s.Taken, allCols) || !within(s.Start, allCols) {
		return false
	}
	rows, cols, rest := []int32{}, slices.Clone(s.Taken), s.Rest(m)
	for i := range s.Parts {
		part := &s.Parts[i]
		if !within(part.Rows, allRows) || !within(part.Cols, allCols) || !part.Fits(rest) {
			return false
		}
		rows, cols = append(rows, part.Rows...), append(cols, part.Cols...)
	}
	slices.Sort(rows)
	slices.Sort(cols)
	isSplit := len(s.Parts) > 1 || len(s.Parts) == 1 && len(rows)+len(s.Parts[0].Cols) < m.NumRows()+m.NumCols()
	if isSplit && len(m.Limits) > 0 {
		return false
	}
	return within(rows, allRows) && within(cols, allCols) && m.IsCover(m.WithMisses(s.Cover()))
}

// Admits reports whether subproblems decide only columns of the part's core, and misses.
func (p *Part) Admits(m *matrix.Matrix, subproblems []Subproblem) bool {
	isForeign := func(col int32) bool { return !p.mayDecide(m, col) }
	areOwn := func(cols []int32) bool {
		return matrix.AscendBelow(cols, m.NumCols()) && !slices.ContainsFunc(cols, isForeign)
	}
	isOutside := func(r matrix.Range) bool {
		return r.Low < 0 || r.Low > r.High || r.High > p.Core.repeatOf(r.Col) || p.Core.repeatOf(r.Col) < 2
	}
	return !slices.ContainsFunc(subproblems, func(open Subproblem) bool {
		return !areOwn(open.Take) || !areOwn(open.Drop) || slices.ContainsFunc(open.Ranges, isOutside)
	})
}

func (p *Part) mayDecide(m *matrix.Matrix, col int32) bool {
	return has(p.Core.Cols, col) || m.IsMiss(col) && int(col) < m.NumCols()
}

// IsCover reports whether columns ascend, are the part's, and cover it. They need not list their misses.
func (p *Part) IsCover(m *matrix.Matrix, cols []int32) bool {
	if m.IsRuled() {
		return p.allows(cols) && keepsRules(m, p.Rows, cols)
	}
	if len(m.Limits) > 0 {
		return within(cols, p.Cols) && m.IsCover(m.WithMisses(cols))
	}
	return within(cols, p.Cols) && covers(m, p.Rows, cols, nil)
}

func (p *Part) holdsCore(m *matrix.Matrix, core *Region, taken []int32) bool {
	if m.IsRuled() {
		return p.holdsRuledCore(m, core, taken)
	}
	isInside := len(core.Repeats) == 0 && within(taken, p.Cols) && within(core.Cols, p.Cols) &&
		within(core.Rows, p.Rows)
	return isInside && (m.Misses > 0 || covers(m, core.Rows, core.Cols, taken))
}

// Fits reports whether a part is consistent with its state's Rest, given that its rows and columns are those of it.
func (p *Part) Fits(m *matrix.Matrix) bool {
	const mostWork = 1 << 56 // years, and far from overflowing
	efforts := []work.Units{p.Effort.Proving, p.Effort.Improving, p.Effort.Earned, p.Effort.ImprovingAtBest}
	for _, prover := range p.Provers {
		efforts = append(efforts, prover.Work)
		if prover.Core != nil && (len(prover.Core.Rows) == 0 || !p.holdsCore(m, prover.Core, prover.CoreTaken)) {
			return false
		}
	}
	isCoverSound := p.LacksCover && m.IsRuled() && len(p.Cover) == 0 || !p.LacksCover && p.IsCover(m, p.Cover)
	if slices.Min(efforts) < 0 || slices.Max(efforts) > mostWork || !isCoverSound {
		return false
	}
	highest := m.CostOf(m.WithMisses(p.Cover))
	if p.LacksCover {
		highest = 2*m.TotalCost() + 1
	}
	isCoreSound := p.holdsCore(m, &p.Core, p.CoreTaken) && (len(p.Open) == 0 || len(p.Core.Rows) > 0)
	isBoundSound := p.Slack >= 0 && p.Bound >= 0 && p.Bound <= highest
	return isCoreSound && isBoundSound && p.Admits(m, p.Open)
}

func has(ascending []int32, item int32) bool {
	_, found := slices.BinarySearch(ascending, item)
	return found
}

// within reports whether items strictly ascend, and are all in another ascending list.
func within(items, all []int32) bool {
	for i, item := range items {
		if i > 0 && item <= items[i-1] || !has(all, item) {
			return false
		}
	}
	return true
}

// covers reports whether some ascending columns meet the needs of the rows. Others are taken, and must leave each open.
func covers(m *matrix.Matrix, rows, cols, taken []int32) bool {
	for _, row := range rows {
		need := int(m.NeedOf(row))
		if !m.IsPlain() {
			need -= len(matrix.PlacesIn(m.Rows.At(row), taken))
		}
		if need <= 0 || !holdsAtLeast(m.Rows.At(row), cols, need) {
			return false
		}
	}
	return true
}

func holdsAtLeast(items, ascending []int32, count int) bool {
	for i := 0; i < len(items) && count > 0; i++ {
		if has(ascending, items[i]) {
			count--
		}
	}
	return count == 0
}
