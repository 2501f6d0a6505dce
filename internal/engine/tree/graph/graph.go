// Package graph searches small unicost problems whose rows all have two columns.
//
// Such a problem is a graph, and the columns left out of a cover are an
// independent set. That has at most one vertex of each clique, so few cliques
// that hold all the vertices bound it. A vertex outside them adds nothing if
// choosing it would, by unit propagation, empty one of them. This is the
// reasoning of Li and Quan's MaxCLQ, on bitsets as San Segundo uses them.
package graph

import (
	"math/bits"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// MaxVertices is the most free columns that a problem may have.
const MaxVertices = 256

// set is a struct and not an array, so that it stays in registers.
type set struct{ a, b, c, d uint64 }

func (s set) and(t set) set     { return set{s.a & t.a, s.b & t.b, s.c & t.c, s.d & t.d} }
func (s set) or(t set) set      { return set{s.a | t.a, s.b | t.b, s.c | t.c, s.d | t.d} }
func (s set) without(t set) set { return set{s.a &^ t.a, s.b &^ t.b, s.c &^ t.c, s.d &^ t.d} }
func (s set) isEmpty() bool     { return s.a|s.b|s.c|s.d == 0 }

func (s set) count() int {
	return bits.OnesCount64(s.a) + bits.OnesCount64(s.b) + bits.OnesCount64(s.c) + bits.OnesCount64(s.d)
}

// first returns the least member of a set that is not empty.
func (s set) first() uint8 {
	word, base := s.d, 192
	if s.c != 0 {
		word, base = s.c, 128
	}
	if s.b != 0 {
		word, base = s.b, 64
	}
	if s.a != 0 {
		word, base = s.a, 0
	}
	return uint8(base + bits.TrailingZeros64(word))
}

// Solver reuses its storage. The zero value is ready.
type Solver struct {
	only       [MaxVertices]set // each vertex alone
	neighbours [MaxVertices]set
	meter      *work.Meter
	cliques
}

// RulesOut reports whether it can show, within the meter's allowance, that no so
// many free columns cover the open rows of a residual. Those rows must each have
// two free columns. It ignores cuts.
func (s *Solver) RulesOut(r *matrix.Residual, most int, meter *work.Meter) bool {
	cols := r.AppendCols(nil, matrix.Free)
	for v := range s.only {
		var words [4]uint64
		words[v/64] = 1 << (v % 64)
		s.only[v] = set{words[0], words[1], words[2], words[3]}
	}
	all := s.load(r, cols)

	// Vertices of high degree go last, where they are branched on.
	ordered := make([]int32, 0, len(cols))
	for left := all; !left.isEmpty(); {
		top, topDegree := uint8(0), -1
		for rest := left; !rest.isEmpty(); rest = rest.without(s.only[rest.first()]) {
			if degree := s.neighbours[rest.first()].and(left).count(); degree > topDegree {
				top, topDegree = rest.first(), degree
			}
		}
		ordered, left = append(ordered, cols[top]), left.without(s.only[top])
	}
	slices.Reverse(ordered)
	s.load(r, ordered)
	s.meter = meter
	meter.Spend(2*r.Entries() + 3*len(cols)*len(cols))
	return s.rulesOut(all, len(cols)-most)
}

// load makes the columns the vertices, in order, and returns them all.
func (s *Solver) load(r *matrix.Residual, cols []int32) (all set) {
	vertexOf := matrix.Invert(nil, cols, r.NumCols())
	for v, col := range cols {
		s.neighbours[v], all = set{}, all.or(s.only[v])
		for _, row := range r.Cols.At(col) {
			if !r.IsOpen(row) || int(row) >= r.OwnRows() {
				continue
			}
			for _, other := range r.Rows.At(row) {
				if other != col && r.IsFree(other) {
					s.neighbours[v] = s.neighbours[v].or(s.only[vertexOf[other]])
				}
			}
		}
	}
	return all
}

// rulesOut reports whether the vertices are shown to hold no independent set of the wanted size.
func (s *Solver) rulesOut(vertices set, wanted int) bool {
	if wanted <= 0 || s.meter.Exhausted() {
		return false
	}
	branching := s.unbounded(vertices, wanted-1)
	// A set that is large enough has some of these. Its last one is v.
	for vertices = vertices.without(branching); !branching.isEmpty(); {
		v := branching.first()
		if !s.rulesOut(vertices.without(s.neighbours[v]), wanted-1) {
			return false
		}
		vertices, branching = vertices.or(s.only[v]), branching.without(s.only[v])
	}
	return true
}
