package differ

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// layout is the rows of a problem. Columns of one class get the same cost, which keeps a planted symmetry.
type layout struct {
	rows  [][]int
	class []int
	tier  []int64 // if not nil, how many times the larger of two scales each of the first columns costs
}

// shapes are sized to be past brute force, and within some milliseconds of a peer.
var shapes = []struct {
	name string
	draw func(*rand.Rand) layout
}{
	{"random", func(r *rand.Rand) layout {
		return scattered(r, within(r, 30, 90), within(r, 25, 70), 3, within(r, 3, 10))
	}},
	{"dense", func(r *rand.Rand) layout {
		return scattered(r, within(r, 30, 50), within(r, 20, 70), 6, within(r, 8, 16))
	}},
	{"triples", func(r *rand.Rand) layout { return scattered(r, within(r, 26, 36), within(r, 50, 100), 3, 3) }},
	{"wide", func(r *rand.Rand) layout { return scattered(r, within(r, 300, 500), within(r, 8, 18), 40, 90) }},
	{"sparse graph", func(r *rand.Rand) layout {
		n := within(r, 30, 70)
		return scattered(r, n, n*within(r, 14, 26)/10, 2, 2)
	}},
	{"dense graph", func(r *rand.Rand) layout {
		n := within(r, 24, 32)
		return scattered(r, n, n*within(r, 3, 10), 2, 2)
	}},
	{"dense rows", func(r *rand.Rand) layout {
		return scattered(r, within(r, 24, 34), within(r, 60, 140), 7, 12)
	}},
	{"mostly pairs", func(r *rand.Rand) layout { n := within(r, 30, 60); return scattered(r, n, 2*n, 2, 3) }},
	{"band", band}, {"sites", sites}, {"domination", domination}, {"cyclic", cyclic}, {"cliques", cliques},
	{"puzzle", puzzle}, {"circulant", circulant}, {"tiers", tiers}, {"tiers", tiers}, {"mesh", mesh},
}

func within(random *rand.Rand, low, high int) int { return low + random.IntN(high-low+1) }

func distinct(cols int) layout {
	l := layout{class: make([]int, cols)}
	for col := range l.class {
		l.class[col] = col
	}
	return l
}

func scattered(random *rand.Rand, cols, rows, shortest, longest int) layout {
	l := distinct(cols)
	for range rows {
		l.rows = append(l.rows, random.Perm(cols)[:within(random, shortest, longest)])
	}
	return l
}

// band has rows whose columns lie close together on a ring.
func band(random *rand.Rand) layout {
	cols, reach := within(random, 40, 100), within(random, 4, 12)
	l := distinct(cols)
	for range cols * within(random, 10, 20) / 10 {
		row, first := random.Perm(reach)[:within(random, 2, 4)], random.IntN(cols)
		for i := range row {
			row[i] = (first + row[i]) % cols
		}
		l.rows = append(l.rows, row)
	}
	return l
}

