package deck

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/classic"
	"github.com/minic-solver/minic/internal/file/text"
)

// CONTINUATION cards are a header and then numbers, between blanks, in the data columns:
//
//	CONTINUATION version cards checksum fingerprint
//
// The numbers are lists, each after its length: the counters with ZBAR, the
// fixed columns, the best cover, and one list for each level of the path.
const (
	continuationWord    = "CONTINUATION"
	continuationVersion = 1
	noBest              = -1 // stands for classic.NoCover
)

type fingerprint string

// fingerprintOf digests all that steers a search, but the fixed columns, which the cards carry.
func fingerprintOf(p *classic.Problem) fingerprint {
	hash := sha256.New()
	fmt.Fprintln(hash, p.Program, p.Deviation, p.StartingBest, p.LevelLimit, p.Transform, p.NoESets,
		p.Matrix.Cost, p.Permutations)
	for _, group := range p.Groups {
		fmt.Fprintln(hash, group.End, group.Optimum)
	}
	for row := range int32(p.Matrix.NumRows()) {
		fmt.Fprintln(hash, p.Matrix.Rows.At(row))
	}
	return fingerprint(strings.ToUpper(hex.EncodeToString(hash.Sum(nil)[:12])))
}

func checksum(words []string) string {
	return fmt.Sprintf("%08X", crc32.ChecksumIEEE([]byte(strings.Join(words, " "))))
}

func tallyFields(c *classic.Continuation) []*int64 {
	return []*int64{
		&c.Iterations, &c.Backtracks, &c.ESetBacktracks, &c.HeuristicRuns, &c.Found, &c.EquallyGood, &c.Best,
	}
}

// numbered returns columns as the cards number them.
func numbered(cols []int32) []int64 {
	numbers := make([]int64, len(cols))
	for i, col := range cols {
		numbers[i] = int64(col) + 1
	}
	return numbers
}

// Punch writes the cards from which a stopped search goes on.
func Punch(out io.Writer, e *classic.Enumeration) {
	c := e.Continuation()
	var tally []int64
	for _, value := range tallyFields(c) {
		tally = append(tally, *value)
	}
	var words []string
	for _, list := range append([][]int64{tally, numbered(e.Fixed), numbered(c.Cover)}, c.Path...) {
		words = append(words, strconv.Itoa(len(list)))
		for _, number := range list {
			if number == classic.NoCover {
				number = noBest
			}
			words = append(words, strconv.FormatInt(number, 10))
		}
	}
	cards := []string{""}
	for _, word := range words {
		if len(cards[len(cards)-1])+1+len(word) > dataColumns {
			cards = append(cards, "")
		}
		cards[len(cards)-1] += " " + word
	}
	fmt.Fprintln(out, continuationWord, continuationVersion, len(cards), checksum(words), fingerprintOf(e.Problem))
	fmt.Fprintln(out, strings.Join(cards, "\n"))
}

func (p *problemReader) readContinuation() error {
	const what = "the CONTINUATION cards that P3 = 1 announces"
	header, err := p.need(what)
	for err == nil && header.isBlank() {
		header, err = p.need(what)
	}
	if err != nil {
		return err
	}
	p.continuationAt = field{0, header.line, 1, dataColumns}
	var word, sum string
	var version, count int
	n, err := fmt.Sscan(header.span(1, dataColumns), &word, &version, &count, &sum, &p.punchedFor)
	if n >= 2 && word == continuationWord && version != continuationVersion {
		return p.continuationAt.errorf(
			"expected CONTINUATION cards of version %d, found version %d, which needs a newer minic",
			continuationVersion, version)
	}
	if err != nil || word != continuationWord {
		return p.continuationAt.errorf("expected %s, found %s", what, text.Excerpt(string(header.columns)))
	}
	var words []string
	for range count {
		c, err := p.need(fmt.Sprint(count, " more CONTINUATION cards"))
		if err != nil {
			return err
		}
		words = append(words, strings.Fields(c.span(1, dataColumns))...)
	}
	if checksum(words) != sum || !p.decodeContinuation(words) {
		return p.continuationAt.errorf("these CONTINUATION cards are damaged, incomplete or out of order")
	}
	return nil
}

func (p *problemReader) decodeContinuation(words []string) bool {
	var numbers []int64
	for _, word := range words {
		number, err := strconv.ParseInt(word, 10, 64)
		if err != nil || number < noBest || number >= classic.NoCover {
			return false
		}
		if number == noBest {
			number = classic.NoCover
		}
		numbers = append(numbers, number)
	}
	var lists [][]int64
	for len(numbers) > 0 {
		if numbers[0] >= int64(len(numbers)) {
			return false
		}
		lists, numbers = append(lists, numbers[1:1+numbers[0]]), numbers[1+numbers[0]:]
	}
	c := new(classic.Continuation)
	if len(lists) < 3 || len(lists[0]) != len(tallyFields(c)) {
		return false
	}
	for i, value := range tallyFields(c) {
		*value = lists[0][i]
	}
	if slices.ContainsFunc(slices.Concat(lists[1], lists[2]), func(n int64) bool {
		return n < 1 || n > int64(p.Matrix.NumCols())
	}) {
		// They cannot be this problem's; Start says so.
		p.Continuation, p.punchedFor = c, ""
		return true
	}
	for i, cols := range []*[]int32{&p.Fixed, &c.Cover} {
		for _, number := range lists[1+i] {
			*cols = append(*cols, int32(number-1))
		}
	}
	c.Path, p.Continuation = lists[3:], c
	return true
}
