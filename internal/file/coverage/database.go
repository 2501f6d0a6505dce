package coverage

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"path"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/sqlite"
)

// ReadDatabase reads coverage.py's own file, which alone says which test takes which arc from line to line.
func ReadDatabase(whole []byte, branches bool, add func(test, element string) error) (Suite, error) {
	const id, first, second, third, fourth = 0, 1, 2, 3, 4 // the columns
	d, err := sqlite.Open(whole)
	if err != nil {
		return Suite{}, err
	}
	files, contexts, c := map[int64]string{}, map[int64]string{}, &credits{add: add}
	for table, names := range map[string]map[int64]string{"file": files, "context": contexts} {
		if err := d.Each(table, func(row sqlite.Row) error {
			names[row.Int(id)] = row.Text(second)
			return nil
		}); err != nil {
			return Suite{}, fmt.Errorf("expected the database of coverage.py: %w", err)
		}
	}
	hasArcs, ownFiles := false, testFiles(contexts)
	credit := func(row sqlite.Row, name func(file string) string) {
		if file := strings.ReplaceAll(files[row.Int(first)], `\`, "/"); !ownFiles[path.Base(file)] {
			c.credit(contexts[row.Int(second)], name(file))
		}
	}
	creditLine := func(row sqlite.Row,
		line int) {
		credit(row, func(file string) string { return lineName(file, line) })
	}
	err = cmp.Or(d.Each("line_bits", func(row sqlite.Row) error {
		for at, marks := range []byte(row.Text(third)) {
			for ; marks != 0; marks &= marks - 1 {
				creditLine(row, 8*at+bits.TrailingZeros8(marks))
			}
		}
		return c.err
	}), d.Each("arc", func(row sqlite.Row) error {
		from, to := int(row.Int(third)), int(row.Int(fourth)) // a negative one is a function's entry or exit
		hasArcs = true
		for _, line := range []int{from, to} {
			if line > 0 {
				creditLine(row, line)
			}
		}
		if branches && from > 0 {
			credit(row, func(file string) string { return branchName(file, from, strconv.Itoa(to)) })
		}
		return c.err
	}))
	if branches && !hasArcs {
		err = cmp.Or(err, errors.New("--branches needs arcs, and this run has none; record it with --cov-branch"))
	}
	suite, fault := c.finish()
	if branches {
		suite.Elements = "lines and branches"
	}
	return suite, cmp.Or(err, fault)
}

// testFiles returns the names of the files that pytest's tests stand in. With their lines, every test would be needed.
func testFiles(contexts map[int64]string) map[string]bool {
	names := map[string]bool{}
	for _, context := range contexts {
		if file, _, isOfPytest := strings.Cut(context, "::"); isOfPytest {
			names[path.Base(file)] = true
		}
	}
	return names
}

// credits passes on what coverage.py's contexts cover.
type credits struct {
	add      func(test, element string) error
	err      error
	firstOf  map[string]string // by element, until one has a second test
	isShared bool
	tests    map[string]bool
}

func (c *credits) credit(context, element string) {
	// pytest-cov adds the phase. What runs outside all tests has no name.
	for _, phase := range []string{"|setup", "|run", "|teardown"} {
		context = strings.TrimSuffix(context, phase)
	}
	if context == "" {
		return
	}
	if c.tests == nil {
		c.tests, c.firstOf = map[string]bool{}, map[string]string{}
	}
	if !c.isShared {
		c.firstOf[element] = cmp.Or(c.firstOf[element], context)
		c.isShared = c.firstOf[element] != context
	}
	c.tests[context], c.err = true, cmp.Or(c.err, c.add(context, element))
}

func (c *credits) finish() (Suite, error) {
	suite := Suite{Elements: "lines"}
	if len(c.tests) == 0 {
		return suite, errors.New("found coverage with no tests' names; run 'pytest --cov --cov-context=test', and " +
			"then 'coverage json --show-contexts'")
	}
	if len(c.tests) > 1 && !c.isShared {
		suite.Warnings = []string{"no line has two tests. From Python 3.14, coverage.py credits a line only to the " +
			"first test that runs it, so that more tests are kept than are needed; record again with " +
			"COVERAGE_CORE=ctrace"}
	}
	return suite, c.err
}
