package clique

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
)

// Picks is a local search for graphs that fall into large groups of mutual neighbours. It holds one vertex of every
// group, and mends the clashes between them, by the rule of Rosin's ULSA. A step is a few operations for each group.
var Picks = engine.Kind{
	Name: "picks", Role: engine.Improves,
	Suits: func(core *engine.Core) bool { return Kind.Suits(core) && core.IsUnicost() && isSparse(core.Matrix) },
	Start: func(core *engine.Core) engine.Engine {
		return &picker{core: core, random: rand.New(rand.NewPCG(core.Seed, 3))}
	},
}

// mostSettled is the most clashes at which it looks whether losing some picks leaves a better cover.
const mostSettled = 12

type picker struct {
	core    *engine.Core
	random  *rand.Rand
	groups  []group
	picked  []int32 // by group: a vertex
	bit     []uint8 // by vertex: its place in its group
	clashes [][2]int32
	step    int64
	useless bool
}

type group struct {
	members    []int32
	neighbours []uint64 // by vertex: the members that are its neighbours
	rivals     []int32  // the other groups with neighbours in this one
	moved      int64
}

// option is the members of a group that have the fewest neighbours among the picks.
type option struct {
	members uint64
	clashes int
}

func (p *picker) Run(_ engine.Turn, meter *work.Meter) {
	if p.groups == nil {
		p.useless = !p.begin(meter)
		return
	}
	for spare := p.spare(); !meter.Exhausted(); {
		if len(p.clashes) <= min(3*spare, mostSettled) {
			p.offerIfBetter(spare, meter)
			spare = p.spare()
		}
		p.useless = spare < 0 || len(p.clashes) == 0
		if p.useless {
			return
		}
		p.move(meter)
	}
}

// spare returns how many picks a better cover may lose.
func (p *picker) spare() int {
	mostTaken := min(max(p.core.Best.Cutoff()-1, -1)/max(p.core.Cost[0], 1), int64(p.core.NumCols()))
	return len(p.groups) - p.core.NumCols() + int(mostTaken)
}

func (p *picker) begin(meter *work.Meter) bool {
	g, n := graphOf(p.core.Matrix), p.core.NumCols()
	if !g.regroup(p.core.Entries(), meter) {
		return false
	}
	groupOf := make([]int32, n)
	p.bit = make([]uint8, n)
	for _, v := range matrix.Invert(nil, g.groups, n) {
		last := len(p.groups) - 1
		isApart := func(other int32) bool { return !g.neighbours[v].Has(other) }
		if last < 0 || slices.ContainsFunc(p.groups[last].members, isApart) {
			p.groups = append(p.groups, group{neighbours: make([]uint64, n)})
			p.picked = append(p.picked, v)
			last++
		}
		into := &p.groups[last]
		if len(into.members) == 64 {
			return false
		}
		groupOf[v], p.bit[v], into.members = int32(last), uint8(len(into.members)), append(into.members, v)
		for neighbour := range g.neighbours[v].All() {
			into.neighbours[neighbour] |= 1 << p.bit[v]
		}
	}
	for i := range int32(len(p.groups)) {
		one := &p.groups[i]
		for v, neighbours := range one.neighbours {
			if neighbours != 0 && groupOf[v] != i {
				one.rivals = append(one.rivals, groupOf[v])
			}
		}
		slices.Sort(one.rivals)
		one.rivals = slices.Compact(one.rivals)
		p.pick(i, p.picked[i])
	}
	meter.SpendEach(p.core.Entries(), 20)
	return true
}

