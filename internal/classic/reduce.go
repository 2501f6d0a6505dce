package classic

// reduce applies the three reductions until none applies, in the order of BS:
// rows and dominated columns first, then essential columns. It returns false
// if the run is stopped first.
func (e *Enumeration) reduce(n *node) bool {
	for !n.infeasible && n.openRows > 0 {
		if e.meter.Stopped() {
			return false
		}
		// Orbits of columns are safe to use only when no row dominates another.
		if row := n.rows.nextChanged(); row >= 0 {
			e.deleteRowsAround(n, row)
		} else if col := n.cols.nextChanged(); col >= 0 {
			e.deleteIfDominated(n, col)
		} else if !e.fixEssentials(n) {
			break
		}
	}
	return true
}

// deleteRowsAround deletes each other row whose live columns include those of this one.
func (e *Enumeration) deleteRowsAround(n *node, row int32) {
	own := e.rowBits[row]
	for other := range e.colBits[own.FirstShared(n.cols.live)].Shared(n.rows.live) {
		if other != row && own.InsideWithin(e.rowBits[other], n.cols.live) {
			e.deleteRow(n, other)
		}
	}
}

func (e *Enumeration) deleteIfDominated(n *node, col int32) {
	if n.cols.size[col] == 0 {
		e.fixToZero(n, col) // so is the rest of its orbit, each in its turn
		return
	}
	if e.Program == BA {
		return
	}
	own := e.colBits[col]
	for other := range e.rowBits[own.FirstShared(n.rows.live)].Shared(n.cols.live) {
		if other != col && e.Matrix.Cost[other] <= e.Matrix.Cost[col] &&
			own.InsideWithin(e.colBits[other], n.rows.live) {
			for _, image := range e.orbitWithoutTwins(n, col) {
				e.fixToZero(n, image)
			}
			return
		}
	}
}

// fixEssentials fixes the column of each row that has only one, and reports
// whether there was any. Together those columns make up whole orbits.
func (e *Enumeration) fixEssentials(n *node) bool {
	found := false
	for row := range n.rows.live.All() {
		if n.rows.live.Has(row) && n.rows.size[row] == 1 {
			e.fixToOne(n, e.rowBits[row].FirstShared(n.cols.live))
			found = true
		}
	}
	e.limitGroups(n)
	return found
}
