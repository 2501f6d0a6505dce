// Package primes lists the prime implicants of a function with several outputs.
//
// It follows Coudert and Madre. A prime that lacks a variable is a prime of the
// product of the two cofactors. One that has it is a prime of one cofactor, and
// not of their product. Decision diagrams share the many equal subproblems.
package primes

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// nodesPerPrime sets the diagram's limit by that on the primes. Past it, the order of the variables suits the function
// badly.
const nodesPerPrime = 8

// generator lays the inputs out in levels. A binary input has one. Any other has one for each value, above
// all the binary ones: such a level asks whether the term allows the value, and its only literal says that it does not.
type generator struct {
	*diagram
	space      *cube.Space
	zeroBit    []int // of each level: the bit that its literal "is 1" clears. The other literal clears the next.
	negate     bool
	allOutputs ref

	primesOf  []ref   // of each function, plus one; 0 if not known yet
	sizes     []int32 // of each set of cubes, where known
	maxPrimes int
}

// Of returns the primes of the sum of some cubes or, with negate, of its complement.
// It fails if there are more than maxPrimes, or the meter is exhausted.
func Of(space *cube.Space, cubes cube.Cover, negate bool, maxPrimes int, meter *work.Meter) (cube.Cover, bool) {
	g := &generator{
		diagram: newDiagram(nodesPerPrime*maxPrimes, meter), space: space, negate: negate, maxPrimes: maxPrimes,
	}
	for variable := space.Binary; variable < space.Inputs; variable++ {
		for bit, end := space.Bits(variable); bit < end; bit++ {
			g.zeroBit = append(g.zeroBit, bit-1)
		}
	}
	for _, variable := range order(space, cubes, meter) {
		g.zeroBit = append(g.zeroBit, 2*variable)
	}
	g.allOutputs = g.leafOf(space.OutputPart(space.Full))
	set := g.primes(g.buildValues(slices.Clone(cubes), space.Binary, 0))
	if g.failed {
		return nil, false
	}
	words := len(space.Full)
	flat := g.appendCubes(make([]uint64, 0, g.size(set)*words), set, space.Full.Clone())
	primes := make(cube.Cover, 0, len(flat)/words)
	for c := range slices.Chunk(flat, words) {
		if !space.IsVoid(c) {
			primes = append(primes, c)
		}
	}
	return primes, true
}

func (g *generator) leafOf(outputs cube.Cube) (set ref) {
	for _, word := range slices.Backward(outputs) {
		set = g.outputs(uint32(word), g.outputs(uint32(word>>32), set))
	}
	return set
}

// buildValues returns the function of some cubes from an input on that is not binary, and whose levels begin at level.
func (g *generator) buildValues(cubes cube.Cover, variable int, level int32) ref {
	g.meter.Spend(len(cubes))
	if !g.step() {
		return none
	}
	if variable == g.space.Inputs {
		if g.negate {
			return g.apply(xor, g.build(cubes, level), g.allOutputs)
		}
		return g.build(cubes, level)
	}
	first, end := g.space.Bits(variable)
	function := g.allOutputs
	for bit := end - 1; bit >= first; bit-- {
		allowing := slices.DeleteFunc(slices.Clone(cubes), func(c cube.Cube) bool { return !c.Has(bit) })
		cofactor := g.buildValues(allowing, variable+1, level+int32(end-first))
		function = g.decide(level+int32(bit-first), function, g.apply(and, function, cofactor))
	}
	return function
}

// build returns the sum of some cubes, which it reorders, from a binary level on.
func (g *generator) build(cubes cube.Cover, level int32) ref {
	if len(cubes) == 0 || g.failed {
		return none
	}
	if int(level) == len(g.zeroBit) {
		var set ref
		for _, c := range cubes {
			set = g.apply(or, set, g.leafOf(g.space.OutputPart(c)))
		}
		return set
	}
	zero, zeros, ones := g.zeroBit[level], 0, len(cubes)
	for i := 0; i < ones; i++ {
		switch c := cubes[i]; {
		case !c.Has(zero + 1):
			cubes[i], cubes[zeros] = cubes[zeros], c
			zeros++
		case !c.Has(zero):
			ones--
			cubes[i], cubes[ones] = cubes[ones], c
			i--
		}
	}
	dependent := g.decide(level, g.build(cubes[:zeros], level+1), g.build(cubes[ones:], level+1))
	return g.apply(or, dependent, g.build(cubes[zeros:ones], level+1))
}

func (g *generator) primes(function ref) ref {
	n := g.nodes[function]
	if n.level == leaf {
		return function
	}
	if int(function) < len(g.primesOf) && g.primesOf[function] != 0 {
		return g.primesOf[function] - 1
	}
	if !g.step() {
		return none
	}
	free := g.primes(g.apply(and, n.low, n.high))
	ifZero, ifOne := g.subtract(g.primes(n.low), free), g.subtract(g.primes(n.high), free)
	set := g.withLiteral(2*n.level, g.withLiteral(2*n.level+1, free, ifOne), ifZero)
	// No cofactor has more primes than the whole.
	g.failed = g.failed || g.size(set) > g.maxPrimes
	if g.failed {
		return none
	}
	g.primesOf = lengthen(g.primesOf, cap(g.nodes))
	g.primesOf[function] = set + 1
	return set
}

func lengthen[T any](items []T, length int) []T {
	return append(items, make([]T, max(length-len(items), 0))...)
}

func (g *generator) size(set ref) int {
	n := g.nodes[set]
	if n.level == leaf {
		return int(min(set, 1))
	}
	g.sizes = lengthen(g.sizes, cap(g.nodes))
	if g.sizes[set] == 0 {
		g.sizes[set] = int32(g.size(n.low) + g.size(n.high))
	}
	return int(g.sizes[set])
}

// appendCubes appends the words of each cube of a set, times the literals of path.
func (g *generator) appendCubes(words []uint64, set ref, path cube.Cube) []uint64 {
	n := g.nodes[set]
	switch {
	case set == none:
		return words
	case n.level == leaf:
		words = append(words, g.space.InputPart(path)...)
		for range g.space.OutputPart(path) {
			upper := g.nodes[n.high]
			words, n = append(words, uint64(n.low)|uint64(upper.low)<<32), g.nodes[upper.high]
		}
		return words
	}
	cleared := g.zeroBit[n.level/2] + 1 - int(n.level%2)
	path.Clear(cleared)
	words = g.appendCubes(words, n.high, path)
	path.Set(cleared)
	return g.appendCubes(words, n.low, path)
}
