// Package text turns a file, however it was saved, into lines of UTF-8, and
// makes users' text safe to show.
package text

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/minic-solver/minic/internal/base/work"
)

// HeadBytes is how much of the decoded text can be peeked at.
const HeadBytes = 64 << 10

// ErrBinary means that the input is not text.
var ErrBinary = errors.New("expected text, found binary data")

// Decode undoes compression, UTF-16 and a byte-order mark, all told by content.
// Reading fails once the context ends.
func Decode(ctx context.Context, source io.Reader) (*bufio.Reader, error) {
	const mostNames = 60_000_000 // no list of sets or elements is longer
	return DecodeWithin(ctx, source, func(size Census) error {
		if size.Lines > mostNames {
			return fmt.Errorf("expected at most %d lines, the limit, found more in the unpacked file", mostNames)
		}
		return nil
	})
}

// DecodeWithin is Decode with a limit on what a small compressed file expands to.
func DecodeWithin(ctx context.Context, source io.Reader, limit Limit) (*bufio.Reader, error) {
	input := bufio.NewReaderSize(cancellable{ctx, source}, HeadBytes)
	head, err := Peek(input, 6)
	if err != nil {
		return nil, err
	}
	if packing, packed := compressionOf(head); packed {
		unpacked, err := packing.unpack(ctx, input, limit)
		if err != nil {
			return nil, err
		}
		input = bufio.NewReaderSize(unpacked, HeadBytes)
	}

	head, err = Peek(input, 4)
	if err != nil {
		return nil, err
	}
	if order, wide := utf16Order(head); wide {
		input = bufio.NewReaderSize(transform.NewReader(input, unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder()),
			HeadBytes)
	}
	head, err = Peek(input, 1024)
	if err != nil {
		return nil, err
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return nil, ErrBinary
	}
	_, err = input.Discard(len(head) - len(bytes.TrimLeft(head, byteOrderMark)))
	return input, err
}

const byteOrderMark = "\ufeff"

// utf16Order knows UTF-16 by its mark, or by the zero bytes of two ASCII characters.
func utf16Order(head []byte) (unicode.Endianness, bool) {
	switch {
	case bytes.HasPrefix(head, []byte{0xff, 0xfe}):
		return unicode.LittleEndian, true
	case bytes.HasPrefix(head, []byte{0xfe, 0xff}):
		return unicode.BigEndian, true
	case len(head) < 4:
		return unicode.BigEndian, false
	case head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		return unicode.LittleEndian, true
	}
	return unicode.BigEndian, head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0
}

// Peek returns up to n bytes without consuming them. A short input is no error.
func Peek(input *bufio.Reader, n int) ([]byte, error) {
	head, err := input.Peek(n)
	if err == io.EOF {
		err = nil
	}
	return head, err
}

// Cancellable returns a reader that fails once the context ends.
func Cancellable(ctx context.Context, source io.Reader) io.Reader { return cancellable{ctx, source} }

type cancellable struct {
	ctx    context.Context
	source io.Reader
}

func (c cancellable) Read(buffer []byte) (int, error) {
	if err := work.Ended(c.ctx); err != nil {
		return 0, err
	}
	return c.source.Read(buffer)
}
