package simplex

import (
	"math"

	"github.com/minic-solver/minic/internal/base/heap"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/lu"
)

const (
	violation  = 1e-7 // values this far outside their bounds are infeasible
	leastPivot = 1e-6 // entries this small are never pivoted on
	leastNorm  = 1e-4
)

// Status says why Solve returned.
type Status uint8

// The outcomes of Solve.
const (
	Optimal     Status = iota
	AboveTarget        // the objective passed the target
	Unfinished         // out of work; Solve may be called again
	Stuck              // the pivots go in circles, or have lost their digits
	Infeasible         // no pivot can repair some row
)

// Solve pivots until the objective is optimal or above the target.
func (s *Simplex) Solve(target float64, meter *work.Meter) Status {
	if s.leading != nil {
		if s.solve(math.Inf(1), meter) == Unfinished {
			return Unfinished
		}
		s.endCrossing(meter)
	}
	return s.solve(target, meter)
}

func (s *Simplex) solve(target float64, meter *work.Meter) Status {
	const mostPivotsPerRow = 50
	for s.applyShifts(); !meter.Exhausted(); {
		if s.pivots > mostPivotsPerRow*(len(s.basics)+10) {
			return Stuck
		}
		if s.factors.IsStale(s.refreshSteps()) {
			s.refresh(meter)
		}
		leaving, excess := s.steepest(meter)
		outcome := unbounded
		if leaving >= 0 && s.objective <= target {
			outcome = s.pivot(leaving, excess, meter)
		}
		switch {
		case outcome == pivoted:
		case outcome == inaccurate && s.factors.Updates() > 0:
			s.refresh(meter)
		case !s.priced:
			s.price(meter)
			s.settle(false, meter)
		case s.objective > target:
			return AboveTarget
		case leaving < 0:
			return Optimal
		case s.admitForRow(meter):
		case outcome == unbounded:
			return Infeasible
		default:
			return Stuck
		}
	}
	return Unfinished
}

// steepest returns the position to leave, or −1, and how far its value is past its bound.
func (s *Simplex) steepest(meter *work.Meter) (leaving int32, excess float64) {
	meter.Spend(3 * len(s.suspects))
	leaving = -1
	best, kept, basics := 0.0, s.suspects[:0], s.basics
	for _, position := range s.suspects {
		b := &basics[position]
		beyond := b.value - float64(b.high)
		if beyond <= violation {
			beyond = b.value - float64(b.low)
			if beyond >= -violation {
				b.suspect = false
				continue
			}
		}
		kept = append(kept, position)
		if beyond*beyond > best*b.norm {
			leaving, excess, best = position, beyond, beyond*beyond/b.norm
		}
	}
	s.suspects = kept
	return leaving, excess
}

// computeRow sets rho to a row of B⁻¹ times a sign, and alpha to its product with each sifted variable, which touched
// lists.
func (s *Simplex) computeRow(position int32, sign float64) (steps int) {
	s.rho = s.factors.SolveTransposed(s.rho[:0], []lu.Entry{{Index: position, Value: 1}})
	if cap(s.touched) <= len(s.variables) {
		s.touched = make([]int32, len(s.variables)+1)
	}
	touched, alpha, count := s.touched[:cap(s.touched)], s.alpha, 0
	for k := range s.rho {
		s.rho[k].Value *= sign
		row, times := s.rho[k].Index, s.rho[k].Value
		alpha[s.numCols+row], touched[count] = times, s.numCols+row
		count++
		entries := s.siftedRows.At(row)
		for _, entry := range entries {
			old := alpha[entry.Index]
			touched[count] = entry.Index
			if math.Float64bits(old) == 0 {
				count++
			}
			alpha[entry.Index] = old + float64(times*entry.Value) + 1e-100 // never 0 again, so it is listed once
		}
		steps += len(entries)
	}
	s.touched = touched[:count]
	return 2*steps + 10*len(s.rho) + 6*count
}

// candidate is a variable, and the step that takes its reduced cost to 0.
type candidate = heap.Item[float64]

// chooseEntering passes the reduced costs that reach zero first, for as long as flipping their variables leaves the
// row infeasible. It returns the variable at which it stops, or −1, and those that it passed. Adding the tolerance
// to each reduced cost prefers a large pivot among near ties, as Harris's test does.
func (s *Simplex) chooseEntering(slope float64) (entering int32, flips []candidate) {
	if cap(s.candidates) < len(s.touched) {
		s.candidates = make([]candidate, len(s.variables))
	}
	candidates, count := s.candidates[:len(s.touched)], 0
	for _, index := range s.touched {
		v := &s.variables[index]
		toward := s.alpha[index] * float64(v.side)
		candidates[count] = candidate{Index: index, Key: (math.Abs(v.reduced) + s.Tolerance) / toward}
		if toward > leastPivot {
			count++
		}
	}
	order := leastFirst{rest: candidates[:count]}
	s.flips, s.lastRatio = s.flips[:0], 0
	for range count {
		next := order.pop()
		v := &s.variables[next.Index]
		slope -= float64(math.Abs(s.alpha[next.Index]) * float64(v.high-v.low))
		if slope <= violation {
			return next.Index, s.flips
		}
		s.flips, s.lastRatio = append(s.flips, next), next.Key
	}
	s.shortfall = slope
	return -1, nil
}

