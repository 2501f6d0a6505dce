package model

import (
	"encoding/binary"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Sets that cost the same and give the same, as the whole cells of a map do, become one column that repeats. A search
// would otherwise try each of them in turn.

// twin is one of the sets that a column stands for, and how often it may be taken.
type twin struct{ set, times int32 }

// signatures returns a text for each set that is equal only for twins, or nil if none are to be merged.
func (a *Asked) signatures() [][]byte {
	if !a.HasAmounts() || a.IsListed {
		return nil
	}
	signatures, index := make([][]byte, a.Sets.Len()), uint64(0)
	for set := range signatures {
		signatures[set] = binary.AppendUvarint(nil, uint64(a.Cost(set)))
	}
	a.eachRow(func(_ string, row Row, _, _ int64) {
		for k, set := range row.Sets {
			signatures[set] = binary.AppendUvarint(binary.AppendUvarint(signatures[set], index), uint64(row.Amount(k)))
		}
		index++
	})
	return signatures
}

// joinsTwin adds a set to the column of an earlier twin, and reports whether there is one.
func (p *ruledPoser) joinsTwin(set int, times int32) bool {
	if p.signatures == nil {
		return false
	}
	col, isSeen := p.bySignature[string(p.signatures[set])]
	if !isSeen || p.repeats[col]+times > matrix.MaxRepeat {
		p.bySignature[string(p.signatures[set])] = int32(len(p.repeats))
		return false
	}
	if p.in.twins[col] == nil {
		p.in.twins[col] = []twin{{p.in.Sets[col], p.repeats[col]}}
	}
	p.in.twins[col], p.in.columnOf[set] = append(p.in.twins[col], twin{int32(set), times}), col
	p.repeats[col] += times
	return true
}

// appendTwins appends the sets for some columns, of which the earlier twins are used up first.
func (in *Instance) appendTwins(sets []int, cols []int32) []int {
	for col, count := range in.Matrix.Counts(cols)[:len(in.Sets)] {
		twins := in.twins[int32(col)]
		if twins == nil {
			twins = []twin{{in.Sets[col], count}}
		}
		for _, t := range twins {
			for range min(t.times, count) {
				sets = append(sets, int(t.set))
			}
			count -= min(t.times, count)
		}
	}
	return sets
}
