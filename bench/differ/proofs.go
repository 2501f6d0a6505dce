package differ

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/engine/enginetest"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/ruledtest"
	"github.com/minic-solver/minic/internal/run"
)

// ProofSteps are marks in a proof's text, by the technique that leaves them.
var ProofSteps = map[string]string{
	"dominance": "\nred 1 ", "zero-half cuts": " 2 d s;", "rounding cuts": "\npbc ", "counting": "\nia 1 ",
}

// TestProof has VeriPB check the proof of one run, on a plain problem, a question or a mix of rules. It needs no peer.
func (t *Tester) TestProof(ctx context.Context, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, 3))
	problem, question, kind, err := drawAny(ctx, random)
	if err != nil {
		return fmt.Errorf("seed %d: %w", seed, err)
	}
	l := drawTrial(random).Legs[0]
	l.Engines = [][]string{nil, nil, {"tree"}, {"tree", "walk"}, {"maxsat", "tree"},
		{"maxsat", "clique"}}[random.IntN(6)]
	l.Work = min(l.Work, 5*time.Millisecond) // the checker takes far longer
	options := minic.Options{
		Question: question, Threads: l.Threads, Seed: l.Seed, RelativeGap: l.Gap, WorkLimit: l.Work, Engines: l.Engines,
		Proof: filepath.Join(t.Scratch, "proof.pbp"),
	}
	var opb bytes.Buffer
	if err := minic.WriteOPB(&opb, problem, options); err != nil {
		return fmt.Errorf("seed %d: %w", seed, err)
	}
	var claim string
	if l.Haste <= 10 {
		claim, err = claimOfSolve(ctx, problem, options)
	} else {
		claim, err = claimOfEagerRun(ctx, problem, options, l.Haste)
	}
	if err == nil {
		err = t.check(ctx, opb.Bytes(), options.Proof, claim)
	}
	if err != nil && ctx.Err() == nil {
		return &Failure{seed, opb.Bytes(), kind, trial{Legs: []leg{l}}, err}
	}
	return ctx.Err()
}

func drawAny(ctx context.Context, random *rand.Rand) (*minic.Problem, minic.Question, string, error) {
	switch random.IntN(5) {
	case 0:
		a := drawQuestion(random)
		problem, err := a.build()
		return problem, a.Question, a.kind + ", with a question", err
	case 1, 2:
		drawn := ruledtest.Draw(random, within(random, 4, 44))
		problem, err := drawn.Build()
		return problem, drawn.Question, drawn.Kind, err
	}
	p := draw(random)
	file, err := format.Read(ctx, bytes.NewReader(p.orlib()), format.Options{Format: format.ORLib})
	if err != nil {
		return nil, minic.Question{}, "", err
	}
	return file.Problem, minic.Question{}, p.kind, nil
}

// claimOfSolve returns the bounds of a result, in the model's units. With no result, the lower one is open.
func claimOfSolve(ctx context.Context, problem *minic.Problem, options minic.Options) (string, error) {
	result, err := minic.Solve(ctx, problem, options)
	switch {
	case errors.Is(err, minic.ErrInfeasible):
		return "INF INF", nil
	case errors.Is(err, minic.ErrWorkLimit):
		return " INF", nil
	case err != nil:
		return "", err
	case options.Budget != nil || options.MaxSets != nil: // the weights are whole
		return fmt.Sprint(-int64(result.UpperBound), -int64(result.Covered)), nil
	}
	costText, boundText := result.Exact()
	cost, costErr := decimal.Parse(costText)
	bound, boundErr := decimal.Parse(boundText)
	scale := model.Open(problem).Scale
	return fmt.Sprint(scale.Floor(bound), scale.Floor(cost)), cmp.Or(costErr, boundErr)
}

// claimOfEagerRun is that for engines that try early what they would otherwise try only in a long run.
func claimOfEagerRun(ctx context.Context, problem *minic.Problem, o minic.Options, haste work.Units) (string, error) {
	asked, err := model.Open(problem).Ask(model.Question(o.Question))
	if err != nil {
		return "", err
	}
	file, err := os.Create(o.Proof)
	if err != nil {
		return "", err
	}
	defer file.Close()
	engines, binary := catalog.All(), asked.Binary(nil, nil, nil)
	if o.Engines != nil {
		engines = catalog.Pick(o.Engines)
	}
	log := proof.New(file, &binary.Model)
	end, standing := run.Prove(ctx, log, &binary.Model, run.Config{
		Threads: o.Threads, Seed: o.Seed, RelativeGap: o.RelativeGap, Allowance: work.Units(o.WorkLimit),
		Engines: enginetest.Eager(engines, haste), NoGreedy: o.Seed%2 == 0,
	})
	lower, upper := strconv.FormatInt(standing.Bound+binary.Offset(), 10), "INF"
	if standing.IsInfeasible {
		lower = "INF"
	} else if !standing.LacksCover {
		upper = strconv.FormatInt(standing.Cost+binary.Offset(), 10)
	}
	return lower + " " + upper, log.Close(end)
}

func (t *Tester) check(ctx context.Context, opb []byte, proofFile, claim string) error {
	modelFile := filepath.Join(t.Scratch, "model.opb")
	text, err := os.ReadFile(proofFile)
	if err := cmp.Or(err, os.WriteFile(modelFile, opb, 0o600)); err != nil {
		return err
	}
	lower, upper, err := covertest.Verified(ctx, modelFile, proofFile)
	if err != nil {
		return err
	}
	if verified := lower + " " + upper; verified != claim && (claim != " INF" || !strings.HasSuffix(verified, claim)) {
		return fmt.Errorf("the proof gives %s, and the answer %s", verified, claim)
	}
	t.Problems, t.Trials = t.Problems+1, t.Trials+1
	if lower == upper {
		t.Proved++
	}
	if lower == "INF" {
		t.WithoutAnswer++
	}
	if t.Ran == nil {
		t.Ran = map[string]int{}
	}
	for technique, mark := range ProofSteps {
		if bytes.Contains(text, []byte(mark)) {
			t.Ran[technique]++
		}
	}
	return nil
}
