package minic_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/ruledtest"
)

// wantedAnswers lists, by brute force, those within a gap that need each of their sets.
func wantedAnswers(p *ruledtest.Problem, gap int64) (answers []string) {
	best, isBudgeted := int64(math.MaxInt64), p.Budget != nil || p.MaxSets != nil
	p.EachAnswer(func(_ []int, value int64) { best = min(best, value) })
	p.EachAnswer(func(counts []int, value int64) {
		isWanted := value-best <= gap
		for set := 0; set < len(counts) && isWanted; set++ {
			if counts[set] > 0 {
				counts[set]--
				without, isAnswer := p.Value(counts)
				isWanted = !isAnswer || isBudgeted && without > value
				counts[set]++
			}
		}
		if isWanted {
			answers = append(answers, fmt.Sprint(counts))
		}
	})
	slices.Sort(answers)
	return answers
}

// notebook is an Output in memory.
type notebook struct{ lines []string }

func (n *notebook) Mark() (int64, error) { return int64(len(n.lines)), nil }

func (n *notebook) Rewind(mark int64, before minic.Tally) error {
	if before.Count.Int64() != mark {
		return fmt.Errorf("%v covers before line %d", before.Count, mark)
	}
	n.lines = n.lines[:mark]
	return nil
}

// listInPieces stops a listing again and again. Some stops are kills: what was saved after them is lost.
func listInPieces(
	t *testing.T, random *rand.Rand, problem *minic.Problem, options minic.AllOptions, piece int,
	spell func(minic.Cover) string,
) []string {
	t.Helper()
	out := new(notebook)
	options.Checkpoint, options.CheckpointEvery = filepath.Join(t.TempDir(), "saved"), time.Millisecond
	options.Output = out
	for isStopped := true; isStopped; {
		var atKill []byte
		left := 1 + random.IntN(piece)
		options.Threads, isStopped = 1+random.IntN(3), false
		for cover, err := range minic.All(t.Context(), problem, options) {
			if err != nil && !errors.Is(err, minic.ErrInfeasible) {
				t.Fatal(err)
			} else if err != nil {
				return nil
			}
			out.lines, left = append(out.lines, spell(cover)), left-1
			isStopped = left == 0
			if isStopped {
				atKill, _ = os.ReadFile(options.Checkpoint)
				break
			}
		}
		if atKill != nil && random.IntN(3) == 0 {
			if err := os.WriteFile(options.Checkpoint, atKill, 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	slices.Sort(out.lines)
	return out.lines
}

func listWhole(t *testing.T, problem *minic.Problem, options minic.AllOptions,
	spell func(minic.Cover) string) []string {
	t.Helper()
	var lines []string
	for cover, err := range minic.All(t.Context(), problem, options) {
		if err == nil {
			lines = append(lines, spell(cover))
		} else if !errors.Is(err, minic.ErrInfeasible) {
			t.Fatal(err)
		}
	}
	if tally, _ := minic.Count(t.Context(), problem, options); tally.Count.Int64() != int64(len(lines)) {
		t.Fatalf("counted %v, but listed %d", tally.Count, len(lines))
	}
	slices.Sort(lines)
	return lines
}

func TestListsUnderRulesAndQuestionsAgreeWithBruteForce(t *testing.T) {
	for seed := range covertest.Seeds(1500) {
		random := covertest.Random(seed)
		p := ruledtest.Draw(random, 3+seed%6)
		problem, err := p.Build()
		if err != nil {
			t.Fatal(err)
		}
		gap := int64(random.IntN(2) * random.IntN(8))
		options := minic.AllOptions{Question: p.Question, Gap: float64(gap), Threads: 1 + seed%2}
		if p.MaxSets == nil && random.IntN(4) == 0 {
			options.Irredundant, options.Gap, gap = true, 0, math.MaxInt64
		}
		spell := func(c minic.Cover) string { return fmt.Sprint(p.Counts(c.Sets, c.Counts)) }
		got, want := listWhole(t, problem, options, spell), wantedAnswers(p, gap)
		if seed%5 == 0 && slices.Equal(got, want) {
			got = listInPieces(t, random, problem, options, 2+len(want)/2, spell)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d, %s, gap %d: listed %v, want %v", seed, p.Kind, gap, got, want)
		}
	}
}

func spellSets(c minic.Cover) string { return fmt.Sprint(c.Sets) }

func TestLongListsResumeWithNothingLostOrRepeated(t *testing.T) {
	queens := exactProblem(t, queensOptions(9))
	dense := problemOf(t, covertest.Uniform(covertest.Random(1), 60, 70, 0.75), 1)
	for _, c := range []struct {
		problem *minic.Problem
		options minic.AllOptions
	}{{queens, minic.AllOptions{}}, {dense, minic.AllOptions{Irredundant: true}}, {dense, minic.AllOptions{Gap: 1}}} {
		want := listWhole(t, c.problem, c.options, spellSets)
		got := listInPieces(t, covertest.Random(2), c.problem, c.options, len(want)/4, spellSets)
		if len(want) < 100 || !slices.Equal(got, want) {
			t.Errorf("%d covers in pieces, and %d at once", len(got), len(want))
		}
	}
}

func TestACountGoesOnFromItsCheckpoint(t *testing.T) {
	problem, path, runs := exactProblem(t, queensOptions(11)), filepath.Join(t.TempDir(), "saved"), 0
	for err := context.Canceled; err != nil; runs++ {
		ctx, stop := context.WithCancel(t.Context())
		options := minic.AllOptions{Checkpoint: path, Progress: func(*big.Int, float64) { stop() }}
		var tally minic.Tally
		tally, err = minic.Count(ctx, problem, options)
		stop()
		if err != nil && !errors.Is(err, context.Canceled) || err == nil && (tally.Count.Int64() != 2680 || runs == 0) {
			t.Fatalf("run %d: %v covers, and %v", runs, tally.Count, err)
		}
	}
}

// exactProblem reads Knuth's format.
func exactProblem(t *testing.T, text string) *minic.Problem {
	t.Helper()
	file, err := format.Read(t.Context(), strings.NewReader(text), format.Options{Format: format.DLX})
	if err != nil {
		t.Fatal(err)
	}
	return file.Problem
}

func queensOptions(n int) string {
	var lines, diagonals, options string
	for i := range 2*n - 1 {
		diagonals += fmt.Sprintf(" a%d b%d", i, i)
	}
	for i := range n {
		lines += fmt.Sprintf("r%d c%d ", i, i)
		for j := range n {
			options += fmt.Sprintf("r%d c%d a%d b%d\n", i, j, i+j, n-1-i+j)
		}
	}
	return lines + "|" + diagonals + "\n" + options
}

func dominoOptions(n int) string {
	var cells, options string
	for cell := range n * n {
		cells += fmt.Sprintf("x%d ", cell)
		if cell%n < n-1 {
			options += fmt.Sprintf("x%d x%d\n", cell, cell+1)
		}
		if cell/n < n-1 {
			options += fmt.Sprintf("x%d x%d\n", cell, cell+n)
		}
	}
	return cells + "\n" + options
}

func TestExactCoversAreCountedPastAWord(t *testing.T) {
	// The tilings of a square by dominoes, from the formula of Kasteleyn, Temperley and Fisher.
	for n, want := range map[int]string{8: "12988816", 14: "112202208776036178000000"} {
		tally, err := minic.Count(t.Context(), exactProblem(t, dominoOptions(n)), minic.AllOptions{Threads: 2})
		if err != nil || tally.Count.String() != want || tally.Cost != float64(n*n/2) {
			t.Errorf("side %d: %v at %v, and %v", n, tally.Count, tally.Cost, err)
		}
	}
}
