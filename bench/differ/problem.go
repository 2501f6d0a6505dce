package differ

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/minic-solver/minic/internal/problem/decimal"
)

// problem is a covering problem whose costs are (major × scale + minor) / 10^places.
type problem struct {
	kind         string
	rows         [][]int
	major, minor []int64
	scale        int64
	places       int
}

func (p *problem) cols() int { return len(p.major) }

func (p *problem) units(col int) int64 { return p.major[col]*p.scale + p.minor[col] }

func (p *problem) costOf(cover []int) (cost int64) {
	for _, col := range cover {
		cost += p.units(col)
	}
	return cost
}

func (p *problem) isCover(cover []int) bool {
	chosen := make([]bool, p.cols())
	for _, col := range cover {
		chosen[col] = true
	}
	return !slices.ContainsFunc(p.rows, func(row []int) bool {
		return !slices.ContainsFunc(row, func(col int) bool { return chosen[col] })
	})
}

// peerCosts returns small whole costs with the same cheapest covers, since a peer's floats cannot tell huge ones apart.
func (p *problem) peerCosts() []int64 {
	outweighing := int64(1)
	for _, minor := range p.minor {
		outweighing += minor
	}
	costs := make([]int64, p.cols())
	for col := range costs {
		costs[col] = p.major[col]*min(p.scale, outweighing) + p.minor[col]
	}
	return costs
}

// orlib returns the problem as a file, which is also how the solver gets it.
func (p *problem) orlib() []byte {
	text := fmt.Appendln(nil, len(p.rows), p.cols())
	for col := range p.cols() {
		text = fmt.Appendln(text, decimal.Scale(p.places).Format(p.units(col)))
	}
	for _, row := range p.rows {
		text = strconv.AppendInt(text, int64(len(row)), 10)
		for _, col := range row {
			text = strconv.AppendInt(append(text, ' '), int64(col+1), 10)
		}
		text = append(text, '\n')
	}
	return text
}

// draw returns a problem of a random shape, with random costs, in a random order.
func draw(random *rand.Rand) *problem {
	shape := shapes[random.IntN(len(shapes))]
	l := shape.draw(random)
	p := &problem{kind: shape.name, scale: 1}
	if random.IntN(6) == 0 {
		l, p.kind = l.beside(shapes[random.IntN(len(shapes))].draw(random), random), p.kind+", with a second block"
	}
	if random.IntN(5) == 0 {
		l, p.kind = l.withDuplicates(random), p.kind+", with duplicates"
	}
	p.price(l, random)
	label := random.Perm(p.cols())
	major, minor := slices.Clone(p.major), slices.Clone(p.minor)
	for col, image := range label {
		p.major[image], p.minor[image] = major[col], minor[col]
	}
	for _, i := range random.Perm(len(l.rows)) {
		var row []int
		for _, col := range l.rows[i] {
			row = append(row, label[col])
		}
		slices.Sort(row)
		p.rows = append(p.rows, slices.Compact(row))
	}
	return p
}

// price gives each class of columns a cost of one kind.
func (p *problem) price(l layout, random *rand.Rand) {
	class := l.class
	between := func(low, high int64) int64 { return low + random.Int64N(high-low+1) }
	dear, power := between(1, 9), int64(math.Pow10(3+random.IntN(10)))+between(0, 999) // a round one hides an overflow
	kinds := []struct {
		name   string
		scale  int64
		places int
		draw   func() (major, minor int64)
	}{
		{"of two scales", power, 0, func() (_, _ int64) { return min(between(0, 9)/dear, 1), between(1, 9) }},
		{"equal", 1, 0, func() (_, _ int64) { return 1, 0 }},
		{"equal", 1, 0, func() (_, _ int64) { return 1, 0 }},
		{"equal and fractional", 25, 2, func() (_, _ int64) { return 1, 0 }},
		{"small", 1, 0, func() (_, _ int64) { return between(1, 3), 0 }},
		{"some zero", 1, 0, func() (_, _ int64) { return between(0, 11) % 12 * between(1, 2), 0 }},
		{"close", 1, 0, func() (_, _ int64) { return between(20, 29), 0 }},
		{"spread", 1, 0, func() (_, _ int64) { return between(1, 100), 0 }},
		{"fractional", 1, 4, func() (_, _ int64) { return between(5000, 20_000), 0 }},
		{"of two scales", power, 0, func() (_, _ int64) { return min(between(0, 9)/dear, 1), 1 }},
		{"near the limit", decimal.MaxTotal/int64(2*len(class)) - 9, 0, func() (_, _ int64) {
			return between(1, 2), between(0, 9)
		}},
	}
	kind := kinds[random.IntN(len(kinds))]
	if l.tier != nil {
		kind = kinds[0]
	}
	p.kind, p.scale, p.places = p.kind+", costs "+kind.name, kind.scale, kind.places
	first := map[int]int{}
	for col, own := range class {
		major, minor := kind.draw()
		if col < len(l.tier) {
			major, minor = l.tier[col], minor*(1-min(l.tier[col], 1))
		} else if twin, seen := first[own]; seen {
			major, minor = p.major[twin], p.minor[twin]
		}
		first[own], p.major, p.minor = col, append(p.major, major), append(p.minor, minor)
	}
}
