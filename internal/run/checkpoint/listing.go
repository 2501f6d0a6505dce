package checkpoint

import (
	"encoding/json"
	"errors"
	"math/big"
	"os"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// Listing is a saved listing. Its subproblems are those of the instance's matrix, and do not overlap. They hold just
// the covers that are not yet counted, so they do not depend on the order in which a release lists those.
type Listing struct {
	Open     []Subproblem `json:"open"`
	Cutoff   int64        `json:"cutoff,omitempty"` // that the covers cost less than, if it had to be found
	Count    *big.Int     `json:"count"`
	Cheapest int64        `json:"cheapest"`
	Mark     int64        `json:"mark,omitempty"` // how far the output had got
	Work     work.Units   `json:"work"`
}

// SaveListing replaces the file, whole or not at all.
func (f *File) SaveListing(listing *Listing) error { return f.write(listingVersion, listing) }

// LoadListing reads the listing that was saved.
func (f *File) LoadListing() (*Listing, error) {
	content, err := os.ReadFile(f.Path)
	if err != nil {
		return nil, err
	}
	_, body, err := f.open(content, listingVersion)
	if err != nil {
		return nil, err
	}
	listing := new(Listing)
	if json.Unmarshal(body, listing) != nil || !listing.fits(f.Matrix) {
		return nil, errMisfit
	}
	return listing, nil
}

var errMisfit = errors.New("it is damaged: its content does not fit the problem")

func (l *Listing) fits(m *matrix.Matrix) bool {
	if l.Count == nil || l.Count.Sign() < 0 || l.Mark < 0 || l.Cutoff < 0 {
		return false
	}
	return !slices.ContainsFunc(l.Open, func(open Subproblem) bool {
		cols := slices.Concat(open.Take, open.Drop)
		for _, r := range open.Ranges {
			cols = append(cols, r.Col)
		}
		slices.Sort(cols)
		return !matrix.AscendBelow(cols, m.NumCols()) || len(open.Ranges) > 0 && !m.IsRuled()
	})
}
