package matrix

import "slices"

// Lists holds many lists of indices in two flat arrays. The zero value holds none.
type Lists struct {
	start []int32 // list i is items[start[i]:start[i+1]]
	items []int32
}

// MakeLists returns empty Lists with room for the given numbers of lists and items.
func MakeLists(lists, items int) Lists {
	return Lists{start: make([]int32, 1, lists+1), items: make([]int32, 0, items)}
}

// Len returns the number of closed lists.
func (l *Lists) Len() int { return max(len(l.start)-1, 0) }

// Entries returns the number of items in all lists.
func (l *Lists) Entries() int { return len(l.items) }

// At returns list i, which the caller must not change.
func (l *Lists) At(i int32) []int32 { return l.items[l.start[i]:l.start[i+1]] }

// Size returns the length of list i.
func (l *Lists) Size(i int32) int32 { return l.start[i+1] - l.start[i] }

// Push adds an item to the open list.
func (l *Lists) Push(item int32) { l.items = append(l.items, item) }

// Close ends the open list, sorting it and removing repeats.
func (l *Lists) Close() {
	if len(l.start) == 0 {
		l.start = append(l.start, 0)
	}
	first := int(l.start[len(l.start)-1])
	open := l.items[first:]
	for i := 1; i < len(open); i++ {
		if open[i-1] >= open[i] {
			slices.Sort(open)
			l.items = l.items[:first+len(slices.Compact(open))]
			break
		}
	}
	l.start = append(l.start, int32(len(l.items)))
}

// Add appends a whole list, sorting it and removing repeats.
func (l *Lists) Add(items ...int32) {
	l.items = append(l.items, items...)
	l.Close()
}

// Equal reports whether both hold the same lists.
func (l *Lists) Equal(other *Lists) bool {
	return l.Len() == other.Len() && slices.Equal(l.items, other.items) &&
		(l.Len() == 0 || slices.Equal(l.start, other.start))
}

// Transpose returns, for each item below width, the lists that hold it.
func (l *Lists) Transpose(width int) Lists {
	var result Lists
	l.transposeInto(&result, width)
	return result
}

// TransposeSome is Transpose of only the chosen lists, into storage that it reuses.
func (l *Lists) TransposeSome(result *Lists, lists []int32, width int) {
	l.transpose(result, width, len(lists), func(k int) int32 { return lists[k] })
}

func (l *Lists) transposeInto(result *Lists, width int) {
	l.transpose(result, width, l.Len(), func(k int) int32 { return int32(k) })
}

func (l *Lists) transpose(result *Lists, width, count int, listAt func(int) int32) {
	// Counting two places ahead lets the same array serve as the write cursors.
	start := Resize(result.start, width+2)
	clear(start)
	for k := range count {
		for _, item := range l.At(listAt(k)) {
			start[item+2]++
		}
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	items := Resize(result.items, int(start[width+1]))
	cursor := start[1:]
	for k := range count {
		list := listAt(k)
		for _, item := range l.At(list) {
			items[cursor[item]] = list
			cursor[item]++
		}
	}
	result.start, result.items = start[:width+1], items
}

// Select returns the chosen lists with each item replaced by renumber[item].
// Items that map to Gone are left out. The renumbering must keep their order.
func (l *Lists) Select(lists, renumber []int32) Lists {
	var result Lists
	l.selectInto(&result, lists, renumber)
	return result
}

func (l *Lists) selectInto(result *Lists, lists, renumber []int32) {
	start := Resize(result.start, len(lists)+1)
	room := 0
	for _, list := range lists {
		room += int(l.Size(list))
	}
	items := Resize(result.items, room)
	kept := 0
	start[0] = 0
	for i, list := range lists {
		for _, item := range l.At(list) {
			// Whether an item stays is unpredictable, so this does not branch on it.
			image := renumber[item]
			items[kept] = image
			kept += int(uint32(^image) >> 31)
		}
		start[i+1] = int32(kept)
	}
	result.start, result.items = start, items[:kept]
}

// Resize returns a slice of length n with unspecified contents, reusing buffer if it has room.
func Resize[T any](buffer []T, n int) []T {
	if n <= cap(buffer) {
		return buffer[:n]
	}
	if cap(buffer) == 0 {
		return make([]T, n)
	}
	return make([]T, n, n+n/4)
}
