package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/app/page"
	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/problem/model"
	replies "github.com/minic-solver/minic/internal/problem/reply"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/cluster"
)

type solveFlags struct {
	searchFlags
	problemFlags
	cluster        clusterFlags
	replicas       int
	start, audit   string
	stats          bool
	requireOptimal bool
	explain        bool
	order          bool
	keep, outline  string
	pages          pageFlags
	page           page.Report // but for its answer
}

func (a *app) solveCommand() *cobra.Command {
	flags := new(solveFlags)
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find a cheapest cover, with a lower bound",
		Long: "Find a cheapest cover and prove it. Ctrl-C and the time limit print the best\n" +
			"cover so far, and a lower bound. FILE may be - for standard input.",
		Example: "  minic solve examples/stations.sets\n" +
			"  minic solve --time-limit 30s --gap 1% -o answer.json --json crew.txt.gz\n" +
			"  minic solve --include north --exclude @closed.txt --output-format names sites.sets\n" +
			"  minic solve --radius 5km --weight-column people --max-sets 10 towns.csv\n" +
			"  minic solve --radius 12 --explain --report sites.html distances.xlsx",
		Args: arguments("FILE"),
		RunE: func(command *cobra.Command, args []string) error {
			if err := flags.cluster.check(command); err != nil {
				return err
			}
			if flags.cluster.access.URL != "" && (flags.audit != "" || flags.options.Engines != nil) {
				return usagef("--audit and --engines do not reach the workers of --cluster")
			}
			return a.solve(command.Context(), args[0], flags)
		},
	}
	flags.searchFlags.addTo(command)
	flags.problemFlags.addTo(command, append(answer.Forms(), answer.GeoJSON, answer.HTML)...)
	flags.question.addTo(command)
	command.Flags().Var(gap{&flags.options.Gap, &flags.options.RelativeGap}, "gap",
		"stop once the cover is proved this close to the optimum, as 2 or 1%")
	command.Flags().StringVar(&flags.start, "start", "", "begin from the cover in this `ANSWER`")
	addCheckpoint(command, &flags.options)
	command.Flags().BoolVar(&flags.requireOptimal, "require-optimal", false,
		"print no cover unless it is proved optimal")
	command.Flags().BoolVar(&flags.explain, "explain", false,
		"say what each set alone covers, and which sets every cover must hold")
	flags.pages.addTo(command)
	command.Flags().StringVar(&flags.outline, "outline", "", "a GeoJSON `FILE` to draw under the report's map")
	command.Flags().BoolVar(&flags.options.Backup, "backup", false,
		"of the cheapest covers, one that covers the most weight twice")
	command.Flags().BoolVar(&flags.order, "order", false,
		"list the sets so that each next one adds the most weight for its cost")
	command.Flags().StringVar(&flags.keep, "keep", "",
		"of the best answers, or those within --gap, one that differs least from this `ANSWER`")
	command.Flags().BoolVar(&flags.stats, "stats", false, "say how long each engine ran, and what it contributed")
	command.Flags().StringSliceVar(&flags.options.Engines, "engines", nil,
		"run only these `ENGINES`, from "+strings.Join(minic.Engines(), ", "))
	command.Flags().StringVar(&flags.audit, "audit", "", "check every step against the optimal cover in this `ANSWER`")
	command.Flags().StringVar(&flags.options.Proof, "proof", "",
		"write to `FILE` a proof that VeriPB checks against the model of convert --to opb")
	flags.cluster.addTo(command, "spread the search over the workers of the NATS server at this `URL`")
	command.Flags().IntVar(&flags.replicas, "cluster-replicas", 0,
		"keep the search on `N` servers of a NATS cluster (default as many as it has, or 1)")
	return command
}

