package classic

import "github.com/minic-solver/minic/internal/base/bitset"

// node is one subproblem. A child starts as a copy of its parent, so nothing is ever undone.
type node struct {
	rows, cols   side
	once, twice  bitset.Set // the rows that the partial solution covers at least so often
	taken        []int32    // XSL
	cost         int64
	openRows     int
	infeasible   bool
	permutations []Permutation // shared with other nodes, so replaced instead of changed

	// These are set when the node is branched on.
	bound    int64   // ZMIN
	waiting  []int32 // the columns of the children that have not started, the next one last
	running  int32   // the column of the child that runs
	finished []int32 // the columns whose covers have all been searched
	eSets    int     // the length of the stack of E-sets
	bests    []int64 // ZBAR when each child started
}

// side is the state of either the rows or the columns.
type side struct {
	live    bitset.Set
	changed bitset.Set // those that have shrunk since they were last looked at
	size    []int32    // the live entries of each live one
}

func newSide(n int, size func(int32) int32) side {
	s := side{live: bitset.New(n), changed: bitset.New(n), size: make([]int32, n)}
	for i := range int32(n) {
		s.live.Add(i)
		s.changed.Add(i)
		s.size[i] = size(i)
	}
	return s
}

func (s *side) copyFrom(other *side) {
	s.live, s.changed = append(s.live[:0], other.live...), append(s.changed[:0], other.changed...)
	s.size = append(s.size[:0], other.size...)
}

// nextChanged returns a live member that needs looking at, or −1.
func (s *side) nextChanged() int32 {
	i := s.changed.FirstShared(s.live)
	if i >= 0 {
		s.changed.Remove(i)
	}
	return i
}

func (n *node) copyFrom(parent *node) {
	n.rows.copyFrom(&parent.rows)
	n.cols.copyFrom(&parent.cols)
	n.once, n.twice = append(n.once[:0], parent.once...), append(n.twice[:0], parent.twice...)
	n.taken = append(n.taken[:0], parent.taken...)
	n.cost = parent.cost
	n.openRows = parent.openRows
	n.infeasible = parent.infeasible
	n.permutations = parent.permutations
}

func (e *Enumeration) deleteRow(n *node, row int32) {
	n.rows.live.Remove(row)
	n.openRows--
	for col := range e.rowBits[row].Shared(n.cols.live) {
		n.cols.size[col]--
		n.cols.changed.Add(col)
	}
}

// fixToZero deletes a column, if it is live.
func (e *Enumeration) fixToZero(n *node, col int32) {
	if !n.cols.live.Has(col) {
		return
	}
	n.cols.live.Remove(col)
	for row := range e.colBits[col].Shared(n.rows.live) {
		n.rows.size[row]--
		n.rows.changed.Add(row)
		n.infeasible = n.infeasible || n.rows.size[row] == 0
	}
}

// fixToOne adds a column to the partial solution, and deletes the rows that it covers.
func (e *Enumeration) fixToOne(n *node, col int32) {
	n.cols.live.Remove(col)
	n.taken = append(n.taken, col)
	n.cost += e.Matrix.Cost[col]
	for k, word := range e.colBits[col] {
		n.twice[k] |= n.once[k] & word
		n.once[k] |= word
	}
	for row := range e.colBits[col].Shared(n.rows.live) {
		e.deleteRow(n, row)
	}
}
