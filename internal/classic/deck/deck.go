package deck

import (
	"context"
	"errors"

	"github.com/minic-solver/minic/internal/classic"
)

// Deck is the cards of one problem.
type Deck struct {
	classic.Problem
	Title        string
	Iterations   int64 // P1
	StatusEvery  int64 // P2
	RowWise      bool  // P5
	Continuation *classic.Continuation
	Warnings     []string

	// Where the things that Check may refuse were read.
	optimumAt, permutationAt []field
	continuationAt           field
	punchedFor               fingerprint
}

// The fields of the PARAMETER card, by their names in the report.
const (
	deviation    = "DVSN"
	iterations   = "P1"
	statusEvery  = "P2"
	following    = "P3"
	levelLimit   = "LIMT"
	transform    = "P4"
	rowWise      = "P5"
	groupCount   = "NG"
	startingBest = "ZBAR"
	permutations = "NSFN"
)

// The values of P3.
const (
	nothingFollows = iota
	continuationFollows
	fixingFollows
)

func parameterNames(program classic.Program) []string {
	switch program {
	case classic.BP:
		return []string{deviation, iterations, statusEvery, following, groupCount, startingBest, rowWise}
	case classic.BS:
		return []string{deviation, iterations, statusEvery, following, permutations, rowWise}
	case classic.BA:
		return []string{startingBest, iterations, statusEvery, following, permutations, rowWise}
	default:
		return []string{deviation, iterations, statusEvery, following, levelLimit, transform, rowWise}
	}
}

// parameters returns the value of each field that any program has.
func (d *Deck) parameters() map[string]int64 {
	values := map[string]int64{
		deviation: d.Deviation, iterations: d.Iterations, statusEvery: d.StatusEvery, levelLimit: int64(d.LevelLimit),
		groupCount: int64(len(d.Groups)), startingBest: d.StartingBest, permutations: int64(len(d.Permutations)),
	}
	if d.Continuation != nil {
		values[following] = continuationFollows
	} else if len(d.Fixed) > 0 {
		values[following] = fixingFollows
	}
	if d.Transform {
		values[transform] = 1
	}
	if d.RowWise {
		values[rowWise] = 1
	}
	return values
}

// Start checks what the cards claim, and returns the search, moved on to where
// their continuation stands. The problem must have no empty row.
func (d *Deck) Start(ctx context.Context) (*classic.Enumeration, error) {
	if d.Continuation != nil {
		if d.punchedFor != fingerprintOf(&d.Problem) {
			return nil, d.continuationAt.errorf(
				"these CONTINUATION cards belong to another problem or program, or to other parameters " +
					"than P1, P2 and P5")
		}
		e := classic.New(&d.Problem)
		if err := e.Resume(d.Continuation); err != nil {
			return nil, d.continuationAt.errorf("%w", err)
		}
		return e, nil
	}
	for i, permutation := range d.Permutations {
		if row := d.Matrix.BrokenRow(permutation); row >= 0 {
			return nil, d.permutationAt[i].errorf(
				"permutation %d is not symmetric: it maps some cover to columns that miss row %d", i+1, row+1)
		}
	}
	for group := range d.Groups {
		if err := d.CheckGroup(ctx, group); errors.Is(err, ctx.Err()) && err != nil {
			return nil, err
		} else if err != nil {
			return nil, d.optimumAt[group].errorf("%w", err)
		}
	}
	return classic.New(&d.Problem), nil
}
