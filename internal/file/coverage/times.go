package coverage

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
)

// Timed is a test that has run.
type Timed struct {
	Scope, Name string // the first is its class, module or package
	Seconds     float64
	Failed      bool
}

// TestKey returns a test's name with what tools spell differently made the same, so that
// "tests/test_a.py::TestB::test_c" and "tests.test_a.TestB.test_c" meet. Parameters in brackets stay as they are.
func TestKey(name string) string {
	if open := strings.IndexByte(name, '['); open > 0 {
		return TestKey(name[:open]) + name[open:]
	}
	return strings.Join(strings.FieldsFunc(strings.Replace(name, ".py::", "::", 1), func(r rune) bool {
		return r == '_' || strings.ContainsRune(`./\:# `, r)
	}), ".")
}

// Keys returns what the test's set may be called: with its whole scope first, and then with less and less.
func (t Timed) Keys() (keys []string) {
	for scope := TestKey(t.Scope); scope != ""; _, scope, _ = strings.Cut(scope, ".") {
		keys = append(keys, scope+"."+TestKey(t.Name))
	}
	return append(keys, TestKey(t.Name))
}

// ReadTimes reads JUnit XML, or the JSON lines of "go test -json".
func ReadTimes(source io.Reader, kind Kind, visit func(Timed)) error {
	if kind == XML {
		return readJUnit(source, visit)
	}
	lines, isParallel := text.NewLines(source), map[[2]string]bool{}
	return lines.Each(func(number int, line string) error {
		var event struct {
			Action, Package, Test string
			Elapsed               float64
		}
		if line[0] != '{' { // the go command mixes in messages of its own
			return nil
		}
		if err := json.Unmarshal([]byte(line), &event); err != nil {
			return fmt.Errorf("line %d: expected an event of 'go test -json': %w", number, err)
		}
		if event.Test != "" && slices.Contains([]string{"pass", "fail", "skip"}, event.Action) {
			visit(Timed{Scope: event.Package, Name: event.Test, Seconds: event.Elapsed, Failed: event.Action == "fail"})
			// A parallel subtest runs after its parent has returned.
			for name := event.Test; isParallel[[2]string{event.Package, name}] && strings.Contains(name, "/"); {
				name = name[:strings.LastIndexByte(name, '/')]
				visit(Timed{Scope: event.Package, Name: name, Seconds: event.Elapsed})
			}
		}
		if event.Action == "pause" {
			isParallel[[2]string{event.Package, event.Test}] = true
		}
		return nil
	})
}

func readJUnit(source io.Reader, visit func(Timed)) error {
	root, err := eachElement(source, func(decoder *xml.Decoder, start xml.StartElement) error {
		var test struct {
			Class   string    `xml:"classname,attr"`
			Name    string    `xml:"name,attr"`
			Time    string    `xml:"time,attr"`
			Failure *struct{} `xml:"failure"`
			Error   *struct{} `xml:"error"`
		}
		if start.Name.Local != "testcase" {
			return nil
		} else if err := decoder.DecodeElement(&test, &start); err != nil {
			return err
		}
		if strings.Contains(test.Time, ".") { // Maven writes 1,234.5, and some locales 0,5
			test.Time = strings.ReplaceAll(test.Time, ",", "")
		}
		seconds, err := strconv.ParseFloat(strings.Replace(cmp.Or(test.Time, "0"), ",", ".", 1), 64)
		if err != nil {
			return fmt.Errorf("expected the time of test %q, in seconds, found %s", test.Name, text.Excerpt(test.Time))
		}
		hasFailed := test.Failure != nil || test.Error != nil
		visit(Timed{Scope: test.Class, Name: test.Name, Seconds: seconds, Failed: hasFailed})
		return nil
	})
	if err == nil && !strings.HasPrefix(root, "testsuite") {
		return fmt.Errorf("expected JUnit XML, which starts with <testsuites>, found <%s>", root)
	}
	return err
}
