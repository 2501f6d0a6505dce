// Package layout decides what a table is. It is the one place that does.
//
// Each shape proposes its readings of the table's first rows, with and without a header, and gives each
// points for the evidence. A reading that is far ahead is taken, one that is only ahead is taken with a
// warning, and a close race is refused with the flags for each. Flags are not evidence: they rule readings out.
package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
)

// Shape is a way in which a table states a problem. Its value is the name of its format.
type Shape string

// The shapes.
const (
	Pairs  Shape = "pairs"  // a row for each set and element
	Matrix Shape = "matrix" // a row for each set, and a column for each element
	Lists  Shape = "lists"  // a row for each set: its name, and then its elements
	Points Shape = "points" // a row for each place
)

// None is the column of something that a table lacks. As a hint, it is spelt NoneWord.
const (
	None     = -1
	NoneWord = "none"
)

// Hints are what the user has said. A column is given by its heading, or its number from 1.
type Hints struct {
	Shape                                Shape
	Header                               string // "yes", "no" or ""
	Set, Element, Cost, Distance, Weight string
	Amount                               string
	Ignore                               []string
	// the headings of columns that say something else of the sets, if the table has them
	Aside                     []string
	Split                     string
	Transpose, Unicost, Graph bool
	AreScores                 bool // the Radius is a least score, and the distances are scores
	// These say that the column of costs, or of weights, may be in another table.
	MayLackCost, MayLackWeight bool
	Amounts                    bool // the cells of a matrix are amounts
	Radius                     *float64
}

// Reading says where the parts of a problem are in a table.
type Reading struct {
	Shape  Shape
	Header table.Row // with no line, if there is none
	Width  int       // no row may be wider; 0 is no limit

	Set, Cost, Weight       int
	Weighty                 []int // columns whose headings suggest weights, where none is taken for them
	Element, Distance, Mark int   // of pairs
	Amount                  int
	Cells                   []int  // the columns of a matrix's cells
	Skipped                 []int  // those of lists that hold no elements
	North, East             int    // of points
	OnGlobe                 bool   // those are latitudes and longitudes
	Split                   string // what stands between the names in a cell
	List                    int    // of this column

	// Transpose says that the columns of a matrix are the sets.
	Transpose bool
	// Swap says that the sets and elements that are read are still to be swapped.
	Swap bool
	// UnsureOfHeader says that the first pair is headings after all, unless one of its names occurs again.
	UnsureOfHeader bool
	HasCounts      bool     // the column of marks holds amounts, of which any above 0 covers
	Ignored        []string // those of the hint that were headings
	Warnings       []string
}

// Name returns a column as a message or a flag names it.
func (r *Reading) Name(column int) string {
	heading := r.Header.Cell(column)
	isSame := func(other string) bool { return strings.EqualFold(other, heading) }
	if heading == "" || table.IsNumber(heading) || text.IsUnsafe(heading) ||
		slices.IndexFunc(r.Header.Cells, isSame) < column || heading == NoneWord {
		return strconv.Itoa(column + 1)
	}
	return heading
}

// Find returns the column with some heading, or None.
func (r *Reading) Find(heading string) int {
	if at := slices.Index(r.Header.Cells, heading); at >= 0 {
		return at
	}
	return slices.IndexFunc(r.Header.Cells, func(cell string) bool { return sameHeading(cell, heading) })
}

// Describe returns a column as a phrase.
func (r *Reading) Describe(column int) string {
	if heading := r.Header.Cell(column); heading != "" {
		return "column " + text.Excerpt(heading)
	}
	return fmt.Sprint("column ", column+1)
}

// proposal is a reading with its evidence.
type proposal struct {
	Reading
	points  int
	misfit  bool     // some cells contradict it. It is taken only for want of another, so that reading it says where
	meaning string   // for a user who must choose
	flags   []string // that choose it
	lacks   error    // if not nil, why it cannot be read without more flags
}

// The leads in points at which a reading is taken with a warning, and without one.
const likelier, certain = 2, 4

func (s *survey) propose(shape Shape, meaning string) *proposal {
	p := &proposal{meaning: meaning, flags: []string{"--format", string(shape), "--header", "no"}, Reading: Reading{
		Shape: shape, Header: s.header, Width: len(s.columns), Ignored: s.ignored,
		Set: None, Cost: s.named.cost, Weight: s.named.weight, Element: None, Distance: None, Mark: None, List: None,
		Amount: s.named.amount,
	}}
	p.Weighty = s.spare(func(_ int, c *column) bool {
		// As in lat and lon.
		return c.isNumbers() && SuggestsDetail(c.heading) && !strings.HasPrefix(strings.ToLower(c.heading), "l")
	})
	if s.header.Line > 0 {
		p.flags[3] = "yes"
	}
	return p
}

