// Package run solves a matrix: it reduces it, splits it into components, and
// shares the threads among the engines on each, in short slices of work.
package run

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// Config steers Solve.
type Config struct {
	Threads     int // at least 1
	Seed        uint64
	Start       []int32    // the ascending columns of a cover, or of part of one
	Offset      int64      // cost paid outside the matrix; it counts in every Standing
	Gap         int64      // stop when cost − bound is at most this,
	RelativeGap float64    // or at most this share of the bound,
	Allowance   work.Units // or, if this is not 0, after about so much work

	// Enough, if not nil, is asked between slices whether a standing will do.
	Enough func(Standing) bool
	// Question is the one that the matrix was posed from, if any. It is stored and sent in the matrix's place.
	Question *matrix.Question

	Engines      []*engine.Kind // nil means all
	NoSymmetry   bool
	Permutations [][]int32 // symmetries that have been checked, in place of those that would be found
	Witness      *audit.Witness
	Ledger       *Ledger // if not nil, it is told what each engine does

	// NoGreedy leaves all covers to the engines, so that a test sees their bounds at work below a cutoff that is not
	// yet the optimum.
	NoGreedy bool

	// HandOverAfter, if not 0, ends the run after so much work, as soon as other machines could help.
	HandOverAfter work.Units
	Resume        *checkpoint.State // one that fits the matrix

	// Report and Save are called between slices, on the caller's goroutine.
	Report func(Standing)
	Save   func(state func() *checkpoint.State, last bool)

	// Spent, if not nil, is told at the end what the run took.
	Spent func(work.Units)
	// Focus, if not nil, picks the rows of a plain matrix to search on. It needs Spent and an Allowance.
	Focus *Focus

	logging   *logging // or nil
	ceiling   int64    // if not 0, only cheaper covers of a ruled matrix are of interest
	nested    bool     // this solves a piece for another run, and so starts none itself
	delegated bool     // this solves what an engine has made of its core, and so delegates no further
	helping   bool     // this searches subproblems for another run
}

// Allowed returns the gap at which a run with this standing may stop.
func (c *Config) Allowed(standing Standing) int64 {
	return max(c.Gap, int64(min(c.RelativeGap*float64(standing.Bound), float64(standing.Cost))))
}

// IsEnough reports whether a run with this standing may stop.
func (c *Config) IsEnough(standing Standing) bool {
	if standing.LacksCover {
		return standing.IsInfeasible
	}
	return standing.Cost-standing.Bound <= c.Allowed(standing) || c.Enough != nil && c.Enough(standing)
}

// Standing is the state of a run.
type Standing struct {
	Cost, Bound int64
	Used        int64 // what the best cover uses of the question's limit
	Nodes       int64
	// A ruled matrix may have no cover yet, and the cost then means nothing. It may be proved to have none.
	LacksCover, IsInfeasible bool
}

// solver is one call of Solve.
type solver struct {
	Config
	matrix    *matrix.Matrix
	taken     []int32 // the columns that are settled
	parts     []*part
	start     []int32 // a whole cover from before reduction, which may have ruled it out
	startCost int64
	tolerated bool
	isRefuted bool // presolve has found that there is no cover
}

func newSolver(m *matrix.Matrix, config Config) *solver {
	if config.Engines == nil {
		config.Engines = catalog.All()
	}
	return &solver{Config: config, matrix: m, startCost: math.MaxInt64}
}

// Solve returns the cheapest cover of m that it finds before the context ends.
// Unless m is ruled there must be a cover, and under a budget Start must be one.
// The costs must add up to at most 2^53 with the offset.
func Solve(ctx context.Context, m *matrix.Matrix, config Config) ([]int32, Standing) {
	if config.Focus != nil {
		return config.Focus.solve(ctx, m, config)
	}
	meter, release := work.Until(ctx)
	defer release()
	meter = meter.Fork(cmp.Or(config.Allowance, work.Unlimited))
	if config.Spent != nil {
		defer func() { config.Spent(meter.Used()) }()
	}
	return newSolver(m, config).solve(meter, func() bool { return ctx.Err() != nil || meter.Exhausted() })
}

// Decide returns how a run on one thread stands after at most so much work.
func Decide(m *matrix.Matrix, effort work.Units, meter *work.Meter) (standing Standing) {
	meter.Within(effort, func(meter *work.Meter) {
		_, standing = newSolver(m, Config{Threads: 1}).solve(meter, meter.Exhausted)
	})
	return standing
}

// solvePiece is the Solve of an engine's core.
func solvePiece(piece engine.Piece, meter *work.Meter) (cover []int32, bound int64) {
	var standing Standing
	meter.Within(piece.Effort, func(meter *work.Meter) {
		s := newSolver(piece.Matrix, Config{Threads: 1, nested: true, ceiling: piece.Ceiling})
		cover, standing = s.solve(meter, meter.Exhausted)
	})
	switch {
	case standing.IsInfeasible:
		return nil, piece.Ceiling
	case standing.LacksCover:
		return nil, standing.Bound
	}
	return append([]int32{}, cover...), standing.Bound
}

