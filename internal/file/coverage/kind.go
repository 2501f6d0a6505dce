// Package coverage reads what test tools write: what each test covers, which mutants it kills, and how long it takes.
package coverage

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// Kind is the kind of a file.
type Kind string

// The kinds, as messages name them.
const (
	Plain     Kind = "a list of elements"
	GoProfile Kind = "a Go cover profile"
	LcovFile  Kind = "an lcov file"
	XML       Kind = "XML"
	JSON      Kind = "JSON"
)

// KindOf tells a file by its first line that is no comment.
func KindOf(firstLine string) Kind {
	starts := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(firstLine, prefix) })
	}
	switch {
	case slices.Contains([]string{"mode: set", "mode: count", "mode: atomic"}, firstLine):
		return GoProfile
	case starts("TN:", "SF:"):
		return LcovFile
	case starts("<?xml", "<coverage", "<!DOCTYPE", "<report", "<testsuite"):
		return XML
	case starts(`{"`) || firstLine == "{":
		return JSON
	}
	return Plain
}

// ErrOneRun means that a file has no coverage by test.
var ErrOneRun = errors.New("found the coverage of one run; put a file for each test in a folder, and give the folder")

// ExplainBinary adds, to the error for a binary file, the step that makes text of it, if its name or its size tells
// what it is.
func ExplainBinary(err error, name string, size int64) error {
	switch {
	case strings.HasPrefix(name, "covmeta.") || strings.HasPrefix(name, "covcounters."):
		return fmt.Errorf(
			"%w, as in a GOCOVERDIR; convert each test's folder with 'go tool covdata textfmt -i=FOLDER -o "+
				"coverage/TEST'", err)
	case size > 0 && size%64 == 0:
		return fmt.Errorf("%w; if it is a map of afl-showmap, run that again without -b, which writes text", err)
	}
	return err
}

// newDecoder reads XML whose text is UTF-8 already, whatever it declares.
func newDecoder(source io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(source)
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	return decoder
}

// eachElement hands visit the start of each element, and returns the name of the first.
func eachElement(
	source io.Reader, visit func(decoder *xml.Decoder, start xml.StartElement) error,
) (root string, _ error) {
	for decoder := newDecoder(source); ; {
		token, err := decoder.Token()
		if start, starts := token.(xml.StartElement); starts {
			root, err = cmp.Or(root, start.Name.Local), visit(decoder, start)
		}
		if errors.Is(err, io.EOF) {
			return root, nil
		} else if err != nil {
			return root, err
		}
	}
}

func lineName(file string, line int) string { return file + ":" + strconv.Itoa(line) }

func branchName(file string, line int, branch string) string {
	return lineName(file, line) + " branch " + branch
}
