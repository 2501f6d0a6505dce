package lu

import "slices"

// Entry is one number of a sparse row or column.
type Entry struct {
	Index int32
	Value float64
}

// Sparse holds the rows, or the columns, of a sparse matrix. It must be Reset before use.
type Sparse struct {
	start   []int32
	entries []Entry
}

// Reset leaves no lists, and keeps the storage.
func (s *Sparse) Reset() { s.start, s.entries = append(s.start[:0], 0), s.entries[:0] }

// Len returns the number of closed lists.
func (s *Sparse) Len() int { return len(s.start) - 1 }

// Entries returns the number of entries in all lists.
func (s *Sparse) Entries() int { return len(s.entries) }

// At returns a list.
func (s *Sparse) At(i int32) []Entry { return s.entries[s.start[i]:s.start[i+1]] }

// Grow makes room for so many more entries.
func (s *Sparse) Grow(entries int) { s.entries = slices.Grow(s.entries, entries) }

// Push adds an entry to the open list.
func (s *Sparse) Push(index int32, value float64) { s.entries = append(s.entries, Entry{index, value}) }

// Add ends the open list with some more entries.
func (s *Sparse) Add(entries ...Entry) {
	s.entries = append(s.entries, entries...)
	s.start = append(s.start, int32(len(s.entries)))
}

// AddCounted ends the open list with an entry for each of some ascending indices: how often it is listed.
func (s *Sparse) AddCounted(indices []int32, offset int32) {
	for k, index := range indices {
		if k > 0 && index == indices[k-1] {
			s.entries[len(s.entries)-1].Value++
		} else {
			s.Push(index+offset, 1)
		}
	}
	s.Add()
}

func (s *Sparse) truncate(lists int) {
	s.start, s.entries = s.start[:lists+1], s.entries[:s.start[lists]]
}

// Transpose writes the n lists that cross those which are wanted. All are, if that is nil.
func (s *Sparse) Transpose(into *Sparse, n int, wanted []bool) {
	next := slices.Grow(into.start[:0], n+2)[:n+2]
	clear(next)
	for i := range int32(s.Len()) {
		if wanted == nil || wanted[i] {
			for _, entry := range s.At(i) {
				next[entry.Index+2]++
			}
		}
	}
	for i := range n {
		next[i+2] += next[i+1]
	}
	entries := slices.Grow(into.entries[:0], int(next[n+1]))[:next[n+1]]
	for i := range int32(s.Len()) {
		if wanted == nil || wanted[i] {
			for _, entry := range s.At(i) {
				entries[next[entry.Index+1]] = Entry{i, entry.Value}
				next[entry.Index+1]++
			}
		}
	}
	into.start, into.entries = next[:n+1], entries
}

// Dot returns the product of a sparse vector and a dense one.
func Dot(entries []Entry, dense []float64) float64 {
	var even, odd float64 // two sums, so that one need not wait for the other
	for ; len(entries) > 1; entries = entries[2:] {
		even += float64(entries[0].Value * dense[entries[0].Index])
		odd += float64(entries[1].Value * dense[entries[1].Index])
	}
	if len(entries) > 0 {
		even += float64(entries[0].Value * dense[entries[0].Index])
	}
	return even + odd
}
