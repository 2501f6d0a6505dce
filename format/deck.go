package format

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/minic-solver/minic/internal/classic"
	"github.com/minic-solver/minic/internal/classic/deck"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// readDeck takes the matrix, the costs and the fixed columns of one problem in a stream of card decks.
func (r *reader) readDeck() (*model.Problem, error) {
	program := classic.Program(r.Program)
	if !slices.Contains(classic.Programs(), program) {
		return nil, fmt.Errorf("expected the program that the deck is for, one of %v, found %q",
			classic.Programs(), r.Program)
	}
	stream, count := deck.NewReader(r.input, program), 0
	var chosen *deck.Deck
	for chosen == nil || r.Problem == 0 {
		d, err := stream.Next()
		if fault, ok := errors.AsType[*deck.Error](err); ok {
			return nil, &Error{Line: fault.Line, Err: fault.Detail()}
		} else if errors.Is(err, io.EOF) {
			break
		}
		count++
		if count == max(r.Problem, 1) {
			chosen = d
		}
	}
	if chosen == nil || r.Problem == 0 && count > 1 {
		return nil, fmt.Errorf("the stream holds %d problems; choose one with --problem, from 1", count)
	}
	r.warnings = append(r.warnings, chosen.Warnings...)
	for _, col := range chosen.Fixed {
		r.include = append(r.include, int(col))
	}
	m := chosen.Matrix
	costs := make([]decimal.Decimal, m.NumCols())
	for col, cost := range m.Cost {
		costs[col] = decimal.Whole(uint64(cost))
	}
	return numberedProblem(m.NumCols(), m.Rows, costs)
}
