package gains

import (
	"math/bits"
	"math/rand/v2"

	"github.com/minic-solver/minic/internal/base/kernel"
	"github.com/minic-solver/minic/internal/base/matrix"
)

const lanes = kernel.BlockColumns

// table is some columns, as bits for the rows that were open when it was made. A dropped column has none.
type table struct {
	words       []uint32 // as the kernels want them
	planes      int      // the words of a column
	rows        int32
	cols, rowAt []int32 // the core's number of each
}

func padded(cols int) int { return (cols + lanes - 1) / lanes * lanes }

func (t *table) resize(rows int32, cols int) {
	t.rows, t.planes = rows, int(rows+31)/32
	t.words, t.cols = matrix.Resize(t.words, padded(cols)*t.planes), matrix.Resize(t.cols, cols)
}

func tableOf(m *matrix.Matrix) *table {
	t := &table{cols: matrix.Identity(m.NumCols()), rowAt: matrix.Identity(m.NumRows())}
	t.resize(int32(m.NumRows()), m.NumCols())
	// Neighbouring rows are often alike, and the first few are to rule out most columns.
	rand.New(rand.NewPCG(0, 0)).Shuffle(len(t.rowAt), func(a, b int) {
		t.rowAt[a], t.rowAt[b] = t.rowAt[b], t.rowAt[a]
	})
	place := matrix.Invert(nil, t.rowAt, m.NumRows())
	for _, col := range t.cols {
		for _, row := range m.Cols.At(col) {
			t.column(col)[place[row]/32*lanes] |= 1 << (place[row] % 32)
		}
	}
	return t
}

// column returns words of which every lanes-th is a column's.
func (t *table) column(at int32) []uint32 { return t.words[kernel.ColumnAt(at, t.planes):] }

// from returns the part of the table that starts with the block of a column.
func (t *table) from(at int32) table {
	at -= at % lanes
	return table{t.words[int(at)*t.planes:], t.planes, t.rows, t.cols[at:], t.rowAt}
}

// fill makes t some columns of another table, at so many of its rows.
func (t *table) fill(k *kernel.Bits, other *table, places []int32, mask []uint32, rows int32) {
	t.resize(rows, len(places))
	clear(t.words[len(t.words)-lanes*t.planes:])
	k.Squeeze(t.words, t.planes, other.words, mask, places)
	for i, at := range places {
		t.cols[i] = other.cols[at]
	}
}

// nameRows follows fill, for a table whose rows are to be looked up.
func (t *table) nameRows(other *table, mask []uint32) {
	t.rowAt = t.rowAt[:0]
	for plane, word := range mask {
		for ; word != 0; word &= word - 1 {
			t.rowAt = append(t.rowAt, other.rowAt[plane<<5+bits.TrailingZeros32(word)])
		}
	}
}

func (t *table) drop(at int32) {
	words := t.column(at)
	for plane := range t.planes {
		words[plane*lanes] = 0
	}
}

// all returns the mask of every row, in a buffer.
func (t *table) all(buffer []uint32) []uint32 {
	buffer = matrix.Resize(buffer, t.planes)
	for plane := range buffer {
		buffer[plane] = ^uint32(0)
	}
	buffer[t.planes-1] >>= -t.rows & 31
	return buffer
}

// without returns, in a buffer, the rows of a mask that a column leaves open.
func (t *table) without(buffer, mask []uint32, at int32) []uint32 {
	buffer = buffer[:len(mask)]
	words := t.column(at)
	for plane, open := range mask {
		buffer[plane] = open &^ words[plane*lanes]
	}
	return buffer
}

func count(mask []uint32) (rows int32) {
	for _, word := range mask {
		rows += int32(bits.OnesCount32(word))
	}
	return rows
}
