package format_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
)

// summary writes out a whole problem.
func summary(p *minic.Problem) string {
	var sets []string
	for set := range p.NumSets() {
		var elements []string
		for _, element := range p.Elements(set) {
			elements = append(elements, p.ElementName(element))
		}
		sets = append(sets, fmt.Sprintf("%s=%v{%s}", p.SetName(set), p.Cost(set), strings.Join(elements, "|")))
	}
	return strings.Join(sets, " ")
}

// lines turns the " / " of a one-line sample into line breaks.
func lines(sample string) string { return strings.ReplaceAll(sample, " / ", "\n") + "\n" }

var samples = []struct {
	format     format.Format
	text, want string
}{
	{format.ORLib, "3 2 / 1.5 20 / 2 2 1 / 1 2 / 1 1", "1=1.5{1|3} 2=20{1|2}"},
	{format.ORLib, "# sizes / 1 3 7 3000000000 9 3 3 1.0 3", "1=7{1} 2=3e+09{} 3=9{1}"},
	{format.Rail, "3 2 / 5 2 1 3 / 0.25 3 1 2 3", "1=5{1|3} 2=0.25{1|2|3}"},
	{format.Steiner, "4 2 / 1 2 3 / 4 3 2", "1=1{1} 2=1{1|2} 3=1{1|2} 4=1{2}"},
	{format.HGR, "c made by: hand / p hs 3 2 / 1 2 / c between / 3", "1=1{1} 2=1{1} 3=1{2}"},
	{format.GR, "p ds 4 3 / 1 2 / 2 3 / 3 3", "1=1{1|2} 2=1{1|2|3} 3=1{2|3} 4=1{4}"},
	{
		format.Sets, `# a comment / c (2.5): a, b # another / "x y": "b c" C# / café: 0`,
		"c=2.5{a|b} x y=1{b c|C#} café=1{0}",
	},
	{format.Sets, "1: 2 3 / p hs: 3 / empty:", "1=1{2|3} p hs=1{3} empty=1{}"},
	{
		format.Sets, `t.py::f(x) (3): a.go:12 / g(2):b / h:a.go:12 "q""" / 'i j' ( 4 ) : “k l”`,
		`t.py::f(x)=3{a.go:12} g=2{b} h=1{a.go:12|q"} i j=4{k l}`,
	},
	{format.Pairs, `set,element,cost / café,x,2.5 / b,"y, z",1 / café,x,2.5 / b,x,`, "café=2.5{x} b=1{x|y, z}"},
	{format.Pairs, "t1\tx / t1\ty / t2\ty", "t1=1{x|y} t2=1{y}"},
	{format.Matrix, ",x,y,cost / café,1,,2 / b,yes,TRUE,0.5", "café=2{x} b=0.5{x|y}"},
	{format.Matrix, ";a;b / x;X;0 / y;1;1 / Cost;2,5;3", "a=2.5{x|y} b=3{y}"},
	{
		format.JSON,
		`{"sets": [ / {"name": "café", "cost": 0.1, "elements": ["x", 7]}, / {"name": 2, "elements": []}]}`,
		"café=0.1{x|7} 2=1{}",
	},
	{format.JSON, `{"b": ["y"], / "sets": ["x", "y"]}`, "b=1{y} sets=1{y|x}"},
	{
		format.LP,
		`\ a model / Minimize / obj: 2 a + b / + 0.5 c / Subject To / x: a + b >= 1 / y: - b - c <= -1 / ` +
			`Binary / a b c / End`,
		"a=2{x} b=1{x|y} c=0.5{y}",
	},
	{
		format.LP,
		"MIN 3a + 2b / s.t. / x: 2 a + 2 b => 2 / slack: a + b <= 2 / Bounds / 0 <= a <= 1 / b <= 5 / Generals " +
			"/ a b / END", "a=3{x} b=2{x}",
	},
	{
		format.MPS,
		"* a model / NAME m / ROWS /  N obj /  G x /  L y / COLUMNS /  a obj 2 x 1 /  b obj 1.5 x 1 /  b y -1 / RHS " +
			"/  rhs x 1 y -1 / BOUNDS /  BV bnd a /  BV bnd b / ENDATA", "a=2{x} b=1.5{x|y}",
	},
}

