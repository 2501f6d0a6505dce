package model

import (
	"fmt"
	"io"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
)

// Binary is a question as it was stated, in variables of 0 or 1. Nothing is left out or merged, so that a reader can
// hold it against the input. A set that repeats has several columns, which take it 1, 2, 4 and more times.
type Binary struct {
	proof.Model
	asked       *Asked
	sets, times []int32 // by column of a set
	firsts      []int32 // by set: its first column. One more ends the last
	rows        matrix.RuledRows
	origins     []origin // by row
}

// origin says what a row stands for, as a format with one name.
type origin struct{ format, name string }

// Binary applies two disjoint lists of sets. Some ascending elements need not be covered after all.
func (a *Asked) Binary(include, exclude, skipped []int) *Binary {
	b := &Binary{asked: a}
	var spending, weights []int64
	for set := range a.Sets.Len() {
		spending = b.addSet(set, spending)
	}
	b.firsts = append(b.firsts, int32(len(b.sets)))
	b.rows.Grow(a.Holders.Entries())
	for element := range a.Elements.Len() {
		_, isSkipped := slices.BinarySearch(skipped, element)
		b.addElement(element, a.Must(element) && !isSkipped)
		if a.Goal != CoverAll {
			weights = append(weights, a.Weight(element))
		}
	}
	for _, side := range a.Sides {
		b.addRow(origin{"the rule %+q", side.Name}, side.Row, side.Need, side.Most)
	}
	for _, set := range slices.Compact(slices.Sorted(slices.Values(include))) {
		b.addRow(origin{"set %+q is included", a.Sets.At(set)}, Row{Sets: []int32{int32(set)}}, 1, matrix.NoMost)
	}
	for _, set := range slices.Compact(slices.Sorted(slices.Values(exclude))) {
		b.addRow(origin{"set %+q is excluded", a.Sets.At(set)}, Row{Sets: []int32{int32(set)}}, 0, 0)
	}
	b.finish(spending, weights)
	return b
}

// addSet gives a set columns whose sums are just the numbers of times that it can be of use.
func (b *Binary) addSet(set int, spending []int64) []int64 {
	b.firsts = append(b.firsts, int32(len(b.sets)))
	left := int32(1)
	if b.asked.useful != nil {
		left = b.asked.useful[set]
	}
	for power := int32(1); left > 0; power *= 2 {
		times := min(power, left)
		b.sets, b.times, left = append(b.sets, int32(set)), append(b.times, times), left-times
		spending = append(spending, int64(times)*b.asked.Spending(set))
	}
	return spending
}

func (b *Binary) addElement(element int, isMust bool) {
	a := b.asked
	from, row, need := origin{"element %+q", a.Elements.At(element)}, a.Row(element), a.Need(element)
	if isMust {
		b.addRow(from, row, need, a.Most(element))
		return
	}
	if a.Goal != CoverAll && need > 0 {
		b.push(row)
		b.rows.Push(int32(len(b.sets)+element), need)
		b.close(from, need, matrix.NoMost)
	}
	b.addRow(from, row, 0, a.Most(element))
}

func (b *Binary) addRow(from origin, row Row, need, most int64) {
	if need > 0 || most != matrix.NoMost {
		b.push(row)
		b.close(from, need, most)
	}
}

func (b *Binary) push(row Row) {
	for k, set := range row.Sets {
		for col := b.firsts[set]; col < b.firsts[set+1]; col++ {
			b.rows.Push(col, row.Amount(k)*int64(b.times[col]))
		}
	}
}

func (b *Binary) close(from origin, need, most int64) {
	b.rows.Close(need, most)
	b.origins = append(b.origins, from)
}

// finish adds the question's limit, on the spending or on the missed weight. The other is the cost.
func (b *Binary) finish(spending, weights []int64) {
	a := b.asked
	b.Misses, b.IsBudget = len(weights), a.Goal.IsBudgeted()
	cost := slices.Concat(spending, make([]int64, len(weights)))
	use, most := slices.Concat(make([]int64, len(spending)), weights), a.TotalWeight()-a.Limit
	if b.IsBudget {
		cost, use, most = use, cost, a.Limit
	}
	if a.Goal != CoverAll {
		for col, amount := range use {
			if amount > 0 {
				b.rows.Push(int32(col), amount)
			}
		}
		b.close(origin{"%s", a.limitInWords()}, 0, most)
	}
	b.Matrix = b.rows.Matrix(cost, slices.Repeat([]int32{1}, len(cost)))
}

// Write writes the model in the format OPB.
func (b *Binary) Write(out io.Writer) error {
	return b.Model.Write(out, b.describe, func(row int32) string {
		return fmt.Sprintf(b.origins[row].format, b.origins[row].name)
	})
}

func (b *Binary) describe(col int32) string {
	switch {
	case int(col) >= len(b.sets):
		return fmt.Sprintf("element %+q is covered", b.asked.Elements.At(int(col)-len(b.sets)))
	case b.times[col] > 1:
		return fmt.Sprintf("set %+q, %d times", b.asked.Sets.At(int(b.sets[col])), b.times[col])
	}
	return fmt.Sprintf("set %+q", b.asked.Sets.At(int(b.sets[col])))
}

// SetsOf returns the sets of some columns, ascending, each as often as it is taken.
func (b *Binary) SetsOf(cols []int32) []int {
	sets := []int{}
	for _, col := range slices.Sorted(slices.Values(cols)) {
		if int(col) < len(b.sets) {
			sets = append(sets, slices.Repeat([]int{int(b.sets[col])}, int(b.times[col]))...)
		}
	}
	return sets
}

// Columns undoes SetsOf, as far as the sets can be of use. It adds the misses of just the elements that are short.
func (b *Binary) Columns(sets []int) (cols []int32) {
	counts := make([]int32, b.asked.Sets.Len())
	for _, set := range sets {
		counts[set]++
	}
	for col := int32(len(b.sets)) - 1; col >= 0; col-- {
		if left := &counts[b.sets[col]]; *left >= b.times[col] {
			cols, *left = append(cols, col), *left-b.times[col]
		}
	}
	slices.Reverse(cols)
	given := b.Matrix.Given(cols)
	for miss := int32(len(b.sets)); int(miss) < b.Matrix.NumCols(); miss++ {
		if rows := b.Matrix.Cols.At(miss); len(rows) > 0 && given[rows[0]] < b.Matrix.Rules.Need[rows[0]] {
			cols = append(cols, miss)
		}
	}
	return cols
}
