package coverage

import (
	"errors"
	"fmt"
	"path"
	"strconv"
)

// jacoco reads the XML of one test. A line has run if any of its instructions has.
type jacoco struct {
	isJaCoCo, branches bool
	add                func(element string) error
	folder, file       string
}

func (j *jacoco) visit(element string, attribute func(name string) string) error {
	switch element {
	case "package":
		j.folder = attribute("name")
	case "sourcefile":
		j.file = path.Join(j.folder, attribute("name"))
	case "line":
		return j.readLine(attribute)
	}
	return nil
}

func (j *jacoco) readLine(attribute func(name string) string) error {
	line, errLine := strconv.Atoi(attribute("nr"))
	covered, errCovered := strconv.Atoi(attribute("ci"))
	switch taken := attribute("cb"); {
	case errLine != nil || errCovered != nil || j.file == "":
		return errors.New(`expected the XML of JaCoCo, whose lines have "nr" and "ci"`)
	case j.branches && taken != "" && taken != "0":
		return fmt.Errorf("%s: JaCoCo counts the branches that were taken, but does not say which; leave out "+
			"--branches",
			lineName(j.file, line))
	case covered > 0:
		return j.add(lineName(j.file, line))
	}
	return nil
}