func gzipped(text string) string {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = io.WriteString(writer, text)
	_ = writer.Close()
	return packed.String()
}

func zstdPacked(text string) string {
	packer, _ := zstd.NewWriter(nil)
	return string(packer.EncodeAll([]byte(text), nil))
}

func xzPacked(text string) string {
	var packed bytes.Buffer
	writer, _ := xz.WriterConfig{DictCap: 4096}.NewWriter(&packed)
	_, _ = io.WriteString(writer, text)
	_ = writer.Close()
	return packed.String()
}

func utf16(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
	return func(text string) string {
		encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
		return encoded
	}
}

func replacing(old, replacement string) func(string) string {
	return func(text string) string { return strings.ReplaceAll(text, old, replacement) }
}

var savedForms = map[string]func(string) string{
	"clean":           func(text string) string { return text },
	"BOM":             func(text string) string { return "\ufeff" + text },
	"Ctrl-Z":          func(text string) string { return text + "\x1a" },
	"no last newline": strings.TrimSpace,
	"CRLF":            replacing("\n", "\r\n"),
	"CR":              replacing("\n", "\r"),
	"blank lines":     func(text string) string { return "\n \n" + strings.ReplaceAll(text, "\n", " \t\n\n  ") },
	"Windows-1252":    strings.NewReplacer("é", "\xe9", "“", "\x93", "”", "\x94").Replace,
	"UTF-16LE":        utf16(unicode.LittleEndian, unicode.UseBOM),
	"UTF-16BE bare":   utf16(unicode.BigEndian, unicode.IgnoreBOM),
	"gzip":            gzipped,
	"zstd":            zstdPacked,
	"xz":              xzPacked,
	"gzip with BOM":   func(text string) string { return gzipped("\ufeff" + text) },
}

