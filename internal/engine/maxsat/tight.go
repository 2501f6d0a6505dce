package maxsat

import (
	"encoding/json"
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/greedy"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/maxsat/sat"
)

// Tight asks whether, with equal costs, a cover can leave out one column of every clique of a partition, where columns
// that make up a row of two are joined. Where the matrix states a puzzle, that is the whole problem, and a plain
// formula for it is far quicker than the search from below, which sets a thousand assumptions at each restart.
var Tight = engine.Kind{
	Name: "tight", Role: engine.Proves,
	Logs: true, // only its cover is of use then: the bound is the one that maxsat logs
	Suits: func(core *engine.Core) bool {
		if !core.HasShortRows() || !Kind.Suits(core) || !core.IsUnicost() || core.Cost[0] == 0 {
			return false
		}
		const mostUnpaired = 10 // one column in so many
		unpaired := slices.DeleteFunc(matrix.Identity(core.NumCols()), func(col int32) bool {
			return slices.ContainsFunc(core.Cols.At(col), func(row int32) bool { return core.Rows.Size(row) == 2 })
		})
		return len(unpaired) <= core.NumCols()/mostUnpaired
	},
	Start: func(core *engine.Core) engine.Engine {
		t := new(tight)
		t.Straight = engine.NewStraight(core, t.prove)
		return t
	},
}

type tight struct {
	engine.Straight
	bound     int64
	solver    *sat.Solver // once it has all its clauses
	clauses   matrix.Lists
	isRefuted bool
}

func (t *tight) prove() {
	neighbours, used := pairGraph(t.Matrix), make([]bool, t.NumCols())
	var cliques [][]int32
	for _, smallest := range []int{3, 1} { // an early pair could break up a triangle
		for _, first := range byDegree(&neighbours) {
			if used[first] || !t.Task.Spend(20) {
				continue
			}
			clique := growClique(&neighbours, first, func(col int32) bool { return used[col] }, t.Task)
			if len(clique) >= smallest {
				cliques = append(cliques, clique)
				for _, col := range clique {
					used[col] = true
				}
			}
		}
	}
	if slices.Contains(used, false) {
		return
	}
	t.bound = t.Cost[0] * int64(t.NumCols()-len(cliques))
	solver := sat.New(t.Task.Spend)
	isOut := t.encode(solver, &neighbours, cliques)
	var kept tightNotes
	t.solver = solver
	if json.Unmarshal(t.Kept, &kept) == nil && kept.Digest == solver.Digest() {
		solver.Learn(kept.Lessons)
	}
	solver.Wander(t.Seed + uint64(solver.Conflicts()))
	switch solver.Solve(nil, math.MaxInt) {
	case sat.Unsatisfiable:
		t.bound += t.Cost[0]
		t.isRefuted = true
		t.comeClose(cliques, isOut)
	case sat.Satisfiable:
		t.offer(cliques, isOut, solver.Holds)
	case sat.Unknown:
	}
}

// comeClose looks for values that break few clauses. Each that is false costs the cover one more column at most.
func (t *tight) comeClose(cliques [][]int32, isOut []sat.Lit) {
	const patiencePerEntry = 100_000 // the work after which it gives up on a further gain
	wanderer, fewest := t.solver.NewWanderer(t.clauses, t.Seed), math.MaxInt
	patience := work.For(t.Entries(), patiencePerEntry)
	for idle := work.Units(0); idle < patience && t.Best.Cutoff() > t.bound; idle += sat.Stride {
		if !t.Task.Spend(sat.Stride) {
			return
		}
		worthwhile := min(fewest, int((t.Best.Cutoff()-t.bound)/t.Cost[0])+1)
		if broken := wanderer.Lower(worthwhile, sat.Stride); broken < worthwhile {
			fewest, idle = broken, 0
			t.offer(cliques, isOut, wanderer.Holds)
		}
	}
}

// offer leaves out one column of each clique that has one which may be, and mends the rows that this opens.
func (t *tight) offer(cliques [][]int32, isOut []sat.Lit, holds func(sat.Lit) bool) {
	var cover []int32
	for _, clique := range cliques {
		out := slices.IndexFunc(clique, func(col int32) bool { return holds(isOut[col]) })
		cover = append(append(cover, clique[:max(out, 0)]...), clique[out+1:]...)
	}
	t.Best.Offer(greedy.Complete(t.Matrix, cover))
	t.Task.SpendEach(t.Entries(), 5)
}

