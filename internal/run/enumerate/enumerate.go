// Package enumerate lists and counts the cheapest, or the irredundant, covers of a matrix.
//
// A cover is listed only if none of its columns can be dropped. The matrix is
// reduced by the rules that lose no such cover, equal columns are merged, and
// each component is listed alone. A cover is then one choice from each
// component and from each run of equal columns, so counts simply multiply.
package enumerate

import (
	"context"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/run"
)

// Config says which covers are wanted.
type Config struct {
	Solver       run.Config // finds the optimum; its permutations also define UpToSymmetry
	Irredundant  bool       // all irredundant covers, whatever their cost
	UpToSymmetry bool
	MostColumns  *int // if not nil, of an irredundant cover
}

// visitor is handed covers, which it must not keep, and returns false to end the listing.
type visitor = func(cover []int32) bool

// lister is one call of Each or Count.
type lister struct {
	Config
	ctx       context.Context
	meter     *work.Meter
	cacheRoom int // what is left of cacheColumns
}

// Each hands visit every cover of m, which has no empty row, as an ascending
// list. It returns the context's error if that ended the listing.
func Each(ctx context.Context, m *matrix.Matrix, config Config, visit func(cover []int32) bool) error {
	meter, release := work.Until(ctx)
	defer release()
	l, wanted := &lister{Config: config, ctx: ctx, meter: meter}, true
	deliver := func(cover []int32) bool {
		wanted = config.MostColumns != nil && len(cover) > *config.MostColumns ||
			visit(slices.Sorted(slices.Values(cover)))
		return wanted
	}
	var complete bool
	if m.IsRuled() {
		complete = l.eachUnderRules(m, deliver)
	} else if config.UpToSymmetry {
		complete = l.eachLeader(m, deliver)
	} else if config.MostColumns != nil && m.NumRows() > 0 { // the limit ties the components together
		complete = eachIrredundant(m, nil, *config.MostColumns, meter, deliver)
	} else if p := l.takeApart(m); p != nil {
		complete = l.eachProduct(p, deliver)
	}
	if complete || !wanted {
		return nil
	}
	return ctx.Err()
}
