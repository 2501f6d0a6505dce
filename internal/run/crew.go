package run

import (
	"cmp"
	"slices"
	"sync/atomic"
	"time"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// hire is an engine at work.
type hire struct {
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

func (h *hire) isActive() bool { return !h.report.Done && h.report.Share > 0 }

// run gives the engine a turn, and returns the work that it took.
func (h *hire) run(turn engine.Turn, meter *work.Meter) work.Units {
	began, before := time.Now(), meter.Used()
	turn.Own = h.used
	h.Run(turn, meter)
	h.used, h.account.Time = h.used+meter.Used()-before, h.account.Time+time.Since(began)
	return meter.Used() - before
}

// crew is engines that take turns, so that each gets work in proportion to its share.
// The one with the lowest pass is next, as in Waldspurger and Weihl's stride scheduling.
type crew struct {
	hires  []*hire
	clock  float64 // the lowest pass. A newcomer starts there, and waiting earns nothing
	seed   uint64
	thread int
	// What the kinds were last tried on. They are tried again when that changes.
	staffedFor staffing
}

type staffing struct {
	core    *core
	settled bool
}

func (c *crew) find(kind *engine.Kind) *hire {
	for _, h := range c.hires {
		if h.kind == kind {
			return h
		}
	}
	return nil
}

func (h *hire) claimsSole() bool { return h.isActive() && h.report.Share >= engine.SoleShare }

func (h *hire) finishesAlone() bool { return h.claimsSole() && h.report.IsFinishing }

func (h *hire) usesThreads() bool { return h.kind.Role == engine.Branches || h.claimsSole() }

func (c *crew) hasSoleClaim() bool { return slices.ContainsFunc(c.hires, (*hire).claimsSole) }

// queue returns the engines that want work, the next first.
func (c *crew) queue() []*hire {
	active := make([]*hire, 0, len(c.hires))
	for _, h := range c.hires {
		if h.pass = max(h.pass, c.clock); h.isActive() {
			active = append(active, h)
		}
	}
	slices.SortStableFunc(active, func(a, b *hire) int { return cmp.Compare(a.pass, b.pass) })
	return active
}

// favour books an improver's turn, and returns by how much its share is multiplied. Work so moves to
// whichever has lately gained most for its work. Each better cover halves what is remembered,
// and a leader that has since had as much work again without a gain is one no longer.
func (c *crew) favour(h *hire, gain int64, used work.Units) float64 {
	const leaderFavour = 6
	h.lateGain, h.lateWork = h.lateGain+float64(gain), h.lateWork+float64(used)
	if gain > 0 {
		h.usedAtGain = h.used
	}
	isLeader := h.lateGain > 0 && h.used <= 2*h.usedAtGain
	for _, other := range c.hires {
		isLeader = isLeader && h.lateGain*other.lateWork >= other.lateGain*h.lateWork
	}
	for i := 0; i < len(c.hires) && gain > 0; i++ {
		c.hires[i].lateGain, c.hires[i].lateWork = c.hires[i].lateGain/2, c.hires[i].lateWork/2
	}
	if isLeader {
		return leaderFavour
	}
	return 1
}

// wind moves the clock on, once turns have been charged.
func (c *crew) wind() {
	if queue := c.queue(); len(queue) > 0 {
		c.clock = queue[0].pass
	}
}

// staff starts each engine that a crew should have, and lacks.
func (p *part) staff(c *crew, wanted func(*engine.Kind) bool) {
	now := staffing{p.core, p.pricing.settled}
	if c.staffedFor == now {
		return
	}
	c.staffedFor = now
	for _, kind := range p.config.Engines {
		if !wanted(kind) || c.find(kind) != nil || kind.NeedsPrices && !p.pricing.settled {
			continue
		}
		h := &hire{kind: kind, core: p.core, pass: c.clock}
		if view := p.viewOf(p.core, c, h); kind.Serves(view) {
			h.Engine = kind.Start(view)
			c.hires = append(c.hires, h)
			p.hear(c, h)
		}
	}
	rank := func(h *hire) uint { return uint(slices.Index(p.config.Engines, h.kind)) } // pricing comes last
	slices.SortFunc(c.hires, func(a, b *hire) int { return cmp.Compare(rank(a), rank(b)) })
}

// viewOf returns a core as an engine is to see it.
func (p *part) viewOf(core *core, c *crew, h *hire) *engine.Core {
	view := &engine.Core{
		Matrix: core.Matrix, Knowledge: core.known, Best: core.best.Crediting(&h.finds), Witness: core.witness.Copy(),
		Seed: c.seed, Thread: c.thread, Miniature: p.config.Miniature,
	}
	if !p.config.nested {
		view.Solve = solvePiece
	}
	if !p.config.nested && !p.config.delegated {
		view.Delegate = func(job engine.Job) engine.Delegate { return p.config.delegate(job, core.Matrix.IsPlain()) }
	}
	return view
}

// hear asks an engine for its report. If its share has risen, its wait for the next turn shrinks to match.
func (p *part) hear(c *crew, h *hire) {
	progress := p.progress()
	progress.Own, progress.Bound = h.used, h.core.ProjectCost(p.bound)
	before := h.report.Share
	if h.report = h.Report(progress); before > 0 && h.report.Share > before && h.pass > c.clock {
		h.pass = c.clock + (h.pass-c.clock)*before/h.report.Share
	}
}

// dismiss closes some of a crew's engines.
func (p *part) dismiss(c *crew, chosen func(*hire) bool) {
	c.hires = slices.DeleteFunc(c.hires, func(h *hire) bool {
		if !chosen(h) {
			return false
		}
		p.pastNodes += h.report.Nodes
		h.account.Name, h.account.Nodes, h.account.Covers, h.account.Counts = h.kind.Name, h.report.Nodes, h.finds.Load(), h.Close()
		if h.used > 0 {
			p.config.Ledger.Record(h.account)
		}
		return true
	})
}
