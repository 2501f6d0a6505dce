// Package lu factorises the sparse bases of the revised simplex, and keeps the factors up to date.
//
// Each pivot has a slot, and both factors are triangular in the order of the slots. An update is that of
// Forrest and Tomlin: the new column gets a new slot at the end, and one sum of the others stands in for the row
// of its old slot. The old slot is only marked as dead, so updates do nothing but append, and are undone by
// cutting lists short. A solve flags the blocks of slots that it writes to, and visits only those. It so costs little
// more than its result is long, and needs no second form for dense results.
package lu

import (
	"encoding/binary"
	"math/bits"
)

const (
	// tiny is the size below which a computed entry counts as zero.
	tiny = 1e-12
	// mostUpdates is the room for new slots.
	mostUpdates = 400
	// A block has 2^blockBits slots. Larger ones mean fewer flags to scan, and more zeros.
	blockBits = 2
	blockSize = 1 << blockBits
	dead      = -1
)

// Factors is a square matrix B. Each column of B has the position of a row, and is that row's
// unit vector unless another was put there. Vectors are sparse, in any order.
type Factors struct {
	// By slot.
	lower, lowerRows, upper, upperRows Sparse // the rows of U lack the new slots
	inverse                            []float64
	position                           []int32 // or dead
	row                                []int32
	scratch                            []float64 // all 0 between solves
	flags                              []byte    // by block, likewise

	rowSlot, positionSlot []int32
	sums                  Sparse  // by update
	replaced              []int32 // the slot that each update killed
	spike, sum            []Entry // for the next update
	steps                 int
	updateSteps           int // what the solves have spent on updates
	elimination
}

// TakeSteps returns about the nanoseconds spent since it was last called.
func (f *Factors) TakeSteps() int {
	steps := f.steps
	f.steps = 0
	return steps
}

// subtract takes a multiple of a list from the scratch vector.
func (f *Factors) subtract(entries []Entry, times float64) {
	x, flags := f.scratch, f.flags
	for _, entry := range entries {
		x[entry.Index] -= float64(times * entry.Value)
		flags[entry.Index>>blockBits] = 1
	}
	f.steps += 6 + len(entries)
}

func (f *Factors) set(slot int32, value float64) {
	f.scratch[slot], f.flags[slot>>blockBits] = value, 1
}

// flaggedAfter returns the first slot of the next flagged block from a slot on, or one past all.
func (f *Factors) flaggedAfter(slot int32) int32 {
	for block := int(slot >> blockBits); block+8 <= len(f.flags); block += 8 {
		if word := binary.LittleEndian.Uint64(f.flags[block:]); word != 0 {
			return int32(block+bits.TrailingZeros64(word)/8) << blockBits
		}
	}
	return int32(len(f.scratch))
}

// flaggedBefore returns the last slot of the last flagged block below that of a slot, or −1.
func (f *Factors) flaggedBefore(slot int32) int32 {
	block := int(slot >> blockBits)
	for block >= 8 && binary.LittleEndian.Uint64(f.flags[block-8:]) == 0 {
		block -= 8
	}
	for block > 0 && f.flags[block-1] == 0 {
		block--
	}
	return int32(block)<<blockBits - 1
}

// Solve appends B⁻¹x, by position, to the result.
func (f *Factors) Solve(result, x []Entry) []Entry {
	f.solveLower(x)
	return f.solveUpper(result)
}

// SolveEntering is Solve for the column that Replace is to put in.
func (f *Factors) SolveEntering(result, x []Entry) []Entry {
	f.solveLower(x)
	f.spike = f.spike[:0]
	for first := f.flaggedAfter(0); int(first) < len(f.position); first = f.flaggedAfter(first + blockSize) {
		for slot := first; slot < first+blockSize; slot++ {
			if value := f.scratch[slot]; value*value > tiny*tiny && f.position[slot] != dead {
				f.spike = append(f.spike, Entry{slot, value})
			}
		}
	}
	f.steps += 6 * len(f.spike)
	return f.solveUpper(result)
}

func (f *Factors) solveLower(x []Entry) {
	size := int32(len(f.row))
	for _, entry := range x {
		slot := f.rowSlot[entry.Index]
		f.set(slot, f.scratch[slot]+entry.Value)
	}
	for first := f.flaggedAfter(f.closedRows); first < size; first = f.flaggedAfter(first + blockSize) {
		for slot := first; slot < min(first+blockSize, size); slot++ {
			if value := f.scratch[slot]; value*value > tiny*tiny {
				f.subtract(f.lower.At(slot), value)
			}
		}
	}
	for k := range int32(len(f.replaced)) {
		if value := Dot(f.sums.At(k), f.scratch); value != 0 {
			f.set(size+k, value)
		}
	}
	f.steps += 2*len(x) + int(size)/32 + f.sums.Entries() + 4*len(f.replaced)
	f.updateSteps += f.upper.Entries() - f.upperRows.Entries() + f.sums.Entries() + 4*len(f.replaced)
}

