package cube

import "math/bits"

// Index is a growing cover, also stored by bits, so that one operation tests 64 cubes.
// A second level tests 64 such blocks, which pays where neighbours in the cover are alike.
// It is for one goroutine.
type Index struct {
	Cubes Cover

	space  *Space
	blocks [][]uint64 // for each 64 cubes and each bit, those of them that have it
	groups [][]uint64 // for each 64 blocks and each bit, those of them in which a cube has had it
	every  []int32    // a query's bits that a cube must have
	some   []int32    // and its runs of bits, each ended by -1, of which a cube must have one
}

// NewIndex returns an index of the given covers.
func (s *Space) NewIndex(covers ...Cover) *Index {
	x := &Index{space: s}
	for _, cover := range covers {
		for _, c := range cover {
			x.Add(c)
		}
	}
	return x
}

// Add appends a cube, and keeps it.
func (x *Index) Add(c Cube) {
	if len(x.Cubes)%64 == 0 {
		x.blocks = append(x.blocks, make([]uint64, len(x.space.variableOf)))
	}
	if len(x.Cubes)%(64*64) == 0 {
		x.groups = append(x.groups, make([]uint64, len(x.space.variableOf)))
	}
	x.Cubes = append(x.Cubes, c)
	x.Enable(len(x.Cubes) - 1)
}

// Disable makes a cube meet nothing until Enable is called. Enable also takes in a change to its bits.
func (x *Index) Disable(id int) {
	for bit := range x.blocks[id/64] {
		x.blocks[id/64][bit] &^= 1 << (id % 64)
	}
}

// Enable undoes Disable.
func (x *Index) Enable(id int) {
	block, group := x.blocks[id/64], x.groups[id/64/64]
	for bit := range x.Cubes[id].Ones() {
		block[bit] |= 1 << (id % 64)
		group[bit] |= 1 << (id / 64 % 64)
	}
}

// Effort returns about the work of one query.
func (x *Index) Effort() int { return 60 + 2*x.space.Inputs + 4*len(x.blocks) }

// AppendMeeting appends the numbers of the cubes that share a point with c.
func (x *Index) AppendMeeting(ids []int32, c Cube) []int32 {
	x.prepare(c)
	for i, group := range x.groups {
		for blocks := x.meeting(group); blocks != 0; blocks &= blocks - 1 {
			block := 64*i + bits.TrailingZeros64(blocks)
			ids = appendMarked(ids, block, x.meeting(x.blocks[block]))
		}
	}
	return ids
}

// Meets reports whether some cube shares a point with c.
func (x *Index) Meets(c Cube) bool {
	if len(x.blocks) == 0 {
		return false
	}
	x.prepare(c)
	for i, group := range x.groups {
		for blocks := x.meeting(group); blocks != 0; blocks &= blocks - 1 {
			if x.meeting(x.blocks[64*i+bits.TrailingZeros64(blocks)]) != 0 {
				return true
			}
		}
	}
	return false
}

func (x *Index) prepare(c Cube) {
	s := x.space
	x.every, x.some = x.every[:0], x.some[:0]
	for variable := s.Inputs; variable >= s.Binary; variable-- {
		values := s.Values(c, variable)
		list := &x.some
		if values == 1 {
			list = &x.every
		}
		for bit, left := s.first[variable]-1, values; left > 0; left-- {
			bit = c.next(bit + 1)
			*list = append(*list, int32(bit))
		}
		if values != 1 {
			x.some = append(x.some, -1)
		}
	}
	for i, zeros := range s.zeroBits {
		fixed := (c[i] ^ c[i]>>1) & zeros
		for word := c[i] & (fixed | fixed<<1); word != 0; word &= word - 1 {
			x.every = append(x.every, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
}

func (x *Index) meeting(block []uint64) uint64 {
	marks := ^uint64(0)
	for _, bit := range x.every {
		marks &= block[bit]
		if marks == 0 {
			return 0
		}
	}
	var run uint64
	for _, bit := range x.some {
		if bit >= 0 {
			run |= block[bit]
		} else {
			marks, run = marks&run, 0
		}
	}
	return marks
}

// AppendNear appends the cubes that hold a point to at, and those that miss it in just one variable to near.
func (x *Index) AppendNear(at, near []int32, point Cube) (_, _ []int32) {
	x.prepare(point)
	for i, group := range x.groups {
		for _, blocks := x.nearing(group, len(x.blocks)-64*i); blocks != 0; blocks &= blocks - 1 {
			block := 64*i + bits.TrailingZeros64(blocks)
			noMiss, atMostOne := x.nearing(x.blocks[block], len(x.Cubes)-64*block)
			at, near = appendMarked(at, block, noMiss), appendMarked(near, block, atMostOne&^noMiss)
		}
	}
	return at, near
}

// nearing marks, among the first so many of a block, those that miss none of a point's bits, and at most one.
func (x *Index) nearing(block []uint64, count int) (noMiss, atMostOne uint64) {
	noMiss = ^uint64(0) >> max(64-count, 0)
	atMostOne = noMiss
	for _, bit := range x.every {
		has := block[bit]
		noMiss, atMostOne = noMiss&has, atMostOne&has|noMiss
		if atMostOne == 0 {
			break
		}
	}
	return noMiss, atMostOne
}

func appendMarked(ids []int32, block int, marks uint64) []int32 {
	for ; marks != 0; marks &= marks - 1 {
		ids = append(ids, int32(64*block+bits.TrailingZeros64(marks)))
	}
	return ids
}

// Entrances adds to entered the bits, each of which would move a point into c. It must miss c in just one variable.
func (s *Space) Entrances(entered, point, c Cube) {
	for i, word := range point {
		if missed := word &^ c[i]; missed != 0 {
			first, end := s.Bits(s.VariableOf(64*i + bits.TrailingZeros64(missed)))
			for word := first / 64; word*64 < end; word++ {
				entered[word] |= c[word] & span(word, first, end)
			}
			return
		}
	}
}
