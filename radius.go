package minic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/file/geo"
	"github.com/minic-solver/minic/internal/problem/model"
)

// The least radius is found by asking, of one radius after another, whether so many sets cover everything. A few of the
// elements decide that, so they are added on demand, and kept for the next radius (Chen and Chen). Every choice on the
// way has a radius of its own, which may be the best so far.

var errNearEnough = errors.New("a choice within the radius has been found")

// centres is that search.
type centres struct {
	*model.Problem
	ruler   *geo.Ruler
	options *Options
	most    int

	wanted, asked []int   // the elements that count, and those that have been asked for
	allowed, best []int   // sets
	radius        float64 // of the best
	tooSmall      float64 // a radius at which no choice will do
	nodes         int64
	began         time.Time
}

func leastRadius(ctx context.Context, problem *Problem, options Options) (Result, error) {
	p := problem.model()
	options.Include, options.Exclude = slices.Concat(options.Include, p.LockedIn), slices.Concat(options.Exclude,
		p.LockedOut)
	if err := cmp.Or(options.check(p), options.checkForRadius(p)); err != nil {
		return Result{}, err
	}
	c := &centres{
		Problem: p, ruler: geo.NewRuler(p), options: &options, most: *options.MaxSets, radius: math.Inf(1),
		tooSmall: -1, began: time.Now(),
	}
	c.allowed = allBut(p.Sets.Len(), slices.Clone(options.Exclude))
	for element := range p.Elements.Len() {
		if p.Need(element) > 0 {
			c.wanted = append(c.wanted, element)
		}
	}
	if err := c.search(ctx); err != nil {
		return Result{Status: map[bool]Status{true: Infeasible}[errors.Is(err, ErrInfeasible)]}, err
	}
	options.Start = nil
	result, err := Verify(seal(c.ruler.Within(c.radius)), c.best, options)
	if err != nil || len(result.Missed) > 0 {
		return Result{}, errors.Join(errors.New("internal error in the least radius"), err)
	}
	result.Radius, result.LeastRadius = geo.Rounded(c.radius), geo.Rounded(max(c.tooSmall, 0))
	result.Status, result.hasRadius, result.Nodes, result.Elapsed = Feasible, true, c.nodes, time.Since(c.began)
	if c.isProved() {
		result.Status, result.LeastRadius = Optimal, result.Radius
	}
	return result, nil
}

func (o *Options) checkForRadius(p *model.Problem) error {
	const mostPairs = 1 << 31
	var fault string
	switch {
	case o.MaxSets == nil || *o.MaxSets < 1:
		fault = "needs a number of sets, of one or more"
	case p.HasRules() || p.NeedsSeveral() || o.Times > 1 || cmp.Or(o.Budget, o.CoverShare, o.CoverWeight) != nil:
		fault = "goes with no other question, need or rule"
	case o.Checkpoint != "" || o.Backend != nil || o.Audit != nil || o.MoreElements != nil || o.Keep != nil || o.Backup:
		fault = "goes with no checkpoint, cluster, audit, elements on demand, answer to keep or backup"
	case p.Distances == nil && matrix.Area(p.Sets.Len(), p.Elements.Len())/int64(*o.MaxSets) > model.MaxEntries/4:
		fault = "would have too many pairs in reach"
	case p.Distances == nil && matrix.Area(p.Sets.Len(), p.Elements.Len()) > mostPairs:
		fault = fmt.Sprintf("is for at most %d pairs of a site and a place", int64(mostPairs))
	default:
		return nil
	}
	return fmt.Errorf("%w: the least radius %s", ErrInvalidOptions, fault)
}

// below returns the greatest radius that is less than the best by more than the noise of rounding.
func (c *centres) below() float64 { return c.radius * (1 - 1e-12) }

func (c *centres) isProved() bool { return c.tooSmall >= c.below() || c.radius == 0 }

func (c *centres) isEnough() bool {
	return c.isProved() || c.radius-max(c.tooSmall, 0) <= max(c.options.Gap, c.options.RelativeGap*c.tooSmall)
}

// search halves the range. Once that is narrow, it tries just below the best, so that few radii need a long proof.
func (c *centres) search(ctx context.Context) error {
	const narrow = 1.002
	for radius := math.MaxFloat64; ; {
		err := c.try(ctx, radius)
		isCutShort := errors.Is(err, ErrWorkLimit) || err != nil && errors.Is(err, ctx.Err())
		switch {
		case c.best == nil && err == nil:
			return &LimitError{reason: fmt.Sprintf("at no radius do %d of the allowed sets cover everything", c.most)}
		case c.best != nil && (isCutShort || c.isEnough()):
			return nil
		case err != nil:
			return err
		}
		radius = (max(c.tooSmall, 0) + c.radius) / 2
		if radius*narrow > c.radius {
			radius = c.below()
		}
	}
}

// try finds a choice within a radius, or proves that there is none.
func (c *centres) try(ctx context.Context, radius float64) error {
	solver := NewSolver(seal(&model.Problem{Sets: model.Numbered(c.Sets.Len(), 1)}))
	for _, element := range c.asked {
		solver.growing.AddFound(c.ruler.Holders(element, radius))
	}
	o := c.options
	r := &rounds{Solver: solver, isAdding: true, ceiling: int64(c.most) + 1, options: Options{
		Threads: o.Threads, Seed: o.Seed, Include: o.Include, Exclude: o.Exclude, Start: c.best,
		WorkLimit: o.WorkLimit, NoSymmetry: o.NoSymmetry, Engines: o.Engines,
	}}
	r.oracle = func(chosen []int) ([][]int32, error) {
		improved := c.improve(chosen)
		if c.radius <= radius {
			return nil, errNearEnough
		}
		// What is still too far after the sets have been centred is hard to reach.
		missed := c.ask(solver, improved, radius, c.most)
		isMissed := func(sets []int32) bool { return !slices.ContainsFunc(sets, Result{Sets: chosen}.has) }
		if !slices.ContainsFunc(missed, isMissed) {
			missed = append(missed, c.ask(solver, chosen, radius, 1)...)
		}
		return missed, nil
	}
	if o.Progress != nil {
		r.options.Progress = func(Progress) { c.report() }
	}
	result, err := r.solve(ctx)
	c.nodes += result.Nodes
	switch {
	case errors.Is(err, errNearEnough):
		return nil
	case errors.Is(err, ErrInfeasible):
		c.tooSmall = max(c.tooSmall, radius)
		return nil
	}
	return cmp.Or(err, work.Ended(ctx), ErrWorkLimit)
}

func (c *centres) report() {
	now := Progress{Nodes: c.nodes, Elapsed: time.Since(c.began), LacksAnswer: c.best == nil}
	now.LowerBound = geo.Rounded(max(c.tooSmall, 0))
	if c.best != nil {
		now.Cost = geo.Rounded(c.radius)
	}
	c.options.Progress(now)
}
