package main

import "fmt"

// float is the size of a lane in bytes. The kernels work on blocks of four vectors, or 64 bytes.
type float int

const blockVectors = 4

func (f float) choose(single, double string) string {
	if f == 4 {
		return single
	}
	return double
}

func (f float) shape() string { return f.choose("S4", "D2") }

func (f float) block(first int) string { return registers(first, blockVectors, f.shape()) }

func (f float) begin(name, signature string, argumentBytes int) {
	begin(fmt.Sprint(name, "NEONF", 8*int(f)), fmt.Sprintf(signature, f.choose("float32", "float64")), argumentBytes)
}

// Registers from scalars on hold one number in every lane. They serve as all four vectors of a block.
const scalars = 28

// apply does an operation on blocks.
func (f float) apply(operation string, to, first, second int) {
	for k := range blockVectors {
		f.applyOnce(operation, to+k, within(first, k), within(second, k))
	}
}

func within(block, k int) int {
	if block >= scalars {
		return block
	}
	return block + k
}

func (f float) applyOnce(operation string, to, first, second int) {
	word(operation, uint32(f/8)<<22, to, first, second)
}

func mask(block, by int) {
	for k := range blockVectors {
		emit("VAND V%d.B16, V%d.B16, V%[2]d.B16", by+k, block+k)
	}
}

func (f float) spread(parameter string, offset, to int) {
	emit("%s %s+%d(FP), F%d", f.choose("FMOVS", "FMOVD"), parameter, offset, to)
	emit("VDUP V%d.%s[0], V%[1]d.%[3]s", to, f.choose("S", "D"), f.shape())
}

// byteLength loads the size of a slice into R4.
func (f float) byteLength(slice string, offset int) {
	emit("MOVD %s_len+%d(FP), R4; LSL $%s, R4", slice, offset+8, f.choose("2", "3"))
}

func (f float) eliminate() {
	f.begin("eliminate", "(table []%[1]s, terms []Term[%[1]s], pivot, dots []%[1]s)", 96)
	const pivots, sums, entries, products, factor = 0, 4, 8, 12, scalars
	emit("MOVD table_base+0(FP), R0; MOVD pivot_base+48(FP), R2; MOVD dots_base+72(FP), R3")
	f.byteLength("pivot", 48)
	emit("MOVD R4, R5; rows:; VLD1.P 64(R2), %s", f.block(pivots))
	for k := range blockVectors {
		emit("VMOVI $0, V%d.B16", sums+k)
	}
	emit("MOVD terms_base+24(FP), R1; MOVD terms_len+32(FP), R6; CBZ R6, store")
	emit("terms:; MOVW.P %d(R1), R7; MADD R4, R0, R7, R7; VLD1R.P %[1]d(R1), [V%d.%s]; VLD1 (R7), %s", f, factor,
		f.shape(), f.block(entries))
	f.apply("fmul", products, factor, entries)
	f.apply("fadd", sums, sums, products)
	f.apply("fmul", products, factor, pivots)
	f.apply("fsub", entries, entries, products)
	emit("VST1 %s, (R7); SUB $1, R6; CBNZ R6, terms", f.block(entries))
	emit("store:; VST1.P %s, 64(R3); ADD $64, R0; SUB $64, R5; CBNZ R5, rows; RET", f.block(sums))
}

func (f float) advance() {
	f.begin("advance", "(values, norms, pivot, dots []%[1]s, step, growth, floor %[1]s)", 96+3*int(f))
	const values, norms, pivots, dots, products, step, growth, floor = 0, 4, 8, 12, 16, scalars,
		scalars + 1, scalars + 2
	emit(
		"MOVD values_base+0(FP), R0; MOVD norms_base+24(FP), R1; MOVD pivot_base+48(FP), R2; MOVD dots_base+72(FP), R3")
	f.byteLength("pivot", 48)
	for i, name := range []string{"step", "growth", "floor"} {
		f.spread(name, 96+i*int(f), step+i)
	}
	emit("rows:; VLD1 (R0), %s; VLD1 (R1), %s; VLD1.P 64(R2), %s; VLD1.P 64(R3), %s", f.block(values), f.block(norms),
		f.block(pivots), f.block(dots))
	f.apply("fmul", products, step, pivots)
	f.apply("fsub", values, values, products)
	f.apply("fmul", products, growth, pivots)
	f.apply("fadd", dots, dots, dots)
	f.apply("fsub", products, products, dots)
	f.apply("fmul", products, pivots, products)
	f.apply("fadd", norms, norms, products)
	f.apply("fmaxnm", norms, norms, floor)
	emit("VST1.P %s, 64(R0); VST1.P %s, 64(R1); SUB $64, R4; CBNZ R4, rows; RET", f.block(values), f.block(norms))
}

