package coverage

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// Cobertura reads the Cobertura XML of one test after another.
//
// A file names only the branches that its test missed. So which it took is known only
// once all are read: those that some other test missed, and any that none did.
type Cobertura struct {
	Branches bool
	forks    map[place]*fork
	order    []place
}

type place struct {
	file string
	line int
}

// fork is a line with branches.
type fork struct {
	count  int
	known  []string // the branches that some test missed
	visits []visit
}

type visit struct {
	test   int32
	missed []string
}

// Read adds the lines that ran. It also reads the XML of JaCoCo.
func (c *Cobertura) Read(source io.Reader, test int32, add func(element string) error) error {
	file, java := "", jacoco{branches: c.Branches, add: add}
	root, err := eachElement(source, func(_ *xml.Decoder, start xml.StartElement) error {
		attribute := func(name string) string {
			if at := slices.IndexFunc(start.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); at >= 0 {
				return start.Attr[at].Value
			}
			return ""
		}
		java.isJaCoCo = java.isJaCoCo || start.Name.Local == "report"
		if java.isJaCoCo {
			return java.visit(start.Name.Local, attribute)
		}
		if start.Name.Local == "class" {
			file = attribute("filename")
		}
		if start.Name.Local != "line" {
			return nil
		}
		line, errLine := strconv.Atoi(attribute("number"))
		hits, errHits := strconv.ParseFloat(attribute("hits"), 64)
		if errLine != nil || errHits != nil || file == "" {
			return errNotCobertura
		}
		if conditions := attribute("condition-coverage"); c.Branches && conditions != "" {
			if err := c.noteFork(place{file, line}, test, conditions, attribute("missing-branches")); err != nil {
				return err
			}
		}
		if hits > 0 {
			return add(lineName(file, line))
		}
		return nil
	})
	if err == nil && root != "coverage" && root != "report" {
		return errNotCobertura
	}
	return err
}

var errNotCobertura = errors.New(
	"expected Cobertura XML, whose lines have a number and hits, or that of JaCoCo; have the tool write that, or lcov")

func (c *Cobertura) noteFork(at place, test int32, conditions, missing string) error {
	var taken, count int
	_, counts, _ := strings.Cut(conditions, "(")
	missed := strings.FieldsFunc(missing, func(r rune) bool { return r == ',' })
	if _, err := fmt.Sscanf(counts, "%d/%d", &taken, &count); err != nil || len(missed) != count-taken && taken > 0 {
		return fmt.Errorf(
			"%s: the file counts the branches that were taken, but does not say which; --branches needs lcov here",
			lineName(at.file, at.line))
	}
	if c.forks[at] == nil {
		if c.forks == nil {
			c.forks = map[place]*fork{}
		}
		c.forks[at], c.order = &fork{count: count}, append(c.order, at)
	}
	f := c.forks[at]
	for _, branch := range missed {
		if !slices.Contains(f.known, branch) {
			f.known = append(f.known, branch)
		}
	}
	if taken > 0 {
		f.visits = append(f.visits, visit{test, missed})
	}
	return nil
}

// EachBranch hands add the branches that each test took, and reports whether any line had branches.
func (c *Cobertura) EachBranch(add func(test int32, element string) error) (saw bool, err error) {
	for _, at := range c.order {
		f := c.forks[at]
		if len(f.known) < f.count {
			f.known = append(f.known, "that all take")
		}
		for _, v := range f.visits {
			for _, branch := range f.known {
				if err == nil && !slices.Contains(v.missed, branch) {
					err = add(v.test, branchName(at.file, at.line, branch))
				}
			}
		}
	}
	return len(c.order) > 0, err
}
