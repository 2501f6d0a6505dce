// Package simplex is a dual simplex on sparse factors, for min cx with Ax ≥ b and bounds on x, as Koberstein
// describes it: steepest edges, and a ratio test that flips bounds. Each step costs only what it touches, and the
// factors last from one change of bounds to the next. Its numbers prove nothing: they are proposals for a certificate.
//
// The variables are the columns, and after them a surplus for each row: Ax + s = b, with s ≤ 0. All have two
// finite bounds, so any basis is made dual feasible by choosing the right ones.
package simplex

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/lu"
)

// Problem is an LP. Its owner may change it, and must then Load it again.
type Problem struct {
	Cols   lu.Sparse
	Cost   []float64
	Demand []float64
	// If these are not empty, a column may be taken more than once, and a row may pass its demand only by so much.
	Repeat []int32
	Width  []float64
	// Tolerance is the reduced cost that counts as 0. More gives larger pivots, and more drift.
	Tolerance float64
}

// Simplex solves one Problem for one goroutine.
type Simplex struct {
	Problem
	state
	numCols int32
	factors lu.Factors

	sifted     []bool    // by column: it takes part in the pivots
	siftedRows lu.Sparse // those columns, by row

	// While the pivots cross over from approximate prices, each priced row is an equation whose surplus costs that.
	leading []float64
	lows    []float32 // of the surpluses, for afterwards

	// Scratch. The dense vectors are all 0 between pivots.
	alpha                      []float64 // by variable: the pivot row
	dense                      []float64 // by row or position
	rho, column, other, shifts []lu.Entry
	touched                    []int32
	candidates, flips          []candidate
	saved                      state
	shortfall, lastRatio       float64 // of the last row that no variable could repair
}

// state is all that a pivot changes, but for the factors.
type state struct {
	variables []variable
	basics    []basic
	suspects  []int32 // the positions whose value may be out of bounds
	objective float64
	priced    bool // no pivot has been taken since all columns were priced
	pivots    int  // since the bounds last changed
}

func (s *state) copyFrom(other *state) {
	*s = state{
		append(s.variables[:0], other.variables...), append(s.basics[:0], other.basics...),
		append(s.suspects[:0], other.suspects...),
		other.objective, other.priced, other.pivots,
	}
}

type variable struct {
	reduced   float64
	low, high float32
	position  int32 // in the basis, or −1
	// side is 1 at the low bound and −1 at the high one. It is 0 for a variable that cannot enter: a basic or a fixed
	// one.
	side float32
}

// level returns the value of a variable that is not basic.
func (v *variable) level() float64 {
	if v.side < 0 {
		return float64(v.high)
	}
	return float64(v.low)
}

type basic struct {
	value, norm float64
	low, high   float32
	variable    int32
	suspect     bool
}

// Basis names the basic variables. The zero value is the basis of all surpluses.
type Basis struct {
	Cols, Slack []Member // the basic columns, and the rows with a basic surplus whose norm is not 1
	Tight       []int32  // the rows whose surplus is not basic
}

// Member is a basic column or surplus, and the squared length of its row of B⁻¹.
type Member struct {
	Index int32
	Norm  float32
}

// Renumber returns the basis for other numbers of the columns, and of the rows after the first few, counted from
// there. Those that are gone leave it.
func (b Basis) Renumber(first int32, newRow, newCol []int32) Basis {
	if first > 0 {
		shifted := matrix.Identity(int(first))
		for _, row := range newRow {
			if row != matrix.Gone {
				row += first
			}
			shifted = append(shifted, row)
		}
		newRow = shifted
	}
	renumber := func(members []Member, images []int32) (kept []Member) {
		for _, member := range members {
			member.Index = images[member.Index]
			if member.Index != matrix.Gone {
				kept = append(kept, member)
			}
		}
		return kept
	}
	tight := slices.DeleteFunc(matrix.AppendMapped(nil, b.Tight, newRow),
		func(row int32) bool { return row == matrix.Gone })
	return Basis{renumber(b.Cols, newCol), renumber(b.Slack, newRow), tight}
}

// Bytes returns the memory that it holds.
func (b Basis) Bytes() int { return 8*(len(b.Cols)+len(b.Slack)) + 4*len(b.Tight) }