// leastFirst hands out candidates in order. Most steps want only the first few, for which a heap would not pay.
type leastFirst struct {
	rest  []candidate
	scans int
	heap  heap.Min[float64]
}

const mostScans = 6

func (l *leastFirst) pop() candidate {
	if l.scans == mostScans {
		l.heap, l.rest = heap.Of(l.rest), nil
		l.scans++
	}
	if l.rest == nil {
		return l.heap.Pop()
	}
	best, least := 0, math.Inf(1)
	for k, one := range l.rest {
		if one.Key < least {
			best, least = k, one.Key
		}
	}
	first := l.rest[best]
	l.rest[best] = l.rest[0]
	l.rest = l.rest[1:]
	l.scans++
	return first
}

type outcome uint8

const (
	pivoted    outcome = iota
	unbounded          // no variable can enter
	inaccurate         // the row and the column disagree on the pivot
)

func (s *Simplex) pivot(position int32, excess float64, meter *work.Meter) outcome {
	sign := math.Copysign(1, excess)
	steps := s.computeRow(position, sign)
	entering, flips := s.chooseEntering(math.Abs(excess))
	result, entry := unbounded, 0.0
	if entering >= 0 {
		s.other = s.appendColumn(s.other[:0], entering, 1)
		s.column = s.factors.SolveEntering(s.column[:0], s.other)
		for _, one := range s.column {
			if one.Index == position {
				entry = one.Value
			}
		}
		result = inaccurate
		if math.Abs(entry-sign*s.alpha[entering]) < math.Abs(entry)*1e-5 {
			result = pivoted
		}
	}
	dualStep := 0.0
	if result == pivoted {
		for _, one := range flips {
			v := &s.variables[one.Index]
			s.shift(one.Index, float64(v.side*(v.high-v.low)))
			v.side = -v.side
		}
		dualStep = s.variables[entering].reduced / entry
	}
	s.updateReduced(sign * dualStep)
	if result == pivoted {
		s.exchange(position, entering, entry, dualStep, excess)
	}
	steps += min(len(flips), 2*mostScans)*len(s.touched)/3 + 50*max(len(flips)-mostScans, 0)
	meter.Spend(100 + steps + 8*len(s.column) + s.factors.TakeSteps())
	return result
}

// updateReduced also clears alpha.
func (s *Simplex) updateReduced(step float64) {
	variables, alpha := s.variables, s.alpha
	for _, index := range s.touched {
		v := &variables[index]
		side := float64(v.side)
		reduced := math.Float64bits(side * (v.reduced - float64(step*alpha[index])))
		// A wrong sign becomes 0.
		v.reduced, alpha[index] = side*math.Float64frombits(reduced&^uint64(int64(reduced)>>63)), 0
	}
}

func (s *Simplex) exchange(position, entering int32, entry, dualStep, excess float64) {
	b, in := &s.basics[position], &s.variables[entering]
	out, target := &s.variables[b.variable], b.value-excess
	s.applyShifts()
	step := (b.value - target) / entry
	s.objective += float64(step * float64(dualStep*entry))

	length := 0.0
	for _, one := range s.rho {
		length += float64(one.Value * one.Value)
	}
	s.other = s.factors.Solve(s.other[:0], s.rho)
	products, inverse, twice := s.dense, 1/entry, math.Copysign(2, excess)
	for _, one := range s.other {
		products[one.Index] = twice * one.Value
	}
	for _, one := range s.column {
		moved, ratio := &s.basics[one.Index], one.Value*inverse
		moved.value -= float64(step * one.Value)
		moved.norm += float64(ratio * (float64(ratio*length) - products[one.Index]))
		if moved.norm < leastNorm {
			moved.norm = leastNorm
		}
		s.suspect(one.Index)
	}
	for _, one := range s.other {
		products[one.Index] = 0
	}

	out.position, out.reduced = -1, -dualStep
	if out.isFree() {
		out.side = -float32(math.Copysign(1, excess))
	}
	*b = basic{
		value: in.level() + step, norm: max(length*inverse*inverse, leastNorm), low: in.low, high: in.high,
		variable: entering, suspect: true,
	}
	in.position, in.side, in.reduced = position, 0, 0
	s.factors.Replace(position, entry)
	s.pivots, s.priced = s.pivots+1, false
}
