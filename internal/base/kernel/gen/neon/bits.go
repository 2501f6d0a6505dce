package main

import (
	"fmt"
	"math/bits"
)

// A plane of a block of eight columns is two vectors.
const halves = 2

func overlaps() {
	begin("overlapsNEON", "(table, mask []uint32, counts []int32) int32", 76)
	emit("MOVD table_base+0(FP), R0; MOVD counts_base+48(FP), R2; MOVD counts_len+56(FP), R3; VMOVI $0, V8.B16")
	emit("blocks:; MOVD mask_base+24(FP), R1; MOVD mask_len+32(FP), R4; VMOVI $0, V2.B16; VMOVI $0, V3.B16")
	emit("planes:; VLD1R.P 4(R1), [V4.S4]; VLD1.P 32(R0), [V0.S4, V1.S4]")
	for half := range halves {
		emit("VAND V4.B16, V%d.B16, V%[1]d.B16; VCNT V%[1]d.B16, V%[1]d.B16", half)
		word("uaddlp.8h", 0, half, half, 0)
		word("uadalp.4s", 0, 2+half, half, 0)
	}
	emit(
		"SUB $1, R4; CBNZ R4, planes; VST1.P [V2.S4, V3.S4], 32(R2); VUMAX V2.S4, V8.S4, V8.S4; VUMAX V3.S4, V8.S4, " +
			"V8.S4; SUBS $8, R3; BGT blocks")
	word("umaxv", 0, 8, 8, 0)
	emit("VMOV V8.S[0], R0; MOVW R0, ret+72(FP); RET")
}

// above sums a weight for each lane that passes. The sum is the offset of those lanes' list in a sparse table, and its
// high byte the list's size.
func above() {
	const lanes, listBytes, placeBytes = 4, 16, 4
	weight := func(lane int) int { return listBytes<<lane | placeBytes<<8 }
	data := func(offset, value int) { fmt.Fprintf(&assembly, "DATA lists<>+%d(SB)/4, $%d\n", offset, value) }
	assembly.WriteString("\n")
	const weights = listBytes // no sum is so small
	for lane := range lanes {
		data(weights+placeBytes*lane, weight(lane))
	}
	for count := 1; count <= lanes; count++ { // the assembler wants the offsets in order
		for passing := range uint(1 << lanes) {
			for rest, i := passing, 0; rest != 0 && bits.OnesCount(passing) == count; rest, i = rest&(rest-1), i+1 {
				data(int(passing)*listBytes|count*placeBytes<<8+i*placeBytes, bits.TrailingZeros(rest))
			}
		}
	}
	fmt.Fprintf(&assembly, "GLOBL lists<>(SB), RODATA|NOPTR, $%d\n", weight(0)+weight(1)+weight(2)+weight(3)+listBytes)

	begin("aboveNEON", "(places, counts []int32, floor int32) int", 64)
	emit(
		"MOVD places_base+0(FP), R0; MOVD R0, R1; MOVD counts_base+24(FP), R2; MOVD counts_len+32(FP), R3; MOVW " +
			"floor+48(FP), R4; VDUP R4, V4.S4")
	emit("MOVD $lists<>(SB), R5; FMOVQ %d(R5), F5; VMOVI $0, V6.B16; MOVD $%d, R4; VDUP R4, V7.S4", weights, lanes)
	emit("blocks:; VLD1.P 32(R2), [V0.S4, V1.S4]")
	for half := range halves {
		word("cmgt", 0, half, half, 4)
		emit("VAND V5.B16, V%d.B16, V2.B16; VADDV V2.S4, V2; VMOV V2.S[0], R4", half)
		emit("WORD $%#x // ldr Q2, [R5, R4]", 0x3ce06800|4<<16|5<<5|2)
		emit("VADD V6.S4, V2.S4, V2.S4; VST1 [V2.S4], (R1); ADD R4>>8, R1; VADD V7.S4, V6.S4, V6.S4")
	}
	emit("SUBS $8, R3; BGT blocks; SUB R0, R1; LSR $2, R1; MOVD R1, ret+56(FP); RET")
}

// squeeze takes whole blocks of columns, and follows the recipes in all eight at once.
func squeeze() {
	begin("squeezeBlocksNEON", "(into []uint32, planes int, table []uint32, recipes []recipe, columns []int32)", 104)
	const columnPointers, moves, keep, shift, carry = 8, 16, 21, 22, 23
	emit(
		"MOVD into_base+0(FP), R0; MOVD table_base+32(FP), R1; MOVD columns_base+80(FP), R2; MOVD " +
			"columns_len+88(FP), R3; MOVD $32, R19")
	emit("blocks:; MOVD recipes_base+56(FP), R4; MOVD recipes_len+64(FP), R5; MOVD planes+24(FP), R6; LSL $5, R5, R20")
	for lane := range 8 {
		emit("MOVWU.P 4(R2), R7; AND $7, R7, R21; LSR $3, R7; MADD R20, R1, R7, R7; ADD R21<<2, R7, R%d",
			columnPointers+lane)
	}
	emit("VMOVI $0, V2.B16; VMOVI $0, V3.B16; planes:")
	for lane := range 8 {
		emit("VLD1.P (R%d)(R19), V%d.S[%d]", columnPointers+lane, lane/4, lane%4)
	}
	emit("VLD4R.P 16(R4), %s; VLD4R.P 16(R4), %s", registers(moves, 4, "S4"), registers(moves+4, 4, "S4"))
	for half := range halves {
		for step := range 5 {
			emit("VUSHR $%d, V%d.S4, V4.S4; VBIT V%d.B16, V4.B16, V%[2]d.B16", 1<<step, half, moves+step)
		}
		emit("VAND V%d.B16, V%d.B16, V%[2]d.B16", keep, half)
		word("ushl", 0, 4, half, shift)
		emit("VORR V4.B16, V%d.B16, V%[1]d.B16", 2+half)
	}
	emit("MOVW -4(R4), R7; CBZ R7, next; VST1.P [V2.S4, V3.S4], 32(R0); SUB $1, R6")
	for half := range halves {
		word("ushl", 0, 2+half, half, carry)
	}
	emit("next:; SUB $1, R5; CBNZ R5, planes")
	emit("rest:; CBZ R6, done; VST1.P [V2.S4, V3.S4], 32(R0); VMOVI $0, V2.B16; VMOVI $0, V3.B16; SUB $1, R6; B rest")
	emit("done:; SUBS $8, R3; BGT blocks; RET")
}
