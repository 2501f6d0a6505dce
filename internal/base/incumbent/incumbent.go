// Package incumbent holds the best cover known, through which the engines help one another.
package incumbent

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// WayBack leads from a reduced matrix to its parent. Both count costs in the same unit.
type WayBack interface {
	Lift(cover []int32) []int32    // to a cover of the parent, in new storage
	Project(cover []int32) []int32 // from one of the parent, to columns that need not cover
	LiftCost(cost int64) int64
}

// Incumbent is the best cover of a matrix, as seen from that matrix or from a
// reduced form of it. It is safe for concurrent use.
type Incumbent struct {
	*record
	ways   []WayBack // from the whole matrix down to this view
	offset int64     // what a cover of the whole costs beyond that of this view
	finds  *atomic.Int64
}

type record struct {
	whole  *matrix.Matrix
	cutoff atomic.Int64

	mutex sync.Mutex
	cover []int32 // ascending
	cost  int64
	slack int64
	// Until there is a cover, the cost is one that all covers of interest are below.
	isLacking bool
}

// New returns an incumbent that starts from a cover of m.
func New(m *matrix.Matrix, cover []int32) *Incumbent {
	best := &record{whole: m, cover: slices.Sorted(slices.Values(cover)), cost: m.CostOf(cover)}
	best.cutoff.Store(best.cost)
	return &Incumbent{record: best}
}

// None returns an incumbent that has no cover of m yet, and wants one that costs less than a ceiling.
func None(m *matrix.Matrix, ceiling int64) *Incumbent {
	best := &record{whole: m, cost: ceiling, isLacking: true}
	best.cutoff.Store(ceiling)
	return &Incumbent{record: best}
}

// HasCover reports whether there is one. If not, Best returns none, and the ceiling.
func (r *record) HasCover() bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return !r.isLacking
}

// Through returns the view from a matrix that was reduced from this view's.
func (in *Incumbent) Through(way WayBack) *Incumbent {
	return &Incumbent{in.record, append(slices.Clip(in.ways), way), in.offset + way.LiftCost(0), in.finds}
}

// Crediting returns the same view, which counts in finds each better cover that comes through it.
func (in *Incumbent) Crediting(finds *atomic.Int64) *Incumbent {
	return &Incumbent{in.record, in.ways, in.offset, finds}
}

// Whole returns the view from the whole matrix.
func (in *Incumbent) Whole() *Incumbent { return &Incumbent{record: in.record, finds: in.finds} }

// Matrix returns the whole matrix.
func (r *record) Matrix() *matrix.Matrix { return r.whole }

// Cutoff returns the cost, in this view, from which on covers are of no interest. It never rises.
// It may be negative, or far above the cost of all the view's columns.
func (in *Incumbent) Cutoff() int64 { return in.cutoff.Load() - in.offset }

// Offer crosses a cover of this view with the best one, and keeps the result if it is cheaper than that.
// Its misses need not be listed. If the matrix is not plain, a choice that is no cover is ignored.
func (in *Incumbent) Offer(cover []int32) {
	cover = slices.Clone(cover)
	for _, way := range slices.Backward(in.ways) {
		cover = way.Lift(cover)
	}
	slices.Sort(cover) // in order, passes over a large cover stay in the cache
	cover = in.whole.WithMisses(cover)
	if !in.whole.IsPlain() && !in.whole.IsCover(cover) {
		return
	}
	cover = in.whole.Irredundant(cover)
	slices.Sort(cover)

	in.mutex.Lock()
	defer in.mutex.Unlock()
	cost, crossed := in.whole.CostOf(cover), cover
	if len(in.whole.Limits) == 0 && !in.whole.IsRuled() { // a limit links all the groups
		crossed = cross(in.whole, in.cover, cover)
	}
	if in.whole.CostOf(crossed) < min(cost, in.cost) {
		cover = in.whole.Irredundant(crossed)
		slices.Sort(cover)
		cost = in.whole.CostOf(cover)
	}
	if cost >= in.cost {
		return
	}
	in.cover, in.cost, in.isLacking = cover, cost, false
	in.cutoff.Store(cost - in.slack)
	if in.finds != nil {
		in.finds.Add(1)
	}
}

// Tolerate lowers the cutoff to slack below the best cost, from now on.
func (r *record) Tolerate(slack int64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.slack = max(r.slack, slack)
	r.cutoff.Store(r.cost - r.slack)
}

// Slack returns how far the cutoff is below the best cost.
func (r *record) Slack() int64 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.slack
}

// Best returns the best cover of the whole matrix, which the caller must not change, and its cost.
func (r *record) Best() ([]int32, int64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.cover, r.cost
}

// Visible returns the columns of the best cover that this view has. They need not cover it.
func (in *Incumbent) Visible() []int32 {
	cover, _ := in.Best()
	cover = slices.Clone(cover)
	for _, way := range in.ways {
		cover = way.Project(cover)
	}
	return cover
}
