// Package blocks finds parts of a problem whose own optima bound the whole, as
// the 1978 program BP does with the blocks that its user supplies.
//
// A block is a set of columns, with the rows that lie wholly inside it. Every
// cover pays at least the block's optimum within it. The blocks sought here are
// closed: no row has all but one of its columns inside. They are rich in rows,
// like the subspaces of a geometry, and their definition needs no ordering.
package blocks

import (
	"encoding/binary"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// maxColumns keeps a block quick to solve.
const maxColumns = 64

// Family is a block and its images under the problem's symmetries. All have the same optimum.
type Family struct {
	Matrix *matrix.Matrix // of the first block
	Blocks [][]int32      // the columns of each, ascending
}

type finder struct {
	*matrix.Matrix
	generators [][]int32
	meter      *work.Meter
	limit      int
	families   []Family
	seen       map[string]bool

	inside  []bool
	missing []int32 // how many columns of each row are outside
	members []int32
	rows    []int32 // those that are inside
}

// Find grows blocks from single rows, a column at a time, for as long as the
// meter allows. It returns the families of blocks of up to half the columns.
func Find(m *matrix.Matrix, generators [][]int32, meter *work.Meter) []Family {
	f := &finder{
		Matrix: m, generators: generators, meter: meter, limit: min(m.NumCols()/2, maxColumns),
		seen:   make(map[string]bool),
		inside: make([]bool, m.NumCols()), missing: make([]int32, m.NumRows()),
	}
	for row := range f.missing {
		f.missing[row] = m.Rows.Size(int32(row))
	}
	grown := 0
	for row := int32(0); int(row) < m.NumRows() && !meter.Exhausted(); row++ {
		if seed := m.Rows.At(row); len(seed) < f.limit && !f.seen[key(seed)] {
			f.images(seed)
			f.grow(seed)
		}
		for ; grown < len(f.families) && !meter.Exhausted(); grown++ {
			f.grow(f.families[grown].Blocks[0])
		}
	}
	return f.families
}

func key(cols []int32) string {
	encoded := make([]byte, 0, 4*len(cols))
	for _, col := range cols {
		encoded = binary.LittleEndian.AppendUint32(encoded, uint32(col))
	}
	return string(encoded)
}

// images returns the orbit of a set of columns, and marks it as seen.
func (f *finder) images(cols []int32) [][]int32 {
	orbit := [][]int32{cols}
	f.seen[key(cols)] = true
	for next := 0; next < len(orbit) && !f.meter.Exhausted(); next++ {
		for _, generator := range f.generators {
			image := matrix.AppendMapped(nil, orbit[next], generator)
			slices.Sort(image)
			if name := key(image); !f.seen[name] {
				f.seen[name] = true
				orbit = append(orbit, image)
			}
			f.meter.Spend(100 + 20*len(image))
		}
	}
	return orbit
}

// grow records the closure of the seed with each further column.
func (f *finder) grow(seed []int32) {
	for col := int32(0); int(col) < f.NumCols() && !f.meter.Exhausted(); col++ {
		if slices.Contains(seed, col) {
			continue
		}
		// With no more rows than columns, a block says little that its rows do not.
		if f.closeOver(seed, col) && len(f.rows) > len(f.members) {
			if block := slices.Sorted(slices.Values(f.members)); !f.seen[key(block)] {
				f.families = append(f.families,
					Family{f.Sub(slices.Sorted(slices.Values(f.rows)), block), f.images(block)})
			}
		}
	}
}

// closeOver sets members and rows to the closure of the columns. It returns false if that is too large.
func (f *finder) closeOver(seed []int32, extra int32) bool {
	f.members, f.rows = append(append(f.members[:0], seed...), extra), f.rows[:0]
	for _, col := range f.members {
		f.inside[col] = true
	}
	done := 0
	for ; done < len(f.members) && len(f.members) <= f.limit; done++ {
		for _, row := range f.Cols.At(f.members[done]) {
			f.missing[row]--
			switch f.missing[row] {
			case 0:
				f.rows = append(f.rows, row)
			case 1:
				f.admit(row)
			}
		}
	}
	for i, col := range f.members {
		f.inside[col] = false
		if i < done {
			for _, row := range f.Cols.At(col) {
				f.missing[row]++
			}
			f.meter.Spend(10 + 4*int(f.Cols.Size(col)))
		}
	}
	return len(f.members) <= f.limit
}

func (f *finder) admit(row int32) {
	for _, col := range f.Rows.At(row) {
		if !f.inside[col] {
			f.inside[col] = true
			f.members = append(f.members, col)
		}
	}
}
