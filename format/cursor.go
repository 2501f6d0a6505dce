package format

import (
	"cmp"
	"fmt"
	"unsafe"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// cursor walks the tokens for one format. It stops at its first fault, and
// returns zeros from then on, so that a parser need only check it once a list.
type cursor struct {
	*tokens
	at      int
	use     storage
	fault   error
	lists   int // that have been read
	lacking int // that the header announces

	skipsBadCosts bool // to see whether the rest adds up
}

// storage says where a cursor puts the lists that it reads.
type storage int

const (
	nowhere   storage = iota // it only checks them
	newMemory                // the tokens stay as they are
	inPlace                  // over the tokens, which have been checked and are not needed again
)

// expect records that the current token is not what the format has there.
func (c *cursor) expect(format string, args ...any) {
	if c.fault == nil {
		c.fault = fmt.Errorf("expected %s, found %s", fmt.Sprintf(format, args...), c.describe(c.at))
	}
}

// number reads a whole number from least to most, if there is one.
func (c *cursor) number(least, most int) (int, bool) {
	if c.fault != nil || c.at == len(c.list) {
		return 0, false
	}
	n := int(c.list[c.at] &^ startsLine)
	if n < least || n > most {
		return 0, false
	}
	c.at++
	return n, true
}

// size reads one of the sizes in a header.
func (c *cursor) size(noun string, limit int) int {
	n, ok := c.number(0, limit)
	if !ok {
		c.expect("the number of %s, from 0 to the limit of %d", noun, limit)
	}
	return n
}

func (c *cursor) cost(set int) decimal.Decimal {
	if n, ok := c.number(0, int(valueMask)); ok {
		return decimal.Whole(uint64(n))
	}
	if c.fault == nil && c.at < len(c.list) {
		if cost, err := decimal.Parse(c.word(c.at)); err == nil || c.skipsBadCosts {
			c.at++
			return cost
		}
	}
	c.expect("the cost of set %d, a number of zero or more", set+1)
	return decimal.Decimal{}
}

// listing names the two sides of a format's lists, for its messages.
type listing struct{ owner, item, items, hint string }

// items appends one list of count numbers from 1 to most.
func (c *cursor) items(lists *matrix.Lists, count, most int, words listing) {
	if c.fault == nil && count <= len(c.list)-c.at {
		var wrong token // no branch: a value out of range sets the top bit
		if words := c.list[c.at:][:count]; c.use == nowhere {
			for _, t := range words {
				wrong |= (t&^startsLine - 1) | (token(most) - t&^startsLine)
			}
		} else {
			items := lists.Extend(count)
			for i, t := range words {
				items[i] = int32(t&^startsLine) - 1
			}
		}
		if wrong&startsLine == 0 {
			c.at += count
			lists.Close()
			return
		}
	}
	for {
		_, ok := c.number(1, most)
		if !ok {
			c.expect("%s from 1 to %d for %s %d", words.item, most, words.owner, lists.Len()+1)
			if c.at < len(c.list) && c.list[c.at]&isOdd == 0 {
				c.fault = fmt.Errorf("%w, which is out of range%s", c.fault, words.hint)
			}
			return
		}
	}
}

// countedItems appends one list that starts with its length.
func (c *cursor) countedItems(lists *matrix.Lists, most int, words listing) {
	if count, ok := c.number(0, int(valueMask)); ok {
		c.items(lists, count, most, words)
	} else {
		c.expect("the number of %s of %s %d", words.items, words.owner, lists.Len()+1)
	}
}

// restOfLine returns the number of tokens from the current one to the end of its line.
func (c *cursor) restOfLine() int {
	end := min(c.at+1, len(c.list))
	for end < len(c.list) && c.list[end]&startsLine == 0 {
		end++
	}
	return end - c.at
}

// lineItems appends one of so many lists, which fills a line. A width of 0 allows any.
func (c *cursor) lineItems(lists *matrix.Lists, total, width, most int, words listing) {
	count := c.restOfLine()
	switch {
	case count == 0:
		c.expect("%s %d of %d", words.owner, lists.Len()+1, total)
	case c.list[c.at]&startsLine == 0:
		c.expect("the end of the line")
	case width > 0 && count != width && !c.cut:
		c.fault = fmt.Errorf("expected %d %s for %s %d, found %d", width, words.items, words.owner,
			lists.Len()+1, count)
	default:
		c.items(lists, count, most, words)
	}
}

// newLists returns lists with room for no more than the tokens that are left.
func (c *cursor) newLists(count int) matrix.Lists {
	left := len(c.list) - c.at
	count = min(count, left)
	switch c.use {
	case nowhere:
		return matrix.MakeLists(count, 0)
	case inPlace:
		return matrix.ListsIn(unsafe.Slice((*int32)(unsafe.Pointer(unsafe.SliceData(c.list))), len(c.list)), count)
	}
	return matrix.MakeLists(count, left)
}

// end checks that the input ends here, after the last of so many things. It reports whether there are lists to use.
func (c *cursor) end(count int, noun string) bool {
	if c.at < len(c.list) || c.cut {
		c.expect("the end of the file after the %d %s that it announces", count, noun)
	}
	return c.fault == nil && c.use != nowhere
}

// finish returns the problem that was read, unless it is past the limits.
func (c *cursor) finish(sets int, holders matrix.Lists, costs []decimal.Decimal) (problem *model.Problem) {
	problem, c.fault = numberedProblem(sets, holders, costs)
	return problem
}

func numberedProblem(sets int, holders matrix.Lists, costs []decimal.Decimal) (*model.Problem, error) {
	scaled, err := model.NewCosts(costs)
	problem := &model.Problem{
		Sets: model.Numbered(sets, 1), Elements: model.Numbered(holders.Len(), 1), Holders: holders, Costs: scaled,
	}
	return problem, cmp.Or(err, model.CheckLimits(sets, holders.Len(), holders.Entries()))
}

// tokenLimit returns the most tokens that are worth reading, given the two sizes that start at a token.
func tokenLimit(t *tokens, sizesAt, secondLimit int) int {
	const slack = 1 << 20 // for repeated entries
	if len(t.list) < sizesAt+2 {
		return slack
	}
	a, b := int64(t.list[sizesAt]&^startsLine), int64(t.list[sizesAt+1]&^startsLine)
	if a > model.MaxSets || b > int64(secondLimit) {
		return 0
	}
	return int(slack + 2*(a+b) + min(a*b, model.MaxEntries))
}