func (a *app) solve(ctx context.Context, path string, flags *solveFlags) error {
	ctx, cancel := a.withTimeLimit(ctx, flags.timeLimit)
	defer cancel()
	others := []string{flags.symmetry, flags.start, flags.audit, flags.options.Checkpoint, flags.keep, flags.outline}
	if err := flags.pages.check(&flags.problemFlags, path, others...); err != nil {
		return err
	}
	if err := flags.checkProof(path, others); err != nil {
		return err
	}
	flags.page, flags.isOnDemand = page.Report{Title: flags.pages.titleOf(path), History: new(page.History)}, true
	reply, err := a.findAnswer(ctx, path, flags, flags.page.History)
	if errors.Is(err, errStopped) {
		// An earlier answer in the output file is worth more than this one.
		reply.Status = minic.Unknown
		reply.Cost = ""
		reply.Covered = ""
		reply.Sets, reply.Counts = nil, nil
		reply.Missed = nil
		flags.output.path = ""
	}
	withoutCover := errors.Is(err, errStopped) || errors.Is(err, minic.ErrInfeasible)
	if reply.Cost == "" && (!withoutCover || flags.output.form != answer.JSON) {
		return err
	}
	reply.Seconds, reply.Notes = a.seconds(), a.noted()
	if failure := a.writeAnswer(reply, flags); failure != nil {
		return failure
	}
	if reply.Cost == "" {
		return err
	}
	for _, file := range flags.pages.copies {
		err = errors.Join(err, a.write(file, flags.writer(reply, flags.formOf(file))))
	}
	if flags.pages.report == "" {
		return err
	}
	return errors.Join(err, a.write(flags.pages.report, flags.writer(reply, answer.HTML)))
}

func (f *solveFlags) checkProof(path string, others []string) error {
	file := f.options.Proof
	isSame := func(other string) bool { return other != "" && filepath.Clean(other) == filepath.Clean(file) }
	switch {
	case file == "":
		return nil
	case f.options.Checkpoint != "" || f.cluster.access.URL != "" || f.audit != "":
		return usagef("--proof does not go with --checkpoint, --cluster or --audit")
	case file == "-" ||
		slices.ContainsFunc(slices.Concat(f.pages.copies, []string{f.pages.report, f.output.path}), isSame):
		return usagef("--proof needs a file of its own")
	}
	return checkWritable(file, append(f.inputs(path), others...)...)
}

func (f *solveFlags) writer(reply *answer.Answer, form answer.Form) func(io.Writer) error {
	if form != answer.HTML {
		return func(out io.Writer) error { return reply.Write(out, form) }
	}
	report := f.page
	report.Answer = new(*reply)
	if reply.Explanation == nil {
		report.Answer.Explain(&f.options)
	}
	return report.Write
}

func (f *solveFlags) formOf(file string) answer.Form {
	return (&outputFlags{path: file, forms: f.output.forms}).implied()
}

func (a *app) writeAnswer(reply *answer.Answer, flags *solveFlags) error {
	if flags.explain && reply.Cost != "" {
		reply.Explain(&flags.options)
	}
	form := flags.output.form
	err := a.writeOrRescue(flags.output.path, flags.writer(reply, form))
	if err != nil || form == answer.JSON {
		return err
	}
	// What a form has no place for goes to standard error.
	return atomicfile.Buffered(a.stderr, func(out io.Writer) error {
		if form == answer.Names || form == answer.PACE || form == answer.GeoJSON {
			reply.WriteExplanation(out)
		}
		if reply.Engines == nil {
			return nil
		}
		return reply.WriteStats(out)
	})
}

