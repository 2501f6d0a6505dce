package format

import (
	"fmt"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// limit refuses a small compressed file whose size alone shows it to be past the limits, as far as the format is known.
func (r *reader) limit(size text.Census) error {
	const headerLines = 1 << 20 // and comments
	const wordsPerEntry = 3
	mostLines, noun, wordsBesideEntries := int64(model.MaxEntries), "entries", 2*size.Lines
	switch r.Format {
	case Sets, FIMI:
		mostLines, noun = model.MaxSets, "sets"
	case HGR:
		mostLines, noun, wordsBesideEntries = model.MaxElements, "elements", 0
	case Pairs, Points, Coverage, MPS, LP, JSON, Matrix, "":
		// An entry takes several words, and a word need not be an entry.
		size.Words /= wordsPerEntry
	case GR:
		wordsBesideEntries = 0
	}
	switch {
	case size.Lines > mostLines+headerLines:
		return fmt.Errorf("expected at most %d %s, the limit, found more in the unpacked file", mostLines, noun)
	case size.Words-min(wordsBesideEntries, model.MaxSets+model.MaxElements) > model.MaxEntries:
		return fmt.Errorf("expected at most %d entries, the limit, found more in the unpacked file", model.MaxEntries)
	}
	return nil
}