func (f *Factors) solveUpper(result []Entry) []Entry {
	end := int32(len(f.position) + blockSize - 1)
	for last := f.flaggedBefore(end); last >= 0; last = f.flaggedBefore(last - blockSize + 1) {
		for slot := last; slot > last-blockSize; slot-- {
			value := f.scratch[slot]
			f.scratch[slot] = 0
			if value*value > tiny*tiny && f.position[slot] != dead {
				value *= f.inverse[slot]
				result = append(result, Entry{f.position[slot], value})
				f.subtract(f.upper.At(slot), value)
			}
		}
		f.flags[last>>blockBits] = 0
		f.steps += 2 * blockSize
	}
	return result
}

// SolveTransposed appends yB⁻¹, by row, to the result. If y is a unit vector, Replace may follow for its position.
func (f *Factors) SolveTransposed(result, y []Entry) []Entry {
	size, x := int32(len(f.row)), f.scratch
	for _, entry := range y {
		f.set(f.positionSlot[entry.Index], entry.Value)
	}
	f.sum = f.sum[:0]
	for first := f.flaggedAfter(0); first < size; first = f.flaggedAfter(first + blockSize) {
		for slot := first; slot < min(first+blockSize, size); slot++ {
			if x[slot] != 0 && f.divide(slot, x[slot]) {
				f.subtract(f.upperRows.At(slot), x[slot])
			}
		}
	}
	for slot := size; int(slot) < len(f.position); slot++ {
		if f.position[slot] != dead && f.divide(slot, x[slot]-Dot(f.upper.At(slot), x)) {
			f.flags[slot>>blockBits] = 1
		}
	}
	for k := int32(len(f.replaced)) - 1; k >= 0; k-- {
		if value := x[size+k]; value != 0 {
			x[size+k] = 0
			f.subtract(f.sums.At(k), -value)
		}
	}
	end := int32(len(f.position) + blockSize - 1)
	for last := f.flaggedBefore(end); last >= 0; last = f.flaggedBefore(last - blockSize + 1) {
		for slot := last; slot > last-blockSize; slot-- {
			value := x[slot]
			x[slot] = 0
			if value*value > tiny*tiny {
				result = append(result, Entry{f.row[slot], value})
				f.subtract(f.lowerRows.At(slot), value)
			}
		}
		f.flags[last>>blockBits] = 0
		f.steps += 4 * blockSize
	}
	f.steps += int(size)/32 + f.upper.Entries() - f.upperRows.Entries() + 6*len(f.replaced)
	return result
}

// divide sets a slot of the transposed solve with U, and reports whether it is other than 0.
func (f *Factors) divide(slot int32, value float64) bool {
	if value*value <= tiny*tiny || f.position[slot] == dead {
		f.scratch[slot] = 0
		return false
	}
	value *= f.inverse[slot]
	f.scratch[slot], f.sum = value, append(f.sum, Entry{slot, value})
	return true
}

// Replace puts the column of SolveEntering at the position of the last SolveTransposed. The pivot is their common
// entry.
func (f *Factors) Replace(position int32, pivot float64) {
	old := f.positionSlot[position]
	f.position[old], f.replaced = dead, append(f.replaced, old)
	f.positionSlot[position] = int32(len(f.position))
	f.position = append(f.position, position)
	f.inverse = append(f.inverse, 1/pivot)
	f.upper.Add(f.spike...)
	f.sums.Add(f.sum...)
	f.steps += len(f.spike) + len(f.sum)
}

// Updates returns how many there have been since Factorise.
func (f *Factors) Updates() int { return len(f.replaced) }

// Undo takes back all but so many updates.
func (f *Factors) Undo(updates int) {
	for k := len(f.replaced) - 1; k >= updates; k-- {
		old, position := f.replaced[k], f.position[len(f.row)+k]
		f.position[old], f.positionSlot[position] = position, old
	}
	slots := len(f.row) + updates
	f.replaced, f.position, f.inverse = f.replaced[:updates], f.position[:slots], f.inverse[:slots]
	f.sums.truncate(updates)
	f.upper.truncate(slots)
}

// IsFull reports whether there is no room for another update.
func (f *Factors) IsFull() bool { return len(f.replaced) == mostUpdates }

// IsStale reports whether the updates have cost as much as factorising afresh does.
func (f *Factors) IsStale(otherSteps int) bool {
	return len(f.replaced) >= mostUpdates/2 || f.updateSteps > f.work+otherSteps
}
