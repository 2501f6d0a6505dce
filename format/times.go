package format

import (
	"path"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/coverage"
	"github.com/minic-solver/minic/internal/problem/model"
)

// readTimes takes each test's time from JUnit XML or from "go test -json". A set may have any of the usual spellings of
// its test's name.
func (c *costList) readTimes(source *reader, kind coverage.Kind) error {
	sets, seconds := map[string]int{}, make([]float64, c.sets.Len())
	for set := range c.sets.Len() {
		for _, name := range []string{c.sets.At(set), strings.TrimSuffix(c.sets.At(set), path.Ext(c.sets.At(set)))} {
			key := coverage.TestKey(name)
			if other, taken := sets[key]; taken && other != set {
				sets[key] = -1
			} else if name == c.sets.At(set) || c.stems != nil {
				sets[key] = set
			}
		}
	}
	var failed, repeated []string
	scopes := map[int]string{}
	err := coverage.ReadTimes(source.input, kind, func(test coverage.Timed) {
		for _, key := range test.Keys() {
			if set, found := sets[key]; found && set >= 0 {
				// Tests of one name in several classes or packages all run when that name is chosen.
				seconds[set], c.line[set] = seconds[set]+test.Seconds, 1
				if scope, isSeen := scopes[set]; isSeen && scope != test.Scope {
					repeated = append(repeated, c.sets.At(set))
				}
				scopes[set] = test.Scope
				if test.Failed {
					failed = append(failed, c.sets.At(set))
				}
				return
			}
		}
	})
	for set := 0; set < len(seconds) && err == nil; set++ {
		c.costs[set], err = parseCost(c.sets.At(set), strconv.FormatFloat(seconds[set], 'f', 6, 64))
	}
	if repeated != nil {
		source.warn("added up the times of %s, which stand in several packages or classes; if the coverage is of "+
			"only one, name its file for the package too", model.ListSome(repeated, len(repeated)))
	}
	if failed != nil {
		source.warn("these tests failed, and may be chosen all the same: %s", model.ListSome(failed, len(failed)))
	}
	return err
}
