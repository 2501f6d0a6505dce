package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const maskLanes, maskBytes = 8, 8

func beginMasks(name, signature string) {
	build.TEXT(name+"AVX512", build.NOSPLIT, signature)
	build.Pragma("noescape")
}

func spread(name string) reg.VecVirtual {
	vector := build.ZMM()
	build.VPBROADCASTQ(build.Load(build.Param(name), build.GP64()), vector)
	return vector
}

// filled returns a vector of zeros, or of ones.
func filled(bit int64) reg.VecVirtual {
	vector, scalar := build.ZMM(), build.GP64()
	build.MOVQ(operand.I32(-bit), scalar)
	build.VPBROADCASTQ(scalar, vector)
	return vector
}

// eachEight runs a body on the rows, at least once, with the lanes that hold one.
func eachEight(label string, body func(rows reg.VecVirtual, lanes reg.OpmaskVirtual)) {
	at, left := base("rows"), build.Load(build.Param("rows").Len(), build.GP64())
	build.Label(label)
	count, pattern, lanes, rows := build.GP64(), build.GP64(), build.K(), build.ZMM()
	build.MOVQ(operand.U32(maskLanes), count)
	build.CMPQ(left, count)
	build.CMOVQLT(left, count)
	build.MOVQ(operand.U32(1<<maskLanes-1), pattern)
	build.BZHIQ(count, pattern, pattern)
	build.KMOVW(pattern.As32(), lanes)
	build.VMOVDQU64_Z(operand.Mem{Base: at}, lanes, rows)
	body(rows, lanes)
	build.ADDQ(operand.U8(maskLanes*maskBytes), at)
	build.SUBQ(operand.U8(maskLanes), left)
	build.JG(operand.LabelRef(label))
}

// fold puts the join of all lanes into each, and returns it.
func fold(vector reg.VecVirtual, join func(...operand.Op)) reg.Register {
	const swapHalves, swapNeighbours = 0x4e, 0xb1
	other, scalar := build.ZMM(), build.GP64()
	for _, order := range []uint8{swapHalves, swapNeighbours} {
		build.VSHUFI64X2(operand.U8(order), vector, vector, other)
		join(other, vector, vector)
	}
	build.VPSHUFD(operand.U8(swapHalves), vector, other)
	join(other, vector, vector)
	build.VMOVQ(vector.AsX(), scalar)
	return scalar
}

func sift() {
	beginMasks("sift",
		"func(into, rows []uint64, test, wanted, free uint64) (kept int, all, some uint64, isAnyBare bool)")
	test, wanted, free, all, some := spread("test"), spread("wanted"), spread("free"), filled(1), filled(0)
	into, kept, bare := base("into"), build.GP64(), build.K()
	build.MOVQ(operand.U32(0), kept)
	build.KMOVW(kept.As32(), bare)
	eachEight("rows", func(rows reg.VecVirtual, lanes reg.OpmaskVirtual) {
		tested, stay, empty, count := build.ZMM(), build.K(), build.K(), build.GP64()
		build.VPANDQ(rows, test, tested)
		build.VPCMPEQQ(tested, wanted, lanes, stay)
		build.VPANDQ(rows, all, stay, all)
		build.VPORQ(rows, some, stay, some)
		build.VPTESTNMQ(rows, free, stay, empty)
		build.KORW(empty, bare, bare)
		build.VPCOMPRESSQ(rows, stay, tested)
		build.VMOVDQU64(tested, operand.Mem{Base: into, Index: kept, Scale: maskBytes})
		build.KMOVW(stay, count.As32())
		build.POPCNTL(count.As32(), count.As32())
		build.ADDQ(count, kept)
	})
	isAnyBare := build.GP8()
	build.KORTESTW(bare, bare)
	build.SETNE(isAnyBare)
	build.Store(kept, build.Return("kept"))
	build.Store(fold(all, build.VPANDQ), build.Return("all"))
	build.Store(fold(some, build.VPORQ), build.Return("some"))
	build.Store(isAnyBare, build.Return("isAnyBare"))
	end()
}

// shortest finds the least count in one pass, and the least pattern with that count in another.
func shortest() {
	beginMasks("shortest", "func(rows []uint64, free uint64) uint64")
	free, fewest, least := spread("free"), filled(1), filled(1)
	counted := func(rows reg.VecVirtual) reg.VecVirtual {
		counts := build.ZMM()
		build.VPANDQ(rows, free, rows)
		build.VPOPCNTQ(rows, counts)
		return counts
	}
	eachEight("counts", func(rows reg.VecVirtual, lanes reg.OpmaskVirtual) {
		build.VPMINUQ(counted(rows), fewest, lanes, fewest)
	})
	fold(fewest, build.VPMINUQ)
	eachEight("patterns", func(rows reg.VecVirtual, lanes reg.OpmaskVirtual) {
		tied := build.K()
		build.VPCMPEQQ(counted(rows), fewest, lanes, tied)
		build.VPMINUQ(rows, least, tied, least)
	})
	build.Store(fold(least, build.VPMINUQ), build.ReturnIndex(0))
	end()
}
