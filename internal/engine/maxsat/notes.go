package maxsat

import (
	"encoding/json"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine/maxsat/sat"
)

// notes is a search written down. Its steps are taken again, with no search between them, which rebuilds the formula.
// They count only if that comes out the same, so a release that encodes in another way starts over.
type notes struct {
	Steps     []step       `json:"steps"`
	Digest    uint64       `json:"digest,string"`
	Threshold int64        `json:"threshold"`
	Lessons   *sat.Lessons `json:"lessons"`
	// The readings that its promise rests on.
	Used   [2]work.Units `json:"used"`
	Bounds [2]int64      `json:"bounds"`
}

// step changes the soft literals. It has one of its fields, whose numbers are places among them.
type step struct {
	Clique []int32 `json:"clique,omitempty"`
	Row    []int32 `json:"row,omitempty"`
	Subset []int32 `json:"subset,omitempty"`
	Harden []int32 `json:"harden,omitempty"`
	Relax  int     `json:"relax,omitempty"` // the first pending subset, up to this limit
}

// journal is the steps so far, and the formula as the last one left it.
type journal struct {
	steps     []step
	digest    uint64
	variables int
	isOpened  bool // the cliques and the rows are paid for, or the notes are through
}

func (s *search) record(taken step) {
	s.steps, s.digest, s.variables = append(s.steps, taken), s.formula.Digest(), s.formula.Variables()
}

// Keep is that of a Keeper.
func (s *search) Keep() any {
	if !s.isOpened {
		return s.Kept
	}
	return notes{
		Steps: s.steps, Digest: s.digest, Threshold: s.threshold, Lessons: s.formula.Lessons(s.variables),
		Used: [2]work.Units{s.older.used, s.newer.used}, Bounds: [2]int64{s.older.bound, s.newer.bound},
	}
}

// replay reports whether the core has notes, and they have led to the formula that they were taken from.
func (s *search) replay() bool {
	var kept notes
	if json.Unmarshal(s.Kept, &kept) != nil || kept.Threshold < 1 {
		return false
	}
	s.encode()
	for _, one := range kept.Steps {
		if !s.Task.Spend(200) || !s.retake(one) {
			return false
		}
	}
	if s.formula.Digest() != kept.Digest {
		return false
	}
	s.formula.Learn(kept.Lessons)
	s.threshold = kept.Threshold
	s.older = reading{kept.Used[0], kept.Bounds[0]}
	s.newer = reading{kept.Used[1], kept.Bounds[1]}
	return true
}

// retake takes a step, unless it is malformed.
func (s *search) retake(one step) bool {
	places := slices.Concat(one.Clique, one.Row, one.Subset, one.Harden)
	isDistinct := len(slices.Compact(slices.Sorted(slices.Values(places)))) == len(places)
	isInRange := matrix.AreBelow(places, len(s.softs)) && matrix.AreBelow(one.Clique, s.NumCols())
	if !isDistinct || !isInRange || s.paid > 1<<54 {
		return false
	}
	switch {
	case len(one.Clique) > 1:
		s.payForClique(one.Clique)
	case len(one.Row) > 0:
		s.payForRow(one.Row)
	case len(one.Subset) > 0:
		s.payForSubset(one.Subset)
	case len(one.Harden) == 1:
		s.harden(s.softs[one.Harden[0]])
	case one.Relax > 0 && len(s.pending) > 0:
		s.relaxFirst(func(limit int, _ sat.Lit) bool { return limit < one.Relax })
	default:
		return false
	}
	return true
}
