package treewidth

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/unionfind"
	"github.com/minic-solver/minic/internal/base/work"
)

// maxWidth is the most rows on a region's boundary: a word of bits.
const maxWidth = 64

// fewRegions is how many a row may join before comparing their pairs outweighs the rest of its work.
const fewRegions = 8

// edge is a row on a boundary.
type edge struct {
	row     int32
	outside int32 // how many of its columns the region lacks
}

// region is a set of columns: one alone, or two regions together.
type region struct {
	left, right int32  // or −1
	boundary    []edge // the rows that it shares with columns outside it, ascending
}

// plan is a forest of regions. The first are the columns, in order, and each other comes after its parts.
type plan struct {
	regions []region
	effort  float64 // an estimate of the work
}

// By the rows on a boundary: about how many states its table has, and the work to sift them out.
var statesAt, siftingAt = powers(1, 1.32), powers(250, 1.46)

func powers(first, factor float64) (table [maxWidth + 1]float64) {
	for width := range table {
		table[width], first = first, first*factor
	}
	return table
}

func joinEffort(left, right, joined []edge) float64 {
	const perPair = 0.25
	return float64(perPair*statesAt[len(left)]*statesAt[len(right)]) + siftingAt[len(joined)]
}

func leavesOf(m *matrix.Matrix) *plan {
	p, edges := &plan{regions: make([]region, m.NumCols(), 2*m.NumCols())}, make([]edge, 0, m.Entries())
	for col := range p.regions {
		for _, row := range m.Cols.At(int32(col)) {
			edges = append(edges, edge{row, m.Rows.Size(row) - 1})
		}
		p.regions[col], edges = region{-1, -1, slices.Clip(edges)}, edges[len(edges):]
	}
	return p
}

// join adds a region, unless its boundary would be too long.
func (p *plan) join(left, right int32, m *matrix.Matrix) bool {
	a, b := p.regions[left].boundary, p.regions[right].boundary
	boundary := joinBoundaries(nil, a, b, m)
	if len(boundary) > maxWidth {
		return false
	}
	p.regions, p.effort = append(p.regions, region{left, right, boundary}), p.effort+joinEffort(a, b, boundary)
	return true
}

// planOf makes some joins. It returns nil unless they are a whole plan, which leaves no row shared by two regions.
func planOf(m *matrix.Matrix, joins [][2]int32) *plan {
	p, isPart := leavesOf(m), make([]bool, m.NumCols()+len(joins))
	for _, parts := range joins {
		for _, part := range parts {
			if part < 0 || int(part) >= len(p.regions) || isPart[part] {
				return nil
			}
			isPart[part] = true
		}
		if !p.join(parts[0], parts[1], m) {
			return nil
		}
	}
	for i, r := range p.regions {
		if !isPart[i] && slices.ContainsFunc(r.boundary, func(e edge) bool { return e.outside > 0 }) {
			return nil
		}
	}
	return p
}

// planBy joins, for each row in turn, the regions that have it. It returns nil if there is no order, a boundary gets
// too long, or the task is abandoned.
func planBy(m *matrix.Matrix, order []int32, task *work.Task) *plan {
	if order == nil {
		return nil
	}
	p, classes, regionOf := leavesOf(m), unionfind.New(m.NumCols()), matrix.Identity(m.NumCols())
	for _, row := range order {
		var bucket []int32
		cols := m.Rows.At(row)
		for _, col := range cols {
			if r := regionOf[classes.Find(col)]; !slices.Contains(bucket, r) {
				bucket = append(bucket, r)
			}
		}
		if !task.SpendEach(len(cols), 300) {
			return nil
		}
		for len(bucket) > 1 {
			if len(bucket) > fewRegions && !task.Spend(40*len(bucket)*len(bucket)) {
				return nil
			}
			p.cheapestPairLast(bucket, m)
			if !p.join(bucket[len(bucket)-2], bucket[len(bucket)-1], m) {
				return nil
			}
			bucket = append(bucket[:len(bucket)-2], int32(len(p.regions)-1))
		}
		for _, col := range cols {
			regionOf[classes.Union(cols[0], col)] = bucket[0]
		}
	}
	return p
}

// cheapestPairLast moves to the end the two regions whose union has the shortest boundary.
func (p *plan) cheapestPairLast(bucket []int32, m *matrix.Matrix) {
	var buffer [2 * maxWidth]edge
	first, second, shortest := 0, 1, math.MaxInt
	for j := 1; j < len(bucket) && len(bucket) > 2; j++ {
		for i := range j {
			length := len(joinBoundaries(buffer[:], p.regions[bucket[i]].boundary, p.regions[bucket[j]].boundary, m))
			if length < shortest {
				first, second, shortest = i, j, length
			}
		}
	}
	last := len(bucket) - 1
	bucket[second], bucket[last] = bucket[last], bucket[second]
	bucket[first], bucket[last-1] = bucket[last-1], bucket[first]
}

// joinBoundaries merges two in a buffer, less the rows that no third region holds.
func joinBoundaries(buffer, a, b []edge, m *matrix.Matrix) []edge {
	joined := slices.Grow(buffer[:0], len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].row < b[0].row:
			joined, a = append(joined, a[0]), a[1:]
		case b[0].row < a[0].row:
			joined, b = append(joined, b[0]), b[1:]
		default:
			if outside := a[0].outside + b[0].outside - m.Rows.Size(a[0].row); outside > 0 {
				joined = append(joined, edge{a[0].row, outside})
			}
			a, b = a[1:], b[1:]
		}
	}
	return append(append(joined, a...), b...)
}
