package logic

import (
	"cmp"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
)

// truthTable is a small function, point by point. It shares no code with the package.
// A point or a term has a set of values for each variable, the outputs last.
type truthTable struct {
	binary int
	sizes  []int
	points [][]uint
	marks  []byte // of each point: 1, 0 or -
	pla    string
}

// product lists every way to pick one item of each list.
func product(lists [][]uint) [][]uint {
	picks := [][]uint{nil}
	for _, list := range lists {
		var longer [][]uint
		for _, pick := range picks {
			for _, item := range list {
				longer = append(longer, append(slices.Clone(pick), item))
			}
		}
		picks = longer
	}
	return picks
}

func (t *truthTable) terms(keep func(values uint) bool) [][]uint {
	lists := make([][]uint, len(t.sizes))
	for variable, size := range t.sizes {
		for values := uint(1); values < 1<<size; values++ {
			if keep(values) {
				lists[variable] = append(lists[variable], values)
			}
		}
	}
	return product(lists)
}

func holds(term, other []uint) bool {
	for variable := range term {
		if other[variable]&^term[variable] != 0 {
			return false
		}
	}
	return true
}

func (t *truthTable) row(term []uint, mark byte) (row string) {
	for variable, values := range term {
		if variable < t.binary {
			row += string(" 01-"[values])
			continue
		}
		row += " "
		for value := range t.sizes[variable] {
			absent, present := byte('0'), byte('1')
			if variable == len(term)-1 {
				absent, present = '~', mark
			}
			row += string([]byte{absent, present}[values>>value&1])
		}
	}
	return row
}

func (t *truthTable) parse(row string) []uint {
	row = strings.ReplaceAll(row, " ", "")
	term := make([]uint, len(t.sizes))
	for variable, size := range t.sizes {
		if variable < t.binary {
			term[variable], row = uint(strings.IndexByte(" 01-", row[0])), row[1:]
			continue
		}
		for value := range size {
			term[variable] |= uint(row[value]-'0') << value
		}
		row = row[size:]
	}
	return term
}

// randomTruthTable writes a PLA of any type, perhaps with a phase, and works out what it means.
func randomTruthTable(random *rand.Rand, binary int, otherSizes ...int) *truthTable {
	t := &truthTable{binary: binary, sizes: append(slices.Repeat([]int{2}, binary), otherSizes...)}
	t.points = t.terms(func(values uint) bool { return bits.OnesCount(values) == 1 })
	kind := []string{"f", "fd", "fd", "fr", "fr", "fdr", "r", "dr"}[random.IntN(8)]
	t.marks = make([]byte, len(t.points))
	t.pla = fmt.Sprintf(".mv %d %d %s\n.type %s\n", len(t.sizes), binary,
		strings.Trim(fmt.Sprint(otherSizes), "[]"), kind)
	for range random.IntN(len(t.points) + 1) {
		term := slices.Clone(t.points[random.IntN(len(t.points))])
		for variable, size := range t.sizes {
			if random.IntN(4) == 0 {
				term[variable] |= random.UintN(1 << size)
			}
		}
		letter := kind[random.IntN(len(kind))]
		t.addRow(term, "1-0"[strings.IndexByte("fdr", letter)])
	}
	unlisted := cmp.Or(map[string]byte{"fr": '-', "r": '1', "dr": '1'}[kind], '0')
	outputs := t.sizes[len(t.sizes)-1]
	flipped := random.UintN(1<<outputs) * (random.UintN(3) / 2)
	for i, point := range t.points {
		t.marks[i] = cmp.Or(t.marks[i], unlisted)
		if point[len(point)-1]&flipped != 0 && t.marks[i] != '-' {
			t.marks[i] ^= 1
		}
	}
	t.pla += ".phase "
	for output := range outputs {
		t.pla += fmt.Sprint(1 - flipped>>output&1)
	}
	return t
}

// addRow adds a row unless it would make the off-set overlap something.
func (t *truthTable) addRow(term []uint, mark byte) {
	for i, point := range t.points {
		if holds(term, point) && t.marks[i] != 0 && (t.marks[i] == '0') != (mark == '0') {
			return
		}
	}
	for i, point := range t.points {
		if holds(term, point) && t.marks[i] != '-' {
			t.marks[i] = mark
		}
	}
	t.pla += t.row(term, mark) + "\n"
}

// check returns what is wrong with a sum, or "".
func (t *truthTable) check(sum Sum) string {
	var terms [][]uint
	for _, row := range sum.Cubes() {
		terms = append(terms, t.parse(row))
	}
	for i, point := range t.points {
		value := slices.ContainsFunc(terms, func(term []uint) bool { return holds(term, point) })
		if t.marks[i] != '-' && value != (t.marks[i] == '1') {
			return fmt.Sprintf("%q is %v at %s", sum.Cubes(), value, t.row(point, '1'))
		}
	}
	return ""
}

// census is what brute force knows of a function.
type census struct{ terms, literals, minimumSums, irredundantSums int }

func (t *truthTable) primes() [][]uint {
	implicants := slices.DeleteFunc(t.terms(func(uint) bool { return true }), func(term []uint) bool {
		for i, point := range t.points {
			if t.marks[i] == '0' && holds(term, point) {
				return true
			}
		}
		return false
	})
	return slices.DeleteFunc(slices.Clone(implicants), func(term []uint) bool {
		return slices.ContainsFunc(implicants, func(other []uint) bool {
			return holds(other, term) && !slices.Equal(other, term)
		})
	})
}

// bruteForce tries every set of primes. It fails if they are too many. There may be 64 points.
func (t *truthTable) bruteForce() (best census, ok bool) {
	primes := t.primes()
	if len(primes) > 16 {
		return best, false
	}
	var wanted uint64
	covered, literals := make([]uint64, 1<<len(primes)), make([]int, 1<<len(primes))
	for i, point := range t.points {
		if t.marks[i] == '1' {
			wanted |= 1 << i
		}
		for j, prime := range primes {
			if t.marks[i] == '1' && holds(prime, point) {
				covered[1<<j] |= 1 << i
			}
		}
	}
	for j, prime := range primes {
		for variable, size := range t.sizes[:len(t.sizes)-1] {
			if prime[variable] != 1<<size-1 {
				literals[1<<j]++
			}
		}
	}
	best.terms = len(primes) + 1
	for set := range covered {
		rest, lowest := set&(set-1), set&-set
		covered[set], literals[set] = covered[rest]|covered[lowest], literals[rest]+literals[lowest]
		if covered[set] == wanted {
			best.add(set, literals[set], covered)
		}
	}
	return best, true
}

func (c *census) add(set, literals int, covered []uint64) {
	for rest := set; rest != 0; rest &= rest - 1 {
		if covered[set&^(rest&-rest)] == covered[set] {
			return
		}
	}
	c.irredundantSums++
	switch terms := bits.OnesCount(uint(set)); {
	case terms < c.terms:
		c.terms, c.literals, c.minimumSums = terms, literals, 1
	case terms == c.terms:
		c.literals, c.minimumSums = min(c.literals, literals), c.minimumSums+1
	}
}
