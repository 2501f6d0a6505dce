package run

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/reduce"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// state returns the run as a checkpoint. No engine may be running.
func (s *solver) state() *checkpoint.State {
	state := &checkpoint.State{
		Taken: slices.Clone(s.taken), Start: ascending(s.start), Gap: s.Gap, RelativeGap: s.RelativeGap,
	}
	for _, p := range s.parts {
		if _, cost := p.best.Best(); p.bound == cost && p.best.HasCover() {
			state.Taken = append(state.Taken, p.cover()...)
		} else {
			state.Parts = append(state.Parts, *p.saved())
		}
	}
	slices.Sort(state.Taken)
	return state
}

func (p *part) saved() *checkpoint.Part {
	core, cover := p.origin.Then(p.core.Problem), ascending(p.cover())
	return &checkpoint.Part{
		Region: regionOf(p.origin), LacksCover: !p.best.HasCover(),
		Cover: cover, Bound: p.origin.LiftCost(p.bound), Slack: p.origin.LiftCost(p.best.Slack()),
		Core: regionOf(core), CoreTaken: ascending(core.Taken),
		Open: p.savedFrontier(core),
		Effort: checkpoint.Effort{
			Proving: p.proving, Improving: p.improving, Earned: p.earned, ImprovingAtBest: p.improvingAtBest,
		},
		Provers: p.keptProvers(), StaysWhole: p.staysWhole(),
	}
}

func regionOf(problem *reduce.Problem) checkpoint.Region {
	region := checkpoint.Region{Rows: problem.Rows, Cols: problem.Cols}
	if m := problem.Matrix; m.IsRuled() && slices.ContainsFunc(m.Rules.Repeat, func(n int32) bool { return n != 1 }) {
		region.Repeats = m.Rules.Repeat
	}
	return region
}

func ascending(items []int32) []int32 { return slices.Sorted(slices.Values(items)) }

// savedFrontier returns the open subproblems in the whole problem's terms, given the core's way back there.
func (p *part) savedFrontier(core *reduce.Problem) (saved []checkpoint.Subproblem) {
	alone := core.Apart()
	for _, open := range p.frontier() {
		ranges := slices.Clone(open.Ranges)
		for i := range ranges {
			ranges[i].Col = core.Cols[ranges[i].Col]
		}
		saved = append(saved, checkpoint.Subproblem{
			Take: ascending(alone.Lift(open.Take)), Drop: ascending(alone.Lift(open.Drop)), Ranges: ranges,
			Bound: core.LiftCost(open.Bound),
		})
	}
	return saved
}

// loadFrontier undoes savedFrontier.
func (p *part) loadFrontier(core *reduce.Problem, saved []checkpoint.Subproblem) {
	var open []engine.Subproblem
	alone := core.Apart()
	for _, s := range saved {
		ranges := slices.Clone(s.Ranges)
		for i := range ranges {
			ranges[i].Col = alone.Project([]int32{ranges[i].Col})[0]
		}
		open = append(open, engine.Subproblem{
			Take: alone.Project(s.Take), Drop: alone.Project(s.Drop), Ranges: ranges, Bound: core.ProjectCost(s.Bound),
		})
	}
	p.setFrontier(open)
}

// resume rebuilds the parts of a saved run.
func (s *solver) resume(meter *work.Meter) {
	state := s.Resume
	s.taken = slices.Clone(state.Taken)
	s.considerStart(state.Start)
	sameGap, kept := state.Gap == s.Gap && state.RelativeGap == s.RelativeGap, false
	regions := reduce.NewCutter(state.Rest(s.matrix))
	for i := range state.Parts {
		saved := &state.Parts[i]
		region := regions.Cut(saved.Rows, saved.Cols, saved.AllRepeats(s.matrix))
		// A part that no engine has touched may have been saved before presolve was through with it.
		if saved.IsUntouched() && !s.helping && !s.matrix.IsRuled() && s.split(region, saved.Cover, meter) {
			if !kept {
				s.considerStart(state.Cover())
			}
			kept = true
			continue
		}
		origin := region.Scaled()
		p := s.newPart(origin, origin.Project(saved.Cover), origin.Follow(s.Witness))
		p.bound, s.parts = origin.ProjectCost(saved.Bound), append(s.parts, p)
		// What was pruned for one gap proves nothing about another.
		if saved.Slack == 0 || sameGap {
			s.tolerated = s.tolerated || saved.Slack > 0
			p.resumeSearch(saved)
		}
	}
}

func (p *part) resumeSearch(saved *checkpoint.Part) {
	p.best.Tolerate(p.origin.ProjectCost(saved.Slack))
	core, witness := p.restricted(&saved.Core, saved.CoreTaken), p.core.witness
	p.moveTo(core, core.Follow(witness), nil)
	if len(saved.Open) > 0 {
		p.closeIfTrivial()
	}
	p.loadFrontier(p.origin.Then(core), saved.Open)
	if !p.config.helping {
		e := saved.Effort
		p.effort = effort{
			proving: e.Proving, improving: e.Improving, earned: e.Earned, improvingAtBest: e.ImprovingAtBest,
			resumedAt: e.Proving,
		}
		p.restoreProvers(saved.Provers, witness)
	}
}

// restricted returns a saved core of the part.
func (p *part) restricted(core *checkpoint.Region, taken []int32) *reduce.Problem {
	m, cols, taken := p.origin.Matrix, p.origin.Project(core.Cols), p.origin.Project(taken)
	if m.IsRuled() {
		return reduce.Narrowed(m, matrix.PlacesIn(core.Rows, p.origin.Rows), cols, core.AllRepeats(m), taken)
	}
	if m.Misses == 0 {
		return reduce.Restrict(m, matrix.PlacesIn(core.Rows, p.origin.Rows), cols, taken, nil)
	}
	// One of its rows may have stood for several, so all that are open come back with their misses, to merge again.
	var rows []int32
	cols = m.SetsAmong(cols)
	for row, lacking := range m.Lacking(taken) {
		if lacking <= 0 {
			continue
		}
		rows = append(rows, int32(row))
		if miss := m.MissOf(int32(row)); miss != matrix.Gone {
			cols = append(cols, miss)
		}
	}
	open := reduce.Restrict(m, rows, cols, taken, nil)
	return open.Then(reduce.MergeTwins(open.Matrix, work.NewMeter(work.Unlimited)))
}