func (f float) extract() {
	f.begin("extract", "(column, pivot []%[1]s, scale, noise %[1]s)", 48+2*int(f))
	const entries, others, scale, noise = 0, 4, scalars, scalars + 1
	emit("MOVD column_base+0(FP), R0; MOVD pivot_base+24(FP), R1")
	f.byteLength("column", 0)
	f.spread("scale", 48, scale)
	f.spread("noise", 48+int(f), noise)
	f.applyOnce("fmul", noise, noise, noise)
	emit("rows:; VLD1 (R0), %s", f.block(entries))
	f.apply("fmul", others, entries, entries)
	f.apply("fcmgt", others, others, noise)
	mask(entries, others)
	f.apply("fmul", others, scale, entries)
	emit("VST1.P %s, 64(R1); VST1.P %s, 64(R0); SUB $64, R4; CBNZ R4, rows; RET", f.block(entries), f.block(others))
}

func (f float) steepest() {
	f.begin("steepest", "(values, norms, scores []%[1]s, tolerance %[1]s) int", 88)
	const scores, norms, chosen, best, limit, greatest = 0, 4, 8, 12, scalars, scalars + 1
	emit("MOVD values_base+0(FP), R0; MOVD norms_base+24(FP), R1; MOVD scores_base+48(FP), R2; MOVD R2, R3")
	f.byteLength("values", 0)
	f.spread("tolerance", 72, limit)
	for k := range blockVectors {
		emit("VMOVI $0, V%d.B16", best+k)
	}
	f.applyOnce("fsub", limit, best, limit)
	emit("score:; VLD1.P 64(R0), %s; VLD1.P 64(R1), %s", f.block(scores), f.block(norms))
	f.apply("fcmgt", chosen, limit, scores)
	f.apply("fmul", scores, scores, scores)
	f.apply("fdiv", scores, scores, norms)
	mask(scores, chosen)
	f.apply("fmaxnm", best, best, scores)
	emit("VST1.P %s, 64(R2); SUB $64, R4; CBNZ R4, score", f.block(scores))
	f.applyOnce("fmaxp", best, best, best+1)
	f.applyOnce("fmaxp", best+2, best+2, best+3)
	f.applyOnce("fmaxp", greatest, best, best+2)
	f.applyOnce("fmaxp", greatest, greatest, greatest)
	f.applyOnce("fmaxp", greatest, greatest, greatest)
	emit("VMOV V%d.%s[0], R5; MOVD $-1, R6; CBZ R5, done; MOVD R3, R2", greatest, f.choose("S", "D"))
	emit("block:; VLD1.P 64(R2), %s", f.block(scores))
	f.apply("fcmeq", scores, scores, greatest)
	emit("VORR V0.B16, V1.B16, V0.B16; VORR V2.B16, V3.B16, V2.B16; VORR V0.B16, V2.B16, V0.B16")
	word("umaxv", 0, 0, 0, 0)
	emit("VMOV V0.S[0], R7; CBZ R7, block; SUB $64, R2")
	emit("lane:; %s.P %d(R2), R7; CMP R5, R7; BNE lane", f.choose("MOVWU", "MOVD"), f)
	emit("SUB R3, R2, R6; LSR $%s, R6; SUB $1, R6; done:; MOVD R6, ret+80(FP); RET", f.choose("2", "3"))
}

func (f float) norms() {
	f.begin("norms", "(table, weights, norms []%[1]s, floor %[1]s)", 72+int(f))
	const sums, entries, weight, floor = 0, 4, scalars, scalars + 1
	emit("MOVD table_base+0(FP), R0; MOVD norms_base+48(FP), R2")
	f.byteLength("norms", 48)
	f.spread("floor", 72, floor)
	emit("MOVD R4, R5; rows:")
	for k := range blockVectors {
		emit("VMOV V%d.B16, V%d.B16", floor, sums+k)
	}
	emit("MOVD R0, R7; MOVD weights_base+24(FP), R1; MOVD weights_len+32(FP), R6; CBZ R6, store")
	emit("columns:; VLD1R.P %d(R1), [V%d.%s]; VLD1.P (R7)(R4), %s", f, weight, f.shape(), f.block(entries))
	f.apply("fmul", entries, weight, entries)
	f.apply("fmul", entries, entries, entries)
	f.apply("fadd", sums, sums, entries)
	emit("SUB $1, R6; CBNZ R6, columns; store:; VST1.P %s, 64(R2); ADD $64, R0; SUB $64, R5; CBNZ R5, rows; RET",
		f.block(sums))
}
