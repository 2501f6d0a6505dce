package proof

import (
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Pairs are the rows of two columns, as a graph.
type Pairs struct {
	cols   int
	dense  []Fact
	sparse map[[2]int32]Fact
}

// Pairs returns those of a plain matrix.
func (v *View) Pairs() *Pairs {
	const mostDense = 2048
	p := &Pairs{cols: v.matrix.NumCols(), sparse: map[[2]int32]Fact{}}
	if p.cols <= mostDense {
		p.dense = make([]Fact, matrix.Area(p.cols, p.cols))
	}
	for row := range int32(v.matrix.NumRows()) {
		switch ends := v.matrix.Rows.At(row); {
		case len(ends) != 2:
		case p.dense != nil:
			p.dense[int(ends[0])*p.cols+int(ends[1])] = v.needs[row]
		default:
			p.sparse[[2]int32(ends)] = v.needs[row]
		}
	}
	return p
}

func (p *Pairs) between(a, b int32) Fact {
	a, b = min(a, b), max(a, b)
	if p.dense != nil {
		return p.dense[int(a)*p.cols+int(b)]
	}
	return p.sparse[[2]int32{a, b}]
}

// AllButOne makes a sum say that a cover leaves out at most one of some columns, of which every two are a pair.
// If that holds for k, then k−1 times it and the k pairs of one more column give k times the total at least k²−k+1.
func (p *Pairs) AllButOne(sum *Sum, cols []int32) {
	sum.Reset()
	for k, col := range cols {
		sum.Multiply(int64(k - 1))
		for _, earlier := range cols[:k] {
			sum.Add(p.between(earlier, col), 1)
		}
		sum.Divide(int64(k))
	}
}

// Rounding is a step of mixed-integer rounding, in literals. A row says that the total is at least d·q + r. Let T be
// the terms of Whole. The row then gives (d−r)·T + Cut ≥ d·q + r.
type Rounding struct {
	Row                     Fact
	Cut, Whole              []Term
	Divisor, Quotient, Rest int64
}

// Round derives Cut ≥ r·(q+1), where Cut is at least r·T. Were it less, T would pass q, and so make up for that.
func (v *View) Round(r Rounding) Fact {
	defer v.lock()()
	if v.isOver {
		return 0
	}
	step, wide := line("pbc").given(v.condition).terms(r.Cut).number(r.Rest*(r.Quotient+1)), r.Divisor-r.Rest
	scaled := slices.Clone(r.Whole)
	for i := range scaled {
		scaled[i].Amount *= wide
	}
	step = fmt.Appendf(step, " : subproof\npol -1 %d +;\nia", r.Row)
	step = step.given(v.condition).terms(scaled).number(wide*r.Quotient + 1)
	step = fmt.Appendf(step, " : -1;\npol -1 %d d %d * -3 +;\nrup >= 1;\nqed", wide, r.Rest)
	const within = 5 // the negation and those four steps have numbers too
	v.log.last += within
	return v.derive(step)
}