// Basis returns the current one.
func (s *Simplex) Basis() Basis {
	cols := 0
	for i := range s.basics {
		if s.basics[i].variable < s.numCols {
			cols++
		}
	}
	b := Basis{Cols: make([]Member, 0, cols), Tight: make([]int32, 0, cols)}
	for i := range s.basics {
		if one := &s.basics[i]; one.variable < s.numCols {
			b.Cols = append(b.Cols, Member{one.variable, float32(one.norm)})
		} else if one.norm != 1 {
			b.Slack = append(b.Slack, Member{one.variable - s.numCols, float32(one.norm)})
		}
		if s.variables[int(s.numCols)+i].position < 0 {
			b.Tight = append(b.Tight, int32(i))
		}
	}
	return b
}

// Load takes in the Problem. Start must follow.
func (s *Simplex) Load(meter *work.Meter) {
	rows, cols := len(s.Demand), len(s.Cost)
	s.numCols, s.sifted = int32(cols), matrix.Resize(s.sifted, cols)
	s.variables, s.basics = matrix.Resize(s.variables, cols+rows), matrix.Resize(s.basics, rows)
	s.alpha, s.dense = matrix.Resize(s.alpha, cols+rows), matrix.Resize(s.dense, rows)
	clear(s.alpha)
	clear(s.dense)
	for col := range s.numCols {
		repeat := 1.0
		if len(s.Repeat) > 0 {
			repeat = float64(s.Repeat[col])
		}
		for _, entry := range s.Cols.At(col) {
			s.dense[entry.Index] += repeat * max(entry.Value, 0)
		}
	}
	for row, most := range s.dense {
		low := float32(min(s.Demand[row]-1.01*most, 0) - 1)
		if len(s.Width) > 0 {
			const outwards = 1 + 1e-6 // of the rounding
			low = max(low, float32(-s.Width[row]*outwards))
		}
		s.variables[cols+row] = variable{low: low}
	}
	clear(s.dense)
	meter.Spend(2*s.Cols.Entries() + 5*len(s.variables))
}

// Bounds gives those of the columns.
type Bounds interface {
	Range(col int32) (low, high int32)
}

// Start sets up a basis, and the columns' bounds. Sifting goes by the hinted prices, if there are any, and else by
// those of the basis.
func (s *Simplex) Start(basis Basis, bounds Bounds, hint []float64, meter *work.Meter) {
	for col := range s.numCols {
		low, high := bounds.Range(col)
		s.variables[col] = variable{low: float32(low), high: float32(high)}
	}
	s.pivots, s.shifts = 0, s.shifts[:0]
	s.factorise(basis, meter)
	for v := range s.variables {
		if one := &s.variables[v]; one.position >= 0 || one.low == one.high {
			one.side = 0
		} else {
			one.side = 1
			if v >= int(s.numCols) {
				one.side = -1
			}
		}
	}
	if hint != nil {
		s.computeReduced(hint, meter)
		s.sift()
	}
	s.price(meter)
	if hint == nil {
		s.sift()
	}
	s.settle(true, meter)
}

// CrossOver is Start from the basis of all surpluses, at the balanced form of some guessed prices.
//
// In an equation a surplus is 0, and so
// may cost anything. At these costs, the first basis has those prices. Solve first treats the priced rows as equations,
// and then goes on from that basis with the rows as they are.
func (s *Simplex) CrossOver(prices []float64, bounds Bounds, meter *work.Meter) {
	if s.leansOnRepeats() {
		s.Start(Basis{}, bounds, nil, meter)
		s.admitAll(meter)
		return
	}
	s.leading, s.lows = prices, s.lows[:0]
	s.balance(prices, meter)
	for row, price := range prices {
		v := &s.variables[int(s.numCols)+row]
		s.lows = append(s.lows, v.low)
		if price != 0 {
			v.low = 0
		}
	}
	s.Start(Basis{}, bounds, nil, meter)
}

func (s *Simplex) endCrossing(meter *work.Meter) {
	s.leading, s.pivots = nil, 0
	for row, low := range s.lows {
		v := &s.variables[int(s.numCols)+row]
		v.low = low
		if v.position >= 0 {
			s.basics[v.position].low = low
		} else if v.isFree() && v.side == 0 {
			v.side = -1
		}
	}
	s.price(meter)
	s.settle(false, meter)
}

