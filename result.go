package minic

import (
	"math/big"
	"time"

	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
)

// Status says what is known about a problem.
type Status int

// The statuses of a [Result].
const (
	Unknown Status = iota // no cover was found, and none was ruled out
	// The cover is proved best: LowerBound equals Cost, or under a budget UpperBound equals Covered.
	Optimal
	Feasible   // there is a cover, and there may be a cheaper one
	Infeasible // no cover exists
)

// String returns "unknown", "optimal", "feasible" or "infeasible".
func (s Status) String() string {
	switch s {
	case Optimal:
		return "optimal"
	case Feasible:
		return "feasible"
	case Infeasible:
		return "infeasible"
	default:
		return "unknown"
	}
}

// Progress is the state of a run.
type Progress struct {
	Cost       float64 // of the best cover so far
	LowerBound float64 // no cover costs less
	// Under a Question's limit, the weight that the best answer covers; and under a budget, one that none passes.
	// Under MaxSets, Cost counts the sets.
	Covered, UpperBound float64
	Nodes               int64 // the subproblems that were bounded
	Elapsed             time.Duration
	// LacksAnswer says that nothing that keeps to the [Rules] has been found yet. Cost and Covered are then 0.
	LacksAnswer bool
	// CheckpointErr says why the last checkpoint was not saved, or is nil. The search goes on.
	CheckpointErr error
}

// Result is what [Solve] found.
type Result struct {
	Status      Status
	Sets        []int   // the cover, ascending; only an included set can be needless in it
	Counts      []int   // where sets may repeat, how often it takes each of Sets; otherwise nil
	Cost        float64 // of the cover
	LowerBound  float64 // no cover costs less; 0 under a budget
	Covered     float64 // the weight of the elements that it covers
	UpperBound  float64 // under a budget, no answer covers more; otherwise 0
	TotalWeight float64 // of all elements
	Missed      []int   // the elements that it does not cover
	Uncoverable []int   // those of them that too few allowed sets hold
	// CoveredTwice is, with [Options.Backup], the weight of the elements that two of the sets hold.
	CoveredTwice float64
	// Radius is the one that was found, if the problem was read without, and LeastRadius one that none is below. They
	// are
	// in the unit of [Service.Distance].
	Radius, LeastRadius float64
	Nodes               int64 // the subproblems that were bounded
	Elapsed             time.Duration
	Engines             []EngineStats // of those that ran in this process

	asked                *model.Asked
	include, exclude     []int
	cost, covered, bound int64  // under a budget the bound is on covered
	twice                *int64 // if it was asked for
	hasRadius            bool
}

// newResult takes ascending sets, each as often as it is taken.
func newResult(p *model.Asked, o *Options, taken []int, choice verify.Choice) Result {
	sets, counts := p.Tally(taken)
	return Result{
		Status: Feasible, Sets: sets, Counts: counts, Cost: p.Scale.Float(choice.Cost), Missed: choice.Missed,
		Covered:     p.Weights.Scale.Float(choice.Covered),
		TotalWeight: p.Weights.Scale.Float(p.TotalWeight()), asked: p, include: o.Include, exclude: o.Exclude,
		cost: choice.Cost, covered: choice.Covered,
	}
}

// Taken returns each of Sets as often as it is taken, as [Verify] and [Options.Start] want them.
func (r Result) Taken() []int { return model.Repeated(r.Sets, r.Counts) }

// Names returns the names of the cover's sets, in the order of the input.
func (r Result) Names() []string {
	if r.asked == nil {
		return nil
	}
	return r.asked.Sets.Pick(r.Sets)
}

// MissedNames returns the names of the elements that it does not cover, in the order of the input.
func (r Result) MissedNames() []string {
	if r.asked == nil {
		return nil
	}
	return r.asked.Elements.Pick(r.Missed)
}

// Exact returns Cost and LowerBound as decimals. A float64 can be off in their sixteenth digit.
func (r Result) Exact() (cost, lowerBound string) {
	if r.asked == nil {
		return "0", "0"
	}
	if r.asked.Goal.IsBudgeted() {
		return r.asked.Scale.Format(r.cost), "0"
	}
	return r.asked.Scale.Format(r.cost), r.asked.Scale.Format(r.bound)
}

// ExactWeights returns Covered, UpperBound and TotalWeight as decimals.
func (r Result) ExactWeights() (covered, upperBound, total string) {
	if r.asked == nil {
		return "0", "0", "0"
	}
	weights, upper := r.asked.Weights.Scale, int64(0)
	if r.asked.Goal.IsBudgeted() {
		upper = r.bound
	}
	return weights.Format(r.covered), weights.Format(upper), weights.Format(r.asked.TotalWeight())
}

// slack returns how much worse an answer within a gap may be, in units of cost or, under a budget, of weight.
func (r Result) slack(absolute, relative float64) int64 {
	value, scale := r.cost, r.asked.Scale
	if r.asked.Goal.IsBudgeted() {
		value, scale = r.covered, r.asked.Weights.Scale
	}
	gap, _ := decimal.FromFloat(absolute) // the options' check has seen that both are finite and not negative
	share, _ := decimal.FromFloat(min(relative, decimal.MaxTotal))
	part, _ := decimal.Scale(0).Around(new(big.Rat).Mul(share.Rat(), big.NewRat(value, 1)))
	return min(max(scale.Floor(gap), part), decimal.MaxTotal)
}

// ExactCoveredTwice returns CoveredTwice as a decimal, or "" if that was not asked for.
func (r Result) ExactCoveredTwice() string {
	if r.twice == nil {
		return ""
	}
	return r.asked.Weights.Scale.Format(*r.twice)
}

// HasRadius reports whether the least radius was sought.
func (r Result) HasRadius() bool { return r.hasRadius }