func (p *proposal) warn(format string, args ...any) {
	p.Warnings = append(p.Warnings, fmt.Sprintf(format, args...))
}

func (p *proposal) describe() string {
	if p.Header.Line == 0 {
		return p.meaning + ", with no headings"
	}
	return p.meaning
}

func (p *proposal) choice() doubt.Choice {
	return doubt.To(p.describe(), p.flags...)
}

// Decide returns the reading of a table, and takes the title and the header off its head.
func Decide(t *table.Table, hints Hints) (*Reading, error) {
	title, warning := TrimTitle(t, hints)
	var all []*proposal
	var unmet error
	for _, headed := range []bool{true, false} {
		if hints.Header != "" && headed != (hints.Header == "yes") {
			continue
		}
		s, err := newSurvey(t, headed, &hints)
		unmet = cmp.Or(unmet, err)
		if err == nil {
			all = append(all, s.proposals()...)
		}
	}
	if len(all) == 0 {
		return nil, cmp.Or(unmet, errors.New("the table has no columns that fit the flags"))
	}
	best, err := weigh(all)
	switch {
	case err != nil:
		return nil, err
	case best.Shape == Lists && slices.ContainsFunc(title, hasSeveralCells):
		return nil, doubt.New("the table's rows differ in length",
			doubt.To("each row is a set and its elements", "--format", "lists"))
	case warning != "":
		best.Warnings = append([]string{warning}, best.Warnings...)
	}
	if best.Header.Line > 0 {
		t.Head = t.Head[1:]
	}
	return &best.Reading, nil
}

func (s *survey) proposals() (all []*proposal) {
	for shape, propose := range map[Shape]func() []*proposal{
		Pairs: s.asPairs, Matrix: s.asMatrix, Lists: s.asLists, Points: s.asPoints,
	} {
		if s.allows(shape) {
			all = append(all, propose()...)
		}
	}
	slices.SortStableFunc(all, func(a, b *proposal) int { return strings.Compare(string(b.Shape), string(a.Shape)) })
	for _, p := range all {
		if s.header.Line > 0 && s.Header == "" {
			p.points += s.headerPoints
		}
	}
	return all
}

func (s *survey) allows(shape Shape) bool {
	if s.AreScores && (shape == Points || shape == Lists) {
		return false
	}
	if s.Amounts {
		return shape == Matrix && (s.Shape == "" || s.Shape == Matrix)
	}
	namesPairs := s.named.element != None || s.named.distance != None || s.named.amount != None
	if namesPairs || s.Split != "" && shape != Lists {
		return shape == Pairs && (s.Shape == "" || s.Shape == Pairs)
	}
	return s.Shape == shape || s.Shape == "" && (shape != Points || !s.Graph) && (shape != Lists || s.Radius == nil)
}

func weigh(all []*proposal) (*proposal, error) {
	const mostChoices, misfitPoints = 4, 6
	rank := func(p *proposal) int {
		if p.misfit {
			return p.points - misfitPoints
		}
		return p.points
	}
	slices.SortStableFunc(all, func(a, b *proposal) int { return rank(b) - rank(a) })
	best := all[0]
	rivals := slices.DeleteFunc(slices.Clone(all[1:]), func(p *proposal) bool {
		return p.misfit || best.points-p.points >= certain
	})
	switch {
	case best.misfit || len(rivals) == 0:
	case best.points-rivals[0].points >= likelier:
		best.warn("read the table as %s; for %s, give %s", best.describe(), rivals[0].describe(),
			doubt.Shell(rivals[0].flags))
	case best.isHeadedBy(rivals[0]) && best.UnsureOfHeader:
	case rivals[0].isHeadedBy(best) && rivals[0].UnsureOfHeader:
		best = rivals[0]
	default:
		choices := []doubt.Choice{best.choice()}
		for _, p := range rivals[:min(len(rivals), mostChoices-1)] {
			choices = append(choices, p.choice())
		}
		return nil, doubt.New("the table can be read in ways that give different problems", choices...)
	}
	return best, best.lacks
}

// isHeadedBy reports whether another reading differs only in taking the first row for headings.
func (p *proposal) isHeadedBy(other *proposal) bool {
	return p.Shape == other.Shape && p.Header.Line == 0 && other.Header.Line > 0
}

// RepeatsHeader reports whether a row that equals the header is surely another, as in joined files.
func (r *Reading) RepeatsHeader() bool {
	return r.Shape != Pairs || isPairsHeader(r.Header) || r.Cost != None || r.Distance != None
}
