package clique

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// A timetable is a second bound for weights. Each vertex runs for as long as it weighs, and only neighbours run at
// once, so no clique outweighs the whole span. It is weaker than classes that split weights, but several times cheaper.
// It takes the lightest vertices first, and so leaves the heaviest to branch on. That wins where the weights differ
// more than the degrees do.

// interval is a vertex that is running.
type interval struct {
	vertex int
	ends   int64
}

// overdue returns the candidates that do not fit in a timetable as long as the room.
//
// Those that are running lie in two heaps. The older are sorted, the first to end on top, and each knows the neighbours
// that it shares with those below. The newer share one set of neighbours, and join the older when the first of them
// ends.
func (l *layer[W]) overdue(waiting W, room int64) (left W) {
	open, running, shared, neighbours, weight := waiting, l.running, l.shared, l.neighbours, l.weight
	older, count, steps, free := 0, 0, 0, waiting
	shared[0] = waiting
	for now, next := int64(0), room; ; {
		for i := range len(open) {
			for word := open[i]; word != 0; {
				v, bit := i<<6+bits.TrailingZeros64(word), word&-word
				ends := now + weight[v]
				if ends > room { // and so would all the heavier
					left[i], waiting[i] = left[i]|waiting[i]&-bit, waiting[i]&(bit-1)
					for k := i + 1; k < len(open); k++ {
						left[k], waiting[k], open[k] = left[k]|waiting[k], 0, 0
					}
					break
				}
				waiting[i], word = waiting[i]&^bit, word&neighbours[v][i]
				running[count], count, next = interval{v, ends}, count+1, min(next, ends)
				for k := range len(open) {
					open[k] &= neighbours[v][k]
					free[k] &= neighbours[v][k]
				}
			}
		}
		if size(&waiting) == 0 {
			l.Visit(40 + steps*(2+len(left))/2)
			return left
		}
		steps += 8
		if older > 0 && running[older-1].ends < next {
			for now = running[older-1].ends; older > 0 && running[older-1].ends == now; {
				older, count = older-1, count-1
				running[older] = running[count]
			}
		} else {
			now, next, free = next, room, waiting
			older = l.merge(older, count, now)
			count, steps = older, steps+3*older
		}
		for k := range len(open) {
			open[k] = waiting[k] & free[k] & shared[older][k]
		}
	}
}

// merge sorts the newer of so many running vertices among the older. It returns how many are still running now.
func (l *layer[W]) merge(older, count int, now int64) int {
	running, shared, lowest := l.running, l.shared, older
	for ; older < count; older++ {
		r, at := running[older], older
		for ; at > 0 && running[at-1].ends < r.ends; at-- {
			running[at] = running[at-1]
		}
		running[at], lowest = r, min(lowest, at)
	}
	for older > 0 && running[older-1].ends <= now {
		older--
	}
	for at := lowest; at < older; at++ {
		below, above, neighbours := &shared[at], &shared[at+1], &l.neighbours[running[at].vertex]
		for k := range len(*below) {
			(*above)[k] = (*below)[k] & (*neighbours)[k]
		}
	}
	return older
}

func (g *graph) lightestFirst(vertices []int32) []int32 {
	slices.SortStableFunc(vertices, func(a, b int32) int { return cmp.Compare(g.weight[a], g.weight[b]) })
	return vertices
}

// suitsTimetable reports whether cliques are tiny, or else small and the degrees vary little more than in a random
// graph.
func suitsTimetable(m *matrix.Matrix) bool {
	const dense, veryDense, widestSpread = 0.25, 0.62, 2.5
	n, squares := float64(m.NumCols()), 0.0
	mean := float64(m.Entries()) / n
	for v := range int32(m.NumCols()) {
		off := float64(m.Cols.Size(v)) - mean
		squares += float64(off * off)
	}
	return mean >= veryDense*n || mean >= dense*n && squares <= widestSpread*mean*(n-mean)
}
