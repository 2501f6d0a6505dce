package format

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/minic-solver/minic/internal/file/coverage"
	"github.com/minic-solver/minic/internal/problem/model"
)

// readCoverage reads one file that says what each of many tests covers.
func (r *reader) readCoverage(ctx context.Context) (*model.Problem, error) {
	head, err := r.head()
	if err != nil {
		return nil, err
	} else if isJSON(head) {
		return r.readJSON(ctx)
	}
	var result relation
	lcov := &coverage.Lcov{Branches: r.newBranches()}
	lcov.Test = func(name string) { result.sets.Intern(name) }
	lcov.Add = func(element string) error { return result.addNamed(lcov.Name, element) }
	if err := cmp.Or(r.eachLine(func(_ int, line string) error { return lcov.ReadLine(line) }),
		lcov.End()); err != nil {
		return nil, err
	}
	if _, unnamed := result.sets.Find(""); result.sets.Len() < 2 {
		return nil, coverage.ErrOneRun
	} else if unnamed {
		return nil, errors.New(
			`expected a test's name before every record, as "TN:test_login", found records with none`)
	}
	r.account.sets, r.account.elements = "tests", "lines"
	if r.Branches {
		r.account.elements = "lines and branches"
		r.warnOfBranches(lcov.Branches)
	}
	return result.build()
}

// newBranches returns nil unless branches count.
func (r *reader) newBranches() *coverage.Branches {
	if !r.Branches {
		return nil
	}
	return new(coverage.Branches)
}

func (r *reader) warnOfBranches(branches *coverage.Branches) {
	if !branches.Saw {
		r.warn("--branches changes nothing, since the coverage has none")
	}
	if branches.Unsteady != "" {
		r.warn("the runs list different branches for %q, as c8 does, so they cannot be compared; leave out "+
			"--branches, or record with nyc", branches.Unsteady)
	}
}

// readReport reads coverage.py's contexts, or a mutation report.
func (r *reader) readReport(whole []byte) (*model.Problem, error) {
	var result relation
	report, err := coverage.ReadSuite(whole, r.Branches, func(test string) { result.sets.Intern(test) },
		result.addNamed)
	if err != nil {
		return nil, err
	}
	r.Format, r.warnings = Coverage, append(r.warnings, report.Warnings...)
	r.account.sets, r.account.elements = "tests", report.Elements
	return result.build()
}

// readDatabase reads coverage.py's own file.
func (r *reader) readDatabase() (*model.Problem, error) {
	const mostBytes = 2<<30 - 1
	whole, err := io.ReadAll(io.LimitReader(r.database, mostBytes))
	if err != nil {
		return nil, err
	}
	var result relation
	report, err := coverage.ReadDatabase(whole, r.Branches, result.addNamed)
	if err != nil {
		return nil, err
	}
	r.Format, r.warnings = Coverage, append(r.warnings, report.Warnings...)
	r.account.sets, r.account.elements = "tests", report.Elements
	return result.build()
}
