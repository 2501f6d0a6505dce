package covertest

import (
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Symmetric returns a unicost problem of up to maxCols columns, and permutations
// that map its rows onto its rows. It often has equal and dominated columns.
func Symmetric(random *rand.Rand, maxCols int) (*matrix.Matrix, [][]int32) {
	// The columns are the cells of a small grid, which is moved along its axes.
	width := 2 + random.IntN(4)
	height := 1 + random.IntN(maxCols/width)
	twinned := 0
	if random.IntN(2) == 0 && width*(height+1) <= maxCols {
		twinned = 1 + random.IntN(min(height, maxCols/width-height))
	}
	cols, label := width*(height+twinned), random.Perm(width*(height+twinned))
	permutations := make([][]int32, 1+random.IntN(3))
	for i := range permutations {
		permutations[i] = gridPermutation(random, width, height, twinned, label)
	}

	var rows []uint64
	for orbits := 2 + random.IntN(5); orbits > 0 && len(rows) < 100; orbits-- {
		var row uint64
		for range 2 + random.IntN(3) {
			cell := random.IntN(width * height)
			row |= 1 << label[cell]
			if cell < width*twinned {
				row |= 1 << label[cell+width*height]
			}
		}
		rows = appendOrbit(rows, row, permutations)
	}
	var lists matrix.Lists
	for _, i := range random.Perm(len(rows)) {
		lists.Add(Columns(rows[i])...)
	}
	return matrix.FromRows(lists, slices.Repeat([]int64{1}, cols)), permutations
}

// SymmetricWithCosts is Symmetric with costs, some of them 0, that the permutations keep.
func SymmetricWithCosts(random *rand.Rand, maxCols int) (*matrix.Matrix, [][]int32) {
	m, permutations := Symmetric(random, maxCols)
	for col, cost := range Costs(random, m.NumCols()) {
		for _, mask := range appendOrbit(nil, 1<<col, permutations) {
			m.Cost[Columns(mask)[0]] = cost
		}
	}
	return m, permutations
}

// Symmetries returns every permutation of a few columns that keeps the costs and the set of rows.
func Symmetries(m *matrix.Matrix) [][]int32 {
	rows := RowMasks(m)
	var found [][]int32
	var extend func(images []int32)
	extend = func(images []int32) {
		for _, row := range rows {
			if row>>len(images) == 0 && !slices.Contains(rows, Image(row, images)) {
				return
			}
		}
		if len(images) == m.NumCols() {
			found = append(found, slices.Clone(images))
		}
		for image := range int32(m.NumCols()) {
			if !slices.Contains(images, image) && m.Cost[image] == m.Cost[len(images)] {
				extend(append(images, image))
			}
		}
	}
	extend(nil)
	return found
}

// Orbit returns the images of a mask under the group that the permutations generate.
func Orbit(mask uint64, permutations [][]int32) []uint64 { return appendOrbit(nil, mask, permutations) }

// Affine returns the problem of meeting every line of the affine space of 3^dimension points, shuffled.
func Affine(random *rand.Rand, dimension int) *matrix.Matrix {
	points := 1
	for range dimension {
		points *= 3
	}
	label := random.Perm(points)
	var rows matrix.Lists
	for _, a := range random.Perm(points) {
		for b := range a {
			c := 0
			for place := 1; place < points; place *= 3 {
				c += (6 - a/place%3 - b/place%3) % 3 * place
			}
			if c < b {
				rows.Add(int32(label[a]), int32(label[b]), int32(label[c]))
			}
		}
	}
	return matrix.FromRows(rows, slices.Repeat([]int64{1}, points))
}

// gridPermutation moves the cells of a grid whose first lines have twins at its end.
func gridPermutation(random *rand.Rand, width, height, twinned int, label []int) []int32 {
	across, down := random.Perm(width), random.Perm(height-twinned)
	if random.IntN(2) == 0 {
		slices.Sort(down)
	}
	permutation := make([]int32, len(label))
	for cell := range width * height {
		x, y := cell%width, cell/width
		if y >= twinned {
			permutation[label[cell]] = int32(label[across[x]+width*(twinned+down[y-twinned])])
			continue
		}
		image, twinImage := across[x]+width*y, across[x]+width*(y+height)
		if random.IntN(2) == 0 {
			image, twinImage = twinImage, image
		}
		permutation[label[cell]], permutation[label[cell+width*height]] = int32(label[image]), int32(label[twinImage])
	}
	return permutation
}

func appendOrbit(masks []uint64, mask uint64, permutations [][]int32) []uint64 {
	if slices.Contains(masks, mask) {
		return masks
	}
	masks = append(masks, mask)
	for _, permutation := range permutations {
		masks = appendOrbit(masks, Image(mask, permutation), permutations)
	}
	return masks
}

// Image returns the columns of a mask after a permutation.
func Image(mask uint64, permutation []int32) uint64 {
	return Mask(matrix.AppendMapped(nil, Columns(mask), permutation))
}

// Blocks returns a unicost problem whose columns fall into consecutive groups,
// with rows inside each group and a few across them, and the end of each group.
func Blocks(random *rand.Rand, maxCols int) (*matrix.Matrix, []int32) {
	var rows matrix.Lists
	var ends []int32
	groups, cols := 1+random.IntN(4), int32(0)
	for range groups {
		size := 1 + random.Int32N(int32(maxCols/groups))
		for range random.IntN(3 * int(size)) {
			rows.Add(cols+random.Int32N(size), cols+random.Int32N(size), cols+random.Int32N(size))
		}
		cols += size
		ends = append(ends, cols)
	}
	for range 1 + random.IntN(2*int(cols)) {
		rows.Add(random.Int32N(cols), random.Int32N(cols), random.Int32N(cols))
	}
	return matrix.FromRows(rows, slices.Repeat([]int64{1}, int(cols))), ends
}
