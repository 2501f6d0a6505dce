// Command bench runs minic and its peers side by side, as whole processes, on
// one class of a benchmark suite. It verifies every cover, and prints times,
// ratios and peak memory as a Markdown table.
//
//	go run ./bench -data FOLDER -class weighted
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

type config struct {
	data, class string
	match       *regexp.Regexp
	solvers     []string
	limit       time.Duration
	runs        int
	shuffle     uint64
	generate    string
	scale       float64
	anytime     bool
	plot        string
	project     string
	differ      uint64
	cliffs      bool
	changes     bool
	proofs      bool
	baseline    string
	rows        string
}

func main() {
	if len(os.Args) > 1 && os.Args[1] == measureArgument {
		os.Exit(measureChild(os.Args[2:]))
	}
	if err := execute(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parseFlags() (*config, error) {
	c := new(config)
	flag.StringVar(&c.data, "data", "", "the `folder` that holds suite.tsv")
	flag.StringVar(&c.class, "class", "weighted",
		"the classes of suite.tsv to run, between commas; or all; or pla, questions or rules, for the file of that "+
			"name; or listing, for that folder")
	match := flag.String("match", "", "run only the files whose names match this `regexp`")
	solvers := flag.String("solvers", "", "what to run, between commas, from "+strings.Join(solverNames(), ", ")+
		" (default minic and the peers on PATH); ratios are to the first")
	flag.DurationVar(&c.limit, "limit", time.Minute, "the time limit of a run")
	flag.IntVar(&c.runs, "runs", 1, "take the median of so many runs; with -anytime, each has its own seed")
	flag.Uint64Var(&c.shuffle, "shuffle", 0, "if not 0, shuffle each problem's sets and elements with this `seed`")
	flag.BoolVar(&c.anytime, "anytime", false, "compare the costs at the time limit, beside the heuristic peers")
	flag.StringVar(&c.plot, "plot", "",
		"in place of the table, draw cost and bound against time, up to the limit, in this SVG `file`; it "+
			"implies -anytime")
	flag.StringVar(&c.generate, "generate", "",
		"only write a problem of this `kind` to standard output: crew, corpus, graph, triples or reserve; "+
			"-shuffle is its seed")
	flag.Float64Var(&c.scale, "scale", 1, "the generated problem's share of its full size")
	flag.StringVar(&c.project, "project", "",
		"only measure the tasks of the search for this problem `file`, and simulate large clusters on them")
	flag.Uint64Var(&c.differ, "differ", 0,
		"only test `N` random problems against a peer: -solvers cbc or highs; -shuffle is the first seed; with "+
			"-class questions or rules, the peer gets -limit for each; with -class proofs, the peer is VeriPB")
	flag.BoolVar(&c.cliffs, "cliffs", false,
		"only sweep generated families, and list where a peer wins or the time jumps; -shuffle is the seed")
	flag.BoolVar(&c.changes, "changes", false,
		"only time each quick file beside two small changes: three elements need two sets, or one may be missed")
	flag.BoolVar(&c.proofs, "proofs", false,
		"only time each quick file with a proof, and VeriPB on that; -solvers minic,scip-exact adds a peer")
	flag.StringVar(&c.baseline, "baseline", "", "the `program` of the solver baseline: another build of minic")
	flag.StringVar(&c.rows, "rows", "",
		"also write each run into this TSV `file`, in place of an earlier one of the same solver and problem")
	flag.Parse()
	if c.data+c.generate+c.project == "" && c.differ == 0 && !c.cliffs || c.runs < 1 || flag.NArg() > 0 {
		flag.Usage()
		return nil, errors.New("expected -data FOLDER, at least one run, and no other arguments")
	}
	c.anytime = c.anytime || c.plot != ""
	if *solvers != "" {
		c.solvers = strings.Split(*solvers, ",")
	}
	var err error
	c.match, err = regexp.Compile(*match)
	return c, err
}

func execute() error {
	c, err := parseFlags()
	if err != nil {
		return err
	}
	if c.generate != "" {
		return generate(os.Stdout, c.generate, c.scale, c.shuffle)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if c.project != "" {
		return project(ctx, c.project)
	}
	scratch, err := os.MkdirTemp("", "minic-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if c.differ > 0 {
		return testDifferentially(ctx, c, scratch)
	}
	if c.cliffs {
		return searchCliffs(ctx, c, scratch)
	}
	if c.class == "listing" {
		return compareListing(ctx, c, scratch)
	}
	if c.class == "pla" {
		return compareLogic(ctx, c, scratch)
	}
	entries, err := readSuite(filepath.Join(c.data, "suite.tsv"), c.class, c.match)
	if err != nil {
		return err
	}
	if c.changes {
		return sweepChanges(ctx, c, entries, scratch)
	}
	if c.proofs {
		return measureProofs(ctx, c, entries, scratch)
	}
	peers := exactPeers()
	if c.anytime {
		peers = heuristicPeers()
	}
	solvers, err := chooseSolvers(ctx, c, peers, scratch)
	if err != nil {
		return err
	}

	if c.plot != "" {
		return drawCharts(ctx, c, entries, solvers, scratch)
	}
	report := newTable(os.Stdout, solvers, c)
	for _, entry := range entries {
		job, err := prepare(ctx, c, entry, scratch)
		if err != nil {
			return err
		}
		outcomes := make([]outcome, len(solvers))
		for i, s := range solvers {
			outcomes[i], err = job.median(ctx, s, c)
			if err != nil {
				return fmt.Errorf("%s on %s: %w", s.name, entry.file, err)
			}
		}
		report.add(entry, outcomes)
		if err := writeRows(c, entry, solvers, outcomes); err != nil {
			return err
		}
	}
	report.summarise()
	return nil
}
