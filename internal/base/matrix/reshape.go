package matrix

// Stop says whether a long pass should be given up. A nil Stop never does.
type Stop func() bool

// pollEntries is how many entries a pass handles between two calls of its Stop.
const pollEntries = 1 << 20

// poller calls a Stop now and then.
type poller struct {
	stop    Stop
	entries int
}

func (p *poller) stopsAfter(entries int) bool {
	p.entries += entries
	if p.entries < pollEntries {
		return false
	}
	p.entries = 0
	return p.stop != nil && p.stop()
}

// Transpose returns, for each item below width, the lists that hold it.
func (l *Lists) Transpose(width int) Lists {
	result, _ := l.TransposeUntil(width, nil)
	return result
}

// TransposeUntil is Transpose, and reports whether it finished.
func (l *Lists) TransposeUntil(width int, stop Stop) (result Lists, finished bool) {
	finished = l.transposeInto(&result, width, stop)
	return result, finished
}

// TransposeSome is Transpose of only the chosen lists, into storage that it reuses.
func (l *Lists) TransposeSome(result *Lists, lists []int32, width int) {
	start := zeroed(result.start, width+2)
	for _, list := range lists {
		count(start, l.At(list))
	}
	cursor := result.layOut(start)
	for _, list := range lists {
		scatter(result.items, cursor, l.At(list), list)
	}
}

func (l *Lists) transposeInto(result *Lists, width int, stop Stop) bool {
	start, poll := zeroed(result.start, width+2), poller{stop: stop}
	for from := 0; from < len(l.items); from += pollEntries {
		part := l.items[from:min(from+pollEntries, len(l.items))]
		count(start, part)
		if poll.stopsAfter(len(part)) {
			return false
		}
	}
	cursor := result.layOut(start)
	for list := range int32(l.Len()) {
		scatter(result.items, cursor, l.At(list), list)
		if poll.stopsAfter(int(l.Size(list))) {
			return false
		}
	}
	return true
}

func zeroed(buffer []int32, n int) []int32 {
	buffer = Resize(buffer, n)
	clear(buffer)
	return buffer
}

// count tallies two places ahead, which lets the same array serve as the write cursors.
func count(start, items []int32) {
	for _, item := range items {
		start[item+2]++
	}
}

// layOut makes room for the counted items, and returns where each list's first goes.
func (l *Lists) layOut(start []int32) (cursor []int32) {
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	l.start, l.items = start[:len(start)-1], Resize(l.items, int(start[len(start)-1]))
	return start[1:]
}

func scatter(into, cursor, items []int32, list int32) {
	for _, item := range items {
		into[cursor[item]] = list
		cursor[item]++
	}
}

// SelectUntil returns the chosen lists with each item replaced by renumber[item], and reports whether it
// finished. Items that map to Gone are left out. The renumbering must keep their order.
func (l *Lists) SelectUntil(lists, renumber []int32, stop Stop) (result Lists, finished bool) {
	finished = l.selectInto(&result, lists, renumber, stop)
	return result, finished
}

// EntriesOf returns the number of items in the chosen lists.
func (l *Lists) EntriesOf(lists []int32) (entries int) {
	for _, list := range lists {
		entries += int(l.Size(list))
	}
	return entries
}

func (l *Lists) selectInto(result *Lists, lists, renumber []int32, stop Stop) bool {
	start, items := Resize(result.start, len(lists)+1), Resize(result.items, l.EntriesOf(lists))
	kept, poll := 0, poller{stop: stop}
	start[0] = 0
	for i, list := range lists {
		for _, item := range l.At(list) {
			// Whether an item stays is unpredictable, so this does not branch on it.
			image := renumber[item]
			items[kept] = image
			kept += int(uint32(^image) >> 31)
		}
		start[i+1] = int32(kept)
		if poll.stopsAfter(int(l.Size(list))) {
			return false
		}
	}
	result.start, result.items = start, items[:kept]
	return true
}

// Sub returns the matrix of the given rows and columns, both ascending.
func (m *Matrix) Sub(rows, cols []int32) *Matrix { return m.SubUntil(rows, cols, nil) }

// SubUntil is Sub, or nil if it is stopped.
func (m *Matrix) SubUntil(rows, cols []int32, stop Stop) *Matrix {
	sub := new(Matrix)
	m.selectAmounts(sub, cols)
	if len(m.Needs) > 0 {
		sub.SetNeeds(AppendMapped(nil, rows, m.Needs))
	}
	if !m.Cols.selectInto(&sub.Cols, cols, Invert(nil, rows, m.NumRows()), stop) {
		return nil
	}
	// Past the cache, filtering the rows in order beats scattering the columns' entries.
	var finished bool
	if sub.Cols.Entries() > pollEntries && m.Rows.EntriesOf(rows) < 2*sub.Cols.Entries() {
		finished = m.Rows.selectInto(&sub.Rows, rows, Invert(nil, cols, m.NumCols()), stop)
	} else {
		finished = sub.Cols.transposeInto(&sub.Rows, len(rows), stop)
	}
	if !finished {
		return nil
	}
	return sub
}

// SubInto is Sub into the storage of an unshared matrix. The numRows rows that
// stay are given by their new numbers. Each of them then needs 1.
func (m *Matrix) SubInto(sub *Matrix, newRow []int32, numRows int, cols []int32) {
	m.Cols.selectInto(&sub.Cols, cols, newRow, nil)
	sub.Cols.transposeInto(&sub.Rows, numRows, nil)
	sub.Needs, sub.Cuts = sub.Needs[:0], 0
	m.selectAmounts(sub, cols)
}

// selectAmounts gives another matrix what some columns cost and use.
func (m *Matrix) selectAmounts(sub *Matrix, cols []int32) {
	sub.Cost = selectAmounts(sub.Cost, m.Cost, cols)
	sub.Limits = Resize(sub.Limits, len(m.Limits))
	for i, limit := range m.Limits {
		sub.Limits[i] = Limit{selectAmounts(sub.Limits[i].Use, limit.Use, cols), limit.Most}
	}
	sub.Misses, sub.IsBudget = 0, m.IsBudget
	if m.Misses > 0 {
		sub.Misses = len(cols) - len(m.SetsAmong(cols))
	}
}

func selectAmounts(buffer, amounts []int64, cols []int32) []int64 {
	buffer = Resize(buffer, len(cols))
	for i, col := range cols {
		buffer[i] = amounts[col]
	}
	return buffer
}
