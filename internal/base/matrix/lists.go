package matrix

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/hugepage"
)

// Lists holds many lists of indices in two flat arrays. The zero value holds none.
type Lists struct {
	start []int32 // list i is items[start[i]:start[i+1]]
	items []int32
}

// MakeLists returns empty Lists with room for the given numbers of lists and items.
func MakeLists(lists, items int) Lists {
	return Lists{start: hugepage.Make[int32](1, lists+1), items: hugepage.Make[int32](0, items)}
}

// ListsIn returns empty Lists that write their items over the storage, from its start.
func ListsIn(storage []int32, lists int) Lists {
	return Lists{start: hugepage.Make[int32](1, lists+1), items: storage[:0]}
}

// Group returns n lists, with each of the items in the list that its key names.
func Group(keys, items []int32, n int) Lists {
	end := make([]int32, n+1)
	for _, key := range keys {
		end[key+1]++
	}
	for key := range n {
		end[key+1] += end[key]
	}
	sorted := make([]int32, len(items))
	for i, key := range keys {
		sorted[end[key]] = items[i]
		end[key]++
	}
	lists, start := ListsIn(sorted, n), int32(0)
	for key := range n {
		lists.Add(sorted[start:end[key]]...)
		start = end[key]
	}
	return lists
}

// Len returns the number of closed lists.
func (l *Lists) Len() int { return max(len(l.start)-1, 0) }

// Entries returns the number of items in all lists.
func (l *Lists) Entries() int { return len(l.items) }

// At returns list i, which the caller must not change.
func (l *Lists) At(i int32) []int32 { return l.items[l.start[i]:l.start[i+1]] }

// Span returns where list i starts and ends among all items, for numbers that are kept beside those.
func (l *Lists) Span(i int32) (from, to int32) { return l.start[i], l.start[i+1] }

// Size returns the length of list i.
func (l *Lists) Size(i int32) int32 { return l.start[i+1] - l.start[i] }

// Longest returns the length of the longest list.
func (l *Lists) Longest() (longest int32) {
	for i := range int32(l.Len()) {
		longest = max(longest, l.Size(i))
	}
	return longest
}

// Push adds an item to the open list.
func (l *Lists) Push(item int32) { l.items = append(l.items, item) }

// Extend adds so many items to the open list, and returns them for the caller to fill in.
func (l *Lists) Extend(count int) []int32 {
	l.items = hugepage.Grow(l.items, count)[:len(l.items)+count]
	return l.items[len(l.items)-count:]
}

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

// AddRepeating appends an ascending list, and keeps its repeats.
func (l *Lists) AddRepeating(items []int32) {
	if len(l.start) == 0 {
		l.start = append(l.start, 0)
	}
	l.items = append(l.items, items...)
	l.start = append(l.start, int32(len(l.items)))
}

// Clipped returns the same lists, to which more can be added without writing over anything of these.
func (l *Lists) Clipped() Lists { return Lists{slices.Clip(l.start), slices.Clip(l.items)} }

// Equal reports whether both hold the same lists.
func (l *Lists) Equal(other *Lists) bool {
	return l.Len() == other.Len() && slices.Equal(l.items, other.items) &&
		(l.Len() == 0 || slices.Equal(l.start, other.start))
}

// Resize returns a slice of length n with unspecified contents, reusing buffer if it has room.
func Resize[T any](buffer []T, n int) []T {
	if n <= cap(buffer) {
		return buffer[:n]
	}
	if cap(buffer) == 0 {
		return hugepage.Make[T](n, n)
	}
	return hugepage.Make[T](n, n+n/4)
}
