package matrix

import "slices"

// RuledRows collects the rows of a ruled matrix. The zero value has none.
type RuledRows struct {
	lists      Lists
	amounts    []int64
	need, most []int64
}

// Grow makes room for so many more entries.
func (b *RuledRows) Grow(entries int) {
	b.lists.items, b.amounts = slices.Grow(b.lists.items, entries), slices.Grow(b.amounts, entries)
}

// Push adds an entry to the open row. Its columns must ascend, and its amounts be above 0.
func (b *RuledRows) Push(col int32, amount int64) {
	b.lists.Push(col)
	b.amounts = append(b.amounts, amount)
}

// Close ends the open row.
func (b *RuledRows) Close(need, most int64) {
	b.lists.AddRepeating(nil)
	b.need, b.most = append(b.need, need), append(b.most, most)
}

// Add appends a whole row.
func (b *RuledRows) Add(cols []int32, amounts []int64, need, most int64) {
	b.lists.items, b.amounts = append(b.lists.items, cols...), append(b.amounts, amounts...)
	b.Close(need, most)
}

// Matrix returns the rows as a matrix with one column for each cost and repeat.
func (b *RuledRows) Matrix(cost []int64, repeat []int32) *Matrix {
	m := FromRows(b.lists, cost)
	m.Rules = &Rules{Need: b.need, Most: b.most, Repeat: repeat}
	m.setAmounts(b.amounts, nil)
	return m
}

// setAmounts takes the amounts of a new matrix by rows or by columns, and works out the others.
func (m *Matrix) setAmounts(byRow, byCol []int64) {
	r := m.Rules
	isOther := func(amount int64) bool { return amount != 1 }
	switch {
	case slices.ContainsFunc(byRow, isOther):
		r.byRow, r.byCol = byRow, TransposeAmounts(&m.Rows, &m.Cols, byRow)
	case slices.ContainsFunc(byCol, isOther):
		r.byRow, r.byCol = TransposeAmounts(&m.Cols, &m.Rows, byCol), byCol
	default:
		r.byRow, r.byCol = nil, nil
		r.ones = slices.Repeat([]int64{1}, int(max(m.Rows.Longest(), m.Cols.Longest())))
	}
}

// TransposeAmounts puts a number for each item of some lists into the order of their transpose.
func TransposeAmounts[T any](from, to *Lists, amounts []T) []T {
	moved, next := make([]T, len(amounts)), slices.Clone(to.start)
	for k, item := range from.items {
		moved[next[item]] = amounts[k]
		next[item]++
	}
	return moved
}

// RowsOf returns a copy of a ruled matrix's rows, to add more to.
func (m *Matrix) RowsOf() *RuledRows {
	b := new(RuledRows)
	b.Grow(m.Entries())
	for row := range int32(m.NumRows()) {
		cols, amounts := m.Row(row)
		b.Add(cols, amounts, m.Rules.Need[row], m.Rules.Most[row])
	}
	return b
}

// AsRuled returns a matrix that has only needs in the form of a ruled one.
func (m *Matrix) AsRuled() *Matrix {
	var rows RuledRows
	for row := range int32(m.NumRows()) {
		for col, times := range Runs(m.Rows.At(row)) {
			rows.Push(col, int64(times))
		}
		rows.Close(int64(m.NeedOf(row)), NoMost)
	}
	return rows.Matrix(m.Cost, slices.Repeat([]int32{1}, m.NumCols()))
}

// Less returns a ruled matrix with its needs, mosts and repeats lowered by some columns that are taken.
func (m *Matrix) Less(taken []int32) *Matrix {
	if len(taken) == 0 {
		return m
	}
	rest, rules := *m, *m.Rules
	rest.Rules = &rules
	rules.Need, rules.Most = slices.Clone(rules.Need), slices.Clone(rules.Most)
	rules.Repeat = slices.Clone(rules.Repeat)
	for row, given := range m.Given(taken) {
		rules.Need[row] = max(rules.Need[row]-given, 0)
		if rules.Most[row] != NoMost {
			rules.Most[row] -= given
		}
	}
	for _, col := range taken {
		rules.Repeat[col]--
	}
	return &rest
}

