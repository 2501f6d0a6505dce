package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"
)

// generators write large seeded problems. A scale of 1 is their full size.
var generators = map[string]func(out *numberWriter, random *rand.Rand, scale float64){
	"crew": generateCrew, "corpus": generateCorpus, "graph": generateGraph, "triples": generateTriples,
	"reserve": generateReserve,
}

func generate(out io.Writer, kind string, scale float64, seed uint64) error {
	generator := generators[kind]
	if generator == nil || scale < 0.001 {
		return fmt.Errorf("expected crew, corpus, graph, triples or reserve, at a scale of 0.001 or more, found %q "+
			"at %v",
			kind, scale)
	}
	numbers := &numberWriter{bufio.NewWriterSize(out, 1<<20)}
	generator(numbers, rand.New(rand.NewPCG(seed, 0)), scale)
	return numbers.Flush()
}

// numberWriter writes lines of numbers. Its Flush reports any failure.
type numberWriter struct{ *bufio.Writer }

func (w *numberWriter) line(numbers ...int) {
	line := w.AvailableBuffer()
	for _, number := range numbers {
		line = append(strconv.AppendInt(line, int64(number), 10), ' ')
	}
	line[len(line)-1] = '\n'
	_, _ = w.Write(line)
}

func (w *numberWriter) railSet(cost int, elements []int) {
	slices.Sort(elements)
	elements = slices.Compact(elements)
	w.line(slices.Insert(elements, 0, cost, len(elements))...)
}

// generateCrew writes 5,000 trips, and a million duties of 4 to 12 trips that follow one another.
func generateCrew(out *numberWriter, random *rand.Rand, scale float64) {
	const trips, longestWait = 5000, 60
	duties := int(1e6 * scale)
	out.line(trips, duties)
	var chain []int
	for duty := range duties {
		chain = chain[:0]
		for trip, length := duty*5, 4+random.IntN(9); len(chain) < length; trip += 1 + random.IntN(longestWait) {
			chain = append(chain, 1+(trip+duty*5/trips)%trips)
		}
		out.railSet(1+len(chain)/9+random.IntN(2), chain)
	}
}

// generateCorpus writes half a million inputs, with 100 million entries. Both
// how many branches an input reaches, and how often a branch is reached, have heavy tails.
func generateCorpus(out *numberWriter, random *rand.Rand, scale float64) {
	const leastReached, mostReached = 86, 20_000
	branches, inputs := int(1e6*scale), int(5e5*scale)
	out.line(branches, inputs)
	var reached []int
	for input := range inputs {
		reached = append(reached[:0], 1+2*input%branches, 1+(2*input+1)%branches)
		count := min(int(leastReached/math.Pow(1-random.Float64(), 0.7)), mostReached)
		for len(reached) < count {
			reached = append(reached, int(math.Pow(float64(branches), random.Float64())))
		}
		// The first two keep every branch coverable, but would make every input essential.
		reached = append(reached, 1+2*random.IntN(inputs)%branches, 1+(2*random.IntN(inputs)+1)%branches)
		out.railSet(1+len(reached)/50+random.IntN(20), reached)
	}
}

// generateGraph writes a graph of 5 million vertices to dominate: a thinned grid with some long edges.
func generateGraph(out *numberWriter, random *rand.Rand, scale float64) {
	vertices := int(5e6 * scale)
	width := int(math.Sqrt(float64(vertices)))
	fmt.Fprintln(out, "p ds", vertices, 2*vertices)
	for edge := range 2 * vertices {
		from, step := edge/2, []int{1, width}[edge%2]
		if random.IntN(5) == 0 {
			step = 1 + random.IntN(3*width)
		}
		out.line(1+from, 1+(from+step)%vertices)
	}
}

// generateTriples writes a small hitting set problem whose proof takes minutes: eight random triples for each of 97
// vertices.
func generateTriples(out *numberWriter, random *rand.Rand, scale float64) {
	vertices := max(int(97*scale), 3)
	fmt.Fprintln(out, "p hs", vertices, 8*vertices)
	for range 8 * vertices {
		order := random.Perm(vertices)
		out.line(1+order[0], 1+order[1], 1+order[2])
	}
}

// generateReserve writes, as pairs with amounts, a map of 200,000 units and 50 features. Each feature thins out from
// the centre of its range, and land is dearer in some regions.
func generateReserve(out *numberWriter, random *rand.Rand, scale float64) {
	const features = 50
	side := int(math.Ceil(math.Sqrt(2e5 * scale)))
	centres, radii := make([]complex128, features), make([]float64, features)
	for i := range centres {
		centres[i], radii[i] = complex(random.Float64(), random.Float64()), 0.05+0.45*random.Float64()
	}
	fmt.Fprintln(out, "set,element,amount,cost")
	for unit := range side * side {
		x, y := float64(unit%side)/float64(side), float64(unit/side)/float64(side)
		cost := (2 + math.Sin(9*x)*math.Cos(7*y)) * 100 * math.Exp(random.NormFloat64()/3)
		for i, centre := range centres {
			if nearness := 1 - cmplx.Abs(centre-complex(x, y))/radii[i]; nearness > 0 {
				fmt.Fprintf(out, "u%d,f%d,%.3f,%.2f\n", unit, i, 100*nearness*random.Float64(), cost)
			}
		}
	}
}