func TestReadsEachFormatHoweverSaved(t *testing.T) {
	for _, sample := range samples {
		for name, save := range savedForms {
			source := iotest.OneByteReader(strings.NewReader(save(lines(sample.text))))
			file, err := readAsCommand(t.Context(), source, format.Options{})
			if err != nil {
				t.Errorf("%s, %s: %v", sample.text, name, err)
			} else if got := summary(file.Problem); got != sample.want || file.Format != sample.format {
				t.Errorf("%s, %s: read as %s: %s", sample.text, name, file.Format, got)
			}
		}
	}
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                     "found an empty file",
		"# only a comment":     "found an empty file",
		"\x00\x01\x02\x03junk": "binary data",
		"hello world":          `line 1: no format starts with "hello world". Its layout is not known`,
		"2 2 1 1 1 2 1 2":      "fits both orlib and rail",
		"3 2 / 1 1 1 / 2 1 2 / 2 2 3": "line 4: as orlib, expected a set from 1 to 2 for element 3, found 3, " +
			"which is out of range (this format lists the sets of each element",
		"2 3 / 4 5 6 /  / 2 1 2 / 3 1 2": "line 5: as orlib, expected a set from 1 to 3 for element 2, found " +
			"the end of the file",
		"2 3 / 4 -5 6 / 1 1 / 1 2":    `expected the cost of set 2, a number of zero or more, found "-5"`,
		"2 3 / 4 5 6 / 1 1 / 1 2 / 7": "line 5: as orlib, expected the end of the file after the 2 elements",
		"2 3 / 4 5 6 / 1 1 / 1 two":   `line 4: as orlib, expected a set from 1 to 3 for element 2, found "two"`,
		"99999999999 5 / 1": `line 1: expected the number of elements, from 0 to the limit of ` +
			`50000000, found "99999999999"`,
		"p hs 50000001 1 / 1": "line 1: expected the number of vertices, from 0 to the " +
			"limit of 50000000",
		"p hs 3 2 / 1 2":          "line 2: expected edge 2 of 2, found the end of the file",
		"p hs 3 1 / c note / 1 0": "line 3: expected a vertex from 1 to 3 for edge 1, found 0",
		"p hs 3 1 / 1 / 2":        "line 3: expected the end of the file after the 1 edges",
		"p hs 3 1 2 / 1":          "line 1: expected the end of the line, found 2",
		"p ds 3 1 / 1 2 3":        "line 2: expected 2 vertices for edge 1, found 3",
		"p cnf 3 1":               `found a DIMACS formula`,
		"a: x / b (-2): y": `line 2: expected the cost of set "b", a number of zero or more ` +
			`such as 2.5, found "-2", which is negative`,
		"a (NaN): x":                         "which is not finite",
		"a (2,5): x":                         `found "2,5", which is not a number`,
		"a (2: x":                            `found "(2"`,
		"a: x / a: y":                        `line 2: expected a new set, found "a" again`,
		"a: x / b y":                         "line 2: expected \"name: elements\", found no colon",
		"a: x b: y":                          "start each set on a new line",
		"a: x;y":                             "found a semicolon",
		`a: "x`:                              "expected a closing",
		": x":                                "expected a name",
		"a (9007199254740992): x / b: y":     "2^53",
		gzipped("p hs 3 1\n1 2 3\n")[:22]:    "truncated or damaged gzip data",
		zstdPacked("p hs 3 1\n1 2 3\n")[:16]: "damaged zstd data",
		xzPacked("p hs 3 1\n1 2 3\n")[:34]:   "damaged xz data",
	} {
		_, err := readAsCommand(t.Context(), strings.NewReader(strings.TrimSuffix(lines(text), "\n")),
			format.Options{Name: "f"})
		_, ok := errors.AsType[*format.Error](err)
		if !ok || !strings.HasPrefix(err.Error(), "f: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %s", text, err, want)
		}
	}
}

func TestLongInputsCrossChunks(t *testing.T) {
	const edges = 50_000
	var text strings.Builder
	fmt.Fprintf(&text, "p hs 123456 %d\r\nc %s\r\n", edges, strings.Repeat("-", 200_000))
	for edge := range edges {
		fmt.Fprintf(&text, "%d 123456\r\n", edge+1)
	}
	file, err := readAsCommand(t.Context(), strings.NewReader(text.String()), format.Options{})
	if err != nil || len(file.Problem.Elements(123455)) != edges {
		t.Fatalf("error %v", err)
	}
	_, err = readAsCommand(t.Context(), strings.NewReader(text.String()+"1"), format.Options{})
	if located, ok := errors.AsType[*format.Error](err); !ok || located.Line != edges+3 {
		t.Errorf("error %v, want one on line %d", err, edges+3)
	}
}

// endless repeats a text for ever.
type endless string

func (e endless) Read(buffer []byte) (int, error) {
	return copy(buffer, strings.Repeat(string(e), max(len(buffer)/len(e), 1))), nil
}

func TestHeadersAndEndlessInputAllocateLittle(t *testing.T) {
	for name, source := range map[string]io.Reader{
		"numeric header": strings.NewReader("50000000 50000000 1 1 1"),
		"graph header":   strings.NewReader("p ds 50000000 200000000\n1 2"),
		"endless body":   io.MultiReader(strings.NewReader("5 5\n"), endless("1 ")),
		"endless word":   io.MultiReader(strings.NewReader("5 5\n"), endless("1")),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readAsCommand(t.Context(), source, format.Options{})
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || allocated > 64<<20 {
			t.Errorf("%s: error %v after allocating %d bytes", name, err, allocated)
		}
	}
}

func TestReadingEndsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := readAsCommand(ctx, endless("\n"), format.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}
