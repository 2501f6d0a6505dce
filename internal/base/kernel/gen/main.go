// Command gen writes the assembly of package kernel, where each kernel is specified.
// It is a module of its own so that minic does not depend on avo.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	build.ConstraintExpr("!purego")
	for _, t := range []target{{true, 4}, {true, 8}, {false, 4}, {false, 8}} {
		t.eliminate()
		t.advance()
		t.extract()
		t.steepest()
		t.norms()
	}
	overlaps()
	above()
	squeeze()
	sift()
	shortest()
	build.Generate()
}

func (t target) eliminate() {
	t.begin("eliminate", "func(table []%[1]s, terms []struct{Column int32; Factor %[1]s}, pivot, dots []%[1]s)")
	table, terms, pivot, dots := base("table"), base("terms"), base("pivot"), base("dots")
	termBytes := 2 * t.size
	termsLength := byteLength("terms", termBytes)
	length := byteLength("pivot", t.size)
	t.blocks(length, func(label string, offset reg.Register, vectors int) {
		var pivots, sums []reg.VecVirtual
		for k := range vectors {
			pivots, sums = append(pivots, t.load(t.vectorAt(pivot, offset, k))), append(sums, t.zero())
		}
		block := build.GP64()
		build.LEAQ(t.vectorAt(table, offset, 0), block)
		loop(label, termsLength, termBytes, func(at reg.Register) {
			term, column := t.vectorAt(terms, at, 0), build.GP64()
			build.MOVLQSX(term, column)
			build.IMULQ(length, column)
			build.ADDQ(block, column)
			factor := t.broadcast(term.Offset(t.size))
			for k := range vectors {
				place := operand.Mem{Base: column, Disp: k * t.vectorBytes()}
				entry := t.load(place)
				t.add()(t.apply(t.mul(), factor, entry), sums[k], sums[k])
				build.VMOVUPS(t.apply(t.sub(), entry, t.apply(t.mul(), factor, pivots[k])), place)
			}
		})
		t.storeBlock(sums, dots, offset)
	})
	end()
}

func (t target) advance() {
	t.begin("advance", "func(values, norms, pivot, dots []%[1]s, step, growth, floor %[1]s)")
	values, norms, pivot, dots := base("values"), base("norms"), base("pivot"), base("dots")
	step, growth, floor := t.scalarParam("step"), t.scalarParam("growth"), t.scalarParam("floor")
	loop("rows", byteLength("pivot", t.size), t.vectorBytes(), func(at reg.Register) {
		value, norm := t.vectorAt(values, at, 0), t.vectorAt(norms, at, 0)
		entry, dot := t.load(t.vectorAt(pivot, at, 0)), t.load(t.vectorAt(dots, at, 0))
		build.VMOVUPS(t.apply(t.sub(), t.load(value), t.apply(t.mul(), step, entry)), value)
		slope := t.apply(t.sub(), t.apply(t.mul(), growth, entry), t.apply(t.add(), dot, dot))
		grown := t.apply(t.add(), t.apply(t.mul(), entry, slope), norm)
		build.VMOVUPS(t.apply(t.max(), grown, floor), norm)
	})
	end()
}

func (t target) extract() {
	t.begin("extract", "func(column, pivot []%[1]s, scale, noise %[1]s)")
	column, pivot := base("column"), base("pivot")
	scale, noise := t.scalarParam("scale"), t.scalarParam("noise")
	t.mul()(noise, noise, noise)
	loop("rows", byteLength("column", t.size), t.vectorBytes(), func(at reg.Register) {
		entry := t.load(t.vectorAt(column, at, 0))
		kept := t.where(noise, t.apply(t.mul(), entry, entry), entry)
		build.VMOVUPS(kept, t.vectorAt(pivot, at, 0))
		build.VMOVUPS(t.apply(t.mul(), scale, kept), t.vectorAt(column, at, 0))
	})
	end()
}

func (t target) steepest() {
	t.begin("steepest", "func(values, norms, scores []%[1]s, tolerance %[1]s) int")
	values, norms, scores := base("values"), base("norms"), base("scores")
	length := byteLength("values", t.size)
	limit, best := t.apply(t.sub(), t.zero(), t.scalarParam("tolerance")), t.zero()
	loop("score", length, t.vectorBytes(), func(at reg.Register) {
		value := t.load(t.vectorAt(values, at, 0))
		ratio := t.apply(t.div(), t.apply(t.mul(), value, value), t.vectorAt(norms, at, 0))
		score := t.where(value, limit, ratio)
		build.VMOVUPS(score, t.vectorAt(scores, at, 0))
		t.max()(best, score, best)
	})
	t.spreadMax(best)

	index := build.GP64()
	build.MOVQ(operand.I32(-1), index)
	positive := t.laneBits(less, t.zero(), best)
	build.TESTL(positive.As32(), positive.As32())
	build.JZ(operand.LabelRef("done"))
	loop("find", length, t.vectorBytes(), func(at reg.Register) {
		bits := t.laneBits(equal, best, t.vectorAt(scores, at, 0))
		build.BSFL(bits.As32(), bits.As32())
		build.JZ(operand.LabelRef("absent"))
		build.MOVQ(at, index)
		build.SHRQ(operand.U8(t.size/4+1), index)
		build.ADDL(bits.As32(), index.As32())
		build.JMP(operand.LabelRef("done"))
		build.Label("absent")
	})
	build.Label("done")
	build.Store(index, build.ReturnIndex(0))
	end()
}

func (t target) norms() {
	t.begin("norms", "func(table, weights, norms []%[1]s, floor %[1]s)")
	table, weights, norms := base("table"), base("weights"), base("norms")
	weightsLength, length := byteLength("weights", t.size), byteLength("norms", t.size)
	t.blocks(length, func(label string, offset reg.Register, vectors int) {
		var sums []reg.VecVirtual
		for range vectors {
			sums = append(sums, t.scalarParam("floor"))
		}
		column := build.GP64()
		build.LEAQ(t.vectorAt(table, offset, 0), column)
		loop(label, weightsLength, t.size, func(at reg.Register) {
			weight := t.broadcast(t.vectorAt(weights, at, 0))
			for k, sum := range sums {
				entry := t.apply(t.mul(), weight, operand.Mem{Base: column, Disp: k * t.vectorBytes()})
				t.add()(t.apply(t.mul(), entry, entry), sum, sum)
			}
			build.ADDQ(length, column)
		})
		t.storeBlock(sums, norms, offset)
	})
	end()
}

func (t target) storeBlock(vectors []reg.VecVirtual, array, offset reg.Register) {
	for k, vector := range vectors {
		build.VMOVUPS(vector, t.vectorAt(array, offset, k))
	}
}
