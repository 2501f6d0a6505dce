package text

import (
	"bytes"
	"fmt"
	"io"
)

// A small file can expand to more than the memory holds, long before its reader finds it past the
// limits. So one that has expanded suspectRatio times, to suspectBytes, is counted through first.
const (
	suspectBytes, suspectRatio = 24 << 20, 8
	// mostKeptBytes is the size past which a compressed file is not small.
	mostKeptBytes = 128 << 20
	// mostCountedBytes bounds the time of the count.
	mostCountedBytes = 4 << 30
)

// Census is the size of a text.
type Census struct {
	Lines int64 // that are not blank
	Words int64 // between spaces, commas and semicolons
}

// Limit returns an error if a text that has at least this size must be refused.
type Limit func(Census) error

// guard unpacks a stream, and holds a suspect one to a limit before it hands over much.
type guard struct {
	unpack   func(io.Reader) (io.Reader, error)
	limit    Limit
	packed   *recorder
	unpacked io.Reader
	expanded int
}

// recorder keeps what it reads, and can read ahead.
type recorder struct {
	source io.Reader
	kept   bytes.Buffer
	at     int
	keeps  bool
}

func (r *recorder) Read(buffer []byte) (int, error) {
	if r.at < r.kept.Len() {
		n := copy(buffer, r.kept.Bytes()[r.at:])
		r.at += n
		return n, nil
	}
	n, err := r.source.Read(buffer)
	r.keeps = r.keeps && r.at < mostKeptBytes
	if r.keeps {
		r.kept.Write(buffer[:n])
		r.at += n
	} else {
		r.kept, r.at = bytes.Buffer{}, 0
	}
	return n, err
}

func newGuard(source io.Reader, unpack func(io.Reader) (io.Reader, error), limit Limit) (*guard, error) {
	g := &guard{unpack: unpack, limit: limit, packed: &recorder{source: source, keeps: true}}
	var err error
	g.unpacked, err = unpack(g.packed)
	return g, err
}

func (g *guard) Read(buffer []byte) (int, error) {
	if g.packed.keeps && g.expanded > max(suspectBytes, suspectRatio*g.packed.at) {
		g.packed.keeps = false
		if err := g.count(); err != nil {
			g.unpacked = failing{err}
		}
	}
	n, err := g.unpacked.Read(buffer)
	g.expanded += n
	return n, err
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

// count unpacks the stream once more from its start, and keeps what it reads ahead for the first reading.
func (g *guard) count() error {
	kept := &g.packed.kept
	again, err := g.unpack(io.MultiReader(bytes.NewReader(bytes.Clone(kept.Bytes())),
		io.TeeReader(g.packed.source, kept)))
	if err != nil {
		return err
	}
	_, err = io.Copy(&counter{limit: g.limit}, again)
	return err
}

// counter takes a census of what is written to it, and fails when that passes its limit.
type counter struct {
	Census
	limit Limit
	bytes int64
	state uint8
}

// The bits of a counter's state, and what each byte does to them.
const inWord, inLine = 1, 2

var setBy, keptBy = func() (set, kept [256]uint8) {
	for c := range 256 {
		switch {
		case c == '\n' || c == '\r':
		case c == 0: // half of a UTF-16 character
			kept[c] = inWord | inLine
		case c <= ' ' || c == ',' || c == ';':
			kept[c] = inLine
		default:
			set[c] = inWord | inLine
		}
	}
	return set, kept
}()

func (c *counter) Write(chunk []byte) (int, error) {
	state, words, lines := c.state, c.Words, c.Lines
	for _, b := range chunk {
		started := setBy[b] &^ state
		words, lines, state = words+int64(started&inWord), lines+int64(started>>1), state&keptBy[b]|setBy[b]
	}
	c.state, c.Words, c.Lines = state, words, lines
	c.bytes += int64(len(chunk))
	if c.bytes > mostCountedBytes {
		return 0, fmt.Errorf("a small compressed file expands past the limit of %d GiB; unpack it first",
			mostCountedBytes>>30)
	}
	return len(chunk), c.limit(c.Census)
}