type tightNotes struct {
	Digest  uint64       `json:"digest,string"`
	Lessons *sat.Lessons `json:"lessons"`
}

// Keep is that of a Keeper.
func (t *tight) Keep() any {
	if t.solver == nil {
		return t.Kept
	}
	return tightNotes{t.solver.Digest(), t.solver.Lessons(t.solver.Variables())}
}

// encode returns, for each column, a literal that says that it may be left out. Rows inside a clique need no clause,
// since only one of its columns is. A column with just one row to another clique may be left out whenever that row's
// other is not.
func (t *tight) encode(solver *sat.Solver, neighbours *matrix.Lists, cliques [][]int32) []sat.Lit {
	isOut, cliqueOf, hasLiteral := make([]sat.Lit, t.NumCols()), make([]int, t.NumCols()), make([]bool, t.NumCols())
	for i, clique := range cliques {
		for k, col := range clique {
			cliqueOf[col] = i
			if len(clique) == 2 && k == 1 {
				isOut[col], hasLiteral[col] = isOut[clique[0]].Not(), true
			} else if len(clique) == 2 || int(neighbours.Size(col)) != len(clique) ||
				neighbours.Size(col) != t.Cols.Size(col) {
				isOut[col], hasLiteral[col] = solver.NewVariable(), true
			}
		}
	}
	for col := range int32(t.NumCols()) {
		across := slices.IndexFunc(neighbours.At(col), func(other int32) bool {
			return cliqueOf[other] != cliqueOf[col]
		})
		switch {
		case hasLiteral[col]:
		case across >= 0 && hasLiteral[neighbours.At(col)[across]]:
			isOut[col] = isOut[neighbours.At(col)[across]].Not()
		default:
			isOut[col] = solver.NewVariable()
		}
		hasLiteral[col] = true
	}
	for _, clique := range cliques {
		clause := make([]sat.Lit, len(clique))
		for i, col := range clique {
			clause[i] = isOut[col]
		}
		t.add(solver, clause...)
	}
	for row := int32(0); int(row) < t.NumRows() && t.Task.Spend(50); row++ {
		if cols := t.Rows.At(row); len(cols) != 2 || cliqueOf[cols[0]] != cliqueOf[cols[1]] {
			var clause []sat.Lit
			for _, col := range cols {
				clause = append(clause, isOut[col].Not())
			}
			t.add(solver, clause...)
		}
	}
	return isOut
}

// add adds a clause whose literals may repeat, unless it has one and its negation.
func (t *tight) add(solver *sat.Solver, clause ...sat.Lit) {
	slices.Sort(clause)
	clause = slices.Compact(clause)
	for i := 1; i < len(clause); i++ {
		if clause[i] == clause[i-1].Not() {
			return
		}
	}
	solver.Add(clause...)
	for _, lit := range clause {
		t.clauses.Push(int32(lit))
	}
	t.clauses.Close()
}

// Report is hopeful while no other bound is higher, and the best cover is close.
func (t *tight) Report(progress engine.Progress) engine.Report {
	const fewColumns, onePartIn, firstTry = 8, 100, 30 * work.Millisecond
	smallGap := max(fewColumns*t.Cost[0], t.bound/onePartIn)
	isFirstTry := progress.Own < min(work.For(t.Entries(), 1000), firstTry)
	report := engine.Report{Bound: t.bound, Done: t.Done, Prospect: engine.Unlikely}
	switch {
	case t.bound == 0, t.isRefuted && progress.Bound-t.bound <= smallGap:
		report.Prospect = engine.Even
	case t.bound < progress.Bound:
		report.Done = true
	case t.Best.Cutoff()-t.bound <= smallGap, isFirstTry:
		report.Prospect, report.Outlook = engine.Likely, engine.Doubtful
	}
	return report
}

func (t *tight) Close() engine.Counts {
	t.Task.Close()
	return nil
}
