package differ

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/engine/enginetest"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/run"
)

// patience is the work after which a trial ends unproved. Its bound and its cover are checked all the same.
const patience = 15 * time.Millisecond

// trial is one way to solve a problem: one run after another, each from the last one's checkpoint.
type trial struct {
	Legs       []leg
	NoSymmetry bool
	// Spoil, if not 0, is the seed that spoils the peer's cover a little, to start from. Only the engines may then
	// improve on it.
	Spoil uint64
}

type leg struct {
	Engines []string
	Threads int
	Seed    uint64
	Haste   work.Units // if above 1, the engines are eager by this factor
	Gap     float64
	Work    time.Duration
}

func drawTrial(random *rand.Rand) trial {
	t := trial{NoSymmetry: random.IntN(8) == 0, Spoil: random.Uint64N(2) * random.Uint64N(1000)}
	for stops := max(random.IntN(6)-2, 0); stops >= 0; stops-- {
		l := leg{
			Threads: 1 + random.IntN(3)*random.IntN(2), Seed: random.Uint64N(1000),
			Haste: []work.Units{1, 10, 100, 1000}[random.IntN(4)], Work: patience,
		}
		// With few engines the best cover comes late, and the audit's cover is sought for longer.
		for names, few := minic.Engines(), random.IntN(4); few > len(l.Engines); {
			l.Engines = append(l.Engines, names[random.IntN(len(names))])
		}
		if slices.Contains(l.Engines, "cycles") { // it waits for the symmetries that the tree finds
			l.Engines = append(l.Engines, "tree")
		}
		if l.Engines == nil && random.IntN(2) == 0 { // the specialists would end most problems before the others begin
			l.Engines = slices.DeleteFunc(minic.Engines(), func(name string) bool {
				return name == "gains" || name == "clique"
			})
		}
		if stops > 0 {
			l.Work = time.Microsecond << random.IntN(12)
		}
		if l.Engines != nil && !slices.ContainsFunc(catalog.Pick(l.Engines), func(kind *engine.Kind) bool {
			return kind.Role != engine.Improves
		}) {
			l.Work = min(l.Work, time.Millisecond)
		}
		if random.IntN(10) == 0 {
			l.Gap = random.Float64() / 10
		}
		t.Legs = append(t.Legs, l)
	}
	return t
}

// attempt runs a trial against a cover that the peer calls optimal. It returns the last result, or what is wrong.
func (t *Tester) attempt(ctx context.Context, p *problem, how trial, known []int) (result minic.Result, fault error) {
	defer func() {
		if cause := recover(); cause != nil {
			fault = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	file, err := format.Read(ctx, bytes.NewReader(p.orlib()), format.Options{Format: format.ORLib})
	if err != nil {
		return result, err
	}
	options := minic.Options{Audit: append([]int{}, known...), NoSymmetry: how.NoSymmetry}
	if len(how.Legs) > 1 {
		options.Checkpoint = filepath.Join(t.Scratch, "checkpoint")
		defer os.RemoveAll(options.Checkpoint)
	}
	if how.Spoil != 0 {
		options.Start = p.spoilt(known, rand.New(rand.NewPCG(how.Spoil, 0)))
	}
	for i, l := range how.Legs {
		options.Engines = l.Engines
		options.Threads = l.Threads
		options.Seed = l.Seed
		options.RelativeGap = l.Gap
		options.WorkLimit = l.Work
		options.Backend = run.Seal[minic.Backend](rig{l.Haste, how.Spoil != 0})
		before := result
		result, err = minic.Solve(ctx, file.Problem, options)
		if err == nil {
			err = p.judge(result, known)
		}
		if err == nil && i > 0 && (result.Cost > before.Cost || result.LowerBound < before.LowerBound) {
			err = fmt.Errorf("the checkpoint of %v to %v resumed as %v to %v", before.LowerBound, before.Cost,
				result.LowerBound, result.Cost)
		}
		if err != nil {
			return result, fmt.Errorf("in run %d: %w", i+1, err)
		}
	}
	return result, nil
}

// judge uses exact sums of its own, so a peer's rounding cannot raise a false alarm.
func (p *problem) judge(result minic.Result, known []int) error {
	scale, optimum := decimal.Scale(p.places), p.costOf(known)
	cost, bound := result.Exact()
	exactBound, err := decimal.Parse(bound)
	switch {
	case err != nil:
		return err
	case !p.isCover(result.Sets) || scale.Format(p.costOf(result.Sets)) != cost:
		return fmt.Errorf("the sets %v are not a cover of cost %s", result.Sets, cost)
	case scale.Floor(exactBound) > optimum || result.Status == minic.Optimal && p.costOf(result.Sets) > optimum:
		return fmt.Errorf("%v with the bound %s, but the peer's cover costs %s", result.Status, bound,
			scale.Format(optimum))
	}
	return nil
}

// spoilt returns a cover with a few of its columns replaced by the next cheapest of their rows.
func (p *problem) spoilt(cover []int, random *rand.Rand) []int {
	cover = slices.Clone(cover)
	random.Shuffle(len(cover), func(i, j int) { cover[i], cover[j] = cover[j], cover[i] })
	count := min(len(cover), within(random, 1, 4))
	out, kept := cover[:count], cover[count:]
	for _, row := range p.rows {
		others := slices.DeleteFunc(slices.Clone(row), func(col int) bool { return slices.Contains(out, col) })
		if len(others) > 0 && !slices.ContainsFunc(row, func(col int) bool { return slices.Contains(kept, col) }) {
			kept = append(kept, slices.MinFunc(others, func(a, b int) int {
				return cmp.Compare(p.units(a), p.units(b))
			}))
		}
	}
	return kept
}

// rig is a back end that sets what the public options cannot.
type rig struct {
	haste    work.Units
	noGreedy bool
}

func (r rig) Solve(ctx context.Context, m *matrix.Matrix, config run.Config) ([]int32, run.Standing, error) {
	if config.Engines == nil {
		config.Engines = catalog.All()
	}
	if r.haste > 1 {
		config.Engines = enginetest.Eager(config.Engines, r.haste)
	}
	config.NoGreedy = r.noGreedy
	cover, standing := run.Solve(ctx, m, config)
	return cover, standing, nil
}
