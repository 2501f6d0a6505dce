package logic

import (
	"slices"

	"github.com/minic-solver/minic/logic/internal/cube"
)

// multiplier multiplies an expression out into cubes of one output.
type multiplier struct {
	*Function
	region  cube.Cube
	known   map[side]cube.Cover // an operand of ^ is needed on both its sides, by both sides of its parent
	tooMany bool
}

// side is where an expression has some value.
type side struct {
	*expression
	value bool
}

func (m *multiplier) expand(e *expression, value bool) cube.Cover {
	cover, isKnown := m.known[side{e, value}]
	switch {
	case isKnown || m.tooMany:
	case e.operator == 0:
		bit := 2 * slices.Index(m.inputNames, e.name)
		cover = (cube.Cover{m.region.Clone()})
		if value {
			bit++
		}
		m.space.Assign(cover[0], bit)
	case e.operator == '~':
		cover = m.expand(e.operands[0], !value)
	case e.operator == '^':
		cover = m.parity(e.operands, value)
	case e.operator == '&' == value: // every operand must have the value
		cover = cube.Cover{m.region.Clone()}
		for _, operand := range e.operands {
			cover = m.product(cover, m.expand(operand, value))
		}
	default:
		for _, operand := range e.operands {
			cover = append(cover, m.expand(operand, value)...)
		}
	}
	m.known[side{e, value}], m.tooMany = cover, m.tooMany || len(cover) > maxProducts
	return cover
}

func (m *multiplier) parity(operands []*expression, value bool) cube.Cover {
	if len(operands) == 1 {
		return m.expand(operands[0], value)
	}
	even, odd := cube.Cover{m.region.Clone()}, cube.Cover(nil)
	for _, operand := range operands {
		no, yes := m.expand(operand, false), m.expand(operand, true)
		even, odd = append(m.product(even, no), m.product(odd, yes)...),
			append(m.product(even, yes), m.product(odd, no)...)
	}
	if value {
		return odd
	}
	return even
}

func (m *multiplier) product(a, b cube.Cover) (both cube.Cover) {
	const mostPairs = 200 * maxProducts
	m.tooMany = m.tooMany || int64(len(a))*int64(len(b)) > mostPairs
	if m.tooMany {
		return nil
	}
	for _, c := range a {
		if slices.ContainsFunc(b, func(other cube.Cube) bool { return other.Contains(c) }) {
			both = append(both, c)
		} else {
			both = append(both, m.within(b, c)...)
			if len(both) > 4*maxProducts {
				m.tooMany = true
				return nil
			}
		}
	}
	return m.unabsorbed(both)
}

// unabsorbed drops the cubes that another holds whole. Every later step is slower for each of them, and none needs
// them.
func (f *Function) unabsorbed(cover cube.Cover) (kept cube.Cover) {
	const mostWork = 200_000_000 // a long list of minterms has none to drop
	order, literals := make([]int, len(cover)), make([]int, len(cover))
	for i, c := range cover {
		order[i], literals[i] = i, -c.Count()
	}
	slices.SortStableFunc(order, func(a, b int) int { return literals[a] - literals[b] })
	wider, isAbsorbed, spent := f.space.NewIndex(), make([]bool, len(cover)), 0
	var meeting []int32
	for _, i := range order {
		spent += wider.Effort() + len(meeting)
		if spent > mostWork {
			break
		}
		meeting = wider.AppendMeeting(meeting[:0], cover[i])
		isAbsorbed[i] = slices.ContainsFunc(meeting, func(id int32) bool { return wider.Cubes[id].Contains(cover[i]) })
		if !isAbsorbed[i] {
			wider.Add(cover[i])
		}
	}
	for i, c := range cover {
		if !isAbsorbed[i] {
			kept = append(kept, c)
		}
	}
	return kept
}
