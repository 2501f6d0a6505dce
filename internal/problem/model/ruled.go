package model

import (
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// ruling is how an instance with a ruled matrix came about. Its columns are the sets, and then the misses. A miss
// stands for leaving an element uncovered: it meets the need of one row, and has the element's weight.
type ruling struct {
	// by row, but for a question's limit, which is last: its element, or the complement of its side
	origins  []int32
	missRows []int32          // by miss
	columnOf []int32          // by set, or matrix.Gone
	twins    map[int32][]twin // of the columns that stand for several sets
}

// IsRuled reports whether it takes a ruled matrix to pose the question.
func (a *Asked) IsRuled() bool {
	isRepeated := func(times int32) bool { return times > 1 }
	return a.HasAmounts() || a.HasMosts() || a.Sides != nil || slices.ContainsFunc(a.useful, isRepeated) ||
		slices.ContainsFunc(a.Needs, func(need int64) bool { return need > MaxSets })
}

// ruledPoser builds the rows of an instance.
type ruledPoser struct {
	*Asked
	in          *Instance
	column      []int32 // by set; matrix.Gone also for all twins but the first
	signatures  [][]byte
	bySignature map[string]int32
	isIncluded  []bool
	repeats     []int32 // by column
	weights     []int64 // by miss
	rows        matrix.RuledRows
	cols        []int32 // of the row at hand
	amounts     []int64
}

func (a *Asked) poseRuled(in *Instance, exclude []int) {
	p := &ruledPoser{Asked: a, in: in, column: make([]int32, a.Sets.Len()), isIncluded: make([]bool, a.Sets.Len())}
	p.signatures, p.bySignature = a.signatures(), map[string]int32{}
	in.ruling = &ruling{columnOf: matrix.Invert(nil, nil, a.Sets.Len()), twins: map[int32][]twin{}}
	for _, set := range in.Included {
		p.isIncluded[set] = true
	}
	for _, set := range exclude {
		p.column[set] = matrix.Gone
	}
	for set := range p.column {
		p.addColumn(set)
	}
	p.rows.Grow(a.Holders.Entries())
	for element := range a.Elements.Len() {
		p.addElement(element)
	}
	for i, side := range a.Sides {
		need, most, _ := p.load(side.Row, side.Need, side.Most)
		p.addRow(^int32(i), need, most)
	}
	p.finish()
}

func (p *ruledPoser) addColumn(set int) {
	times := int32(1)
	if p.useful != nil {
		times = p.useful[set]
	}
	if p.isIncluded[set] {
		times--
	}
	if times == 0 || p.column[set] == matrix.Gone || p.joinsTwin(set, times) {
		p.column[set] = matrix.Gone
		return
	}
	p.column[set], p.repeats = int32(len(p.repeats)), append(p.repeats, times)
	p.in.columnOf[set] = p.column[set]
	p.in.Sets, p.in.Spending = append(p.in.Sets, int32(set)), append(p.in.Spending, p.Spending(set))
}

// load makes a row the one at hand. It returns what the included sets leave of its need and its most, and what the
// others can give.
func (p *ruledPoser) load(row Row, need, most int64) (lacking, room, reach int64) {
	p.cols, p.amounts = p.cols[:0], p.amounts[:0]
	var given int64
	for k, set := range row.Sets {
		if p.isIncluded[set] {
			given += row.Amount(k)
		}
		if col := p.column[set]; col != matrix.Gone {
			p.cols, p.amounts = append(p.cols, col), append(p.amounts, row.Amount(k))
			reach += row.Amount(k) * int64(p.repeats[col])
		}
	}
	if most-given >= reach {
		return max(need-given, 0), matrix.NoMost, reach
	}
	return max(need-given, 0), most - given, reach
}

func (p *ruledPoser) addRow(origin int32, need, most int64) {
	if need > 0 || most != matrix.NoMost {
		p.rows.Add(p.cols, p.amounts, need, most)
		p.in.origins = append(p.in.origins, origin)
	}
}

func (p *ruledPoser) addElement(element int) {
	need, most, reach := p.load(p.Row(element), p.Need(element), p.Most(element))
	origin, weight := int32(element), p.Weight(element)
	if need > reach {
		p.in.Uncoverable, need, weight = append(p.in.Uncoverable, element), 0, 0
	}
	p.in.InReach += weight
	switch {
	case need == 0 || p.Must(element):
		p.addRow(origin, need, most)
		return
	case weight == 0:
		p.addRow(origin, 0, most)
		return
	case need > most || slices.Min(p.amounts) < need:
		// An element that is missed may still get something. The miss must not count towards its most then.
		p.addRow(origin, 0, most)
		most = matrix.NoMost
	}
	p.cols, p.amounts = append(p.cols, int32(len(p.in.Sets)+len(p.weights))), append(p.amounts, need)
	p.weights, p.in.missRows = append(p.weights, weight), append(p.in.missRows, int32(len(p.in.origins)))
	p.addRow(origin, need, most)
}

// finish adds the question's limit, on the spending or on the missed weight. The other is the cost.
func (p *ruledPoser) finish() {
	in := p.in
	cost := slices.Concat(in.Spending, make([]int64, len(p.weights)))
	use := slices.Concat(make([]int64, len(in.Sets)), p.weights)
	if p.Goal.IsBudgeted() {
		cost, use = use, cost
	}
	if p.Goal != CoverAll {
		for col, amount := range use {
			if amount > 0 {
				p.rows.Push(int32(col), amount)
			}
		}
		p.rows.Close(0, p.roomIn(in))
	}
	in.Matrix = p.rows.Matrix(cost, append(p.repeats, slices.Repeat([]int32{1}, len(p.weights))...))
}

// ruledColumns is Columns for a ruled matrix.
func (in *Instance) ruledColumns(sets []int) (cols []int32) {
	counts := make([]int32, len(in.Sets))
	for _, set := range sets {
		if col := in.columnOf[set]; col != matrix.Gone {
			counts[col]++
		}
	}
	for _, set := range in.Included {
		if col := in.columnOf[set]; col != matrix.Gone {
			counts[col]--
		}
	}
	for col, count := range counts {
		cols = matrix.AppendTimes(cols, int32(col), min(count, in.Matrix.RepeatOf(int32(col))))
	}
	given := in.Matrix.Given(cols)
	for miss, row := range in.missRows {
		if given[row] < in.Matrix.Rules.Need[row] {
			cols = append(cols, int32(len(in.Sets)+miss))
		}
	}
	return cols
}

// RuleOf puts into words the need, or else the most, of a row of the question's ruled matrix.
func (a *Asked) RuleOf(in *Instance, row int, isNeed bool) string {
	if row == len(in.origins) {
		return a.limitInWords()
	}
	if origin := in.origins[row]; origin < 0 {
		side := &a.Sides[^origin]
		if isNeed {
			return side.Name + " is at least " + side.Scale.Format(side.Need)
		}
		return side.Name + " is at most " + side.Scale.Format(side.Most)
	}
	element := int(in.origins[row])
	if isNeed {
		return fmt.Sprintf("element %q needs %s", a.Elements.At(element), a.ScaleOf(element).Format(a.Need(element)))
	}
	return fmt.Sprintf("element %q gets at most %s", a.Elements.At(element), a.ScaleOf(element).Format(a.Most(element)))
}

func (a *Asked) limitInWords() string {
	switch a.Goal {
	case WithinCost:
		return "the budget is " + a.Scale.Format(a.Limit)
	case WithinSets:
		return fmt.Sprint("the number of sets is at most ", a.Limit)
	default:
		return "the covered weight is at least " + a.Weights.Scale.Format(a.Limit)
	}
}
