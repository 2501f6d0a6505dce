package coverage

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
)

// report is the JSON of coverage.py or Istanbul, or a mutation report in Stryker's schema. Both have an object of
// files.
type report struct {
	SchemaVersion json.RawMessage
	Files         map[string]struct {
		ExecutedLines    []int    `json:"executed_lines"`
		ExecutedBranches [][2]int `json:"executed_branches"`
		Contexts         map[int][]string
		Mutants          []mutant
	}
	TestFiles map[string]struct {
		Tests []struct {
			ID   any
			Name string
		}
	}
}

type mutant struct {
	ID       any
	Status   string
	KilledBy []any
}

// IsReport reports whether the keys of an object, in lower case, are those of such a report.
func IsReport(keys []string) bool {
	has := func(key string) bool { return slices.Contains(keys, key) }
	return has("files") && (has("meta") && has("totals") || has("schemaversion") || has("meta") && len(keys) == 2)
}

func decode(whole []byte) (*report, error) {
	r := new(report)
	if err := json.Unmarshal(whole, r); err != nil || r.Files == nil {
		return nil, errors.Join(
			errors.New("expected the JSON of coverage.py, or a mutation report; other tools can write lcov"), err)
	}
	return r, nil
}

func inOrder[K cmp.Ordered, V any](m map[K]V) []K { return slices.Sorted(maps.Keys(m)) }

// ReadRun adds what the JSON of one test has, from coverage.py or Istanbul. With nil, it adds no branches.
func ReadRun(source io.Reader, branches *Branches, add func(element string) error) error {
	whole, err := io.ReadAll(source)
	if err != nil {
		return err
	}
	if files := decodeIstanbul(whole); files != nil {
		for _, name := range inOrder(files) {
			err = cmp.Or(err, new(files[name]).read(name, branches, add))
		}
		return err
	}
	r, err := decode(whole)
	if err != nil {
		return err
	} else if r.SchemaVersion != nil {
		return errors.New("expected the coverage of one test, found a mutation report; give that file itself")
	}
	for _, file := range inOrder(r.Files) {
		for _, line := range r.Files[file].ExecutedLines {
			err = cmp.Or(err, add(lineName(file, line)))
		}
		for _, branch := range r.Files[file].ExecutedBranches {
			if branches != nil {
				branches.Saw = true
				err = cmp.Or(err, add(branchName(file, branch[0], strconv.Itoa(branch[1]))))
			}
		}
	}
	return err
}

// Suite is what ReadSuite says of a report.
type Suite struct {
	Elements string // what they are
	Warnings []string
}

// ReadSuite reads a report of many tests. It names each test before, or as, it adds what that covers.
func ReadSuite(
	whole []byte, branches bool, test func(name string), add func(test, element string) error,
) (Suite, error) {
	r, err := decode(whole)
	switch {
	case err != nil:
		return Suite{}, err
	case branches:
		return Suite{}, errors.New(
			"--branches needs a file for each test, or coverage.py's own file .coverage, since this report does " +
				"not say which test takes a branch")
	case r.SchemaVersion != nil:
		return r.readMutants(test, add)
	}
	c := &credits{add: add}
	for _, file := range inOrder(r.Files) {
		contexts := r.Files[file].Contexts
		for _, line := range inOrder(contexts) {
			for _, context := range contexts[line] {
				c.credit(context, lineName(file, line))
			}
		}
	}
	return c.finish()
}

func (r *report) readMutants(test func(name string), add func(test, element string) error) (Suite, error) {
	suite, nameOf, taken := Suite{Elements: "killed mutants"}, map[string]string{}, map[string]bool{}
	for _, file := range inOrder(r.TestFiles) {
		for _, t := range r.TestFiles[file].Tests {
			id := fmt.Sprint(t.ID)
			name := cmp.Or(t.Name, id)
			for taken[name] {
				name += " (" + id + ")"
			}
			nameOf[id], taken[name] = name, true
			test(name)
		}
	}
	var err error
	killed, mostKillers, unattributed := 0, 0, 0
	for _, file := range inOrder(r.Files) {
		for _, m := range r.Files[file].Mutants {
			if len(m.KilledBy) == 0 && (m.Status == "Killed" || m.Status == "Timeout") {
				unattributed++
			}
			for _, killer := range m.KilledBy {
				killed, mostKillers = killed+1, max(mostKillers, len(m.KilledBy))
				err = cmp.Or(err,
					add(cmp.Or(nameOf[fmt.Sprint(killer)], fmt.Sprint(killer)), fmt.Sprint(file, " mutant ", m.ID)))
			}
		}
	}
	if killed == 0 {
		return suite, errors.New(
			`found a mutation report in which no mutant has "killedBy"; run Stryker with --coverageAnalysis ` +
				`perTest --disableBail`)
	}
	if mostKillers == 1 {
		suite.Warnings = append(suite.Warnings,
			"no mutant names a second test that kills it; run Stryker with --disableBail, or more tests are kept "+
				"than are needed")
	}
	if unattributed > 0 {
		suite.Warnings = append(suite.Warnings,
			fmt.Sprintf("left out %d mutants that were caught, but name no test", unattributed))
	}
	return suite, err
}
