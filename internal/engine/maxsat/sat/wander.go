package sat

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Stride is the steps of a wanderer between two looks at the meter.
const Stride = 20_000

// Wanderer is Balint and Schöning's probSAT: it flips a variable of a false clause, the likelier the fewer clauses that
// breaks. On a formula with no structure it finds a model long before clause learning does.
type Wanderer struct {
	clauses, holders matrix.Lists // literals by clause, and clauses by literal
	random           *rand.Rand
	holds            []Lit   // by variable
	trueCount        []int32 // by clause
	trueSum          []Lit   // the exclusive or of its true literals
	breaks           []int32 // by variable
	broken, place    []int32 // the false clauses, and where each is among them
	chances          []float64
}

var chanceOfBreaks = func() (chances [32]float64) {
	for breaks := range chances {
		chances[breaks] = math.Pow(0.9+float64(breaks), -2.06) // the authors' values for three literals
	}
	return chances
}()

// Wander makes each later search with no assumptions share its work with a local search.
func (s *Solver) Wander(seed uint64) {
	var clauses matrix.Lists
	for _, lit := range s.trail {
		clauses.Add(int32(lit))
	}
	for c := clauseRef(1); int(c) < len(s.arena); c += headerWords + clauseRef(s.arena[c+sizeWord]) {
		if s.arena[c+glueWord] == original {
			for _, lit := range s.literals(c) {
				clauses.Push(int32(lit))
			}
			clauses.Close()
		}
	}
	s.wanderer = s.NewWanderer(clauses, seed)
}

// NewWanderer returns a local search on some clauses of the solver's variables. It starts from their phases.
func (s *Solver) NewWanderer(clauses matrix.Lists, seed uint64) *Wanderer {
	w := &Wanderer{clauses: clauses, random: rand.New(rand.NewPCG(seed, 0)), breaks: make([]int32, len(s.variables))}
	for _, v := range s.variables {
		w.holds = append(w.holds, v.phase)
	}
	n := w.clauses.Len()
	w.holders = w.clauses.Transpose(len(s.value))
	w.trueCount = make([]int32, n)
	w.trueSum = make([]Lit, n)
	w.place = make([]int32, n)
	for clause := range int32(n) {
		w.place[clause], w.broken = clause, append(w.broken, clause)
	}
	for _, lit := range w.holds {
		w.satisfy(lit)
	}
	return w
}

// Lower flips until fewer than so many clauses are false, for about so many steps at most. It returns how many are.
func (w *Wanderer) Lower(below, steps int) int {
	for steps > 0 && len(w.broken) >= max(below, 1) {
		steps -= w.flip()
	}
	return len(w.broken)
}

// Holds reports whether a literal is true now.
func (w *Wanderer) Holds(lit Lit) bool { return w.holds[lit.variable()] == lit }

// wander flips for so much work, between two restarts. A model becomes the phases, so that the next descent ends in it.
func (s *Solver) wander(work int) {

	w := s.wanderer
	for ; work > 0 && len(w.broken) > 0 && s.spend(Stride); work -= Stride {
		w.Lower(1, Stride)
	}
	if len(w.broken) == 0 {
		for _, lit := range w.holds {
			s.Prefer(lit)
		}
	}
}

func (w *Wanderer) flip() (steps int) {
	literals, total := w.clauses.At(w.broken[w.random.IntN(len(w.broken))]), 0.0
	w.chances = w.chances[:0]
	for _, lit := range literals {
		total += chanceOfBreaks[min(w.breaks[Lit(lit).variable()], int32(len(chanceOfBreaks)-1))]
		w.chances = append(w.chances, total)
	}
	at, _ := slices.BinarySearch(w.chances, total*w.random.Float64())
	lit := Lit(literals[at])
	w.holds[lit.variable()] = lit
	w.satisfy(lit)
	for _, clause := range w.holders.At(int32(lit.Not())) {
		w.trueSum[clause] ^= lit.Not()
		w.trueCount[clause]--
		switch w.trueCount[clause] {
		case 0:
			w.breaks[lit.variable()]--
			w.place[clause], w.broken = int32(len(w.broken)), append(w.broken, clause)
		case 1:
			w.breaks[w.trueSum[clause].variable()]++
		}
	}
	return 40 + 2*len(literals) + 5*int(w.holders.Size(int32(lit))+w.holders.Size(int32(lit.Not())))
}

func (w *Wanderer) satisfy(lit Lit) {
	for _, clause := range w.holders.At(int32(lit)) {
		w.trueCount[clause]++
		switch w.trueCount[clause] {
		case 1:
			w.breaks[lit.variable()]++
			last := w.broken[len(w.broken)-1]
			w.broken[w.place[clause]], w.place[last] = last, w.place[clause]
			w.broken = w.broken[:len(w.broken)-1]
		case 2:
			w.breaks[w.trueSum[clause].variable()]--
		}
		w.trueSum[clause] ^= lit
	}
}