// move mends a clash by the pick that has stood longer. If that adds clashes, the other may move instead, unless it
// just has.
func (p *picker) move(meter *work.Meter) {
	clash := p.clashes[p.random.IntN(len(p.clashes))]
	mover, other := clash[0], clash[1]
	if p.groups[other].moved < p.groups[mover].moved {
		mover, other = other, mover
	}
	best := p.bestOf(mover)
	if best.clashes > 0 && p.groups[other].moved != p.step || best.members == 0 {
		second := p.bestOf(other)
		ties := bits.OnesCount64(second.members)
		isTied := second.clashes == best.clashes && ties > 0
		if second.clashes < best.clashes || isTied && p.random.IntN(ties+bits.OnesCount64(best.members)) < ties {
			mover, best = other, second
		}
	}
	meter.Spend(40 + 3*len(p.groups[mover].rivals))
	p.step++
	if best.members == 0 {
		return
	}
	for skipped := p.random.IntN(bits.OnesCount64(best.members)); skipped > 0; skipped-- {
		best.members &= best.members - 1
	}
	p.groups[mover].moved = p.step
	p.pick(mover, p.groups[mover].members[bits.TrailingZeros64(best.members)])
}

// bestOf returns the best other members of a group, and by how many the clashes would grow. It counts in unary, a word
// for each number.
func (p *picker) bestOf(i int32) option {
	g, picked := &p.groups[i], p.picked
	var one, two, three, four, five uint64
	for _, rival := range g.rivals {
		neighbours := g.neighbours[picked[rival]]
		one, two, three, four, five = one|neighbours, two|one&neighbours, three|two&neighbours, four|three&neighbours,
			five|four&neighbours
	}
	own := uint64(1) << p.bit[picked[i]]
	others, best := (uint64(1)<<len(g.members)-1)&^own, option{}
	for _, atLeast := range [...]uint64{one, two, three, four, five, 0} {
		if atLeast&own != 0 {
			best.clashes--
		}
		if best.members == 0 {
			best.members = others &^ atLeast
			if best.members == 0 {
				best.clashes++
			}
		}
	}
	return best
}

func (p *picker) pick(i, v int32) {
	g, own := &p.groups[i], uint64(1)<<p.bit[v]
	p.picked[i] = v
	p.clashes = slices.DeleteFunc(p.clashes, func(clash [2]int32) bool { return clash[0] == i || clash[1] == i })
	for _, rival := range g.rivals {
		if g.neighbours[p.picked[rival]]&own != 0 {
			p.clashes = append(p.clashes, [2]int32{i, rival})
		}
	}
}

// offerIfBetter gives up the picks with the most clashes, if so many settle them all.
func (p *picker) offerIfBetter(spare int, meter *work.Meter) {
	var buffer [mostSettled][2]int32
	var losers [mostSettled]int32
	left, lost := append(buffer[:0], p.clashes...), losers[:0]
	for meter.Spend(4 * len(left) * len(left)); len(left) > 0; {
		worst, most := left[0][0], 0
		for _, clash := range left {
			for _, i := range clash {
				count := 0
				for _, other := range left {
					if other[0] == i || other[1] == i {
						count++
					}
				}
				if count > most {
					worst, most = i, count
				}
			}
		}
		if most*(spare-len(lost)) < len(left) {
			return
		}
		lost = append(lost, worst)
		left = slices.DeleteFunc(left, func(clash [2]int32) bool { return clash[0] == worst || clash[1] == worst })
	}
	kept := make([]bool, p.core.NumCols())
	for i, v := range p.picked {
		kept[v] = !slices.Contains(lost, int32(i))
	}
	p.core.Best.Offer(slices.DeleteFunc(matrix.Identity(len(kept)), func(v int32) bool { return kept[v] }))
	meter.Spend(p.core.Entries())
}

// Report claims nearly all the improvers' work if a better cover has to lose few picks.
func (p *picker) Report(progress engine.Progress) engine.Report {
	report := engine.Report{Done: p.useless}
	switch {
	case p.groups == nil && progress.Doubtful:
		report.Prospect = engine.Even
	case p.groups != nil && 8*p.spare() <= len(p.groups):
		report.Prospect = engine.Specialist
	case p.groups != nil:
		report.Prospect = engine.Unlikely
	}
	return report
}

func (p *picker) Follow(*engine.Core) bool { return false }

func (p *picker) Close() engine.Counts { return engine.Counts{"steps": p.step} }
