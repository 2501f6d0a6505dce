package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
	"sort"

	"github.com/minic-solver/minic/internal/base/hugepage"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// token is a word of a numeric file in four bytes: a whole number, or the index
// of an odd word, and whether it starts a line.
type token uint32

const (
	startsLine token = 1 << 31
	isOdd      token = 1 << 30
	valueMask        = isOdd - 1
)

// tokens is a numeric file. It is kept whole because several formats must be
// tried on it, and so that nothing is allocated on the word of a header.
type tokens struct {
	list     []token
	odd      []string   // words that are not small whole numbers
	marks    []lineMark // wherever lines without tokens were skipped
	lastLine int
	cut      bool // the reading stopped before the end of the input
}

type lineMark struct{ token, line int }

// line returns the line of token i, or of the last token if i is past it.
func (t *tokens) line(i int) int {
	if i >= len(t.list) {
		return t.lastLine
	}
	mark := t.marks[sort.Search(len(t.marks), func(k int) bool { return t.marks[k].token > i })-1]
	for _, later := range t.list[mark.token+1 : i+1] {
		mark.line += int(later / startsLine)
	}
	return mark.line
}

// tokenizer reads tokens from a stream, one chunk at a time.
type tokenizer struct {
	tokens
	pace      bool // lines that start with c are comments, and the header starts with words
	line      int
	afterCR   bool
	inComment bool
}

const chunkBytes = 64 << 10

// tokenize reads to the end of the input, to a word that no numeric format allows,
// or to more tokens than the limit, which it asks for with the tokens so far.
func (r *reader) tokenize(pace bool, limit func(*tokens) int) (*tokens, error) {
	z := &tokenizer{pace: pace, line: 1, tokens: tokens{lastLine: -1}}
	const usualBytesPerToken, mostGuessed = 4, 1 << 27
	z.list = hugepage.Make[token](0, int(min(r.fileBytes/usualBytesPerToken, mostGuessed)))
	buffer, held := make([]byte, chunkBytes+1), 0
	for !z.cut {
		n, err := io.ReadFull(r.input, buffer[held:chunkBytes])
		held += n
		if err == io.EOF || err == io.ErrUnexpectedEOF { // bare: a wrapped one is a truncated archive
			buffer[held] = '\n'
			z.scan(buffer[:held+1])
			break
		} else if err != nil {
			return nil, err
		}
		whole := held // the chunk must not end inside a word
		for whole > 0 && buffer[whole-1] > ' ' {
			whole--
		}
		if whole == 0 && !z.inComment && buffer[0] != '#' {
			return nil, errorAt(z.line, "expected a number, found %s", text.Excerpt(string(buffer)))
		} else if whole == 0 {
			z.inComment, whole = true, held
		}
		z.scan(buffer[:whole])
		held = copy(buffer, buffer[whole:held])
		z.cut = z.cut || len(z.list) > limit(&z.tokens)
	}
	if len(z.list) == 0 {
		return nil, errEmpty
	}
	return &z.tokens, nil
}

// scan takes in a chunk that ends with a space or a control character.
func (z *tokenizer) scan(chunk []byte) {
	z.list = hugepage.Grow(z.list, len(chunk)/2+1)
	for i := 0; i < len(chunk) && !z.cut; {
		c := chunk[i]
		switch {
		case c == '\n' || c == '\r':
			if c == '\r' || !z.afterCR {
				z.line++
			}
			z.inComment = false
			i++
		case z.inComment || c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == 0x1a:
			i++
		default:
			i = z.scanWords(chunk, i)
		}
		z.afterCR = c == '\r'
	}
}

// scanWords takes in one word or, on the fast path, a run of numbers with one space between.
func (z *tokenizer) scanWords(chunk []byte, start int) int {
	const maxFastDigits = 9
	first := len(z.list)
	list, i := scanShortNumbers(z.list, chunk, start)
	for i < len(chunk) {
		end, value := i, token(0)
		for ; chunk[end]-'0' <= 9; end++ {
			value = value*10 + token(chunk[end]-'0')
		}
		if end == i || end-i > maxFastDigits || chunk[end] > ' ' {
			break
		}
		list, i = append(list, value), end
		if chunk[end] != ' ' {
			break
		}
		list, i = scanShortNumbers(list, chunk, end+1)
	}
	z.list = list
	if i == start {
		for i++; i < len(chunk) && chunk[i] > ' '; {
			i++
		}
		z.takeOddWord(chunk[start:i])
	}
	if len(z.list) > first && z.line != z.lastLine {
		z.list[first] |= startsLine
		if z.line != z.lastLine+1 {
			z.marks = append(z.marks, lineMark{first, z.line})
		}
		z.lastLine = z.line
	}
	return i
}

// scanShortNumbers takes in numbers of up to seven digits that a space follows, a machine word at a time.
// The lengths vary too much for a loop over digits to be predicted.
func scanShortNumbers(list []token, chunk []byte, i int) ([]token, int) {
	const ones = 0x0101010101010101
	for i+8 <= len(chunk) {
		word := binary.LittleEndian.Uint64(chunk[i:]) ^ '0'*ones
		length := uint(bits.TrailingZeros64((word|(word+(0x80-10)*ones))&(0x80*ones))) &^ 7 // in bits
		if length == 0 || byte(word>>length) != ' '^'0' {
			break
		}
		word <<= (64 - length) & 63
		word = (word * (1 + 10<<8) >> 8) & 0x00ff00ff00ff00ff
		word = (word * (1 + 100<<16) >> 16) & 0x0000ffff0000ffff
		list, i = append(list, token(word*(1+10000<<32)>>32)), i+int(length/8)+1
	}
	return list, i
}

func (z *tokenizer) takeOddWord(raw []byte) {
	// Unicode spaces, and the marks of joined files, stand between words too.
	for word := range bytes.FieldsSeq(bytes.ReplaceAll(raw, []byte("\ufeff"), nil)) {
		if word[0] == '#' || z.pace && word[0]|0x20 == 'c' && z.line != z.lastLine {
			z.inComment = true
			return
		}
		number, err := decimal.Parse(string(word))
		if n, whole := number.Int(); err == nil && whole && n <= int64(valueMask) {
			z.list = append(z.list, token(n))
			continue
		}
		const headerWords = 2
		z.cut = z.cut || errors.Is(err, decimal.ErrSyntax) && (!z.pace || len(z.list) >= headerWords)
		z.list = append(z.list, isOdd|token(len(z.odd)))
		z.odd = append(z.odd, string(word))
	}
}

// word returns token i as text.
func (t *tokens) word(i int) string {
	if t.list[i]&isOdd != 0 {
		return t.odd[t.list[i]&valueMask]
	}
	return decimal.Scale(0).Format(int64(t.list[i] & valueMask))
}

// describe returns token i as an error message shows it.
func (t *tokens) describe(i int) string {
	switch {
	case i < len(t.list) && t.list[i]&isOdd != 0:
		return text.Excerpt(t.word(i))
	case i < len(t.list):
		return t.word(i)
	case t.cut:
		return "more numbers than the sizes or the limits allow"
	}
	return "the end of the file"
}
