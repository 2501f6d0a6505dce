package text

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// compression is a way to pack a file, known by its first bytes.
type compression struct {
	name, magic string
	open        func(io.Reader) (io.Reader, error)
}

// mostWindowBytes is the memory that a zstd header may ask for: that of zstd --long.
const mostWindowBytes = 128 << 20

func openZstd(packed io.Reader) (io.Reader, error) {
	// With a concurrency of 1 it starts no goroutine, and needs no closing.
	return zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(mostWindowBytes))
}

func compressionOf(head []byte) (compression, bool) {
	for _, c := range []compression{
		{"gzip", "\x1f\x8b", func(packed io.Reader) (io.Reader, error) { return gzip.NewReader(packed) }},
		{"zstd", "\x28\xb5\x2f\xfd", openZstd},
		{"zstd", "\x50\x2a\x4d\x18", openZstd}, // pzstd starts with a frame to skip
		{"xz", "\xfd7zXZ\x00", func(packed io.Reader) (io.Reader, error) {
			return xz.NewReader(bufio.NewReader(packed))
		}},
	} {
		if bytes.HasPrefix(head, []byte(c.magic)) {
			return c, true
		}
	}
	return compression{}, false
}

func (c compression) unpack(ctx context.Context, packed io.Reader, limit Limit) (io.Reader, error) {
	return newGuard(packed, func(packed io.Reader) (io.Reader, error) {
		unpacked, err := c.open(packed)
		if err != nil {
			return nil, fmt.Errorf("damaged %s data: %w", c.name, err)
		}
		return cancellable{ctx, unpacking{c.name, unpacked}}, nil
	}, limit)
}

// unpacking names the compression in its errors.
type unpacking struct {
	name   string
	source io.Reader
}

func (u unpacking) Read(buffer []byte) (int, error) {
	n, err := u.source.Read(buffer)
	if err != nil && err != io.EOF { //nolint:errorlint // readers return EOF itself
		err = fmt.Errorf("truncated or damaged %s data: %w", u.name, err)
	}
	return n, err
}
