package minic

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/minic-solver/minic/internal/problem/verify"
)

// coverMaker checks the covers of a matrix, and puts them in the user's terms.
type coverMaker struct {
	*task
	stream  *verify.Stream // or nil
	covered int64          // by each cover that it passes
	sets    []int
	marks   []uint64 // by set, if they are few enough to be sorted so
	slab    []int    // storage for the covers to come
	last    Cover
}

func newCoverMaker(t *task) *coverMaker {
	const fewSets = 1024
	c := &coverMaker{task: t, stream: verify.NewStream(t.Asked, t.Uncoverable), covered: t.TotalWeight()}
	for _, element := range t.Uncoverable {
		c.covered -= t.Weight(element)
	}
	if t.Problem.Sets.Len() <= fewSets {
		c.marks = make([]uint64, (t.Problem.Sets.Len()+63)/64)
	}
	c.last = Cover{asked: t.Asked}
	return c
}

func (c *coverMaker) make(cols []int32) (Cover, error) {
	if c.stream == nil {
		taken := c.Cover(cols)
		choice, fault := c.check(taken)
		sets, counts := c.Tally(taken)
		return c.coverOf(sets, counts, choice.Cost, choice.Covered), fault
	}
	cost := c.Paid
	c.sets = append(c.sets[:0], c.Included...)
	for _, col := range cols {
		c.sets = append(c.sets, int(c.Sets[col]))
		cost += c.Cost(int(c.Sets[col]))
	}
	if !c.stream.IsCover(c.sets) {
		return Cover{}, errors.New("internal error in an answer: it breaks a need or a most")
	}
	return c.coverOf(c.sorted(), nil, cost, c.covered), nil
}

func (c *coverMaker) coverOf(sets, counts []int, cost, covered int64) Cover {
	if cost != c.last.cost || covered != c.last.covered {
		c.last.cost, c.last.covered = cost, covered
		c.last.Cost, c.last.Covered = c.Scale.Float(cost), c.Weights.Scale.Float(covered)
	}
	cover := c.last
	cover.Sets, cover.Counts = sets, counts
	return cover
}

// sorted returns the sets at hand in storage of their own.
func (c *coverMaker) sorted() []int {
	const slabSets = 1024
	size := len(c.sets)
	if len(c.slab) < size || c.slab == nil {
		c.slab = make([]int, max(size, slabSets))
	}
	sets := c.slab[:0:size]
	c.slab = c.slab[size:]
	if c.marks == nil {
		sets = append(sets, c.sets...)
		slices.Sort(sets)
		return sets
	}
	for _, set := range c.sets {
		c.marks[set>>6] |= 1 << (set & 63)
	}
	for word, rest := range c.marks {
		for c.marks[word] = 0; rest != 0; rest &= rest - 1 {
			sets = append(sets, 64*word+bits.TrailingZeros64(rest))
		}
	}
	return sets
}
