package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// defaultHeadStart is the work that a coordinator does alone. It settles easy problems, and leaves the workers a small
// core and a good cover.
const defaultHeadStart = 1000 * work.Millisecond

// Coordinator solves with the workers of a server.
type Coordinator struct {
	*Server
	Replicas int // or 0 for as many as the search has, and 1 for a new one
	// Observe, if not nil, is called before each report of progress, once the workers have taken over.
	Observe func(workers, subproblems int)

	headStart work.Units
}

// coordination is one call of Solve.
type coordination struct {
	*Coordinator
	goal
	config run.Config
	search searchID

	ledger    *ledger
	start     []int32 // a whole cover from elsewhere, which reduction may have ruled out
	startCost int64
	nodes     int64
	roster    *roster
	footing   footing
}

// Solve is that of a run.Backend. It goes on with the search for this problem that the server holds, if there
// is one. If the context ends first, the search stays there; otherwise it is cleared. An error may come with the cover
// so far.
func (c *Coordinator) Solve(ctx context.Context, m *matrix.Matrix, config run.Config) ([]int32, run.Standing, error) {
	call := &coordination{Coordinator: c, goal: goalOf(m, config.Question), config: config}
	return call.solve(ctx)
}

func (c *Coordinator) headStartWork() work.Units { return cmp.Or(c.headStart, defaultHeadStart) }

func (c *coordination) solve(ctx context.Context) ([]int32, run.Standing, error) {
	config := &c.config
	c.search = c.identify(config)
	var err error
	c.roster, err = c.watchWorkers(c.search)
	if err != nil {
		return nil, run.Standing{}, err
	}
	defer c.roster.close()
	if err := c.rejoin(ctx); err != nil && !isMissing(err) && ctx.Err() == nil {
		return nil, run.Standing{}, fmt.Errorf("%s: %w", c.name, err)
	}
	isNew := c.ledger == nil
	if isNew {
		cover, standing, state := c.beginAlone(ctx)
		if state == nil || ctx.Err() != nil || state.LacksCover() || c.config.IsEnough(standing) {
			return cover, standing, nil
		}
		p, err := newPlan(c.goal, state, config)
		if err != nil {
			return cover, standing, err
		}
		c.ledger, c.nodes = newLedger(p), standing.Nodes
	}
	c.consider(config.Start)
	if config.Resume != nil {
		c.consider(config.Resume.Cover())
	}
	c.consider(c.ledger.State.Start)
	c.footing = footing{replicas: c.Replicas, isChosen: c.Replicas > 0, planBytes: len(c.ledger.stored)}
	own := c.ledger.id
	err = c.supervise(ctx)
	if config.Save != nil {
		config.Save(c.ledger.state, true)
	}
	if c.isDone() {
		err = nil
		c.clearServer()
	} else if err != nil && isNew && !c.holdsPlanOtherThan(own) {
		c.clearServer()
	}
	return c.best(), c.standing(), err
}

// holdsPlanOtherThan reports whether another coordinator has begun the same search meanwhile.
func (c *coordination) holdsPlanOtherThan(own planID) bool {
	st, err := c.openStore(context.Background(), c.search)
	if err != nil {
		return false
	}
	id, _ := st.planID(context.Background())
	return id != "" && id != own
}

// beginAlone runs the usual engines for a head start. The state is nil if they were stopped before they had one.
func (c *coordination) beginAlone(ctx context.Context) (cover []int32, standing run.Standing, state *checkpoint.State) {
	config := c.config
	config.HandOverAfter = c.headStartWork()
	config.Save = func(current func() *checkpoint.State, isLast bool) {
		if isLast {
			state = current()
		}
		if c.config.Save != nil {
			c.config.Save(current, isLast)
		}
	}
	cover, standing = run.Solve(ctx, c.matrix, config)
	return cover, standing, state
}

// rejoin takes up the search that the server holds.
func (c *coordination) rejoin(ctx context.Context) error {
	st, err := c.openStore(ctx, c.search)
	if err != nil {
		return err
	}
	id, err := st.planID(ctx)
	if err != nil {
		return err
	}
	p, err := st.loadPlan(ctx, id)
	if err != nil {
		return err
	}
	if !p.equals(c.goal) {
		return fmt.Errorf("%w: bucket %s: %w", errBadPlan, c.search.bucket(), errMisfit)
	}
	p.goal = c.goal
	stored, err := st.getObject(ctx, snapshotName)
	if err != nil && !isMissing(err) {
		return err
	}
	if c.ledger != nil {
		c.consider(c.ledger.cover())
	}
	c.ledger = newLedger(p)
	if stored != nil {
		saved := new(snapshot)
		if err := cmp.Or(decode(stored, saved, maxObjectBytes), c.ledger.restore(saved)); err != nil {
			c.warn("the search starts over, since its ledger on the server cannot be used: %v", err)
		}
	}
	return nil
}

func (c *coordination) consider(cols []int32) {
	if len(cols) > 0 && c.isMetBy(cols) && (c.start == nil || c.costOf(cols) < c.startCost) {
		c.start, c.startCost = slices.Clone(cols), c.costOf(cols)
	}
}

func (c *coordination) best() []int32 {
	if cost, _ := c.ledger.totals(); c.start != nil && c.startCost < cost {
		return c.start
	}
	return c.ledger.cover()
}

func (c *coordination) standing() run.Standing {
	cost, bound := c.ledger.totals()
	if c.start != nil {
		cost = min(cost, c.startCost)
	}
	standing := run.Standing{Cost: c.config.Offset + cost, Bound: c.config.Offset + bound, Nodes: c.nodes}
	if !c.matrix.IsPlain() {
		standing.Used = c.matrix.UsedBy(c.matrix.WithMisses(c.best()))
	}
	return standing
}

func (c *coordination) isDone() bool {
	// With no task left, what remains of the gap is slack that was allowed when it was shared out.
	return c.config.IsEnough(c.standing()) || len(c.ledger.tasks) == 0
}

func (c *coordination) showProgress() {
	if c.Observe != nil {
		c.Observe(c.roster.count(), c.ledger.subproblems())
	}
	if c.config.Save != nil {
		c.config.Save(c.ledger.state, false)
	}
	if c.config.Report != nil {
		c.config.Report(c.standing())
	}
}

// supervise runs one session after another, until the search is done or the context ends. A server that
// refuses the first is an error. Later faults are waited out, since the ledger can restore all that the server holds.
func (c *coordination) supervise(ctx context.Context) error {
	for established, warned := false, ""; ; {
		s := &session{coordination: c}
		err := s.run(ctx)
		established = established || s.established
		switch {
		case err == nil || ctx.Err() != nil:
			return nil
		case !established && c.refusal(err) != nil:
			return fmt.Errorf("%s refuses the search: %w", c.name, c.refusal(err))
		case c.closed() != nil:
			c.warn("%v; the search stops here", c.closed())
			return nil
		case c.conn.IsConnected() && !errors.Is(err, errReconnected) && err.Error() != warned:
			warned = err.Error()
			c.warn("%s: %v; trying again", c.name, err)
		}
		for waiting := true; waiting; waiting = !c.conn.IsConnected() && c.closed() == nil {
			c.showProgress()
			if !pause(ctx, c.tick/4) {
				return nil
			}
		}
	}
}

func (c *coordination) clearServer() {
	if err := c.clear(context.Background(), c.search); err != nil {
		c.warn("could not clear the search from %s: %v; 'minic searches --abandon %s' does that", c.name, err, c.search)
	}
}
