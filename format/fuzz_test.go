package format_test

import (
	"bytes"
	"errors"
	"regexp"
	"testing"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
)

// A valid file of a few bytes can announce millions of sets, which only slows the fuzzer.
var hugeSize = regexp.MustCompile(`\d{6}|\d\.?[eE]\+?\d*[4-9]`)

// fuzzReader checks that any input gives a located error, or a problem that can be solved.
func fuzzReader(f *testing.F, chosen format.Format) {
	for _, sample := range samples {
		if chosen == "" || sample.format == chosen {
			f.Add([]byte(lines(sample.text)))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if hugeSize.Match(data[:min(len(data), 24)]) {
			t.Skip()
		}
		file, err := format.Read(t.Context(), bytes.NewReader(data), format.Options{Format: chosen})
		if err != nil {
			if located, ok := errors.AsType[*format.Error](err); !ok || located.Line < 0 || located.Line > len(data) {
				t.Fatalf("error %#v", err)
			}
			return
		}
		if _, err := minic.Solve(t.Context(), file.Problem, minic.Options{Threads: 1, SkipUncoverable: true, RelativeGap: 1}); err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzDetect(f *testing.F)  { fuzzReader(f, "") }
func FuzzORLib(f *testing.F)   { fuzzReader(f, format.ORLib) }
func FuzzRail(f *testing.F)    { fuzzReader(f, format.Rail) }
func FuzzSteiner(f *testing.F) { fuzzReader(f, format.Steiner) }
func FuzzHGR(f *testing.F)     { fuzzReader(f, format.HGR) }
func FuzzGR(f *testing.F)      { fuzzReader(f, format.GR) }
func FuzzSets(f *testing.F)    { fuzzReader(f, format.Sets) }
