package simplex

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
)

// draw returns an LP with coefficients of both signs, which a half of every column satisfies.
func draw(random *rand.Rand, rows, cols int) *Simplex {
	s := &Simplex{Problem: Problem{Demand: make([]float64, rows), Tolerance: 1e-9}}
	s.Cols.Reset()
	for range cols {
		for row := range int32(rows) {
			if value := float64(random.IntN(9) - 2); value != 0 && random.IntN(4) == 0 {
				s.Cols.Push(row, value)
				s.Demand[row] += value/2 - 0.3
			}
		}
		s.Cols.Add()
		s.Cost = append(s.Cost, 10*random.Float64()-1)
	}
	return s
}

type decisions []matrix.State

func (d decisions) Range(col int32) (low, high int32) {
	ends := [...][2]int32{matrix.Free: {0, 1}, matrix.Taken: {1, 1}, matrix.Dropped: {0, 0}}[d[col]]
	return ends[0], ends[1]
}

// checkOptimal holds a solution to strong duality.
func checkOptimal(t *testing.T, s *Simplex, states []matrix.State) {
	t.Helper()
	activity, primal, dual := make([]float64, len(s.Demand)), 0.0, 0.0
	for col := range int32(len(s.Cost)) {
		value, _ := s.Value(col)
		reduced := s.Cost[col]
		for _, entry := range s.Cols.At(col) {
			activity[entry.Index] += value * entry.Value
			reduced -= s.Price(entry.Index) * entry.Value
		}
		primal += value * s.Cost[col]
		dual += [...]float64{matrix.Free: min(reduced, 0), matrix.Taken: reduced, matrix.Dropped: 0}[states[col]]
	}
	for row, demand := range s.Demand {
		dual += s.Price(int32(row)) * demand
		if activity[row] < demand-1e-6 {
			t.Fatalf("row %d has %v of %v", row, activity[row], demand)
		}
	}
	if math.Abs(primal-dual) > 1e-5 || math.Abs(primal-s.Objective()) > 1e-5 {
		t.Fatalf("the solution costs %v, the prices prove %v, and the objective is %v", primal, dual, s.Objective())
	}
}

func TestStaysOptimalThroughTrialsAndFixings(t *testing.T) {
	checked := 0
	for seed := range 300 {
		random, meter := covertest.Random(seed), work.NewMeter(work.Unlimited)
		s := draw(random, 1+random.IntN(40), 5+random.IntN(60)+seed%5/4*900)
		states := make(decisions, len(s.Cost))
		s.Load(meter)
		s.Start(Basis{}, states, nil, meter)
		for _, col := range random.Perm(len(s.Cost))[:5] {
			if s.Solve(math.Inf(1), meter) != Optimal {
				break
			}
			state, before := matrix.State(1+random.IntN(2)), s.Objective()
			count, _ := decisions{state}.Range(0)
			tried := s.Try(func() { s.Narrow(int32(col), count, count) }, math.Inf(1), 30, meter)
			if tried < before-1e-6 {
				t.Fatalf("seed %d: a trial lowers %v to %v", seed, before, tried)
			}
			checkOptimal(t, s, states)
			states[col], checked = state, checked+1
			if seed%2 == 0 {
				s.Narrow(int32(col), count, count)
			} else {
				s.Start(s.Basis(), states, nil, meter)
			}
		}
	}
	if checked < 1200 {
		t.Errorf("only %d LPs were solved", checked)
	}
}
