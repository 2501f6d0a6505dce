package run

import (
	"math"
	"slices"
	"time"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce"
)

// largeEntries is the size from which a pass over a matrix is slow enough to matter to a time limit.
const largeEntries = 1 << 20

// begin makes the parts of a new run. That takes seconds for a large matrix, which
// therefore gets a cover first. It returns false if it is stopped with just that.
func (s *solver) begin(meter *work.Meter) bool {
	if s.matrix.Entries() >= largeEntries {
		if s.start == nil {
			cols := complete(s.matrix, slices.Clone(s.Start), meter)
			if !s.matrix.IsRuled() || s.matrix.IsCover(cols) {
				s.keepStart(cols)
			}
		}
		if s.Report != nil {
			s.Report(s.firstStanding())
		}
	}
	if s.logging == nil {
		return s.split(nil, s.Start, meter)
	}
	region := reduce.Simplest(s.logging.model)
	if region.IsRefuted {
		s.logging.presolved(region)
		s.isRefuted = true
		return true
	}
	return s.split(region, s.Start, meter)
}

// firstStanding is that of a run with just its start.
func (s *solver) firstStanding() Standing {
	lacksCover := s.startCost == math.MaxInt64
	return Standing{Cost: s.startCost, Bound: s.Offset, Used: s.matrix.UsedBy(s.start), LacksCover: lacksCover}
}

// complete adds to some columns until they are a cover. It hurries once the meter is stopped.
func complete(m *matrix.Matrix, cols []int32, meter *work.Meter) []int32 {
	if m.IsPlain() {
		return greedy.Complete(m, cols)
	}
	return greedy.Extend(m, cols, meter)
}

// keepWhole is split for a matrix with a limit or a ceiling, which links all its columns. The one part is all of the
// matrix, since a cover that presolve has broken may not be mended within the limit. What presolve leaves is its first
// core.
func (s *solver) keepWhole(region *reduce.Problem, start []int32, meter *work.Meter) bool {
	if s.start != nil {
		start = s.start
	}
	if region == nil {
		region = reduce.Whole(s.matrix)
	} else {
		start = region.Project(start)
	}
	s.logging.presolved(region)
	began, origin := time.Now(), region.Scaled()
	p := s.newPart(origin, complete(origin.Matrix, slices.Clone(start), meter), s.Witness.On(origin.Matrix))
	residual := matrix.NewResidual(origin.Matrix)
	if !residual.Propagate() {
		s.isRefuted = true
		return true
	}
	if !p.rebuild(residual, meter) {
		p.endProof()
		return false
	}
	s.parts = append(s.parts, p)
	s.Ledger.Record(Account{Name: "presolve", Time: time.Since(began), Counts: engine.Counts{
		"sets removed":     int64(s.matrix.NumSets() - p.core.Matrix.NumSets()),
		"elements removed": int64(s.matrix.NumRows() - p.core.Matrix.NumRows()),
	}})
	return true
}

// split presolves a region of the matrix, or with nil the whole, and makes a part of each component, which starts from
// its share of some ascending columns. It does all of that or nothing, since a part that was saved half reduced would
// stay so.
// Only a large region can be stopped.
func (s *solver) split(region *reduce.Problem, start []int32, run *work.Meter) bool {
	m, witness, began := s.matrix, s.Witness.Copy(), time.Now()
	if region != nil {
		m, witness = region.Matrix, region.Follow(s.Witness)
	}
	meter := run
	if m.Entries() < largeEntries {
		meter = work.NewMeter(work.Unlimited)
		defer func() { run.Charge(meter.Used()) }()
	}
	if len(m.Limits) > 0 || m.IsRuled() && s.ceiling > 0 {
		return s.keepWhole(region, start, meter)
	}
	reduced := reduce.Presolve(m, s.logging.keep(reduce.OneLogged), witness, meter)
	if reduced == nil {
		return false
	}
	if !reduced.IsRefuted {
		witness = reduced.Follow(witness)
	}
	if region != nil {
		reduced = region.Then(reduced)
	}
	s.logging.presolved(reduced)
	if reduced.IsRefuted {
		s.isRefuted = true
		return true
	}
	components := reduce.Split(reduced.Matrix, meter.Stopped)
	if components == nil {
		return false
	}
	if s.matrix.IsRuled() {
		start = reduced.Untaken(start)
	}
	var parts []*part
	var settled []int32
	for i := range components.Len() {
		if components.IsTiny(i) && s.logging == nil {
			settled = components.AppendOptimum(settled, i, witness, meter)
		} else if component := components.Problem(i, meter.Stopped); component != nil {
			origin := reduced.Apart().Then(component).Scaled()
			parts = append(parts, s.newPart(origin, origin.Among(start), component.Follow(witness).On(origin.Matrix)))
		}
		if meter.Stopped() {
			for _, p := range parts {
				p.endProof()
			}
			return false
		}
	}
	settled = reduced.Lift(settled)
	s.taken, s.parts = append(s.taken, settled...), append(s.parts, parts...)
	s.Ledger.Record(Account{Name: "presolve", Time: time.Since(began), BoundGain: s.matrix.CostOf(settled),
		Counts: engine.Counts{
			"sets removed": int64(m.NumCols() - reduced.Matrix.NumCols()), "elements removed": int64(
				m.NumRows() - reduced.Matrix.NumRows()),
			"components": int64(components.Len()),
		}})
	return true
}
