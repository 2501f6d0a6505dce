package sat

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/covertest"
)

func newSolver(variables int) *Solver {
	s := New(func(int) bool { return true })
	for range variables {
		s.NewVariable()
	}
	return s
}

func randomClause(random *rand.Rand, variables, length int) []Lit {
	var clause []Lit
	for _, v := range random.Perm(variables)[:length] {
		clause = append(clause, Lit(2*v+random.IntN(2)))
	}
	return clause
}

func satisfies(clauses [][]Lit, holds func(Lit) bool) bool {
	return !slices.ContainsFunc(clauses, func(clause []Lit) bool { return !slices.ContainsFunc(clause, holds) })
}

func withUnits(clauses [][]Lit, units []Lit) [][]Lit {
	return slices.AppendSeq(slices.Clone(clauses), slices.Chunk(units, 1))
}

func hasModel(clauses [][]Lit, variables int) bool {
	for values := range 1 << variables {
		if satisfies(clauses, func(lit Lit) bool { return values>>lit.variable()&1 != int(lit&1) }) {
			return true
		}
	}
	return false
}

func TestIncrementalUseAgreesWithBruteForce(t *testing.T) {
	const variables = 10
	for seed := range 400 {
		random, s := covertest.Random(seed), newSolver(variables)
		var clauses [][]Lit
		for range 12 {
			for range 4 {
				clauses = append(clauses, randomClause(random, variables, min(1+random.IntN(20), 2+random.IntN(3))))
				s.Add(clauses[len(clauses)-1]...)
			}
			assumptions := randomClause(random, variables, random.IntN(5))
			assumed := withUnits(clauses, assumptions)
			switch s.Solve(assumptions, math.MaxInt) {
			case Satisfiable:
				if !satisfies(assumed, s.Holds) {
					t.Fatalf("seed %d: the model is false", seed)
				}
			case Unsatisfiable:
				foreign := slices.ContainsFunc(s.Failed(), func(lit Lit) bool {
					return !slices.Contains(assumptions, lit)
				})
				if foreign || hasModel(withUnits(clauses, s.Failed()), variables) {
					t.Fatalf("seed %d: %v is no failed of %v", seed, s.Failed(), assumptions)
				}
			case Unknown:
				t.Fatalf("seed %d: no answer", seed)
			}
		}
	}
}

func TestAgreesWithCaDiCaL(t *testing.T) {
	covertest.Program(t, "cadical")
	const variables, clauseCount = 190, 800
	answers := make(map[Answer]int)
	for seed := range 16 {
		random, s := covertest.Random(seed), newSolver(variables)
		var clauses [][]Lit
		for range clauseCount {
			clauses = append(clauses, randomClause(random, variables, 3))
			s.Add(clauses[len(clauses)-1]...)
		}
		assumptions := randomClause(random, variables, seed%3)
		clauses = withUnits(clauses, assumptions)
		dimacs := fmt.Appendln(nil, "p cnf", variables, len(clauses))
		for _, clause := range clauses {
			for _, lit := range clause {
				dimacs = fmt.Append(dimacs, (lit.variable()+1)*(1-2*int32(lit&1)), " ")
			}
			dimacs = append(dimacs, "0\n"...)
		}
		peer := exec.CommandContext(t.Context(), "cadical", "-q")
		peer.Stdin = bytes.NewReader(dimacs)
		_ = peer.Run() // its exit code is its answer
		want := map[int]Answer{10: Satisfiable, 20: Unsatisfiable}[peer.ProcessState.ExitCode()]
		got := s.Solve(assumptions, math.MaxInt)
		answers[got]++
		if got != want || got == Satisfiable && !satisfies(clauses, s.Holds) {
			t.Errorf("seed %d: answer %d, want %d", seed, got, want)
		}
	}
	if len(answers) != 2 {
		t.Errorf("answers %v", answers)
	}
}
