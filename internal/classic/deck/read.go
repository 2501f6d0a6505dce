package deck

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/classic"
	"github.com/minic-solver/minic/internal/file/text"
)

// Reader reads a stream of problems for one program.
type Reader struct {
	hopper
	program classic.Program
	count   int
	unread  int // the first line after the END card that is not blank, or 0
}

// NewReader returns a reader of decoded text.
func NewReader(input io.Reader, program classic.Program) *Reader {
	return &Reader{hopper: hopper{lines: text.NewLines(input)}, program: program}
}

// Next returns the next problem, or io.EOF after the last. Any other error is an *Error, and ends the stream.
func (r *Reader) Next() (*Deck, error) {
	title, err := r.titleCard()
	if errors.Is(err, io.EOF) && r.count == 0 {
		return nil, &Error{Line: max(r.lines.Number, 1), Err: errors.New("expected a problem, found none")}
	} else if err != nil {
		return nil, err
	}
	r.count++
	p := &problemReader{hopper: &r.hopper, Deck: &Deck{Title: titleOf(title)}}
	p.Program = r.program
	for _, step := range []func() error{
		p.readSizes, p.readParameters, p.readCosts, p.readGroups, p.readPermutations, p.readMatrix, p.readFollowing,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p.Deck, nil
}

// Warnings returns what was assumed about the stream as a whole, once it has been read.
func (r *Reader) Warnings() (warnings []string) {
	if warning := r.lines.Warning(); warning != "" {
		warnings = append(warnings, warning)
	}
	if r.unread > 0 {
		warnings = append(warnings, fmt.Sprintf("line %d: the cards after END are not read", r.unread))
	}
	return warnings
}

// titleCard skips blank cards, unless one stands right before an (M,N) card and so is a blank title.
func (r *Reader) titleCard() (card, error) {
	c, err := r.next()
	for err == nil && c.isBlank() {
		blank := c
		c, err = r.next()
		if err == nil && !c.isBlank() {
			if _, notSizes := c.numbers(2, broad, ""); notSizes == nil {
				r.held = &c
				return blank, nil
			}
		}
	}
	if err != nil || c.span(1, 3) != "END" && !strings.EqualFold(strings.TrimSpace(c.span(1, dataColumns)), "END") {
		return c, err
	}
	for r.unread == 0 && r.lines.Next() {
		if strings.TrimSpace(r.lines.Text) != "" {
			r.unread = r.lines.Number
		}
	}
	return c, io.EOF
}

// titleOf leaves out a sequence number.
func titleOf(c card) string {
	title := c.span(1, dataColumns)
	tail := strings.TrimSpace(c.span(dataColumns+1, cardColumns))
	if !strings.HasSuffix(title, " ") || strings.TrimRight(tail, "0123456789") == tail {
		title = string(c.columns)
	}
	return strings.TrimSpace(title)
}

// problemReader reads the cards of one problem after its title.
type problemReader struct {
	*hopper
	*Deck
	rows, cols field // as announced
	parameter  map[string]field
	costs      []int64
	lastGroup  field
}

func (p *problemReader) warn(at field, format string, args ...any) {
	p.Warnings = append(p.Warnings, at.errorf(format, args...).Error())
}

func requireRange(f field, least, most int, what string) error {
	if f.value < least || f.value > most {
		return f.errorf("expected %s from %d to %d, found %d", what, least, most, f.value)
	}
	return nil
}

func (p *problemReader) readSizes() error {
	sizes, err := p.numbers(2, 2, broad, "M and N")
	if err != nil {
		return err
	}
	p.rows, p.cols = sizes[0], sizes[1]
	if err := requireRange(p.rows, 0, maxBroad, "M"); err != nil {
		return err
	}
	return requireRange(p.cols, 0, maxBroad, "N")
}

func (p *problemReader) readParameters() error {
	const leastIterations, defaultIterations, defaultLevelLimit = 11, 200, 30
	names := parameterNames(p.Program)
	fields, err := p.numbers(len(names), len(names), broad, "the parameters "+strings.Join(names, " "))
	if err != nil {
		return err
	}
	p.parameter = make(map[string]field)
	for i, name := range names {
		p.parameter[name] = fields[i]
	}
	value := func(name string) int64 { return int64(p.parameter[name].value) }
	p.Deviation = value(deviation)
	p.StartingBest = max(value(startingBest), 0)
	p.StatusEvery = max(value(statusEvery), 0)
	p.LevelLimit, p.Transform, p.RowWise = p.parameter[levelLimit].value, value(transform) != 0, value(rowWise) == 1
	p.Iterations = value(iterations)
	if p.Iterations < leastIterations {
		p.Iterations = defaultIterations
	}
	lastFollowing := continuationFollows
	if p.Program.HasHeuristic() {
		lastFollowing = fixingFollows
		if p.LevelLimit < 1 {
			p.warn(p.parameter[levelLimit], "LIMT is %d, so %d is assumed", p.LevelLimit, defaultLevelLimit)
			p.LevelLimit = defaultLevelLimit
		}
	}
	if err := requireRange(p.parameter[deviation], 0, maxBroad, deviation); err != nil {
		return err
	}
	return requireRange(p.parameter[following], nothingFollows, lastFollowing, following)
}

func (p *problemReader) readCosts() error {
	if p.Program != classic.BG {
		return nil
	}
	fields, err := p.numbers(p.cols.value, listFields, narrow, "the costs")
	for col, f := range fields {
		if err := requireRange(f, 0, maxNarrow, fmt.Sprint("the cost of column ", col+1)); err != nil {
			return err
		}
		p.costs = append(p.costs, int64(f.value))
	}
	return err
}

func (p *problemReader) readGroups() error {
	if p.Program != classic.BP {
		return nil
	}
	count := p.parameter[groupCount]
	if err := requireRange(count, 1, max(p.cols.value, 1), groupCount); err != nil {
		return err
	}
	ends, err := p.numbers(count.value, wideFields, narrow, "the last column of each group")
	if err != nil {
		return err
	}
	p.optimumAt, err = p.numbers(count.value, wideFields, narrow, "the optimum of each group")
	if err != nil {
		return err
	}
	for i, end := range ends {
		if err := requireRange(end, p.lastGroup.value+1, maxNarrow,
			fmt.Sprint("the last column of group ", i+1)); err != nil {
			return err
		}
		if err := requireRange(p.optimumAt[i], 0, maxNarrow, fmt.Sprint("the optimum of group ", i+1)); err != nil {
			return err
		}
		p.lastGroup = end
		p.Groups = append(p.Groups, classic.Group{End: int32(end.value), Optimum: int64(p.optimumAt[i].value)})
	}
	return nil
}

func (p *problemReader) readPermutations() error {
	for i := 0; i < p.parameter[permutations].value && p.cols.value > 0; i++ {
		images, err := p.numbers(p.cols.value, wideFields, narrow, fmt.Sprint("the images of permutation ", i+1))
		if err != nil {
			return err
		}
		permutation, seen := make(classic.Permutation, len(images)), make([]bool, len(images))
		for col, image := range images {
			if err := requireRange(image, 1, len(images),
				fmt.Sprintf("the image of column %d under permutation %d", col+1, i+1)); err != nil {
				return err
			}
			if seen[image.value-1] {
				return image.errorf("expected each column once in permutation %d, found %d again", i+1, image.value)
			}
			permutation[col], seen[image.value-1] = int32(image.value-1), true
		}
		p.Permutations = append(p.Permutations, permutation)
		p.permutationAt = append(p.permutationAt, field{0, images[0].line, 1, narrow * min(len(images), wideFields)})
	}
	return nil
}

func (p *problemReader) readMatrix() error {
	announced, width, listNoun, itemNoun := p.cols, p.rows.value, "column", "row"
	if p.RowWise {
		announced, width, listNoun, itemNoun = p.rows, p.cols.value, "row", "column"
	}
	var lists matrix.Lists
	for ended := false; !ended; {
		what := fmt.Sprintf("the %ss of %s %d, or the blank card that ends the matrix", itemNoun,
			listNoun, lists.Len()+1)
		list, closer, err := p.closedList(what)
		if err != nil {
			return err
		}
		// A blank card after a full one closes the list, and the matrix too if no more lists are due.
		ended = closer.value == 0 && closer.first == 1 && (len(list) == 0 || lists.Len()+1 >= announced.value)
		if ended && len(list) == 0 {
			break
		}
		if lists.Len() == maxBroad {
			return closer.errorf("expected at most %d %ss", maxBroad, listNoun)
		}
		for i, f := range list {
			if err := requireRange(f, 1, width, "a "+itemNoun); err != nil {
				return err
			}
			if i > 0 && f.value <= list[i-1].value {
				return f.errorf("expected the %ss of %s %d in ascending order, found %d after %d", itemNoun, listNoun,
					lists.Len()+1, f.value, list[i-1].value)
			}
			lists.Push(int32(f.value - 1))
		}
		lists.Close()
	}
	if lists.Len() != announced.value {
		p.warn(announced, "%d %ss are announced, but %d were read, and that count is used", announced.value,
			listNoun, lists.Len())
	}
	if p.RowWise {
		return p.setMatrix(lists, width)
	}
	return p.setMatrix(lists.Transpose(width), lists.Len())
}

// setMatrix holds the earlier cards against the number of columns that there turned out to be.
func (p *problemReader) setMatrix(rows matrix.Lists, cols int) error {
	switch {
	case p.Program != classic.BG:
		p.costs = slices.Repeat([]int64{1}, cols)
	case cols > len(p.costs):
		return p.cols.errorf("the matrix has %d columns, but N gives costs to only %d", cols, len(p.costs))
	}
	if len(p.Permutations) > 0 && cols != p.cols.value {
		return p.cols.errorf("the matrix has %d columns, but N gives the permutations %d", cols, p.cols.value)
	}
	if len(p.Groups) > 0 && cols != p.lastGroup.value {
		return p.lastGroup.errorf("expected the last group to end with column %d, found %d", cols, p.lastGroup.value)
	}
	p.Matrix = matrix.FromRows(rows, p.costs[:cols])
	return nil
}

func (p *problemReader) readFollowing() error {
	switch p.parameter[following].value {
	case continuationFollows:
		return p.readContinuation()
	case fixingFollows:
		list, _, err := p.closedList("the columns to fix")
		for _, f := range list {
			if err := requireRange(f, 1, p.Matrix.NumCols(), "a column to fix"); err != nil {
				return err
			}
			if col := int32(f.value - 1); !slices.Contains(p.Fixed, col) {
				p.Fixed = append(p.Fixed, col)
			}
		}
		return err
	}
	return nil
}
