package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const wordBytes, blockBytes = 4, 32

func beginBits(name, signature string) {
	build.TEXT(name+"AVX2", build.NOSPLIT, signature)
	build.Pragma("noescape")
}

// repeated returns a vector of two quadwords, twice.
func repeated(low, high uint64) reg.VecVirtual {
	vector, scalar := build.YMM(), build.GP64()
	build.MOVQ(operand.U64(low), scalar)
	build.VMOVQ(scalar, vector.AsX())
	build.MOVQ(operand.U64(high), scalar)
	build.VPINSRQ(operand.U8(1), scalar, vector.AsX(), vector.AsX())
	build.VINSERTI128(operand.U8(1), vector.AsX(), vector, vector)
	return vector
}

func cleared() reg.VecVirtual {
	vector := build.YMM()
	build.VPXOR(vector, vector, vector)
	return vector
}

// bounds returns where a slice of words starts and ends.
func bounds(name string) (start, end reg.Register) {
	start, end = base(name), byteLength(name, wordBytes)
	build.ADDQ(start, end)
	return start, end
}

// until runs a body at least once, and again while a pointer that it advances is below an end.
func until(label string, pointer, end reg.Register, body func()) {
	build.Label(label)
	body()
	build.CMPQ(pointer, end)
	build.JB(operand.LabelRef(label))
}

func copyOf(value reg.Register) reg.Register {
	other := build.GP64()
	build.MOVQ(value, other)
	return other
}

// overlaps counts bits by looking up nibbles, after Muła, Kurz and Lemire.
func overlaps() {
	const planesPerByte = 31 // each adds at most 8
	beginBits("overlaps", "func(table, mask []uint32, counts []int32) int32")
	table := base("table")
	mask, maskEnd := bounds("mask")
	counts, countsEnd := bounds("counts")
	lookup := repeated(0x0302020102010100, 0x0403030203020201)
	nibbles := repeated(0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f)
	byteOnes := repeated(0x0101010101010101, 0x0101010101010101)
	wordOnes := repeated(0x0001000100010001, 0x0001000100010001)
	most := cleared()
	until("blocks", counts, countsEnd, func() {
		at, total := copyOf(mask), cleared()
		until("runs", at, maskEnd, func() {
			runEnd, sums := build.GP64(), cleared()
			build.LEAQ(operand.Mem{Base: at, Disp: planesPerByte * wordBytes}, runEnd)
			build.CMPQ(runEnd, maskEnd)
			build.CMOVQHI(maskEnd, runEnd)
			until("planes", at, runEnd, func() {
				low, high := build.YMM(), build.YMM()
				build.VPBROADCASTD(operand.Mem{Base: at}, low)
				build.VPAND(operand.Mem{Base: table}, low, low)
				build.VPSRLW(operand.U8(4), low, high)
				for _, half := range []reg.VecVirtual{low, high} {
					build.VPAND(nibbles, half, half)
					build.VPSHUFB(half, lookup, half)
				}
				build.VPADDB(low, high, low)
				build.VPADDB(low, sums, sums)
				build.ADDQ(operand.U8(blockBytes), table)
				build.ADDQ(operand.U8(wordBytes), at)
			})
			build.VPMADDUBSW(byteOnes, sums, sums)
			build.VPMADDWD(wordOnes, sums, sums)
			build.VPADDD(sums, total, total)
		})
		build.VMOVDQU(total, operand.Mem{Base: counts})
		build.VPMAXSD(total, most, most)
		build.ADDQ(operand.U8(blockBytes), counts)
	})
	other, result := build.XMM(), build.GP32()
	build.VEXTRACTI128(operand.U8(1), most, other)
	build.VPMAXSD(other, most.AsX(), most.AsX())
	for _, shuffle := range []uint8{0x4e, 0xb1} {
		build.VPSHUFD(operand.U8(shuffle), most.AsX(), other)
		build.VPMAXSD(other, most.AsX(), most.AsX())
	}
	build.VMOVD(most.AsX(), result)
	build.Store(result, build.ReturnIndex(0))
	end()
}

func broadcastParam(name string) reg.VecVirtual {
	vector := build.YMM()
	build.VMOVD(build.Load(build.Param(name), build.GP32()), vector.AsX())
	build.VPBROADCASTD(vector.AsX(), vector)
	return vector
}

