package differ

import "slices"

// shrink leaves out ever shorter runs of rows and of columns, for as long as the problem still fails (Zeller and
// Hildebrandt).
func shrink(p *problem, fails func(*problem) bool) *problem {
	for length := max(len(p.rows), p.cols()) / 2; length > 0; {
		before := p
		for _, without := range []func(p *problem, from, to int) *problem{
			(*problem).withoutRows, (*problem).withoutCols,
		} {
			for from := 0; from < max(len(p.rows), p.cols()); {
				if smaller := without(p, from, from+length); smaller != nil && fails(smaller) {
					p = smaller
				} else {
					from += length
				}
			}
		}
		if p == before || length > 1 {
			length /= 2
		}
	}
	return p
}

// withoutRows returns nil if nothing would change, or nothing be left.
func (p *problem) withoutRows(from, to int) *problem {
	to = min(to, len(p.rows))
	if from >= to || to-from == len(p.rows) {
		return nil
	}
	smaller := *p
	smaller.rows = slices.Concat(p.rows[:from], p.rows[to:])
	return &smaller
}

// withoutCols returns nil if nothing would change, or a row be left empty.
func (p *problem) withoutCols(from, to int) *problem {
	to = min(to, p.cols())
	if from >= to {
		return nil
	}
	smaller := *p
	smaller.rows = nil
	smaller.major = slices.Concat(p.major[:from], p.major[to:])
	smaller.minor = slices.Concat(p.minor[:from], p.minor[to:])
	for _, row := range p.rows {
		var kept []int
		for _, col := range row {
			if col < from {
				kept = append(kept, col)
			} else if col >= to {
				kept = append(kept, col-(to-from))
			}
		}
		smaller.rows = append(smaller.rows, kept)
		if kept == nil {
			return nil
		}
	}
	return &smaller
}