// findAnswer returns as much of an answer as there is, also with an error.
func (a *app) findAnswer(
	ctx context.Context, path string, flags *solveFlags, history *page.History,
) (*answer.Answer, error) {
	reply := &answer.Answer{Asked: &model.Asked{Problem: new(model.Problem)}}
	server, err := a.connect(ctx, &flags.cluster)
	if err != nil {
		return reply, err
	}
	shown := a.newProgress()
	if server != nil {
		defer server.Close()
		coordinator := &cluster.Coordinator{Server: server, Replicas: flags.replicas, Observe: shown.observeCluster}
		flags.options.Backend = run.Seal[minic.Backend](coordinator)
	}
	in, err := a.open(ctx, path, &flags.problemFlags, &flags.options, flags.symmetry, flags.options.Checkpoint)
	if err != nil {
		return reply, err
	}
	options, reword, err := a.searchOptions(ctx, in, &flags.searchFlags)
	if err != nil {
		return reply, err
	}
	if err := a.readBeside(ctx, in, flags, &options); err != nil {
		return reply, err
	}
	a.sayWhatWasRead(in.needsTelling)
	shown.isBudgeted = in.asked.Goal.IsBudgeted() && !in.LacksRadius
	history.IsBudgeted = shown.isBudgeted
	result, err := a.solveShowingProgress(ctx, in, options, shown, history)
	if in.Markers != nil || in.LacksRadius || a.call.hasSolver() {
		in.follow(result, options.Question)
	}
	*reply = answer.Of(in.asked, result)
	if flags.order {
		reply.Order = result.Ordered()
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) && a.call.hasSolver() && a.call.Solver.HasOracle {
		reply.Figures = replies.FiguresOf(in.asked.Goal, result)
		return reply, fmt.Errorf("%w before any choice was accepted", errStopped)
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return reply, fmt.Errorf("%w before any choice within the %s was found that covers what must be covered",
			errStopped, map[bool]string{false: "limit", true: "rules"}[in.HasRules()])
	} else if result.Status != minic.Optimal && result.Status != minic.Feasible {
		return reply, reword(err)
	}
	if flags.stats {
		reply.Engines = result.Engines
	}
	if flags.audit != "" {
		a.concludeAudit(flags.audit, in, options.Audit, result)
	}
	value, bound := shown.standing(minic.Progress{
		Cost: result.Cost, LowerBound: result.LowerBound, Covered: result.Covered, UpperBound: result.UpperBound,
	})
	if result.HasRadius() {
		value, bound = result.Radius, result.LeastRadius
	}
	history.Add(time.Since(a.began).Seconds(), value, bound)
	a.detail("%s after %d nodes and %.3fs", result.Status, result.Nodes, a.seconds())
	a.warnOfSkipped(in, result.Uncoverable)
	if result.Status == minic.Optimal {
		return reply, err
	}
	if flags.requireOptimal {
		return reply, errors.Join(err, fmt.Errorf("%w before a proof: the best cover %s", errStopped, reply.Standing()))
	}
	if form := flags.output.form; form != answer.Text && form != answer.JSON {
		a.warn("the cover is not proved optimal: it %s", reply.Standing())
	}
	return reply, err
}

// readBeside reads the answers and the outline that the flags name.
func (a *app) readBeside(ctx context.Context, in *input, flags *solveFlags, options *minic.Options) (err error) {
	isMap := func(file string) bool { return flags.formOf(file) == answer.GeoJSON }
	wantsMap := flags.output.form == answer.GeoJSON || slices.ContainsFunc(flags.pages.copies, isMap)
	if wantsMap && (in.Places == nil || !in.Places.OnGlobe) {
		return usagef("geojson needs a table of places with latitudes and longitudes")
	}
	if flags.start != "" {
		options.Start, err = a.readStart(ctx, flags.start, in)
	}
	if flags.audit != "" && err == nil {
		options.Audit, err = a.readWitness(ctx, flags.audit, in)
	}
	if flags.keep != "" && err == nil {
		options.Keep, err = a.readKept(ctx, flags.keep, in)
	}
	if flags.outline != "" && err == nil {
		flags.page.Outline, err = a.readOutline(ctx, flags.outline, in)
	}
	return err
}

func (a *app) solveShowingProgress(
	ctx context.Context, in *input, options minic.Options, shown *progress, history *page.History,
) (minic.Result, error) {
	defer shown.finish()
	ctx, cancel := leavingTimeToAnswer(ctx, in.Problem)
	defer cancel()
	return unlessLate(ctx, func(commit func() bool) (minic.Result, error) {
		options.Progress = func(now minic.Progress) {
			if !commit() {
				return
			}
			value, bound := shown.standing(now)
			if !now.LacksAnswer {
				history.Add(time.Since(a.began).Seconds(), value, bound)
			}
			if !a.quiet {
				shown.update(now)
			}
			a.call.tell(now, shown.isBudgeted)
		}
		if a.call.hasSolver() && commit() { // a solver that lasts must not be left running
			return a.call.solveHeld(ctx, in, options)
		}
		return minic.Solve(ctx, in.public, options)
	})
}

func (a *app) warnOfSkipped(in *input, uncoverable []int) {
	var offer string
	if slices.ContainsFunc(uncoverable, func(element int) bool { return !in.IsUncoverable(element) }) {
		offer = "; --lower-needs covers them as often as they can be"
	}
	if len(uncoverable) > 0 && in.NeedsSeveral() {
		a.warn("left uncovered, since too few allowed sets hold them: %s%s", in.Elements.ListSome(uncoverable), offer)
	} else if len(uncoverable) > 0 {
		a.warn("left uncovered, since no allowed set holds them: %s", in.Elements.ListSome(uncoverable))
	}
}
