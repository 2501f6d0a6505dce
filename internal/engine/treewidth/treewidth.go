// Package treewidth solves problems that are loosely connected, such as those
// on maps, meshes and networks, by dynamic programming.
//
// Regions of columns are joined two at a time. The outside sees only which rows
// of a region's boundary are covered, so a region needs only the cheapest choice
// for each such set of rows. A row may also stay uncovered for a penalty, the cost
// of its cheapest column. That does not change the optimum, and it lets one
// choice stand in for another that covers more but costs the penalties more.
// Few choices outlast that test, so boundaries of dozens of rows are within reach.
//
// No kept state costs more than all its region's columns, at most 2^53, and the
// penalties of one boundary come to at most 2^59. So no sum reaches 2^63.
package treewidth

import (
	"cmp"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/engine"
)

// These bound the memory: the states of one join, and of all tables together.
const maxCandidates, maxStates = 1 << 22, 1 << 24

// programme is one attempt on a core.
type programme struct {
	engine.Straight
	firstElection int     // the states that a join has when it first picks champions
	cheapest      []int32 // the cheapest column of each row
	plan          *plan
	tries         int        // at a plan
	tables        [][]state  // of the regions so far; nil once joined
	found         stateSet   // by the join under way,
	nextLeft      int        // from so many states of its left part
	origins       [][]origin // of the states of each region
	stored        int        // states
	bound         int64      // the optimum once it is known, and 0 before
}

func (p *programme) penalty(row int32) int64 { return p.Cost[p.cheapest[row]] }

// prove offers the incumbent an optimal cover, unless the matrix proves too tightly connected.
func (p *programme) prove() {
	m := p.Matrix
	for row := range int32(m.NumRows()) {
		p.cheapest = append(p.cheapest, slices.MinFunc(m.Rows.At(row), func(a, b int32) int {
			return cmp.Compare(m.Cost[a], m.Cost[b])
		}))
	}
	// Kept tables give the optimum, but not the way back to its cover. Mostly an improver has that already.
	p.restore()
	if p.tables != nil {
		if !p.fill() {
			return
		}
		p.bound, _ = p.optimum()
		if p.bound >= p.Best.Cutoff() {
			return
		}
	} else {
		p.choosePlan()
		if p.plan == nil || p.plan.effort > maxEffort {
			return
		}
	}
	p.tables, p.stored, p.Kept = nil, 0, nil
	if p.fill() {
		p.finish()
	}
}

func (p *programme) leafTable(col int, rows []edge) []state {
	return []state{{}, {covered: 1<<len(rows) - 1, cost: p.Cost[col]}}
}

// fill makes the tables that are yet to be made, and reports whether it could.
func (p *programme) fill() bool {
	p.origins = make([][]origin, len(p.plan.regions))
	for i := len(p.tables); i < len(p.plan.regions); i++ {
		r := &p.plan.regions[i]
		if r.left < 0 {
			p.tables = append(p.tables, p.leafTable(i, r.boundary))
			continue
		}
		table := p.join(r, p.tables[r.left], p.tables[r.right])
		p.stored += len(table)
		if table == nil || p.stored > maxStates {
			p.tables = nil
			return false
		}
		p.tables[r.left], p.tables[r.right] = nil, nil
		p.tables = append(p.tables, table)
		for _, s := range table {
			p.origins[i] = append(p.origins[i], s.origin)
		}
	}
	return true
}

type choice struct{ region, state int32 }

// optimum reads it off the tables of the regions that were never joined, and returns the best state of each.
func (p *programme) optimum() (optimum int64, pending []choice) {
	for i, table := range p.tables {
		if table == nil {
			continue
		}
		// What is left on the boundary are rows of one column.
		f, all := p.penaltiesOf(p.plan.regions[i].boundary), uint64(1)<<len(p.plan.regions[i].boundary)-1
		total, best := func(s state) int64 { return s.cost + f.of(all&^s.covered) }, 0
		for k, s := range table {
			if total(s) < total(table[best]) {
				best = k
			}
		}
		optimum, pending = optimum+total(table[best]), append(pending, choice{int32(i), int32(best)})
	}
	return optimum, pending
}

// finish follows the origins of the best states down to the columns.
func (p *programme) finish() {
	optimum, pending := p.optimum()
	residual := matrix.NewResidual(p.Matrix)
	for len(pending) > 0 {
		c := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if r := p.plan.regions[c.region]; r.left >= 0 {
			from := p.origins[c.region][c.state]
			pending = append(pending, choice{r.left, from.left}, choice{r.right, from.right})
		} else if c.state == 1 {
			residual.Take(c.region)
		}
	}
	for row, col := range p.cheapest {
		if residual.IsOpen(int32(row)) {
			residual.Take(col)
		}
	}
	p.Best.Offer(residual.Trail())
	p.bound = optimum
}
