package reduce

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/unionfind"
)

// Components are the parts of a matrix that share no row or column, in the order of their first
// columns. A column with no rows is in none. There may be millions, so each is built only on demand.
type Components struct {
	Rows, Cols matrix.Lists // of each component
	matrix     *matrix.Matrix
	place      []int32 // of each row, in its component
}

// Split finds the components of m, which has no empty row and no limit. It returns nil if it is stopped.
func Split(m *matrix.Matrix, stop matrix.Stop) *Components {
	// Each row joins its columns. That reads the matrix in order, unlike a search through it.
	classes := unionfind.New(m.NumCols())
	for row := range int32(m.NumRows()) {
		if stop != nil && stop() {
			return nil
		}
		cols := m.Rows.At(row)
		root := cols[0]
		for _, col := range cols[1:] {
			if classes[col] != root {
				root = classes.Union(root, col)
			}
		}
	}
	partOf, parts := matrix.Invert(nil, nil, m.NumCols()), 0
	cols, keys := make([]int32, 0, m.NumCols()), make([]int32, 0, max(m.NumCols(), m.NumRows()))
	for col := range int32(m.NumCols()) {
		if m.Cols.Size(col) == 0 {
			continue
		}
		root := classes.Find(col)
		if partOf[root] == matrix.Gone {
			partOf[root] = int32(parts)
			parts++
		}
		partOf[col], cols, keys = partOf[root], append(cols, col), append(keys, partOf[root])
	}
	c := &Components{matrix: m, Cols: matrix.Group(keys, cols, parts), place: make([]int32, m.NumRows())}
	keys = keys[:m.NumRows()]
	for row := range keys {
		keys[row] = partOf[m.Rows.At(int32(row))[0]]
	}
	c.Rows = matrix.Group(keys, matrix.Identity(m.NumRows()), parts)
	for part := range int32(parts) {
		for place, row := range c.Rows.At(part) {
			c.place[row] = int32(place)
		}
	}
	return c
}

// Len returns the number of components.
func (c *Components) Len() int32 { return int32(c.Cols.Len()) }

// Problem builds a component, or returns nil if it is stopped.
func (c *Components) Problem(part int32, stop matrix.Stop) *Problem {
	rows, cols := c.Rows.At(part), c.Cols.At(part)
	if len(cols) > c.matrix.NumCols()/8 { // few are so large that they can afford tables of their own
		return Restrict(c.matrix, rows, cols, nil, stop)
	}
	var repeats []int32
	if c.matrix.IsRuled() {
		repeats = mapped(cols, c.matrix.Rules.Repeat)
	}
	return cutOut(c.matrix, c.place, rows, cols, repeats)
}

// Entries returns the number of ones in a component.
func (c *Components) Entries(part int32) int { return c.matrix.Cols.EntriesOf(c.Cols.At(part)) }

// Cutter cuts many regions out of one matrix, each in time for its own size.
type Cutter struct {
	matrix *matrix.Matrix
	place  []int32
}

// NewCutter returns a cutter for m.
func NewCutter(m *matrix.Matrix) *Cutter { return &Cutter{m, matrix.Invert(nil, nil, m.NumRows())} }

// Cut returns the problem of some ascending rows and columns. Those of a ruled matrix have the given repeats.
func (c *Cutter) Cut(rows, cols, repeats []int32) *Problem {
	for place, row := range rows {
		c.place[row] = int32(place)
	}
	p := cutOut(c.matrix, c.place, rows, cols, repeats)
	for _, row := range rows {
		c.place[row] = matrix.Gone
	}
	return p
}

func cutOut(m *matrix.Matrix, place, rows, cols, repeats []int32) *Problem {
	p := &Problem{Matrix: new(matrix.Matrix), Rows: rows, Cols: cols, unit: 1}
	if m.IsRuled() {
		p.Matrix = m.SubRuled(rows, place, cols, repeats)
		p.Matrix.Simplify()
		return p
	}
	m.SubInto(p.Matrix, place, len(rows), cols)
	if len(m.Needs) > 0 {
		p.Matrix.SetNeeds(matrix.AppendMapped(nil, rows, m.Needs))
	}
	return p
}