// SubRuled returns the matrix of some ascending rows and columns of a ruled one, with other repeats. newRow must be
// the inverse of rows, as far as the columns reach.
func (m *Matrix) SubRuled(rows, newRow, cols, repeats []int32) *Matrix {
	sub := &Matrix{Cost: selectAmounts(nil, m.Cost, cols), Rules: &Rules{
		Need: selectAmounts(nil, m.Rules.Need, rows), Most: selectAmounts(nil, m.Rules.Most, rows), Repeat: repeats,
	}}
	m.Cols.selectInto(&sub.Cols, cols, newRow, nil)
	sub.Cols.transposeInto(&sub.Rows, len(rows), nil)
	var kept []int64
	if m.HasAmounts() {
		kept = make([]int64, 0, sub.Cols.Entries())
		for _, col := range cols {
			own, amounts := m.Col(col)
			for k, row := range own {
				if newRow[row] != Gone {
					kept = append(kept, amounts[k])
				}
			}
		}
	}
	sub.setAmounts(nil, kept)
	return sub
}

// Simplify restates the rows of a ruled matrix that is not yet shared, as tightly as each allows by itself. The covers
// stay the same. If needs can then say it all, the matrix is no longer ruled.
func (m *Matrix) Simplify() {
	hasChanged, isCounted := false, !slices.ContainsFunc(m.Rules.Repeat, func(repeat int32) bool { return repeat != 1 })
	for row := range int32(m.NumRows()) {
		hasChanged = m.simplifyRow(row) || hasChanged
		need := m.Rules.Need[row]
		isCounted = isCounted && m.Rules.Most[row] == NoMost && need > 0 && need <= int64(m.Rows.Size(row))
	}
	if hasChanged {
		m.setAmounts(m.Rules.byRow, nil)
	}
	if !isCounted || m.HasAmounts() {
		return
	}
	needs := make([]int32, m.NumRows())
	for row, need := range m.Rules.Need {
		needs[row] = int32(need)
	}
	m.Rules = nil
	m.SetNeeds(needs)
}

// simplifyRow drops a most that no choice can pass. Without a most, no amount counts for more than the need. Then it
// divides by the amounts' common divisor, and rounds inwards. It reports whether the amounts have changed.
func (m *Matrix) simplifyRow(row int32) (hasChanged bool) {
	need, most := &m.Rules.Need[row], &m.Rules.Most[row]
	cols, amounts := m.Row(row)
	var reach int64
	for k, col := range cols {
		reach += amounts[k] * int64(m.Rules.Repeat[col])
	}
	if reach <= *most {
		*most = NoMost
	}
	if !m.HasAmounts() || *most < 0 {
		return false
	}
	for k := 0; k < len(amounts) && *most == NoMost && *need > 0; k++ {
		if amounts[k] > *need {
			amounts[k], hasChanged = *need, true
		}
	}
	divisor := CommonDivisor(amounts)
	if divisor <= 1 {
		return hasChanged
	}
	for k := range amounts {
		amounts[k] /= divisor
	}
	*need = CeilDiv(*need, divisor)
	if *most != NoMost {
		*most /= divisor
	}
	return true
}

// CeilDiv returns how many of a positive amount it takes to reach a total of 0 or more.
func CeilDiv(total, amount int64) int64 { return (total + amount - 1) / amount }

// CommonDivisor returns the greatest of some amounts, or 0 if they all are.
func CommonDivisor(amounts []int64) (divisor int64) {
	for i := 0; i < len(amounts) && divisor != 1; i++ {
		for rest := amounts[i]; rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	return divisor
}
