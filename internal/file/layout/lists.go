package layout

import "slices"

// asLists proposes that each row is a name and then its elements.
func (s *survey) asLists() []*proposal {
	p := s.propose(Lists, "a set a row, with its elements after its name")
	p.Set, p.Width, p.Swap = max(s.named.set, 0), 0, s.Transpose
	if s.isIndex(0) && s.named.set == None && s.columns[1].isUnique() && s.columns[1].has(setRole) {
		p.Set = 1
	}
	if s.Split != NoneWord {
		p.Split = s.Split
	}
	var cells column
	for at := range s.columns {
		switch c := &s.columns[at]; {
		case c.has(priceRole) && p.Cost == None && at != p.Set && s.wantsCosts():
			p.Cost = at
			fallthrough
		case at <= p.Set || c.ignored || s.isNamed(at) || c.has(priceRole):
			p.Skipped = append(p.Skipped, at)
		case c.has(notesRole | totalRole):
			p.Skipped = append(p.Skipped, at)
			p.warn("ignored %s", p.Describe(at))
		default:
			cells.filled += c.filled
			cells.marks += c.marks
			cells.numbers += c.numbers
			cells.wholes += c.wholes
		}
	}
	p.points = -4
	if s.Shape == Lists {
		return []*proposal{p}
	}
	p.points += s.weighLists(p)
	if !s.columns[p.Set].isUnique() || 2*cells.marks > cells.filled || cells.wholes < cells.numbers || p.points < 0 {
		return nil
	}
	p.warn("took each row for a set and its elements, as --format lists does")
	return []*proposal{p}
}

// weighLists looks for what sets lists apart: rows of several lengths with no gaps, and names that stand in several
// columns.
func (s *survey) weighLists(p *proposal) (points int) {
	widths, columnOf, wanders := map[int]bool{}, map[string]int{}, false
	for _, row := range s.body {
		widths[row.Width()] = true
		for at := range row.Width() {
			if slices.Contains(p.Skipped, at) {
				continue
			}
			if row.Cells[at] == "" && len(p.Skipped) < 2 {
				return 0
			}
			if other, seen := columnOf[row.Cells[at]]; seen && other != at && row.Cells[at] != "" {
				wanders = true
			}
			columnOf[row.Cells[at]] = at
		}
	}
	for _, sign := range []struct {
		holds  bool
		points int
	}{
		{len(widths) > 1, 4}, {wanders && len(s.columns) > 2, 4}, {len(s.columns) > 3, 1},
		{s.hasNumberedHeadings() && s.columns[1].isText(), 6},
	} {
		if sign.holds {
			points += sign.points
		}
	}
	return points
}