// Narrow moves a column's bounds inwards. It takes effect at the next Solve.
func (s *Simplex) Narrow(col, low, high int32) {
	v := &s.variables[col]
	before := v.level()
	v.low, v.high, s.pivots = float32(low), float32(high), 0
	if low == high {
		v.side = 0
	}
	if v.position >= 0 {
		b := &s.basics[v.position]
		b.low, b.high = v.low, v.high
		s.suspect(v.position)
	} else if change := v.level() - before; change != 0 {
		s.shift(col, change)
	}
}

// Try solves with the changes that a function makes by Narrow, and puts everything back. The columns that sifting
// has left out stay out, so the objective that it returns is only an estimate.
func (s *Simplex) Try(change func(), target float64, pivots int, meter *work.Meter) float64 {
	s.applyShifts()
	if s.factors.IsStale(s.refreshSteps()) {
		s.refresh(meter)
	}
	s.saved.copyFrom(&s.state)
	updates := s.factors.Updates()
	change()
	s.applyShifts()
	for ; pivots > 0 && s.objective <= target && !s.factors.IsFull() && !meter.Stopped(); pivots-- {
		leaving, excess := s.steepest(meter)
		if leaving < 0 {
			break
		}
		if outcome := s.pivot(leaving, excess, meter); outcome != pivoted {
			if outcome == unbounded {
				s.objective = math.Inf(1)
			}
			break
		}
	}
	objective := s.objective
	s.state, s.saved = s.saved, s.state
	s.factors.Undo(updates)
	meter.Spend(2*len(s.variables) + 2*len(s.basics))
	return objective
}

// Objective returns that of the current basis.
func (s *Simplex) Objective() float64 { return s.objective }

// Price returns a row's multiplier.
func (s *Simplex) Price(row int32) float64 { return max(-s.variables[s.numCols+row].reduced, 0) }

// Prices returns the multipliers that are not 0, those of equations too, which Price does not know. They last until
// the next call of any method.
func (s *Simplex) Prices() []lu.Entry {
	s.solvePrices()
	return s.rho
}

// Value returns a column's value and, if it is basic, the length of its row of B⁻¹. Otherwise that is 1.
func (s *Simplex) Value(col int32) (value, length float64) {
	v := &s.variables[col]
	if v.position < 0 {
		return v.level(), 1
	}
	return s.basics[v.position].value, math.Sqrt(s.basics[v.position].norm)
}

// Ray returns, after Infeasible, what to add to the prices for the objective to gain so much, or more.
func (s *Simplex) Ray(gain float64) (direction []lu.Entry, step float64) {
	return s.rho, 2 * (gain/s.shortfall + s.lastRatio)
}

func (s *Simplex) cost(v int32) float64 {
	switch {
	case v < s.numCols:
		return s.Cost[v]
	case s.leading != nil:
		return s.leading[v-s.numCols]
	}
	return 0
}

// appendColumn appends a multiple of a variable's column.
func (s *Simplex) appendColumn(vector []lu.Entry, v int32, times float64) []lu.Entry {
	if v >= s.numCols {
		return append(vector, lu.Entry{Index: v - s.numCols, Value: times})
	}
	for _, entry := range s.Cols.At(v) {
		vector = append(vector, lu.Entry{Index: entry.Index, Value: entry.Value * times})
	}
	return vector
}

// shift notes that a variable that is not basic moves.
func (s *Simplex) shift(v int32, change float64) {
	s.shifts = s.appendColumn(s.shifts, v, change)
	s.objective += float64(change * s.variables[v].reduced)
}

// applyShifts moves the basic variables to make up for them.
func (s *Simplex) applyShifts() {
	if len(s.shifts) == 0 {
		return
	}
	s.other, s.shifts = s.factors.Solve(s.other[:0], s.shifts), s.shifts[:0]
	for _, entry := range s.other {
		s.basics[entry.Index].value -= entry.Value
		s.suspect(entry.Index)
	}
}

func (s *Simplex) suspect(position int32) {
	if b := &s.basics[position]; !b.suspect {
		b.suspect, s.suspects = true, append(s.suspects, position)
	}
}
