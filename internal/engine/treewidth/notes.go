package treewidth

import (
	"encoding/json"
	"slices"
)

// notes is the plan, the tables that wait to be joined, and what the join under way has found.
type notes struct {
	Joins    [][2]int32 `json:"joins"`
	Tries    int        `json:"tries"` // at a plan
	Done     int        `json:"done"`  // of the joins
	Stored   int        `json:"stored"`
	Waiting  []waiting  `json:"waiting"`
	Found    *waiting   `json:"found,omitempty"`
	NextLeft int        `json:"next_left,omitempty"`
}

type waiting struct {
	Region  int      `json:"region"`
	Covered []uint64 `json:"covered"`
	Costs   []int64  `json:"costs"`
}

func (p *plan) joins(columns int) (joins [][2]int32) {
	for _, r := range p.regions[columns:] {
		joins = append(joins, [2]int32{r.left, r.right})
	}
	return joins
}

// Keep is that of a Keeper.
func (p *programme) Keep() any {
	const mostFound = 1 << 19 // some ten megabytes
	if p.plan == nil {
		return p.Kept
	}
	kept := notes{
		Joins: p.plan.joins(p.NumCols()), Tries: p.tries, Done: max(len(p.tables)-p.NumCols(), 0), Stored: p.stored,
	}
	for region := p.NumCols(); region < len(p.tables); region++ {
		if p.tables[region] != nil {
			kept.Waiting = append(kept.Waiting, written(region, p.tables[region]))
		}
	}
	if count := len(p.found.states); count > 0 && count <= mostFound {
		kept.Found, kept.NextLeft = new(written(len(p.tables), p.found.states)), p.nextLeft
	}
	return kept
}

func written(region int, table []state) waiting {
	w := waiting{Region: region}
	for _, s := range table {
		w.Covered, w.Costs = append(w.Covered, s.covered), append(w.Costs, s.cost)
	}
	return w
}

func (w *waiting) table() (table []state) {
	for i, cost := range w.Costs {
		table = append(table, state{covered: w.Covered[i], cost: cost})
	}
	return table
}

// restore takes up the core's notes, if it has some that fit.
func (p *programme) restore() {
	var kept notes
	if json.Unmarshal(p.Kept, &kept) != nil || kept.Done < 0 || kept.Done > len(kept.Joins) {
		return
	}
	plan, done := planOf(p.Matrix, kept.Joins), p.NumCols()+kept.Done
	if plan == nil {
		return
	}
	p.plan, p.tries = plan, max(kept.Tries, 0)
	if kept.Done == 0 {
		return
	}
	tables, isJoined := make([][]state, done), make([]bool, done)
	for _, join := range kept.Joins[:kept.Done] {
		isJoined[join[0]], isJoined[join[1]] = true, true
	}
	for region := range tables {
		switch boundary := plan.regions[region].boundary; {
		case isJoined[region]:
		case region < p.NumCols():
			tables[region] = p.leafTable(region, boundary)
		case len(kept.Waiting) == 0 || !kept.Waiting[0].fits(region, boundary):
			return
		default:
			tables[region], kept.Waiting = kept.Waiting[0].table(), kept.Waiting[1:]
		}
	}
	isMidJoin := kept.Found != nil && kept.NextLeft > 0 && done < len(plan.regions)
	if isMidJoin && kept.Found.fits(done, plan.regions[done].boundary) {
		for _, s := range kept.Found.table() {
			p.found.offer(s)
		}
		p.nextLeft = kept.NextLeft
	}
	p.tables, p.stored = tables, kept.Stored
}

func (w *waiting) fits(region int, boundary []edge) bool {
	return w.Region == region && len(w.Costs) > 0 && len(w.Costs) == len(w.Covered) &&
		slices.Min(w.Costs) >= 0 && slices.Max(w.Costs) <= 1<<53 && slices.Max(w.Covered)>>len(boundary) == 0
}
