package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Each program prints its count as the first number after its own words.
var (
	ourCount   = regexp.MustCompile(`count: (\d+)`)
	shdCount   = regexp.MustCompile(`^(\d+)`)
	knuthCount = regexp.MustCompile(`Altogether (\d+)`)
)

// listingRace times programs on one file, and holds their counts against one another.
type listingRace struct {
	*job
	runs  int
	count string
	err   error
}

// time returns the median of some runs. A pattern of nil says that the program writes a file, and prints no count.
func (r *listingRace) time(ctx context.Context, s *solver, count *regexp.Regexp, arguments ...string) time.Duration {
	var times []time.Duration
	for range r.runs {
		printed, used, err := measure(ctx, r.job, s, arguments)
		r.err, times = cmp.Or(r.err, err), append(times, used.Wall)
		if count == nil {
			continue
		}
		match := append(count.FindSubmatch(printed), nil, nil)
		r.count = cmp.Or(r.count, string(match[1]))
		if match[1] == nil || string(match[1]) != r.count {
			r.err = cmp.Or(r.err, fmt.Errorf("%s counts %q, and not %s", s.program, match[1], r.count))
		}
	}
	slices.Sort(times)
	return times[len(times)/2]
}

// unpack writes a problem for minic and, without a header, for the peers. It returns the name of the first.
func (r *listingRace) unpack(path string) (string, error) {
	packed, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	source, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return "", err
	}
	content, err := io.ReadAll(source)
	name, bare := strings.TrimSuffix(filepath.Base(path), ".gz"), content
	if filepath.Ext(name) == ".hgr" {
		_, bare, _ = bytes.Cut(content, []byte("\n"))
	}
	return name, cmp.Or(err, os.WriteFile(r.file(name), content, 0o600), os.WriteFile(r.file(inputFile), bare, 0o600))
}

// compareListing runs minic all beside SHD and DLX1.
func compareListing(ctx context.Context, c *config, scratch string) error {
	const slowPeer = 50 * time.Millisecond
	minic, shd := &solver{name: "minic"}, &solver{program: "shd", peer: true}
	knuth := &solver{program: "sh", peer: true, readsInput: true} // for its count, which is on standard error
	paths, err := filepath.Glob(filepath.Join(c.data, "listing", "*.gz"))
	if err = cmp.Or(err, minic.locate(ctx, scratch), shd.locate(ctx, scratch)); err != nil {
		return err
	}
	out, ratios := &table{out: os.Stdout}, map[string][]float64{}
	out.header("file", "covers", "task", "minic, s", "peer, s", "ratio")
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return !c.match.MatchString(path) }) {
		r := &listingRace{job: &job{scratch: scratch, limit: c.limit}, runs: c.runs}
		name, err := r.unpack(path)
		ours := []string{"all", name, "--irredundant", "--quiet", "--threads", "1"}
		row := func(task string, own, peer time.Duration) {
			ratio := peer.Seconds() / own.Seconds()
			out.row([]string{
				name, r.count, task, significant(own.Seconds()), significant(peer.Seconds()), significant(ratio),
			})
			if peer > slowPeer {
				ratios[task] = append(ratios[task], ratio)
			}
		}
		counted := r.time(ctx, minic, ourCount, append(ours, "--count")...)
		if filepath.Ext(name) == ".dlx" {
			row("count exact", counted, r.time(ctx, knuth, knuthCount, "-c", "dlx1 2>&1"))
		} else {
			row("count", counted,
				min(r.time(ctx, shd, shdCount, "0", inputFile), r.time(ctx, shd, shdCount, "D", inputFile)))
			row("write", r.time(ctx, minic, nil, append(ours, "-o", "covers")...),
				min(r.time(ctx, shd, nil, "0", inputFile, "covers"), r.time(ctx, shd, nil, "D", inputFile, "covers")))
		}
		if err = cmp.Or(err, r.err); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	for _, task := range slices.Sorted(maps.Keys(ratios)) {
		fmt.Printf("\nTo %s, where the peer takes over %v: %s times as fast, and at least %s.", task, slowPeer,
			significant(geometricMean(ratios[task])), significant(slices.Min(ratios[task])))
	}
	fmt.Println()
	return nil
}
