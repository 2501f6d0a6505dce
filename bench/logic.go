package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"
)

// slowEspresso divides the functions on which minimising counts from those on which starting a process does.
const slowEspresso = 100 * time.Millisecond

// minimised is a run on a PLA.
type minimised struct {
	usage
	terms  int // -1 if it printed none
	proved bool
}

var termsLine = regexp.MustCompile(`(?m)^\.p (\d+)$`)

// minimise returns the median run of a program on a PLA. Each program checks its own result.
func (j *job) minimise(ctx context.Context, s *solver, runs int, arguments ...string) (minimised, error) {
	var results []minimised
	for len(results) < runs && (len(results) == 0 || results[0].Wall < time.Second) {
		printed, used, err := measure(ctx, j, s, append(arguments, j.path))
		if err != nil {
			return minimised{}, err
		}
		result := minimised{usage: used, terms: -1}
		if match := termsLine.FindSubmatch(printed); match != nil {
			result.terms, _ = strconv.Atoi(string(match[1]))
			result.proved = s.peer || bytes.Contains(printed, []byte("status: optimal"))
		}
		results = append(results, result)
	}
	slices.SortFunc(results, func(a, b minimised) int { return cmp.Compare(a.Wall, b.Wall) })
	return results[len(results)/2], nil
}

func (m minimised) cells() (terms, seconds string) {
	switch {
	case m.terms < 0:
		return "-", "-"
	case !m.proved:
		return fmt.Sprintf("(%d)", m.terms), significant(m.Wall.Seconds())
	}
	return strconv.Itoa(m.terms), significant(m.Wall.Seconds())
}

// logicTally adds up the comparison with espresso.
type logicTally struct {
	slow, quick         []float64 // espresso's time over minic's
	unfinished, rescued int
	differing, longer   []string
	peakBytes           int64
}

// compareLogic runs minic logic beside espresso's exact mode and its heuristic.
func compareLogic(ctx context.Context, c *config, scratch string) error {
	records, err := readRecords(filepath.Join(c.data, "pla.tsv"), "file")
	if err != nil {
		return err
	}
	minic, espresso := &solver{name: "minic"}, &solver{program: "espresso", peer: true}
	if err := cmp.Or(minic.locate(ctx, scratch), espresso.locate(ctx, scratch)); err != nil {
		return err
	}
	out, tally := &table{out: os.Stdout}, new(logicTally)
	out.header("file", "minic terms", "s", "MB", "espresso -Dexact terms", "s", "ratio", "espresso terms")
	for _, record := range records {
		if !c.match.MatchString(record[0]) {
			continue
		}
		j := &job{entry: entry{file: record[0]}, scratch: scratch, limit: c.limit}
		j.path, err = filepath.Abs(filepath.Join(c.data, record[0]))
		if err != nil {
			return err
		}
		ours, errOurs := j.minimise(ctx, minic, c.runs, "logic", "--quiet", "--threads", "1", "--time-limit",
			c.limit.String())
		exact, errExact := j.minimise(ctx, espresso, c.runs, "-Dexact")
		heuristic, errHeuristic := j.minimise(ctx, espresso, 1)
		if err := cmp.Or(errOurs, errExact, errHeuristic); err != nil {
			return fmt.Errorf("%s: %w", record[0], err)
		}
		ourTerms, ourSeconds := ours.cells()
		exactTerms, exactSeconds := exact.cells()
		heuristicTerms, _ := heuristic.cells()
		out.row([]string{
			j.name(), ourTerms, ourSeconds, megabytes(ours.PeakBytes), exactTerms, exactSeconds, tally.add(j.name(),
				ours, exact, heuristic), heuristicTerms,
		})
	}
	tally.print(c.limit)
	return nil
}

// add returns the ratio of the times.
func (t *logicTally) add(name string, ours, exact, heuristic minimised) string {
	t.peakBytes = max(t.peakBytes, ours.PeakBytes)
	if ours.terms < 0 || heuristic.terms >= 0 && ours.terms > heuristic.terms {
		t.longer = append(t.longer, name)
	}
	if !exact.proved {
		t.unfinished++
		if ours.proved {
			t.rescued++
		}
		return "-"
	}
	if !ours.proved || ours.terms != exact.terms {
		t.differing = append(t.differing, name)
	}
	ratio := exact.Wall.Seconds() / ours.Wall.Seconds()
	if exact.Wall > slowEspresso {
		t.slow = append(t.slow, ratio)
	} else {
		t.quick = append(t.quick, ratio)
	}
	return significant(ratio)
}

func (t *logicTally) print(limit time.Duration) {
	fmt.Println()
	for i, ratios := range [][]float64{t.slow, t.quick} {
		if len(ratios) > 0 {
			fmt.Printf(
				"Where espresso -Dexact takes %s %v, %d functions, the ratio has geometric mean %s, lowest %s.\n",
				[]string{"over", "at most"}[i], slowEspresso, len(ratios), significant(geometricMean(ratios)),
				significant(slices.Min(ratios)))
		}
	}
	fmt.Printf("Of the %d that it does not finish, minic proves %d within %v. Its peak memory is %s MB.\n",
		t.unfinished, t.rescued, limit, megabytes(t.peakBytes))
	fmt.Printf("The minima differ on %v. minic has more terms than espresso's heuristic on %v.\n",
		t.differing, t.longer)
}
