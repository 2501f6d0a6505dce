package format

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/minic-solver/minic/internal/problem/model"
)

// spellings makes one name of those that differ only in spaces that look alike, or in characters that
// cannot be seen. Pasting into a spreadsheet brings those in. The first spelling is the one that is kept.
type spellings struct {
	odd    map[string]int32 // by the plain form, the names whose first spelling is not that
	merged [2]string        // the first two that were made one
}

func plainSpelling(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return name
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\u200b' || r == '\u2060' || r == '\ufeff' || r == '\u00ad':
			return -1
		case unicode.Is(unicode.Zs, r):
			return ' '
		}
		return r
	}, name)
}

func (s *spellings) intern(names *model.Names, name string) (int32, error) {
	if index, found := names.Find(name); found {
		return int32(index), nil
	}
	plain := plainSpelling(name)
	index, found := s.odd[plain]
	if plain != name && !found {
		at, isThere := names.Find(plain)
		index, found = int32(at), isThere
	}
	if found {
		s.merged = cmp.Or(s.merged, [2]string{names.At(int(index)), strings.Clone(name)})
		return index, nil
	}
	index = names.Intern(name)
	if plain != name {
		if s.odd == nil {
			s.odd = map[string]int32{}
		}
		s.odd[plain] = index
	}
	return index, model.CheckName(name)
}

// build ends the reading of a table.
func (r *reader) build(result *relation) (*model.Problem, error) {
	for _, merged := range [][2]string{result.setSpellings.merged, result.elementSpellings.merged} {
		if merged[0] != "" {
			r.warn("took %+q and %+q for one name", merged[0], merged[1])
		}
	}
	p, err := result.build()
	if result.summed > 0 {
		r.warn("added up the amounts of %d rows that repeat a set and an element", result.summed)
	}
	return p, err
}
