package kernel

import "math/bits"

// BlockColumns is how many columns share a block of a table of bits. A block has the first word of each, then the
// second of each, and so on.
const BlockColumns = 8

// Bits is the kernels for such tables. A mask has as many words as a column. No slice may be empty.
type Bits struct {
	// Overlaps counts each column's bits that the mask has too, and returns the greatest count.
	Overlaps func(table, mask []uint32, counts []int32) int32
	// Above lists the places of the counts that exceed a floor, and returns how many they are. Both slices are whole
	// blocks.
	Above func(places, counts []int32, floor int32) int
	// Squeeze copies some columns, with only the bits of the mask, into a table with so many words a column.
	Squeeze func(into []uint32, planes int, table, mask []uint32, columns []int32)
}

// AvailableBits returns those that this processor can run, the fastest first.
func AvailableBits() []Bits {
	return append(acceleratedBits(), Bits{overlaps, above, squeeze})
}

// ColumnAt returns where a column's first word is. The next is BlockColumns further on.
func ColumnAt(column int32, planes int) int {
	return int(uint32(column)/BlockColumns)*BlockColumns*planes + int(uint32(column)%BlockColumns)
}

func overlaps(table, mask []uint32, counts []int32) (most int32) {
	for column := range counts {
		count, words := 0, table[ColumnAt(int32(column), len(mask)):]
		for plane, wanted := range mask {
			count += bits.OnesCount32(words[plane*BlockColumns] & wanted)
		}
		counts[column], most = int32(count), max(most, int32(count))
	}
	return most
}

func above(places, counts []int32, floor int32) (found int) {
	for place, count := range counts {
		places[found] = int32(place)
		if count > floor {
			found++
		}
	}
	return found
}

// recipe packs the bits that one word of a mask picks, by the parallel-suffix method, and says where they go. The
// assembly knows its layout.
type recipe struct {
	moves [5]uint32 // the places that step i fills from 2^i further up
	keep  uint32    // the packed bits
	shift int32     // how many bits of the word that they go to are filled
	carry int32     // shift − 32 if they complete that word, else 0
}

// usualPlanes is how many recipes are kept on the stack.
const usualPlanes = 32

func appendRecipes(recipes []recipe, mask []uint32) []recipe {
	var filled int32
	for _, wanted := range mask {
		count, gaps := bits.OnesCount32(wanted), ^wanted<<1
		r := recipe{keep: 1<<count - 1, shift: filled}
		for step := range r.moves {
			odd := gaps ^ gaps<<1
			odd ^= odd << 2
			odd ^= odd << 4
			odd ^= odd << 8
			odd ^= odd << 16
			r.moves[step] = (odd & wanted) >> (1 << step & 31)
			wanted, gaps = wanted&^odd|r.moves[step], gaps&^odd
		}
		filled += int32(count)
		if filled >= 32 {
			filled, r.carry = filled-32, r.shift-32
		}
		recipes = append(recipes, r)
	}
	return recipes
}

func squeeze(into []uint32, planes int, table, mask []uint32, columns []int32) {
	var room [usualPlanes]recipe
	squeezeBy(into, planes, table, appendRecipes(room[:0], mask), columns)
}

func squeezeBy(into []uint32, planes int, table []uint32, recipes []recipe, columns []int32) {
	for i, column := range columns {
		from, to := ColumnAt(column, len(recipes)), ColumnAt(int32(i), planes)
		end, pending := to+planes*BlockColumns, uint64(0)
		for plane := range recipes {
			r, word := &recipes[plane], table[from+plane*BlockColumns]
			word ^= (word ^ word>>1) & r.moves[0]
			word ^= (word ^ word>>2) & r.moves[1]
			word ^= (word ^ word>>4) & r.moves[2]
			word ^= (word ^ word>>8) & r.moves[3]
			word ^= (word ^ word>>16) & r.moves[4]
			pending |= uint64(word&r.keep) << (r.shift & 31)
			if r.carry != 0 {
				into[to], to, pending = uint32(pending), to+BlockColumns, pending>>32
			}
		}
		for ; to < end; to, pending = to+BlockColumns, 0 {
			into[to] = uint32(pending)
		}
	}
}
