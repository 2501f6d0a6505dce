package differ

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/run"
)

// judged is a question, with a judge that owes nothing to the solver.
type judged struct {
	problem  *minic.Problem
	question minic.Question
	kind     string
	// value returns what is to be least, for sets that are listed as often as they are taken.
	value func(sets []int) (value float64, isAnswer bool)
}

// testAsked gives the peer the model that minic writes, so that is tested too. A question that the peer cannot settle
// in time is passed over.
func (t *Tester) testAsked(ctx context.Context, seed uint64, random *rand.Rand, j *judged) error {
	var lp bytes.Buffer
	if _, err := format.WriteQuestion(&lp, j.problem, j.question, format.LP); err != nil {
		return fmt.Errorf("seed %d: %w", seed, err)
	}
	limited, cancel := context.WithTimeout(ctx, t.PeerTime)
	defer cancel()
	known, err := t.run(limited, t.Peer, lp.Bytes(), 1)
	switch _, isAnswer := j.value(known); {
	case errors.Is(err, errUnproved) || limited.Err() != nil:
		return ctx.Err()
	case errors.Is(err, errNoAnswer):
		known = nil
		t.WithoutAnswer++
	case err != nil || !isAnswer:
		return fmt.Errorf("seed %d: the peer's sets %v are no answer, or %w", seed, known, err)
	case known == nil:
		known = []int{}
	}
	for t.Problems++; t.Trials < trialsPerProblem*t.Problems; t.Trials++ {
		how := drawTrial(random)
		if fault := t.attemptAsked(ctx, j, how, known); fault != nil && ctx.Err() == nil {
			return &Failure{seed, lp.Bytes(), j.kind, how, fault}
		}
	}
	return ctx.Err()
}

// attemptAsked runs a trial against the peer's answer, which is nil if it says that there is none.
func (t *Tester) attemptAsked(ctx context.Context, j *judged, how trial, known []int) error {
	options := minic.Options{Question: j.question, Audit: known, Checkpoint: filepath.Join(t.Scratch, "checkpoint")}
	defer os.RemoveAll(options.Checkpoint)
	optimum := math.Inf(1)
	if known != nil {
		optimum, _ = j.value(known)
	}
	for i, l := range how.Legs {
		options.Threads, options.Seed, options.RelativeGap, options.WorkLimit = l.Threads, l.Seed, l.Gap, l.Work
		options.Engines = nil
		if l.Engines != nil { // few others serve a question
			options.Engines = slices.Concat([]string{"tree", "plain"}[:1+l.Seed%2], l.Engines)
		}
		options.Backend = run.Seal[minic.Backend](rig{l.Haste, how.Spoil != 0})
		result, err := minic.Solve(ctx, j.problem, options)
		switch {
		case errors.Is(err, minic.ErrWorkLimit):
			continue
		case errors.Is(err, minic.ErrInfeasible) && known == nil:
			t.Proved++
			return nil
		case err != nil:
			return fmt.Errorf("in run %d: %w", i+1, err)
		}
		value, isAnswer := j.value(model.Repeated(result.Sets, result.Counts))
		bound := result.LowerBound - result.UpperBound
		if !isAnswer || bound > optimum || result.Status == minic.Optimal && value > optimum {
			return fmt.Errorf("in run %d: %v at %v with the bound %v, but the peer's answer has %v", i+1,
				result.Status, value, bound, optimum)
		}
		if i == len(how.Legs)-1 {
			t.count(result, value < optimum)
		}
	}
	return nil
}
