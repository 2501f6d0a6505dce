package format

import (
	"slices"
	"strings"
	"unicode"

	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/problem/model"
)

// The formats with names accept almost any text. So their reading is held against what it came to: the names in one
// role should look alike, and a few that look otherwise are more likely the syntax of a layout that was not understood.

// look is what kind of text a name is.
type look string

const (
	wordLook    look = "a word"
	numberLook  look = "a number"
	addressLook look = "a web address"
	signsLook   look = "punctuation"
	brokenLook  look = "a piece of a list in brackets"
)

func lookOf(name string) look {
	isAlphanumeric := func(r rune) bool { return r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) }
	switch {
	case name[0]-'0' <= 9 && table.IsNumber(name):
		return numberLook
	case strings.HasPrefix(name, "http://") || strings.HasPrefix(name, "https://"):
		return addressLook
	case !strings.ContainsFunc(name, isAlphanumeric):
		return signsLook
	case strings.Count(name, "{") != strings.Count(name, "}") || strings.Count(name, "[") != strings.Count(name, "]"):
		return brokenLook
	}
	return wordLook
}

// strayAmong returns a name that looks unlike most of the first ones, and how, or "".
func strayAmong(names *model.Names) (stray string, how look) {
	const mostLooked, fewest = 20_000, 4
	count := min(names.Len(), mostLooked)
	if names.IsNumbered() || names.IsDerived() || count < fewest {
		return "", ""
	}
	counts, first := map[look]int{}, map[look]string{}
	for i := count - 1; i >= 0; i-- {
		own := lookOf(names.At(i))
		counts[own], first[own] = counts[own]+1, names.At(i)
	}
	for _, rare := range []struct {
		look
		most int
	}{{brokenLook, count}, {addressLook, count / 2}, {signsLook, min(count/3, 2)}} {
		if counts[rare.look] > 0 && counts[rare.look] <= rare.most {
			return first[rare.look], rare.look
		}
	}
	if words := counts[wordLook]; words > 0 && 4*words <= counts[numberLook] {
		return first[wordLook], wordLook
	}
	return "", ""
}

// weighNames objects to stray names.
func (r *reader) weighNames(p *model.Problem) {
	if !slices.Contains([]Format{Sets, Pairs, Lists, FIMI, Edges, Matrix}, r.Format) {
		return
	}
	for i, names := range []*model.Names{&p.Sets, &p.Elements} {
		stray, how := strayAmong(names)
		if stray == "" || i > 0 && r.Graph != "" {
			continue
		}
		r.object("took %q for %s, though it is %s, unlike most others", stray, []string{"a set", "an element"}[i], how)
	}
	r.weighUniversalSet(p)
}

// weighUniversalSet tells of a row or a column of a matrix that has no gap. It would be the whole answer.
func (r *reader) weighUniversalSet(p *model.Problem) {
	const fewest = 5
	if r.Format != Matrix || r.Radius != nil || r.Amounts || p.Units != nil ||
		min(p.Sets.Len(), p.Elements.Len()) < fewest {
		return
	}
	members := p.BySet()
	for set := range int32(p.Sets.Len()) {
		if int(members.Size(set)) == p.Elements.Len() {
			r.warn("%q holds every element; if it is no set, leave it out with --ignore", p.Sets.At(int(set)))
			return
		}
	}
}