// above has no branch on the data: a table gives the lanes that each pattern of comparisons keeps.
func above() {
	const lanes = blockBytes / wordBytes
	kept := build.GLOBL("keptLanes", build.RODATA|build.NOPTR)
	for pattern := range 1 << lanes {
		var packed uint64
		for lane := lanes - 1; lane >= 0; lane-- {
			if pattern>>lane&1 != 0 {
				packed = packed<<8 | uint64(lane)
			}
		}
		build.DATA(8*pattern, operand.U64(packed))
	}
	beginBits("above", "func(places, counts []int32, floor int32) int")
	places, found, patterns, floor := base("places"), build.GP64(), build.GP64(), broadcastParam("floor")
	counts, countsEnd := bounds("counts")
	build.LEAQ(kept, patterns)
	build.XORQ(found, found)
	first, step := cleared(), repeated(lanes<<32|lanes, lanes<<32|lanes)
	until("blocks", counts, countsEnd, func() {
		vector, pattern := build.YMM(), build.GP64()
		build.VMOVDQU(operand.Mem{Base: counts}, vector)
		build.VPCMPGTD(floor, vector, vector)
		build.VMOVMSKPS(vector, pattern.As32())
		build.VPMOVZXBD(operand.Mem{Base: patterns, Index: pattern, Scale: 8}, vector)
		build.VPADDD(first, vector, vector)
		build.VMOVDQU(vector, operand.Mem{Base: places, Index: found, Scale: wordBytes})
		build.POPCNTQ(pattern, pattern)
		build.ADDQ(pattern, found)
		build.VPADDD(step, first, first)
		build.ADDQ(operand.U8(blockBytes), counts)
	})
	build.Store(found, build.ReturnIndex(0))
	end()
}

// addressOf returns where a column starts in a table whose blocks are so many bytes apart.
func addressOf(table, column, stride reg.Register) reg.Register {
	block, lane := copyOf(column), copyOf(column)
	build.SHRQ(operand.U8(3), block)
	build.IMULQ(stride, block)
	build.ANDQ(operand.U8(7), lane)
	build.ADDQ(table, block)
	build.LEAQ(operand.Mem{Base: block, Index: lane, Scale: wordBytes}, block)
	return block
}

func squeeze() {
	beginBits("squeeze", "func(into []uint32, planes int, table, mask []uint32, columns []int32)")
	index, count := build.GP64(), build.Load(build.Param("columns").Len(), build.GP64())
	build.XORQ(index, index)
	until("columns", index, count, func() {
		column, stride := build.GP64(), build.Load(build.Param("planes"), build.GP64())
		build.SHLQ(operand.U8(5), stride)
		into := addressOf(base("into"), index, stride)
		build.MOVLQSX(operand.Mem{Base: base("columns"), Index: index, Scale: wordBytes}, column)
		from := addressOf(base("table"), column, byteLength("mask", blockBytes))
		mask, maskEnd := bounds("mask")
		pending, filled := build.GP64(), build.GP64()
		build.XORQ(pending, pending)
		build.XORQ(filled, filled)
		until("planes", mask, maskEnd, func() {
			word, wanted := build.GP64(), build.GP64()
			build.MOVL(operand.Mem{Base: from}, word.As32())
			build.MOVL(operand.Mem{Base: mask}, wanted.As32())
			build.PEXTQ(wanted, word, word)
			build.SHLXQ(filled, word, word)
			build.ORQ(word, pending)
			build.POPCNTQ(wanted, wanted)
			build.ADDQ(wanted, filled)
			build.CMPQ(filled, operand.U8(32))
			build.JB(operand.LabelRef("room"))
			build.MOVL(pending.As32(), operand.Mem{Base: into})
			build.ADDQ(operand.U8(blockBytes), into)
			build.SHRQ(operand.U8(32), pending)
			build.SUBQ(operand.U8(32), filled)
			build.Label("room")
			build.ADDQ(operand.U8(blockBytes), from)
			build.ADDQ(operand.U8(wordBytes), mask)
		})
		build.TESTQ(filled, filled)
		build.JZ(operand.LabelRef("stored"))
		build.MOVL(pending.As32(), operand.Mem{Base: into})
		build.Label("stored")
		build.INCQ(index)
	})
	build.RET()
}
