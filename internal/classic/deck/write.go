package deck

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/classic"
)

// ForMatrix returns a deck that asks for a full search of m, or why the cards cannot hold it.
func ForMatrix(title string, program classic.Program, m *matrix.Matrix) (*Deck, error) {
	d := &Deck{Title: title, Iterations: maxBroad, RowWise: m.NumRows() > maxNarrow}
	d.Program, d.Matrix = program, m
	rows, cols := m.NumRows(), m.NumCols()
	switch {
	case max(rows, cols) > maxBroad || min(rows, cols) > maxNarrow:
		return nil, fmt.Errorf(
			"%d elements and %d sets do not fit the cards, which allow %d of one and %d of the other", rows, cols,
			maxNarrow, maxBroad)
	case program == classic.BP && (cols < 1 || cols > maxNarrow):
		return nil, fmt.Errorf("%d sets do not fit the DECOMPOSITION card, which allows 1 to %d", cols, maxNarrow)
	case program != classic.BG && slices.ContainsFunc(m.Cost, func(cost int64) bool { return cost != 1 }):
		return nil, fmt.Errorf("program %s has no costs: choose bg, or drop them with --unicost", program)
	case cols > 0 && slices.Max(m.Cost) > maxNarrow:
		return nil, fmt.Errorf("the cost %d does not fit a COST card, which allows up to %d",
			slices.Max(m.Cost), maxNarrow)
	case program == classic.BP:
		d.Groups = []classic.Group{{End: int32(cols)}}
	case program.HasHeuristic():
		d.LevelLimit = min(rows, cols) + 2
	}
	return d, nil
}

// HoldsPermutations reports whether the cards have room for the images of a permutation.
func (d *Deck) HoldsPermutations() bool { return d.Matrix.NumCols() <= maxNarrow }

// Write writes a stream of this one problem, which has no continuation.
func (d *Deck) Write(out io.Writer) {
	title := strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, d.Title)
	if strings.HasPrefix(strings.ToUpper(strings.TrimSpace(title)), "END") {
		title = "PROBLEM " + title
	}
	fmt.Fprintf(out, "%.*s\n", dataColumns, title)
	m := d.Matrix
	punch(out, []int64{int64(m.NumRows()), int64(m.NumCols())}, 2, broad)
	values, names := d.parameters(), parameterNames(d.Program)
	var parameters, ends, optima []int64
	for _, name := range names {
		parameters = append(parameters, values[name])
	}
	punch(out, parameters, len(names), broad)
	if d.Program == classic.BG {
		punch(out, m.Cost, listFields, narrow)
	}
	for _, group := range d.Groups {
		ends, optima = append(ends, int64(group.End)), append(optima, group.Optimum)
	}
	punch(out, ends, wideFields, narrow)
	punch(out, optima, wideFields, narrow)
	for _, permutation := range d.Permutations {
		punch(out, numbered(permutation), wideFields, narrow)
	}
	lists := &m.Cols
	if d.RowWise {
		lists = &m.Rows
	}
	for i := range int32(lists.Len()) {
		punch(out, append(numbered(lists.At(i)), -1), listFields, narrow)
	}
	punch(out, []int64{0}, listFields, narrow)
	if len(d.Fixed) > 0 {
		punch(out, append(numbered(d.Fixed), -1), listFields, narrow)
	}
	fmt.Fprintln(out, "END")
}

func punch(out io.Writer, numbers []int64, perCard, width int) {
	for fields := range slices.Chunk(numbers, perCard) {
		for _, number := range fields {
			fmt.Fprintf(out, "%*d", width, number)
		}
		fmt.Fprintln(out)
	}
}
