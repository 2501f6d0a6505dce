package enumerate

import (
	"math"
	"slices"
)

// harvest is what one thread has found since the last slice of work ended.
type harvest struct {
	*job
	tally  Tally // when covers are only counted
	covers batch
	_      [64]byte // keeps the next thread's off this cache line
}

// batch is some covers, end to end.
type batch struct {
	cols []int32
	ends []int
}

func (b *batch) at(i int) []int32 {
	if i == 0 {
		return b.cols[:b.ends[0]:b.ends[0]]
	}
	return b.cols[b.ends[i-1]:b.ends[i]:b.ends[i]]
}

func (h *harvest) add(cover []int32) {
	if h.visit != nil {
		h.covers.cols = append(h.covers.cols, cover...)
		h.covers.ends = append(h.covers.ends, len(h.covers.cols))
		return
	}
	found := one(h.CostOf(cover))
	for i := 0; i < len(cover) && h.ways != nil; i++ {
		found.count = found.count.times(number{small: uint64(h.ways[cover[i]])})
	}
	h.tally.add(found)
}

// workToKeep returns what a cover of so many columns is charged. For one that is listed, that is far more than it
// takes, so that a slice's covers stay in the cache.
func (j *job) workToKeep(columns int) int {
	const perListedColumn = 200
	if j.visit == nil {
		return columns
	}
	return perListedColumn * min(columns, math.MaxInt32/64/perListedColumn)
}

// isIrredundant reports whether a cover needs each of its columns.
func (j *job) isIrredundant(cover []int32) bool {
	return len(j.Irredundant(slices.Clone(cover))) == len(cover)
}
