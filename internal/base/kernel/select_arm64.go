//go:build !purego

package kernel

// Every arm64 processor has NEON.

func accelerated[T Float]() []*Set[T] {
	var set any = &Set[float32]{"neon", eliminateNEONF32, advanceNEONF32, extractNEONF32, steepestNEONF32, normsNEONF32}
	if _, fits := set.(*Set[T]); !fits {
		set = &Set[float64]{"neon", eliminateNEONF64, advanceNEONF64, extractNEONF64, steepestNEONF64, normsNEONF64}
	}
	return []*Set[T]{set.(*Set[T])}
}

func acceleratedBits() []Bits { return []Bits{{overlapsNEON, aboveNEON, squeezeNEON}} }

func squeezeNEON(into []uint32, planes int, table, mask []uint32, columns []int32) {
	var room [usualPlanes]recipe
	recipes, whole := appendRecipes(room[:0], mask), len(columns)/BlockColumns*BlockColumns
	if whole > 0 {
		squeezeBlocksNEON(into, planes, table, recipes, columns[:whole])
	}
	squeezeBy(into[whole*planes:], planes, table, recipes, columns[whole:])
}

func acceleratedMasks() []Masks { return nil }
