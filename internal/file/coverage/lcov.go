package coverage

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
)

// Lcov reads the lines of an lcov file, and adds the lines that ran. Functions and totals are left aside.
type Lcov struct {
	Branches *Branches // if not nil, also add the branches that were taken
	Add      func(element string) error
	Test     func(name string) // if not nil, is told of each test's records

	Name   string // of the current test
	source string // of the open record
}

// ReadLine takes a line that is not blank.
func (l *Lcov) ReadLine(line string) error {
	switch key, value, hasValue := strings.Cut(line, ":"); {
	case line == "end_of_record":
		if l.Branches != nil {
			l.Branches.endFile(l.source)
		}
		l.source = ""
	case key == "TN":
		l.Name = strings.TrimSpace(value)
	case key == "SF":
		l.source = strings.TrimSpace(value)
		if l.Test != nil {
			l.Test(l.Name)
		}
	case key == "DA":
		number, rest, _ := strings.Cut(value, ",")
		count, _, _ := strings.Cut(rest, ",")
		return l.addIfRun(line, `"DA:line,count"`, number, "", count)
	case key == "BRDA" && l.Branches != nil:
		number, rest, _ := strings.Cut(value, ",")
		last := strings.LastIndexByte(rest, ',') // a branch may be named by an expression with commas
		l.Branches.list(number + "," + rest[:max(last, 0)])
		return l.addIfRun(line, `"BRDA:line,block,branch,count"`, number, cmp.Or(rest[:max(last, 0)], "0"),
			strings.Replace(rest[last+1:], "-", "0", 1))
	case line[0] != '#' && (!hasValue || key != strings.ToUpper(key)):
		return fmt.Errorf(`expected an lcov line such as "DA:12,1", found %s`, text.Excerpt(line))
	}
	return nil
}

func (l *Lcov) addIfRun(line, form, number, branch, count string) error {
	place, errPlace := strconv.Atoi(strings.TrimSpace(number))
	times, errTimes := strconv.ParseFloat(strings.TrimSpace(count), 64)
	switch {
	case errPlace != nil || errTimes != nil || l.source == "":
		return fmt.Errorf(`expected %s after "SF:file", found %s`, form, text.Excerpt(line))
	case !(times > 0):
		return nil
	case branch != "":
		return l.Add(branchName(l.source, place, branch))
	}
	return l.Add(lineName(l.source, place))
}

// End fails if the file was cut short.
func (l *Lcov) End() error {
	if l.source != "" {
		return errors.New(`expected "end_of_record", found the end of the file`)
	}
	return nil
}
