package format

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/minic-solver/minic/internal/problem/model"
)

// warnOfLookalikes tells of two names that were probably meant as one. They stay apart, since programs
// do tell f from F. In a table, which people type, letter case counts as such a slip; an accent's encoding always does.
func (r *reader) warnOfLookalikes(noun string, names *model.Names) {
	if names.IsNumbered() || names.IsDerived() {
		return
	}
	firstWith := make(map[string]int) // of the plain forms that are no name themselves
	for i := range names.Len() {
		name := names.At(i)
		plain := norm.NFC.String(name)
		if r.isTable {
			plain = strings.ToLower(plain)
		}
		if plain == name {
			continue
		}
		other, found := names.Find(plain)
		if !found {
			other, found = firstWith[plain]
		}
		if found {
			r.warn("%+q and %+q look alike, and are taken for two %s", names.At(min(i, other)),
				names.At(max(i, other)), noun)
			return
		}
		firstWith[plain] = i
	}
}
