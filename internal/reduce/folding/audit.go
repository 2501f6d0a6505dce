package folding

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
)

// known says which columns the audit's witness has. Each rule changes it as its argument changes a cover.
// Without an audit it is nil, and has none.
type known []bool

func knownOf(witness *audit.Witness) known {
	if witness == nil {
		return nil
	}
	k := make(known, len(witness.Cover().Counts))
	for col := range k {
		k[col] = witness.Has(int32(col))
	}
	return k
}

func (k known) has(col int32) bool { return k != nil && k[col] }

// trade puts some columns in the place of others.
func (k known) trade(in []int32, out ...int32) {
	if k == nil {
		return
	}
	for _, col := range out {
		k[col] = false
	}
	for _, col := range in {
		k[col] = true
	}
}

// fillIf gives it all of some columns if it has any of others.
func (k known) fillIf(others []int32, cols ...int32) {
	if slices.ContainsFunc(others, k.has) {
		k.trade(cols)
	}
}

// witnessOf returns the witness of a folded matrix, whose columns were these. It must be a cover, and no dearer.
func (k known) witnessOf(folded *matrix.Matrix, cols []int32, paid int64, before *audit.Witness) *audit.Witness {
	if before == nil {
		return nil
	}
	cover := slices.DeleteFunc(matrix.Identity(len(cols)), func(col int32) bool { return !k[cols[col]] })
	after := before.Instead(folded, cover)
	if after == nil || after.Cover().Cost+paid > before.Cover().Cost {
		before.Fail("fold", "it turns the known cover into sets that are no cover, or a dearer one")
		return nil
	}
	return after
}

// confine is the argument of takeIfUnconfined. Each gathered vertex but the first was found through the pivot before
// it, and the last pivot ended the search. A pivot trades places with its neighbours once the witness has the next
// vertex, and then the witness has an earlier one.
func (g *graph) confine(gathered, pivots []int32) {
	for i, pivot := range slices.Backward(pivots) {
		if g.known != nil && !slices.ContainsFunc(gathered[:i+1], g.known.has) {
			g.known.trade(slices.DeleteFunc(slices.Clone(g.lists[pivot]), g.isRemoved), pivot)
		}
	}
}
