package classic

import "slices"

// complete fixes columns greedily until the node is a cover. It returns false if the run is stopped first.
func (e *Enumeration) complete(n *node) bool {
	for n.openRows > 0 {
		e.fixToOne(n, e.greediestColumn(n))
		if !e.reduce(n) {
			return false
		}
	}
	return true
}

// greediestColumn favours columns whose rows have few others; BG takes the least cost for a row.
func (e *Enumeration) greediestColumn(n *node) int32 {
	const roundingError = 1e-9 // sums that differ by less are a tie
	best, bestWeight := int32(-1), 0.0
	for col := range n.cols.live.All() {
		if e.Program == BG {
			if best < 0 || e.compareCostPerRow(n, col, best) < 0 {
				best = col
			}
			continue
		}
		weight := 0.0
		for row := range e.colBits[col].Shared(n.rows.live) {
			weight += 1 / float64(n.rows.size[row])
		}
		if weight > bestWeight+roundingError {
			best, bestWeight = col, weight
		}
	}
	return best
}

// transform is the heuristic's exchange: a swap is good if more rows are then
// covered twice, since that tends to make some column needless.
func (e *Enumeration) transform(cover []int32) []int32 {
	return e.exchange(cover, func(out, in int32, times []int32) bool {
		gain := 0
		for _, row := range e.Matrix.Cols.At(in) {
			if times[row] == 1 {
				gain++
			}
		}
		for _, row := range e.Matrix.Cols.At(out) {
			if times[row] == 1 {
				gain--
			}
		}
		return gain > 0
	})
}

// BetterForm is procedure TRNF of BS: it swaps columns of a cover for ones with
// more rows. For a switching function, those have fewer literals.
func (e *Enumeration) BetterForm(cover []int32) []int32 {
	return e.exchange(cover, func(out, in int32, _ []int32) bool {
		return e.Matrix.Cols.Size(in) > e.Matrix.Cols.Size(out)
	})
}

// exchange drops needless columns and makes good swaps that cost nothing more,
// while there are any. The test of a swap sees how often the rest of the cover covers each row.
func (e *Enumeration) exchange(cover []int32, isGood func(out, in int32, times []int32) bool) []int32 {
	m, times := e.Matrix, make([]int32, e.Matrix.NumRows())
	count := func(col, change int32) {
		for _, row := range m.Cols.At(col) {
			times[row] += change
		}
	}
	ownRows := func(col, ownCount int32) []int32 {
		return slices.DeleteFunc(slices.Clone(m.Cols.At(col)), func(row int32) bool { return times[row] > ownCount })
	}
	for _, col := range slices.Concat(e.Fixed, cover) {
		count(col, 1)
	}
	cover = slices.Clone(cover)
	for swapped := true; swapped; {
		cover = slices.DeleteFunc(cover, func(col int32) bool {
			needless := len(ownRows(col, 1)) == 0
			if needless {
				count(col, -1)
			}
			return needless
		})
		swapped = false
		for i := 0; i < len(cover) && !swapped; i++ {
			out := cover[i]
			count(out, -1)
			own := ownRows(out, 0)
			for _, in := range m.Rows.At(own[0]) {
				coversOwn := !slices.ContainsFunc(own, func(row int32) bool { return !e.colBits[in].Has(row) })
				if coversOwn && m.Cost[in] <= m.Cost[out] && isGood(out, in, times) {
					cover[i], swapped = in, true
					break
				}
			}
			count(cover[i], 1)
		}
	}
	return cover
}
