package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/minic-solver/minic/internal/problem/model"
)

// family is problems that differ only in size. A row of the sweep has one family and one kind of cost.
type family struct {
	name  string
	sizes []int // in sets
	rows  func(random *rand.Rand, sets int) [][]int
}

func uniformRows(rowsPerSet float64, length func(sets int) int) func(*rand.Rand, int) [][]int {
	return func(random *rand.Rand, sets int) (rows [][]int) {
		for range int(rowsPerSet * float64(sets)) {
			rows = append(rows, random.Perm(sets)[:length(sets)])
		}
		return rows
	}
}

func edges(density func(vertices int) float64) func(*rand.Rand, int) [][]int {
	return func(random *rand.Rand, vertices int) (rows [][]int) {
		for a := range vertices {
			for b := range a {
				if random.Float64() < density(vertices) {
					rows = append(rows, []int{b, a})
				}
			}
		}
		return rows
	}
}

func discs(random *rand.Rand, points int) (rows [][]int) {
	const neighbours = 10
	places := make([]complex128, points)
	for i := range places {
		places[i] = complex(random.Float64(), random.Float64())
	}
	for _, a := range places {
		var near []int
		for i, b := range places {
			if d := a - b; math.Pi*(real(d)*real(d)+imag(d)*imag(d))*float64(points) <= neighbours {
				near = append(near, i)
			}
		}
		rows = append(rows, near)
	}
	return rows
}

var families = []family{
	{"graph of degree 3", []int{200, 400, 800, 1600}, edges(func(n int) float64 { return 3 / float64(n) })},
	{"graph of degree 8", []int{80, 120, 160, 200}, edges(func(n int) float64 { return 8 / float64(n) })},
	{"graph of density 0.2", []int{80, 120, 160, 200}, edges(func(int) float64 { return 0.2 })},
	{"graph of density 0.6", []int{100, 200, 400, 800}, edges(func(int) float64 { return 0.6 })},
	{"rows of 3", []int{40, 60, 80, 100}, uniformRows(3, func(int) int { return 3 })},
	{"rows of 8", []int{50, 75, 100, 125}, uniformRows(1, func(int) int { return 8 })},
	{"density 0.15", []int{60, 90, 120, 150}, uniformRows(1, func(n int) int { return n * 15 / 100 })},
	{"density 0.4", []int{100, 200, 300, 400}, uniformRows(1, func(n int) int { return n * 4 / 10 })},
	{"wide, density 0.1", []int{500, 1000, 1500, 2000}, uniformRows(0.05, func(n int) int { return n / 10 })},
	{"discs", []int{500, 1000, 2000, 4000}, discs},
}

var costRanges = []struct {
	name        string
	least, most int64
}{{"equal", 1, 1}, {"1 to 5", 1, 5}, {"6 digits", 500_000, 999_999}}

// searchCliffs prints minic's times, with a peer's in brackets where it wins, and a ! where minic's time jumps.
func searchCliffs(ctx context.Context, c *config, scratch string) error {
	solvers, err := chooseSolvers(ctx, c, exactPeers(), scratch)
	if err != nil {
		return err
	}
	fmt.Println("| family | costs | sets: seconds |\n| --- | --- | --- |")
	for _, f := range families {
		for _, costs := range costRanges {
			name := f.name + " | " + costs.name
			if !c.match.MatchString(name) {
				continue
			}
			var steps [][]outcome
			for _, sets := range f.sizes {
				random := rand.New(rand.NewPCG(c.shuffle, uint64(sets)))
				j := &job{
					entry: entry{file: name, bestKnown: math.Inf(1)}, problem: problemOf(f.rows(random, sets), sets),
					scratch: scratch, limit: c.limit,
				}
				for range sets {
					j.problem.Units = append(j.problem.Units, costs.least+random.Int64N(costs.most-costs.least+1))
				}
				outcomes, err := j.runAll(ctx, solvers)
				if err != nil {
					return fmt.Errorf("%s, %d sets: %w", name, sets, err)
				}
				steps = append(steps, outcomes)
				if !slices.ContainsFunc(outcomes, func(o outcome) bool { return o.proved }) {
					break
				}
			}
			printSweep(os.Stdout, name, f.sizes, solvers, steps)
		}
	}
	return nil
}

func problemOf(rows [][]int, sets int) *model.Problem {
	p := &model.Problem{Sets: model.Numbered(sets, 1), Elements: model.Numbered(len(rows), 1)}
	for _, row := range rows {
		for _, set := range row {
			p.Holders.Push(int32(set))
		}
		p.Holders.Close()
	}
	return p
}

// runAll holds each solver's claim against the covers of those before it, and theirs against its cover.
func (j *job) runAll(ctx context.Context, solvers []*solver) (outcomes []outcome, _ error) {
	j.path = j.file("swept.txt")
	if err := j.write("swept.txt", writeORLib); err != nil {
		return nil, err
	}
	for _, s := range solvers {
		o, err := j.run(ctx, s)
		outcomes = append(outcomes, o)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.name, err)
		} else if o.sets != nil {
			j.bestKnown = min(j.bestKnown, o.cost)
		}
	}
	_, err := j.check(outcomes[0].claim)
	return outcomes, err
}

func printSweep(out io.Writer, name string, sizes []int, solvers []*solver, steps [][]outcome) {
	const jump, noise = 30, 20 * time.Millisecond
	var cells []string
	for i, outcomes := range steps {
		own, cell := outcomes[0], fmt.Sprint(sizes[i], ": none")
		if own.proved {
			cell = fmt.Sprint(sizes[i], ": ", significant(own.Wall.Seconds()))
		}
		if i > 0 && own.Wall > jump*max(steps[i-1][0].Wall, noise) {
			cell += "!"
		}
		for k, o := range outcomes {
			if o.proved && (!own.proved || o.Wall+noise < own.Wall) {
				cell += fmt.Sprintf(" (%s %s)", solvers[k].name, significant(o.Wall.Seconds()))
			}
		}
		cells = append(cells, cell)
	}
	fmt.Fprintf(out, "| %s | %s |\n", name, strings.Join(cells, ", "))
}