// sites has each point of a torus reached by its few nearest sites.
func sites(random *rand.Rand) layout {
	l, places := distinct(within(random, 40, 90)), [][2]float64{}
	for range l.class {
		places = append(places, [2]float64{random.Float64(), random.Float64()})
	}
	for points, reach := within(random, 60, 160), within(random, 4, 8); len(l.rows) < points; {
		x, y, row := random.Float64(), random.Float64(), slices.Clone(l.class)
		distance := func(col int) float64 {
			return math.Hypot(math.Remainder(places[col][0]-x, 1), math.Remainder(places[col][1]-y, 1))
		}
		slices.SortFunc(row, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
		l.rows = append(l.rows, row[:reach])
	}
	return l
}

// domination has a row for each vertex of a random graph and its neighbours.
func domination(random *rand.Rand) layout {
	l := distinct(within(random, 30, 70))
	for vertex := range l.class {
		l.rows = append(l.rows, []int{vertex})
	}
	for range len(l.class) * within(random, 12, 30) / 10 {
		a, b := random.IntN(len(l.class)), random.IntN(len(l.class))
		l.rows[a], l.rows[b] = append(l.rows[a], b), append(l.rows[b], a)
	}
	return l
}

// cyclic has rings of columns, and every turn of a few rows.
func cyclic(random *rand.Rand) layout {
	var l layout
	length := within(random, 2, 13)
	for col := range length * (1 + within(random, 24, 32)/length) {
		l.class = append(l.class, col/length)
	}
	for rows, longest := within(random, 35, 70), within(random, 2, 5); len(l.rows) < rows; {
		base := random.Perm(len(l.class))[:within(random, max(longest-1, 2), longest)]
		for turn := range length {
			var row []int
			for _, col := range base {
				row = append(row, col-col%length+(col+turn)%length)
			}
			l.rows = append(l.rows, row)
		}
	}
	return l
}

// cliques has small groups with every pair or triple as a row, and a few rows across them.
func cliques(random *rand.Rand) layout {
	size, width := within(random, 4, 5), within(random, 2, 3)
	l := scattered(random, size*within(random, 5, 7), within(random, 5, 30), 2, 4)
	for first := 0; first < len(l.class); first += size {
		for members := range uint(1) << size {
			if bits.OnesCount(members) == width {
				l.rows = append(l.rows, slices.DeleteFunc(slices.Clone(l.class[first:first+size]), func(col int) bool {
					return members>>(col-first)&1 == 0
				}))
			}
		}
	}
	return l
}

// tiers has a cheap problem beside a dear one, and very dear decoys that reach into both and keep presolve from
// settling either.
// Prices soon settle the dear part, and leave a cheap core under a cutoff that still holds a dear set too many.
func tiers(random *rand.Rand) layout {
	cheap := within(random, 18, 26)
	dear := within(random, 30, 60)
	decoys := within(random, 30, 50)
	times := within(random, 6, 9)
	l := distinct(cheap + dear + decoys)
	l.tier = slices.Concat(make([]int64, cheap), slices.Repeat([]int64{1}, dear),
		slices.Repeat([]int64{int64(times)}, decoys))
	for range dear {
		l.rows = append(l.rows, []int{cheap + random.IntN(dear), cheap + random.IntN(dear)})
	}
	l.rows = append(l.rows, scattered(random, cheap, within(random, 15, 40), 3, 9).rows...)
	for decoy := range decoys {
		for _, row := range append(random.Perm(dear)[:times+within(random, 2, 5)], dear+random.IntN(15)) {
			l.rows[row] = append(l.rows[row], cheap+dear+decoy)
		}
	}
	return l
}

// beside adds a piece of another layout, linked by a few rows or by none.
func (l layout) beside(other layout, random *rand.Rand) layout {
	shift := len(l.class)
	for _, class := range other.class {
		l.class = append(l.class, shift+class)
	}
	for _, row := range other.rows[:min(len(other.rows), 50)] {
		row = slices.Clone(row)
		for i := range row {
			row[i] += shift
		}
		l.rows = append(l.rows, row)
	}
	for range random.IntN(3) {
		l.rows = append(l.rows, []int{random.IntN(shift), random.IntN(shift), shift + random.IntN(len(other.class))})
	}
	return l
}

// withDuplicates repeats some rows, and some columns: whole, or with a row less.
func (l layout) withDuplicates(random *rand.Rand) layout {
	for range within(random, 1, 8) {
		col, twin := random.IntN(len(l.class)), len(l.class)
		l.class = append(l.class, []int{l.class[col], twin}[random.IntN(2)])
		for i, row := range l.rows {
			if slices.Contains(row, col) && random.IntN(12) > 0 {
				l.rows[i] = append(slices.Clone(row), twin)
			}
		}
		l.rows = append(l.rows, l.rows[random.IntN(len(l.rows))])
	}
	return l
}

// puzzle states a formula that is about as likely to have a model as not: a pair for each variable, and a row for each
// clause.
func puzzle(random *rand.Rand) layout {
	variables := within(random, 12, 20)
	l := scattered(random, 2*variables, variables*within(random, 35, 60)/10, 3, 3)
	for v := range variables {
		l.rows = append(l.rows, []int{2 * v, 2*v + 1})
	}
	return l
}

// circulant is a graph on a ring, in which vertices at some distances are joined.
func circulant(random *rand.Rand) layout {
	period := within(random, 1, 3)
	l := distinct(period * (within(random, 22, 34) / period))
	for _, distance := range random.Perm(len(l.class) / 2)[:within(random, 2, 5)] {
		for v := range l.class {
			l.rows, l.class[v] = append(l.rows, []int{v, (v + distance + 1) % len(l.class)}), v%period
		}
	}
	return l
}

// mesh is a graph whose edges are short. Half of the time they join only odd vertices to even ones.
func mesh(random *rand.Rand) layout {
	n, stride := within(random, 30, 70), 1+random.IntN(2)
	l := distinct(n)
	for range n * within(random, 2, 5) {
		if v, length := random.IntN(n), 1+stride*random.IntN(7); v+length < n {
			l.rows = append(l.rows, []int{v, v + length})
		}
	}
	return l
}
