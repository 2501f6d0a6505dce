package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/problem/model"
)

// quickProof is the time within which a plain problem must be proved to take part in the sweep.
const quickProof = 2 * time.Second

// change is a small one to a plain job.
type change struct {
	name  string
	apply func(j *job, random *rand.Rand) error

	ratios []float64 // of the proved ones' times to the plain time
	dearer int       // than the plain cover
}

// needTwo lets three random elements, of those that have two sets, need both.
func needTwo(j *job, random *rand.Rand) (err error) {
	needy := *j.problem
	needy.Needs = slices.Repeat([]int64{1}, needy.Elements.Len())
	elements := slices.DeleteFunc(random.Perm(len(needy.Needs)), func(e int) bool {
		return needy.Holders.Size(int32(e)) < 2
	})
	for _, element := range elements[:min(len(elements), 3)] {
		needy.Needs[element] = 2
	}
	j.problem, j.flags = &needy, []string{"--needs", j.file("needs.csv")}
	j.asked, err = needy.Ask(model.Question{})
	if err != nil {
		return err
	}
	return j.write("needs.csv", func(out io.Writer, p *model.Problem) {
		fmt.Fprintln(out, "element,need")
		for element, need := range p.Needs {
			fmt.Fprintf(out, "%s,%d\n", p.Elements.At(element), need)
		}
	})
}

func missOne(j *job, _ *rand.Rand) (err error) {
	most := float64(j.problem.Elements.Len() - 1)
	j.flags = []string{"--cover", plain(most)}
	j.asked, err = j.problem.Ask(model.Question(minic.Question{CoverWeight: &most}))
	return err
}

// prepareQuick runs a file once. The outcome counts as proved only if that was quick.
func prepareQuick(ctx context.Context, c *config, e entry, s *solver, scratch string) (*job, outcome, error) {
	j, err := prepare(ctx, c, e, scratch)
	if err != nil {
		return nil, outcome{}, err
	}
	j.limit = quickProof
	first, err := j.run(ctx, s)
	if err != nil {
		return nil, outcome{}, fmt.Errorf("%s: %w", e.file, err)
	}
	first.proved = first.proved && first.Wall <= quickProof
	return j, first, nil
}

// sweepChanges shows what a small change to a problem does to its proof.
func sweepChanges(ctx context.Context, c *config, entries []entry, scratch string) error {
	solvers, err := chooseSolvers(ctx, c, nil, scratch)
	if err != nil {
		return err
	}
	changes := []*change{{name: "three need two", apply: needTwo}, {name: "one missed", apply: missOne}}
	report, quick := &table{out: os.Stdout}, 0
	report.header("file", "plain s", changes[0].name, changes[1].name)
	for i, e := range entries {
		j, before, err := prepareQuick(ctx, c, e, solvers[0], scratch)
		if err != nil {
			return err
		}
		if !before.proved {
			continue
		}
		quick++
		cells := []string{e.name(), before.describe(quickProof)}
		for _, how := range changes {
			after, err := how.try(ctx, *j, c, solvers[0], rand.New(rand.NewPCG(c.shuffle, uint64(i))))
			if err != nil {
				return fmt.Errorf("%s, %s: %w", e.file, how.name, err)
			}
			how.count(before, after)
			cells = append(cells, after.describe(c.limit))
		}
		report.row(cells)
	}
	for _, how := range changes {
		fmt.Printf("\n%s: %d of %d are proved, in %s times the plain time (geometric mean); %d cost more.\n",
			how.name, len(how.ratios), quick, significant(geometricMean(how.ratios)), how.dearer)
	}
	return nil
}

func (how *change) try(ctx context.Context, j job, c *config, s *solver, random *rand.Rand) (outcome, error) {
	j.limit, j.bestKnown = c.limit, math.Inf(1)
	if err := how.apply(&j, random); err != nil {
		return outcome{}, err
	}
	return j.run(ctx, s)
}

func (how *change) count(before, after outcome) {
	if after.proved {
		how.ratios = append(how.ratios, after.Wall.Seconds()/before.Wall.Seconds())
	}
	if after.cost > before.cost {
		how.dearer++
	}
}
