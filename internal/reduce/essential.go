package reduce

// takeIfEssential takes the columns of a row that has none to spare. Every cover has them.
func (r *reducer) takeIfEssential(row int32) {
	if r.rows.size[row] != r.needOf(row) {
		return
	}
	for _, col := range r.Rows.At(row) {
		if r.cols.live[col] {
			if r.witness != nil && !r.witness.Has(col) {
				r.witness.Fail("essential sets", "it takes a set that the known cover does without")
			}
			r.take(col)
		}
	}
}