func (s *solver) solve(meter *work.Meter, mustEnd func() bool) ([]int32, Standing) {
	s.considerStart(s.Start)
	if s.Resume != nil {
		s.resume(meter)
	} else if !s.begin(meter) {
		return s.start, s.firstStanding()
	}
	if s.isRefuted {
		return nil, Standing{LacksCover: true, IsInfeasible: true}
	}
	slices.SortStableFunc(s.parts, func(a, b *part) int {
		return cmp.Compare(a.core.Matrix.Entries(), b.core.Matrix.Entries())
	})
	defer s.release()
	standing := s.search(mustEnd, meter)
	return s.cover(), standing
}

func (s *solver) release() {
	for _, p := range s.parts {
		p.release()
	}
}

// cover returns the best so far.
func (s *solver) cover() []int32 {
	cover := slices.Clone(s.taken)
	for _, p := range s.parts {
		if !p.best.HasCover() {
			return s.start
		}
		cover = append(cover, p.cover()...)
	}
	if s.Offset+s.matrix.CostOf(cover) >= s.startCost {
		return s.start
	}
	return cover
}

func (s *solver) considerStart(cols []int32) {
	if len(cols) > 0 && s.matrix.IsCover(s.matrix.WithMisses(cols)) {
		s.keepStart(slices.Clone(cols))
	}
}

func (s *solver) keepStart(cover []int32) {
	cover = s.matrix.Irredundant(cover)
	if cost := s.Offset + s.matrix.CostOf(cover); cost < s.startCost {
		s.start, s.startCost = cover, cost
	}
}

// search advances the open parts until the standing is good enough or the run is stopped.
func (s *solver) search(mustEnd func() bool, meter *work.Meter) Standing {
	paid := s.Offset + s.matrix.CostOf(s.taken)
	open, closed := slices.Clone(s.parts), Standing{Cost: paid, Bound: paid}
	for {
		open = slices.DeleteFunc(open, func(p *part) bool {
			isOver := p.released || p.solved() || p.isIdle()
			if isOver {
				p.addTo(&closed)
				p.release()
			}
			return isOver
		})
		standing := closed
		for _, p := range open {
			p.addTo(&standing)
		}
		s.countStart(&standing)
		s.Witness.CheckBound("the sum of the parts", standing.Bound-s.Offset)
		last := len(open) == 0 || s.IsEnough(standing) || mustEnd() || s.canHandOver(open, meter)
		if s.Save != nil && s.Witness.Err() == nil {
			s.Save(s.state, last)
		}
		if s.Report != nil {
			s.Report(standing)
		}
		if last {
			return standing
		}
		s.tolerate(open, s.Allowed(standing))
		s.advance(open, meter)
	}
}

// countStart makes the standing of the parts that of the run.
func (s *solver) countStart(standing *Standing) {
	if standing.LacksCover && s.startCost < math.MaxInt64 {
		standing.Cost, standing.LacksCover = s.startCost, false
	}
	standing.Cost = min(standing.Cost, s.startCost)
	if len(s.matrix.Limits) > 0 || s.matrix.IsRuled() && s.Report != nil {
		standing.Used = s.matrix.UsedBy(s.cover())
	}
}

// tolerate shares the allowed gap among the open parts, by the size of their
// own gaps, so that their searches prune sooner. It does so once, when all have
// their first bounds: a share that has been used cannot be taken back.
func (s *solver) tolerate(open []*part, allowed int64) {
	isUnready := func(p *part) bool { return !p.pricing.settled || !p.best.HasCover() }
	if s.tolerated || allowed == 0 || slices.ContainsFunc(open, isUnready) {
		return
	}
	s.tolerated = true
	var total Standing
	for _, p := range open {
		p.addTo(&total)
	}
	share := float64(allowed) / float64(total.Cost-total.Bound)
	for _, p := range open {
		_, cost := p.best.Best()
		slack := min(int64(share*float64(cost-p.bound)+0.5), p.origin.ProjectCost(allowed))
		allowed -= p.origin.LiftCost(slack)
		p.best.Tolerate(slack)
	}
}

// advance gives one slice to each open part that has not had far more work for its size than another.
// Parts run side by side while there are enough of them, and then share out the threads.
func (s *solver) advance(open []*part, meter *work.Meter) {
	const mostLead = 1.2
	if len(open) > 1 {
		least := slices.MinFunc(open, func(a, b *part) int {
			return cmp.Compare(a.workForSize(), b.workForSize())
		}).workForSize()
		open = slices.DeleteFunc(slices.Clone(open), func(p *part) bool { return p.workForSize() > mostLead*least })
	}
	threadsEach := max(s.Threads/len(open), 1)
	var next atomic.Int64
	meter.Parallel(min(s.Threads, len(open)), func(_ int, meter *work.Meter) {
		for i := int(next.Add(1)) - 1; i < len(open) && !meter.Stopped(); i = int(next.Add(1)) - 1 {
			open[i].advance(threadsEach, meter)
		}
	})
}
