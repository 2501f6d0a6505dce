package symmetry

import (
	"cmp"
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// partition is an ordered partition of the columns and, numbered after them,
// the rows. A cell is a run of vertices, and is named by where it starts.
type partition struct {
	matrix   *matrix.Matrix
	cols     int32
	vertices []int32
	info     []vertexInfo
	cells    []cellInfo
	splits   []int32 // the cells that were split off, oldest first
	queue    []int32 // the cells to refine by
	colCells int32

	touched, touchedCells []int32
	work                  int
}

type vertexInfo struct {
	place, cell int32
	count       int32 // its neighbours in the cell that is being refined by
}

type cellInfo struct {
	end    int32
	marked int32 // how many of its last vertices have a count
	queued bool
}

// reset starts from a cell of columns for each colour, and a cell of rows for each demand.
func (p *partition) reset(m *matrix.Matrix, colours []int64) {
	p.matrix, p.cols, p.colCells = m, int32(m.NumCols()), 0
	n := m.NumCols() + m.NumRows()
	p.vertices, p.info, p.cells = matrix.Resize(p.vertices, n), matrix.Resize(p.info, n), matrix.Resize(p.cells, n)
	p.splits, p.queue = p.splits[:0], p.queue[:0]
	clear(p.cells)
	for v := range p.vertices {
		p.vertices[v] = int32(v)
	}
	colourOf := func(v int32) int64 {
		if v < p.cols {
			return colours[v]
		}
		if m.IsRuled() { // it has no amounts, so neither number is above the count of columns
			return m.Rules.Need[v-p.cols]<<32 | min(m.Rules.Most[v-p.cols], math.MaxInt32)
		}
		return int64(m.NeedOf(v - p.cols))
	}
	byColour := func(a, b int32) int { return cmp.Compare(colourOf(a), colourOf(b)) }
	slices.SortStableFunc(p.vertices[:p.cols], byColour)
	if len(m.Needs) > 0 || m.IsRuled() {
		slices.SortStableFunc(p.vertices[p.cols:], byColour)
	}
	cell := int32(0)
	for i, v := range p.vertices {
		place := int32(i)
		if place == 0 || place == p.cols || colourOf(v) != colourOf(p.vertices[i-1]) {
			cell = place
			if place < p.cols {
				p.colCells++
			}
			p.enqueue(cell)
		}
		p.info[v], p.cells[cell].end = vertexInfo{place: place, cell: cell}, place+1
	}
	p.work += 10 * n
}

func (p *partition) enqueue(cell int32) {
	if !p.cells[cell].queued {
		p.cells[cell].queued = true
		p.queue = append(p.queue, cell)
	}
}

func (p *partition) members(cell int32) []int32 { return p.vertices[cell:p.cells[cell].end] }

func (p *partition) moveTo(v, place int32) {
	other, from := p.vertices[place], p.info[v].place
	p.vertices[from], p.info[other].place = other, from
	p.vertices[place], p.info[v].place = v, place
}

// split makes a cell of the vertices from start to the end of theirs.
func (p *partition) split(start int32) {
	cell := p.info[p.vertices[start]].cell
	p.cells[start].end, p.cells[cell].end = p.cells[cell].end, start
	for _, v := range p.members(start) {
		p.info[v].cell = start
	}
	p.splits = append(p.splits, start)
	if start < p.cols {
		p.colCells++
	}
}

// undo merges cells again until there are so many splits.
func (p *partition) undo(splits int) {
	for _, start := range slices.Backward(p.splits[splits:]) {
		cell := p.info[p.vertices[start-1]].cell
		for _, v := range p.members(start) {
			p.info[v].cell = cell
		}
		p.work += len(p.members(start))
		p.cells[cell].end = p.cells[start].end
		if start < p.cols {
			p.colCells--
		}
	}
	p.splits = p.splits[:splits]
}

// single gives a column a cell of its own.
func (p *partition) single(col int32) {
	last := p.cells[p.info[col].cell].end - 1
	p.moveTo(col, last)
	p.split(last)
	p.enqueue(last)
}

// refine splits cells until the vertices of each have equally many neighbours in
// every cell. After each step it hands proceed a digest that no renaming of the
// vertices changes, and it gives up if that returns false.
func (p *partition) refine(proceed func(digest uint64) bool) bool {
	going := true
	for next := 0; next < len(p.queue); next++ {
		cell := p.queue[next]
		p.cells[cell].queued = false
		going = going && proceed(p.refineBy(cell))
	}
	p.queue = p.queue[:0]
	return going
}

func (p *partition) refineBy(splitter int32) (digest uint64) {
	lists, from, to := &p.matrix.Cols, int32(0), p.cols
	if splitter >= p.cols {
		lists, from, to = &p.matrix.Rows, p.cols, 0
	}
	touched, info := p.touched[:0], p.info
	for _, v := range p.members(splitter) {
		neighbours := lists.At(v - from)
		for _, neighbour := range neighbours {
			info[neighbour+to].count++
			if info[neighbour+to].count == 1 {
				touched = append(touched, neighbour+to)
			}
		}
		p.work += 4 + 2*len(neighbours)
	}
	cells := p.touchedCells[:0]
	for _, v := range touched {
		cell := &p.cells[info[v].cell]
		if cell.end-info[v].cell == 1 {
			continue
		}
		cell.marked++
		if cell.marked == 1 {
			cells = append(cells, info[v].cell)
		}
		p.moveTo(v, cell.end-cell.marked)
	}
	slices.Sort(cells)
	digest = uint64(len(touched))
	for _, cell := range cells {
		digest = p.splitByCount(cell, digest)
	}
	for _, v := range touched {
		info[v].count = 0
	}
	p.touched, p.touchedCells = touched, cells
	p.work += 20 + 10*len(touched)
	return digest
}

func (p *partition) splitByCount(cell int32, digest uint64) uint64 {
	end, wasQueued := p.cells[cell].end, p.cells[cell].queued
	first := end - p.cells[cell].marked
	p.cells[cell].marked = 0
	counted, count := p.vertices[first:end], func(v int32) int32 { return p.info[v].count }
	if slices.ContainsFunc(counted, func(v int32) bool { return count(v) != count(counted[0]) }) {
		slices.SortFunc(counted, func(a, b int32) int { return int(count(a) - count(b)) })
		for i, v := range counted {
			p.info[v].place = first + int32(i)
		}
		p.work += 15 * len(counted)
	}
	// Splitting from the back renames each vertex once.
	for start := end - 1; start >= first; start-- {
		if start == cell || count(p.vertices[start]) != count(p.vertices[start-1]) {
			digest = (digest ^ uint64(start)<<32 ^ uint64(count(p.vertices[start]))) * 0x9e3779b97f4a7c15
			digest ^= digest >> 29
			if start > cell {
				p.split(start)
			}
		}
	}
	// As in Hopcroft's method, the counts in the largest part follow from those in the others.
	largest := cell
	for part := cell; part < end && !wasQueued; part = p.cells[part].end {
		if len(p.members(part)) > len(p.members(largest)) {
			largest = part
		}
	}
	for part := cell; part < end; part = p.cells[part].end {
		if part != largest {
			p.enqueue(part)
		}
	}
	return digest
}

// largestColumnCell returns the cell to single a column out of, or −1 if all columns are alone.
func (p *partition) largestColumnCell() int32 {
	best, size := int32(-1), int32(1)
	for cell := int32(0); cell < p.cols; cell = p.cells[cell].end {
		if p.cells[cell].end-cell > size {
			best, size = cell, p.cells[cell].end-cell
		}
	}
	p.work += int(p.colCells)
	return best
}
