//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func accelerated[T Float]() []*Set[T] {
	var all []any
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		all = append(all, &Set[float32]{
			"avx512", eliminateAVX512F32, advanceAVX512F32, extractAVX512F32,
			steepestAVX512F32, normsAVX512F32,
		}, &Set[float64]{
			"avx512", eliminateAVX512F64, advanceAVX512F64, extractAVX512F64,
			steepestAVX512F64, normsAVX512F64,
		})
	}
	if cpu.X86.HasAVX2 {
		all = append(all, &Set[float32]{
			"avx2", eliminateAVX2F32, advanceAVX2F32, extractAVX2F32,
			steepestAVX2F32, normsAVX2F32,
		}, &Set[float64]{
			"avx2", eliminateAVX2F64, advanceAVX2F64, extractAVX2F64,
			steepestAVX2F64, normsAVX2F64,
		})
	}
	var sets []*Set[T]
	for _, candidate := range all {
		if set, ok := candidate.(*Set[T]); ok {
			sets = append(sets, set)
		}
	}
	return sets
}

func acceleratedBits() []Bits {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasBMI2 {
		return nil
	}
	return []Bits{{overlapsAVX2, aboveAVX2, squeezeAVX2}}
}

func acceleratedMasks() []Masks {
	if !cpu.X86.HasAVX512F || !cpu.X86.HasBMI2 {
		return nil
	}
	if !cpu.X86.HasAVX512VPOPCNTDQ {
		return []Masks{{siftAVX512, shortest}}
	}
	return []Masks{{siftAVX512, shortestAVX512}}
}
