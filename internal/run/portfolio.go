package run

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// member is an engine at work.
type member struct {
	engine.Engine
	kind   *engine.Kind
	core   *core // that it began on
	report engine.Report
	used   work.Units
	pass   float64 // its work so far, with each turn's divided by its share then

	lateGain, lateWork float64 // of an improver
	usedAtGain         work.Units

	finds   atomic.Int64
	account Account
}

func (h *member) isActive() bool { return !h.report.Done && h.report.Prospect != engine.Waiting }

// shareOf is the one rule for shares: each step of prospect is worth so many times the work.
func shareOf(prospect engine.Prospect) float64 {
	const step = 6
	return math.Pow(step, float64(prospect-engine.Even))
}

// run gives the engine a turn, and returns the work that it took.
func (h *member) run(turn engine.Turn, meter *work.Meter) work.Units {
	began, before := time.Now(), meter.Used()
	turn.Own = h.used
	h.Run(turn, meter)
	h.used, h.account.Time = h.used+meter.Used()-before, h.account.Time+time.Since(began)
	return meter.Used() - before
}

// portfolio is engines that take turns, so that each gets work in proportion to its share.
// The one with the lowest pass is next, as in Waldspurger and Weihl's stride scheduling.
type portfolio struct {
	members []*member
	clock   float64 // the lowest pass. A newcomer starts there, and waiting earns nothing
	seed    uint64
	thread  int
	// What the kinds were last tried on. They are tried again when that changes.
	startedFor occasion
}

type occasion struct {
	core    *core
	settled bool
}

func (c *portfolio) find(kind *engine.Kind) *member {
	for _, h := range c.members {
		if h.kind == kind {
			return h
		}
	}
	return nil
}

func (h *member) isSpecialist() bool { return h.isActive() && h.report.Prospect >= engine.Specialist }

func (h *member) finishesAlone() bool { return h.isSpecialist() && h.report.IsFinishing }

func (h *member) usesThreads() bool { return h.kind.Role != engine.Proves }

func (c *portfolio) hasSpecialist() bool {
	return slices.ContainsFunc(c.members, (*member).isSpecialist)
}

// queue returns the engines that want work, the next first.
func (c *portfolio) queue() []*member {
	active := make([]*member, 0, len(c.members))
	for _, h := range c.members {
		h.pass = max(h.pass, c.clock)
		if h.isActive() {
			active = append(active, h)
		}
	}
	slices.SortStableFunc(active, func(a, b *member) int { return cmp.Compare(a.pass, b.pass) })
	return active
}

// favour books an improver's turn, and returns by how much its share is multiplied. Work so moves to
// whichever has lately gained most for its work. Each better cover halves what is remembered,
// and a leader that has since had as much work again without a gain is one no longer.
func (c *portfolio) favour(h *member, gain int64, used work.Units) float64 {
	const leaderFavour = 6
	h.lateGain, h.lateWork = h.lateGain+float64(gain), h.lateWork+float64(used)
	if gain > 0 {
		h.usedAtGain = h.used
	}
	isLeader := h.lateGain > 0 && h.used <= 2*h.usedAtGain
	for _, other := range c.members {
		isLeader = isLeader && h.lateGain*other.lateWork >= other.lateGain*h.lateWork
	}
	for i := 0; i < len(c.members) && gain > 0; i++ {
		c.members[i].lateGain, c.members[i].lateWork = c.members[i].lateGain/2, c.members[i].lateWork/2
	}
	if isLeader {
		return leaderFavour
	}
	return 1
}

// advanceClock moves the clock on, once turns have been charged.
func (c *portfolio) advanceClock() {
	if queue := c.queue(); len(queue) > 0 {
		c.clock = queue[0].pass
	}
}

// startEngines starts each engine that a portfolio should have, and lacks.
func (p *part) startEngines(c *portfolio, wanted func(*engine.Kind) bool) {
	now := occasion{p.core, p.pricing.settled}
	if c.startedFor == now {
		return
	}
	c.startedFor = now
	for _, kind := range p.config.Engines {
		if !wanted(kind) || c.find(kind) != nil || kind.NeedsPrices && !p.pricing.settled {
			continue
		}
		h := &member{kind: kind, core: p.core, pass: c.clock}
		if view := p.viewOf(p.core, c, h); kind.Serves(view) {
			h.Engine = kind.Start(view)
			c.members = append(c.members, h)
			p.poll(c, h)
		}
	}
	rank := func(h *member) uint { return uint(slices.Index(p.config.Engines, h.kind)) } // pricing comes last
	slices.SortFunc(c.members, func(a, b *member) int { return cmp.Compare(rank(a), rank(b)) })
}

// viewOf returns a core as an engine is to see it.
func (p *part) viewOf(core *core, c *portfolio, h *member) *engine.Core {
	view := &engine.Core{
		Matrix: core.Matrix, Knowledge: core.known, Best: core.best.Crediting(&h.finds), Witness: core.witness.Copy(),
		Seed: c.seed, Thread: c.thread, Proof: core.proof,
	}
	if !p.config.nested {
		view.Solve = solvePiece
	}
	if !p.config.nested && !p.config.delegated {
		view.Delegate = func(job engine.Job) engine.Delegate { return p.config.delegate(job, core.Matrix.IsPlain()) }
	}
	return view
}

// poll asks an engine for its report. If its share has risen, its wait for the next turn shrinks to match.
func (p *part) poll(c *portfolio, h *member) {
	progress := p.progress()
	progress.Own, progress.Bound = h.used, h.core.ProjectCost(p.bound)
	before := h.report.Prospect
	h.report = h.Report(progress)
	hasRisen := before != engine.Waiting && h.report.Prospect > before
	if hasRisen && h.pass > c.clock {
		h.pass = c.clock + (h.pass-c.clock)*shareOf(before)/shareOf(h.report.Prospect)
	}
}

// closeEngines closes some of a portfolio's engines.
func (p *part) closeEngines(c *portfolio, chosen func(*member) bool) {
	c.members = slices.DeleteFunc(c.members, func(h *member) bool {
		if !chosen(h) {
			return false
		}
		p.pastNodes += h.report.Nodes
		h.account.Name = h.kind.Name
		h.account.Nodes = h.report.Nodes
		h.account.Covers = h.finds.Load()
		h.account.Counts = h.Close()
		if h.used > 0 {
			p.config.Ledger.Record(h.account)
		}
		return true
	})
}
