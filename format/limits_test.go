package format

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"

	"github.com/minic-solver/minic/internal/file/text"
)

// packed returns a gzip file of the head, the body so many times, and the tail.
func packed(t *testing.T, head, body string, times int, tail string) io.Reader {
	member := func(content string) string {
		var buffer bytes.Buffer
		out := gzip.NewWriter(&buffer)
		if _, err := io.WriteString(out, content); err != nil || out.Close() != nil {
			t.Fatal(err)
		}
		return buffer.String()
	}
	return strings.NewReader(member(head) + strings.Repeat(member(body), times) + member(tail))
}

func TestSmallFileThatExpandsPastALimitIsRefused(t *testing.T) {
	_, err := Read(t.Context(), packed(t, "p hs 9 50000000\n", strings.Repeat("1\n", 1<<20), 60, ""), Options{})
	if err == nil ||
		!strings.Contains(err.Error(), "at most 50000000 elements, the limit, found more in the unpacked file") {
		t.Errorf("got %v", err)
	}
}

func TestSmallFileThatExpandsWithinTheLimitsIsReadWhole(t *testing.T) {
	file, err := Read(t.Context(),
		packed(t, "a: x\n", strings.Repeat("# "+strings.Repeat("z", 1021)+"\n", 1<<10), 40, "b: y\n"), Options{})
	if err != nil || file.Problem.NumSets() != 2 {
		t.Errorf("got %v, %v", file, err)
	}
}

func TestCensusLimits(t *testing.T) {
	for _, c := range []struct {
		format  Format
		size    text.Census
		refused bool
	}{
		{Rail, text.Census{Lines: 1e6, Words: 502e6}, false},
		{Rail, text.Census{Lines: 1e6, Words: 503e6}, true},
		{Sets, text.Census{Lines: 52e6, Words: 104e6}, true},
		{GR, text.Census{Lines: 200e6, Words: 400e6}, false},
		{GR, text.Census{Lines: 251e6, Words: 502e6}, true},
	} {
		if err := (&reader{Options: Options{Format: c.format}}).limit(c.size); (err != nil) != c.refused {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
