package minic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/checkpoint"
	"github.com/minic-solver/minic/internal/run/enumerate"
)

// listing is a task whose answers are all wanted.
type listing struct {
	*task
	all    *AllOptions
	wanted enumerate.Config
	before enumerate.Tally // the checkpoint
}

func (o *AllOptions) hasGap() bool { return o.Gap != 0 || o.RelativeGap != 0 }

// forSolving returns the options that state the question, and the limit on the sets of an irredundant cover.
func (o *AllOptions) forSolving() (options Options, mostSets *int) {
	options = Options{
		Question: o.Question, Threads: o.Threads, Seed: o.Seed, Include: o.Include, Exclude: o.Exclude,
		Unicost: o.Unicost, SkipUncoverable: o.SkipUncoverable, LowerNeeds: o.LowerNeeds, NoSymmetry: o.NoSymmetry,
		Permutations: o.Permutations, Gap: o.Gap, RelativeGap: o.RelativeGap, CheckpointEvery: o.CheckpointEvery,
	}
	options.MaxSets = cmp.Or(o.MaxSets, options.MaxSets)
	if o.Irredundant {
		mostSets, options.MaxSets = options.MaxSets, nil
	}
	return options, mostSets
}

func (o *AllOptions) check(asked *model.Asked, mostSets *int) error {
	var fault string
	switch {
	case o.UpToSymmetry && o.NoSymmetry:
		fault = "covers up to symmetry are asked for, with symmetry off"
	case o.UpToSymmetry && (!asked.IsPlain() || asked.Goal != model.CoverAll || o.hasGap() || o.Checkpoint != ""):
		fault = "covers up to symmetry take no rule, question, gap or checkpoint"
	case o.Irredundant && o.hasGap():
		fault = "irredundant covers are listed whatever they cost, so there is no gap"
	case mostSets != nil && asked.Goal != model.CoverAll:
		fault = "of a budget, a number of sets and an amount to cover, give only one"
	case mostSets != nil && *mostSets < 0:
		fault = "the number of sets is not zero or more"
	default:
		return nil
	}
	return fmt.Errorf("%w: %s", ErrInvalidOptions, fault)
}

func newListing(ctx context.Context, problem *Problem, o *AllOptions, isCount bool) (*listing, error) {
	options, mostSets := o.forSolving()
	asked, err := options.ask(problem)
	if err == nil {
		err = o.check(asked, mostSets)
	}
	if err != nil {
		return nil, err
	}
	asked.IsListed = true
	t, err := newTask(ctx, asked, &options)
	if err == nil && t.Matrix == nil {
		err = ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	l := &listing{task: t, all: o}
	l.wanted = enumerate.Config{Solver: t.config, Irredundant: o.Irredundant, UpToSymmetry: o.UpToSymmetry}
	if mostSets != nil {
		l.wanted.MostColumns = new(*mostSets - len(t.Included))
	}
	if t.isLimited() && t.Goal == model.CoverSome {
		l.wanted.Accepts = l.needsEachSet
	}
	if o.Progress != nil {
		l.wanted.Progress = func(soFar enumerate.Tally, share float64) { o.Progress(soFar.Count(), share) }
	}
	if err := l.attachJournal(isCount); err != nil {
		return nil, err
	}
	if l.wanted.Cutoff == 0 && (o.hasGap() || l.wanted.NeedsCutoff(t.Matrix)) {
		err = l.findCutoff(ctx, problem)
	}
	return l, err
}

// needsEachSet reports whether an answer would fall short of its share without any one of its sets.
func (l *listing) needsEachSet(cols []int32) bool {
	sets := l.SetsOf(cols)
	for i := range sets {
		if _, fault := l.check(slices.Concat(l.Included, sets[:i], sets[i+1:])); fault == nil {
			return false
		}
	}
	return true
}

// findCutoff proves the best answer, and allows the gap beyond it.
func (l *listing) findCutoff(ctx context.Context, problem *Problem) error {
	options, _ := l.all.forSolving()
	options.Gap, options.RelativeGap = 0, 0
	best, err := Solve(ctx, problem, options)
	if err != nil || best.Status != Optimal {
		return cmp.Or(err, work.Ended(ctx))
	}
	l.wanted.Cutoff = best.loss() - l.lossOf(l.config.Offset) + best.slack(l.all.Gap, l.all.RelativeGap) + 1
	return nil
}

// attachJournal resumes from the checkpoint, if the file exists, and saves to it.
func (l *listing) attachJournal(isCount bool) error {
	o := l.all
	if o.Checkpoint == "" {
		return nil
	}
	file := &checkpoint.File{Path: o.Checkpoint, Problem: l.fingerprint(isCount), Matrix: l.Matrix}
	saved, err := file.LoadListing()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w %s: %w", ErrBadCheckpoint, o.Checkpoint, err)
	}
	if err := atomicfile.Check(o.Checkpoint); err != nil {
		return fmt.Errorf("%w: %w", ErrCheckpointNotSaved, err)
	}
	l.wanted.Journal = &enumerate.Journal{
		Saved: saved, Interval: cmp.Or(o.CheckpointEvery, defaultCheckpointInterval),
		Save: func(state *checkpoint.Listing) error { return l.save(file, state) },
	}
	var mark int64
	if saved != nil {
		l.wanted.Cutoff, l.before, mark = saved.Cutoff, enumerate.TallyOf(saved.Count, saved.Cheapest), saved.Mark
	}
	if o.Output == nil {
		return nil
	}
	return o.Output.Rewind(mark, l.tallyOf(l.before))
}

func (l *listing) save(file *checkpoint.File, state *checkpoint.Listing) (err error) {
	state.Cutoff = l.wanted.Cutoff
	if l.all.Output != nil {
		state.Mark, err = l.all.Output.Mark()
	}
	if err == nil {
		err = file.SaveListing(state)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", ErrCheckpointNotSaved, err)
	}
	return nil
}

// fingerprint also tells a count from a list, since neither can go on from the other.
func (l *listing) fingerprint(isCount bool) checkpoint.Fingerprint {
	numberOf, most := map[bool]int64{true: 1}, int64(math.MaxInt64)
	if l.wanted.MostColumns != nil {
		most = int64(*l.wanted.MostColumns)
	}
	return checkpoint.FingerprintOf(l.Included, l.Sets, l.Matrix, int64(l.Goal), numberOf[isCount],
		numberOf[l.all.Irredundant], most, int64(math.Float64bits(l.all.Gap)),
		int64(math.Float64bits(l.all.RelativeGap)))
}

// whyEmpty returns the error for a complete listing without a cover. A limit on the sets may rightly leave none.
func (l *listing) whyEmpty(ctx context.Context) error {
	if l.wanted.MostColumns != nil || !l.Matrix.IsRuled() {
		return nil
	}
	return l.whyNone(ctx, run.Standing{IsInfeasible: true})
}

func (l *listing) tallyOf(tally enumerate.Tally) Tally {
	best := Cover{asked: l.Asked}
	if l.Goal.IsBudgeted() {
		best.covered = l.InReach - tally.Cost
	} else {
		best.cost = l.Paid + tally.Cost
	}
	return Tally{
		Count: tally.Count(), Cost: l.Scale.Float(best.cost), Covered: l.Weights.Scale.Float(best.covered), best: best,
	}
}
