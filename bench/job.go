package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
)

// job is one problem, ready for every solver.
type job struct {
	entry
	problem *model.Problem
	path    string // the file that minic reads
	scratch string
	limit   time.Duration
	seed    uint64

	// Only for a question:
	asked    *model.Asked
	question minic.Question
	flags    []string
}

// claim is what a solver reports.
type claim struct {
	sets   []int // nil if it found no cover
	proved bool
	bound  float64 // 0 if it gives none
}

// outcome is a claim that has been checked, and what it took.
type outcome struct {
	claim
	usage
	cost float64
}

func prepare(ctx context.Context, c *config, e entry, scratch string) (*job, error) {
	path, err := filepath.Abs(filepath.Join(c.data, e.file))
	if err != nil {
		return nil, err
	}
	j := &job{entry: e, path: path, scratch: scratch, limit: c.limit}
	if e.flag != "" {
		return j, prepareQuestion(ctx, c, j)
	}
	if e.class == rulesClass {
		return j, prepareRules(ctx, c, j)
	}
	file, err := format.ReadFile(ctx, path, format.Options{})
	if err != nil {
		return nil, err
	}
	j.problem = model.Open(file.Problem)
	if c.shuffle != 0 {
		j.problem, j.path = shuffled(j.problem, c.shuffle), j.file("shuffled.txt")
		err = j.write("shuffled.txt", writeORLib)
	}
	return j, err
}

func (j *job) file(name string) string { return filepath.Join(j.scratch, name) }

func (j *job) write(name string, writer func(io.Writer, *model.Problem)) error {
	return atomicfile.Write(j.file(name), func(out io.Writer) error {
		writer(out, j.problem)
		return nil
	})
}

func shuffled(p *model.Problem, seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	image := random.Perm(p.Sets.Len())
	result := &model.Problem{
		Sets: p.Sets, Elements: p.Elements, Costs: model.Costs{Units: make([]int64, len(image)), Scale: p.Scale},
	}
	for set := range image {
		result.Units[image[set]] = p.Cost(set)
		result.SetRepeat(image[set], p.Repeat(set))
	}
	var rows []model.Side
	for _, element := range random.Perm(p.Elements.Len()) {
		rows = append(rows, model.Side{
			Row: renumbered(p.Row(element), image), Scale: p.ScaleOf(element),
			Need: p.Need(element), Most: p.Most(element),
		})
	}
	result.SetElements(rows)
	for _, side := range p.Sides {
		side.Row = renumbered(side.Row, image)
		result.Sides = append(result.Sides, side)
	}
	return result
}

func renumbered(row model.Row, image []int) (result model.Row) {
	places := matrix.Identity(len(row.Sets))
	slices.SortFunc(places, func(a, b int32) int { return image[row.Sets[a]] - image[row.Sets[b]] })
	for _, k := range places {
		result.Sets = append(result.Sets, int32(image[row.Sets[k]]))
		if row.Amounts != nil {
			result.Amounts = append(result.Amounts, row.Amounts[k])
		}
	}
	return result
}

// median runs a solver so many times, or once if a proof takes long, and returns the median run by cost, then by time.
func (j *job) median(ctx context.Context, s *solver, c *config) (outcome, error) {
	const longRun = 5 * time.Second
	var outcomes []outcome
	for len(outcomes) < c.runs && (len(outcomes) == 0 || outcomes[0].Wall < longRun || c.anytime) {
		if c.anytime {
			j.seed = uint64(len(outcomes))
		}
		result, err := j.run(ctx, s)
		if err != nil {
			return outcome{}, err
		}
		outcomes = append(outcomes, result)
	}
	slices.SortFunc(outcomes, func(a, b outcome) int {
		return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.Wall, b.Wall))
	})
	return outcomes[len(outcomes)/2], nil
}

// Solvers leave their answers in answerFile, if not on standard output. Those that read standard input get inputFile.
const answerFile, inputFile = "answer", "input"

func (j *job) run(ctx context.Context, s *solver) (outcome, error) {
	if s.unicostOnly && slices.ContainsFunc(j.problem.Units, func(cost int64) bool { return cost != 1 }) ||
		s.graphsOnly && !isGraph(j.problem) {
		return outcome{}, nil
	}
	if err := os.Remove(j.file(answerFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return outcome{}, err
	}
	arguments, err := s.arguments(j)
	if err != nil {
		return outcome{}, err
	}
	var result outcome
	var printed []byte
	printed, result.usage, err = measure(ctx, j, s, arguments)
	if err != nil {
		return outcome{}, err
	}
	written, err := os.ReadFile(j.file(answerFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return outcome{}, err
	}
	result.claim, err = s.parse(string(printed), string(written))
	if err != nil {
		return outcome{}, err
	}
	result.cost, err = j.check(result.claim)
	return result, err
}

// check returns the cost of a claim's cover, or what is false about the claim.
func (j *job) check(c claim) (float64, error) {
	if c.sets == nil && !c.proved {
		return 0, nil
	}
	if slices.ContainsFunc(c.sets, func(set int) bool { return set < 0 || set >= j.problem.Sets.Len() }) {
		return 0, errors.New("the cover names a set that does not exist")
	}
	if j.asked != nil {
		return j.checkAnswer(c)
	}
	choice := verify.Choose(j.problem, c.sets)
	cost, uncovered := j.problem.Scale.Float(choice.Cost), choice.Missed
	switch {
	case len(uncovered) > 0:
		return 0, fmt.Errorf("the cover misses %d elements", len(uncovered))
	case c.bound > min(cost, j.bestKnown):
		return 0, fmt.Errorf("the bound %v is above a known cover, of cost %v", c.bound, min(cost, j.bestKnown))
	case c.proved && cost > j.bestKnown:
		return 0, fmt.Errorf("%v is called optimal, but a cover of cost %v is known", cost, j.bestKnown)
	}
	return cost, nil
}
