package minic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/run"
)

// WriteOPB writes the model that [Options.Proof] is about, in the format that VeriPB reads. It has the options'
// question, and the sets that they include and exclude. Costs, weights and amounts are scaled to whole numbers.
func WriteOPB(out io.Writer, problem *Problem, options Options) error {
	t, _, err := statedTask(context.Background(), problem, &options)
	if err != nil {
		return err
	}
	return t.binary().Write(out)
}

// statedTask returns a task also if it plainly has no answer, and then says why.
func statedTask(ctx context.Context, problem *Problem, o *Options) (t *task, whyNone, err error) {
	if problem != nil && problem.model().LacksRadius || o.MoreElements != nil || o.isAmongBest() {
		return nil, nil, fmt.Errorf("%w: a proof and its model go with no least radius, elements on demand, answer to "+
			"keep or backup", ErrInvalidOptions)
	}
	asked, err := o.ask(problem)
	if err != nil {
		return nil, nil, err
	}
	t, err = newTask(ctx, asked, o)
	if errors.Is(err, ErrInfeasible) {
		return t, err, nil
	}
	return t, nil, err
}

func (t *task) binary() *model.Binary {
	skipped := slices.DeleteFunc(slices.Clone(t.Uncoverable), func(element int) bool { return !t.isSkipped(element) })
	return t.Binary(t.options.Include, t.options.Exclude, skipped)
}

// solveWithProof is Solve on the binary model.
func solveWithProof(ctx context.Context, problem *Problem, options Options) (Result, error) {
	began := time.Now()
	if options.Checkpoint != "" || options.Backend != nil || options.Audit != nil {
		return Result{}, fmt.Errorf("%w: a proof goes with no checkpoint, cluster or audit", ErrInvalidOptions)
	}
	t, whyNone, err := statedTask(ctx, problem, &options)
	if err != nil {
		return Result{}, err
	}
	file, err := createProof(options.Proof)
	if err != nil {
		return Result{}, err
	}
	binary := t.binary()
	log := proof.New(file, &binary.Model)
	end, standing := run.Prove(ctx, log, &binary.Model, t.configFor(binary, began))
	var result Result
	switch {
	case standing.IsInfeasible:
		result, err = Result{Status: Infeasible, Uncoverable: t.Uncoverable, asked: t.Asked}, t.whyRefuted(ctx, whyNone)
	case standing.LacksCover:
		err = t.whyNone(ctx, standing)
	default:
		sets := binary.SetsOf(binary.Matrix.Irredundant(end.Cover))
		end.Cover = binary.Columns(sets)
		result, err = t.result(sets, t.ownStanding(binary, standing))
	}
	failure := closeProof(file, log.Close(end))
	if result.Status != Unknown {
		result.Elapsed = time.Since(began)
	}
	if failure != nil {
		return result, errors.Join(err, failure)
	}
	return result, err
}

// configFor returns the task's config for a run on its binary model.
func (t *task) configFor(binary *model.Binary, began time.Time) run.Config {
	config := t.config
	config.Offset, config.Question, config.Start = 0, nil, nil
	if start := binary.Columns(t.options.Start); t.options.Start != nil && binary.Matrix.IsCover(start) {
		config.Start = start
	}
	if t.config.Enough != nil {
		config.Enough = func(now run.Standing) bool { return t.config.Enough(t.ownStanding(binary, now)) }
	}
	if report := throttled(t.options.Progress, began, new(saver)); report != nil {
		config.Report = func(now run.Standing) { report(t.progress(t.ownStanding(binary, now))) }
	}
	return config
}

// ownStanding returns one of the binary model as that of the task, which leaves out the included sets and the elements
// out of reach.
func (t *task) ownStanding(binary *model.Binary, now run.Standing) run.Standing {
	shift := binary.Offset() - t.lossOf(0)
	now.Cost, now.Bound = now.Cost+shift, now.Bound+shift
	switch {
	case t.Goal.IsBudgeted():
		now.Used -= t.Paid
	case t.isLimited():
		now.Used -= t.TotalWeight() - t.InReach
	default:
		now.Used = 0
	}
	return now
}

// whyRefuted says, as a run without a proof would, why there is no answer.
func (t *task) whyRefuted(ctx context.Context, known error) error {
	switch {
	case known != nil:
		return known
	case t.Matrix != nil && t.Matrix.IsRuled():
		return t.whyNone(ctx, run.Standing{IsInfeasible: true})
	}
	if err := t.afford(ctx); errors.Is(err, ErrInfeasible) {
		return err
	}
	return ErrInfeasible
}

func createProof(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.Mode()&os.ModeNamedPipe != 0 {
		return nil, fmt.Errorf("%w: %s is a pipe, and the start of a proof is filled in last", ErrProofNotWritten, path)
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrProofNotWritten, err)
	}
	return file, nil
}

// closeProof removes a proof that is not whole, which also frees a disk that it has filled.
func closeProof(file *os.File, err error) error {
	err = cmp.Or(err, file.Close())
	if err == nil {
		return nil
	}
	if info, failure := os.Lstat(file.Name()); failure == nil && info.Mode().IsRegular() {
		err = errors.Join(err, os.Remove(file.Name()))
	}
	return fmt.Errorf("%w: %w", ErrProofNotWritten, err)
}
