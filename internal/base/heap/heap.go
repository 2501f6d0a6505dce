// Package heap is a priority queue of small indices. It stands in for
// container/heap, whose calls through an interface would dominate the hot loops.
package heap

import (
	"cmp"
	"slices"
)

// Item is an index with its key.
type Item[K cmp.Ordered] struct {
	Key   K
	Index int32
}

const absent = -1

// Min keeps the lowest key on top. The zero value is an empty heap that does not
// track its indices, and so may hold one twice. Has and Update need Track.
type Min[K cmp.Ordered] struct {
	items []Item[K]
	place []int32 // of each index, if they are tracked
}

// Of makes a heap of the items, in their storage.
func Of[K cmp.Ordered](items []Item[K]) Min[K] {
	h := Min[K]{items: items}
	for at := len(items)/2 - 1; at >= 0; at-- {
		h.sink(at, items[at])
	}
	return h
}

// Track extends the indices whose places are known to all those below n.
func (h *Min[K]) Track(n int) {
	for h.place = slices.Grow(h.place, max(n-len(h.place), 1)); len(h.place) < n; {
		h.place = append(h.place, absent)
	}
}

// Len returns the number of items.
func (h *Min[K]) Len() int { return len(h.items) }

// Items returns them all, in no order. The caller must not change them.
func (h *Min[K]) Items() []Item[K] { return h.items }

// Top returns the item with the lowest key.
func (h *Min[K]) Top() Item[K] { return h.items[0] }

// Has reports whether a tracked index is in the heap.
func (h *Min[K]) Has(index int32) bool { return h.place[index] != absent }

// Push adds an index.
func (h *Min[K]) Push(index int32, key K) {
	h.items = append(h.items, Item[K]{})
	item := Item[K]{key, index}
	h.put(h.rise(len(h.items)-1, key), item)
}

// Pop removes and returns the top.
func (h *Min[K]) Pop() Item[K] {
	top, last := h.items[0], h.items[len(h.items)-1]
	h.items = h.items[:len(h.items)-1]
	if len(h.items) > 0 {
		h.sink(0, last)
	}
	if h.place != nil {
		h.place[top.Index] = absent
	}
	return top
}

// RaiseTop gives the top a key that is no lower.
func (h *Min[K]) RaiseTop(key K) { h.sink(0, Item[K]{key, h.items[0].Index}) }

// Update gives a new key to a tracked index that is in the heap.
func (h *Min[K]) Update(index int32, key K) {
	from := int(h.place[index])
	if key < h.items[from].Key {
		h.put(h.rise(from, key), Item[K]{key, index})
	} else {
		h.sink(from, Item[K]{key, index})
	}
}

// Rekey changes every key, by a function that keeps their order.
func (h *Min[K]) Rekey(change func(K) K) {
	for i := range h.items {
		h.items[i].Key = change(h.items[i].Key)
	}
}

func (h *Min[K]) put(at int, item Item[K]) {
	h.items[at] = item
	if h.place != nil {
		h.place[item.Index] = int32(at)
	}
}

// rise moves the gap at a place up to where the key belongs.
func (h *Min[K]) rise(at int, key K) int {
	for ; at > 0 && key < h.items[(at-1)/2].Key; at = (at - 1) / 2 {
		h.put(at, h.items[(at-1)/2])
	}
	return at
}

func (h *Min[K]) sink(at int, item Item[K]) {
	items := h.items
	for child := 2*at + 1; child < len(items); at, child = child, 2*child+1 {
		if child+1 < len(items) && items[child+1].Key < items[child].Key {
			child++
		}
		if item.Key <= items[child].Key {
			break
		}
		h.put(at, items[child])
	}
	h.put(at, item)
}
