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

// centres is that search.
type centres struct {
	*model.Problem
	ruler   *geo.Ruler
	options *Options
	most    int

	wanted, asked []int // the elements that count, and those that have been asked for
	best          []int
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

// search halves the range for as long as short runs decide. Only the radius just below the best needs a proof.
func (c *centres) search(ctx context.Context) error {
	const shortRun, narrow = 100 * time.Millisecond, 1.002
	if _, err := c.try(ctx, math.MaxFloat64, 0); c.best == nil && err == nil {
		return &LimitError{reason: fmt.Sprintf("at no radius do %d of the allowed sets cover everything", c.most)}
	} else if c.best == nil {
		return err
	}
	for undecided := 0.0; !c.isEnough() && ctx.Err() == nil; {
		radius, limit := (max(undecided, c.tooSmall)+c.radius)/2, shortRun
		if radius*narrow > c.radius {
			radius, limit = c.below(), c.options.WorkLimit
		}
		isDecided, err := c.try(ctx, radius, limit)
		switch {
		case err != nil && !errors.Is(err, ErrWorkLimit) && !errors.Is(err, ctx.Err()):
			return err
		case !isDecided && limit != shortRun:
			return nil
		case !isDecided:
			undecided = radius
		}
	}
	return nil
}

// try looks for a choice within a radius.
func (c *centres) try(ctx context.Context, radius float64, limit time.Duration) (isDecided bool, err error) {
	solver := NewSolver(seal(&model.Problem{Sets: model.Numbered(c.Sets.Len(), 1)}))
	for _, element := range c.asked {
		solver.growing.AddFound(c.ruler.Holders(element, radius))
	}
	o := c.options
	r := &rounds{Solver: solver, ceiling: int64(c.most) + 1, options: Options{
		Threads: o.Threads, Seed: o.Seed, Include: o.Include, Exclude: o.Exclude, Start: c.best, WorkLimit: limit,
		NoSymmetry: o.NoSymmetry, Engines: o.Engines,
	}}
	r.oracle = func(chosen []int) ([][]int32, error) { return c.farthest(chosen, radius), nil }
	if o.Progress != nil {
		r.options.Progress = func(Progress) { c.report() }
	}
	result, err := r.solve(ctx)
	c.nodes += result.Nodes
	if errors.Is(err, ErrInfeasible) {
		c.tooSmall = max(c.tooSmall, radius)
		return true, nil
	}
	return c.radius <= radius, cmp.Or(err, work.Ended(ctx))
}

func (c *centres) report() {
	now := Progress{Nodes: c.nodes, Elapsed: time.Since(c.began), LacksAnswer: c.best == nil}
	now.LowerBound = geo.Rounded(max(c.tooSmall, 0))
	if c.best != nil {
		now.Cost = geo.Rounded(c.radius)
	}
	c.options.Progress(now)
}

// farthest returns, for each of some sets, the farthest of the elements that it is nearest to, if that is beyond a
// radius.
func (c *centres) farthest(chosen []int, radius float64) (missed [][]int32) {
	type reach struct {
		element  int
		distance float64
	}
	worst, own := map[int]reach{}, 0.0
	for _, element := range c.wanted {
		nearest, distance := matrix.Gone, math.Inf(1)
		if len(chosen) > 0 {
			nearest, distance = c.ruler.Nearest(chosen, element)
		}
		own = max(own, distance)
		if distance > max(worst[nearest].distance, radius) {
			worst[nearest] = reach{element, distance}
		}
	}
	if len(chosen) <= c.most && own < c.radius {
		c.best, c.radius = append([]int{}, chosen...), own
	}
	for _, set := range append(chosen, matrix.Gone) {
		if far, isMissed := worst[set]; isMissed {
			missed = append(missed, c.ruler.Holders(far.element, radius))
			if !slices.Contains(c.asked, far.element) {
				c.asked = append(c.asked, far.element)
			}
		}
	}
	return missed
}
